//! A function in any form, with its variables. The Python classes know which form theirs has.

use crate::job::Job;
use crate::runtime::{Call, detached, exception, parse, run};
use crate::threads::here;
use crate::view::View;
use moebit::criteria::Analysis;
use moebit::{
    BigUint, CircuitBuilder, Context, Formula, Function, Polynomial, TruthTable, Variables, degree,
    format, transform, weight,
};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Duration;

/// Up to this size, work on a table is not worth giving up the interpreter lock.
const INSTANT_VARIABLES: usize = 10;
/// Up to this size, work on a table is over in microseconds.
const QUICK_VARIABLES: usize = 15;
/// Up to this many terms are sorted sooner than a thread wakes.
pub const QUICK_TERMS: usize = 10_000;
/// The library's default time limit.
const USUAL_SECONDS: f64 = 600.0;

/// The names of small tables, which take longer to spell than the table to fill.
pub static INDEXED: LazyLock<[Variables; QUICK_VARIABLES + 1]> =
    LazyLock::new(|| std::array::from_fn(Variables::indexed));

#[pyclass(frozen, module = "moebit._native")]
pub struct Form {
    function: Arc<Function>,
    pub variables: Variables,
    analysis: OnceLock<Box<Analysis>>,
}

impl From<TruthTable> for Form {
    fn from(table: TruthTable) -> Self {
        let count = table.variable_count();
        let variables = INDEXED.get(count).cloned().unwrap_or_else(|| Variables::indexed(count));
        Self::new(table, variables)
    }
}

impl From<Polynomial> for Form {
    fn from(polynomial: Polynomial) -> Self {
        let variables = polynomial.variables().clone();
        Self::new(polynomial, variables)
    }
}

impl From<Formula> for Form {
    fn from(formula: Formula) -> Self {
        let variables = formula.variables().clone();
        Self::new(formula, variables)
    }
}

/// Forms of the same variables, over `all` instead. Circuits are rewired.
fn widened(group: &[Py<Form>], all: &Variables, context: &Context) -> moebit::Result<Vec<Form>> {
    let (first, functions) = (group[0].get(), group.iter().map(|form| form.get().to_function()));
    if first.variables == *all {
        return Ok(functions.map(|function| first.with(function)).collect());
    }
    if first.is_formula() {
        let mut builder = CircuitBuilder::new(all.clone());
        let (inputs, positions) = (builder.inputs(), all.positions(&first.variables)?);
        let wires: Vec<_> = positions.into_iter().map(|position| inputs[position]).collect();
        let outputs = builder.apply(&functions.collect::<Vec<_>>(), &wires, context)?;
        return Ok(builder.finish(&outputs).into_iter().map(Form::from).collect());
    }
    let widen = |function: Function| {
        let named = function.into_polynomial(context)?.rename(first.variables.clone())?;
        Ok(named.with_variables(all)?.into())
    };
    functions.map(widen).collect()
}

impl Form {
    pub fn new(function: impl Into<Function>, variables: Variables) -> Self {
        Self { function: Arc::new(function.into()), variables, analysis: OnceLock::new() }
    }

    pub fn to_function(&self) -> Function {
        Function::clone(&self.function)
    }

    /// What has been found of the function's criteria. It never moves once it is made.
    pub fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let analysis = Analysis::new(self.function.clone(), self.variables.clone());
            Box::new(analysis.expect("a form names each of its variables"))
        })
    }

    pub fn table(&self) -> PyResult<&TruthTable> {
        let Function::Table(table) = &*self.function else {
            return Err(PyTypeError::new_err("expected a truth table"));
        };
        Ok(table)
    }

    pub fn polynomial(&self) -> PyResult<&Polynomial> {
        let Function::Polynomial(polynomial) = &*self.function else {
            return Err(PyTypeError::new_err("expected a polynomial"));
        };
        Ok(polynomial)
    }

    fn is_formula(&self) -> bool {
        matches!(*self.function, Function::Formula(_))
    }

    pub fn formula(&self) -> PyResult<&Formula> {
        let Function::Formula(formula) = &*self.function else {
            return Err(PyTypeError::new_err("expected a formula"));
        };
        Ok(formula)
    }

    pub fn call(&self) -> Call<'static> {
        let count = self.variables.len();
        Call::quick_if(count <= QUICK_VARIABLES)
            .instant_if(count <= INSTANT_VARIABLES && !self.is_formula())
    }

    fn with(&self, function: impl Into<Function>) -> Self {
        Self::new(function, self.variables.clone())
    }

    pub fn position(&self, name: &str) -> PyResult<usize> {
        Ok(Variables::new([name])
            .and_then(|name| self.variables.positions(&name))
            .map_err(exception)?[0])
    }
}

