//! A function, with what its criteria share.

use super::{Autocorrelation, Immunity, MAX_SPECTRUM_VARIABLES, Shared, Walsh, algebraic_immunity};
use crate::error::{Error, Result};
use crate::form::{Function, TruthTable, Variables};
use crate::runtime::Context;
use crate::weight;
use num_bigint::BigUint;
use std::sync::Arc;

/// A table of up to this many variables is counted sooner than the count is planned.
const SMALL_TABLE: usize = 15;

/// A function, with what its [criteria](Self::CRITERIA) share, each computed once.
///
/// ```
/// use moebit::criteria::{Analysis, Value};
/// use moebit::{Context, Function, TruthTable, Variables};
///
/// let majority = Function::from(TruthTable::from_words(&[0xe8], 3)?);
/// let analysis = Analysis::new(majority, Variables::indexed(3))?;
/// let nonlinearity = Analysis::CRITERIA.iter().find(|row| row.key() == "nonlinearity").unwrap();
/// assert_eq!(nonlinearity.find(&analysis, &Context::new())?, Value::Integer(2));
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Debug)]
pub struct Analysis {
    pub(super) function: Arc<Function>,
    pub(super) variables: Variables,
    pub(super) weight: Shared<BigUint>,
    table: Shared<TruthTable>,
    pub(super) walsh: Shared<Walsh>,
    pub(super) autocorrelation: Shared<Autocorrelation>,
    pub(super) immunity: Shared<Immunity>,
}

impl Analysis {
    /// Computes nothing yet.
    ///
    /// # Errors
    /// Unless there is one name for each variable of the function.
    pub fn new(function: impl Into<Arc<Function>>, variables: Variables) -> Result<Self> {
        let function = function.into();
        require_names(function.variable_count(), &variables)?;
        Ok(Self {
            function,
            variables,
            weight: Shared::default(),
            table: Shared::default(),
            walsh: Shared::default(),
            autocorrelation: Shared::default(),
            immunity: Shared::default(),
        })
    }

    /// Turns to another function of the same variables. If the last one's Walsh spectrum is known,
    /// this one's is computed in its memory, as by [`Walsh::recompute`].
    ///
    /// # Errors
    /// If the number of variables differs, or as for [`Walsh::new`].
    pub fn turn_to(&mut self, table: TruthTable, context: &Context) -> Result<()> {
        require_names(table.variable_count(), &self.variables)?;
        match Arc::get_mut(&mut self.function) {
            Some(function) => *function = table.into(),
            None => self.function = Arc::new(table.into()),
        }
        self.weight.take();
        self.table.take();
        self.autocorrelation.take();
        self.immunity.take();
        if let Some(old) = self.walsh.take() {
            self.walsh.get(|| old.recompute(self.table(context)?, context))?;
        }
        Ok(())
    }

    /// Work that was refused at a limit is refused again at once, until this is called.
    pub fn forget_refusals(&self) {
        self.weight.forget_refusal();
        self.table.forget_refusal();
        self.walsh.forget_refusal();
        self.autocorrelation.forget_refusal();
        self.immunity.forget_refusal();
    }

    /// The Walsh spectrum.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn walsh(&self, context: &Context) -> Result<&Walsh> {
        self.walsh.get(|| Walsh::new(self.table(context)?, context))
    }

    /// The autocorrelation.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn autocorrelation(&self, context: &Context) -> Result<&Autocorrelation> {
        self.autocorrelation.get(|| Autocorrelation::new(self.walsh(context)?, context))
    }

    /// The number of terms of each degree, from 0 up.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn terms_by_degree(&self, context: &Context) -> Result<Vec<u64>> {
        let Function::Polynomial(polynomial) = &*self.function else {
            return Ok(Function::clone(&self.function).into_anf(context)?.term_counts());
        };
        let mut counts = vec![0; polynomial.degree().map_or(1, |degree| degree + 1)];
        polynomial.terms().for_each(|term| counts[term.degree()] += 1);
        Ok(counts)
    }

    pub(super) fn weight(&self, context: &Context) -> Result<&BigUint> {
        self.weight.get(|| match &*self.function {
            Function::Table(table) if self.variables.len() <= SMALL_TABLE => {
                Ok(table.weight().into())
            }
            function => Ok(weight::exact(function, &Default::default(), context)?.0),
        })
    }

    /// The table, which is not built for a function too large for a spectrum.
    pub(super) fn table(&self, context: &Context) -> Result<&TruthTable> {
        if let Function::Table(table) = &*self.function {
            return Ok(table);
        }
        self.table.get(|| {
            if self.variables.len() > MAX_SPECTRUM_VARIABLES {
                Walsh::check(self.variables.len(), context)?;
            }
            Function::clone(&self.function).into_table(context)
        })
    }

    pub(super) fn immunity(&self, context: &Context) -> Result<&Immunity> {
        self.immunity.get(|| algebraic_immunity(self.table(context)?, context))
    }
}

fn require_names(count: usize, variables: &Variables) -> Result<()> {
    if count == variables.len() {
        return Ok(());
    }
    Err(Error::input("there must be one name for each variable"))
}
