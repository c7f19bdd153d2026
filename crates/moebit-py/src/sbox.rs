//! S-boxes.

use crate::criteria::{find, named};
use crate::form::Form;
use crate::runtime::{Call, exception, parse, run};
use crate::threads::here;
use crate::view::View;
use moebit::sbox::{self, Analysis};
use pyo3::prelude::*;

/// Up to this many bits in and out, any table of an S-box takes microseconds.
const INSTANT_BITS: usize = 5;

#[pyclass(frozen, module = "moebit._native")]
pub struct SBox(Analysis);

impl From<sbox::SBox> for SBox {
    fn from(sbox: sbox::SBox) -> Self {
        Self(Analysis::new(sbox))
    }
}

impl SBox {
    fn call(&self) -> Call<'static> {
        let (inputs, outputs) = self.sizes();
        Call::default().instant_if(inputs.max(outputs) <= INSTANT_BITS)
    }
}

#[pymethods]
impl SBox {
    #[new]
    fn new(values: Vec<u32>, output_bits: Option<usize>) -> PyResult<Self> {
        here(|| sbox::SBox::new(values, output_bits)).map(Self::from).map_err(exception)
    }

    #[staticmethod]
    fn from_coordinates(py: Python, coordinates: Vec<Py<Form>>) -> PyResult<Self> {
        run(py, |context| {
            sbox::SBox::from_coordinates(
                coordinates.iter().map(|form| form.get().to_function()).collect(),
                context,
            )
            .map(Self::from)
        })
    }

    fn values(&self) -> Vec<u32> {
        self.0.sbox().values().to_vec()
    }

    fn sizes(&self) -> (usize, usize) {
        (self.0.sbox().input_bits(), self.0.sbox().output_bits())
    }

    fn component(&self, mask: u64) -> PyResult<Form> {
        here(|| self.0.sbox().component(mask)).map(Form::from).map_err(exception)
    }

    fn inverse(&self) -> Option<Self> {
        here(|| self.0.sbox().inverse()).map(Self::from)
    }

    fn criterion(&self, py: Python, key: &str) -> PyResult<Py<PyAny>> {
        // The next call may have other limits, so no refusal is kept.
        find(py, named(Analysis::CRITERIA, key)?, &self.0, self.call())
            .inspect_err(|_| self.0.forget_refusals())
    }

    fn table(&self, py: Python, name: &str) -> PyResult<View> {
        let table = parse(name)?;
        let entries = self.call().run(py, |context| self.0.sbox().table(table, context))?;
        Ok(View::new(std::ptr::from_ref(&entries[..]), "<i4", entries))
    }

    /// Raises where the criterion has no value.
    fn boomerang_uniformity(&self, py: Python) -> PyResult<u64> {
        self.call().run(py, |context| self.0.sbox().boomerang_uniformity(context))
    }

    fn equations(&self, py: Python, degree: usize) -> PyResult<Vec<Form>> {
        Ok(run(py, |context| self.0.sbox().equations(degree, context))?
            .into_iter()
            .map(Form::from)
            .collect())
    }

    fn interpolate(&self, py: Python, modulus: Option<u32>) -> PyResult<Vec<(u32, u32)>> {
        Ok(run(py, |context| self.0.sbox().interpolate(modulus, context))?.1)
    }
}
