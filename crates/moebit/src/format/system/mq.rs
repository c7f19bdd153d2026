//! The Fukuoka MQ challenge: a header, then the coefficients of each quadratic.

use crate::error::{Error, Result};
use crate::form::{Polynomial, TermsBuilder, Variables};
use crate::format::entry::{Claim, Entry};
use crate::format::input::check_function_count;
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};

pub(in crate::format) const MQ: Entry =
    Entry::text(|text, _| Claim::marked_if(is_mq(text)), |text, options, _| read(text, options));

fn is_mq(text: &str) -> bool {
    data_lines(text).next().is_some_and(|line| line.starts_with("Galois Field"))
}

fn is_grevlex(order: &str) -> bool {
    let order = order.to_ascii_lowercase();
    order.contains("rev") && order.contains("lex")
}

fn read(text: &str, options: &ReadOptions) -> Result<Input> {
    let (header, body) = text
        .split_once("***")
        .ok_or_else(|| Error::input("expected a line of stars after the header"))?;
    let field = |key: &str| {
        let line = data_lines(header)
            .filter_map(|line| line.split_once(':'))
            .find(|(name, _)| name.contains(key));
        line.map(|(_, value)| value.trim())
            .ok_or_else(|| Error::input(format!("the header has no line with `{key}`")))
    };
    let number = |key| {
        field(key).and_then(|value| {
            value
                .parse::<usize>()
                .map_err(|_| Error::input("expected a number").at_part(text, value))
        })
    };
    let ring = field("Galois Field")?;
    if ring != "GF(2)" {
        let degree = ring
            .split_once("/ x^")
            .and_then(|(_, rest)| rest.split(' ').next()?.parse::<u8>().ok())
            .filter(|&degree| degree < 64);
        let name = degree.map_or_else(
            || ring.chars().take(40).collect(),
            |degree| format!("GF({})", 1u64 << degree),
        );
        return Err(Error::input(format!(
            "this challenge is over {name}, and only GF(2) can be read"
        ))
        .at_part(text, ring));
    }
    if let Some(order) = field("Order").ok().filter(|order| !is_grevlex(order)) {
        let message = "only coefficients in graded reverse lex order can be read";
        return Err(Error::input(message).at_part(text, order));
    }
    let (count, equations) = (number("(n)")?, number("(m)")?);
    Variables::check_count(count)?;
    check_function_count(equations)?;
    let variables = options.name_columns(Variables::range(b'x', 1, count))?;

    let rows = body.trim_start_matches('*').split(';').map(str::trim).filter(|row| !row.is_empty());
    let equation = |row: &str| {
        // The squares are there, and fall on the linear terms.
        let products = (0..count).flat_map(|j| (0..=j).map(move |i| [Some(i), Some(j)]));
        let (mut terms, mut coefficients) = (TermsBuilder::new(count), row.split_whitespace());
        let wrong_length = || {
            Error::input(format!(
                "expected {} coefficients and a `;`",
                count * (count + 1) / 2 + count + 1
            ))
            .at_part(text, row)
        };
        for monomial in products.chain((0..count).map(|i| [Some(i), None])).chain([[None; 2]]) {
            match coefficients.next().ok_or_else(wrong_length)? {
                "0" => {}
                "1" => terms.push(monomial.into_iter().flatten()),
                other => return Err(Error::input("a coefficient is 0 or 1").at_part(text, other)),
            }
        }
        coefficients.next().map_or_else(
            || Ok(Polynomial::new(variables.clone(), terms.finish()).into()),
            |_| Err(wrong_length()),
        )
    };
    let functions = rows.map(equation).collect::<Result<Vec<_>>>()?;
    if functions.len() != equations || equations == 0 {
        return Err(Error::input(format!(
            "the header declares {equations} polynomials, and the file has {}",
            functions.len()
        )));
    }
    Ok(Input::new(Format::Mq, variables, functions))
}
