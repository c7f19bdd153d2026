//! The butterflies, on a vector or on a polynomial's coefficients.

use super::textbook;
use crate::error::Result;
use crate::form::{Anf, Bits, Mask, Projection, Terms, transform_levels};
use crate::kernel::butterfly::all_levels;
use crate::runtime::Context;
use crate::transform::Method;
use crate::transform::job::{Image, Job, Layout};
use rayon::prelude::*;

/// Transforms over the set `over`, and returns the number of bit XORs.
pub(crate) fn of_vector(
    bits: &mut Bits,
    over: u64,
    method: Method,
    context: &Context,
) -> Result<u64> {
    let algorithm = match method {
        Method::Recursive => textbook::recursive,
        Method::Iterative => textbook::iterative,
        _ => {
            let xors_per_word = bits.len().min(64) / 2;
            return Ok(xors_per_word * tuned(bits.words_mut(), over, context)?);
        }
    };
    context.reserve(
        bits.len() as f64 * 1.25,
        format_args!("the {method} butterfly, at a byte an entry,"),
    )?;
    let mut entries: Vec<bool> = (0..bits.len()).map(|index| bits.get(index)).collect();
    let xors = algorithm(&mut entries, over, context)?;
    *bits = Bits::from_fn(bits.variables(), context, |index| entries[index as usize])?;
    Ok(xors)
}

/// Returns the work done, in words times levels.
fn tuned(words: &mut [u64], levels: u64, context: &Context) -> Result<u64> {
    transform_levels(words, levels, context)?;
    context.check()?;
    Ok(words.len() as u64 * u64::from(levels.count_ones()))
}

/// What becomes of the blocks of a vector that have no term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ZeroBlocks {
    Skip,
    /// For a butterfly that is asked for by name, which does all of the paper's XORs.
    Transform,
}

/// Works on the whole ANF vector if the layout is dense. Otherwise the terms are grouped by their
/// variables that do not move, and each group is a small vector: so any width will do.
pub(crate) fn run<M: Mask>(
    job: &Job<M>,
    method: Method,
    layout: Layout,
    zero_blocks: ZeroBlocks,
) -> Result<(Image, u64)> {
    if layout == Layout::Sparse {
        return by_groups(job, method);
    }
    let mut bits = Bits::zeroed(job.variables, job.context)?;
    job.terms.iter().for_each(|term| bits.flip(term.as_ref()[0]));
    let mut over = job.over.as_ref()[0];
    let mut xors = 0;
    if let Some((cut, occupied)) = sparse_blocks(job).filter(|_| zero_blocks == ZeroBlocks::Skip) {
        let quiet = job.context.quiet();
        let blocks = bits
            .words_mut()
            .par_chunks_mut(1 << (cut - 6))
            .zip(occupied)
            .filter(|(_, occupied)| *occupied);
        xors = 32
            * blocks
                .map(|(block, _)| tuned(block, over & all_levels(cut), &quiet))
                .sum::<Result<u64>>()?;
        over &= !all_levels(cut);
    }
    xors += of_vector(&mut bits, over, method, job.context)?;
    Ok((Image::Dense(bits), xors))
}

/// A polynomial of low degree or few terms leaves most blocks of its vector zero, and the levels
/// inside them have nothing to do. Finds the largest blocks of which few have a term.
fn sparse_blocks<M: Mask>(job: &Job<M>) -> Option<(usize, Vec<bool>)> {
    const CUTS: [usize; 3] = [23, 20, 17];
    if job.terms.len() > (1 << job.variables) >> 12 {
        return None;
    }
    CUTS.into_iter().filter(|cut| cut + 2 <= job.variables).find_map(|cut| {
        let mut occupied = vec![false; 1 << (job.variables - cut)];
        job.terms.iter().for_each(|term| occupied[(term.as_ref()[0] >> cut) as usize] = true);
        (3 * occupied.iter().filter(|&&block| block).count() <= occupied.len())
            .then_some((cut, occupied))
    })
}

fn by_groups<M: Mask>(job: &Job<M>, method: Method) -> Result<(Image, u64)> {
    let moving = job.moving();
    Bits::reserve(moving.count(), 1, job.context)?;
    let projection = Projection::new(moving.members().collect(), job.variables);
    let mut split: Vec<(M, u64)> = job
        .terms
        .iter()
        .map(|term| (term.without(&moving), projection.gather(term.monomial())))
        .collect();
    split.sort_unstable();
    let (mut rows, mut xors) = (Vec::new(), 0);
    for group in split.chunk_by(|a, b| a.0 == b.0) {
        let mut bits = Bits::zeroed(projection.len(), job.context)?;
        group.iter().for_each(|&(_, inner)| bits.flip(inner));
        xors += of_vector(&mut bits, all_levels(projection.len()), method, job.context)?;
        let image = Anf(bits);
        job.hold((rows.len() / job.width()) as f64 + image.term_count() as f64, 2.0)?;
        image.each_term(&mut |run| {
            for &inner in run {
                let start = rows.len();
                rows.extend_from_slice(group[0].0.as_ref());
                projection
                    .scatter(inner)
                    .for_each(|variable| rows[start + variable / 64] |= 1 << (variable % 64));
            }
            job.context.check()
        })?;
    }
    Ok((Image::Sparse(Terms::from_rows(job.width(), rows)), xors))
}
