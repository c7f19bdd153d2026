//! A function in any form, with its variables. The Python classes know which form theirs has.

use crate::runtime::{Call, exception, parse, run};
use crate::solve::Job;
use crate::view::View;
use moebit::{
    Anf, BigUint, Decomposition, Function, Polynomial, TruthTable, Variables, criteria, transform,
    weight,
};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

/// Up to this size, work on a table is over in microseconds and uses no threads.
pub const QUICK_VARIABLES: usize = 15;

#[pyclass(frozen, module = "moebit._native")]
pub struct Form {
    pub function: Function,
    pub variables: Variables,
}

impl From<TruthTable> for Form {
    fn from(table: TruthTable) -> Self {
        Self { variables: Variables::indexed(table.variable_count()), function: table.into() }
    }
}

impl From<Polynomial> for Form {
    fn from(polynomial: Polynomial) -> Self {
        Self { variables: polynomial.variables().clone(), function: polynomial.into() }
    }
}

impl Form {
    pub fn table(&self) -> PyResult<&TruthTable> {
        let Function::Table(table) = &self.function else {
            return Err(PyTypeError::new_err("expected a truth table"));
        };
        Ok(table)
    }

    fn polynomial(&self) -> PyResult<&Polynomial> {
        let Function::Polynomial(polynomial) = &self.function else {
            return Err(PyTypeError::new_err("expected a polynomial"));
        };
        Ok(polynomial)
    }

    pub fn call(&self) -> Call {
        Call::quick_if(self.variables.len() <= QUICK_VARIABLES)
    }

    fn with(&self, function: impl Into<Function>) -> Self {
        Self { function: function.into(), variables: self.variables.clone() }
    }

    fn named(&self, anf: &Anf, context: &moebit::Context) -> moebit::Result<Self> {
        Ok(anf.to_polynomial(context)?.rename(self.variables.clone())?.into())
    }

    fn position(&self, name: &str) -> PyResult<usize> {
        Ok(Variables::new([name])
            .and_then(|name| self.variables.positions(&name))
            .map_err(exception)?[0])
    }
}

fn decomposition(reed_muller: bool) -> Decomposition {
    if reed_muller { Decomposition::ReedMuller } else { Decomposition::Shannon }
}

#[pymethods]
impl Form {
    #[staticmethod]
    fn from_words(words: PyReadonlyArray1<u64>, variables: usize) -> PyResult<Self> {
        TruthTable::from_words(words.as_slice()?, variables).map(Self::from).map_err(exception)
    }

    #[staticmethod]
    fn from_terms(names: &str, terms: Vec<Vec<usize>>) -> PyResult<Self> {
        Polynomial::from_terms(parse(names)?, terms).map(Self::from).map_err(exception)
    }

    fn kind(&self) -> &'static str {
        match self.function {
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
        self.call().run(py, |context| Ok(self.with(self.function.clone().into_table(context)?)))
    }

    fn to_polynomial(&self, py: Python) -> PyResult<Self> {
        self.call().run(py, |context| {
            Ok(self
                .function
                .clone()
                .into_polynomial(context)?
                .rename(self.variables.clone())?
                .into())
        })
    }

    fn negated(&self) -> Self {
        self.with(!self.function.clone())
    }

