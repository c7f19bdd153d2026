//! The IWLS contest's tables: one output a line, last entry first. Only the extension tells them
//! from bits.

use super::bits;
use super::digits::First;
use crate::error::Result;
use crate::form::Bits;
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const TRUTH: Entry = Entry::text(claim, read)
    .holding(Holds::Values)
    .with_extensions(&["truth"])
    .written_by(|output| {
        output.each_vector(|out, table, context| bits::write(out, table, First::LastEntry, context))
    });

fn claim(text: &str, options: &ReadOptions) -> Claim {
    Claim::marked_if(options.extension == Some(Format::Truth) && bits::has_only_bits(text))
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let tables = bits::rows(text, context)?.iter().map(Bits::reversed).collect();
    Input::of_vectors(Format::Truth, tables, options)
}