#[pymethods]
impl Form {
    #[staticmethod]
    fn from_words(words: PyReadonlyArray1<u64>, variables: usize) -> PyResult<Self> {
        let words = words.as_slice()?;
        here(|| TruthTable::from_words(words, variables)).map(Self::from).map_err(exception)
    }

    #[staticmethod]
    fn from_terms(py: Python, names: &str, terms: Vec<Vec<usize>>) -> PyResult<Self> {
        let variables = parse(names)?;
        Call::quick_if(terms.len() < QUICK_TERMS)
            .run(py, |_| Polynomial::from_terms(variables, terms).map(Self::from))
    }

    fn kind(&self) -> &'static str {
        match *self.function {
            Function::Table(_) | Function::Anf(_) => "vector",
            Function::Polynomial(_) => "polynomial",
            _ => "formula",
        }
    }

    fn names(&self) -> Vec<String> {
        self.variables.names().to_vec()
    }

    fn count(&self) -> usize {
        self.variables.len()
    }

    fn to_table(&self, py: Python) -> PyResult<Self> {
        self.call().run(py, |context| Ok(self.with(self.to_function().into_table(context)?)))
    }

    fn to_polynomial(&self, py: Python) -> PyResult<Self> {
        self.call().run(py, |context| {
            Ok(self.to_function().into_polynomial(context)?.rename(self.variables.clone())?.into())
        })
    }

    fn restricted(&self, py: Python, settings: &str) -> PyResult<Self> {
        self.call().run(py, |context| {
            let values = format::parse_settings(settings, &self.variables)?;
            let functions = std::slice::from_ref(&*self.function);
            let function = Function::restrict_together(functions, &values, context)?.remove(0);
            Ok(Self::new(function, self.variables.left_by(&values)))
        })
    }

    fn negated(&self) -> Self {
        here(|| self.with(!self.to_function()))
    }

    fn evaluate(&self, point: Vec<bool>) -> PyResult<bool> {
        let count = self.variables.len();
        if point.len() == count {
            Ok(here(|| self.function.evaluate(&point)))
        } else {
            Err(PyValueError::new_err(format!("a point has {count} values")))
        }
    }

    fn degree(&self, py: Python) -> PyResult<i64> {
        Ok(self
            .call()
            .run(py, |context| self.function.degree(context))?
            .0
            .map_or(-1, |degree| degree as i64))
    }

    fn degree_bounds(&self, py: Python, over: Option<&str>, seconds: f64) -> PyResult<(i64, i64)> {
        let over = over.map(parse::<Variables>).transpose()?;
        let patience = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        // A short search must not refuse a table, nor the usual limit cut a long one short.
        let time_limit = (seconds > USUAL_SECONDS).then_some(seconds);
        let found = Call { time_limit, ..self.call() }.run(py, |context| {
            let over = over.map(|over| self.variables.positions(&over)).transpose()?;
            let functions = std::slice::from_ref(&*self.function);
            Ok(degree::bounds(functions, over.as_deref(), Some(patience), context)?.remove(0).0)
        })?;
        let signed = |degree: Option<usize>| degree.map_or(-1, |degree| degree as i64);
        Ok((signed(found.lower), signed(found.upper)))
    }

    /// The weight, and how it was found.
    fn weight(&self, py: Python, job: Job) -> PyResult<(BigUint, String)> {
        let mut options = weight::Options::default();
        (options.method, options.shard) = (parse(&job.method)?, job.shard()?);
        let call = if self.table().is_ok() && options.method == weight::Method::Auto {
            self.call()
        } else {
            job.call()
        };
        call.run(py, |context| weight::exact(&self.function, &options, context))
            .map(|(weight, how)| (weight, how.to_string()))
    }

    fn estimate(
        &self,
        py: Python,
        samples: Option<u64>,
        seed: u64,
    ) -> PyResult<(f64, (f64, f64), u64)> {
        run(py, |context| weight::estimate(&self.function, samples, seed, context))
            .map(|found| (found.probability, found.interval, found.samples))
    }

    /// μ in the same form, and how it was found. A polynomial takes on the variables in `over`.
    fn mobius(
        &self,
        py: Python,
        over: Option<&str>,
        method: &str,
        order: &str,
    ) -> PyResult<(Self, String)> {
        let (over, order, mut options) = (
            over.map(parse::<Variables>).transpose()?,
            parse(order)?,
            transform::Options::default(),
        );
        options.method = parse(method)?;
        run(py, |context| {
            let (function, variables) = match (&*self.function, &over) {
                (Function::Polynomial(polynomial), Some(over)) => {
                    let all = self.variables.union(over);
                    (polynomial.with_variables(&all)?.into(), all)
                }
                (function, _) => (function.clone(), self.variables.clone()),
            };
            options.over = over.map(|over| variables.positions(&over)).transpose()?;
            options.order = variables.positions(&order)?;
            let form = match transform::run(function, &options, context)? {
                (function @ Function::Table(_), how) => (Self::new(function, variables), how),
                (terms, how) => (terms.into_polynomial(context)?.rename(variables)?.into(), how),
            };
            Ok((form.0, form.1.to_string()))
        })
    }

    fn terms(&self) -> PyResult<Vec<Vec<usize>>> {
        let polynomial = self.polynomial()?;
        Ok(here(|| polynomial.terms().map(|term| term.variables().collect()).collect()))
    }

    fn term_count(&self) -> PyResult<usize> {
        Ok(self.polynomial()?.terms().len())
    }

    fn valuation(&self) -> PyResult<Option<usize>> {
        self.polynomial().map(|polynomial| here(|| polynomial.valuation()))
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let polynomial = self.polynomial()?;
        Ok(detached(py, || polynomial.to_string()))
    }

    fn rename(&self, names: &str) -> PyResult<Self> {
        let (polynomial, variables) = (self.polynomial()?, parse(names)?);
        here(|| polynomial.clone().rename(variables)).map(Self::from).map_err(exception)
    }

    /// A table under other names.
    fn with_names(&self, names: &str) -> PyResult<Self> {
        let (table, variables): (_, Variables) = (self.table()?, parse(names)?);
        if variables.len() != table.variable_count() {
            return Err(PyValueError::new_err("there must be one name for each variable"));
        }
        Ok(Self::new(table.clone(), variables))
    }

    fn with_variables(&self, py: Python, names: &str) -> PyResult<Self> {
        let (polynomial, variables) = (self.polynomial()?, parse(names)?);
        run(py, |_| polynomial.with_variables(&variables).map(Self::from))
    }

    fn words(this: Py<Self>) -> PyResult<View> {
        Ok(View::new(std::ptr::from_ref(this.get().table()?.words()), "<u8", this))
    }

    fn derivative(&self, py: Python, direction: u64) -> PyResult<Self> {
        let table = self.table()?;
        self.call().run(py, |_| Ok(self.with(table.derivative(direction)?)))
    }

    /// The forms over the union of all variables.
    #[staticmethod]
    fn aligned(py: Python, forms: Vec<Py<Self>>) -> PyResult<Vec<Self>> {
        let all = forms.iter().map(|form| form.get().variables.clone()).reduce(|a, b| a.union(&b));
        let Some(all) = all else { return Ok(Vec::new()) };
        let are_alike = |a: &Py<Self>, b: &Py<Self>| {
            a.get().variables == b.get().variables && a.get().is_formula() == b.get().is_formula()
        };
        run(py, |context| {
            let mut aligned = Vec::with_capacity(forms.len());
            for group in forms.chunk_by(are_alike) {
                aligned.extend(widened(group, &all, context)?);
            }
            Ok(aligned)
        })
    }
}
