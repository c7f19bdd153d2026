//! Nets that are driven in any order, and the circuit that they make.

use super::ports::Ports;
use crate::error::{Error, Result};
use crate::form::{Builder, Wire};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use foldhash::HashMap;
use std::borrow::Cow;
use std::ops::Not;

/// A net, perhaps negated. Net 0 is the constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Net(u32);

impl Net {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    fn index(self) -> usize {
        self.0 as usize >> 1
    }

    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// The net that was made `steps` after this one.
    pub(super) fn after(self, steps: usize) -> Self {
        Self(self.0 + 2 * steps as u32)
    }
}

impl Not for Net {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy)]
enum Driver {
    None,
    Input,
    And([Net; 2]),
    Xor([Net; 2]),
}

#[derive(Clone, Copy)]
struct Node<'a> {
    /// Its name where the text drives it, or else first has it. A gate's own net has none.
    label: &'a str,
    /// Its index in a bus.
    bit: Option<u32>,
    driver: Driver,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Building,
    /// It depends on a net that nothing drives, which matters only if an output depends on it.
    Floating,
    Built(Wire),
}

/// A net with its name's place in the table, and its gate.
const NET_BYTES: f64 = 128.0;
const MAX_NETS: usize = 1 << 29;

pub(super) struct Netlist<'a> {
    text: &'a str,
    context: &'a Context,
    nodes: Vec<Node<'a>>,
    named: HashMap<Cow<'a, str>, Net>,
    numbered: HashMap<usize, Net>,
    /// The driven nets in the file's order, which is usually the fastest to evaluate.
    order: Vec<Net>,
    inputs: Vec<Net>,
    outputs: Vec<Net>,
    pub(super) ports: Ports<'a>,
}

impl<'a> Netlist<'a> {
    pub(super) fn new(text: &'a str, context: &'a Context) -> Self {
        Self {
            text,
            context,
            nodes: vec![Node { label: "", bit: None, driver: Driver::Input }],
            named: HashMap::default(),
            numbered: HashMap::default(),
            order: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            ports: Ports::default(),
        }
    }

    /// An error at `place`, which is a slice of the text.
    pub(super) fn fault(&self, place: &str, message: impl Into<String>) -> Error {
        Error::input(message).at_part(self.text, place)
    }

    /// Refuses `more` nets if they are past the budget. A reader asks at each statement.
    pub(super) fn reserve(&self, more: usize) -> Result<()> {
        let count = self.nodes.len().saturating_add(more);
        if count > MAX_NETS {
            return Err(Error::limit(format!("a netlist has at most {MAX_NETS} wires")));
        }
        self.context.reserve(NET_BYTES * count as f64, "this netlist")?;
        self.context.check()
    }

    /// A new net that nothing drives yet.
    pub(super) fn fresh(&mut self, label: &'a str, bit: Option<u32>) -> Net {
        self.nodes.push(Node { label, bit, driver: Driver::None });
        Net::ZERO.after(self.nodes.len() - 1)
    }

    pub(super) fn net(&mut self, name: &'a str) -> Net {
        self.net_at(name.into(), name)
    }

    /// The net of a name that the text at `place` only implies.
    pub(super) fn net_at(&mut self, name: Cow<'a, str>, place: &'a str) -> Net {
        let next = Net::ZERO.after(self.nodes.len());
        let net = *self.named.entry(name).or_insert(next);
        if net == next { self.fresh(place, None) } else { net }
    }

    pub(super) fn numbered(&mut self, number: usize, place: &'a str) -> Net {
        let next = Net::ZERO.after(self.nodes.len());
        let net = *self.numbered.entry(number).or_insert(next);
        if net == next { self.fresh(place, None) } else { net }
    }

    fn name_of(&self, net: Net) -> String {
        let Node { label, bit, .. } = self.nodes[net.index()];
        let named = self.named.iter().find(|(_, other)| other.index() == net.index());
        let numbered = self.numbered.iter().find(|(_, other)| other.index() == net.index());
        match (named, numbered, bit) {
            (Some((name, _)), ..) => name.to_string(),
            (_, Some((number, _)), _) => number.to_string(),
            (.., Some(bit)) => format!("{label}[{bit}]"),
            _ => label.into(),
        }
    }

    fn set_driver(&mut self, net: Net, driver: Driver, place: &'a str) -> Result<()> {
        let node = &mut self.nodes[net.index()];
        let was = std::mem::replace(&mut node.driver, driver);
        node.label = place;
        let fault = match (was, driver) {
            (Driver::None, _) => return Ok(()),
            (Driver::Input, Driver::Input) => "is an input twice: list it once",
            (Driver::Input, _) | (_, Driver::Input) => "is an input, and is driven too: rename one",
            _ => "is driven twice: give each gate a wire of its own",
        };
        Err(self.fault(place, format!("the wire {} {fault}", self.name_of(net))))
    }

    pub(super) fn drive(&mut self, net: Net, value: Net, place: &'a str) -> Result<()> {
        self.order.push(net);
        self.set_driver(net, Driver::Xor([value, Net::ZERO]), place)
    }

