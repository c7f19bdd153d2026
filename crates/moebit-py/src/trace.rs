//! The circuit that `moebit.trace` builds.

use crate::form::Form;
use crate::runtime::{Call, exception};
use moebit::{CircuitBuilder, Function, Variables, Wire};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Python knows a wire by its place in `wires`: the constants 0 and 1, the inputs, then the rest.
#[pyclass(module = "moebit._native")]
pub struct Tracer {
    /// It is gone once the trace has ended.
    builder: Option<CircuitBuilder>,
    wires: Vec<Wire>,
}

fn ended() -> PyErr {
    PyValueError::new_err("this wire belongs to a trace that has ended")
}

impl Tracer {
    fn builder(&mut self) -> PyResult<&mut CircuitBuilder> {
        self.builder.as_mut().ok_or_else(ended)
    }

    fn wire(&self, place: usize) -> PyResult<Wire> {
        self.wires.get(place).copied().ok_or_else(ended)
    }

    fn wires(&self, places: &[usize]) -> PyResult<Vec<Wire>> {
        places.iter().map(|&place| self.wire(place)).collect()
    }

    fn place(&mut self, wire: Wire) -> usize {
        if let Some(value) = wire.value() {
            return value.into();
        }
        self.wires.push(wire);
        self.wires.len() - 1
    }

    fn gate(
        &mut self,
        gate: fn(&mut CircuitBuilder, Wire, Wire) -> Wire,
        a: usize,
        b: usize,
    ) -> PyResult<usize> {
        let (a, b) = (self.wire(a)?, self.wire(b)?);
        let wire = gate(self.builder()?, a, b);
        Ok(self.place(wire))
    }
}

#[pymethods]
impl Tracer {
    #[new]
    fn new(words: Vec<(String, usize)>) -> PyResult<Self> {
        let names = words
            .iter()
            .flat_map(|(name, width)| (0..*width).map(move |index| format!("{name}{index}")));
        let variables = Variables::new(names).map_err(exception)?;
        let builder = CircuitBuilder::new(variables);
        let wires = [Wire::ZERO, Wire::ONE].into_iter().chain(builder.inputs()).collect();
        Ok(Self { builder: Some(builder), wires })
    }

    fn and_(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::and, a, b)
    }

    fn or_(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::or, a, b)
    }

    fn xor(&mut self, a: usize, b: usize) -> PyResult<usize> {
        self.gate(CircuitBuilder::xor, a, b)
    }

    fn apply(
        &mut self,
        py: Python,
        forms: Vec<Py<Form>>,
        places: Vec<usize>,
    ) -> PyResult<Vec<usize>> {
        let (wires, builder) = (self.wires(&places)?, self.builder()?);
        let outputs = Call::quick_if(true).run(py, |context| {
            let functions: Vec<Function> =
                forms.iter().map(|form| form.get().to_function()).collect();
            builder.apply(&functions, &wires, context)
        })?;
        Ok(outputs.into_iter().map(|wire| self.place(wire)).collect())
    }

    fn finish(&mut self, places: Vec<usize>) -> PyResult<Vec<Form>> {
        let outputs = self.wires(&places)?;
        let formulas = self.builder.take().ok_or_else(ended)?.finish(&outputs);
        self.wires = Vec::new();
        Ok(formulas.into_iter().map(Form::from).collect())
    }
}
