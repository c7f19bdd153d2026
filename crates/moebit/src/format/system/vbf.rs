//! The VBF library's polynomials.

use crate::error::Result;
use crate::form::name::Indexed;
use crate::form::{Function, Variables, ones};
use crate::format::entry::{Claim, Entry};
use crate::format::syntax::Dialect;
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;

pub(in crate::format) const VBF: Entry = Entry::text(claim, read).with_extensions(&["pol"]);

fn claim(text: &str, options: &ReadOptions) -> Claim {
    Claim::possible_if(options.extension == Some(Format::Vbf) || is_vbf(text))
}

/// VBF prints terms by increasing index, with x1 as the most significant bit, and no signs between
/// factors. Several lines in that order are unlikely to come from anywhere else.
fn is_vbf(text: &str) -> bool {
    let rank = |term: &str| -> Option<u64> {
        let indices = term.strip_prefix('x').map(|factors| {
            factors
                .split('x')
                .map(|index| index.parse::<u32>().ok().filter(|index| (1..64).contains(index)))
        });
        indices.map_or((term == "1").then_some(0), |mut indices| {
            indices.try_fold(0, |rank, index| Some(rank | 1 << (63 - index?)))
        })
    };
    let (mut lines, mut products) = (0, 0);
    for line in data_lines(text) {
        let mut last = None;
        for term in line.split('+').map(rank) {
            if term <= last {
                return false;
            }
            (last, products) =
                (term, products + usize::from(ones(term.unwrap_or(0)).nth(1).is_some()));
        }
        lines += 1;
    }
    lines > 1 && products >= 4
}

/// One output bit a line, most significant first; x1 is the most significant input bit.
fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut input =
        syntax::read(text, Dialect { format: Format::Vbf, start: 0 }, options, context)?;
    let reverses_inputs = options.variables.is_none()
        && input.variables.names().first().is_some_and(|name| Indexed::of(name).is_some());
    if reverses_inputs {
        input.variables = Variables::new(input.variables.names().iter().rev())?;
        let reorder = |function: Function| {
            Ok(function.into_polynomial(context)?.with_variables(&input.variables)?.into())
        };
        input.functions = input.functions.into_iter().map(reorder).collect::<Result<_>>()?;
    }
    input.functions.reverse();
    input.guessed_start = false;
    Ok(input.noting(if reverses_inputs {
        "read as VBF: x1 and the first line are the most significant bits, and so come last; \
         --from poly keeps their order"
    } else {
        "read as VBF: the first line is the most significant output, and so comes last, while \
         the variables keep their order; --from poly keeps that of the lines too"
    }))
}
