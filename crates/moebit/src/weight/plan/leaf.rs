//! The methods that finish a part by themselves, and what each would cost.

use crate::error::Result;
use crate::runtime::{Context, Share};
use crate::transform::shapes::{Product, factoring_cost};
use crate::weight::Method;
use crate::weight::methods::elimination::Order;
use crate::weight::methods::{closed_form, cover, direct, elimination, enumeration, isolated};
use crate::weight::part::Part;
use num_bigint::BigInt;

pub(super) enum Leaf {
    Enumeration,
    Direct,
    Isolated(Vec<usize>),
    ClosedForm(Vec<Product<Box<[u64]>>>),
    Elimination(Order),
    Cover(Vec<usize>),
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

impl Leaf {
    /// `method` prepared for `part`, with its nanoseconds; `None` if it cannot run, or cannot beat `to_beat`.
    pub(super) fn prepare(
        method: Method,
        part: &Part,
        to_beat: f64,
        context: &Context,
    ) -> Result<Option<(Self, f64)>> {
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
    pub(super) fn rivals(part: &Part, context: &Context) -> Result<Vec<(Self, f64)>> {
        let (mut rivals, mut best) = (Vec::new(), f64::INFINITY);
        let (size, terms) = (part.size() as f64, part.terms.len() as f64);
        for method in WEIGHED {
            let pricing = match method {
                Method::Cover => 60.0 * size,
                Method::Elimination => 3000.0 * part.variables as f64 + 30.0 * size,
                Method::Isolated => 3.0 * size * terms.min(300.0),
                Method::ClosedForm => factoring_cost(size, 8),
                _ => 0.0,
            };
            let is_hopeless = method == Method::ClosedForm
                && (pricing > 2e6 || terms > 30.0 * part.variables as f64);
            if 4.0 * pricing < best && !is_hopeless {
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
        }
    }

    /// What was found, for `--explain`.
    pub(super) fn detail(&self) -> String {
        match self {
            Self::ClosedForm(products) => format!(", {} products", products.len()),
            Self::Elimination(order) => {
                format!(", tables of up to {} variables", order.largest.log2())
            }
            Self::Cover(cover) => format!(", of {} variables", cover.len()),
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
        }
    }
}
