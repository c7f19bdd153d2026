//! An S-box as a power map or a polynomial over GF(2^n).

mod evaluate;
mod tokens;

use super::entries::coordinates_of_width;
use crate::error::{Error, Result};
use crate::format::entry::{Claim, Entry};
use crate::format::{Format, Input, ReadOptions};
use crate::runtime::Context;
use crate::sbox::Field;
use tokens::{Token, polynomial, tokens};

pub(in crate::format) const FIELD: Entry = Entry::text(claim, read);

/// Names for the root of the modulus. SageMath's own is `z` and the degree.
const ROOTS: &[&str] = &["g", "a", "w", "z", "u", "t", "α", "ω", "\\alpha", "alpha", "\\omega"];
/// Detection looks at this many bytes.
const START_BYTES: usize = 1 << 12;

fn is_root(name: &str) -> bool {
    ROOTS.contains(&name) || name.strip_prefix('z').is_some_and(|n| n.parse::<u8>().is_ok())
}

/// The variable and the root, if there are no other names but `n`.
fn names<'a>(tokens: &[(Token, &'a str)]) -> Option<(Option<&'a str>, Option<&'a str>)> {
    let mut names: Vec<&str> = Vec::new();
    for &(token, name) in tokens {
        if token == Token::Name && name != "n" && !names.contains(&name) {
            names.push(name);
        }
        if names.len() > 2 {
            return None;
        }
    }
    match names[..] {
        [] => Some((None, None)),
        [x] if x.chars().count() == 1 => Some((Some(x), None)),
        [x @ ("x" | "X"), root] | [root, x @ ("x" | "X")] if is_root(root) => {
            Some((Some(x), Some(root)))
        }
        _ => None,
    }
}

fn size(options: &ReadOptions) -> Option<usize> {
    options.declared_count().or_else(|| Some(options.modulus?.checked_ilog2()? as usize))
}

fn claim(text: &str, options: &ReadOptions) -> Claim {
    let start = polynomial(&text[..text.floor_char_boundary(START_BYTES)]);
    let is_wanted = options.expects_sbox || options.modulus.is_some();
    let has_hex_coefficients = start.contains("0x") && start.contains("*x^");
    if !is_wanted && !has_hex_coefficients {
        return Claim::No;
    }
    let tokens = tokens(start, options.radix);
    let has_several_bits = size(options).is_some_and(|bits| bits > 1);
    let fits = match (names(&tokens), &tokens[..]) {
        // A constant, as `--interpolate` prints it, that is too short for a table in hex.
        (_, [(Token::Number(value), digits)]) => {
            *digits == format!("{value:#x}")
                && size(options).is_some_and(|bits| (3..=16).contains(&bits) && value >> bits == 0)
        }
        (Some((Some(x), root)), _) if !options.declares(x) => {
            let is_no_bit = |&(token, cell): &(Token, &str)| {
                matches!(token, Token::Number(2..) | Token::Minus) || cell.starts_with("0x")
            };
            let has = |wanted| tokens.iter().any(|&(token, _)| token == wanted);
            let is_formula = has(Token::Power) || has(Token::Times) || has(Token::Plus);
            let is_list = tokens.iter().any(|&(_, cell)| matches!(cell, "," | ";" | "\n"));
            !is_list
                && ((is_formula && tokens.iter().any(is_no_bit))
                    || (has_several_bits && x == "x" && root.is_none() && !has(Token::Other)))
        }
        _ => false,
    };
    Claim::possible_if(fits)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let bits = size(options).ok_or_else(|| {
        Error::input(
            "a polynomial over GF(2^n) needs its size: -n gives the bits, or --from poly reads \
             a Boolean polynomial",
        )
    })?;
    let field = Field::new(bits, options.modulus)?;
    context.reserve(32.0 * text.len() as f64, "this polynomial")?;
    let tokens = tokens(polynomial(text), options.radix);
    let (variable, root) = names(&tokens).ok_or_else(|| {
        Error::input("a polynomial over GF(2^n) has one variable x, and perhaps a root g or a")
    })?;
    let values = evaluate::everywhere(text, &tokens, variable, &field, context)?;
    let mut input = coordinates_of_width(Format::Field, &values, bits, options, context)?;
    let modulus = field.modulus();
    if options.modulus.is_none() {
        input =
            input.noting(format!("the field's modulus is {modulus:#x}; --modulus sets another"));
    }
    if let Some(root) = root {
        input = input.noting(format!("read {root} as the root 0x2 of the modulus"));
    }
    let is_bare_coefficient = |(index, &(token, digits)): (usize, &(Token, &str))| {
        let mut before = tokens[..index].iter().rev().map(|&(token, _)| token);
        matches!(token, Token::Number(10..))
            && !digits.starts_with("0x")
            && before.find(|token| !matches!(token, Token::Open | Token::Minus))
                != Some(Token::Power)
    };
    if options.radix.is_none() && tokens.iter().enumerate().any(is_bare_coefficient) {
        input = input.noting("read the coefficients as decimal; --radix says otherwise");
    }
    Ok(input)
}
