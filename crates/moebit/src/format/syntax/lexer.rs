//! Cutting a formula into tokens. Every character is understood, or refused.

use super::doubts::Habits;
use super::layout::{self, Layout};
use super::spelling::{self, Token};
use super::symbols::Symbols;
use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::format::{Plus, ReadOptions};
use std::cell::OnceCell;

/// What the grammar expects next, which tells `nand` the operator from `nand` the name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Due {
    Operand,
    Operator,
}

pub(in crate::format) struct Lexer<'a> {
    pub(super) text: &'a str,
    /// Where the last token starts.
    pub(super) start: usize,
    pub(super) position: usize,
    /// The end of a word such as `x1x2x3` that is known to be all letters with indices.
    pub(super) run_end: usize,
    pub(in crate::format) symbols: Symbols,
    pub(super) habits: Habits,
    /// What `+` is.
    plus: Token,
    is_tex: OnceCell<bool>,
    has_columns: OnceCell<bool>,
    has_modulus: OnceCell<bool>,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

impl<'a> Lexer<'a> {
    pub(in crate::format) fn new(text: &'a str, position: usize, options: &ReadOptions) -> Self {
        Self {
            text,
            start: position,
            position,
            run_end: 0,
            symbols: Symbols::new(options.variables.clone()),
            habits: Habits::default(),
            plus: if options.plus == Some(Plus::Or) { Token::Or } else { Token::Plus },
            is_tex: OnceCell::new(),
            has_columns: OnceCell::new(),
            has_modulus: OnceCell::new(),
        }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.text, self.start)
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn has_any(&self, marks: &[&str]) -> bool {
        crate::format::text::data_lines(self.text)
            .any(|line| marks.iter().any(|mark| line.contains(mark)))
    }

    pub(super) fn is_tex(&self) -> bool {
        let marks = ["$", "_{", "\\oplus", "\\cdot", "\\begin", "\\bar", "\\overline"];
        *self.is_tex.get_or_init(|| self.has_any(&marks))
    }

    /// Whether `&` marks columns, as it does among LaTeX's rows.
    fn has_columns(&self) -> bool {
        *self.has_columns.get_or_init(|| self.has_any(&["\\\\", "\\begin{"]))
    }

