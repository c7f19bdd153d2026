//! The degree of a table, which is neither changed nor copied.
//!
//! The top coefficient is the parity of the weight, and the n below it are parities of half-tables.
//! One read-only pass gives them all, which settles all but 2^−(n+1) of functions (compare Bakoev,
//! arXiv 2007.01116). A function of low degree has so few terms that a second pass can gather them
//! all in a small buffer. For the rest, the Reed–Muller parts in the last few variables are formed
//! one at a time in that buffer, skipping those that cannot beat the best degree so far.

use crate::error::Result;
use crate::form::{
    Bits, CHUNK_WORDS, Words, degree_in_word, highest_degree, subsets, transform_levels, words_for,
};
use crate::gf2;
use crate::kernel::butterfly::{self, all_levels};
use crate::kernel::{Buffer, Simd, dispatch};
use crate::runtime::{Context, Explanation};
use rayon::prelude::*;

/// The variables within a row of the first pass: 4 KiB.
const ROW_VARIABLES: usize = 15;
const ROW_WORDS: usize = 1 << (ROW_VARIABLES - 6);
/// Reading the parts takes 1.5^k passes for a buffer of 2^−k of the table.
const SPLIT_VARIABLES: usize = 3;

pub(super) fn of_table(
    table: &dyn Words,
    context: &Context,
) -> Result<(Option<usize>, Explanation)> {
    let variables = table.variables();
    let explained = |degree, method, words: usize| {
        (degree, Explanation::new(method, words as u64, "words read"))
    };
    let size = words_for(variables);
    if variables <= ROW_VARIABLES {
        let mut copy = [0; ROW_WORDS];
        copy[..size].copy_from_slice(table.words(0, size, &mut Vec::new())?);
        butterfly::transform(context.kernel(), &mut copy[..size], all_levels(variables));
        return Ok(explained(highest_degree(&copy[..size]), "butterfly", size));
    }
    let mut best = by_parities(table, context)?;
    // Every coefficient above n − 2 has been seen.
    if best >= Some(variables - 2) {
        return Ok(explained(best, "parities", size));
    }

    let fits = |split: &usize| context.fits((8 * (size >> split)) as f64 * 1.25);
    let split = (SPLIT_VARIABLES..variables - ROW_VARIABLES)
        .find(fits)
        .unwrap_or(variables - ROW_VARIABLES);
    let mut part = Buffer::zeroed(size >> split)?;
    if let Some(degree) = by_light_words(table, &mut part, context)? {
        return Ok(explained(degree, "reed-muller", 2 * size));
    }
    let mut words_read = size;
    let mut monomials: Vec<u64> = (0..1 << split).collect();
    monomials.sort_by_key(|monomial| monomial.count_zeros());
    let progress = context.begin(3u64.saturating_pow(split as u32));
    for monomial in monomials {
        let outer = monomial.count_ones() as usize;
        if best < Some((outer + variables - split).min(variables - 2)) {
            reed_muller_part(table, monomial, &mut part, context)?;
            let of_chunk = |(index, chunk): (usize, &[u64])| {
                Some(
                    outer
                        + index.count_ones() as usize
                        + dispatch!(context.kernel(), |_| highest_degree(chunk))?,
                )
            };
            best = best.max(part.par_chunks(CHUNK_WORDS).enumerate().filter_map(of_chunk).max());
            words_read += part.len() << outer;
        }
        progress.advance(1 << outer)?;
    }
    Ok(explained(best, "reed-muller", words_read))
}

/// The highest degree among the terms that have all variables within a row, or all the others.
/// The sum of the rows is the table of the latter, and the parities of the rows that of the former.
fn by_parities(table: &dyn Words, context: &Context) -> Result<Option<usize>> {
    /// Rows that one word of parities stands for.
    const ROWS: usize = 64;
    let outer = table.variables() - ROW_VARIABLES;
    let rows = ROWS.min(1 << outer);
    let mut parities = Bits::zeroed(outer, context)?;
    let progress = context.begin(parities.words().len() as u64);
    let empty = || (Buffer::small(ROW_WORDS), Vec::new());
    let add_group = |(mut sum, mut spare): (Buffer<u64>, _),
                     (index, parities): (usize, &mut u64)| {
        let words = table.words(index * rows * ROW_WORDS, rows * ROW_WORDS, &mut spare)?;
        *parities = dispatch!(context.kernel(), |simd| add_rows(simd, &mut sum, words));
        progress.advance(1).map(|()| (sum, spare))
    };
    let sums =
        parities.words_mut().par_iter_mut().enumerate().with_min_len(8).try_fold(empty, add_group);
    let (mut sum, _) = sums.try_reduce(empty, |mut a, b| {
        gf2::add(&mut a.0, &b.0);
        Ok(a)
    })?;
    butterfly::transform(context.kernel(), &mut sum, all_levels(ROW_VARIABLES));
    parities.transform(context.kernel());
    Ok(highest_degree(&sum)
        .map(|degree| degree + outer)
        .max(highest_degree(parities.words()).map(|degree| degree + ROW_VARIABLES)))
}

