//! The polynomial of a gate while a circuit is multiplied out, within the memory budget.

use crate::error::Result;
use crate::form::{Terms, TermsBuilder};
use crate::runtime::{Context, Held};
use std::rc::Rc;

pub(super) const WHAT: &str = "multiplying out this formula";

/// Sets of fewer terms are copied and sorted again, and longer ones shared and merged.
const LONG: usize = 64;

/// Terms that count against the budget.
pub(super) struct Kept {
    pub(super) terms: Terms,
    _held: Held,
}

impl Kept {
    /// Holds `peak` bytes while the terms are made, and their own size after that.
    fn new(peak: usize, context: &Context, make: impl FnOnce() -> Terms) -> Result<Self> {
        let mut held = context.hold(WHAT);
        held.grow(peak)?;
        let terms = make();
        held.resize(terms.bytes())?;
        Ok(Self { terms, _held: held })
    }
}

/// A sum that is put off, so that a long chain of XORs does not take quadratic time.
pub(super) struct Sum {
    variables: usize,
    /// Each is over twice as long as the next.
    long: Vec<Rc<Kept>>,
    loose: TermsBuilder,
    /// For the loose terms.
    held: Held,
}

impl Sum {
    pub(super) fn zero(variables: usize, context: &Context) -> Self {
        let loose = TermsBuilder::new(variables);
        Self { variables, long: Vec::new(), loose, held: context.hold(WHAT) }
    }

    pub(super) fn of(terms: Terms, variables: usize, context: &Context) -> Result<Self> {
        Self::of_kept(Rc::new(Kept::new(0, context, || terms)?), variables, context)
    }

    fn of_kept(kept: Rc<Kept>, variables: usize, context: &Context) -> Result<Self> {
        let mut sum = Self::zero(variables, context);
        if kept.terms.len() < LONG {
            sum.hold_loose(kept.terms.bytes())?;
            sum.loose.extend(&kept.terms);
        } else {
            sum.long.push(kept);
        }
        Ok(sum)
    }

    fn hold_loose(&mut self, bytes: usize) -> Result<()> {
        self.held.resize(size_of::<Self>() + TermsBuilder::peak_bytes(bytes, self.variables))
    }

    pub(super) fn plus_term(mut self, factors: impl IntoIterator<Item = usize>) -> Self {
        self.loose.push(factors);
        self
    }

    pub(super) fn copy(&self, context: &Context) -> Result<Self> {
        let mut held = context.hold(WHAT);
        held.grow(self.loose.bytes())?;
        Ok(Self { long: self.long.clone(), loose: self.loose.clone(), held, ..*self })
    }

    pub(super) fn add(&mut self, other: Self, context: &Context) -> Result<()> {
        drop(other.held);
        self.hold_loose(self.loose.bytes() + other.loose.bytes())?;
        self.loose.append(other.loose);
        self.long.extend(other.long);
        self.long.sort_by_key(|kept| std::cmp::Reverse(kept.terms.len()));
        let is_close = |pair: &[Rc<Kept>]| pair[0].terms.len() <= 2 * pair[1].terms.len();
        while let Some(at) = self.long.windows(2).rposition(is_close) {
            let shorter = self.long.remove(at + 1);
            self.long[at] = merged(&self.long[at], &shorter, self.variables, context)?;
        }
        Ok(())
    }

    pub(super) fn finish(self, context: &Context) -> Result<Rc<Kept>> {
        let Self { variables, mut long, loose, held } = self;
        if loose.len() > 0 || long.is_empty() {
            let terms = loose.finish();
            drop(held);
            long.push(Rc::new(Kept::new(0, context, || terms)?));
        }
        let shortest = long.pop().expect("there is one at least");
        long.into_iter()
            .rev()
            .try_fold(shortest, |sum, next| merged(&next, &sum, variables, context))
    }

    /// The same with all its terms cancelled, for a gate that is used several times.
    pub(super) fn settled(self, context: &Context) -> Result<Self> {
        let variables = self.variables;
        Self::of_kept(self.finish(context)?, variables, context)
    }

    /// Its terms, shared with no other gate.
    pub(super) fn into_own(self, context: &Context) -> Result<Kept> {
        Rc::try_unwrap(self.finish(context)?)
            .or_else(|shared| Kept::new(shared.terms.bytes(), context, || shared.terms.clone()))
    }
}

fn merged(a: &Kept, b: &Kept, variables: usize, context: &Context) -> Result<Rc<Kept>> {
    context.check()?;
    let peak = a.terms.peak_of_sum(&b.terms, variables);
    Kept::new(peak, context, || a.terms.plus(&b.terms, variables)).map(Rc::new)
}
