//! Equations of degree at most 3, in echelon form by their highest monomials.

use crate::error::Result;
use crate::form::{Terms, TermsBuilder};
use crate::runtime::{Context, Held};
use crate::solve::linear::{Row, cancelled, sum};
use foldhash::HashMap;

/// A monomial has its variables, each plus 1, in fields of this many bits from the least up. So
/// monomials sort by degree, and linear equations are [`Row`]s as they stand.
const FIELD: u32 = 21;
const MAX_DEGREE: usize = 3;

fn factors(monomial: u64) -> impl Iterator<Item = u64> + Clone {
    let fields =
        (0..MAX_DEGREE as u32).map(move |at| monomial >> (FIELD * at) & ((1 << FIELD) - 1));
    fields.take_while(|&field| field != 0)
}

/// A monomial of lower degree than the most, times a variable or the constant.
#[inline]
fn times(monomial: u64, factor: u64) -> u64 {
    if factor == 0 || factors(monomial).any(|other| other == factor) {
        return monomial;
    }
    let below = FIELD * factors(monomial).filter(|&other| other < factor).count() as u32;
    (monomial >> below << FIELD | factor) << below | monomial & ((1 << below) - 1)
}

/// The equation, unless its degree is too high.
pub(super) fn packed(terms: &Terms) -> Option<Row> {
    let monomials = terms.iter().map(|term| {
        let fold = || term.variables().fold(0, |monomial, index| times(monomial, index as u64 + 1));
        (term.degree() <= MAX_DEGREE).then(fold)
    });
    monomials.collect::<Option<_>>().map(cancelled)
}

pub(super) fn unpacked(row: &[u64], variables: usize) -> Terms {
    let mut terms = TermsBuilder::new(variables);
    row.iter().for_each(|&monomial| terms.push(factors(monomial).map(|field| field as usize - 1)));
    terms.finish()
}

pub(super) fn fits(variables: usize) -> bool {
    variables >> FIELD == 0
}

/// No sum of these is linear.
pub(super) struct Rows {
    rows: Vec<Row>,
    by_highest: HashMap<u64, usize>,
    /// For each variable, the rows that have it. Those that are gone are empty.
    occurs: Vec<Vec<usize>>,
    /// For each variable, the monomials of degree 2 or more that have it.
    products: Vec<usize>,
    held: Held,
    /// Monomials formed or moved so far.
    pub(super) work: u64,
}

impl Rows {
    pub(super) fn new(variables: usize, context: &Context) -> Self {
        Self {
            rows: Vec::new(),
            by_highest: HashMap::default(),
            occurs: vec![Vec::new(); variables + 1],
            products: vec![0; variables + 1],
            held: context.hold("the equations of ElimLin"),
            work: 0,
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| !row.is_empty())
    }

    /// The number of variables that the rows have.
    pub(super) fn occurring(&self) -> usize {
        let is_there = |&index: &usize| !self.rows[index].is_empty();
        self.occurs.iter().filter(|rows| rows.iter().any(is_there)).count()
    }

    /// What it costs to replace a variable.
    pub(super) fn price(&self, variable: u64) -> usize {
        self.products[variable as usize]
    }

    /// Adds an equation. If its products cancel with those of others, returns the linear rest.
    pub(super) fn insert(&mut self, mut row: Row) -> Result<Option<Row>> {
        loop {
            let Some(&highest) = row.last().filter(|&&highest| highest >> FIELD != 0) else {
                return Ok((!row.is_empty()).then_some(row));
            };
            let Some(&other) = self.by_highest.get(&highest) else { break };
            row = sum(&row, &self.rows[other]);
            self.work += row.capacity() as u64;
        }
        let index = self.rows.len();
        self.held.grow(64 + 24 * row.len())?;
        for &monomial in &row {
            for variable in factors(monomial).map(|variable| variable as usize) {
                self.products[variable] += usize::from(monomial >> FIELD != 0);
                if self.occurs[variable].last() != Some(&index) {
                    self.occurs[variable].push(index);
                }
            }
        }
        self.by_highest.insert(row[row.len() - 1], index);
        row.shrink_to_fit();
        self.rows.push(row);
        Ok(None)
    }

    /// Takes out the rows that have a solved variable, and returns them with its value in its
    /// place. `None`, with no change, if that would take the work past `most`.
    pub(super) fn substituted(
        &mut self,
        solved: &[(u64, Row)],
        most: u64,
    ) -> Result<Option<Vec<Row>>> {
        let values: HashMap<u64, &Row> =
            solved.iter().map(|(pivot, value)| (*pivot, value)).collect();
        let mut touched: Vec<usize> =
            solved.iter().flat_map(|(pivot, _)| &self.occurs[*pivot as usize]).copied().collect();
        touched.sort_unstable();
        touched.dedup();
        touched.retain(|&index| !self.rows[index].is_empty());
        let length = |variable| values.get(&variable).map_or(1, |value| value.len().max(1) as u64);
        let monomials = touched.iter().flat_map(|&index| &self.rows[index]);
        let formed = monomials.map(|&monomial| factors(monomial).map(length).product::<u64>());
        let formed = formed.fold(0, u64::saturating_add);
        if formed.saturating_add(self.work) > most {
            return Ok(None);
        }
        self.work += formed;
        self.held.grow(16 * formed as usize)?;
        let mut results = Vec::new();
        for index in touched {
            let row = std::mem::take(&mut self.rows[index]);
            self.by_highest.remove(&row[row.len() - 1]);
            self.held.shrink(8 * row.len());
            let (mut kept, mut new) = (Vec::new(), Vec::new());
            for monomial in row {
                if monomial >> FIELD != 0 {
                    factors(monomial).for_each(|variable| self.products[variable as usize] -= 1);
                }
                if factors(monomial).all(|variable| !values.contains_key(&variable)) {
                    kept.push(monomial);
                    continue;
                }
                let start = new.len();
                new.push(0);
                for variable in factors(monomial) {
                    let end = new.len();
                    for &factor in values.get(&variable).map_or(&[variable][..], |value| value) {
                        (start..end).for_each(|at| new.push(times(new[at], factor)));
                    }
                    new.drain(start..end);
                }
            }
            results.push(sum(&kept, &cancelled(new)));
        }
        self.held.shrink(16 * formed as usize);
        Ok(Some(results))
    }
}
