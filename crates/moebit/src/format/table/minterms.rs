//! Lists of minterms or maxterms, as courses on logic write them: `F(A,B,C) = Σm(1,3) + d(6)`.
//! The first variable is the most significant bit of each number.

use crate::error::{Error, Result};
use crate::form::{Bits, TruthTable, Variables, ones};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::{DONT_CARE_NOTE, check_function_count};
use crate::format::syntax::{Heading, arrange};
use crate::format::text::data_lines;
use crate::format::{DontCare, Format, Input, ReadOptions};
use crate::runtime::Context;
use std::ops::RangeInclusive;

pub(in crate::format) const MINTERMS: Entry = Entry::text(claim, read).holding(Holds::Values);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ones,
    Zeros,
    DontCares,
}

/// One function's lists.
#[derive(Default)]
struct Lists {
    kind: Option<Kind>,
    listed: Vec<RangeInclusive<u64>>,
    open: Vec<RangeInclusive<u64>>,
}

const SUMS: [&str; 11] =
    ["Σ", "∑", "\\sum", "\\Sigma", "sum", "Sum", "SUM", "sigma", "Sigma", "SOP", "Ʃ"];
const PRODUCTS: [&str; 9] = ["Π", "∏", "π", "\\prod", "\\Pi", "product", "Product", "prod", "POS"];
const LETTERS: [(&[&str], Kind); 3] = [
    (&["minterms", "Minterms", "minterm", "m"], Kind::Ones),
    (&["maxterms", "Maxterms", "maxterm", "M"], Kind::Zeros),
    (&["don't cares", "dc", "DC", "d", "D", "φ", "Φ", "\\phi"], Kind::DontCares),
];

fn skip_spacing(mut text: &str) -> &str {
    const SPACING: [&str; 9] =
        [" ", "\t", "\u{a0}", "\\,", "\\;", "\\ ", "\\left", "\\right", "\\limits"];
    while let Some(rest) = strip_any(text, &SPACING) {
        text = rest;
    }
    text
}

fn strip_any<'a>(text: &'a str, starts: &[&str]) -> Option<&'a str> {
    starts.iter().find_map(|start| text.strip_prefix(start))
}

/// What a list's head says.
struct Head<'a> {
    kind: Kind,
    /// Whether it has a sign or a word that no variable has.
    is_marked: bool,
    rest: &'a str,
}

/// Reads `Σm`, `\sum_{d}`, `Π`, `m` or the like.
fn head(text: &str) -> Option<Head<'_>> {
    let signs = [(&SUMS[..], Kind::Ones), (&PRODUCTS[..], Kind::Zeros)];
    let sign = signs.iter().find_map(|&(signs, kind)| Some((kind, strip_any(text, signs)?)));
    let after_sign = sign.map_or(text, |(_, rest)| skip_spacing(rest));
    let subscript = after_sign.trim_start_matches(['_', '{']);
    let letter =
        LETTERS.iter().find_map(|&(words, kind)| Some((kind, strip_any(subscript, words)?)));
    let is_marked =
        sign.is_some() || letter.is_some_and(|(_, rest)| subscript.len() - rest.len() > 2);
    let (kind, rest) = match (sign, letter) {
        (_, Some((Kind::DontCares, rest))) => (Kind::DontCares, rest),
        // `ΣM` and `Πm` are slips of case: the sign decides.
        (Some((kind, _)), Some((_, rest))) | (None, Some((kind, rest))) => (kind, rest),
        (Some((kind, _)), None) => (kind, after_sign),
        (None, None) => return None,
    };
    Some(Head { kind, is_marked, rest: skip_spacing(rest.strip_prefix('}').unwrap_or(rest)) })
}

fn number(text: &str) -> Option<(u64, &str)> {
    let digits = text.trim_start_matches(['m', 'M', '_', '{']);
    let (value, rest) = digits.split_at(digits.bytes().take_while(u8::is_ascii_digit).count());
    let is_braced = text[..text.len() - digits.len()].contains('{');
    // Numbers with leading zeros may be binary.
    if value.len() > 1 && value.starts_with('0') {
        return None;
    }
    Some((
        value.parse().ok()?,
        skip_spacing(if is_braced { rest.strip_prefix('}')? } else { rest }),
    ))
}

