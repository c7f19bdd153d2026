//! The tokens of a formula, in all the spellings that people type or paste.

use super::symbols::Symbols;
use crate::error::{Error, Result};
use crate::form::name::{self, Indexed, is_word_char};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(in crate::format) enum Token {
    /// The number that [`Symbols`] gave it.
    Variable(u32),
    Number(u32),
    Plus,
    /// A sum or a power.
    Caret,
    /// A power whatever follows: `**`, or a superscript with its value.
    Power(Option<u32>),
    Times,
    Or,
    Not,
    Open,
    Close,
    Equals,
    Comma,
    Semicolon,
    LineEnd,
    End,
}

/// What the whole text shows about its own habits.
#[derive(Default)]
pub(super) struct Habits {
    pub(super) has_product_sign: bool,
    /// A word such as `r1k3` that was read as a product of two different letters.
    pub(super) mixed_run: Option<String>,
}

pub(in crate::format) struct Lexer<'a> {
    pub(super) text: &'a str,
    /// Where the last token starts.
    pub(super) start: usize,
    pub(super) position: usize,
    /// The end of a word such as `x1x2x3` that is known to be all letters with indices.
    run_end: usize,
    pub(in crate::format) symbols: Symbols,
    pub(super) habits: Habits,
}

/// Words that are operators, and LaTeX commands. `None` is layout.
const SPELLINGS: [(&str, Option<Token>); 33] = [
    ("xor", Some(Token::Plus)),
    ("and", Some(Token::Times)),
    ("or", Some(Token::Or)),
    ("not", Some(Token::Not)),
    ("true", Some(Token::Number(1))),
    ("false", Some(Token::Number(0))),
    ("\\oplus", Some(Token::Plus)),
    ("\\cdot", Some(Token::Times)),
    ("\\times", Some(Token::Times)),
    ("\\land", Some(Token::Times)),
    ("\\wedge", Some(Token::Times)),
    ("\\lor", Some(Token::Or)),
    ("\\vee", Some(Token::Or)),
    ("\\neg", Some(Token::Not)),
    ("\\lnot", Some(Token::Not)),
    ("\\bar", Some(Token::Not)),
    ("\\overline", Some(Token::Not)),
    ("\\left", None),
    ("\\right", None),
    ("\\big", None),
    ("\\bigl", None),
    ("\\bigr", None),
    ("\\quad", None),
    ("\\qquad", None),
    ("\\\\", None),
    ("\\,", None),
    ("\\;", None),
    ("\\!", None),
    ("\\ ", None),
    ("\\[", None),
    ("\\]", None),
    ("\\(", None),
    ("\\)", None),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn spelled(word: &str) -> Option<Option<Token>> {
    SPELLINGS
        .iter()
        .find(|(spelling, _)| spelling.eq_ignore_ascii_case(word))
        .map(|&(_, token)| token)
}

impl<'a> Lexer<'a> {
    pub(in crate::format) fn new(text: &'a str, position: usize, symbols: Symbols) -> Self {
        Self { text, start: position, position, run_end: 0, symbols, habits: Habits::default() }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.text, self.start)
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The common tokens of machine-written polynomials are read here, the others out of line.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Token> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.position) == Some(&b' ') {
            self.position += 1;
        }
        self.start = self.position;
        match bytes.get(self.position) {
            Some(b'+') => {
                self.position += 1;
                return Ok(Token::Plus);
            }
            Some(b'*') if bytes.get(self.position + 1) != Some(&b'*') => {
                self.position += 1;
                self.habits.has_product_sign = true;
                return Ok(Token::Times);
            }
            _ => {}
        }
        if let Some((name, end)) = Indexed::scan(bytes, self.position)
            && (end <= self.run_end
                || matches!(bytes.get(end), Some(b' ' | b'*' | b'+' | b'\n' | b')')))
        {
            return self.indexed(name, end);
        }
        self.next_uncommon()
    }

    /// Reads a `*x12` whose variable has been seen before, if that comes next. Machine-written text
    /// is mostly these, and this takes no branch on the number of digits.
    #[inline(always)]
    pub(super) fn next_plain_factor(&mut self) -> Option<u32> {
        let bytes = *self.text.as_bytes()[self.position..]
            .first_chunk::<8>()
            .filter(|bytes| bytes[0] == b'*')?;
        let digits = (u64::from_le_bytes(bytes) >> 16) ^ 0x3030_3030_3030_3030;
        let not_digits =
            (digits | digits.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0;
        let length = not_digits.trailing_zeros() as usize / 8;
        if !(1..=5).contains(&length) || !matches!(bytes[2 + length], b'*' | b' ' | b'+' | b'\n') {
            return None;
        }
        // Three multiplications join the digits in pairs, in fours, and in all.
        let pairs =
            (digits << (64 - 8 * length)).wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        let number = self.symbols.known(Indexed {
            letter: bytes[1],
            index: (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32,
        })?;
        (self.start, self.position, self.habits.has_product_sign) =
            (self.position + 1, self.position + 2 + length, true);
        Some(number)
    }

    #[inline(always)]
    fn indexed(&mut self, name: Indexed, end: usize) -> Result<Token> {
        self.position = end;
        self.symbols
            .indexed(name)
            .map(Token::Variable)
            .map_err(|error| error.at(self.text, self.start))
    }

    #[inline(never)]
    fn next_uncommon(&mut self) -> Result<Token> {
        loop {
            self.start = self.position;
            let rest = self.rest();
            let Some(first) = rest.chars().next() else {
                return Ok(Token::End);
            };
            if first == '#' || first == '%' || rest.starts_with("//") {
                self.position += rest.find('\n').unwrap_or(rest.len());
                continue;
            }
            let token = match first {
                '0'..='9' => Some(self.number()),
                '\\' => self.command()?,
                '_' => Some(self.word()?),
                _ if first.is_alphabetic() => Some(self.word()?),
                _ => self.sign(first)?,
            };
            self.habits.has_product_sign |= token == Some(Token::Times);
            if let Some(token) = token {
                return Ok(token);
            }
        }
    }

    fn number(&mut self) -> Token {
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        let value = self.rest()[..length].parse().unwrap_or(u32::MAX);
        self.position += length;
        Token::Number(value)
    }

    fn sign(&mut self, sign: char) -> Result<Option<Token>> {
        self.position += sign.len_utf8();
        if "&|*=".contains(sign) && self.rest().starts_with(sign) {
            self.position += 1;
            if sign == '*' {
                return Ok(Some(Token::Power(None)));
            }
        }
        let after = self.rest();
        Ok(Some(match sign {
            '\n' => Token::LineEnd,
            '+' | '⊕' | '⨁' | '⊻' | '-' | '−' => Token::Plus,
            '^' => Token::Caret,
            // In LaTeX's aligned equations, & only marks a column.
            '&' if ["=", "+", "\\oplus"].iter().any(|sum| after.trim_start().starts_with(sum)) => {
                return Ok(None);
            }
            '*' | '·' | '⋅' | '∙' | '•' | '×' | '∗' | '&' | '∧' => Token::Times,
            '|' | '∨' => Token::Or,
            '!' if after.starts_with('=') => return Err(self.fault("write a != b as a + b = 1")),
            '~' | '!' | '¬' => Token::Not,
            '(' | '{' => Token::Open,
            ')' | '}' => Token::Close,
            '=' => Token::Equals,
            ',' => Token::Comma,
            ';' => Token::Semicolon,
            '.' if after.trim_start_matches([' ', '$', '\r', '\n']).is_empty() => return Ok(None),
            '$' | '\u{200b}' | '\u{feff}' => return Ok(None),
            '\'' | '’' => {
                return Err(
                    self.fault("write a complement as ~a; note that + is XOR here, and | is OR")
                );
            }
            '⊗' => {
                return Err(self.fault("the exclusive product is the command `mul --exclusive`"));
            }
            _ if sign.is_whitespace() => return Ok(None),
            _ => match SUPERSCRIPTS.chars().position(|digit| digit == sign) {
                Some(value) => Token::Power(Some(value as u32)),
                None => return Err(self.fault(format!("{sign:?} has no meaning in a polynomial"))),
            },
        }))
    }

    fn command(&mut self) -> Result<Option<Token>> {
        let after = &self.rest()[1..];
        let blank = after.len() - after.trim_start_matches([' ', '\r']).len();
        if after[blank..].starts_with('\n') {
            self.position += blank + 2;
            return Ok(None);
        }
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        let command =
            &self.rest()[..=if letters > 0 { letters } else { after.ceil_char_boundary(1) }];
        self.position += command.len();
        if let Some(name) = self.braced_name(command) {
            return self
                .symbols
                .named(&name)
                .map(|number| Some(Token::Variable(number)))
                .map_err(|error| error.at(self.text, self.start));
        }
        spelled(command)
            .ok_or_else(|| self.fault(format!("{command} has no meaning in a polynomial")))
    }

    /// Reads the name in LaTeX's `\mathit{key\_a}`, after that command.
    fn braced_name(&mut self, command: &str) -> Option<String> {
        let is_font = ["\\mathit", "\\mathrm", "\\text"].contains(&command);
        let (inside, _) = self.rest().strip_prefix('{').filter(|_| is_font)?.split_once('}')?;
        let name = name::plain(&inside.replace("\\_", "_"))?;
        self.position += inside.len() + 2;
        Some(name)
    }

    /// A name, an operator in letters, or the first factor of a product such as `x1x2`.
    fn word(&mut self) -> Result<Token> {
        let (bytes, rest) = (self.text.as_bytes(), self.rest());
        let is_declared = self.symbols.has_compound_names()
            && name::scan(rest).is_some_and(|(name, _)| self.symbols.declares(&name));
        if let Some((first, first_end)) =
            Indexed::scan(bytes, self.position).filter(|_| !is_declared)
        {
            let (mut end, mut mixed) = (first_end, false);
            while let Some((next, next_end)) = Indexed::scan(bytes, end) {
                (end, mixed) = (next_end, mixed || next.letter != first.letter);
            }
            let closed = !bytes[end - 1].is_ascii_digit() && bytes[end - 1].is_ascii();
            if !self.text[end..].starts_with(|c| c == '[' || (is_word_char(c) && !closed)) {
                if mixed {
                    self.habits.mixed_run.get_or_insert_with(|| {
                        self.text[self.position..end].chars().take(40).collect()
                    });
                }
                self.run_end = end;
                return self.indexed(first, first_end);
            }
        }
        let letters = &rest[..rest.find(|c| !is_word_char(c)).unwrap_or(rest.len())];
        if let Some(Some(operator)) = spelled(letters) {
            self.position += letters.len();
            return Ok(operator);
        }
        let (name, length) = name::scan(rest).expect("the caller saw a letter");
        let (name, length) = match self.declared_prefix(&name) {
            Some(prefix) if rest.starts_with(prefix) => (prefix, prefix.len()),
            _ => (name.as_str(), length),
        };
        self.position += length;
        self.symbols
            .named(name)
            .map(Token::Variable)
            .map_err(|error| error.at(self.text, self.start))
    }

    /// With `a` and `b` declared and `ab` not, `ab` is a product: this is its first factor.
    fn declared_prefix<'n>(&self, word: &'n str) -> Option<&'n str> {
        const LONGEST_NAME: usize = 32;
        if self.symbols.is_undeclared() || self.symbols.declares(word) {
            return None;
        }
        let ends =
            word.char_indices().skip(1).take(LONGEST_NAME).filter(|(_, c)| c.is_alphabetic());
        ends.map(|(end, _)| &word[..end]).filter(|prefix| self.symbols.declares(prefix)).last()
    }
}
