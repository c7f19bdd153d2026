//! Writing a sum of products term by term: as text, as a PLA, or as a quantum circuit.

use super::pla::write_sizes;
use crate::error::{Error, Result};
use crate::form::Variables;
use crate::format::entry::{Claim, Entry, Output};
use crate::format::terms::reads_back_as;
use crate::format::{Format, write};
use crate::polarity::{self, Esop, factors};
use crate::runtime::Context;
use std::io::Write;

pub(in crate::format) const QASM: Entry =
    Entry::text(Claim::never, |_, _, _| Err(Error::input("qasm can be written, but not read")))
        .with_extensions(&["qasm"])
        .written_by(positive_qasm);

/// Writes a form with its terms as they are: as [`Format::Poly`], where a negated x is `(x + 1)`,
/// as [`Format::Pla`] or as [`Format::Qasm`]. Any other format gets it as a circuit.
///
/// # Errors
/// As for [`write()`].
pub fn write_esop(
    out: &mut dyn Write,
    format: Format,
    variables: &Variables,
    esop: &Esop,
    context: &Context,
) -> Result<()> {
    if variables.len() != esop.variables {
        let (given, count) = (variables.len(), esop.variables);
        return Err(Error::input(format!("{given} names were given for {count} variables")));
    }
    match format {
        Format::Poly => text(out, variables, esop, context),
        Format::Pla => pla(out, variables, esop),
        Format::Qasm => qasm(out, variables, esop),
        _ => write(out, format, variables, esop.functions(variables, context)?, context),
    }
}

fn text(out: &mut dyn Write, variables: &Variables, esop: &Esop, context: &Context) -> Result<()> {
    let mut occurs = vec![false; variables.len()];
    esop.terms().flat_map(|term| factors(term.0)).for_each(|(variable, _)| occurs[variable] = true);
    if !reads_back_as(variables, &occurs) {
        writeln!(out, "# vars {variables}")?;
    }
    // Lone names and constants could be taken for a table.
    let terms_of = |output: usize| esop.terms().rev().filter(move |term| term.1[output] == b'1');
    if (0..esop.names.len()).all(|output| terms_of(output).nth(1).is_none()) {
        writeln!(out, "# format poly")?;
    }
    let spelled = |name: &String| [name.clone(), format!("({name} + 1)")];
    let literals: Vec<[String; 2]> = variables.names().iter().map(spelled).collect();
    for output in 0..esop.names.len() {
        let mut plus = "";
        for (term, _) in terms_of(output) {
            let literal = |(variable, is_negated): (usize, bool)| {
                &*literals[variable][usize::from(is_negated)]
            };
            let product = factors(term).map(literal).collect::<Vec<&str>>().join("*");
            write!(out, "{plus}{}", if product.is_empty() { "1" } else { &product })?;
            plus = " + ";
            context.check()?;
        }
        writeln!(out, "{}", if plus.is_empty() { "0" } else { "" })?;
    }
    Ok(())
}

fn pla(out: &mut dyn Write, variables: &Variables, esop: &Esop) -> Result<()> {
    write_sizes(out, variables, esop.names.len())?;
    writeln!(out, ".p {}\n.type esop", esop.term_count())?;
    for (literals, outputs) in esop.terms() {
        out.write_all(&[literals, b" ", outputs, b"\n"].concat())?;
    }
    Ok(writeln!(out, ".e")?)
}

fn positive_qasm(output: Output) -> Result<()> {
    let polarity = Some("0".repeat(output.variables.len()));
    let options = polarity::Options { polarity, ..Default::default() };
    let (esop, _) = polarity::minimize(&output.functions, &options, output.context)?;
    qasm(output.out, output.variables, &esop)
}

/// OpenQASM 3. Each function is added into its own qubit, by one controlled NOT for each term.
fn qasm(out: &mut dyn Write, variables: &Variables, esop: &Esop) -> Result<()> {
    writeln!(out, "OPENQASM 3.0;\ninclude \"stdgates.inc\";")?;
    if !variables.is_empty() {
        writeln!(out, "qubit[{}] inputs; // {variables}", variables.len())?;
    }
    writeln!(out, "qubit[{}] outputs;", esop.names.len())?;
    for (literals, outputs) in esop.terms() {
        let (mut modifiers, mut controls) = (String::new(), String::new());
        for (modifier, wanted) in [("ctrl", false), ("negctrl", true)] {
            let chosen = factors(literals).filter(|&(_, is_negated)| is_negated == wanted);
            match chosen.clone().count() {
                0 => {}
                1 => modifiers += &format!("{modifier} @ "),
                count => modifiers += &format!("{modifier}({count}) @ "),
            }
            chosen.for_each(|(variable, _)| controls += &format!("inputs[{variable}], "));
        }
        for output in (0..outputs.len()).filter(|&output| outputs[output] == b'1') {
            writeln!(out, "{modifiers}x {controls}outputs[{output}];")?;
        }
    }
    Ok(())
}