/// Reads `(1, 3, 5-7)`, `: 1, 3` or the `3` of `m3`. An error is the text that is at fault.
fn numbers<'a>(
    text: &'a str,
    found: &mut Vec<RangeInclusive<u64>>,
) -> std::result::Result<&'a str, &'a str> {
    let Some(mut rest) = strip_any(text, &["= (", "=(", "(", "[", "\\{", "{", ":", "="]) else {
        let (value, rest) = number(text).ok_or(text)?;
        found.push(value..=value);
        return Ok(rest);
    };
    let is_open = text[..text.len() - rest.len()].ends_with([':', '=']);
    loop {
        rest = skip_spacing(rest);
        match strip_any(rest, &[")", "]", "\\}", "}"]) {
            Some(after) if !is_open => return Ok(after),
            None if is_open && rest.is_empty() => return Ok(rest),
            _ => {}
        }
        let (first, after) = number(rest).ok_or(rest)?;
        let (last, after) = match strip_any(after, &["--", "-", "–", ".."]) {
            Some(end) => number(skip_spacing(end)).filter(|&(last, _)| last >= first).ok_or(end)?,
            None => (first, after),
        };
        found.push(first..=last);
        rest = after.strip_prefix(',').unwrap_or(after);
    }
}

impl Lists {
    /// Adds the lists of a line. An error is the text that is at fault.
    fn read<'a>(
        &mut self,
        mut text: &'a str,
        as_dont_cares: bool,
    ) -> std::result::Result<(), &'a str> {
        loop {
            let Head { kind, rest, .. } = head(text).ok_or(text)?;
            let is_open = as_dont_cares || kind == Kind::DontCares;
            if !is_open && *self.kind.get_or_insert(kind) != kind {
                return Err(text);
            }
            let rest = skip_spacing(numbers(
                rest,
                if is_open { &mut self.open } else { &mut self.listed },
            )?);
            let next = strip_any(rest, &["+", ",", "·", "⋅", "*", ".", "\\cdot"]).unwrap_or(rest);
            text = skip_spacing(next);
            if rest.is_empty() {
                return Ok(());
            }
            // Minterms add and maxterms multiply; don't-cares follow either in any way.
            let fits = rest.starts_with('+') == (self.kind == Some(Kind::Ones));
            if !fits
                && !as_dont_cares
                && head(text).is_some_and(|next| next.kind != Kind::DontCares)
            {
                return Err(rest);
            }
        }
    }
}

