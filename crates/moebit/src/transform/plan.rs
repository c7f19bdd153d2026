//! Picking a method by predicted time.

use super::Method;
use super::job::{Job, Layout};
use super::prices::{Cubes, Prices, fits_table};
use super::shapes::{self, Product};
use crate::error::Result;
use crate::form::{Bits, Mask};
use crate::runtime::price::{Nanos, seconds};
use crate::runtime::units::pow2;

pub(super) struct Plan<M> {
    pub(super) method: Method,
    pub(super) layout: Layout,
    pub(super) shapes: Option<Vec<Product<M>>>,
    pub(super) estimates: Vec<(&'static str, f64)>,
}

#[derive(Clone, Copy)]
struct Rival {
    method: Method,
    cost: Nanos,
    layout: Layout,
}

impl Rival {
    fn new(method: Method, (cost, layout): (Nanos, Layout)) -> Self {
        Self { method, cost, layout }
    }
}

pub(super) fn choose<M: Mask>(job: &Job<M>, asked: Method) -> Result<Plan<M>> {
    let cubes = Cubes::of_terms(job);
    reserve_least_result(job, &cubes)?;
    let prices = Prices::new(job, &cubes);
    let mut rivals = rivals(&prices, &cubes, asked);
    let shapes = factor_if_cheap(job, prices.factoring(&cubes), &rivals, asked)?;
    if let Some(products) = &shapes {
        let cubes = Cubes::of_products(job, products);
        rivals.push(Rival::new(Method::ClosedForm, prices.closed_form(cubes)));
    }

    rivals.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let Rival { method, layout, .. } =
        *rivals.iter().find(|rival| rival.method == asked).unwrap_or(&rivals[0]);
    if layout == Layout::Dense {
        Bits::reserve(job.variables, 1, job.context)?;
    }
    let estimates = rivals.iter().map(|rival| (rival.method.name(), seconds(rival.cost))).collect();
    Ok(Plan { method, layout, shapes, estimates })
}

/// Refuses a result that fits neither a vector nor a list.
fn reserve_least_result<M: Mask>(job: &Job<M>, cubes: &Cubes) -> Result<()> {
    if fits_table(job.variables, job.context) {
        return Ok(());
    }
    // With t terms, one of which lacks k variables, the function has at least 2^k / t ones.
    let terms = job.terms.len() as f64;
    let least = pow2(cubes.widest) / terms.max(1.0);
    let exponent = (cubes.widest as f64 - terms.log2()).floor();
    let what = format_args!("the result, which has at least 2^{exponent:.0} terms,");
    job.context.reserve(least * (8 * job.width()) as f64, what)
}

/// Every method that can be priced without factoring.
fn rivals(prices: &Prices, cubes: &Cubes, asked: Method) -> Vec<Rival> {
    /// Below this, a butterfly that is asked for by name does the paper's n·2^(n−1) XORs.
    const QUICK: Nanos = 1e7;
    let (whole, grouped) = (prices.whole_butterfly(), prices.grouped_butterfly());
    let on_whole = whole <= grouped || (asked != Method::Auto && whole < QUICK);
    let layout = if on_whole && whole.is_finite() { Layout::Dense } else { Layout::Sparse };
    let butterfly = whole.min(grouped);
    vec![
        Rival::new(Method::Butterfly, (butterfly, layout)),
        Rival::new(Method::Direct, prices.direct(cubes)),
        Rival::new(Method::List, (prices.list(), Layout::Sparse)),
        Rival::new(Method::Exclusive, (prices.exclusive(), Layout::Sparse)),
        Rival::new(Method::Iterative, (butterfly + prices.iterating(), layout)),
        Rival::new(Method::Recursive, (butterfly + prices.recursing(), layout)),
    ]
}

/// Factoring is the only way to learn what it saves, so it is tried where it costs little.
fn factor_if_cheap<M: Mask>(
    job: &Job<M>,
    factoring: Nanos,
    rivals: &[Rival],
    asked: Method,
) -> Result<Option<Vec<Product<M>>>> {
    /// The best rival must take this many times as long as factoring.
    const STAKES: f64 = 16.0;
    let best = rivals.iter().map(|rival| rival.cost).fold(f64::INFINITY, f64::min);
    let factor = || shapes::factor(&job.terms, &job.over, job.context);
    match asked {
        Method::ClosedForm => factor().map(Some),
        Method::Auto if STAKES * factoring < best => Ok(factor().ok()),
        _ => Ok(None),
    }
}
