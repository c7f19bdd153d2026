//! Removing the variables that occur in terms of degree at most 2.
//!
//! Two that are neighbours are [summed out](crate::weight::quadratic). Each of the rest is an x in
//! f = x·g + h with g affine, and summing over it leaves the constraint g = 0, which is solved for
//! another variable. This finishes quadratics and Maiorana–McFarland functions in polynomial time.

use crate::error::Result;
use crate::form::{Solution, Terms, TermsBuilder, affordable_length, substitute_affine};
use crate::gf2::{Echelon, Matrix, bit, flip, members};
use crate::kernel::dispatch;
use crate::runtime::Context;
use crate::weight::part::Part;
use crate::weight::quadratic::Form;

pub(super) enum Reduced {
    /// The constraints contradict each other: S = 0.
    Balanced,
    /// On the same variables, of which `pairs` pairs no longer occur. Each pair counts twice in S,
    /// not four times as unused variables would.
    Smaller { terms: Terms, pairs: usize },
}

/// Past this many variables the matrix is not tried; such inputs are sparse, and suit elimination.
const MOST_VARIABLES: usize = 1 << 14;

pub(super) fn reduce(part: &Part, context: &Context) -> Result<Option<Reduced>> {
    let size = part.variables;
    let mut in_high = vec![0usize; size];
    let high = || part.terms.iter().filter(|term| term.degree() > 2);
    high().flat_map(|term| term.variables()).for_each(|variable| in_high[variable] += 1);
    if size > MOST_VARIABLES
        || !in_high.contains(&0)
        || !context.fits(16.0 * Form::words_for(size) as f64)
    {
        return Ok(None);
    }
    let mut words = vec![0; Form::words_for(size)];
    for term in part.terms.iter().filter(|term| term.degree() <= 2) {
        Form::places(size, term.variables()).for_each(|place| flip(&mut words, place));
    }
    let mut form = Form::new(size, &mut words);
    let mut low = vec![0; size.div_ceil(64)];
    (0..size)
        .filter(|&variable| in_high[variable] == 0)
        .for_each(|variable| flip(&mut low, variable));
    let pairs =
        dispatch!(context.kernel(), |_| form.sum_out_pairs(&low, || context.check().is_ok()));
    context.check()?;

    // Pivots are substituted, so the variables in fewest high terms come first. The constant is
    // last.
    let mut others: Vec<usize> = (0..size).filter(|&variable| in_high[variable] > 0).collect();
    others.sort_by_key(|&variable| in_high[variable]);
    let mut column = vec![0; size];
    others.iter().enumerate().for_each(|(index, &variable)| column[variable] = index);
    let multipliers: Vec<usize> = members(&low)
        .filter(|&x| bit(form.linear(), x) || members(form.row(x)).next().is_some())
        .collect();
    let mut constraints = Matrix::zeroed(multipliers.len(), others.len() + 1, context)?;
    for (row, &x) in multipliers.iter().enumerate() {
        let columns = members(form.row(x))
            .map(|variable| column[variable])
            .chain(bit(form.linear(), x).then_some(others.len()));
        columns.for_each(|column| flip(constraints.row_mut(row), column));
    }
    let pivots = constraints.echelon(Echelon::Reduced, &context.quiet())?;
    if pivots.last() == Some(&others.len()) {
        return Ok(Some(Reduced::Balanced));
    }

    let mut rest = TermsBuilder::new(size);
    high().for_each(|term| rest.push(term.variables()));
    for &i in &others {
        members(form.row(i)).filter(|&j| j > i && in_high[j] > 0).for_each(|j| rest.push([i, j]));
        bit(form.linear(), i).then(|| rest.push([i]));
    }
    form.constant().then(|| rest.push([]));
    // Each constraint as its pivot, and the terms (a variable, or none for 1) that equal it.
    let solved = |row| {
        (
            others[pivots[row]],
            members(constraints.row(row))
                .skip(1)
                .map(|column| others.get(column).copied())
                .collect(),
        )
    };
    let solutions: Vec<Solution> = (0..pivots.len()).map(solved).collect();
    let rest = [rest.finish()];
    let longest = affordable_length(&rest, &solutions, size, others.len() - pivots.len());
    let (substituted, kept): (Vec<_>, Vec<_>) =
        solutions.into_iter().partition(|(_, value)| value.len() <= longest);
    if pairs + substituted.len() == 0 {
        return Ok(None);
    }
    let mut terms = TermsBuilder::new(size);
    terms.extend(&substitute_affine(&rest, &substituted, size, context)?[0]);
    for (&x, (pivot, value)) in multipliers.iter().zip(kept) {
        value
            .into_iter()
            .chain([Some(pivot)])
            .for_each(|factor| terms.push(factor.into_iter().chain([x])));
    }
    Ok(Some(Reduced::Smaller { terms: terms.finish(), pairs: pairs + substituted.len() }))
}
