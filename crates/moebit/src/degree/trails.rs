//! The terms of high degree of a circuit's output, without its polynomial.
//!
//! An output is written as a sum of products of gates, and the latest gate is replaced by its
//! operands, again and again. Equal products cancel, a repeated factor counts once, and a product
//! whose factors' degrees cannot add up to the degree asked for is dropped. If none is left, that
//! degree does not occur. A short search of this kind for each gate in turn gives the bounds that
//! make the next one short. With no search, they are those of Liu's numeric mapping (2017).

use crate::error::Result;
use crate::form::{Circuit, Mask, Wire};
use crate::runtime::price::Nanos;
use crate::runtime::{Context, Held};
use std::collections::BTreeMap;

/// Replacing one gate in one product.
pub(crate) const PER_STEP: Nanos = 150.0;

/// The counted variables that a node is wired to. Past 256 of them, this is not kept.
type Support = [u64; 4];

/// A node's number, with this bit if it is a gate that a counted variable reaches. Those go first,
/// so the gates of the key stay whole for as long as they can.
const COUNTED_GATE: u32 = 1 << 31;

pub(crate) fn node_of(id: u32) -> usize {
    (id & !COUNTED_GATE) as usize
}

#[derive(Clone, Copy, Default)]
struct Facts {
    id: u32,
    /// A bound on the degree, which is −1 for zero.
    degree: i32,
    is_exact: bool,
    support: Support,
    /// An earlier node that it has factors in common with, and a bound on their product's degree.
    overlap: Option<(u32, i32)>,
}

/// Proven bounds on each gate's degree in some of the inputs.
pub(crate) struct Trails<'a> {
    circuit: &'a Circuit,
    facts: Vec<Facts>,
    counted: usize,
    _held: Held,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Depth {
    Inputs,
    /// Gates that no counted variable reaches are left as factors.
    KeyGates,
}

/// Products, each as its length and then its factors from the latest down.
#[derive(Default)]
pub(crate) struct Products(Vec<u32>);

impl Products {
    fn push(&mut self, factors: &[u32]) {
        self.0.push(factors.len() as u32);
        self.0.extend_from_slice(factors);
    }

    pub(crate) fn words(&self) -> usize {
        self.0.len()
    }

    /// Those that occur an odd number of times.
    pub(crate) fn survivors(&self) -> Vec<&[u32]> {
        let (mut all, mut rest) = (Vec::new(), &self.0[..]);
        while let Some((&length, tail)) = rest.split_first() {
            let (factors, tail) = tail.split_at(length as usize);
            all.push(factors);
            rest = tail;
        }
        all.sort_unstable();
        all.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
    }
}

impl<'a> Trails<'a> {
    /// `counted` has the inputs that count for the degree.
    pub(crate) fn new(circuit: &'a Circuit, counted: &[usize], context: &Context) -> Result<Self> {
        let (nodes, mut held) = (1 + circuit.inputs, context.hold("the bounds on the gates"));
        held.grow(size_of::<Facts>() * (nodes + circuit.gates.len()))?;
        let mut facts = Vec::with_capacity(nodes + circuit.gates.len());
        facts.extend((0..nodes as u32).map(|id| Facts { id, is_exact: true, ..Facts::default() }));
        facts[0].degree = -1;
        for (rank, &input) in counted.iter().enumerate() {
            let support = Support::default().toggled(rank % 256);
            facts[1 + input] = Facts { degree: 1, support, ..facts[1 + input] };
        }
        for gate in &circuit.gates {
            let [a, b] = gate.0.map(|wire| facts[wire.node()].support);
            let (support, node) = (a.or(&b), facts.len() as u32);
            let (id, degree) =
                if support.is_zero() { (node, 0) } else { (node | COUNTED_GATE, i32::MAX) };
            facts.push(Facts { id, degree, support, ..Facts::default() });
        }
        let mut trails = Self { circuit, facts, counted: counted.len(), _held: held };
        trails.tighten_gates(0, context)?;
        Ok(trails)
    }

