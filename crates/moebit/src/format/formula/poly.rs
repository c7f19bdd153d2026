//! Polynomials and formulas, one a line.

use crate::error::Result;
use crate::format::entry::{Claim, Entry, Output};
use crate::format::terms::{Spelling, write_lines};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;

pub(in crate::format) const POLY: Entry =
    Entry::text(claim, read).with_extensions(&["anf", "poly"]).written_by(write);

fn claim(text: &str, options: &ReadOptions) -> Claim {
    if options.extension != Some(Format::Vbf) && starts_as_long_polynomial(text) {
        Claim::Marked
    } else {
        Claim::Possible
    }
}

/// A long first line of `x1*x2 + …`, which is no other format unless Bosphorus comments follow.
fn starts_as_long_polynomial(text: &str) -> bool {
    let first = data_lines(text).next().and_then(|line| line.get(..4096)).unwrap_or("");
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b" +*".contains(&byte);
    first.contains('*')
        && first.bytes().all(is_plain)
        && !data_lines(text).any(|line| line.starts_with('c'))
}

pub(super) fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    syntax::read(text, syntax::PLAIN, options, context)
}

pub(in crate::format) fn write(output: Output) -> Result<()> {
    let spelling = Spelling::plain(output.variables.clone());
    write_lines(Output { format: Format::Poly, ..output }, spelling)
}
