//! Evaluating a polynomial at 512 arbitrary points at once.

use crate::form::Terms;
use crate::kernel::{Kernel, dispatch};
use crate::runtime::price::Nanos;

/// One variable, or one value, at 512 points.
pub(crate) type Slice = [u64; 8];

/// The terms as a prefix tree, so that each costs about one AND.
pub(crate) struct Sliced {
    nodes: Vec<Node>,
    constant: bool,
    degree: usize,
}

/// Multiplies the product at `depth` by a variable, which gives the product at `depth + 1`.
struct Node {
    depth: u32,
    variable: u32,
    /// All ones if that product is a term.
    counted: u64,
}

impl Sliced {
    pub(crate) fn new(terms: &Terms) -> Self {
        let mut sliced = Self { nodes: Vec::new(), constant: false, degree: 0 };
        // The nodes from the root to the last term. A term follows those that it is a prefix of.
        let mut path: Vec<usize> = Vec::new();
        for term in terms.iter() {
            let shared = path
                .iter()
                .zip(term.variables())
                .take_while(|&(&node, variable)| sliced.nodes[node].variable as usize == variable)
                .count();
            path.truncate(shared);
            for variable in term.variables().skip(shared) {
                sliced.nodes.push(Node {
                    depth: path.len() as u32,
                    variable: variable as u32,
                    counted: 0,
                });
                path.push(sliced.nodes.len() - 1);
            }
            sliced.degree = sliced.degree.max(path.len());
            match path.last() {
                Some(&node) => sliced.nodes[node].counted = !0,
                None => sliced.constant = true,
            }
        }
        sliced
    }

    /// The price of one evaluation.
    pub(crate) fn cost(&self) -> Nanos {
        const PER_CALL: Nanos = 30.0;
        const PER_NODE: Nanos = 2.0;
        PER_CALL + PER_NODE * self.nodes.len() as f64
    }

    pub(crate) fn evaluate(&self, points: &[Slice], kernel: Kernel) -> Slice {
        let mut products = vec![[!0; 8]; self.degree + 1];
        dispatch!(kernel, |_| {
            let mut sum = [if self.constant { !0 } else { 0 }; 8];
            for node in &self.nodes {
                let (mut product, factor) =
                    (products[node.depth as usize], points[node.variable as usize]);
                for word in 0..8 {
                    product[word] &= factor[word];
                    sum[word] ^= product[word] & node.counted;
                }
                products[node.depth as usize + 1] = product;
            }
            sum
        })
    }
}