/// Adds an even number of rows to `sum`, and returns their parities.
#[inline(always)]
fn add_rows<S: Simd>(simd: S, sum: &mut [u64], rows: &[u64]) -> u64 {
    let (sum, mut parities) = (&mut sum[..ROW_WORDS], 0);
    for (index, [first, second]) in rows.as_chunks::<ROW_WORDS>().0.as_chunks().0.iter().enumerate()
    {
        let mut folded = [simd.splat(0); 2];
        for at in (0..ROW_WORDS).step_by(S::WORDS) {
            simd.prefetch(first.as_ptr().wrapping_add(2 * (ROW_WORDS + at)));
            simd.prefetch(first.as_ptr().wrapping_add(2 * (ROW_WORDS + at) + S::WORDS));
            let (a, b) = (simd.load(&first[at..]), simd.load(&second[at..]));
            folded = [simd.xor(folded[0], a), simd.xor(folded[1], b)];
            let total = simd.xor(simd.load(&sum[at..]), simd.xor(a, b));
            simd.store(&mut sum[at..], total);
        }
        for (row, folded) in folded.into_iter().enumerate() {
            parities |= (simd.total(simd.count_ones(folded)) & 1) << (2 * index + row);
        }
    }
    parities
}

/// Transforms each chunk by itself, and keeps in `kept` the words whose indices have the fewest
/// ones. If those are all that is not zero, the levels between chunks need nothing else, and this
/// gives the degree. With an eighth of the table to keep, that is so up to degree 4.
fn by_light_words(
    table: &dyn Words,
    kept: &mut [u64],
    context: &Context,
) -> Result<Option<Option<usize>>> {
    let chunks = words_for(table.variables()) / CHUNK_WORDS;
    if chunks < 2 || kept.len() < chunks {
        return Ok(None);
    }
    let (width, kernel) = (kept.len() / chunks, context.kernel());
    let mut lightest: Vec<usize> = (0..CHUNK_WORDS).collect();
    lightest.select_nth_unstable_by_key(width, |index| index.count_ones());
    lightest.truncate(width);
    lightest.sort_unstable();
    let progress = context.begin(chunks as u64);
    let scratch = || (Buffer::small(CHUNK_WORDS), Vec::new());
    let holds_all = |(chunk, spare): &mut (Buffer<u64>, _), (number, row): (usize, &mut [u64])| {
        let chunk = &mut chunk[..];
        chunk.copy_from_slice(table.words(number * CHUNK_WORDS, CHUNK_WORDS, spare)?);
        butterfly::transform(kernel, chunk, all_levels(6 + CHUNK_WORDS.ilog2() as usize));
        for (word, &index) in row.iter_mut().zip(&lightest) {
            *word = std::mem::take(&mut chunk[index]);
        }
        let left = dispatch!(kernel, |_| chunk.iter().fold(0, |any, word| any | word));
        progress.advance(1).map(|()| left == 0)
    };
    let rows = kept.par_chunks_mut(width).enumerate().map_init(scratch, holds_all);
    if let Some(failure) = rows.find_any(|outcome| !matches!(outcome, Ok(true))) {
        return failure.map(|_| None);
    }
    let between = all_levels(chunks.ilog2() as usize) << (6 + width.ilog2());
    transform_levels(kept, between, &context.quiet())?;
    let of_row = |(number, row): (usize, &[u64])| {
        let words = row.iter().zip(&lightest).filter(|(word, _)| **word != 0);
        let inside = words
            .filter_map(|(&word, index)| Some(index.count_ones() as usize + degree_in_word(word)?));
        Some(number.count_ones() as usize + inside.max()?)
    };
    Ok(Some(kept.par_chunks(width).enumerate().filter_map(of_row).max()))
}

/// The ANF of what multiplies `monomial` of the last variables: the transform of the sum of the
/// blocks below it. The low levels are done while each chunk of the sum is in cache.
fn reed_muller_part(
    table: &dyn Words,
    monomial: u64,
    part: &mut [u64],
    context: &Context,
) -> Result<()> {
    let (size, blocks): (_, Vec<u64>) = (part.len(), subsets(monomial).collect());
    let low_levels = all_levels(6 + size.min(CHUNK_WORDS).ilog2() as usize);
    let sum_chunk = |spares: &mut [Vec<u64>; 4], (index, chunk): (usize, &mut [u64])| {
        // Several blocks at once keep more reads from memory in flight.
        for (round, blocks) in blocks.chunks(spares.len()).enumerate() {
            let read = |(&block, spare)| {
                table.words(block as usize * size + index * CHUNK_WORDS, chunk.len(), spare)
            };
            let sources: Result<Vec<_>> = blocks.iter().zip(spares.iter_mut()).map(read).collect();
            let (sources, kept) = (sources?, if round == 0 { 0 } else { !0 });
            dispatch!(context.kernel(), |_| add_blocks(chunk, kept, &sources));
        }
        butterfly::transform(context.kernel(), chunk, low_levels);
        context.check()
    };
    part.par_chunks_mut(CHUNK_WORDS).enumerate().try_for_each_init(Default::default, sum_chunk)?;
    transform_levels(part, all_levels(6 + size.ilog2() as usize) & !low_levels, &context.quiet())
}

/// Sets `sum` to that of one, two or four blocks. Four are added to its `kept` bits.
#[inline(always)]
fn add_blocks(sum: &mut [u64], kept: u64, blocks: &[&[u64]]) {
    match *blocks {
        [a, b, c, d] => {
            for (sum, ((a, b), (c, d))) in sum.iter_mut().zip(a.iter().zip(b).zip(c.iter().zip(d)))
            {
                *sum = *sum & kept ^ a ^ b ^ c ^ d;
            }
        }
        [a, b] => sum.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a ^ b),
        _ => sum.copy_from_slice(blocks[0]),
    }
}
