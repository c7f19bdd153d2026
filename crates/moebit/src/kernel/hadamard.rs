//! The Walsh–Hadamard transform on integers.

use super::blocked::{self, LEAF_BYTES, LaneLevel, RADIX, Upcoming, leaf};
use super::rows::{Half, Level, Rows};
use super::{Buffer, Host, Kernel, Simd, dispatch};
use crate::error::Result;
use std::marker::PhantomData;
use std::ops::Range;

pub(crate) trait Lane: bytemuck::Pod + Send + Sync {}
impl Lane for i16 {}
impl Lane for i32 {}
impl Lane for i64 {}

struct Hadamard<T>(PhantomData<T>);

impl<T> Level for Hadamard<T> {
    const TAKER: Option<Half> = None;

    #[inline(always)]
    fn apply<S: Simd>(simd: S, low: S::Vector, high: S::Vector) -> (S::Vector, S::Vector) {
        (simd.add_lanes(low, high, size_of::<T>()), simd.sub_lanes(low, high, size_of::<T>()))
    }
}

impl<T: Lane> LaneLevel for Hadamard<T> {
    type Lane = T;
}

/// Half of a sum of 2^15 signs fits 16 bits, and such sums are even.
const NARROW_LEVELS: usize = 15;

/// Does `levels` on each group of 2^`levels.end` values, which are in a [`Buffer`].
pub(crate) fn transform<T: Lane>(
    values: &mut [T],
    levels: Range<usize>,
    host: &dyn Host,
) -> Result<()> {
    blocked::transform::<Hadamard<T>>(values, levels, host, &|_, _, _| ())
}

/// Half the spectrum of each function of three variables.
static BYTE_SPECTRA: [[i16; 8]; 256] = {
    let mut spectra = [[0; 8]; 256];
    let mut index = 0usize;
    while index < 256 * 64 {
        let (byte, mask, point) = (index / 64, index / 8 % 8, index % 8);
        spectra[byte][mask] +=
            1 - 2 * (((byte >> point) + (mask & point).count_ones() as usize) % 2) as i16;
        index += 1;
    }
    index = 0;
    while index < 256 * 8 {
        spectra[index / 8][index % 8] /= 2;
        index += 1;
    }
    spectra
};

/// The spectrum of a packed table. It starts from a look-up on each byte, and stays in 16-bit
/// lanes for as many levels as they hold.
pub(crate) fn of_bits(words: &[u64], spectrum: &mut [i32], host: &dyn Host) -> Result<()> {
    let (variables, kernel) = (spectrum.len().ilog2() as usize, host.kernel());
    if variables < 6 {
        spectrum
            .iter_mut()
            .enumerate()
            .for_each(|(point, sign)| *sign = 1 - 2 * (words[0] >> point & 1) as i32);
        return transform(spectrum, 0..variables, host);
    }
    if variables > CACHED_VARIABLES && dispatch!(kernel, |simd| simd.streams()) {
        return from_both_ends(words, spectrum, host);
    }
    let narrow_levels = variables.min(NARROW_LEVELS);
    // The pass that widens does levels too, and leaves whole passes for the levels after it.
    let widening = match variables - narrow_levels {
        few @ ..=RADIX => few,
        more => (more - 1) % RADIX + 1,
    };
    let prepare = |block: &mut [i32], offset: usize, _: &mut Upcoming| {
        let upcoming = &mut Upcoming::default();
        NARROW.with_borrow_mut(|narrow| {
            let narrow = &mut narrow[..block.len()];
            for (index, part) in narrow.chunks_mut(1 << narrow_levels).enumerate() {
                let start = index << narrow_levels;
                let target = (variables >= CACHED_VARIABLES).then(|| block[start..].as_ptr());
                word_spectra(kernel, &words[(offset + start) / 64..], part, target);
                leaf::<Hadamard<i16>>(kernel, part, 6..narrow_levels, Upcoming::default());
            }
            dispatch!(kernel, |simd| match widening {
                0 => widen::<_, 1>(simd, narrow, block, upcoming),
                1 => widen::<_, 2>(simd, narrow, block, upcoming),
                2 => widen::<_, 4>(simd, narrow, block, upcoming),
                _ => widen::<_, 8>(simd, narrow, block, upcoming),
            });
        });
    };
    blocked::transform::<Hadamard<i32>>(
        spectrum,
        narrow_levels + widening..variables,
        host,
        &prepare,
    )
}

/// A spectrum of up to this many variables stays in the last-level cache.
const CACHED_VARIABLES: usize = 22;
/// How many of the narrow levels are the highest ones, for a larger spectrum, and the lowest.
const TOP_LEVELS: usize = 8;
const BOTTOM_LEVELS: usize = NARROW_LEVELS - TOP_LEVELS;
const LEAF_WORDS: usize = LEAF_BYTES / 8;

