//! The two spectra, and the criteria read off them.

use crate::form::{Form, QUICK_VARIABLES};
use crate::runtime::Call;
use crate::view::View;
use moebit::criteria;
use pyo3::prelude::*;

#[pyclass(frozen, module = "moebit._native")]
pub struct Walsh(criteria::Walsh);

#[pymethods]
impl Walsh {
    #[new]
    fn new(py: Python, form: &Form) -> PyResult<Self> {
        let table = form.table()?;
        form.call().run(py, |context| criteria::Walsh::new(table, context).map(Self))
    }

    fn values(this: Py<Self>) -> View {
        View::new(std::ptr::from_ref(this.get().0.values()), "<i4", this)
    }

    fn distribution(&self, py: Python) -> Vec<(u64, u64)> {
        py.detach(|| self.0.distribution())
    }

    fn nonlinearity(&self, py: Python) -> u64 {
        py.detach(|| self.0.nonlinearity())
    }

    fn correlation_immunity(&self, py: Python) -> usize {
        py.detach(|| self.0.correlation_immunity())
    }

    fn is_bent(&self, py: Python) -> bool {
        py.detach(|| self.0.is_bent())
    }

    fn is_plateaued(&self, py: Python) -> bool {
        py.detach(|| self.0.is_plateaued())
    }
}

#[pyclass(frozen, module = "moebit._native")]
pub struct Autocorrelation(criteria::Autocorrelation);

#[pymethods]
impl Autocorrelation {
    #[new]
    fn new(py: Python, walsh: &Walsh) -> PyResult<Self> {
        Call::quick_if(walsh.0.values().len() <= 1 << QUICK_VARIABLES)
            .run(py, |context| criteria::Autocorrelation::new(&walsh.0, context).map(Self))
    }

    fn values(this: Py<Self>) -> View {
        View::new(std::ptr::from_ref(this.get().0.values()), "<i4", this)
    }

    fn distribution(&self, py: Python) -> Vec<(u64, u64)> {
        py.detach(|| self.0.distribution())
    }

    fn absolute_indicator(&self, py: Python) -> u64 {
        py.detach(|| self.0.absolute_indicator())
    }

    fn sum_of_squares(&self, py: Python) -> u128 {
        py.detach(|| self.0.sum_of_squares())
    }

    fn propagation_criterion(&self, py: Python) -> usize {
        py.detach(|| self.0.propagation_criterion())
    }

    fn linear_structures(&self, py: Python) -> Vec<u64> {
        py.detach(|| self.0.linear_structures())
    }
}
