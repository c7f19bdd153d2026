//! Read-only NumPy views of results, with no copy.

use pyo3::prelude::*;
use pyo3::types::PyDict;

/// `numpy.asarray` turns this into an array, which keeps it and so the owner alive.
#[pyclass(frozen, module = "moebit._native")]
pub struct View {
    _owner: Box<dyn Send + Sync>,
    address: usize,
    len: usize,
    typestr: &'static str,
}

impl View {
    /// `items` lie on the heap, and neither move nor change while `owner` lives.
    pub fn new<T>(
        items: *const [T],
        typestr: &'static str,
        owner: impl Send + Sync + 'static,
    ) -> Self {
        Self {
            _owner: Box::new(owner),
            address: items.cast::<T>() as usize,
            len: items.len(),
            typestr,
        }
    }
}

#[pymethods]
impl View {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let interface = PyDict::new(py);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.len,))?;
        interface.set_item("typestr", self.typestr)?;
        interface.set_item("data", (self.address, true))?;
        Ok(interface)
    }
}
