//! A superpoly as one coefficient of a polynomial in the cube's variables, whose coefficients are
//! polynomials in the key.
//!
//! Forwards, each gate gets the monomials that may occur in it. Backwards from the output, only
//! coefficients that may occur are asked for, each once.

use super::occurring::Occurring;
use super::symbols::{Product, Symbols, bytes, cancelled, times};
use crate::error::Result;
use crate::form::{Circuit, Terms, Wire, subsets, words_for};
use crate::runtime::{Context, Held};
use foldhash::HashMap;
use std::borrow::Cow;

/// The steps that go into proving that a coefficient is zero, where it seems so.
const PROOF_STEPS: usize = 100;
/// A longer product gets a symbol.
const MOST_FACTORS: usize = 32;

/// A node, and a monomial in the cube's variables.
type Place = (u32, u32);

pub(super) struct Coefficients<'a> {
    circuit: &'a Circuit,
    symbols: Symbols,
    /// For each node. What is found to be zero is struck.
    occurring: Vec<Occurring>,
    seen: Vec<Occurring>,
    known: HashMap<Place, Product>,
    held: Held,
    context: &'a Context,
    pub(super) computed: u64,
}

/// A coefficient that waits for others.
struct Frame {
    place: Place,
    /// A monomial for each operand.
    pairs: Vec<[u32; 2]>,
    next: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Zero,
    Known,
    Unknown,
}

impl<'a> Coefficients<'a> {
    /// The forward pass.
    pub(super) fn new(circuit: &'a Circuit, cube: &[usize], context: &'a Context) -> Result<Self> {
        let (nodes, keys) = (1 + circuit.inputs + circuit.gates.len(), circuit.inputs - cube.len());
        let mut held = context.hold("the coefficients of this superpoly");
        held.grow(nodes * 3 * (8 * words_for(cube.len()) + 32) + (8 << cube.len()))?;
        let occurring = vec![Occurring::none(cube.len()); 1 + circuit.inputs];
        let (seen, known) = (Occurring::seen(circuit, cube, context)?, HashMap::default());
        let symbols = Symbols::new(keys, context);
        let mut this =
            Self { circuit, symbols, occurring, seen, known, held, context, computed: 0 };
        for input in 0..circuit.inputs {
            let position = cube.binary_search(&input);
            let monomial = position.map_or(0, |rank| 1 << rank);
            let key = position.err().map(|before| (input - before) as u64);
            this.occurring[1 + input].insert(monomial);
            this.known.insert((1 + input as u32, monomial), Vec::from_iter(key));
        }
        let progress = context.begin(circuit.gates.len() as u64);
        for gate in &circuit.gates {
            let [a, b] = gate.0.map(|wire| this.of_wire(wire));
            let own = if gate.is_xor() { a.union(&b) } else { a.products(&b, context.kernel()) };
            this.occurring.push(own);
            progress.finish()?;
        }
        Ok(this)
    }

    /// The backward pass.
    pub(super) fn of(&mut self, wire: Wire, monomial: u32) -> Result<Terms> {
        let (progress, mut shown) = (self.context.share(), 0.0);
        if self.state(wire, monomial) == State::Unknown {
            // The place in the depth-first search is all that is known of its length.
            self.compute((wire.node() as u32, monomial), |stack| {
                let inside = |done, frame: &Frame| {
                    (frame.next as f64 + done) / frame.pairs.len().max(1) as f64
                };
                let done = stack.iter().take(16).rev().fold(0.0, inside).max(shown);
                progress.part(done - std::mem::replace(&mut shown, done)).finish()
            })?;
        }
        let sum: Vec<Product> = self.value(wire, monomial).map(<[u64]>::to_vec).collect();
        let terms = self.symbols.multiplied_out(&cancelled(sum), self.context)?;
        self.held.grow(terms.bytes())?;
        Ok(terms)
    }

