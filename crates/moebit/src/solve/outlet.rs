//! Where the methods hand in zeros, to be counted or turned back into points of all variables.

use super::methods::sat;
use super::reduce::System;
use crate::error::Result;
use crate::form::Circuit;
use crate::gf2::{bit, flip, members};
use crate::runtime::Context;
use crate::walk::{Slice, Sliced};
use num_bigint::BigUint;
use std::sync::{Mutex, OnceLock};

pub(crate) type Visitor<'a> = Mutex<&'a mut (dyn FnMut(&[u64]) -> std::io::Result<()> + Send)>;

pub(crate) struct Outlet<'a, 'v> {
    system: &'a System,
    visitor: Option<&'a Visitor<'v>>,
    context: &'a Context,
    /// Zeros of the active variables.
    count: Mutex<BigUint>,
    checks: OnceLock<Vec<Sliced>>,
    /// The variables that the visitor sees. Those after them stand for wires of a circuit.
    shown: usize,
    /// The functions as they were given, if zeros come from a source that is not trusted.
    original: Option<&'a Circuit>,
}

/// Calls `visit` with `point` under every assignment of the variables `free`, in Gray-code order.
pub(super) fn each_extension(
    point: &mut [u64],
    free: &[usize],
    context: &Context,
    mut visit: impl FnMut(&mut [u64]) -> Result<()>,
) -> Result<()> {
    for step in 1u128.. {
        visit(point)?;
        let Some(&variable) = free.get(step.trailing_zeros() as usize) else { break };
        flip(point, variable);
        context.check()?;
    }
    Ok(())
}

impl<'a, 'v> Outlet<'a, 'v> {
    pub(super) fn new(
        system: &'a System,
        visitor: Option<&'a Visitor<'v>>,
        context: &'a Context,
    ) -> Self {
        let (count, checks) = (Mutex::default(), OnceLock::new());
        Self { system, visitor, context, count, checks, shown: system.variables, original: None }
    }

    pub(super) fn showing(self, shown: usize) -> Self {
        Self { shown, ..self }
    }

    pub(super) fn checking(self, original: &'a Circuit) -> Self {
        Self { original: Some(original), ..self }
    }

    pub(super) fn only_counts(&self) -> bool {
        self.visitor.is_none()
    }

    pub(super) fn add_count(&self, zeros: impl Into<BigUint>) {
        *self.count.lock().expect("adding does not panic") += zeros.into();
    }

    pub(super) fn total(self) -> BigUint {
        self.count.into_inner().expect("adding does not panic") << self.system.free.len()
    }

    /// Takes zeros, each a bit set of the active variables.
    pub(super) fn zeros<'z>(&self, zeros: impl ExactSizeIterator<Item = &'z [u64]>) -> Result<()> {
        self.add_count(zeros.len());
        if zeros.len() == 0 || (self.visitor.is_none() && self.original.is_none()) {
            return Ok(());
        }
        let mut visit = self.visitor.map(|visitor| visitor.lock().expect("no visit panics"));
        let System { variables, active, free, .. } = self.system;
        // A zero that is only counted is checked at one value of the free variables.
        let free = if visit.is_some() { &free[..] } else { &[] };
        let mut point = vec![0; variables.div_ceil(64).max(1)];
        for zero in zeros {
            point.fill(0);
            members(zero).for_each(|index| flip(&mut point, active[index]));
            each_extension(&mut point, free, self.context, |point| {
                self.complete(point)?;
                let Some(visit) = &mut visit else { return Ok(()) };
                if self.shown == *variables {
                    return Ok(visit(point)?);
                }
                let mut shown = vec![0; self.shown.div_ceil(64).max(1)];
                members(point)
                    .take_while(|&at| at < self.shown)
                    .for_each(|at| flip(&mut shown, at));
                Ok(visit(&shown)?)
            })?;
        }
        Ok(())
    }

    /// Gives the solved variables their values, and checks the point if that is asked for.
    #[inline]
    fn complete(&self, point: &mut [u64]) -> Result<()> {
        for (variable, terms) in self.system.solved.iter().rev() {
            let ones =
                terms.iter().filter(|term| term.is_none_or(|other| bit(point, other))).count();
            if (ones % 2 == 1) != bit(point, *variable) {
                flip(point, *variable);
            }
        }
        let Some(original) = self.original else { return Ok(()) };
        let values = original.evaluate(|input| [u64::from(bit(point, input))]);
        if values.iter().any(|[value]| value & 1 == 1) {
            return Err(sat::failure("it gave a point that is no zero"));
        }
        Ok(())
    }

    /// Takes points of one word that pass `tested` sums of the equations, and empties the list.
    pub(super) fn candidates(&self, points: &mut Vec<u64>, tested: usize) -> Result<()> {
        if self.system.equations.len() > tested {
            *points = points.chunks(512).flat_map(|batch| self.zeros_among(batch)).collect();
        }
        self.zeros(points.chunks(1))?;
        points.clear();
        Ok(())
    }

    fn zeros_among(&self, batch: &[u64]) -> Vec<u64> {
        let (mut slices, mut alive): (Vec<Slice>, Slice) =
            (vec![[0; 8]; self.system.active.len()], [0; 8]);
        for (lane, point) in batch.iter().enumerate() {
            flip(&mut alive, lane);
            slices.iter_mut().enumerate().for_each(|(variable, slice)| {
                slice[lane / 64] |= (point >> variable & 1) << (lane % 64)
            });
        }
        for equation in
            self.checks.get_or_init(|| self.system.equations.iter().map(Sliced::new).collect())
        {
            alive
                .iter_mut()
                .zip(equation.evaluate(&slices, self.context.kernel()))
                .for_each(|(alive, value)| *alive &= !value);
            if alive == [0; 8] {
                break;
            }
        }
        members(&alive).map(|lane| batch[lane]).collect()
    }
}
