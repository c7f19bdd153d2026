//! Criteria as they are found: an aligned table, a JSON object, or the rows of a report.

use crate::failure::{Failure, Outcome};
use crate::output::Out;
use crate::run::Run;
use moebit::criteria::{self, Criterion};
use moebit::{Context, ErrorKind};
use serde_json::{Map, Value};
use std::time::Duration;

pub struct Finding {
    pub label: String,
    pub shown: String,
    pub meaning: &'static str,
}

/// The longest text in a table's cell; JSON has it all.
const LONGEST: usize = 400;

fn name<S>(criterion: &Criterion<S>) -> String {
    criterion.key().replace('_', "-")
}

/// The criteria that `--criteria` names, in their own order; all if it names none.
pub fn select<'a, S>(all: &'a [Criterion<S>], asked: &[String]) -> Outcome<Vec<&'a Criterion<S>>> {
    let is_named =
        |criterion: &Criterion<S>, asked: &String| asked.replace('_', "-") == name(criterion);
    if let Some(unknown) =
        asked.iter().find(|asked| !all.iter().any(|criterion| is_named(criterion, asked)))
    {
        let names: Vec<String> = all.iter().map(name).collect();
        return Err(Failure::usage(format!(
            "there is no criterion `{unknown}`; choose from {}",
            names.join(", ")
        )));
    }
    Ok(all
        .iter()
        .filter(|criterion| {
            asked.is_empty() || asked.iter().any(|asked| is_named(criterion, asked))
        })
        .collect())
}

/// The context for criteria: those not asked for by name get only `patience` each.
pub fn context(run: &Run, asked: &[String], patience: Duration) -> Context {
    if asked.is_empty() && !run.flags.force {
        run.context.clone().with_time_limit(patience)
    } else {
        run.context.clone()
    }
}

/// Finds and prints each criterion in turn. One that is past a limit is skipped with a note, unless
/// it was `asked` for.
pub fn gather<S>(
    run: &Run,
    out: &mut Out,
    subject: &S,
    context: &Context,
    criteria: &[&Criterion<S>],
    asked: bool,
) -> Outcome<Vec<Finding>> {
    let width = criteria.iter().map(|criterion| criterion.key().len()).max().unwrap_or(0);
    let (mut object, mut skipped, mut findings) = (Map::new(), Map::new(), Vec::new());
    let mut notes: Vec<(String, Vec<String>)> = Vec::new();
    for criterion in criteria {
        let (value, shown) = match criterion.find(subject, context).map(to_json) {
            Err(error) if error.kind() == ErrorKind::Limit && !asked => {
                let reason = error.to_string();
                skipped.insert(criterion.key().into(), reason.as_str().into());
                match notes.iter_mut().find(|(known, _)| *known == reason) {
                    Some((_, names)) => names.push(name(criterion)),
                    None => notes.push((reason, vec![name(criterion)])),
                }
                (Value::Null, "skipped".into())
            }
            Err(error) => return Err(error.into()),
            Ok(value) => (value.clone(), show(&value)),
        };
        let label = criterion.key().replace('_', " ");
        if !run.flags.json {
            writeln!(out, "{label:width$}  {shown}")?;
            out.flush()?;
        }
        object.insert(criterion.key().into(), value);
        findings.push(Finding { label, shown, meaning: criterion.meaning() });
    }
    for (reason, names) in notes {
        run.note(&format!("skipped: {reason}; ask with --criteria {}", names.join(",")));
    }
    let explanation = run.explain_plainly(
        "criteria",
        findings.len() as u64,
        "each criterion was computed exactly, or skipped",
    );
    if !skipped.is_empty() {
        object.insert("skipped".into(), skipped.into());
    }
    if run.flags.json {
        run.write_value(out, "", object.into(), explanation)?;
    }
    Ok(findings)
}

/// A number is a JSON number if it fits 64 bits, and else a decimal string.
fn to_json(value: criteria::Value) -> Value {
    use criteria::Value as Found;
    let spell = |point: Vec<bool>| -> String {
        point.into_iter().map(|bit| if bit { '1' } else { '0' }).collect()
    };
    match value {
        Found::None => Value::Null,
        Found::Flag(flag) => flag.into(),
        Found::Integer(number) => number.into(),
        Found::Large(number) => {
            u64::try_from(&number).map_or_else(|_| number.to_string().into(), Value::from)
        }
        Found::Inputs(inputs) => inputs.into(),
        Found::Points(points) => points.into_iter().map(spell).collect(),
        Found::Polynomial(polynomial) => polynomial.to_string().into(),
        Found::Text(text) => text.into(),
        other => unreachable!("{other:?} has no JSON form"),
    }
}

fn show(value: &Value) -> String {
    let whole = match value {
        Value::Null => "none".into(),
        Value::Bool(true) => "yes".into(),
        Value::Bool(false) => "no".into(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "none".into(),
        Value::Array(items) => items.iter().map(show).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    };
    match whole.char_indices().nth(if value.is_string() { LONGEST / 5 } else { LONGEST }) {
        Some((end, _)) => format!(
            "{} … (--json has it all)",
            whole[..end].rsplit_once(' ').map_or(&whole[..end], |(start, _)| start)
        ),
        None => whole,
    }
}