    pub(super) fn define(&mut self, name: &'a str, value: Net) -> Result<()> {
        let net = self.net(name);
        self.drive(net, value, name)
    }

    pub(super) fn add_input(
        &mut self,
        net: Net,
        name: Option<Cow<'a, str>>,
        place: &'a str,
    ) -> Result<()> {
        self.inputs.push(net);
        self.ports.inputs.push(name);
        self.set_driver(net, Driver::Input, place)
    }

    pub(super) fn add_output(&mut self, net: Net, name: Option<Cow<'a, str>>) {
        self.outputs.push(net);
        self.ports.outputs.push(name);
    }

    pub(super) fn input(&mut self, name: &'a str) -> Result<()> {
        let net = self.net(name);
        self.add_input(net, Some(name.into()), name)
    }

    pub(super) fn output(&mut self, name: &'a str) {
        let net = self.net(name);
        self.add_output(net, Some(name.into()));
    }

    fn gate(&mut self, driver: Driver) -> Net {
        let net = self.fresh("", None);
        self.nodes[net.index()].driver = driver;
        self.order.push(net);
        net
    }

    pub(super) fn and(&mut self, a: Net, b: Net) -> Net {
        match (a, b) {
            (Net::ZERO, _) | (_, Net::ZERO) => Net::ZERO,
            (Net::ONE, other) | (other, Net::ONE) => other,
            _ => self.gate(Driver::And([a, b])),
        }
    }

    pub(super) fn xor(&mut self, a: Net, b: Net) -> Net {
        match (a, b) {
            (Net::ZERO, other) | (other, Net::ZERO) => other,
            (Net::ONE, other) | (other, Net::ONE) => !other,
            _ => self.gate(Driver::Xor([a, b])),
        }
    }

    /// Builds `root` after all that it reads, on a stack of its own, since chains can be long.
    fn build(&self, root: Net, states: &mut [State], builder: &mut Builder) -> Result<()> {
        let (mut path, mut net) = (Vec::new(), root);
        while !matches!(states[root.index()], State::Built(_) | State::Floating) {
            let driver = self.nodes[net.index()].driver;
            states[net.index()] = State::Building;
            states[net.index()] = match driver {
                Driver::None | Driver::Input => State::Floating,
                Driver::And(reads) | Driver::Xor(reads) => {
                    let in_state = |state| reads.into_iter().find(|r| states[r.index()] == state);
                    if let Some(start) = in_state(State::Building) {
                        path.push(net);
                        return Err(self.cycle(start, &path));
                    }
                    if let Some(next) = in_state(State::Waiting) {
                        path.push(std::mem::replace(&mut net, next));
                        continue;
                    }
                    match (driver, reads.map(|read| wire_of(read, states))) {
                        (Driver::And(_), [Some(a), Some(b)]) => State::Built(builder.and(a, b)),
                        (_, [Some(a), Some(b)]) => State::Built(builder.xor(a, b)),
                        _ => State::Floating,
                    }
                }
            };
            net = path.pop().unwrap_or(root);
        }
        Ok(())
    }

    fn label(&self, net: Net) -> &'a str {
        self.nodes[net.index()].label
    }

    fn cycle(&self, start: Net, path: &[Net]) -> Error {
        let mut around = path.iter().copied().skip_while(|net| net.index() != start.index());
        let net = around.find(|&net| !self.label(net).is_empty()).unwrap_or(start);
        let message = format!(
            "the wire {} depends on itself: cut the cycle with a new input",
            self.name_of(net)
        );
        self.fault(self.label(net), message)
    }

    /// Names the undriven net under `net`, at the gate that reads it.
    fn undriven(&self, mut net: Net, states: &[State]) -> Error {
        let mut place = self.label(net);
        while let Driver::And([a, b]) | Driver::Xor([a, b]) = self.nodes[net.index()].driver {
            place = Some(self.label(net)).filter(|label| !label.is_empty()).unwrap_or(place);
            net = if wire_of(a, states).is_none() { a } else { b };
        }
        let name = self.name_of(net);
        self.fault(
            place,
            format!("the wire {name} is undriven: give it a gate or make it an input"),
        )
    }

    pub(super) fn finish(self, format: Format, options: &ReadOptions) -> Result<Input> {
        self.reserve(0)?;
        let mut states = vec![State::Waiting; self.nodes.len()];
        states[0] = State::Built(Wire::ZERO);
        for (index, net) in self.inputs.iter().enumerate() {
            states[net.index()] = State::Built(Wire::input(index));
        }
        let mut builder = Builder::new(self.inputs.len());
        for nets in self.order.chunks(1 << 16) {
            self.context.check()?;
            nets.iter().try_for_each(|&net| self.build(net, &mut states, &mut builder))?;
        }
        let wire = |&net: &Net| wire_of(net, &states).ok_or_else(|| self.undriven(net, &states));
        let outputs = self.outputs.iter().map(wire).collect::<Result<_>>()?;
        self.ports.into_input(builder.finish(outputs), format, options)
    }
}

fn wire_of(net: Net, states: &[State]) -> Option<Wire> {
    match states[net.index()] {
        State::Built(wire) => Some(wire.negated_if(net.0 & 1 == 1)),
        _ => None,
    }
}
