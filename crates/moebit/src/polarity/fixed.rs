//! The sizes of all 2^n fixed-polarity forms, in about 3^n / 64 operations on words.
//!
//! The two forms of g + x·h have g and h, or g + h and h. So the sizes in n variables are sums of
//! those of three functions in n − 1.

use super::planes::Planes;
use super::spectrum::Expansion;
use crate::error::Result;
use crate::kernel::{Kernel, LOW_HALVES, dispatch, unrolled};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};

/// The most variables of a task for one thread. Its sizes stay in cache.
const TASK_VARIABLES: usize = 14;
/// A size is a `u32`.
const MAX_VARIABLES: usize = 31;

/// The price, and the bytes.
pub(super) fn cost(variables: usize, outputs: usize) -> (Nanos, f64) {
    const PER_WORD: Nanos = 40.0;
    const PER_WORD_AND_OUTPUT: Nanos = 20.0;
    if variables > MAX_VARIABLES {
        return (f64::INFINITY, f64::INFINITY);
    }
    let words = 3f64.powi(variables.saturating_sub(6) as i32);
    let bytes = pow2(variables) * (12.0 + outputs as f64);
    (words * (PER_WORD + PER_WORD_AND_OUTPUT * outputs as f64), bytes)
}

pub(super) fn least(planes: &Planes, context: &Context) -> Result<Vec<Expansion>> {
    let mut sizes = vec![0; 1 << planes.variables.max(6)];
    of_planes(planes, &mut sizes, context.share())?;
    let best =
        (0..1usize << planes.variables).min_by_key(|&at| sizes[at]).expect("there is a form");
    Ok((0..planes.variables).map(|variable| Expansion::ALL[best >> variable & 1]).collect())
}

fn of_planes(planes: &Planes, sizes: &mut [u32], share: Share) -> Result<()> {
    if planes.variables <= TASK_VARIABLES || planes.is_zero() {
        let spare = if planes.is_zero() { 0 } else { 1 };
        let mut spares = (vec![0; spare * planes.words.len()], vec![0; spare * sizes.len()]);
        of_words(&planes.words, sizes, (&mut spares.0, &mut spares.1), share.context.kernel());
        return share.finish();
    }
    let ([g, sum, h], share) = (planes.parts(), share.part(1.0 / 3.0));
    let mut shared = vec![0; sizes.len() / 2];
    let (low, high) = sizes.split_at_mut(shared.len());
    let (first, (second, third)) = rayon::join(
        || of_planes(&g, low, share),
        || rayon::join(|| of_planes(&sum, high, share), || of_planes(&h, &mut shared, share)),
    );
    add_to_halves(sizes, &shared, share.context.kernel());
    first.and(second).and(third)
}

fn of_words(words: &[u64], sizes: &mut [u32], spares: (&mut [u64], &mut [u32]), kernel: Kernel) {
    if words.iter().all(|&word| word == 0) {
        return sizes.fill(0);
    }
    if let Ok(sizes) = <&mut [u32; 64]>::try_from(&mut *sizes) {
        return dispatch!(kernel, |_| of_one_word_each(words, sizes));
    }
    let (g, h) = words.split_at(words.len() / 2);
    let (sum, spare_words) = spares.0.split_at_mut(g.len());
    let (shared, spare_sizes) = spares.1.split_at_mut(sizes.len() / 2);
    sum.iter_mut().zip(g.iter().zip(h)).for_each(|(sum, (g, h))| *sum = g ^ h);
    let (low, high) = sizes.split_at_mut(shared.len());
    for (words, sizes) in [(g, low), (sum, high), (h, &mut *shared)] {
        of_words(words, sizes, (spare_words, spare_sizes), kernel);
    }
    add_to_halves(sizes, shared, kernel);
}

fn add_to_halves(sizes: &mut [u32], shared: &[u32], kernel: Kernel) {
    dispatch!(kernel, |_| for half in sizes.chunks_exact_mut(shared.len()) {
        half.iter_mut().zip(shared).for_each(|(size, shared)| *size += shared);
    })
}

#[inline(always)]
fn of_one_word_each(words: &[u64], sizes: &mut [u32; 64]) {
    let mut unions = [0; 64];
    for &word in words {
        let mut forms = [word; 64];
        unrolled!(level < 6, {
            let (known, new) = forms.split_at_mut(1 << level);
            for (new, known) in new.iter_mut().zip(known) {
                *new = *known ^ *known >> (1 << level) & LOW_HALVES[level];
            }
        });
        unions.iter_mut().zip(forms).for_each(|(union, form)| *union |= form);
    }
    sizes.iter_mut().zip(unions).for_each(|(size, union)| *size = union.count_ones());
}
