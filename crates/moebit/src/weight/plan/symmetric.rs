//! Planning with symmetric blocks. They are looked for before any rule, since the rules are slow on
//! the long polynomials that symmetry makes, and can destroy it.

use super::leaf::Leaf;
use super::{Plan, Planner, STAKES, planning_cost};
use crate::error::Result;
use crate::runtime::Share;
use crate::runtime::price::Nanos;
use crate::weight::methods::symmetric::Symmetry;
use crate::weight::part::Part;
use crate::weight::rules::Rules;
use num_bigint::BigInt;

/// With fewer terms than this, the other methods are quick.
const LEAST_TERMS: usize = 64;
/// The classes that are planned to find the price.
const SAMPLES: usize = 16;
const PER_CLASS: Nanos = 500.0;
/// Symmetry is priced before the rules if it shortens the polynomial this many times.
const CLEAR_GAIN: usize = 4;

impl Planner<'_> {
    /// The cheaper of the plan by symmetry, if there is any, and the plan by `rules`.
    pub(super) fn plan_with(self, part: Part, rules: Rules) -> Result<Plan> {
        let looks = self.patience > 0.0 && !self.always_branch && part.terms.len() >= LEAST_TERMS;
        let found = if looks { Symmetry::find(&part, self.context)? } else { None };
        let Some(symmetry) = found else { return self.plan_by_rules(part, rules) };
        let mut price = None;
        if CLEAR_GAIN * symmetry.reduced.terms.len() <= part.terms.len() {
            price = Some(self.price(&symmetry)?);
        }
        if price.is_none_or(|price| price > planning_cost(&part)) {
            let patience = price.map_or(self.patience, |price| self.patience.min(price / STAKES));
            let plan = Self { patience, ..self }.plan_by_rules(part.clone(), rules)?;
            let pricing = SAMPLES as f64 * planning_cost(&symmetry.reduced);
            if price.is_none() && plan.cost > pricing.max(PER_CLASS * symmetry.classes()) {
                price = Some(self.price(&symmetry)?);
            }
            if price.is_none_or(|price| price >= plan.cost) {
                return Ok(plan);
            }
        }
        Ok(Plan::of_leaf(part, Leaf::Symmetric(symmetry), price.expect("it was compared")))
    }

    pub(super) fn force_symmetric(self, part: Part) -> Result<Plan> {
        let found = Symmetry::find(&part, self.context)?;
        let symmetry = found.unwrap_or_else(|| Symmetry::trivial(&part));
        let price = self.price(&symmetry)?;
        Ok(Plan::of_leaf(part, Leaf::Symmetric(symmetry), price))
    }

    fn price(self, symmetry: &Symmetry) -> Result<Nanos> {
        let (mut total, mut samples) = (0.0, 0.0);
        for part in symmetry.samples(SAMPLES).filter(|_| symmetry.others() > 0) {
            total += planning_cost(&part) + self.quick().plan(part)?.cost;
            samples += 1.0;
        }
        Ok(symmetry.classes() * (PER_CLASS + total / f64::max(samples, 1.0)))
    }
}

/// S for a function of the variables in no block.
pub(super) fn sum_of_class(part: Part, share: Share) -> Result<BigInt> {
    let planner = Planner { context: share.context, patience: 0.0, always_branch: false };
    let plan = planner.plan(part)?;
    // The price came from a sample, which may have missed a class that is out of reach.
    share.context.allow(plan.cost, "the exact weight", crate::weight::ADVICE)?;
    Ok(plan.sum(planner, share)?.0)
}
