//! Writing a command's results, as text or as JSON.

use crate::args::Target;
use crate::failure::{Failure, Outcome};
use crate::output::numbers::write_joined;
use crate::output::{Out, json};
use crate::run::Run;
use moebit::format::{self, Format};
use moebit::{Function, Polynomial, Variables};
use serde_json::{Value, json};
use std::fmt::Display;
use std::io::{self, IsTerminal};

impl Run<'_> {
    /// Refuses a format that does not suit the output, or warns of its traps.
    pub fn check_target(&self, format: Format) -> Outcome {
        if self.flags.json && format.is_binary() {
            return Err(Failure::usage(format!(
                "{format} bytes do not go into JSON: use --to hex"
            )));
        }
        if format.is_binary() && self.flags.output().is_none() && io::stdout().is_terminal() {
            let advice = "use -o FILE or a pipe";
            return Err(Failure::usage(format!("{format} output is not for a terminal: {advice}")));
        }
        if format == Format::Pla {
            self.note(
                "this PLA is an ESOP, which ABC's read_pla misreads as a sum of products; \
                 --to pla-disjoint is right either way",
            );
        }
        Ok(())
    }

    /// Writes the 2^n integers that a butterfly gave as a line, or as JSON under `key`.
    pub fn write_spectrum(
        &self,
        out: &mut Out,
        key: &str,
        values: &[i32],
        remark: &str,
    ) -> Outcome {
        let variables = values.len().ilog2();
        let explanation =
            self.explain_plainly("butterfly", u64::from(variables) << variables, remark);
        if self.flags.json {
            let explain =
                explanation.map_or(String::new(), |explain| format!("\"explain\":{explain},"));
            write!(out, "{{\"variables\":{variables},{explain}\"{key}\":[")?;
        }
        write_joined(out, values, if self.flags.json { b',' } else { b' ' })?;
        Ok(writeln!(out, "{}", if self.flags.json { "]}" } else { "" })?)
    }

    /// Writes one result: `text`, or with `--json` the object.
    pub fn write_value(
        &self,
        out: &mut Out,
        text: impl Display,
        object: Value,
        explanation: Option<Value>,
    ) -> Outcome {
        if self.flags.json {
            json::line(out, &explained(object, explanation))
        } else {
            Ok(writeln!(out, "{text}")?)
        }
    }

    /// Writes functions in `format`, or as JSON under `key`, each with its explanation.
    pub fn write_each(
        &self,
        out: &mut Out,
        format: Format,
        variables: &Variables,
        key: &str,
        results: impl Iterator<Item = Outcome<(Function, Option<Value>)>>,
    ) -> Outcome {
        self.write_each_with(out, format, variables, key, &json!({}), results)
    }

    /// The same, where each JSON object starts with `facts`.
    pub fn write_each_with(
        &self,
        out: &mut Out,
        format: Format,
        variables: &Variables,
        key: &str,
        facts: &Value,
        results: impl Iterator<Item = Outcome<(Function, Option<Value>)>>,
    ) -> Outcome {
        self.check_target(format)?;
        let write = |out: &mut Out, functions| {
            Ok(format::write(out, format, variables, functions, &self.context)?)
        };
        let one_a_line =
            matches!(format, Format::Bits | Format::BitRows | Format::Hex | Format::HexRows);
        let mut together = Vec::new();
        for result in results {
            let (function, explanation) = result?;
            if self.flags.json {
                let mut object = facts.clone();
                object["variables"] = variables.len().into();
                object["names"] = variables.names().into();
                object["format"] = format.name().into();
                json::line_with_text(out, &explained(object, explanation), key, |text| {
                    write(text, vec![function])
                })?;
            } else if one_a_line {
                write(out, vec![function])?;
            } else {
                together.push(function);
            }
        }
        if together.is_empty() { Ok(()) } else { write(out, together) }
    }

    /// Writes functions that came from no transform, where there is at least one.
    pub fn write_results(
        &self,
        format: Format,
        variables: &Variables,
        key: &str,
        functions: Vec<Function>,
    ) -> Outcome {
        let functions = if format.is_vector() { self.evaluated(functions)? } else { functions };
        let results =
            functions.into_iter().map(|function| Ok((function, self.explain_no_transform())));
        self.output(|out| self.write_each(out, format, variables, key, results))
    }

    /// Writes polynomials of the same variables, where there is at least one.
    pub fn write_polynomials(
        &self,
        target: &Target,
        key: &str,
        polynomials: Vec<Polynomial>,
    ) -> Outcome {
        let variables = polynomials[0].variables().clone();
        self.write_results(
            target.format(self.flags, Format::Poly),
            &variables,
            key,
            polynomials.into_iter().map(Function::from).collect(),
        )
    }
}

pub fn explained(mut object: Value, explanation: Option<Value>) -> Value {
    if let Some(explanation) = explanation {
        object["explain"] = explanation;
    }
    object
}
