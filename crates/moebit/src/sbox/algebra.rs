//! An S-box's degrees, and the equations that it satisfies.

use super::SBox;
use crate::error::Result;
use crate::form::{Polynomial, Variables, ones};
use crate::gf2::{Echelon, Matrix, flip, members};
use crate::runtime::Context;
use rayon::prelude::*;

impl SBox {
    /// The least and the greatest degree of a nonzero combination of output bits; `None` stands for
    /// the zero function.
    pub fn degrees(&self) -> (Option<usize>, Option<usize>) {
        // All coordinates at once: bit j of a coefficient belongs to coordinate j.
        let mut coefficients = self.values.clone();
        for step in (0..self.input_bits()).map(|level| 1 << level) {
            for (low, high) in
                coefficients.chunks_mut(2 * step).map(|block| block.split_at_mut(step))
            {
                high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
            }
        }
        // Every component reaches a degree once the coefficients from it up span all masks.
        let (mut basis, mut greatest) = (Vec::<u32>::new(), None);
        for degree in (0..=self.input_bits()).rev() {
            for (_, &coefficient) in coefficients
                .iter()
                .enumerate()
                .filter(|(monomial, _)| monomial.count_ones() as usize == degree)
            {
                basis.extend(
                    Some(basis.iter().fold(coefficient, |rest, &known| rest.min(rest ^ known)))
                        .filter(|&rest| rest != 0),
                );
            }
            greatest = greatest.or((!basis.is_empty()).then_some(degree));
            if basis.len() == self.output_bits {
                return (Some(degree), greatest);
            }
        }
        (None, greatest)
    }

    /// A basis of the polynomials of at most this degree, in the input bits `x0`, `x1`, … and the
    /// output bits `y0`, `y1`, …, that are 0 wherever y = S(x).
    ///
    /// # Errors
    /// Past the context's limits, or if the work is cancelled.
    pub fn equations(&self, degree: usize, context: &Context) -> Result<Vec<Polynomial>> {
        let (inputs, count) = (self.input_bits(), self.input_bits() + self.output_bits);
        let mut monomials = vec![0u64];
        let mut highest = 0..1;
        for _ in 0..degree.min(count) {
            let longer = |&monomial: &u64| {
                ((u64::BITS - monomial.leading_zeros()) as usize..count)
                    .map(move |variable| monomial | 1 << variable)
            };
            let next: Vec<u64> = monomials[highest.clone()].iter().flat_map(longer).collect();
            highest = monomials.len()..monomials.len() + next.len();
            monomials.extend(next);
            context.reserve(
                monomials.len() as f64 * (count * 8 + self.values.len()) as f64,
                "finding these equations",
            )?;
        }
        let mut matrix = Matrix::zeroed(self.values.len(), monomials.len(), context)?;
        matrix.par_rows_mut().zip(&self.values).enumerate().for_each(|(x, (row, &y))| {
            let point = x as u64 | u64::from(y) << inputs;
            monomials
                .iter()
                .enumerate()
                .filter(|(_, monomial)| *monomial & !point == 0)
                .for_each(|(column, _)| flip(row, column));
        });
        let pivots = matrix.echelon(Echelon::Plain, context)?;
        let variables = Variables::new(
            (0..inputs)
                .map(|bit| format!("x{bit}"))
                .chain((0..self.output_bits).map(|bit| format!("y{bit}"))),
        )?;
        let equation = |vector: Vec<u64>| {
            context.check()?;
            Polynomial::from_terms(
                variables.clone(),
                members(&vector).map(|column| ones(monomials[column])),
            )
        };
        matrix.kernel(&pivots).map(equation).collect()
    }
}