    /// A bound on a wire's degree, and whether that is the degree.
    fn degree(&self, wire: Wire) -> (i32, bool) {
        match self.facts[wire.node()] {
            Facts { degree: -1, .. } if wire.is_negated() => (0, true),
            // It may be the constant 1.
            Facts { degree: 0, .. } if wire.is_negated() => (0, false),
            facts => (facts.degree, facts.is_exact),
        }
    }

    /// Searches for a lower bound on each gate in turn, for `steps` each.
    pub(crate) fn tighten_gates(&mut self, steps: u64, context: &Context) -> Result<()> {
        for (node, gate) in (1 + self.circuit.inputs..).zip(&self.circuit.gates) {
            let (facts, [a, b]) = (self.facts[node], gate.0.map(|wire| self.degree(wire).0));
            let plain = if gate.is_xor() { a.max(b) } else { a + b };
            self.facts[node].degree = facts.degree.min(plain.min(self.room(facts.support)).max(0));
            // A sum's degree falls only if its operands' top terms cancel.
            if steps > 0 && !facts.support.is_zero() && (!gate.is_xor() || a == b) {
                self.tighten(Wire::of_node(node), 0, steps, context)?;
            }
            if !gate.is_xor() {
                let mut ids = gate.0.map(|wire| self.facts[wire.node()].id);
                ids.sort_unstable();
                let found = (ids[0], self.facts[node].degree.max(a).max(b));
                let later = self.of(ids[1]);
                let saved = |(other, product)| later.degree + self.of(other).degree - product;
                if saved(found) > later.overlap.map_or(0, saved).max(0) {
                    self.facts[node_of(ids[1])].overlap = Some(found);
                }
            }
        }
        Ok(())
    }

    /// A bound on a wire's degree after searches of `steps` in all, and whether that is the degree.
    /// They end at `lower`, which it is known to reach.
    pub(crate) fn tighten(
        &mut self,
        wire: Wire,
        lower: i32,
        mut steps: u64,
        context: &Context,
    ) -> Result<(i32, bool)> {
        let (node, plain) = (wire.node(), Wire::of_node(wire.node()));
        while !self.facts[node].is_exact && self.facts[node].degree > lower {
            let degree = self.facts[node].degree;
            match self.terms_from(degree, plain, Depth::Inputs, &mut steps, context)? {
                None => break,
                Some(left) if left.survivors().is_empty() => {
                    self.facts[node].degree -= 1;
                    self.facts[node].is_exact = degree == 0;
                }
                Some(_) => self.facts[node].is_exact = true,
            }
        }
        if lower < 0
            && self.degree(wire) == (0, false)
            && let Some(left) = self.terms_from(0, wire, Depth::Inputs, &mut steps, context)?
        {
            return Ok((-i32::from(left.survivors().is_empty()), true));
        }
        Ok(self.degree(wire))
    }

    /// Products of nodes whose sum has the same terms of degree `least` and more as `wire`. `None`
    /// if that takes more than `steps`, from which those taken are subtracted.
    pub(crate) fn terms_from(
        &self,
        least: i32,
        wire: Wire,
        depth: Depth,
        steps: &mut u64,
        context: &Context,
    ) -> Result<Option<Products>> {
        let last_kept = match depth {
            Depth::Inputs => self.circuit.inputs as u32,
            Depth::KeyGates => COUNTED_GATE - 1,
        };
        let mut sum = Sum {
            trails: self,
            least,
            last_kept,
            by_latest: BTreeMap::new(),
            factors: Vec::new(),
            words: 0,
        };
        sum.add_times(&[], &[wire]);
        let (mut held, mut allowed) = (context.hold("the products of gates"), 1 << 10);
        while let Some((latest, products)) = sum.by_latest.pop_last() {
            if latest == last_kept {
                return Ok(Some(products));
            }
            let gate = self.circuit.gates[node_of(latest) - 1 - self.circuit.inputs];
            for product in products.survivors() {
                let Some(left) = steps.checked_sub(1) else { return Ok(None) };
                *steps = left;
                if gate.is_xor() {
                    gate.0.iter().for_each(|&wire| sum.add_times(&product[1..], &[wire]));
                } else {
                    sum.add_times(&product[1..], &gate.0);
                }
                if sum.words > allowed {
                    /// A word of a vector that has doubled, and its share of a sorted list.
                    const WORD_BYTES: usize = 14;
                    allowed = sum.words + sum.words / 16;
                    held.resize(WORD_BYTES * allowed)?;
                }
                if left % 1024 == 0 {
                    context.check()?;
                }
            }
            sum.words -= products.0.len();
        }
        Ok(Some(Products::default()))
    }

