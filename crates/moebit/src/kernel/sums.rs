//! The butterfly with + or − in the place of XOR. Integers wrap.

use super::blocked::{self, LaneLevel};
use super::rows::{Half, Level};
use super::{Host, Simd};
use crate::error::Result;
use std::marker::PhantomData;

/// Which half of each pair takes in the other, and with which sign.
#[derive(Clone, Copy)]
pub struct Pass {
    pub(crate) supersets: bool,
    pub(crate) subtracts: bool,
}

pub(crate) trait Addend: bytemuck::Pod + Send + Sync {
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
}

macro_rules! addends {
    ($($type:ty: $plus:expr, $minus:expr;)*) => {$(
        impl Addend for $type {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                $plus(self, other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                $minus(self, other)
            }
        }
    )*};
}

addends! {
    i32: i32::wrapping_add, i32::wrapping_sub;
    i64: i64::wrapping_add, i64::wrapping_sub;
    f32: std::ops::Add::add, std::ops::Sub::sub;
    f64: std::ops::Add::add, std::ops::Sub::sub;
}

struct Sum<T, const SUPERSETS: bool, const SUBTRACTS: bool>(PhantomData<T>);

impl<T: Addend, const SUPERSETS: bool, const SUBTRACTS: bool> LaneLevel
    for Sum<T, SUPERSETS, SUBTRACTS>
{
    type Lane = T;
}

impl<T: Addend, const SUPERSETS: bool, const SUBTRACTS: bool> Sum<T, SUPERSETS, SUBTRACTS> {
    #[inline(always)]
    fn pair(low: T, high: T) -> (T, T) {
        match (SUPERSETS, SUBTRACTS) {
            (false, false) => (low, high.plus(low)),
            (false, true) => (low, high.minus(low)),
            (true, false) => (low.plus(high), high),
            (true, true) => (low.minus(high), high),
        }
    }
}

impl<T: Addend, const SUPERSETS: bool, const SUBTRACTS: bool> Level
    for Sum<T, SUPERSETS, SUBTRACTS>
{
    const TAKER: Option<Half> = Some(if SUPERSETS { Half::Low } else { Half::High });

    #[inline(always)]
    fn apply<S: Simd>(_: S, low: S::Vector, high: S::Vector) -> (S::Vector, S::Vector) {
        let (mut low, mut high) = ([low], [high]);
        let (lows, highs): (&mut [T], &mut [T]) =
            (bytemuck::cast_slice_mut(&mut low), bytemuck::cast_slice_mut(&mut high));
        for lane in 0..size_of::<S::Vector>() / size_of::<T>() {
            (lows[lane], highs[lane]) = Self::pair(lows[lane], highs[lane]);
        }
        (low[0], high[0])
    }
}

/// Transforms each group of 2^`variables` values, which start on a word.
pub(crate) fn transform<T: Addend>(
    values: &mut [T],
    variables: usize,
    pass: Pass,
    host: &dyn Host,
) -> Result<()> {
    let run = match (pass.supersets, pass.subtracts) {
        (false, false) => blocked::transform::<Sum<T, false, false>>,
        (false, true) => blocked::transform::<Sum<T, false, true>>,
        (true, false) => blocked::transform::<Sum<T, true, false>>,
        (true, true) => blocked::transform::<Sum<T, true, true>>,
    };
    run(values, 0..variables, host, &|_, _, _| ())
}
