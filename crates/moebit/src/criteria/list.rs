//! The criteria of a function, for the command, the report and Python alike.

use super::{Analysis, Criterion, Value};
use crate::error::Result;
use crate::runtime::Context;

impl Analysis {
    /// Every criterion, in the order of their cost, so that the quick ones never wait.
    pub const CRITERIA: &[Criterion<Self>] = CRITERIA;
}

const CRITERIA: &[Criterion<Analysis>] = &[
    Criterion {
        key: "variables",
        meaning: "The number of inputs, n.",
        is_ready: |_| true,
        find: |f, _| Ok(Value::number(f.variables.len())),
    },
    Criterion {
        key: "weight",
        meaning: "The number of inputs at which f is 1.",
        is_ready: |f| f.weight.is_known(),
        find: weight,
    },
    Criterion {
        key: "balanced",
        meaning: "Whether f is 1 at exactly half of the inputs.",
        is_ready: |f| f.weight.is_known(),
        find: balanced,
    },
    Criterion {
        key: "degree",
        meaning: "The most variables in one term of its polynomial.",
        is_ready: |_| false,
        find: |f, context| Ok(Value::or_minus_one(f.function.degree(context)?.0)),
    },
    Criterion {
        key: "terms",
        meaning: "The number of terms in its polynomial.",
        is_ready: |_| false,
        find: |f, context| Ok(Value::number(f.terms_by_degree(context)?.iter().sum::<u64>())),
    },
    Criterion {
        key: "symmetric",
        meaning: "Whether f depends only on how many inputs are 1.",
        is_ready: |_| false,
        find: |f, context| Ok(Value::Flag(f.table(context)?.is_symmetric())),
    },
    Criterion {
        key: "coincident",
        meaning: "Whether f equals its own Möbius transform.",
        is_ready: |_| false,
        find: |f, context| Ok(Value::Flag(f.table(context)?.is_coincident())),
    },
    Criterion {
        key: "nonlinearity",
        meaning: "The distance to the nearest affine function.",
        is_ready: |f| f.walsh.is_known(),
        find: |f, context| Ok(Value::number(f.walsh(context)?.nonlinearity())),
    },
    Criterion {
        key: "correlation_immunity",
        meaning: "Any this many inputs together say nothing about the output.",
        is_ready: |f| f.walsh.is_known(),
        find: |f, context| Ok(Value::number(f.walsh(context)?.correlation_immunity())),
    },
    Criterion {
        key: "resiliency",
        meaning: "The correlation immunity if f is balanced, and else −1.",
        is_ready: |f| f.walsh.is_known(),
        find: |f, context| Ok(Value::or_minus_one(f.walsh(context)?.resiliency())),
    },
    Criterion {
        key: "bent",
        meaning: "Whether f is equally far from all affine functions, up to complement.",
        is_ready: |f| f.walsh.is_known(),
        find: |f, context| Ok(Value::Flag(f.walsh(context)?.is_bent())),
    },
    Criterion {
        key: "plateaued",
        meaning: "Whether all Walsh values other than 0 have one magnitude.",
        is_ready: |f| f.walsh.is_known(),
        find: |f, context| Ok(Value::Flag(f.walsh(context)?.is_plateaued())),
    },
    Criterion {
        key: "absolute_indicator",
        meaning: "The largest autocorrelation in a direction other than 0.",
        is_ready: |f| f.autocorrelation.is_known(),
        find: |f, context| Ok(Value::number(f.autocorrelation(context)?.absolute_indicator())),
    },
    Criterion {
        key: "sum_of_squares",
        meaning: "The sum of the squared autocorrelations; lower is better.",
        is_ready: |f| f.autocorrelation.is_known(),
        find: |f, context| Ok(Value::number(f.autocorrelation(context)?.sum_of_squares())),
    },
    Criterion {
        key: "propagation_criterion",
        meaning: "Flipping up to this many inputs flips the output half the time.",
        is_ready: |f| f.autocorrelation.is_known(),
        find: |f, context| Ok(Value::number(f.autocorrelation(context)?.propagation_criterion())),
    },
    Criterion {
        key: "linear_structures",
        meaning: "A basis of the input changes that always or never flip f, first variable \
            first.",
        is_ready: |f| f.autocorrelation.is_known(),
        find: linear_structures,
    },
    Criterion {
        key: "algebraic_immunity",
        meaning: "The least degree of a nonzero g with f·g = 0 or (f + 1)·g = 0.",
        is_ready: |f| f.immunity.is_known(),
        find: |f, context| Ok(Value::number(f.immunity(context)?.degree)),
    },
    Criterion { key: "annihilator", meaning: "Such a g.", is_ready: |_| false, find: annihilator },
    Criterion {
        key: "annihilates",
        meaning: "Which of f and f + 1 that g annihilates.",
        is_ready: |f| f.immunity.is_known(),
        find: annihilates,
    },
];

fn weight(f: &Analysis, context: &Context) -> Result<Value> {
    let weight = f.weight(context)?;
    Ok(i64::try_from(weight).map_or_else(|_| Value::Large(weight.clone()), Value::Integer))
}

fn balanced(f: &Analysis, context: &Context) -> Result<Value> {
    let weight = f.weight(context)?;
    // 2^(n−1) is a single one, n bits long.
    Ok(Value::Flag(weight.count_ones() == 1 && weight.bits() == f.variables.len() as u64))
}

fn linear_structures(f: &Analysis, context: &Context) -> Result<Value> {
    let bits = |direction: u64| (0..f.variables.len()).map(|i| direction >> i & 1 == 1).collect();
    let basis = f.autocorrelation(context)?.linear_structures();
    Ok(Value::Points(basis.into_iter().map(bits).collect()))
}

fn annihilator(f: &Analysis, context: &Context) -> Result<Value> {
    let polynomial = f.immunity(context)?.annihilator.to_polynomial(context)?;
    Ok(Value::Polynomial(polynomial.rename(f.variables.clone())?))
}

fn annihilates(f: &Analysis, context: &Context) -> Result<Value> {
    Ok(Value::Text(if f.immunity(context)?.of_complement { "f + 1" } else { "f" }))
}
