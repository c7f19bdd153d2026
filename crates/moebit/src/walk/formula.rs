//! Finding where a formula is true, without multiplying it out.
//!
//! Variables are fixed one at a time and constants are folded, which prunes a CNF as DPLL does.
//! Once few variables are left, their table is evaluated.

use crate::error::Result;
use crate::form::{Bits, Literal, Program};
use crate::runtime::units::pow2;
use crate::runtime::{Context, Share};
use num_bigint::BigUint;
use rayon::prelude::*;

/// A formula of this many variables is evaluated, not split.
const TABLE_VARIABLES: usize = 16;
/// Splits past this depth share their thread.
const THREADED_DEPTH: usize = 10;

/// A part of the space: the `fixed` literals hold, `table` is the formula on the variables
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
    pub(crate) variables: usize,
    pub(crate) context: &'a Context,
}

enum Node {
    False,
    /// With these variables.
    Small(Vec<usize>),
    Split(usize),
}

impl Search<'_> {
    fn classify(&self, program: &Program) -> Node {
        let scores = program.variable_scores(self.variables);
        let support: Vec<usize> =
            (0..self.variables).filter(|&variable| scores[variable] > 0.0).collect();
        if support.len() > TABLE_VARIABLES {
            return Node::Split(
                support
                    .into_iter()
                    .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
                    .expect("not empty"),
            );
        }
        if support.is_empty() && program.evaluate(|_| 0, &mut Vec::new()) == 0 {
            Node::False
        } else {
            Node::Small(support)
        }
    }

    /// The live branches of a split.
    fn branches(program: &Program, variable: usize) -> impl Iterator<Item = (Literal, Program)> {
        let branch = move |value| {
            (Literal::new(variable, value), program.restricted(Literal::new(variable, value)))
        };
        [false, true].into_iter().map(branch).filter(|(_, rest)| !rest.is_false())
    }

    /// Roughly the nanoseconds of the whole search, from random descents (Knuth's estimate).
    pub(crate) fn cost(&self, program: &Program) -> f64 {
        const PROBES: usize = 16;
        const PROBING_COST: f64 = 1e9;
        let (mut rng, mut total, mut spent) = (fastrand::Rng::with_seed(0), 0.0, 0.0);
        for probe in 1..=PROBES {
            let (mut rest, mut nodes) = (program.clone(), 1.0);
            loop {
                let step = 200.0 + 12.0 * rest.len() as f64 + 2.0 * self.variables as f64;
                (total, spent) = (total + nodes * step, spent + step);
                let mut branches: Vec<_> = match self.classify(&rest) {
                    Node::Split(_) if spent > 2.0 * PROBING_COST => {
                        return total + nodes * step * self.variables as f64;
                    }
                    Node::Split(variable) => Self::branches(&rest, variable).collect(),
                    Node::Small(support) => {
                        total +=
                            nodes * (rest.table_cost(support.len()) + pow2(support.len()) / 64.0);
                        break;
                    }
                    Node::False => break,
                };
                if branches.is_empty() || nodes > 1e30 {
                    break;
                }
                nodes *= branches.len() as f64;
                rest = branches.swap_remove(rng.usize(..branches.len())).1;
            }
            if spent > PROBING_COST {
                return total / probe as f64;
            }
        }
        total / PROBES as f64
    }

    /// Visits disjoint regions that cover all points where the formula is true.
    pub(crate) fn run(
        &self,
        program: Program,
        share: Share,
        visit: &(dyn Fn(Region) -> Result<()> + Sync),
    ) -> Result<()> {
        self.descend(program, Vec::new(), THREADED_DEPTH, share, visit)
    }

    fn descend(
        &self,
        program: Program,
        fixed: Vec<Literal>,
        threaded: usize,
        share: Share,
        visit: &(dyn Fn(Region) -> Result<()> + Sync),
    ) -> Result<()> {
        // A list, not recursion: forced moves can run as deep as there are variables.
        let mut open = vec![(program, fixed, share)];
        let quiet = self.context.quiet();
        while let Some((mut program, fixed, share)) = open.pop() {
            self.context.check()?;
            let mut branches = Vec::new();
            match self.classify(&program) {
                Node::False => {}
                Node::Small(support) => {
                    let mut position = vec![0; self.variables];
                    support
                        .iter()
                        .enumerate()
                        .for_each(|(index, &variable)| position[variable] = index);
                    program.renumber(&position);
                    visit(Region {
                        fixed: &fixed,
                        support: &support,
                        table: &program.table(support.len(), &quiet)?,
                    })?;
                }
                Node::Split(variable) => branches.extend(Self::branches(&program, variable)),
            }
            if branches.is_empty() {
                share.finish()?;
                continue;
            }
            let (count, share) = (branches.len(), share.part(1.0 / branches.len() as f64));
            let children = branches
                .into_iter()
                .map(|(literal, rest)| (rest, [&fixed[..], &[literal]].concat(), share));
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
