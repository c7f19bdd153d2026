//! The rules that always pay, applied until none does.

mod affine;
pub(super) mod shear;

use crate::error::Result;
use crate::form::{Literal, Monomial};
use crate::runtime::Context;
use crate::weight::part::{Part, power_of_two};
use num_bigint::BigInt;
use num_traits::Zero;

/// Which rules a plan may use. Each choice includes those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rules {
    /// Splitting, lone variables and common factors.
    Basic,
    /// The affine rule, which can fill a sparse polynomial in.
    WithAffine,
    /// Changes of variables, which take time to find.
    WithShear,
}

/// S = `offset` + `scale` × the product of S over `parts`. Each part is connected, uses all its
/// variables and has no constant term.
pub(super) struct Simplified {
    pub(super) offset: BigInt,
    pub(super) scale: BigInt,
    pub(super) parts: Vec<Part>,
    /// Variables that the affine rule removed.
    pub(super) solved: usize,
    /// Whether the parts were just split apart, so that the rules may apply to them again.
    pub(super) split: bool,
}

pub(super) fn simplify(mut part: Part, rules: Rules, context: &Context) -> Result<Simplified> {
    let mut result = Simplified {
        offset: BigInt::ZERO,
        scale: 1.into(),
        parts: Vec::new(),
        solved: 0,
        split: false,
    };
    // Factors of 2 that the affine rule owes, until the variables that it emptied are dropped.
    let mut owed = 0;
    loop {
        context.check()?;
        if part.terms.has_constant() {
            (part.terms, result.scale) = (part.terms.plus_one(part.variables), -result.scale);
        }
        let mut components = part.components();
        result.scale <<= part.variables
            - components.iter().map(|component| component.variables).sum::<usize>()
            - std::mem::take(&mut owed);
        if components.len() != 1 {
            (result.parts, result.split) = (components, true);
            return Ok(result);
        }
        part = components.remove(0);

        let occurrences = part.occurrences();
        let is_lone = |term: Monomial| {
            term.degree() == 1 && term.variables().all(|variable| occurrences[variable] == 1)
        };
        if part.terms.iter().any(is_lone) {
            result.scale.set_zero();
            return Ok(result);
        }
        // X^I·g has the weight of g.
        let common: Vec<_> = (0..part.variables)
            .filter(|&variable| occurrences[variable] == part.terms.len())
            .map(|variable| Literal::new(variable, true))
            .collect();
        if !common.is_empty() {
            result.offset += &result.scale
                * (power_of_two(part.variables) - power_of_two(part.variables - common.len()));
            part = part.restricted(&common);
            continue;
        }
        match if rules != Rules::Basic { affine::reduce(&part, context)? } else { None } {
            Some(affine::Reduced::Balanced) => {
                result.scale.set_zero();
                return Ok(result);
            }
            Some(affine::Reduced::Smaller { terms, pairs }) => {
                (part.terms, owed) = (terms, pairs);
                result.solved += 2 * pairs;
            }
            None => {
                result.parts.push(part);
                return Ok(result);
            }
        }
    }
}
