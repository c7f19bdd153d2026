//! Finding where a circuit's one output is true, without multiplying it out.
//!
//! Variables are fixed and constants are folded, which prunes a CNF as DPLL does.
//! Once few variables are left, their table is evaluated.

use crate::error::Result;
use crate::form::{Bits, Builder, Circuit, Literal, Node, Sweep, Wire};
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use num_bigint::BigUint;
use rayon::prelude::*;

/// A circuit of this many variables is evaluated, not split.
const TABLE_VARIABLES: usize = 15;
/// Splits past this depth share their thread.
const THREADED_DEPTH: usize = 10;

const PER_SPLIT: Nanos = 200.0;
const PER_GATE: Nanos = 30.0;
const PER_VARIABLE: Nanos = 2.0;

/// A part of the space: the `fixed` literals hold, `table` is the output on the variables
/// `support`, and the other variables do not matter.
pub(crate) struct Region<'a> {
    pub(crate) fixed: &'a [Literal],
    pub(crate) support: &'a [usize],
    pub(crate) table: &'a Bits,
}

impl Region<'_> {
    /// The number of its true points, in a space of this many variables.
    pub(crate) fn size(&self, variables: usize, context: &Context) -> BigUint {
        BigUint::from(self.table.count_ones(context.kernel()))
            << (variables - self.fixed.len() - self.support.len())
    }
}

pub(crate) struct Search<'a> {
    pub(crate) context: &'a Context,
}

enum Next {
    False,
    /// The circuit in only these variables.
    Small(Circuit, Vec<usize>),
    /// Disjoint subcubes that hold all true points.
    Split(Vec<Vec<Literal>>),
}

/// The AND gate under a wire, which makes one product with the gate above.
fn factor(circuit: &Circuit, wire: Wire) -> Option<usize> {
    circuit.gate_of(wire).filter(|&gate| !wire.is_negated() && !circuit.gates[gate].is_xor())
}

/// The literals that are factors of the output, one for each variable.
fn forced(circuit: &Circuit) -> Vec<Literal> {
    let (mut literals, mut is_seen) = (Vec::new(), vec![false; circuit.gates.len()]);
    let mut open = circuit.outputs.clone();
    while let Some(wire) = open.pop() {
        if let Node::Input(input) = circuit.node(wire) {
            literals.push(Literal::new(input, !wire.is_negated()));
        } else if let Some(gate) = factor(circuit, wire).filter(|&gate| !is_seen[gate]) {
            is_seen[gate] = true;
            open.extend(circuit.gates[gate].0);
        }
    }
    literals.sort_unstable();
    literals.dedup_by_key(|literal| literal.variable());
    literals
}

/// How much fixing each variable promises: 0 if it does not occur, and more in short products.
fn variable_scores(circuit: &Circuit) -> Vec<f64> {
    const AS_IN_A_SUM: usize = 3;
    const LONGEST: usize = 20;
    let factor = |wire| factor(circuit, wire);
    let mut lengths: Vec<usize> = Vec::with_capacity(circuit.gates.len());
    for gate in &circuit.gates {
        let [a, b] = gate.0.map(|wire| factor(wire).map_or(1, |gate| lengths[gate]));
        lengths.push(if gate.is_xor() { AS_IN_A_SUM } else { (a + b).min(LONGEST) });
    }
    let mut scores = vec![0.0; circuit.inputs];
    for (index, gate) in circuit.gates.iter().enumerate().rev() {
        for wire in gate.0 {
            if let Node::Input(input) = circuit.node(wire) {
                scores[input] += 1.0 / pow2(2 * lengths[index]);
            } else if let Some(inner) = factor(wire).filter(|_| !gate.is_xor()) {
                lengths[inner] = lengths[index];
            }
        }
    }
    scores
}

fn classify(circuit: &Circuit) -> Next {
    if circuit.outputs == [Wire::ZERO] {
        return Next::False;
    }
    let literals = forced(circuit);
    if !literals.is_empty() {
        return Next::Split(vec![literals]);
    }
    let scores = variable_scores(circuit);
    let support: Vec<usize> = (0..circuit.inputs).filter(|&input| scores[input] > 0.0).collect();
    if support.len() <= TABLE_VARIABLES {
        return Next::Small(circuit.keeping(&support, |_| false), support);
    }
    let best = support.into_iter().max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    let half = |value| vec![Literal::new(best.expect("not empty"), value)];
    Next::Split(vec![half(false), half(true)])
}

