//! Where the direct and closed-form methods write: subcubes of coefficients, flipped.

use super::job::{Image, Job, Layout};
use crate::error::Result;
use crate::form::{Bits, Mask, Terms, each_run, ones, pattern};
use crate::kernel::{LOW_HALVES, dispatch};
use crate::runtime::units::pow2;

/// The monomials that have the variables in `set` and any of those in `free`.
pub(super) struct Cube<M> {
    pub(super) set: M,
    pub(super) free: M,
    /// Keeps only those with an odd (true) or even number of these variables, which are free.
    pub(super) parity: Option<(M, bool)>,
}

pub(super) struct Sink<'a, M> {
    job: &'a Job<'a, M>,
    store: Store,
    pub(super) flips: u64,
}

enum Store {
    Dense(Bits),
    /// Rows with repeats, cancelled when they reach this many words.
    Sparse(Vec<u64>, usize),
}

impl<'a, M: Mask> Sink<'a, M> {
    pub(super) fn new(job: &'a Job<M>, layout: Layout) -> Result<Self> {
        let store = match layout {
            Layout::Dense => Store::Dense(Bits::zeroed(job.variables, job.context)?),
            Layout::Sparse => Store::Sparse(Vec::new(), 1 << 24),
        };
        Ok(Self { job, store, flips: 0 })
    }

    /// Flips each cube.
    pub(super) fn flip(&mut self, cubes: impl Iterator<Item = Cube<M>>) -> Result<()> {
        let (job, flips) = (self.job, &mut self.flips);
        match &mut self.store {
            Store::Dense(bits) => {
                let (all, words) = (bits.len() - 1, bits.words_mut());
                dispatch!(job.context.kernel(), |_| {
                    for cube in cubes {
                        *flips += flip_dense(words, all, &cube);
                        job.context.check()?;
                    }
                    Ok(())
                })
            }
            Store::Sparse(rows, cancel_at) => cubes.into_iter().try_for_each(|cube| {
                let bytes =
                    16.0 * (rows.len() as f64 + pow2(cube.free.count()) * job.width() as f64);
                if rows.len() > *cancel_at || !job.context.fits(bytes) {
                    *rows = Terms::from_rows(job.width(), std::mem::take(rows)).into_rows();
                    *cancel_at = (2 * rows.len()).max(*cancel_at);
                    // Room for as much again, or every later cube would sort the whole list.
                    job.hold(
                        1.25 * (rows.len() / job.width()) as f64 + pow2(cube.free.count()),
                        2.0,
                    )?;
                }
                *flips += push_rows(rows, &cube);
                job.context.check()
            }),
        }
    }

    pub(super) fn finish(self) -> Image {
        match self.store {
            Store::Dense(bits) => Image::Dense(bits),
            Store::Sparse(rows, _) => Image::Sparse(Terms::from_rows(self.job.width(), rows)),
        }
    }
}

/// `all` is the set of all variables. Returns the number of bits flipped.
#[inline(always)]
fn flip_dense<M: Mask>(words: &mut [u64], all: u64, cube: &Cube<M>) -> u64 {
    let (set, free) = (cube.set.as_ref()[0], cube.free.as_ref()[0]);
    // In a vector shorter than a word, the variables that it lacks count as 0.
    let clear = (all | 63) & !(set | free);
    let mut flips = 0;
    let Some((linear, odd)) = cube.parity.as_ref().map(|(linear, odd)| (linear.as_ref()[0], *odd))
    else {
        each_run(
            words,
            set,
            clear,
            #[inline(always)]
            |run, entries| {
                run.iter_mut().for_each(|word| *word ^= entries);
                flips += run.len() as u64;
            },
        );
        return flips * u64::from(pattern(set, clear).count_ones());
    };
    let first = words.as_ptr() as usize;
    let wanted = ones(linear & 63)
        .fold(if odd { 0 } else { !0 }, |sum, variable| sum ^ !LOW_HALVES[variable]);
    each_run(
        words,
        set,
        clear,
        #[inline(always)]
        |run, entries| {
            for (index, word) in ((run.as_ptr() as usize - first) as u64 / 8..).zip(run) {
                let flipped = entries
                    & (wanted ^ u64::from((index & linear >> 6).count_ones() & 1).wrapping_neg());
                *word ^= flipped;
                flips += u64::from(flipped.count_ones());
            }
        },
    );
    flips
}

/// Lists a cube by doubling, and returns its size. With a parity, the last of its variables is
/// left out of the doubling, and set to make the parity right.
fn push_rows<M: Mask>(rows: &mut Vec<u64>, cube: &Cube<M>) -> u64 {
    let (start, width) = (rows.len(), cube.set.as_ref().len());
    let forced = cube.parity.as_ref().and_then(|(linear, _)| linear.members().last());
    rows.extend_from_slice(cube.set.as_ref());
    let flip = |rows: &mut [u64], variable: usize| {
        rows.iter_mut()
            .skip(variable / 64)
            .step_by(width)
            .for_each(|word| *word ^= 1 << (variable % 64))
    };
    if let (Some(forced), Some((_, true))) = (forced, &cube.parity) {
        flip(&mut rows[start..], forced);
    }
    for variable in cube.free.members().filter(|&variable| Some(variable) != forced) {
        let end = rows.len();
        rows.extend_from_within(start..);
        flip(&mut rows[end..], variable);
        if let Some(((linear, _), forced)) = cube.parity.as_ref().zip(forced)
            && linear.has(variable)
        {
            flip(&mut rows[end..], forced);
        }
    }
    ((rows.len() - start) / width) as u64
}
