//! A superpoly as one coefficient of a polynomial in the cube's variables, whose coefficients are
//! polynomials in the key.
//!
//! Forwards, each gate gets the monomials that may occur in it, and small gates are multiplied out
//! to strike those that cancel. Backwards from the output, only coefficients that may occur are
//! asked for, each once.

use super::occurring::Occurring;
use crate::error::Result;
use crate::form::{Circuit, Ring, Terms, TermsBuilder, Wire, product, subsets, words_for};
use crate::runtime::{Context, Held};
use foldhash::HashMap;
use std::borrow::Cow;
use std::rc::Rc;

/// A gate is multiplied out if that forms at most this many terms.
const SMALL: usize = 256;
/// A coefficient's place in a hash table that has just doubled, and its allocations.
const ENTRY_BYTES: usize = 160;

/// A node, and a monomial in the cube's variables.
type Place = (u32, u32);

pub(super) struct Coefficients<'a> {
    circuit: &'a Circuit,
    keys: usize,
    /// For each node. What is found to be zero is struck.
    occurring: Vec<Occurring>,
    seen: Vec<Occurring>,
    known: HashMap<Place, Rc<Terms>>,
    held: Held,
    context: &'a Context,
    pub(super) computed: u64,
}

/// A coefficient that waits for others.
struct Frame {
    place: Place,
    /// A monomial for each operand. Those of a product are in order of the first.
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
        let mut this = Self { circuit, keys, occurring, seen, known, held, context, computed: 0 };
        for input in 0..circuit.inputs {
            let mut terms = TermsBuilder::new(keys);
            let position = cube.binary_search(&input);
            terms.push(position.err().map(|before| input - before));
            let monomial = position.map_or(0, |rank| 1 << rank);
            this.occurring[1 + input].insert(monomial);
            this.store((1 + input as u32, monomial), terms.finish())?;
        }
        // The terms of each node that is multiplied out.
        let mut sizes: Vec<Option<usize>> = vec![Some(1); 1 + circuit.inputs];
        let progress = context.begin(circuit.gates.len() as u64);
        for (node, gate) in (1 + circuit.inputs as u32..).zip(&circuit.gates) {
            let [a, b] = gate.0.map(|wire| this.of_wire(wire));
            let occurring =
                if gate.is_xor() { a.union(&b) } else { a.products(&b, context.kernel()) };
            this.occurring.push(occurring);
            let formed = sizes[gate.0[0].node()].zip(sizes[gate.0[1].node()]);
            let formed = formed.map(|(a, b)| if gate.is_xor() { a + b } else { a * b });
            let mut size = formed.filter(|&formed| formed <= SMALL).map(|_| 0);
            if let Some(size) = &mut size {
                for monomial in this.occurring[node as usize].all() {
                    this.compute((node, monomial), |_| Ok(()))?;
                    *size += this.known.get(&(node, monomial)).map_or(0, |terms| terms.len());
                }
            }
            sizes.push(size);
            progress.finish()?;
        }
        this.computed = 0;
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
        let terms = self.value(wire, monomial);
        self.held.grow(terms.as_ref().map_or(0, |terms| terms.bytes()))?;
        Ok(terms.map_or_else(|| TermsBuilder::new(self.keys).finish(), Rc::unwrap_or_clone))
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
            Some(terms) if adds_one && terms.len() == 1 && terms.has_constant() => State::Zero,
            Some(_) => State::Known,
        }
    }

    /// A coefficient that is not unknown, unless it is zero.
    fn value(&self, wire: Wire, monomial: u32) -> Option<Rc<Terms>> {
        let plain = self.known.get(&(wire.node() as u32, monomial));
        if !wire.is_negated() || monomial != 0 {
            return plain.cloned();
        }
        let mut sum = TermsBuilder::new(self.keys);
        plain.inspect(|terms| sum.extend(terms));
        sum.push([]);
        Some(Rc::new(sum.finish())).filter(|terms| terms.len() > 0)
    }

    fn store(&mut self, place: Place, terms: impl Into<Rc<Terms>>) -> Result<()> {
        let terms = terms.into();
        if terms.len() == 0 {
            self.occurring[place.0 as usize].remove(place.1);
            return Ok(());
        }
        self.held
            .grow(ENTRY_BYTES + if Rc::strong_count(&terms) > 1 { 0 } else { terms.bytes() })?;
        self.known.insert(place, terms);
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
            let terms = self.combine(&frame)?;
            self.held.shrink(size_of::<Frame>() + 8 * frame.pairs.capacity());
            self.store(frame.place, terms)?;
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

    fn combine(&self, frame: &Frame) -> Result<Rc<Terms>> {
        let ([a, b], is_xor) = self.operands(frame.place);
        if is_xor {
            return self.sum([a, b].into_iter().filter_map(|wire| self.value(wire, frame.place.1)));
        }
        let (mut products, mut held) =
            (Vec::new(), self.context.hold("the products of coefficients"));
        for pairs in frame.pairs.chunk_by(|x, y| x[0] == y[0]) {
            // Where this factor is not known, all its partners are zero.
            if self.state(a, pairs[0][0]) != State::Known {
                continue;
            }
            let second = self.sum(pairs.iter().filter_map(|pair| self.value(b, pair[1])))?;
            let Some(first) = self.value(a, pairs[0][0]).filter(|_| second.len() > 0) else {
                continue;
            };
            let is_one = |terms: &Terms| terms.len() == 1 && terms.has_constant();
            products.push(match (is_one(&first), is_one(&second)) {
                (true, _) => second,
                (_, true) => first,
                _ => product(&first, &second, self.keys, Ring::Boolean, self.context)?.into(),
            });
            held.grow(products[products.len() - 1].bytes())?;
        }
        self.sum(products.into_iter())
    }

    fn sum(&self, parts: impl Iterator<Item = Rc<Terms>>) -> Result<Rc<Terms>> {
        let mut parts: Vec<Rc<Terms>> = parts.collect();
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let bytes: usize = parts.iter().map(|terms| terms.bytes()).sum();
        self.context.reserve(3.0 * bytes as f64, "a sum of coefficients")?;
        let mut sum = TermsBuilder::new(self.keys);
        parts.iter().for_each(|terms| sum.extend(terms));
        Ok(sum.finish().into())
    }
}
