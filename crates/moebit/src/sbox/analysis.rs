//! The criteria of an S-box, for the command, the report and Python alike.

use super::{Differential, Linear, SBox};
use crate::criteria::{Criterion, Shared, Value};
use crate::error::Result;
use crate::runtime::Context;
use std::sync::OnceLock;

/// An S-box, with what its [criteria](Self::CRITERIA) share, each computed once.
#[derive(Debug)]
pub struct Analysis {
    sbox: SBox,
    degrees: OnceLock<(Option<usize>, Option<usize>)>,
    differential: Shared<Differential>,
    linear: Shared<Linear>,
}

impl Analysis {
    /// Every criterion, in the order of their cost, so that the quick ones never wait.
    pub const CRITERIA: &[Criterion<Self>] = CRITERIA;

    /// Computes nothing yet.
    pub fn new(sbox: SBox) -> Self {
        Self {
            sbox,
            degrees: OnceLock::new(),
            differential: Shared::default(),
            linear: Shared::default(),
        }
    }

    /// The S-box.
    pub fn sbox(&self) -> &SBox {
        &self.sbox
    }

    /// Work that was refused at a limit is refused again at once, until this is called.
    pub fn forget_refusals(&self) {
        self.differential.forget_refusal();
        self.linear.forget_refusal();
    }

    fn degrees(&self) -> (Option<usize>, Option<usize>) {
        // No lock is held while they are computed: a forked child would wait for it for good.
        let degrees = self.degrees.get().copied().unwrap_or_else(|| self.sbox.degrees());
        *self.degrees.get_or_init(|| degrees)
    }

    fn differential(&self, context: &Context) -> Result<&Differential> {
        self.differential.get(|| self.sbox.differential(context))
    }

    fn linear(&self, context: &Context) -> Result<&Linear> {
        self.linear.get(|| self.sbox.linear(context))
    }

    fn boomerang_uniformity(&self, context: &Context) -> Result<Value> {
        if !self.sbox.is_permutation() {
            return Ok(Value::None);
        }
        self.sbox.boomerang_uniformity(context).map(Value::number)
    }
}

const CRITERIA: &[Criterion<Analysis>] = &[
    Criterion {
        key: "input_bits",
        meaning: "The width of an input, n.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::number(s.sbox.input_bits())),
    },
    Criterion {
        key: "output_bits",
        meaning: "The width of an output, m.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::number(s.sbox.output_bits())),
    },
    Criterion {
        key: "permutation",
        meaning: "Whether n = m and every output occurs.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::Flag(s.sbox.is_permutation())),
    },
    Criterion {
        key: "balanced",
        meaning: "Whether all outputs occur equally often.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::Flag(s.sbox.is_balanced())),
    },
    Criterion {
        key: "fixed_points",
        meaning: "The inputs x with S(x) = x.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::Inputs(s.sbox.fixed_points())),
    },
    Criterion {
        key: "min_degree",
        meaning: "The least degree of a sum of output bits.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::or_minus_one(s.degrees().0)),
    },
    Criterion {
        key: "max_degree",
        meaning: "The greatest degree of a sum of output bits.",
        is_ready: |_| true,
        find: |s, _| Ok(Value::or_minus_one(s.degrees().1)),
    },
    Criterion {
        key: "quadratic_equations",
        meaning: "Independent equations of degree at most 2 between inputs and outputs.",
        is_ready: |_| false,
        find: |s, context| Ok(Value::number(s.sbox.equations(2, context)?.len())),
    },
    Criterion {
        key: "linearity",
        meaning: "The largest absolute Walsh value of a sum of output bits; lower is better.",
        is_ready: |s| s.linear.is_known(),
        find: |s, context| Ok(Value::number(s.linear(context)?.linearity)),
    },
    Criterion {
        key: "nonlinearity",
        meaning: "The least distance from a sum of output bits to an affine function.",
        is_ready: |s| s.linear.is_known(),
        find: |s, context| Ok(Value::number(s.linear(context)?.nonlinearity)),
    },
    Criterion {
        key: "linear_branch_number",
        meaning: "The fewest active bits in a biased linear approximation.",
        is_ready: |s| s.linear.is_known(),
        find: |s, context| Ok(Value::number(s.linear(context)?.branch_number)),
    },
    Criterion {
        key: "almost_bent",
        meaning: "Whether n = m is odd and the linearity is the least possible.",
        is_ready: |s| s.linear.is_known(),
        find: |s, context| Ok(Value::Flag(s.linear(context)?.is_almost_bent)),
    },
    Criterion {
        key: "differential_uniformity",
        meaning: "The most inputs that take one input difference to one output difference.",
        is_ready: |s| s.differential.is_known(),
        find: |s, context| Ok(Value::number(s.differential(context)?.uniformity)),
    },
    Criterion {
        key: "differential_branch_number",
        meaning: "The fewest active bits in a possible differential.",
        is_ready: |s| s.differential.is_known(),
        find: |s, context| Ok(Value::number(s.differential(context)?.branch_number)),
    },
    Criterion {
        key: "apn",
        meaning: "Whether n = m and the differential uniformity is 2.",
        is_ready: |s| s.differential.is_known(),
        find: |s, context| Ok(Value::Flag(s.differential(context)?.is_apn)),
    },
    Criterion {
        key: "boomerang_uniformity",
        meaning: "The largest nontrivial BCT entry; only a permutation has one.",
        is_ready: |_| false,
        find: Analysis::boomerang_uniformity,
    },
];
