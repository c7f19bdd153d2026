//! The exact share of points at which each root of a diagram is 1.

use super::nodes::{Edge, NODE_BYTES, Node, index};
use crate::error::Result;
use crate::runtime::Context;
use num_bigint::BigUint;

/// `numerator` / 2^`exponent`, in lowest terms, which keeps most of them short.
#[derive(Clone, Default)]
struct Fraction {
    numerator: BigUint,
    exponent: usize,
}

impl Fraction {
    /// The numerator over 2^`exponent` of this share, or of the rest if the edge is negated.
    fn along(&self, edge: Edge, exponent: usize) -> BigUint {
        let scaled = &self.numerator << (exponent - self.exponent);
        if edge & 1 == 1 { (BigUint::from(1u8) << exponent) - scaled } else { scaled }
    }

    fn heap_bytes(&self) -> f64 {
        const LEAST_ALLOCATION: u64 = 32;
        (LEAST_ALLOCATION + self.numerator.bits() / 8) as f64
    }
}

/// The weight of each root as a function of `variables` variables, unless the numbers on the way
/// are past the memory budget. Each number is dropped after its last use.
pub(super) fn weights(
    nodes: &[Node],
    roots: &[Edge],
    variables: usize,
    context: &Context,
) -> Result<Option<Vec<BigUint>>> {
    let mut uses = vec![0u32; nodes.len()];
    roots.iter().for_each(|&root| uses[index(root)] += 1);
    for at in (1..nodes.len()).rev() {
        if uses[at] > 0 {
            nodes[at].children.iter().for_each(|&child| uses[index(child)] += 1);
        }
    }
    let mut shares = vec![Fraction::default(); nodes.len()];
    let mut bytes = NODE_BYTES * nodes.len() as f64;
    for (at, node) in nodes.iter().enumerate().skip(1) {
        if uses[at] == 0 {
            continue;
        }
        context.check()?;
        let [low, high] = node.children.map(|child| &shares[index(child)]);
        let common = low.exponent.max(high.exponent);
        let sum = low.along(node.children[0], common) + high.along(node.children[1], common);
        let twos = sum.trailing_zeros().expect("a node is not constant") as usize;
        shares[at] = Fraction { numerator: sum >> twos, exponent: common + 1 - twos };
        bytes += shares[at].heap_bytes();
        if !context.fits(bytes) {
            return Ok(None);
        }
        for child in node.children.map(index).into_iter().filter(|&child| child > 0) {
            uses[child] -= 1;
            if uses[child] == 0 {
                bytes -= std::mem::take(&mut shares[child]).heap_bytes();
            }
        }
    }
    Ok(Some(roots.iter().map(|&root| shares[index(root)].along(root, variables)).collect()))
}