/// The live branches of a split.
fn branches(circuit: &Circuit, cubes: Vec<Vec<Literal>>) -> Vec<(Vec<Literal>, Circuit)> {
    let branch = |cube: Vec<Literal>| {
        let mut wires: Vec<Wire> = (0..circuit.inputs).map(Wire::input).collect();
        cube.iter().for_each(|literal| wires[literal.variable()] = literal.is_positive().into());
        let mut builder = Builder::unhashed(circuit.inputs);
        let outputs = builder.copy(circuit, &circuit.outputs, |input| wires[input]);
        (outputs != [Wire::ZERO]).then(|| (cube, builder.finish(outputs)))
    };
    cubes.into_iter().filter_map(branch).collect()
}

impl Search<'_> {
    /// The time that pricing may take where no other method is in sight.
    pub(crate) const PATIENCE: Nanos = 1e9;

    /// The price of the whole search, from random descents (Knuth's estimate) that take about
    /// `patience` at most.
    pub(crate) fn cost(&self, circuit: &Circuit, patience: Nanos) -> Nanos {
        const PROBES: usize = 16;
        const COUNTLESS: f64 = 1e30;
        let (mut rng, mut total, mut spent) = (fastrand::Rng::with_seed(0), 0.0, 0.0);
        for probe in 1..=PROBES {
            let (mut rest, mut nodes) = (circuit.clone(), 1.0);
            loop {
                let step = PER_SPLIT
                    + PER_GATE * rest.gates.len() as f64
                    + PER_VARIABLE * rest.inputs as f64;
                (total, spent) = (total + nodes * step, spent + step);
                let mut branches = match classify(&rest) {
                    Next::Split(_) if spent > 2.0 * patience => {
                        return total / probe as f64
                            + nodes
                                * step
                                * pow2(rest.support().len().saturating_sub(TABLE_VARIABLES));
                    }
                    Next::Split(cubes) => branches(&rest, cubes),
                    Next::Small(small, _) => {
                        total += nodes * Sweep::for_tables(&small, self.context).cost;
                        break;
                    }
                    Next::False => break,
                };
                if branches.is_empty() || nodes > COUNTLESS {
                    break;
                }
                nodes *= branches.len() as f64;
                rest = branches.swap_remove(rng.usize(..branches.len())).1;
            }
            if spent > patience {
                return total / probe as f64;
            }
        }
        total / PROBES as f64
    }

    /// Visits disjoint regions that cover all points where the output is true.
    pub(crate) fn run(
        &self,
        circuit: Circuit,
        share: Share,
        visit: &(dyn Fn(Region) -> Result<()> + Sync),
    ) -> Result<()> {
        self.descend(circuit, Vec::new(), THREADED_DEPTH, share, visit)
    }

    fn descend(
        &self,
        circuit: Circuit,
        fixed: Vec<Literal>,
        threaded: usize,
        share: Share,
        visit: &(dyn Fn(Region) -> Result<()> + Sync),
    ) -> Result<()> {
        // A list, not recursion: forced moves can run as deep as there are variables.
        let mut open = vec![(circuit, fixed, share)];
        while let Some((circuit, fixed, share)) = open.pop() {
            self.context.check()?;
            let branches = match classify(&circuit) {
                Next::False => Vec::new(),
                Next::Small(small, support) => {
                    let table = Sweep::for_tables(&small, self.context).tables(share.part(0.0))?;
                    visit(Region { fixed: &fixed, support: &support, table: &table[0] })?;
                    Vec::new()
                }
                Next::Split(cubes) => branches(&circuit, cubes),
            };
            if branches.is_empty() {
                share.finish()?;
                continue;
            }
            let (count, share) = (branches.len(), share.part(1.0 / branches.len() as f64));
            let children = branches
                .into_iter()
                .map(|(cube, rest)| (rest, [&fixed[..], &cube].concat(), share));
            if count > 1 && threaded > 0 {
                let children: Vec<_> = children.collect();
                children.into_par_iter().try_for_each(|(rest, fixed, share)| {
                    self.descend(rest, fixed, threaded - 1, share, visit)
                })?;
            } else {
                open.extend(children);
            }
        }
        Ok(())
    }
}
