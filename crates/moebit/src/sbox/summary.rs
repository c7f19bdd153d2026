//! The criteria of an S-box, a row or a component at a time, so that no table is ever held.

use super::SBox;
use super::boomerang::Classes;
use crate::criteria::{Walsh, largest_magnitude};
use crate::error::Result;
use crate::form::ones;
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Share};
use rayon::prelude::*;

const PER_DIFFERENCE_ENTRY: Nanos = 0.8;
const PER_BOOMERANG_ENTRY: Nanos = 3.0;
const PER_WALSH_ENTRY: Nanos = 0.5;

/// What the difference distribution table says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differential {
    /// Its largest entry outside row 0.
    pub uniformity: u64,
    /// The least number of bits that differ, in input and output together, between two inputs.
    pub branch_number: usize,
    /// Whether n = m and the uniformity is 2: almost perfect nonlinear.
    pub is_apn: bool,
}

/// What the linear approximation table says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Linear {
    /// The largest absolute Walsh value of a nonzero component: twice the largest bias.
    pub linearity: u64,
    /// The least nonlinearity of a nonzero component.
    pub nonlinearity: u64,
    /// The least number of bits in both masks of a biased approximation with a nonzero output mask.
    pub branch_number: usize,
    /// Whether n = m is odd and the linearity is the least possible, 2^((n+1)/2).
    pub is_almost_bent: bool,
}

impl SBox {
    /// Refuses `count` rows at a price of `per_entry`, or starts their progress.
    fn begin_rows<'a>(
        &self,
        count: usize,
        per_entry: Nanos,
        what: &str,
        context: &'a Context,
    ) -> Result<Share<'a>> {
        let longest = self.values.len().max(self.columns()?) as f64;
        context.reserve(24.0 * longest, what)?;
        context.allow(count as f64 * longest * per_entry, what, "")?;
        Ok(context.begin(count as u64))
    }

    fn rows_per_task(&self) -> usize {
        (1 << 16) / self.values.len()
    }

    /// The largest entry outside row 0, from column `first` on, of the table whose rows `fill`
    /// makes.
    fn largest_entry(
        &self,
        first: usize,
        progress: Share,
        fill: impl Fn(usize, &mut [i32], &mut Classes) -> Result<()> + Sync,
    ) -> Result<u64> {
        let of_row = |(row, classes): &mut (Vec<i32>, Classes), a| {
            row.fill(0);
            fill(a, row, classes)?;
            progress
                .advance(1)
                .map(|()| largest_magnitude(&row[first..], progress.context.kernel()))
        };
        let scratch = || (vec![0; 1 << self.output_bits], Classes::default());
        (1..self.values.len())
            .into_par_iter()
            .with_min_len(self.rows_per_task())
            .map_init(scratch, of_row)
            .try_reduce(|| 0, |a, b| Ok(a.max(b)))
    }

    /// The differential criteria.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn differential(&self, context: &Context) -> Result<Differential> {
        let progress = self.begin_rows(
            self.values.len() - 1,
            PER_DIFFERENCE_ENTRY,
            "the differential uniformity",
            context,
        )?;
        let uniformity = self.largest_entry(0, progress, |a, row, _| {
            self.difference_row(a, row);
            Ok(())
        })?;
        let (mut directions, mut branch_number): (Vec<usize>, _) =
            ((1..self.values.len()).collect(), u32::MAX);
        directions.sort_by_key(|a| a.count_ones());
        for a in directions {
            if a.count_ones() < branch_number {
                self.each_pair(a, |y, other| {
                    branch_number = branch_number.min(a.count_ones() + (y ^ other).count_ones())
                });
                context.check()?;
            }
        }
        Ok(Differential {
            uniformity,
            branch_number: branch_number as usize,
            is_apn: self.input_bits() == self.output_bits && uniformity == 2,
        })
    }

    /// The largest entry of the boomerang connectivity table outside row 0 and column 0.
    ///
    /// # Errors
    /// If this is no permutation, past the context's limits, or if the work is cancelled.
    pub fn boomerang_uniformity(&self, context: &Context) -> Result<u64> {
        self.require_permutation()?;
        let progress = self.begin_rows(
            self.values.len() - 1,
            PER_BOOMERANG_ENTRY,
            "the boomerang uniformity",
            context,
        )?;
        self.largest_entry(1, progress, |a, row, classes| {
            self.boomerang_row(a, row, classes, context)
        })
    }

    /// The linear criteria.
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn linear(&self, context: &Context) -> Result<Linear> {
        let (bits, masks) = (self.input_bits(), self.columns()?);
        let progress = self.begin_rows(
            masks - 1,
            PER_WALSH_ENTRY * self.values.len() as f64 / self.values.len().max(masks) as f64,
            "the linearity",
            context,
        )?;
        let coordinates = (0..self.output_bits)
            .map(|bit| self.component(1 << bit))
            .collect::<Result<Vec<_>>>()?;
        let of_mask = |spectrum: &mut Option<Walsh>, mask: usize| {
            let mut component = coordinates[mask.trailing_zeros() as usize].clone();
            ones(mask as u64)
                .skip(1)
                .for_each(|bit| component.0.combine(&coordinates[bit].0, |a, b| a ^ b));
            let walsh = spectrum.take().map_or_else(
                || Walsh::new(&component, context),
                |old| old.recompute(&component, context),
            )?;
            let input_bits = walsh.resiliency().map_or(0, |order| order + 1);
            let linearity = largest_magnitude(walsh.values(), context.kernel());
            *spectrum = Some(walsh);
            progress.advance(1).map(|()| (linearity, input_bits + mask.count_ones() as usize))
        };
        let components = (1..masks)
            .into_par_iter()
            .with_min_len(self.rows_per_task())
            .map_init(|| None, of_mask);
        let (linearity, branch_number) =
            components.try_reduce(|| (0, usize::MAX), |a, b| Ok((a.0.max(b.0), a.1.min(b.1))))?;
        let is_almost_bent = bits == self.output_bits && linearity * linearity == 2 << bits;
        Ok(Linear {
            linearity,
            nonlinearity: ((1 << bits) - linearity) / 2,
            branch_number,
            is_almost_bent,
        })
    }
}
