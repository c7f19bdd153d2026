//! Value vectors as textbooks write them: `f(a,b,c) = (1,0,0,0,0,0,0,1)`, `f = (1011 1011)`.

use crate::error::{Error, Result};
use crate::form::{Bits, variables_of_length};
use crate::format::entry::{Claim, Entry, Holds};
use crate::format::input::check_function_count;
use crate::format::syntax::Heading;
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;

pub(in crate::format) const VECTOR: Entry = Entry::text(claim, read).holding(Holds::AnyVector);

/// What is inside the brackets or quotes, if there are any.
fn inside(body: &str) -> Option<&str> {
    let pairs = [
        ("(", ")"),
        ("[", "]"),
        ("{", "}"),
        ("\"", "\""),
        ("'", "'"),
        ("\\left(", "\\right)"),
        ("⟨", "⟩"),
    ];
    pairs.iter().find_map(|(open, close)| body.strip_prefix(open)?.strip_suffix(close))
}

/// The digits of a body that has nothing but bits, singly or in groups.
fn digits(body: &str) -> Option<Vec<u8>> {
    let values = inside(body).unwrap_or(body);
    let mut digits = Vec::new();
    for group in
        values.split([' ', ',', '\t', '\u{a0}', '_']).map(|group| group.trim_end_matches('\\'))
    {
        if !group.bytes().all(super::bits::is_bit) {
            return None;
        }
        digits.extend(group.bytes());
    }
    // With commas between, `10` and `11` are numbers.
    let has_numbers = values.contains(',')
        && values.split(',').any(|group| group.trim().len() > 1 && !group.contains('\\'));
    (digits.len() > 1 && !has_numbers).then_some(digits)
}

/// Plain bits and plain lists are left to their own formats.
fn claim(text: &str, options: &ReadOptions) -> Claim {
    let is_vector = |line: &str| {
        Heading::split(line).is_some_and(|(heading, body)| {
            let is_grouped = || ["00", "01", "10", "11"].iter().any(|pair| body.contains(pair));
            let is_dressed = !heading.name.is_empty() || inside(body).is_some();
            let may_be_sbox = options.expects_sbox && body.contains(' ');
            is_dressed
                && (heading.variables.is_some()
                    || (!body.contains(',') && !may_be_sbox && is_grouped()))
                && digits(body).is_some()
        })
    };
    Claim::marked_if(data_lines(text).next().is_some() && data_lines(text).all(is_vector))
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let (mut vectors, mut own) = (Vec::<Bits>::new(), None);
    for line in data_lines(text) {
        check_function_count(vectors.len() + 1)?;
        let fault = |message: String| Error::input(message).at_part(text, line);
        let parts = Heading::split(line).and_then(|(heading, body)| Some((heading, digits(body)?)));
        let (heading, digits) =
            parts.ok_or_else(|| fault("expected a vector such as f(a,b) = (0,1,1,0)".into()))?;
        let count = variables_of_length(digits.len() as u64, "values", 0)
            .map_err(|error| error.at_part(text, line))?;
        if let Some(listed) = heading.variables {
            if listed.len() != count {
                return Err(fault(format!(
                    "{} values are for {count} variables, and {} are named",
                    digits.len(),
                    listed.len()
                )));
            }
            if *own.get_or_insert(listed.clone()) != listed {
                return Err(fault("these variables differ from those above".into()));
            }
        }
        if vectors.first().is_some_and(|first| first.variables() != count) {
            return Err(fault("this vector is not as long as the first".into()));
        }
        vectors.push(Bits::from_fn(count, context, |entry| digits[entry as usize] == b'1')?);
    }
    let order_matters = vectors.iter().any(|vector| {
        let mirrored = |entry: u64| entry.reverse_bits() >> (64 - vector.variables());
        vector.ones().any(|entry| !vector.get(mirrored(entry)))
    });
    if vectors.is_empty() {
        return Err(Error::input("the input is empty"));
    }
    let mut input = Input::of_vectors(Format::Vector, vectors, options)?;
    let Some(own) = own.filter(|_| options.variables.is_none()) else { return Ok(input) };
    if order_matters {
        let reversed: Vec<&str> = own.names().iter().rev().map(String::as_str).collect();
        input.notes.push(format!(
            "read {} as the least significant bit of an entry's number; if it is the most, as in many courses, say --vars {}",
            own.names()[0],
            reversed.join(",")
        ));
    }
    Ok(Input { variables: own, ..input })
}
