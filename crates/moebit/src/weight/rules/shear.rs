//! Changes of variables x → x + m, for a monomial m without x, that shorten a polynomial.
//!
//! They permute the points, so S is unchanged. A cipher's polynomials are often short ones in a
//! few sums such as k₁ + k₂·k₃ + k₄, multiplied out; undoing that makes whole variables vanish.
//! With f = x·g + h, the change adds m·g to h, so a good m makes many terms of m·g meet one of h.

use crate::error::Result;
use crate::form::{Mask, Terms, ones, toggle, with_mask};
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::weight::part::Part;
use foldhash::{HashMap, HashSet};

/// Terms of g that vote on m, at most, and the best candidates that are then tried in full.
const VOTERS: usize = 24;
const FINALISTS: usize = 3;

/// The price of one round over the variables.
pub(crate) fn cost(part: &Part) -> Nanos {
    const PER_VOTE_WORD: Nanos = 1.0;
    const PER_FACTOR: Nanos = 200.0;
    part.variables as f64
        * part.terms.len() as f64
        * VOTERS as f64
        * Terms::width_for(part.variables) as f64
        * PER_VOTE_WORD
        + PER_FACTOR * part.size() as f64
}

/// A shorter polynomial with the same S, if one is found in at most `rounds` rounds.
pub(crate) fn shorten(part: &Part, rounds: usize, context: &Context) -> Result<Option<Part>> {
    if rounds == 0 {
        return Ok(None);
    }
    with_mask!(part.variables, |M| {
        let mut terms: HashSet<M> =
            part.terms.to_masks(part.variables, context)?.into_iter().collect();
        for _ in 0..rounds {
            let before = terms.len();
            for variable in 0..part.variables {
                context.check()?;
                shear(&mut terms, variable);
            }
            // Any polynomial loses a few terms by chance.
            if 20 * terms.len() >= 19 * before {
                break;
            }
        }
        Ok((20 * terms.len() < 19 * part.terms.len()).then(|| Part {
            variables: part.variables,
            terms: Terms::from_masks(terms.iter(), part.variables),
        }))
    })
}

/// Applies the changes in `x` that shorten the polynomial.
fn shear<M: Mask>(terms: &mut HashSet<M>, x: usize) {
    let mut g: Vec<M> =
        terms.iter().filter(|term| term.has(x)).map(|term| term.toggled(x)).collect();
    // Sorted, so that the outcome does not depend on the hash seed.
    g.sort_unstable();
    let voters: Vec<&M> = g.iter().step_by(g.len() / VOTERS + 1).collect();
    let mut votes: HashMap<M, usize> = HashMap::default();
    for term in terms.iter().filter(|term| !term.has(x)) {
        let divides = voters
            .iter()
            .rev()
            .fold(0, |set, voter| set << 1 | u64::from(voter.without(term).is_zero()));
        for quotient in ones(divides)
            .map(|voter| term.without(voters[voter]))
            .filter(|quotient| quotient.count() <= 3)
        {
            *votes.entry(quotient).or_default() += 1;
        }
    }
    let mut candidates: Vec<(usize, M)> = votes
        .into_iter()
        .filter(|&(_, votes)| 3 * votes >= voters.len())
        .map(|(m, votes)| (votes, m))
        .collect();
    candidates.sort_unstable_by(|a, b| b.cmp(a));
    for (_, m) in candidates.into_iter().take(FINALISTS) {
        let (before, products) = (terms.len(), g.iter().map(|term| term.or(&m)));
        let toggle_all = |terms: &mut HashSet<M>| {
            products.clone().for_each(|product| _ = toggle(terms, product))
        };
        toggle_all(terms);
        if terms.len() >= before {
            toggle_all(terms);
        }
    }
}
