//! Polynomials in the key that are not multiplied out: a sum of several products gets a symbol,
//! which stands for it from then on.
//!
//! The coefficients on the way to a short superpoly have millions of terms, and cancel as wholes.
//! Replacing symbols by their definitions, the latest first, finds that without forming them.

use crate::error::{Error, ErrorKind, Result};
use crate::form::{Builder, Circuit, Terms, TermsBuilder, Wire};
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Held};
use std::collections::BTreeSet;

/// Symbols from the latest down. A key variable is its index; any other has a rank above
/// [`INDEX_BITS`] bits of index.
pub(super) type Product = Vec<u64>;

const INDEX_BITS: u32 = 27;
/// Forming one product, and finding its place in the sum.
const PER_STEP: Nanos = 400.0;

pub(super) fn times(a: &[u64], b: &[u64]) -> Product {
    let mut product = [a, b].concat();
    product.sort_unstable_by(|a, b| b.cmp(a));
    product.dedup();
    product
}

/// The products that occur an odd number of times.
pub(super) fn cancelled(mut products: Vec<Product>) -> Vec<Product> {
    products.sort_unstable();
    let mut kept: Vec<Product> = Vec::new();
    for product in products {
        if kept.pop_if(|last| *last == product).is_none() {
            kept.push(product);
        }
    }
    kept
}

/// With its allocation, and its place in a list or a tree that is half full.
pub(super) fn bytes(product: &Product) -> usize {
    72 + 8 * product.capacity()
}

pub(super) struct Symbols {
    keys: usize,
    definitions: Vec<Vec<Product>>,
    held: Held,
}

impl Symbols {
    pub(super) fn new(keys: usize, context: &Context) -> Self {
        Self { keys, definitions: Vec::new(), held: context.hold("the coefficients' definitions") }
    }

    /// A symbol for a sum whose own symbols have a lower `rank`, which is not 0.
    pub(super) fn define(&mut self, sum: Vec<Product>, rank: u64) -> Result<u64> {
        let index = self.definitions.len() as u64;
        if index >> INDEX_BITS != 0 {
            return Err(Error::limit("this superpoly needs more than 2^27 coefficients"));
        }
        self.held.grow(64 + sum.iter().map(bytes).sum::<usize>())?;
        self.definitions.push(sum);
        Ok(rank << INDEX_BITS | index)
    }

    fn index(symbol: u64) -> Option<usize> {
        (symbol >> INDEX_BITS != 0).then_some(symbol as usize & ((1 << INDEX_BITS) - 1))
    }

    /// The same sum in key variables alone, unless that takes more than `steps`.
    pub(super) fn rewritten(
        &self,
        sum: &[Product],
        mut steps: usize,
        context: &Context,
    ) -> Result<Option<Vec<Product>>> {
        let mut held = context.hold("the products of coefficients");
        let (mut size, mut allowed) = (sum.iter().map(bytes).sum::<usize>(), 1 << 16);
        let mut sum: BTreeSet<Product> = sum.iter().cloned().collect();
        while let Some(index) = sum.last().and_then(|last| Self::index(*last.first()?)) {
            let (last, definition) = (sum.pop_last().expect("just seen"), &self.definitions[index]);
            let Some(left) = steps.checked_sub(definition.len()) else { return Ok(None) };
            if left >> 10 != steps >> 10 {
                context.check()?;
            }
            (steps, size) = (left, size - bytes(&last));
            for product in definition.iter().map(|part| times(&last[1..], part)) {
                if let Some(equal) = sum.take(&product) {
                    size -= bytes(&equal);
                } else {
                    size += bytes(&product);
                    sum.insert(product);
                }
                if size > allowed {
                    allowed = size + size / 16;
                    held.resize(allowed)?;
                }
            }
        }
        Ok(Some(sum.into_iter().collect()))
    }

    /// Rewriting suits a short result, and multiplying the definitions out from the key up suits a
    /// long one. They take turns, each longer than the last.
    pub(super) fn multiplied_out(&self, sum: &[Product], context: &Context) -> Result<Terms> {
        let (mut allowance, mut circuit, mut has_room) = (2e7, None, true);
        let is_limit = |error: &Error| error.kind() == ErrorKind::Limit;
        loop {
            match self.rewritten(sum, (allowance / PER_STEP) as usize, context) {
                Ok(Some(products)) => {
                    let mut terms = TermsBuilder::new(self.keys);
                    for product in products {
                        terms.push(product.into_iter().map(|key| key as usize));
                    }
                    return Ok(terms.finish());
                }
                Ok(None) => {}
                Err(error) if is_limit(&error) && has_room => allowance = f64::INFINITY,
                Err(error) => return Err(error),
            }
            allowance *= 4.0;
            if has_room {
                context.check()?;
                let (circuit, _) = match &mut circuit {
                    Some(built) => built,
                    empty => empty.insert(self.circuit(sum, context)?),
                };
                let attempt = context.within(allowance);
                match circuit.expand(&attempt) {
                    Err(error) if is_limit(&error) && allowance.is_finite() => {
                        has_room = attempt.check().is_err();
                    }
                    outcome => return Ok(outcome?.remove(0)),
                }
            }
        }
    }

    fn circuit(&self, sum: &[Product], context: &Context) -> Result<(Circuit, Held)> {
        /// A gate, and its place in a hash table.
        const GATE_BYTES: usize = 40;
        let sums = || self.definitions.iter().map(Vec::as_slice).chain([sum]);
        let mut held = context.hold("the coefficients as gates");
        held.grow(GATE_BYTES * sums().flatten().map(Vec::len).sum::<usize>())?;
        let (mut builder, mut wires) = (Builder::new(self.keys), Vec::new());
        for sum in sums() {
            let wire = |&symbol: &u64| {
                Self::index(symbol).map_or_else(|| Wire::input(symbol as usize), |at| wires[at])
            };
            let total = sum.iter().fold(Wire::ZERO, |total, product| {
                let product = product.iter().rev().fold(Wire::ONE, |a, b| builder.and(a, wire(b)));
                builder.xor(total, product)
            });
            wires.push(total);
        }
        Ok((builder.finish(wires.split_off(wires.len() - 1)), held))
    }
}
