//! Coincident functions, where μ(f) = f. They are a vector space, as are those of bounded degree.

use super::random::Random;
use crate::error::Result;
use crate::form::{Bits, subsets};
use crate::gf2::{Echelon, Matrix, add, flip, members};
use crate::runtime::Context;

/// The most variables for which a basis is computed.
pub(super) const MAX_BASIS_VARIABLES: usize = 14;

/// Uniform among all: in one variable or more they are the image of 1 + μ.
pub(super) fn any(variables: usize, random: &mut Random, context: &Context) -> Result<Bits> {
    let mut table = random.table(variables, context)?;
    if variables > 0 {
        table.combine(&table.clone().transformed(context)?, |a, b| a ^ b);
    }
    Ok(table)
}

/// A basis of those of at most this degree. Their tables are also their coefficients, so they are 0
/// at every point with more ones than that.
pub(super) fn basis(variables: usize, degree: usize, context: &Context) -> Result<Vec<Bits>> {
    let points: Vec<u64> =
        (0..1u64 << variables).filter(|point| point.count_ones() as usize <= degree).collect();
    let mut matrix = Matrix::zeroed(1 << variables, points.len(), context)?;
    for (column, &point) in points.iter().enumerate() {
        for more in subsets(!point & ((1 << variables) - 1)).filter(|&more| more != 0) {
            flip(matrix.row_mut((point | more) as usize), column);
        }
    }
    let pivots = matrix.echelon(Echelon::Reduced, context)?;
    let table = |vector: Vec<u64>| {
        let mut table = Bits::zeroed(variables, context)?;
        members(&vector).for_each(|column| table.flip(points[column]));
        Ok(table)
    };
    matrix.kernel(&pivots).map(table).collect()
}

pub(super) fn combination(basis: &[Bits], mut is_taken: impl FnMut(usize) -> bool) -> Bits {
    let mut sum = basis[0].clone();
    sum.words_mut().fill(0);
    (0..basis.len())
        .filter(|&at| is_taken(at))
        .for_each(|at| add(sum.words_mut(), basis[at].words()));
    sum
}

/// The points of a random one of at most this degree. Both x and x + y are coincident, and so is
/// a product of such factors that has each variable once.
pub(super) fn product(variables: usize, degree: usize, random: &mut Random) -> Vec<u64> {
    let (order, fewest) = (random.shuffled(variables), variables - degree);
    let pairs = fewest + random.below((variables / 2 - fewest + 1) as u64) as usize;
    let mut points = vec![order[2 * pairs..].iter().fold(0, |point, at| point | 1 << at)];
    for pair in order[..2 * pairs].chunks(2) {
        points =
            points.iter().flat_map(|point| pair.iter().map(move |at| point | 1 << at)).collect();
    }
    points
}