    /// The text after any blanks, comments and layout.
    pub(super) fn ahead(&self) -> &'a str {
        layout::skip_layout(self.rest(), || self.has_columns())
    }

    /// The common tokens of machine-written polynomials are read here, the others out of line.
    #[inline(always)]
    pub(super) fn next(&mut self, due: Due) -> Result<Token> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.position) == Some(&b' ') {
            self.position += 1;
        }
        self.start = self.position;
        match bytes.get(self.position) {
            Some(b'+') => {
                self.position += 1;
                return Ok(self.plus);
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
        self.next_uncommon(due)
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
    pub(super) fn indexed(&mut self, name: Indexed, end: usize) -> Result<Token> {
        self.position = end;
        self.symbols
            .indexed(name)
            .map(Token::Variable)
            .map_err(|error| error.at(self.text, self.start))
    }

    #[inline(never)]
    fn next_uncommon(&mut self, due: Due) -> Result<Token> {
        let mut after_gap = false;
        let token = loop {
            self.start = self.position;
            let Some((layout, rest)) = self.layout(due) else { break self.token(due)? };
            self.position = self.text.len() - rest.len();
            match layout {
                Layout::Nothing => {}
                Layout::Gap => after_gap = true,
                Layout::RowEnd => break Token::LineEnd,
                Layout::End => break Token::Semicolon,
                Layout::Begin => {
                    return Err(
                        self.fault("a definition by cases cannot be read: write one formula")
                    );
                }
            }
        };
        if after_gap && due == Due::Operator && token.starts_operand() {
            return Err(self.fault("expected an operator; give each formula a line of its own"));
        }
        let habits = &mut self.habits;
        match token {
            Token::Times => habits.has_product_sign = true,
            Token::Not | Token::Negated(_) => habits.has_negation = true,
            Token::Prime => (habits.has_negation, habits.has_prime) = (true, true),
            Token::Or if !self.text[self.start..].starts_with('+') => habits.has_or = true,
            Token::Implies | Token::Iff => habits.has_logic_sign = true,
            _ => {}
        }
        let written = &self.text[self.start..self.position];
        habits.has_xor |= matches!(written, "⊕" | "⨁" | "⊻" | "\\oplus" | "\\veebar");
        habits.has_logic_sign |= matches!(written, "∨" | "¬");
        Ok(token)
    }

    /// What stands at the position and is no token, and the text after it.
    fn layout(&self, due: Due) -> Option<(Layout, &'a str)> {
        let rest = self.rest();
        let first = rest.chars().next()?;
        let after = &rest[first.len_utf8()..];
        if due == Due::Operator
            && let Some(after) = layout::after_modulus(rest)
        {
            return Some((Layout::Gap, after));
        }
        let precedes_sum =
            || ["=", "+", "\\oplus"].iter().any(|sum| after.trim_start().starts_with(sum));
        let ends_sentence = || {
            let next = after.trim_start_matches([' ', '$', '\r']);
            next.is_empty()
                || ["\n", "\\\\", "\\end", "\\]", "\\no", "\\label", "\\tag"]
                    .iter()
                    .any(|end| next.starts_with(end))
        };
        match first {
            '\\' => layout::latex(rest),
            '#' | '%' | '/' if first != '/' || after.starts_with('/') => {
                Some((Layout::Nothing, &rest[rest.find('\n').unwrap_or(rest.len())..]))
            }
            '&' if precedes_sum() || self.has_columns() => Some((Layout::Gap, after)),
            '.' if due == Due::Operator && ends_sentence() => Some((Layout::Nothing, after)),
            // Two formulas side by side, `$a$ $b$`, are no product.
            '$' => Some((Layout::Gap, after)),
            '\u{200b}' | '\u{feff}' => Some((Layout::Nothing, after)),
            _ => (first.is_whitespace() && first != '\n').then_some((Layout::Nothing, after)),
        }
    }

    fn token(&mut self, due: Due) -> Result<Token> {
        match self.rest().chars().next() {
            None => Ok(Token::End),
            Some('0'..='9') => Ok(self.number()),
            Some('\\') => self.command(due),
            Some(first) if first == '_' || first.is_alphabetic() => self.word(due),
            Some(first) => self.sign(first),
        }
    }

    /// A run of digits such as `0001` is no constant.
    fn number(&mut self) -> Token {
        let digits = &self.rest()[..self.rest().bytes().take_while(u8::is_ascii_digit).count()];
        self.position += digits.len();
        Token::Number(if digits.len() == 1 {
            u32::from(digits.as_bytes()[0] - b'0')
        } else {
            u32::MAX
        })
    }

    fn sign(&mut self, sign: char) -> Result<Token> {
        let rest = self.rest();
        if rest.starts_with("!=") {
            return Err(self.fault("write a != b as a + b = 1"));
        }
        if let Some((token, length)) = spelling::sign(rest) {
            self.position += length;
            return Ok(token);
        }
        self.position += sign.len_utf8();
        match sign {
            '+' => Ok(self.plus),
            '≡' => Ok(self.equivalence()),
            '⊙' => Ok(self.circled_dot()),
            '.' | '…' | '⋯' if sign != '.' || self.rest().starts_with('.') => {
                Err(self.fault("these dots leave terms out: write them all"))
            }
            '.' => self.dot(),
            '⊗' => Err(self.fault("the exclusive product is the command `mul --exclusive`")),
            _ => match SUPERSCRIPTS.chars().position(|digit| digit == sign) {
                Some(value) => Ok(Token::Power(Some(value as u32))),
                None => Err(self.fault(format!("{sign:?} has no meaning in a polynomial"))),
            },
        }
    }

    /// A product, as in `A.B` and `A . B`; not a decimal point, nor the end of a sentence.
    fn dot(&mut self) -> Result<Token> {
        let (before, after) = (&self.text[..self.start], self.rest());
        if before.ends_with(' ') != after.starts_with(' ')
            || after.starts_with(|c: char| c.is_ascii_digit())
        {
            return Err(self.fault("'.' has no meaning here; for a product, write A.B or A*B"));
        }
        if before.chars().rev().take_while(|c| c.is_alphabetic()).nth(1).is_some() {
            self.habits.note("read . as a product; write * for one, and _ inside a name");
        }
        Ok(Token::Times)
    }

    /// `≡` is a congruence beside a modulus, and else the biconditional.
    pub(super) fn equivalence(&mut self) -> Token {
        if *self.has_modulus.get_or_init(|| self.has_any(&["mod"])) {
            return Token::Equals;
        }
        self.habits.note("read ≡ as true where both sides agree; for an equation, write =");
        Token::Iff
    }

    pub(super) fn circled_dot(&mut self) -> Token {
        self.habits.note("read ⊙ as XNOR; for a product, write *");
        Token::Xnor
    }
}
