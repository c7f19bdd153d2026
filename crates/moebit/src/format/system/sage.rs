//! SageMath's printing, below any lines that describe the ring.

use crate::error::{Error, Result};
use crate::format::entry::{Claim, Entry};
use crate::format::formula::poly;
use crate::format::syntax::Dialect;
use crate::format::text::{data_lines, end_of};
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;

pub(in crate::format) const SAGE: Entry =
    Entry::text(|text, _| Claim::marked_if(is_sage(text)), read).written_by(poly::write);

fn is_sage_prose(line: &str) -> bool {
    [
        "Base field:",
        "Modulus:",
        "sage:",
        "Defining ",
        "Boolean PolynomialRing",
        "Polynomial Sequence",
    ]
    .iter()
    .any(|start| line.starts_with(start))
}

fn is_sage(text: &str) -> bool {
    data_lines(text).next().is_some_and(is_sage_prose)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let prose = data_lines(text).take_while(|line| is_sage_prose(line));
    if let Some(field) = prose.clone().find(|line| {
        line.starts_with("Base field:") && !line.ends_with(" size 2") && !line.ends_with("GF(2)")
    }) {
        return Err(Error::input("only polynomials over GF(2) can be read").at_part(text, field));
    }
    let start = prose.last().map_or(0, |line| end_of(text, line));
    syntax::read(text, Dialect { format: Format::Sage, start }, options, context)
}
