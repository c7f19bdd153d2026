//! A circuit as sparse quadratic equations.
//!
//! A wire is a short sum of terms of degree at most 2. It gets a variable of its own when it is a
//! factor, grows long, or has a product and several readers. So a cipher has about one variable for
//! each nonlinear state bit, and each is a function of the inputs.

use crate::error::Result;
use crate::form::{Circuit, Node, Terms, TermsBuilder, Wire};
use crate::runtime::Context;

const LONGEST_SUM: usize = 12;

#[derive(Clone, Default)]
struct Sum {
    /// Pairs of factors, in order. A variable alone is its square.
    terms: Vec<[usize; 2]>,
    constant: bool,
}

impl Sum {
    fn of(variable: usize) -> Self {
        Self { terms: vec![[variable; 2]], constant: false }
    }

    fn toggle(&mut self, term: [usize; 2]) {
        match self.terms.binary_search(&term) {
            Ok(at) => _ = self.terms.remove(at),
            Err(at) => self.terms.insert(at, term),
        }
    }
}

struct Equations<'a> {
    circuit: &'a Circuit,
    of_gates: Vec<Sum>,
    variables: usize,
    zero: Vec<Sum>,
}

impl Equations<'_> {
    fn sum(&self, wire: Wire) -> Sum {
        let mut sum = match self.circuit.node(wire) {
            Node::Zero => Sum::default(),
            Node::Input(input) => Sum::of(input),
            Node::Gate(gate) => self.of_gates[gate].clone(),
        };
        sum.constant ^= wire.is_negated();
        sum
    }

    /// Gives a gate a variable, unless it is as simple as one.
    fn name(&mut self, gate: usize) {
        let sum = &mut self.of_gates[gate];
        if sum.terms.len() > 1 || sum.terms.iter().any(|[a, b]| a != b) {
            let mut definition = std::mem::replace(sum, Sum::of(self.variables));
            definition.toggle([self.variables; 2]);
            self.zero.push(definition);
            self.variables += 1;
        }
    }

    fn product(&mut self, factors: [Wire; 2]) -> Sum {
        let circuit = self.circuit;
        factors.iter().filter_map(|&wire| circuit.gate_of(wire)).for_each(|gate| self.name(gate));
        let [a, b] = factors.map(|wire| self.sum(wire));
        let mut product = Sum { terms: Vec::new(), constant: a.constant && b.constant };
        if let (&[[x, _]], &[[y, _]]) = (&a.terms[..], &b.terms[..]) {
            product.toggle([x.min(y), x.max(y)]);
        }
        for (factor, other) in [(&a, &b), (&b, &a)] {
            factor.terms.iter().filter(|_| other.constant).for_each(|&term| product.toggle(term));
        }
        product
    }
}

/// Equations that hold where all outputs are 0, and their number of variables: the inputs first.
pub(super) fn equations(circuit: &Circuit, context: &Context) -> Result<(Vec<Terms>, usize)> {
    const GATE_BYTES: f64 = 400.0;
    context.reserve(GATE_BYTES * circuit.gates.len() as f64, "this circuit's equations")?;
    let mut found =
        Equations { circuit, of_gates: Vec::new(), variables: circuit.inputs, zero: Vec::new() };
    for (index, (gate, readers)) in circuit.gates.iter().zip(circuit.fan_outs()).enumerate() {
        context.check()?;
        let sum = if gate.is_xor() {
            let [mut sum, other] = gate.0.map(|wire| found.sum(wire));
            other.terms.iter().for_each(|&term| sum.toggle(term));
            sum.constant ^= other.constant;
            sum
        } else {
            found.product(gate.0)
        };
        let is_shared_product = readers > 1 && sum.terms.iter().any(|[a, b]| a != b);
        let is_named = is_shared_product || sum.terms.len() > LONGEST_SUM;
        found.of_gates.push(sum);
        if is_named {
            found.name(index);
        }
    }
    let outputs: Vec<Sum> = circuit.outputs.iter().map(|&wire| found.sum(wire)).collect();
    let terms = |sum: &Sum| {
        let mut terms = TermsBuilder::new(found.variables);
        sum.terms
            .iter()
            .for_each(|&[a, b]| terms.push((a != b).then_some(a).into_iter().chain([b])));
        if sum.constant {
            terms.push([]);
        }
        terms.finish()
    };
    Ok((found.zero.iter().chain(&outputs).map(terms).collect(), found.variables))
}
