//! Expressions in C and in Python, on values of 0 and 1.

use super::poly;
use crate::error::Result;
use crate::form::Variables;
use crate::format::entry::{Claim, Entry, Output};
use crate::format::terms::{Notation, Spelling, write_lines};
use crate::format::{Caret, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const C: Entry = Entry::text(Claim::never, read)
    .with_extensions(&["c", "h"])
    .written_by(|output| write(output, "//"));

pub(in crate::format) const PYTHON: Entry = Entry::text(Claim::never, read)
    .with_extensions(&["py"])
    .written_by(|output| write(output, "#"));

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    poly::read(text, &ReadOptions { caret: Some(Caret::Xor), ..options.clone() }, context)
}

fn write(output: Output, comment: &'static str) -> Result<()> {
    let in_code = |(plain, name): (String, &String)| {
        if name.is_ascii() && !name.contains(['{', '(']) { name.replace(',', "][") } else { plain }
    };
    let given = output.variables;
    let variables = Variables::new(given.plain_names().zip(given.names()).map(in_code))?;
    let notation = Notation { plus: " ^ ", times: "&", names: variables.names().to_vec() };
    write_lines(output, Spelling { comment, variables, notation, header: None })
}
