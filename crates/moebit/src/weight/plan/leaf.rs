//! The methods that finish a part by themselves, and what each would cost.

use super::symmetric::sum_of_class;
use crate::error::Result;
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Share};
use crate::transform::shapes::{Product, factoring_cost};
use crate::weight::Method;
use crate::weight::methods::cover::Cover;
use crate::weight::methods::elimination::Order;
use crate::weight::methods::symmetric::Symmetry;
use crate::weight::methods::{closed_form, cover, direct, elimination, enumeration, isolated};
use crate::weight::part::Part;
use num_bigint::BigInt;

pub(super) enum Leaf {
    Enumeration,
    Direct,
    Isolated(Vec<usize>),
    ClosedForm(Vec<Product<Box<[u64]>>>),
    Elimination(Order),
    Cover(Cover),
    Symmetric(Symmetry),
}

/// Methods in the order in which they are weighed: those that are cheap to price come first.
const WEIGHED: [Method; 6] = [
    Method::Enumeration,
    Method::Direct,
    Method::Cover,
    Method::Elimination,
    Method::Isolated,
    Method::ClosedForm,
];

/// A method is priced only if the best so far takes this many times as long as pricing it.
const STAKES: f64 = 4.0;
/// Past either of these, a part is unlikely to be a few products.
const LONGEST_FACTORING: Nanos = 2e6;
const MOST_TERMS_PER_VARIABLE: usize = 30;

/// The price of [`Leaf::prepare`] itself.
fn pricing_cost(method: Method, part: &Part) -> Nanos {
    const COVER_PER_FACTOR: Nanos = 60.0;
    const ELIMINATION_PER_VARIABLE: Nanos = 3000.0;
    const ELIMINATION_PER_FACTOR: Nanos = 30.0;
    const ISOLATED_PER_FACTOR_TERM: Nanos = 3.0;
    let size = part.size() as f64;
    match method {
        Method::Cover => COVER_PER_FACTOR * size,
        Method::Elimination => {
            ELIMINATION_PER_VARIABLE * part.variables as f64 + ELIMINATION_PER_FACTOR * size
        }
        Method::Isolated => {
            ISOLATED_PER_FACTOR_TERM * size * part.terms.len().min(isolated::ORDERED_TERMS) as f64
        }
        Method::ClosedForm => factoring_cost(size, 8),
        _ => 0.0,
    }
}

impl Leaf {
    /// `method` prepared for `part`, with its price; `None` if it cannot run or beat `to_beat`.
    pub(super) fn prepare(
        method: Method,
        part: &Part,
        to_beat: Nanos,
        context: &Context,
    ) -> Result<Option<(Self, Nanos)>> {
        Ok(match method {
            Method::Direct => {
                let (cost, bytes) = direct::cost(part);
                context.fits(bytes).then_some((Self::Direct, cost))
            }
            Method::Isolated => {
                let (order, cost, bytes) = isolated::find(part);
                context.fits(bytes).then_some((Self::Isolated(order), cost))
            }
            Method::ClosedForm => closed_form::find(part, context)?
                .map(|(products, cost)| (Self::ClosedForm(products), cost)),
            Method::Elimination => elimination::find(part, to_beat, context)
                .map(|(order, cost)| (Self::Elimination(order), cost)),
            Method::Cover => {
                cover::find(part, to_beat, context).map(|(cover, cost)| (Self::Cover(cover), cost))
            }
            _ => enumeration::is_possible(part)
                .then(|| (Self::Enumeration, enumeration::cost(part, context))),
        })
    }

    /// Every method that is worth pricing, cheapest first.
    pub(super) fn rivals(part: &Part, context: &Context) -> Result<Vec<(Self, Nanos)>> {
        let (mut rivals, mut best) = (Vec::new(), f64::INFINITY);
        for method in WEIGHED {
            let pricing = pricing_cost(method, part);
            let is_hopeless = method == Method::ClosedForm
                && (pricing > LONGEST_FACTORING
                    || part.terms.len() > MOST_TERMS_PER_VARIABLE * part.variables);
            if STAKES * pricing < best && !is_hopeless {
                rivals.extend(
                    Self::prepare(method, part, best, context)?
                        .inspect(|(_, cost)| best = best.min(*cost)),
                );
            }
        }
        rivals.sort_by(|a, b| a.1.total_cmp(&b.1));
        Ok(rivals)
    }

    pub(super) fn method(&self) -> Method {
        match self {
            Self::Enumeration => Method::Enumeration,
            Self::Direct => Method::Direct,
            Self::Isolated(_) => Method::Isolated,
            Self::ClosedForm(_) => Method::ClosedForm,
            Self::Elimination(_) => Method::Elimination,
            Self::Cover(_) => Method::Cover,
            Self::Symmetric(_) => Method::Symmetric,
        }
    }

    /// What was found, for `--explain`.
    pub(super) fn detail(&self) -> String {
        match self {
            Self::ClosedForm(products) => format!(", {} products", products.len()),
            Self::Elimination(order) => {
                format!(", tables of up to {} variables", order.largest.log2())
            }
            Self::Cover(cover) => format!(", of {} variables", cover.variables.len()),
            Self::Symmetric(symmetry) => {
                let sizes: Vec<_> = symmetry.sizes().map(|size| size.to_string()).collect();
                format!(
                    ", blocks of [{}] and {} other variables",
                    sizes.join(", "),
                    symmetry.others()
                )
            }
            _ => String::new(),
        }
    }

    /// S, and the work done in the method's unit.
    pub(super) fn sum(&self, part: &Part, share: Share) -> Result<(BigInt, u64)> {
        match self {
            Self::Enumeration => enumeration::sum(part, share),
            Self::Direct => direct::sum(part, share),
            Self::Isolated(order) => isolated::sum(part, order, share),
            Self::ClosedForm(products) => closed_form::sum(part, products, share),
            Self::Elimination(order) => elimination::sum(part, order, share),
            Self::Cover(cover) => cover::sum(part, cover, share),
            Self::Symmetric(symmetry) => symmetry.sum(share, &sum_of_class),
        }
    }
}