    fn of_wire(&self, wire: Wire) -> Cow<'_, Occurring> {
        let mut occurring = Cow::Borrowed(&self.occurring[wire.node()]);
        if wire.is_negated() && !occurring.has(0) {
            occurring.to_mut().insert(0);
        }
        occurring
    }

    fn state(&self, wire: Wire, monomial: u32) -> State {
        let adds_one = wire.is_negated() && monomial == 0;
        if !self.occurring[wire.node()].has(monomial) {
            return if adds_one { State::Known } else { State::Zero };
        }
        match self.known.get(&(wire.node() as u32, monomial)) {
            None => State::Unknown,
            Some(product) if adds_one && product.is_empty() => State::Zero,
            Some(_) => State::Known,
        }
    }

    /// The products that add up to a coefficient that is not unknown.
    fn value(&self, wire: Wire, monomial: u32) -> impl Iterator<Item = &[u64]> {
        let plain = self.known.get(&(wire.node() as u32, monomial)).map(Vec::as_slice);
        plain.into_iter().chain((wire.is_negated() && monomial == 0).then_some(&[][..]))
    }

    fn store(&mut self, place @ (node, monomial): Place, mut sum: Vec<Product>) -> Result<()> {
        if !sum.is_empty()
            && !self.seen[node as usize].has(monomial)
            && self.symbols.rewritten(&sum, PROOF_STEPS, self.context)? == Some(Vec::new())
        {
            sum.clear();
        }
        let product = match &sum[..] {
            [] => {
                self.occurring[node as usize].remove(monomial);
                return Ok(());
            }
            [only] if only.len() <= MOST_FACTORS => only.clone(),
            // Coefficients of low degree in the cube are the longest, and are replaced last.
            _ => {
                let rank = u64::from(monomial.count_ones()) << 31 | u64::from(node);
                vec![self.symbols.define(sum, rank)?]
            }
        };
        self.held.grow(48 + bytes(&product))?;
        self.known.insert(place, product);
        Ok(())
    }

    fn operands(&self, (node, _): Place) -> ([Wire; 2], bool) {
        let gate = self.circuit.gates[node as usize - 1 - self.circuit.inputs];
        (gate.0, gate.is_xor())
    }

    fn compute(
        &mut self,
        place: Place,
        mut report: impl FnMut(&[Frame]) -> Result<()>,
    ) -> Result<()> {
        let mut stack = vec![self.frame(place)?];
        while let Some(frame) = stack.last_mut() {
            if let Some(needed) = self.next_needed(frame) {
                stack.push(self.frame(needed)?);
                continue;
            }
            let frame = stack.pop().expect("just seen");
            let sum = self.combine(&frame)?;
            self.held.shrink(size_of::<Frame>() + 8 * frame.pairs.capacity());
            self.store(frame.place, sum)?;
            self.computed += 1;
            if self.computed.is_multiple_of(16) {
                report(&stack)?;
            }
        }
        Ok(())
    }

    fn frame(&mut self, place @ (_, monomial): Place) -> Result<Frame> {
        let ([a, b], is_xor) = self.operands(place);
        let mut pairs = Vec::new();
        if is_xor {
            pairs.push([monomial; 2]);
        } else {
            let (of_a, of_b) = (self.of_wire(a), self.of_wire(b));
            let seconds = of_b.dividing(monomial);
            let highest = seconds.iter().map(|second| second.count_ones()).max().unwrap_or(0);
            for first in of_a.dividing(monomial) {
                let rest = monomial & !first;
                if rest.count_ones() > highest {
                    continue;
                }
                let pair = |second| [first, second];
                if seconds.len() < 1 << first.count_ones() {
                    pairs.extend(
                        seconds.iter().copied().filter(|second| second & rest == rest).map(pair),
                    );
                } else {
                    let all = subsets(first.into()).map(|shared| rest | shared as u32);
                    pairs.extend(all.filter(|&second| of_b.has(second)).map(pair));
                }
                if pairs.len() > 1 << 16 {
                    self.context.reserve(24.0 * pairs.len() as f64, "the pairs of monomials")?;
                    self.context.check()?;
                }
            }
        }
        self.held.grow(size_of::<Frame>() + 8 * pairs.capacity())?;
        Ok(Frame { place, pairs, next: 0 })
    }

    /// Of a product's two factors, one that seems to be zero goes first, and spares the other. So
    /// does that of higher degree in the cube, which is the shorter.
    fn next_needed(&self, frame: &mut Frame) -> Option<Place> {
        let (wires, is_xor) = self.operands(frame.place);
        while let Some(&pair) = frame.pairs.get(frame.next) {
            let states = [0, 1].map(|side| self.state(wires[side], pair[side]));
            let unknown = (0..2).filter(|&side| states[side] == State::Unknown);
            let seems_zero = |side: usize| {
                !is_xor && pair[side] != 0 && !self.seen[wires[side].node()].has(pair[side])
            };
            match unknown.max_by_key(|&side| (seems_zero(side), pair[side].count_ones())) {
                Some(side) if is_xor || !states.contains(&State::Zero) => {
                    return Some((wires[side].node() as u32, pair[side]));
                }
                _ => frame.next += 1,
            }
        }
        None
    }

    fn combine(&self, frame: &Frame) -> Result<Vec<Product>> {
        let ([a, b], is_xor) = self.operands(frame.place);
        if is_xor {
            let parts = [a, b].into_iter().flat_map(|wire| self.value(wire, frame.place.1));
            return Ok(cancelled(parts.map(<[u64]>::to_vec).collect()));
        }
        let (mut sum, mut held) = (Vec::new(), self.context.hold("the products of coefficients"));
        for &[first, second] in &frame.pairs {
            if [self.state(a, first), self.state(b, second)] != [State::Known; 2] {
                continue;
            }
            for left in self.value(a, first) {
                for product in self.value(b, second).map(|right| times(left, right)) {
                    held.grow(bytes(&product))?;
                    sum.push(product);
                }
            }
        }
        Ok(cancelled(sum))
    }
}
