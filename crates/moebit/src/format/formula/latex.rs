//! LaTeX mathematics. The reader of polynomials understands it.

use super::poly;
use crate::error::Result;
use crate::form::Variables;
use crate::form::name::Indexed;
use crate::format::entry::{Claim, Entry, Output};
use crate::format::terms::{Notation, Spelling, write_lines};

pub(in crate::format) const LATEX: Entry =
    Entry::text(Claim::never, poly::read).with_extensions(&["tex"]).written_by(write);

fn latex_name(name: &str) -> String {
    match Indexed::of(name) {
        Some(Indexed { letter, index }) => format!("{}_{{{index}}}", letter as char),
        None if name.chars().count() == 1 && name != "_" => name.into(),
        None => format!("\\mathit{{{}}}", name.replace('_', "\\_")),
    }
}

fn write(output: Output) -> Result<()> {
    let variables = Variables::new(output.variables.plain_names())?;
    let names = variables.names().iter().map(|name| latex_name(name)).collect();
    let notation = Notation { plus: " \\oplus ", times: " ", names };
    write_lines(output, Spelling { comment: "%", variables, notation, header: None })
}
