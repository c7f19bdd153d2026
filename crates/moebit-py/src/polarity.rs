//! Minimal Reed–Muller forms.

use crate::form::Form;
use crate::job::Job;
use crate::runtime::{parse, run};
use moebit::{Variables, format, polarity};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

#[pyclass(frozen, module = "moebit._native")]
pub struct Esop {
    esop: polarity::Esop,
    variables: Variables,
}

#[pymethods]
impl Esop {
    /// The forms have the same variables.
    #[new]
    fn new(
        py: Python,
        forms: Vec<Py<Form>>,
        kind: &str,
        polarity: Option<String>,
        job: Job,
    ) -> PyResult<Self> {
        let mut options = polarity::Options::default();
        (options.class, options.method, options.polarity) =
            (parse(kind)?, parse(&job.method)?, polarity);
        let (esop, _) = job.call().run(py, |context| {
            let functions: Vec<_> = forms.iter().map(|form| form.get().to_function()).collect();
            polarity::minimize(&functions, &options, context)
        })?;
        Ok(Self { esop, variables: forms[0].get().variables.clone() })
    }

    fn term_count(&self) -> usize {
        self.esop.term_count()
    }

    fn polarity(&self) -> Option<&str> {
        self.esop.polarity()
    }

    fn is_least(&self) -> bool {
        self.esop.is_least()
    }

    fn rows(&self) -> Vec<(String, String)> {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        self.esop.terms().map(|(literals, outputs)| (text(literals), text(outputs))).collect()
    }

    fn write<'py>(&self, py: Python<'py>, format: &str) -> PyResult<Bound<'py, PyBytes>> {
        let (format, mut text) = (parse(format)?, Vec::new());
        run(py, |context| {
            format::write_esop(&mut text, format, &self.variables, &self.esop, context)
        })?;
        Ok(PyBytes::new(py, &text))
    }
}
