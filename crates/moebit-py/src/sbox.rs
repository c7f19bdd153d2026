//! S-boxes.

use crate::form::Form;
use crate::runtime::{exception, parse, run};
use crate::view::View;
use pyo3::prelude::*;

#[pyclass(frozen, module = "moebit._native")]
pub struct SBox(moebit::sbox::SBox);

#[pymethods]
impl SBox {
    #[new]
    fn new(values: Vec<u32>, output_bits: Option<usize>) -> PyResult<Self> {
        moebit::sbox::SBox::new(values, output_bits).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn from_coordinates(py: Python, coordinates: Vec<Py<Form>>) -> PyResult<Self> {
        run(py, |context| {
            moebit::sbox::SBox::from_coordinates(
                coordinates.iter().map(|form| form.get().function.clone()).collect(),
                context,
            )
            .map(Self)
        })
    }

    fn values(&self) -> Vec<u32> {
        self.0.values().to_vec()
    }

    fn sizes(&self) -> (usize, usize) {
        (self.0.input_bits(), self.0.output_bits())
    }

    fn component(&self, mask: u64) -> PyResult<Form> {
        self.0.component(mask).map(Form::from).map_err(exception)
    }

    fn is_balanced(&self) -> bool {
        self.0.is_balanced()
    }

    fn inverse(&self) -> Option<Self> {
        self.0.inverse().map(Self)
    }

    fn fixed_points(&self) -> Vec<u32> {
        self.0.fixed_points()
    }

    fn degrees(&self, py: Python) -> (Option<usize>, Option<usize>) {
        py.detach(|| self.0.degrees())
    }

    fn table(&self, py: Python, name: &str) -> PyResult<View> {
        let table = parse(name)?;
        let entries = run(py, |context| self.0.table(table, context))?;
        Ok(View::new(std::ptr::from_ref(&entries[..]), "<i4", entries))
    }

    /// The uniformity, the branch number, and whether it is APN.
    fn differential(&self, py: Python) -> PyResult<(u64, usize, bool)> {
        run(py, |context| self.0.differential(context))
            .map(|found| (found.uniformity, found.branch_number, found.is_apn))
    }

    /// The linearity, the branch number, and whether it is almost bent.
    fn linear(&self, py: Python) -> PyResult<(u64, usize, bool)> {
        run(py, |context| self.0.linear(context))
            .map(|found| (found.linearity, found.branch_number, found.is_almost_bent))
    }

    fn boomerang_uniformity(&self, py: Python) -> PyResult<u64> {
        run(py, |context| self.0.boomerang_uniformity(context))
    }

    fn equations(&self, py: Python, degree: usize) -> PyResult<Vec<Form>> {
        Ok(run(py, |context| self.0.equations(degree, context))?
            .into_iter()
            .map(Form::from)
            .collect())
    }

    fn interpolate(&self, py: Python, modulus: Option<u32>) -> PyResult<Vec<(u32, u32)>> {
        Ok(run(py, |context| self.0.interpolate(modulus, context))?.1)
    }
}
