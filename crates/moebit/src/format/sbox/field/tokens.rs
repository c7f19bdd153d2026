//! The tokens of a polynomial over GF(2^n).

use crate::format::Radix;
use crate::format::sbox::numbers::{is_bare, number};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    Number(u32),
    Name,
    Plus,
    Minus,
    Times,
    Power,
    Open,
    Close,
    Other,
}

const SYMBOLS: &[(&str, Token)] = &[
    ("**", Token::Power),
    ("^", Token::Power),
    ("+", Token::Plus),
    ("⊕", Token::Plus),
    ("\\oplus", Token::Plus),
    ("-", Token::Minus),
    ("−", Token::Minus),
    ("*", Token::Times),
    ("·", Token::Times),
    ("\\cdot", Token::Times),
    ("(", Token::Open),
    ("{", Token::Open),
    (")", Token::Close),
    ("}", Token::Close),
];

/// The text without comments above it, `$`, and a leading `S(x) =` or `x ->`.
pub(super) fn polynomial(text: &str) -> &str {
    let is_margin = |c: char| c.is_whitespace() || c == '$';
    let mut text = text.trim_matches(is_margin);
    while text.starts_with('#') {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_matches(is_margin));
    }
    let is_head = |head: &str| {
        let head = head.trim();
        let name = head.strip_suffix("(x)").or(head.strip_suffix("(X)")).unwrap_or(head);
        name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let body = |mark: &&str| text.split_once(*mark).filter(|(head, _)| is_head(head));
    ["=", "->", "↦", "→", "\\mapsto"].iter().find_map(body).map_or(text, |(_, body)| body.trim())
}

fn run_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The first token, and its length. `radix` is that of bare digits.
fn first_token(rest: &str, radix: Radix) -> (Token, usize) {
    if let Some(&(symbol, token)) = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol)) {
        return (token, symbol.len());
    }
    let first = rest.chars().next().unwrap_or(' ');
    let hex_digits = |text| run_of(text, |c| c.is_ascii_hexdigit());
    let word = first.len_utf8() + run_of(&rest[first.len_utf8()..], char::is_alphanumeric);
    // Letters are taken in, so that `5a` is never 5 times the root a.
    let length = match rest.strip_prefix("0x").map(hex_digits) {
        Some(digits @ 1..) => 2 + digits,
        _ if first.is_ascii_digit() => hex_digits(rest),
        _ if radix == Radix::Hex && is_bare(rest[..word].trim_end_matches('x')) => hex_digits(rest),
        _ if first.is_alphabetic() || first == '\\' => return (Token::Name, word),
        _ => return (Token::Other, first.len_utf8()),
    };
    (number(&rest[..length], radix).map_or(Token::Other, Token::Number), length)
}

/// Each token with its text. A line goes on only before or after a `+`.
pub(super) fn tokens(mut rest: &str, radix: Option<Radix>) -> Vec<(Token, &str)> {
    let mut tokens: Vec<(Token, &str)> = Vec::new();
    let (mut depth, mut exponent_depth) = (0usize, None);
    loop {
        let (space, after) = rest.split_at(run_of(rest, char::is_whitespace));
        if after.is_empty() {
            return tokens;
        }
        let last = tokens.last().map(|&(token, _)| token);
        if last == Some(Token::Power) {
            exponent_depth.get_or_insert(depth);
        }
        let radix = radix.filter(|_| exponent_depth.is_none()).unwrap_or(Radix::Decimal);
        let (token, length) = first_token(after, radix);
        if let Some(at) =
            space.find('\n').filter(|_| ![last, Some(token)].contains(&Some(Token::Plus)))
        {
            tokens.push((Token::Other, &space[at..=at]));
        }
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        if token != Token::Minus && exponent_depth.is_some_and(|outer| depth <= outer) {
            exponent_depth = None;
        }
        tokens.push((token, &after[..length]));
        rest = &after[length..];
    }
}
