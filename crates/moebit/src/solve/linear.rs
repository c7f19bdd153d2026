//! Linear equations, kept sparse for as long as they are: the shortest goes first, and is solved
//! for the variable that occurs least.

use crate::error::Result;
use crate::form::{Solution, Terms, TermsBuilder};
use crate::gf2::{Echelon, Matrix, flip, members};
use crate::runtime::Context;
use foldhash::HashMap;
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

/// A sum in increasing order, where 0 is the constant 1, and variable i is i + 1.
pub(super) type Row = Vec<u64>;

/// The symmetric difference of two sorted lists.
pub(super) fn sum(a: &[u64], b: &[u64]) -> Row {
    let (mut sum, mut i, mut j) = (Vec::with_capacity(a.len() + b.len()), 0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].cmp(&b[j]);
        if order != Ordering::Equal {
            sum.push(a[i].min(b[j]));
        }
        (i, j) = (i + usize::from(order.is_le()), j + usize::from(order.is_ge()));
    }
    sum.extend(a[i..].iter().chain(&b[j..]));
    sum
}

/// Those that occur an odd number of times, in order.
pub(super) fn cancelled(mut terms: Vec<u64>) -> Row {
    terms.sort_unstable();
    terms.chunk_by(u64::eq).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}

/// A row without its constant.
pub(super) fn variables_of(row: &[u64]) -> &[u64] {
    row.strip_prefix(&[0]).unwrap_or(row)
}

/// The equation as a row, if it is linear.
pub(super) fn row_of(terms: &Terms) -> Option<Row> {
    let entry = |term: crate::form::Monomial| {
        (term.degree() <= 1).then(|| term.variables().next().map_or(0, |index| index as u64 + 1))
    };
    terms.iter().map(entry).collect::<Option<_>>().map(cancelled)
}

pub(super) fn terms_of(row: &[u64], variables: usize) -> Terms {
    let mut terms = TermsBuilder::new(variables);
    row.iter().for_each(|&entry| terms.push((entry as usize).checked_sub(1)));
    terms.finish()
}

/// Equations solved one after another: a value may have the variables solved after it.
#[derive(Default)]
pub(super) struct Triangle {
    pub(super) solved: Vec<(u64, Row)>,
    /// The equations that had no variable to solve for.
    pub(super) left: Vec<Row>,
}

impl Triangle {
    /// `None` if the rows contradict each other. `price` is how often a variable occurs elsewhere,
    /// or `None` if it is not to be solved for.
    pub(super) fn new(
        mut rows: Vec<Row>,
        price: impl Fn(u64) -> Option<usize>,
        context: &Context,
    ) -> Result<Option<Self>> {
        // For each variable, the number of rows with it, and a list of them that may be outdated.
        let mut occurs: HashMap<u64, (usize, Vec<usize>)> = HashMap::default();
        let mut shortest = BinaryHeap::new();
        for (index, row) in rows.iter().enumerate() {
            shortest.push(Reverse((row.len(), index)));
            for &variable in variables_of(row) {
                let (count, list) = occurs.entry(variable).or_default();
                *count += 1;
                list.push(index);
            }
        }
        let (mut this, mut held) = (Self::default(), context.hold("the linear equations"));
        let mut open = rows.len();
        while let Some(Reverse((length, index))) = shortest.pop() {
            if length != rows[index].len() || length == 0 {
                continue;
            }
            let is_dense = length > 32 + occurs.len() / 256 && open > 16;
            if is_dense && context.fits(open as f64 * occurs.len() as f64 / 2.0) {
                return this.finished_densely(&rows, price, context);
            }
            let mut row = std::mem::take(&mut rows[index]);
            open -= 1;
            let priced = variables_of(&row).iter().filter_map(|variable| {
                let count = &mut occurs.get_mut(variable).expect("it occurs").0;
                *count -= 1;
                Some((*count + price(*variable)?, Reverse(*variable)))
            });
            let Some((_, Reverse(pivot))) = priced.min() else {
                if row == [0] {
                    return Ok(None);
                }
                this.left.push(row);
                continue;
            };
            context.check()?;
            row.retain(|&entry| entry != pivot);
            for other in occurs.remove(&pivot).expect("it occurs").1 {
                let Ok(at) = rows[other].binary_search(&pivot) else { continue };
                rows[other].remove(at);
                held.grow(16 * row.len())?;
                for variable in variables_of(&row) {
                    let (count, list) = occurs.get_mut(variable).expect("it occurs");
                    if rows[other].binary_search(variable).is_ok() {
                        *count -= 1;
                    } else {
                        *count += 1;
                        list.push(other);
                    }
                }
                rows[other] = sum(&rows[other], &row);
                shortest.push(Reverse((rows[other].len(), other)));
            }
            this.solved.push((pivot, row));
        }
        Ok(Some(this))
    }

    fn finished_densely(
        mut self,
        rows: &[Row],
        price: impl Fn(u64) -> Option<usize>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let price = |entry: u64| if entry == 0 { None } else { price(entry) };
        let mut columns = rows.concat();
        columns.sort_unstable();
        columns.dedup();
        columns.sort_by_cached_key(|&entry| (price(entry).unwrap_or(usize::MAX), Reverse(entry)));
        let column: HashMap<u64, usize> = columns.iter().copied().zip(0..).collect();
        let rows: Vec<&Row> = rows.iter().filter(|row| !row.is_empty()).collect();
        let mut matrix = Matrix::zeroed(rows.len(), columns.len(), context)?;
        for (index, row) in rows.iter().enumerate() {
            row.iter().for_each(|entry| flip(matrix.row_mut(index), column[entry]));
        }
        let mut held = context.hold("the solved linear equations");
        for (index, pivot) in matrix.echelon(Echelon::Reduced, context)?.into_iter().enumerate() {
            let mut row = cancelled(members(matrix.row(index)).map(|at| columns[at]).collect());
            held.grow(8 * row.len())?;
            match columns[pivot] {
                0 => return Ok(None),
                pivot if price(pivot).is_none() => self.left.push(row),
                pivot => {
                    row.retain(|&entry| entry != pivot);
                    self.solved.push((pivot, row));
                }
            }
        }
        Ok(Some(self))
    }

    /// Takes the solved variables out of the values.
    pub(super) fn reduce(&mut self, context: &Context) -> Result<()> {
        let place: HashMap<u64, usize> = self.solved.iter().map(|row| row.0).zip(0..).collect();
        let mut held = context.hold("the solved linear equations");
        for index in (0..self.solved.len()).rev() {
            let mut terms = Vec::new();
            for entry in &self.solved[index].1 {
                match place.get(entry) {
                    Some(&later) => terms.extend(&self.solved[later].1),
                    None => terms.push(*entry),
                }
            }
            self.solved[index].1 = cancelled(terms);
            held.grow(8 * self.solved[index].1.capacity())?;
            context.check()?;
        }
        Ok(())
    }

    pub(super) fn solutions(&self) -> impl Iterator<Item = Solution> {
        let index = |entry: &u64| (*entry as usize).checked_sub(1);
        self.solved
            .iter()
            .map(move |(pivot, value)| (*pivot as usize - 1, value.iter().map(index).collect()))
    }
}
