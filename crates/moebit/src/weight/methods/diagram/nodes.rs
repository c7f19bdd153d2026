//! The nodes of a reduced, ordered binary decision diagram with complemented edges, and AND and XOR
//! on them. A node comes after its children, so nothing recurses.

use crate::runtime::Context;

/// Twice a node's index, plus 1 for its negation.
pub(super) type Edge = u32;
pub(super) const ZERO: Edge = 0;
pub(super) const ONE: Edge = 1;

/// A node with its places in both tables, and what collecting or counting adds to it.
pub(super) const NODE_BYTES: f64 = 48.0;
const FIRST_CAPACITY: usize = 1 << 6;
const MOST_NODES: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Node {
    /// The place of its variable in the order, from the top.
    level: u32,
    /// Where the variable is 0, which is never negated, and where it is 1.
    pub(super) children: [Edge; 2],
}

/// Where an operation must stop.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a> {
    pub(super) steps: u64,
    pub(super) nodes: usize,
    /// The number of diagrams that divide the memory budget.
    pub(super) sharers: usize,
    pub(super) context: &'a Context,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stop {
    /// Out of steps, or cancelled.
    Paused,
    Full,
}

#[derive(Clone, Copy)]
pub(super) enum Operator {
    And,
    Xor,
}

/// An operation that waits for its cofactors.
struct Frame {
    key: [Edge; 2],
    level: u32,
    negation: Edge,
    high_operands: [Edge; 2],
    low: Option<Edge>,
}

pub(super) struct Nodes {
    nodes: Vec<Node>,
    /// Open addressing, at most half full. 0 is a free place.
    unique: Vec<u32>,
    /// Operands and their result; a new entry replaces the old. The operands are in increasing order
    /// for an AND, and in decreasing order for an XOR. It has one entry for each node that fits.
    cache: Vec<([Edge; 2], Edge)>,
    stack: Vec<Frame>,
    pub(super) steps: u64,
}

#[inline]
fn place([a, b]: [Edge; 2], level: u32, places: usize) -> usize {
    const ODD: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xd6e8_feb8_6659_fd93];
    let mixed = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(ODD[0]);
    let mixed = (mixed ^ mixed >> 32 ^ u64::from(level)).wrapping_mul(ODD[1]);
    (mixed >> 32) as usize & (places - 1)
}

pub(super) fn index(edge: Edge) -> usize {
    edge as usize >> 1
}