/// The highest levels are those that go to main memory, so they come first, while the input is
/// only bits. Their narrow results wait in the first half of the leaf that they belong to.
/// That pays only with stores that go past the caches.
fn from_both_ends(words: &[u64], spectrum: &mut [i32], host: &dyn Host) -> Result<()> {
    let (variables, kernel) = (spectrum.len().ilog2() as usize, host.kernel());
    outer_levels(words, Rows::new(bytemuck::cast_slice_mut(spectrum), TOP_LEVELS as u32), 0, host)?;
    let prepare = |block: &mut [i32], _, upcoming: &mut Upcoming| {
        const GROUP: usize = 1 << (BOTTOM_LEVELS + RADIX);
        // From the last group down, each lands on narrow values that are done with, but the first.
        dispatch!(kernel, |simd| {
            for start in (GROUP..block.len()).step_by(GROUP).rev() {
                let (below, wide) = block.split_at_mut(start);
                let narrow = &bytemuck::cast_slice(below)[start..][..GROUP];
                widen::<_, 8>(simd, narrow, &mut wide[..GROUP], upcoming);
            }
            let mut narrow = [0; GROUP];
            narrow.copy_from_slice(&bytemuck::cast_slice(block)[..GROUP]);
            widen::<_, 8>(simd, &narrow, &mut block[..GROUP], upcoming);
        })
    };
    let middle = BOTTOM_LEVELS + RADIX..variables - TOP_LEVELS;
    blocked::transform::<Hadamard<i32>>(spectrum, middle, host, &prepare)
}

/// Does the bottom and top levels for `rows`: whole leaves, `left` values into the spectrum's rows.
fn outer_levels(words: &[u64], mut rows: Rows, left: usize, host: &dyn Host) -> Result<()> {
    const RUN: usize = 1 << BOTTOM_LEVELS;
    if rows.width() > LEAF_WORDS {
        let (middle, (low, high)) = (left + rows.width(), rows.halves());
        let (low, high) = rayon::join(
            || outer_levels(words, low, left, host),
            || outer_levels(words, high, middle, host),
        );
        return low.and(high);
    }
    let kernel = host.kernel();
    NARROW.with_borrow_mut(|narrow| {
        let tile = &mut narrow[..1 << NARROW_LEVELS];
        for at in (0..2 * LEAF_WORDS).step_by(RUN) {
            dispatch!(kernel, |simd| for (row, run) in tile.chunks_exact_mut(RUN).enumerate() {
                let words = &words[row * (words.len() >> TOP_LEVELS) + (left + at) / 64..];
                simd.prefetch(words.as_ptr().wrapping_add(8));
                for (index, spectrum) in run.as_chunks_mut().0.iter_mut().enumerate() {
                    *spectrum = word_spectrum(words[index]);
                }
            });
            leaf::<Hadamard<i16>>(kernel, tile, 6..NARROW_LEVELS, Upcoming::default());
            let runs = tile.chunks_exact(RUN).map(bytemuck::cast_slice);
            let targets = rows.each().map(|row| &mut row[at / 4..][..RUN / 4]);
            dispatch!(kernel, |simd| simd.stream(targets.zip(runs)));
        }
    });
    host.advance(0)
}

/// Meanwhile it fetches `target`, where the wide values will go.
fn word_spectra(kernel: Kernel, words: &[u64], narrow: &mut [i16], target: Option<*const i32>) {
    let pairs = narrow.as_chunks_mut().0.iter_mut().zip(words);
    dispatch!(kernel, |simd| for (at, (spectrum, word)) in pairs.enumerate() {
        *spectrum = word_spectrum(*word);
        if let Some(target) = target {
            (0..4).for_each(|line| simd.prefetch(target.wrapping_add(64 * at + 16 * line).cast()));
        }
    });
}

thread_local! {
    static NARROW: std::cell::RefCell<Buffer<i16>> = Buffer::small(1 << (NARROW_LEVELS + RADIX)).into();
}

/// Doubles the narrow values into wide ones, and does the levels between their R rows.
#[inline(always)]
fn widen<S: Simd, const R: usize>(
    simd: S,
    narrow: &[i16],
    wide: &mut [i32],
    upcoming: &mut Upcoming,
) {
    let (lanes, stride) = (2 * S::WORDS, narrow.len() / R);
    let wide: &mut [u64] = bytemuck::cast_slice_mut(wide);
    for at in (0..stride / lanes).map(|index| index * lanes) {
        upcoming.fetch(simd, S::WORDS - blocked::lines_per_column(simd));
        let mut column = [simd.splat(0); R];
        super::unrolled!(row < R, {
            let halves = simd.widen_i16(&narrow[row * stride + at..]);
            column[row] = simd.add_lanes(halves, halves, 4);
        });
        let column = super::between::<Hadamard<i32>, S, R>(simd, column);
        super::unrolled!(row < R, simd.store(&mut wide[(row * stride + at) / 2..], column[row]));
    }
}

#[inline(always)]
fn word_spectrum(word: u64) -> [i16; 64] {
    let simd = super::portable::Portable;
    let mut bytes = [simd.splat(0); 8];
    super::unrolled!(
        byte < 8,
        bytes[byte] = bytemuck::cast(BYTE_SPECTRA[(word >> (8 * byte)) as u8 as usize])
    );
    bytemuck::cast(super::between::<Hadamard<i16>, _, 8>(simd, bytes))
}
