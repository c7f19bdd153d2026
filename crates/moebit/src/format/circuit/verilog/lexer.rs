//! Verilog's tokens. Each is a slice of the text, and the end is an empty one.

use crate::error::{Error, Result};

/// The longer come first. Those that are not read are here so that they do not pass as two others.
const OPERATORS: [&str; 17] = [
    "===", "!==", "<<<", ">>>", "==", "!=", "&&", "||", "<<", ">>", "~&", "~|", "~^", "^~", "<=",
    "+:", "-:",
];

/// What is skipped, from its opening to its close.
const SKIPPED: [(&str, &str); 5] =
    [("//", "\n"), ("/*", "*/"), ("(*", "*)"), ("`timescale", "\n"), ("`default_nettype", "\n")];

pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    /// The token at hand. An escaped name has its backslash.
    pub(super) token: &'a str,
    rest: &'a str,
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte)).count()
}

/// A constant may have spaces on both sides of its base, as in `4 'h f`.
fn number_length(text: &str) -> usize {
    let size = word_length(text);
    let Some(based) = text[size..].trim_start().strip_prefix('\'') else { return size };
    let digits = based.strip_prefix(|c| "bodhBODH".contains(c)).map_or(based, str::trim_start);
    text.len() - digits.len() + word_length(digits)
}

/// Where `*)` is, outside the strings that an attribute may hold.
fn end_of_attribute(inside: &str) -> Option<usize> {
    let (mut in_string, mut bytes) = (false, inside.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => _ = bytes.next(),
            b'*' if !in_string && inside[at..].starts_with("*)") => return Some(at),
            _ => {}
        }
    }
    None
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut rest = text.trim_start();
        // Any text may start with such comments, and a Markdown fence becomes one.
        while rest.starts_with('#') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        let mut lexer = Self { text, token: "", rest };
        lexer.take()?;
        Ok(lexer)
    }

    fn skip(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            let Some(&(open, close)) = SKIPPED.iter().find(|(open, _)| self.rest.starts_with(open))
            else {
                return Ok(());
            };
            let inside = &self.rest[open.len()..];
            self.rest =
                match if open == "(*" { end_of_attribute(inside) } else { inside.find(close) } {
                    Some(end) => &inside[end + close.len()..],
                    None if close == "\n" => &inside[inside.len()..],
                    None => {
                        let error = Error::input(format!("this {open} has no {close}"));
                        return Err(error.at_part(self.text, self.rest));
                    }
                };
        }
    }

    /// Gives the token at hand, and moves on.
    pub(super) fn take(&mut self) -> Result<&'a str> {
        self.skip()?;
        let rest = self.rest;
        let length = match rest.chars().next() {
            None => 0,
            Some('\\') => rest.find(char::is_whitespace).unwrap_or(rest.len()),
            Some('0'..='9' | '\'') => number_length(rest),
            Some('a'..='z' | 'A'..='Z' | '_' | '$' | '`') => 1 + word_length(&rest[1..]),
            Some(other) => (OPERATORS.iter().find(|operator| rest.starts_with(**operator)))
                .map_or(other.len_utf8(), |operator| operator.len()),
        };
        self.rest = &rest[length..];
        Ok(std::mem::replace(&mut self.token, &rest[..length]))
    }

    pub(super) fn take_if(&mut self, token: &str) -> Result<bool> {
        if self.token == token { self.take().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.take_if(token)? { Ok(()) } else { Err(self.unexpected(token)) }
    }

    pub(super) fn is_at_name(&self) -> bool {
        self.token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            || (self.token.starts_with('\\') && self.token.len() > 1)
    }

    /// Takes a name. Its backslash is no part of it.
    pub(super) fn name(&mut self) -> Result<&'a str> {
        if !self.is_at_name() {
            return Err(self.unexpected("a name"));
        }
        let token = self.take()?;
        Ok(token.strip_prefix('\\').unwrap_or(token))
    }

    pub(super) fn index(&mut self) -> Result<u32> {
        let index = self.token.parse().map_err(|_| self.unexpected("a plain number"))?;
        self.take().map(|_| index)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let message = match self.token {
            "" => format!("expected {expected}, and the text ends"),
            _ => format!(
                "expected {expected}. Only structural Verilog is read: \
                 Yosys's `synth -flatten; write_blif` turns the rest into gates"
            ),
        };
        Error::input(message).at_part(self.text, self.token)
    }
}
