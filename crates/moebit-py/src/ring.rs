//! The base of `Polynomial`: sums and products, with no Python frame.

use crate::form::{Form, QUICK_TERMS};
use crate::runtime::{Call, at_once, exception};
use crate::table::given;
use crate::threads::lock;
use moebit::{Context, Polynomial, Variables};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyInt, PyTuple, PyType};
use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Mutex;

/// Up to this many pairs of terms are multiplied sooner than a thread wakes.
pub const QUICK_PAIRS: usize = 1000;
/// Up to this many terms or pairs are not worth giving up the interpreter lock.
const INSTANT_STEPS: usize = 256;
/// Unions are kept for lists up to this long, and this many of them.
const SHORT_LIST: usize = 256;
const KEPT_UNIONS: usize = 16;

/// Two lists of variables, matched by name. That takes ten times as long as a small sum.
struct Union {
    lists: [Variables; 2],
    all: Variables,
    places: [Vec<usize>; 2],
}

static UNIONS: Mutex<VecDeque<Union>> = Mutex::new(VecDeque::new());

impl Union {
    fn new(lists: [&Variables; 2]) -> moebit::Result<Self> {
        let all = lists[0].union(lists[1]);
        let places = [all.positions(lists[0])?, all.positions(lists[1])?];
        Ok(Self { lists: lists.map(Variables::clone), all, places })
    }

    fn widened<'a>(
        &self,
        side: usize,
        part: &'a Polynomial,
    ) -> moebit::Result<Cow<'a, Polynomial>> {
        if *part.variables() == self.all {
            return Ok(Cow::Borrowed(part));
        }
        let terms = part.terms().map(|term| term.variables().map(|index| self.places[side][index]));
        Polynomial::from_terms(self.all.clone(), terms).map(Cow::Owned)
    }
}

#[derive(Clone, Copy)]
enum Operation {
    Sum,
    Product,
}

impl Operation {
    fn of(self, a: &Polynomial, b: &Polynomial, context: &Context) -> moebit::Result<Polynomial> {
        match self {
            Self::Sum => Ok(a + b),
            Self::Product => a.product(b, context),
        }
    }

    fn steps(self, a: &Polynomial, b: &Polynomial) -> usize {
        match self {
            Self::Sum => a.terms().len() + b.terms().len(),
            Self::Product => a.terms().len().saturating_mul(b.terms().len()),
        }
    }

    fn run(self, py: Python, a: &Polynomial, b: &Polynomial) -> PyResult<Polynomial> {
        let quick_steps = match self {
            Self::Sum => QUICK_TERMS,
            Self::Product => QUICK_PAIRS,
        };
        self.if_instant(py, a, b).unwrap_or_else(|| {
            Call::quick_if(self.steps(a, b) < quick_steps).run(py, |context| self.of(a, b, context))
        })
    }

    /// The result, if it is found without giving up the interpreter lock.
    #[inline]
    fn if_instant(
        self,
        py: Python,
        a: &Polynomial,
        b: &Polynomial,
    ) -> Option<PyResult<Polynomial>> {
        let lists = [a.variables(), b.variables()];
        if self.steps(a, b) > INSTANT_STEPS {
            return None;
        }
        if lists[0] == lists[1] {
            return Some(match self {
                Self::Sum => Ok(a + b),
                Self::Product => at_once(py, |context| a.product(b, context)),
            });
        }
        let is_short = |part: &Polynomial| {
            part.variables().len() <= SHORT_LIST && part.terms().len() <= INSTANT_STEPS
        };
        (is_short(a) && is_short(b)).then(|| self.in_union(py, a, b))
    }

    fn in_union(self, py: Python, a: &Polynomial, b: &Polynomial) -> PyResult<Polynomial> {
        let lists = [a.variables(), b.variables()];
        at_once(py, |context| {
            let mut unions = lock(py, &UNIONS);
            let known = unions.iter().position(|union| union.lists.each_ref() == lists);
            if known.is_none() {
                unions.truncate(KEPT_UNIONS - 1);
                unions.push_front(Union::new(lists)?);
            }
            let union = &unions[known.unwrap_or(0)];
            self.of(&*union.widened(0, a)?, &*union.widened(1, b)?, context)
        })
    }
}

/// An integer modulo 2. NumPy's and SageMath's are integers too.
fn parity(value: &Bound<PyAny>) -> PyResult<Option<bool>> {
    static INTEGRAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_integer = value.is_instance_of::<PyInt>()
        || value.is_instance(INTEGRAL.import(value.py(), "numbers", "Integral")?)?;
    is_integer.then(|| value.rem(2)?.is_truthy()).transpose()
}

/// Its results are of the class of the operand whose method is called.
#[pyclass(subclass, module = "moebit._native")]
pub struct RingElement {
    form: Option<Py<Form>>,
    /// A result has no form until one is asked for: most are only operands of the next.
    bare: Option<Polynomial>,
}

impl RingElement {
    fn polynomial(&self) -> PyResult<&Polynomial> {
        self.bare.as_ref().map_or_else(|| given(&self.form)?.get().polynomial(), Ok)
    }

    /// No borrow outlasts this call, so other threads can use the element during long work.
    fn form_of<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, Form>> {
        Ok(this.try_borrow_mut()?.form(this.py())?.into_bound(this.py()))
    }

    fn apply(
        this: &Bound<Self>,
        operation: Operation,
        other: &Bound<PyAny>,
    ) -> PyResult<Py<PyAny>> {
        static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let py = this.py();
        let result = if let Ok(other) = other.cast::<Self>() {
            let instant = operation.if_instant(
                py,
                this.try_borrow()?.polynomial()?,
                other.try_borrow()?.polynomial()?,
            );
            instant.unwrap_or_else(|| {
                let (a, b) = (Self::form_of(this)?, Self::form_of(other)?);
                operation.run(py, a.get().polynomial()?, b.get().polynomial()?)
            })?
        } else if let Some(is_odd) = parity(other)? {
            let own = Self::form_of(this)?;
            let a = own.get().polynomial()?;
            let constant = Polynomial::from_terms(a.variables().clone(), is_odd.then_some([]));
            operation.run(py, a, &constant.map_err(exception)?)?
        } else {
            return Ok(py.NotImplemented());
        };
        let new = NEW
            .get_or_try_init(py, || py.get_type::<Self>().getattr("__new__").map(Bound::unbind))?;
        let object = new.bind(py).call1((this.get_type(),))?;
        object.cast::<Self>()?.try_borrow_mut()?.bare = Some(result);
        Ok(object.unbind())
    }
}

#[pymethods]
impl RingElement {
    #[new]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> Self {
        Self { form: None, bare: None }
    }

    #[getter(_form)]
    fn form(&mut self, py: Python) -> PyResult<Py<Form>> {
        if let Some(polynomial) = self.bare.take() {
            self.form = Some(Py::new(py, Form::from(polynomial))?);
        }
        Ok(given(&self.form)?.clone_ref(py))
    }

    #[setter(_form)]
    fn set_form(&mut self, form: Py<Form>) {
        *self = Self { form: Some(form), bare: None };
    }

    fn __add__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Sum, other)
    }

    fn __radd__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Sum, other)
    }

    fn __sub__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Sum, other)
    }

    fn __rsub__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Sum, other)
    }

    fn __mul__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Product, other)
    }

    fn __rmul__(this: &Bound<Self>, other: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        Self::apply(this, Operation::Product, other)
    }
}
