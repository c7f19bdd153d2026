//! The Walsh–Hadamard transform on integers.

use super::blocked::{LaneLevel, RADIX, descend, leaf};
use super::rows::Level;
use super::{Buffer, Host, Simd, dispatch};
use crate::error::Result;
use std::marker::PhantomData;
use std::ops::{Add, Range, Sub};

pub(crate) trait Lane:
    bytemuck::Pod + Add<Output = Self> + Sub<Output = Self> + Send + Sync
{
}
impl Lane for i16 {}
impl Lane for i32 {}
impl Lane for i64 {}

struct Hadamard<T>(PhantomData<T>);

impl<T> Level for Hadamard<T> {
    const UNCHANGED: usize = 0;

    #[inline(always)]
    fn apply<S: Simd>(simd: S, low: S::Vector, high: S::Vector) -> (S::Vector, S::Vector) {
        (simd.add_lanes(low, high, size_of::<T>()), simd.sub_lanes(low, high, size_of::<T>()))
    }
}

impl<T: Lane> LaneLevel for Hadamard<T> {
    type Lane = T;

    #[inline(always)]
    fn pair(low: T, high: T) -> (T, T) {
        (low + high, low - high)
    }
}

/// Half of a sum of 2^15 signs fits 16 bits, and such sums are even.
const NARROW_LEVELS: usize = 15;

/// Does `levels` on each group of 2^`levels.end` values, which are in a [`Buffer`].
pub(crate) fn transform<T: Lane>(
    values: &mut [T],
    levels: Range<usize>,
    host: &dyn Host,
) -> Result<()> {
    descend::<Hadamard<T>>(values, 0, levels, host, &|_, _| ())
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
    let narrow_levels = variables.min(NARROW_LEVELS);
    // The pass that widens does levels too, and leaves whole passes for the levels after it.
    let widening = match variables - narrow_levels {
        few @ ..=RADIX => few,
        more => (more - 1) % RADIX + 1,
    };
    let prepare = |block: &mut [i32], offset: usize| {
        NARROW.with_borrow_mut(|narrow| {
            let narrow = &mut narrow[..block.len()];
            let from_memory = variables > CACHED_VARIABLES;
            for (index, part) in narrow.chunks_mut(1 << narrow_levels).enumerate() {
                let (start, target) = (index << narrow_levels, block.as_ptr());
                dispatch!(kernel, |simd| for (at, (spectrum, word)) in part
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(&words[(offset + start) / 64..])
                    .enumerate()
                {
                    *spectrum = word_spectrum(*word);
                    if from_memory {
                        (0..4).for_each(|line| {
                            simd.prefetch(target.wrapping_add(start + 64 * at + 16 * line).cast())
                        });
                    }
                });
                leaf::<Hadamard<i16>>(kernel, part, 6..narrow_levels);
            }
            dispatch!(kernel, |simd| match widening {
                0 => widen::<_, 1>(simd, narrow, block),
                1 => widen::<_, 2>(simd, narrow, block),
                2 => widen::<_, 4>(simd, narrow, block),
                _ => widen::<_, 8>(simd, narrow, block),
            });
        });
    };
    descend::<Hadamard<i32>>(spectrum, 0, narrow_levels + widening..variables, host, &prepare)
}

/// A spectrum of up to this many variables stays in the last-level cache.
const CACHED_VARIABLES: usize = 21;

thread_local! {
    static NARROW: std::cell::RefCell<Buffer<i16>> = Buffer::small(1 << (NARROW_LEVELS + RADIX)).into();
}

/// Doubles the narrow values into wide ones, and does the levels between their R rows.
#[inline(always)]
fn widen<S: Simd, const R: usize>(simd: S, narrow: &[i16], wide: &mut [i32]) {
    let (lanes, stride) = (2 * S::WORDS, narrow.len() / R);
    let wide: &mut [u64] = bytemuck::cast_slice_mut(wide);
    for at in (0..stride / lanes).map(|index| index * lanes) {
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