impl Nodes {
    pub(super) fn new() -> Self {
        let constant = Node { level: u32::MAX, children: [ZERO; 2] };
        let (unique, cache, stack) = Default::default();
        Self { nodes: vec![constant], unique, cache, stack, steps: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn capacity(&self) -> usize {
        self.cache.len()
    }

    pub(super) fn into_list(self) -> Vec<Node> {
        self.nodes
    }

    /// Makes both tables anew.
    fn rehash(&mut self, capacity: usize) {
        (self.unique, self.cache) = Default::default();
        self.nodes.reserve_exact(capacity.saturating_sub(self.nodes.len()));
        (self.unique, self.cache) = (vec![0; 2 * capacity], vec![([ZERO; 2], ZERO); capacity]);
        for index in 1..self.nodes.len() {
            let free = self.find(self.nodes[index]);
            self.unique[free] = index as u32;
        }
    }

    /// The node's place in the unique table, or the free one that it would take.
    #[inline]
    fn find(&self, node: Node) -> usize {
        let mut at = place(node.children, node.level, self.unique.len());
        while self.unique[at] != 0 && self.nodes[self.unique[at] as usize] != node {
            at = (at + 1) & (self.unique.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self, bounds: &Bounds) -> Result<(), Stop> {
        let capacity = FIRST_CAPACITY.max(2 * self.capacity());
        let bytes = NODE_BYTES * (capacity * bounds.sharers) as f64;
        if capacity * bounds.sharers > bounds.nodes.min(MOST_NODES) || !bounds.context.fits(bytes) {
            return Err(Stop::Full);
        }
        self.rehash(capacity);
        Ok(())
    }

    /// The function that is `low` where the variable of `level` is 0, and else `high`.
    #[inline]
    pub(super) fn branch(
        &mut self,
        level: u32,
        [low, high]: [Edge; 2],
        bounds: &Bounds,
    ) -> Result<Edge, Stop> {
        if low == high {
            return Ok(low);
        }
        if self.nodes.len() >= self.capacity() {
            self.grow(bounds)?;
        }
        let negation = low & 1;
        let node = Node { level, children: [low ^ negation, high ^ negation] };
        let at = self.find(node);
        if self.unique[at] == 0 {
            self.unique[at] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        Ok(self.unique[at] << 1 | negation)
    }

    /// The result if it is plain or cached, and else the frame that waits for it, with the operands
    /// of its low cofactor.
    #[inline]
    fn open(&self, operator: Operator, [a, b]: [Edge; 2]) -> Result<Edge, (Frame, [Edge; 2])> {
        let (least, most) = (a.min(b), a.max(b));
        let (key, negation) = match operator {
            Operator::And if least == ZERO || least ^ most == 1 => return Ok(ZERO),
            Operator::And if least == ONE || least == most => return Ok(most),
            Operator::And => ([least, most], 0),
            Operator::Xor if least <= ONE || index(a) == index(b) => return Ok(a ^ b),
            Operator::Xor => ([most & !1, least & !1], (a ^ b) & 1),
        };
        let (cached, result) = self.cache[place(key, 0, self.cache.len())];
        if cached == key {
            return Ok(result ^ negation);
        }
        let nodes = key.map(|edge| self.nodes[index(edge)]);
        let level = nodes[0].level.min(nodes[1].level);
        let [a, b] = [0, 1].map(|side| match nodes[side] {
            node if node.level == level => node.children.map(|child| child ^ (key[side] & 1)),
            _ => [key[side]; 2],
        });
        Err((Frame { key, level, negation, high_operands: [a[1], b[1]], low: None }, [a[0], b[0]]))
    }

    pub(super) fn apply(
        &mut self,
        operator: Operator,
        mut operands: [Edge; 2],
        bounds: &Bounds,
    ) -> Result<Edge, Stop> {
        const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;
        self.stack.clear();
        loop {
            let mut result = match self.open(operator, operands) {
                Ok(result) => result,
                Err((frame, low_operands)) => {
                    self.steps += 1;
                    let is_due = self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS);
                    if self.steps > bounds.steps || (is_due && bounds.context.check().is_err()) {
                        return Err(Stop::Paused);
                    }
                    self.stack.push(frame);
                    operands = low_operands;
                    continue;
                }
            };
            loop {
                let Some(frame) = self.stack.last_mut() else { return Ok(result) };
                let Some(low) = frame.low else {
                    (frame.low, operands) = (Some(result), frame.high_operands);
                    break;
                };
                let Frame { key, level, negation, .. } = self.stack.pop().expect("it was there");
                let plain = self.branch(level, [low, result], bounds)?;
                let at = place(key, 0, self.cache.len());
                self.cache[at] = (key, plain);
                result = plain ^ negation;
            }
        }
    }

    /// Drops the nodes that no root reaches, and renumbers the roots.
    pub(super) fn collect(&mut self, roots: &mut [Edge]) {
        const LIVE: u32 = 1;
        let mut moved = vec![0; self.nodes.len()];
        roots.iter().for_each(|&root| moved[index(root)] = LIVE);
        for at in (1..self.nodes.len()).rev() {
            if moved[at] == LIVE {
                self.nodes[at].children.iter().for_each(|&child| moved[index(child)] = LIVE);
            }
        }
        let renumbered = |edge: Edge, moved: &[u32]| moved[index(edge)] << 1 | edge & 1;
        let mut kept = 1;
        moved[0] = 0;
        for at in 1..self.nodes.len() {
            if moved[at] == LIVE {
                let Node { level, children } = self.nodes[at];
                let children = children.map(|child| renumbered(child, &moved));
                (self.nodes[kept], moved[at]) = (Node { level, children }, kept as u32);
                kept += 1;
            }
        }
        roots.iter_mut().for_each(|root| *root = renumbered(*root, &moved));
        self.nodes.truncate(kept);
        self.rehash(self.capacity());
    }
}
