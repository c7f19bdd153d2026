//! A local search: one variable changes at a time while that helps, and then a few at random.

use super::spectrum::{Expansion, Spectrum};
use crate::error::{ErrorKind, Result};
use crate::runtime::Context;
use crate::runtime::price::Nanos;

/// The search starts again until it has taken this long, or has not gained for so many tries.
const EFFORT: Nanos = 2e9;
const MOST_IDLE_TRIES: usize = 50;

/// Leaves the spectrum at the best form found, and returns how many were tried.
pub(super) fn improve(
    spectrum: &mut Spectrum,
    choices: &[Expansion],
    timed: &Context,
) -> Result<u64> {
    let best = (spectrum.size(timed), spectrum.expansions.clone());
    let mut search = Search { spectrum, choices, context: timed, best, tried: 0, spent: 0.0 };
    match search.run() {
        Err(error) if error.kind() != ErrorKind::Limit => Err(error),
        _ => search.go_to_best().map(|()| search.tried),
    }
}

struct Search<'a> {
    spectrum: &'a mut Spectrum,
    choices: &'a [Expansion],
    context: &'a Context,
    best: (u64, Vec<Expansion>),
    tried: u64,
    spent: Nanos,
}

impl Search<'_> {
    fn run(&mut self) -> Result<()> {
        let (mut rng, variables, mut idle) = (fastrand::Rng::with_seed(0), self.best.1.len(), 0);
        let progress = self.context.share();
        while variables > 0 && self.spent < EFFORT && idle < MOST_IDLE_TRIES {
            let (before, spent) = (self.best.0, self.spent);
            self.descend()?;
            idle = if self.best.0 < before { 0 } else { idle + 1 };
            self.go_to_best()?;
            for _ in 0..rng.usize(2..=6) {
                let expansion = self.choices[rng.usize(..self.choices.len())];
                self.spectrum.change(rng.usize(..variables), expansion, self.context)?;
            }
            progress.part((self.spent - spent) / EFFORT).finish()?;
        }
        Ok(())
    }

    fn descend(&mut self) -> Result<()> {
        let (mut size, mut before) = (self.spectrum.size(self.context), u64::MAX);
        while size < std::mem::replace(&mut before, size) {
            for variable in 0..self.best.1.len() {
                let mut kept = self.spectrum.expansions[variable];
                let first = kept;
                for &expansion in self.choices.iter().filter(|&&expansion| expansion != first) {
                    self.context.check()?;
                    self.spectrum.change(variable, expansion, self.context)?;
                    (self.tried, self.spent) =
                        (self.tried + 1, self.spent + self.spectrum.step_cost());
                    let found = self.spectrum.size(self.context);
                    if found < size {
                        (size, kept) = (found, expansion);
                    }
                }
                self.spectrum.change(variable, kept, self.context)?;
                if size < self.best.0 {
                    self.best = (size, self.spectrum.expansions.clone());
                }
            }
        }
        Ok(())
    }

    fn go_to_best(&mut self) -> Result<()> {
        let mut best = self.best.1.iter().enumerate();
        best.try_for_each(|(variable, &expansion)| {
            self.spectrum.change(variable, expansion, self.context)
        })
    }
}