    fn evaluate(&self, point: Vec<bool>) -> PyResult<bool> {
        let count = self.variables.len();
        if point.len() == count {
            Ok(self.function.evaluate(&point))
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
            let source = match (&self.function, &over) {
                (Function::Polynomial(polynomial), Some(over)) => {
                    polynomial.with_variables(&self.variables.union(over))?.into()
                }
                (function, _) => self.with(function.clone()),
            };
            let Self { function, variables } = source;
            options.over = over.map(|over| variables.positions(&over)).transpose()?;
            options.order = variables.positions(&order)?;
            let form = match transform::run(function, &options, context)? {
                (function @ Function::Table(_), how) => (Self { function, variables }, how),
                (terms, how) => (terms.into_polynomial(context)?.rename(variables)?.into(), how),
            };
            Ok((form.0, form.1.to_string()))
        })
    }

    fn decompose(&self, py: Python, name: &str, reed_muller: bool) -> PyResult<[Self; 2]> {
        let (polynomial, index) = (self.polynomial()?, self.position(name)?);
        run(py, |_| Ok(polynomial.decompose(decomposition(reed_muller), index)?.map(Self::from)))
    }

    fn expand(
        &self,
        py: Python,
        high: &Self,
        name: &str,
        index: Option<usize>,
        reed_muller: bool,
    ) -> PyResult<Self> {
        let parts = [self.polynomial()?, high.polynomial()?];
        let index = index.unwrap_or_else(|| self.variables.union(&high.variables).len());
        run(py, |_| {
            Polynomial::expand(decomposition(reed_muller), parts, index, name).map(Self::from)
        })
    }

    fn terms(&self) -> PyResult<Vec<Vec<usize>>> {
        Ok(self.polynomial()?.terms().map(|term| term.variables().collect()).collect())
    }

    fn term_count(&self) -> PyResult<usize> {
        Ok(self.polynomial()?.terms().len())
    }

    fn valuation(&self) -> PyResult<Option<usize>> {
        Ok(self.polynomial()?.valuation())
    }

    fn text(&self, py: Python) -> PyResult<String> {
        let polynomial = self.polynomial()?;
        Ok(py.detach(|| polynomial.to_string()))
    }

    fn sum(&self, py: Python, other: &Self) -> PyResult<Self> {
        let (a, b) = (self.polynomial()?, other.polynomial()?);
        Call::quick_if(a.terms().len() + b.terms().len() < 10_000).run(py, |_| Ok((a + b).into()))
    }

    fn product(&self, py: Python, other: &Self, exclusive: bool) -> PyResult<Self> {
        let (a, b) = (self.polynomial()?, other.polynomial()?);
        let product = if exclusive { Polynomial::exclusive_product } else { Polynomial::product };
        Call::quick_if(a.terms().len().saturating_mul(b.terms().len()) < 1000)
            .run(py, |context| product(a, b, context).map(Self::from))
    }

    fn complement(&self, py: Python) -> PyResult<Self> {
        let polynomial = self.polynomial()?;
        run(py, |context| polynomial.complement(context).map(Self::from))
    }

    fn substitute(&self, py: Python, replacements: Vec<(String, Py<Self>)>) -> PyResult<Self> {
        let replacement = |(name, form): &(String, Py<Self>)| {
            Ok((self.position(name)?, form.get().polynomial()?.clone()))
        };
        let (polynomial, replacements) = (
            self.polynomial()?,
            replacements.iter().map(replacement).collect::<PyResult<Vec<_>>>()?,
        );
        run(py, |context| polynomial.substitute(&replacements, context).map(Self::from))
    }

    fn rename(&self, names: &str) -> PyResult<Self> {
        self.polynomial()?.clone().rename(parse(names)?).map(Self::from).map_err(exception)
    }

    /// A table under other names.
    fn with_names(&self, names: &str) -> PyResult<Self> {
        let (table, variables): (_, Variables) = (self.table()?, parse(names)?);
        if variables.len() != table.variable_count() {
            return Err(PyValueError::new_err("there must be one name for each variable"));
        }
        Ok(Self { function: table.clone().into(), variables })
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

    fn is_symmetric(&self, py: Python) -> PyResult<bool> {
        let table = self.table()?;
        self.call().run(py, |_| Ok(table.is_symmetric()))
    }

    fn is_coincident(&self, py: Python) -> PyResult<bool> {
        let table = self.table()?;
        self.call().run(py, |_| Ok(table.is_coincident()))
    }

    fn annihilator(
        &self,
        py: Python,
        degree: usize,
        time_limit: Option<f64>,
    ) -> PyResult<Option<Self>> {
        let table = self.table()?;
        Call { time_limit, ..Call::default() }.run(py, |context| {
            criteria::annihilator(table, degree, context)?
                .map(|anf| self.named(&anf, context))
                .transpose()
        })
    }

    fn immunity(&self, py: Python, time_limit: Option<f64>) -> PyResult<(usize, Self)> {
        let table = self.table()?;
        Call { time_limit, ..Call::default() }.run(py, |context| {
            let immunity = criteria::algebraic_immunity(table, context)?;
            Ok((immunity.degree, self.named(&immunity.annihilator, context)?))
        })
    }

    /// The forms with their polynomials over the union of all variables.
    #[staticmethod]
    fn aligned(py: Python, forms: Vec<Py<Self>>) -> PyResult<Vec<Self>> {
        let all = forms.iter().map(|form| form.get().variables.clone()).reduce(|a, b| a.union(&b));
        run(py, |context| {
            let align = |form: &Self| match &all {
                Some(all) if *all != form.variables => Ok(form
                    .function
                    .clone()
                    .into_polynomial(context)?
                    .rename(form.variables.clone())?
                    .with_variables(all)?
                    .into()),
                _ => Ok(form.with(form.function.clone())),
            };
            forms.iter().map(|form| align(form.get())).collect()
        })
    }
}
