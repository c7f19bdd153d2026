//! Taking some outputs of a circuit apart from the others, in only the inputs that they are wired to.

use crate::form::{Circuit, MAX_SWEEP_VARIABLES, Node, Wire};
use std::cmp::Reverse;
use std::rc::Rc;

/// Some outputs of the circuit that is being counted.
#[derive(Clone)]
pub(super) struct Group {
    /// It has no input that it does not read.
    pub(super) circuit: Circuit,
    /// Which output of the whole each of its outputs is.
    pub(super) outputs: Vec<usize>,
}

/// Cuts groups out of a circuit, each in time that depends only on its own size.
pub(super) struct Cutter<'a> {
    group: &'a Group,
    /// Each node's number in the group that is being cut, and 0 outside it.
    numbers: Vec<u32>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(group: &'a Group) -> Self {
        Self { group, numbers: vec![0; 1 + group.circuit.inputs + group.circuit.gates.len()] }
    }

    /// The outputs at these positions.
    pub(super) fn cut(&mut self, positions: &[usize]) -> Group {
        let (circuit, numbers) = (&self.group.circuit, &mut self.numbers);
        let wires = || positions.iter().map(|&position| circuit.outputs[position]);
        let (mut open, mut nodes): (Vec<Wire>, _) = (wires().collect(), Vec::new());
        while let Some(wire) = open.pop() {
            if wire.node() > 0 && std::mem::replace(&mut numbers[wire.node()], 1) == 0 {
                nodes.push(wire.node());
                open.extend(circuit.gate_of(wire).iter().flat_map(|&gate| circuit.gates[gate].0));
            }
        }
        // Renumbering keeps the order of wires, and so the kind of each gate.
        nodes.sort_unstable();
        nodes.iter().zip(1..).for_each(|(&node, number)| numbers[node] = number);
        let renumbered =
            |wire: Wire| Wire::of_node(numbers[wire.node()] as usize).negated_if(wire.is_negated());
        let inputs = nodes.partition_point(|&node| node <= circuit.inputs);
        let mut gates: Vec<_> =
            nodes[inputs..].iter().map(|node| circuit.gates[node - 1 - circuit.inputs]).collect();
        gates.iter_mut().for_each(|gate| gate.0 = gate.0.map(renumbered));
        let circuit = Circuit { inputs, gates, outputs: wires().map(renumbered).collect() };
        nodes.iter().for_each(|&node| numbers[node] = 0);
        Group { circuit, outputs: positions.iter().map(|&at| self.group.outputs[at]).collect() }
    }
}

/// Inputs in increasing order, or `None` if they are too many to sweep.
type Support = Option<Rc<[usize]>>;

fn union(a: &Rc<[usize]>, b: &Rc<[usize]>) -> Rc<[usize]> {
    let (small, large) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let mut more = small.iter().filter(|input| large.binary_search(input).is_err()).peekable();
    if Rc::ptr_eq(a, b) || more.peek().is_none() {
        return large.clone();
    }
    let mut all: Vec<usize> = large.iter().chain(more).copied().collect();
    all.sort_unstable();
    all.into()
}

fn supports(circuit: &Circuit) -> Vec<Support> {
    let (mut uses, mut of_gates) = (circuit.fan_outs(), Vec::<Support>::new());
    let mut take = |wire: Wire, of_gates: &mut [Support]| match circuit.node(wire) {
        Node::Zero => Some([].into()),
        Node::Input(input) => Some([input].into()),
        Node::Gate(gate) => {
            uses[gate] -= 1;
            if uses[gate] == 0 { of_gates[gate].take() } else { of_gates[gate].clone() }
        }
    };
    for gate in &circuit.gates {
        let [a, b] = gate.0.map(|wire| take(wire, &mut of_gates));
        let both = a.zip(b).map(|(a, b)| union(&a, &b));
        of_gates.push(both.filter(|both| both.len() <= MAX_SWEEP_VARIABLES));
    }
    circuit.outputs.iter().map(|&wire| take(wire, &mut of_gates)).collect()
}

/// The positions of the outputs, in sets that are worth sweeping together: an output joins a wider
/// one that has all its inputs. Those that are too wide to sweep make one set.
pub(super) fn by_support(circuit: &Circuit) -> Vec<Vec<usize>> {
    /// A sweep of this many inputs takes about as long as preparing it.
    const FEW_INPUTS: usize = 14;
    /// Only the latest sets are looked at, which keeps this linear.
    const SETS_IN_SIGHT: usize = 64;
    let (mut narrow, mut wide) = (Vec::new(), Vec::new());
    for (position, support) in supports(circuit).into_iter().enumerate() {
        match support {
            Some(support) => narrow.push((support, position)),
            None => wide.push(position),
        }
    }
    narrow.sort_by_key(|(support, _)| Reverse(support.len()));
    let mut sets: Vec<(Rc<[usize]>, Vec<usize>)> = Vec::new();
    for (support, position) in narrow {
        let home = sets.iter_mut().rev().take(SETS_IN_SIGHT).find_map(|set| {
            let both = union(&set.0, &support);
            (both.len() <= set.0.len().max(FEW_INPUTS)).then_some((set, both))
        });
        match home {
            Some((set, both)) => {
                set.0 = both;
                set.1.push(position);
            }
            None => sets.push((support, vec![position])),
        }
    }
    let sets = sets.into_iter().map(|(_, positions)| positions);
    std::iter::once(wide).filter(|wide| !wide.is_empty()).chain(sets).collect()
}