/// `m(1) + m(2)` may be a sum of variables, so without a sign only some lists are claimed.
fn claim(text: &str, options: &ReadOptions) -> Claim {
    let first = data_lines(text).next().and_then(Heading::split);
    let Some((heading, body, head)) =
        first.and_then(|(heading, body)| Some((heading, body, head(body)?)))
    else {
        return Claim::No;
    };
    let is_own = |name: &String| name.starts_with(['m', 'M', 's', 'S', 'p', 'P', 'π']);
    let declared = heading.variables.as_ref().or(options.variables.as_ref());
    let reads = || head.kind != Kind::DontCares && Lists::default().read(body, false).is_ok();
    let has_list = head.rest.starts_with(['(', '{', ':']) || head.rest.starts_with("\\{");
    let first_list = head.rest.split(')').next().unwrap_or("");
    let is_one_list = || body.matches(['m', 'M']).count() == 1 && first_list.contains(',');
    if body.starts_with(['Σ', '∑', 'Π', '∏', '\\'])
        && (has_list || head.rest.starts_with('['))
        && head.is_marked
        && !options.declares("Σ")
    {
        return Claim::Marked;
    }
    let is_likely = match declared {
        Some(variables) if !variables.names().iter().any(is_own) => true,
        _ => has_list && first_list.contains(',') && (head.is_marked || is_one_list()),
    };
    Claim::possible_if(is_likely && reads())
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (mut functions, mut own, mut notes) = (Vec::<Lists>::new(), None, Vec::new());
    for line in data_lines(text) {
        let fault = |part| {
            Error::input("expected a list such as F(A,B,C) = Σm(1,3,6) + d(0), or ΠM(0,5)")
                .at_part(text, part)
        };
        let (heading, body) = Heading::split(line).ok_or_else(|| fault(line))?;
        if heading.variables.is_some()
            && *own.get_or_insert(heading.variables.clone()) != heading.variables
        {
            return Err(Error::input("these variables differ from those above").at_part(text, line));
        }
        let is_named_open = matches!(heading.name, "d" | "D" | "dc" | "DC");
        // `a` to `d` may also be the segments of a display.
        let are_dont_cares =
            (is_named_open && functions.len() == 1 && data_lines(text).nth(2).is_none())
                || (!functions.is_empty()
                    && head(body).is_some_and(|head| head.kind == Kind::DontCares));
        if !are_dont_cares {
            check_function_count(functions.len() + 1)?;
            functions.push(Lists::default());
        }
        if is_named_open && are_dont_cares {
            notes.push(format!("read {} as the don't-cares of the function above it; another name makes it a function", heading.name));
        } else if is_named_open && functions.len() > 1 {
            notes.push(format!(
                "read {} as a function; for don't-cares, add + d(…) to a function's line",
                heading.name
            ));
        }
        functions.last_mut().expect("not empty").read(body, are_dont_cares).map_err(fault)?;
    }
    let ranges = || functions.iter().flat_map(|lists| lists.listed.iter().chain(&lists.open));
    let largest = ranges().map(|range| *range.end()).max().unwrap_or(0);
    let needed = largest.max(1).ilog2() as usize + 1;
    let (variables, positions) = match own.flatten() {
        Some(own) => arrange(&own, options)?,
        None => {
            let count = options.declared_count().unwrap_or(needed);
            if options.declared_count().is_none() {
                notes.push(format!("took {count} variables, of which x0 is the most significant; -n or --vars can say otherwise"));
            }
            (options.name_columns(Variables::indexed(count))?, (0..count).collect())
        }
    };
    if functions.is_empty() {
        return Err(Error::input("the input is empty"));
    }
    Bits::reserve(variables.len(), functions.len(), context)?;
    if largest >> variables.len() != 0 {
        return Err(Error::input(format!(
            "{largest} needs {needed} variables, and there are {}",
            variables.len()
        )));
    }
    if options.dont_care.is_none() && functions.iter().any(|lists| !lists.open.is_empty()) {
        notes.push(DONT_CARE_NOTE.into());
    }
    let tables = functions
        .iter()
        .map(|lists| Ok(TruthTable(table(lists, &positions, options, context)?).into()));
    Ok(Input { notes, ..Input::new(Format::Minterms, variables, tables.collect::<Result<_>>()?) })
}

/// `positions` has the place in the table of each variable, most significant first.
fn table(
    lists: &Lists,
    positions: &[usize],
    options: &ReadOptions,
    context: &Context,
) -> Result<Bits> {
    let point = |number: u64| {
        ones(number).map(|bit| 1u64 << positions[positions.len() - 1 - bit]).sum::<u64>()
    };
    let mut table = Bits::zeroed(positions.len(), context)?;
    let set = |table: &mut Bits, ranges: &[RangeInclusive<u64>], value: bool| {
        for point in ranges.iter().cloned().flatten().map(point) {
            if table.get(point) != value {
                table.flip(point);
            }
            context.check()?;
        }
        Ok::<_, Error>(())
    };
    set(&mut table, &lists.listed, true)?;
    if let Some(both) =
        lists.open.iter().cloned().flatten().find(|&number| table.get(point(number)))
    {
        return Err(Error::input(format!("{both} is listed, and is a don't-care too")));
    }
    if lists.kind == Some(Kind::Zeros) {
        table.invert();
    }
    set(&mut table, &lists.open, options.dont_care == Some(DontCare::One))?;
    Ok(table)
}
