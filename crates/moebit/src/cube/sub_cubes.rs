//! The cubes that were asked for, and what is left of them in a shard.

use crate::error::{Error, Result};
use crate::form::{Function, Literal, Variables};
use crate::runtime::{Context, Held};
use std::borrow::Cow;

/// The positions in a cube of the variables that a sub-cube leaves out, in increasing order.
pub(super) type Omission = Vec<usize>;

pub(super) struct SubCubes {
    /// The indices of the whole cube's variables, in increasing order.
    pub(super) whole: Vec<usize>,
    pub(super) outside: Variables,
    /// Larger cubes first, and those of one size in the order of their variables.
    pub(super) omissions: Vec<Omission>,
    _held: Held,
}

/// The number of ways to choose at most `most` of `count` things.
pub(super) fn choices(count: usize, most: usize) -> f64 {
    let next = |ways: &mut f64, taken: usize| {
        *ways = (*ways * (count - taken) as f64 / (taken + 1) as f64).round();
        Some(*ways)
    };
    1.0 + (0..most.min(count)).scan(1.0, next).sum::<f64>()
}

/// The indices below `count` that the increasing list `taken` lacks.
pub(super) fn others(count: usize, taken: &[usize]) -> impl Iterator<Item = usize> {
    (0..count).filter(|index| taken.binary_search(index).is_err())
}

impl SubCubes {
    pub(super) fn new(
        functions: &[Function],
        variables: &Variables,
        over: &Variables,
        smallest: Option<usize>,
        context: &Context,
    ) -> Result<Self> {
        /// For a name and its place in a list, and for a result without its terms.
        const NAME_BYTES: f64 = 64.0;
        const RESULT_BYTES: f64 = 256.0;
        let mut counts = functions.iter().map(Function::variable_count);
        if let Some(count) = counts.find(|&count| count != variables.len()) {
            let given = variables.len();
            return Err(Error::input(format!("{given} names were given for {count} variables")));
        }
        let mut whole = variables.positions(over)?;
        whole.sort_unstable();
        let size = whole.len();
        let smallest = smallest.unwrap_or(size);
        let most = size.checked_sub(smallest).ok_or_else(|| {
            Error::input(format!("a cube of {size} variables has no sub-cube of {smallest}"))
        })?;

        let mut held = context.hold("the list of sub-cubes");
        if most > 0 {
            let each = NAME_BYTES * size as f64 + RESULT_BYTES * functions.len() as f64;
            let bytes = choices(size, most) * each;
            context.reserve(bytes, format_args!("the sub-cubes of {smallest} or more"))?;
            held.grow(bytes as usize)?;
        }
        let (mut omissions, mut start) = (vec![Omission::new()], 0);
        for _ in 0..most {
            context.check()?;
            let end = omissions.len();
            for index in start..end {
                let first = omissions[index].last().map_or(0, |last| last + 1);
                for position in (first..size).rev() {
                    omissions.push([&omissions[index][..], &[position]].concat());
                }
            }
            start = end;
        }
        let outside = variables.picked(others(variables.len(), &whole));
        Ok(Self { whole, outside, omissions, _held: held })
    }

    /// The variables of each.
    pub(super) fn names(&self, variables: &Variables) -> Vec<Variables> {
        let kept = |omission: &Omission| {
            variables.picked(others(self.whole.len(), omission).map(|at| self.whole[at]))
        };
        self.omissions.iter().map(kept).collect()
    }
}

/// The sums to find where some of the cube's variables are fixed. A method gives them omission by
/// omission, for each function in turn, in the variables outside `cube`.
pub(super) struct Part<'a> {
    /// At least one, without the fixed variables.
    pub(super) functions: Cow<'a, [Function]>,
    pub(super) cube: Vec<usize>,
    /// The first is empty, and they may repeat.
    pub(super) omissions: Cow<'a, [Omission]>,
    /// The sub-cube to which each adds.
    pub(super) origins: Vec<usize>,
    _held: Held,
}

impl<'a> Part<'a> {
    /// The variable of a literal is a position in the whole cube.
    pub(super) fn new(
        functions: &'a [Function],
        cubes: &'a SubCubes,
        literals: &[Literal],
        context: &Context,
    ) -> Result<Self> {
        /// For an omission and its sum, without their contents.
        const ENTRY_BYTES: usize = 96;
        let SubCubes { whole, omissions, .. } = cubes;
        let mut held = context.hold("the sums of this shard");
        if literals.is_empty() {
            return Ok(Self {
                functions: functions.into(),
                cube: whole.clone(),
                omissions: omissions.into(),
                origins: (0..omissions.len()).collect(),
                _held: held,
            });
        }
        held.grow(ENTRY_BYTES * omissions.len() * (1 + functions.len()))?;
        let mut values = vec![None; functions[0].variable_count()];
        for literal in literals {
            values[whole[literal.variable()]] = Some(literal.is_positive());
        }
        let value = |position: usize| values[whole[position]];
        let before = |position| literals.iter().filter(|fixed| fixed.variable() < position).count();
        // A sub-cube has no point where a variable that it leaves out is 1.
        let origins: Vec<usize> = (0..omissions.len())
            .filter(|&index| omissions[index].iter().all(|&at| value(at) != Some(true)))
            .collect();
        let left = |&index: &usize| {
            let open = omissions[index].iter().filter(|&&at| value(at).is_none());
            open.map(|&at| at - before(at)).collect()
        };
        let open = (0..whole.len()).filter(|&at| value(at).is_none());
        Ok(Self {
            functions: Function::restrict_together(functions, &values, context)?.into(),
            cube: open.map(|at| whole[at] - before(at)).collect(),
            omissions: origins.iter().map(left).collect::<Vec<Omission>>().into(),
            origins,
            _held: held,
        })
    }

    pub(super) fn variable_count(&self) -> usize {
        self.functions[0].variable_count()
    }

    /// The number of variables outside the cube.
    pub(super) fn outside(&self) -> usize {
        self.variable_count() - self.cube.len()
    }
}