    /// The counted inputs of a term that may be among the highest of a wire: from the wire down,
    /// both operands of a product, and of a sum the one with the higher bound.
    pub(super) fn likely_term(&self, wire: Wire, rng: &mut fastrand::Rng) -> Vec<usize> {
        let (mut is_factor, first_gate) = (vec![false; self.facts.len()], 1 + self.circuit.inputs);
        is_factor[wire.node()] = true;
        for (index, gate) in self.circuit.gates.iter().enumerate().rev() {
            if is_factor[first_gate + index] {
                let [a, b] = gate.0.map(|wire| (self.degree(wire).0, rng.u32(..), wire.node()));
                is_factor[a.max(b).2] = true;
                is_factor[a.min(b).2] |= !gate.is_xor();
            }
        }
        let is_counted = |&input: &usize| is_factor[1 + input] && self.facts[1 + input].degree == 1;
        (0..self.circuit.inputs).filter(is_counted).collect()
    }

    /// The most variables that a term within this support can have.
    fn room(&self, support: Support) -> i32 {
        (if self.counted > 256 { self.counted } else { support.count() }) as i32
    }

    fn of(&self, id: u32) -> &Facts {
        &self.facts[node_of(id)]
    }

    /// Whether the degree of this product may be `least` or more.
    fn may_reach(&self, factors: &[u32], least: i32) -> bool {
        let (mut degree, mut support, mut paired) = (0, Support::default(), 0u128);
        for (at, &id) in factors.iter().enumerate() {
            let own = self.of(id);
            if own.degree < 0 {
                return false;
            }
            (degree, support) = (degree + own.degree, support.or(&own.support));
            let is_single = |at: usize| at < 128 && paired >> at & 1 == 0;
            if let Some((other, product)) = own.overlap.filter(|_| is_single(at))
                && let Some(offset) = factors[at..].iter().position(|&id| id <= other)
                && factors[at + offset] == other
                && is_single(at + offset)
            {
                paired |= 1 << (at + offset);
                degree -= (own.degree + self.of(other).degree - product).max(0);
            }
        }
        degree.min(self.room(support)) >= least
    }
}

/// The products that may reach a degree, by their latest factor.
struct Sum<'a> {
    trails: &'a Trails<'a>,
    least: i32,
    /// Products with no factor later than this are finished, and filed under it.
    last_kept: u32,
    by_latest: BTreeMap<u32, Products>,
    factors: Vec<u32>,
    words: usize,
}

impl Sum<'_> {
    /// Adds `product` times one or two wires. A negated wire is its node plus 1.
    fn add_times(&mut self, product: &[u32], wires: &[Wire]) {
        for skipped in 0..1 << wires.len() {
            let is_skipped = |at: usize| skipped >> at & 1 == 1;
            if (0..wires.len()).any(|at| is_skipped(at) && !wires[at].is_negated()) {
                continue;
            }
            self.factors.clear();
            self.factors.extend_from_slice(product);
            for at in (0..wires.len()).filter(|&at| !is_skipped(at)) {
                let id = self.trails.facts[wires[at].node()].id;
                if let Err(place) = self.factors.binary_search_by(|other| id.cmp(other)) {
                    self.factors.insert(place, id);
                }
            }
            if self.trails.may_reach(&self.factors, self.least) {
                let latest = self.factors.first().map_or(0, |&id| id).max(self.last_kept);
                self.by_latest.entry(latest).or_default().push(&self.factors);
                self.words += 1 + self.factors.len();
            }
        }
    }
}
