//! Evaluating a polynomial over GF(2^n) at all points while it is parsed.

use super::tokens::Token;
use crate::error::{Error, Result};
use crate::runtime::Context;
use crate::sbox::Field;

const MAX_DEPTH: usize = 32;

/// The values at 0, 1, …. Every name but `variable` is the root of the modulus.
pub(super) fn everywhere(
    text: &str,
    tokens: &[(Token, &str)],
    variable: Option<&str>,
    field: &Field,
    context: &Context,
) -> Result<Vec<u32>> {
    let mut parser = Parser { text, tokens, variable, field, context };
    let values = parser.sum(0)?;
    if parser.tokens.is_empty() { Ok(values) } else { Err(parser.fault("expected + or *")) }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [(Token, &'a str)],
    variable: Option<&'a str>,
    field: &'a Field,
    context: &'a Context,
}

impl Parser<'_> {
    fn fault(&self, message: &str) -> Error {
        let end = &self.text[self.text.trim_end().len()..];
        Error::input(message).at_part(self.text, self.tokens.first().map_or(end, |next| next.1))
    }

    fn take(&mut self, wanted: Token) -> bool {
        let is_next = self.tokens.first().is_some_and(|&(token, _)| token == wanted);
        self.tokens = &self.tokens[usize::from(is_next)..];
        is_next
    }

    fn close(&mut self) -> Result<()> {
        if self.take(Token::Close) { Ok(()) } else { Err(self.fault("expected a closing bracket")) }
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<u32>> {
        let mut sum = self.product(depth)?;
        while self.take(Token::Plus) || self.take(Token::Minus) {
            sum.iter_mut().zip(self.product(depth)?).for_each(|(sum, term)| *sum ^= term);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Vec<u32>> {
        let mut product = self.power(depth)?;
        while self.take(Token::Times)
            || matches!(self.tokens.first(), Some((Token::Name | Token::Open, _)))
        {
            for (value, factor) in product.iter_mut().zip(self.power(depth)?) {
                *value = self.field.product(*value, factor);
            }
        }
        Ok(product)
    }

    fn power(&mut self, depth: usize) -> Result<Vec<u32>> {
        self.context.check()?;
        let mut values = self.atom(depth)?;
        if self.take(Token::Power) {
            let exponent = self.exponent()?;
            values.iter_mut().for_each(|value| *value = self.field.power(*value, exponent));
        }
        Ok(values)
    }

    fn atom(&mut self, depth: usize) -> Result<Vec<u32>> {
        let bits = self.field.bits();
        let values = match self.tokens.first() {
            Some(&(Token::Number(value), _)) if value >> bits == 0 => vec![value; 1 << bits],
            Some((Token::Number(_), _)) => {
                return Err(self.fault(&format!("this is no element of GF(2^{bits})")));
            }
            Some(&(Token::Name, name)) if Some(name) == self.variable => (0..1 << bits).collect(),
            Some(&(Token::Name, name)) if name != "n" => vec![self.field.root(); 1 << bits],
            Some((Token::Open, _)) if depth < MAX_DEPTH => {
                self.take(Token::Open);
                let values = self.sum(depth + 1)?;
                return self.close().map(|()| values);
            }
            Some((Token::Open, _)) => return Err(self.fault("the brackets are too deep")),
            _ => return Err(self.fault("expected x or a coefficient such as 0x1b or g^3")),
        };
        self.tokens = &self.tokens[1..];
        Ok(values)
    }

    /// `3`, `-1`, or in brackets a sum such as `2^n - 2`.
    fn exponent(&mut self) -> Result<i64> {
        let is_bracketed = self.take(Token::Open);
        let (mut sum, mut is_negative) = (0i64, self.take(Token::Minus));
        loop {
            let mut term = Some(self.integer()?.into());
            if is_bracketed && self.take(Token::Power) {
                let exponent = self.integer()?;
                term = term.and_then(|base: i64| base.checked_pow(exponent));
            }
            let next =
                term.and_then(|term| sum.checked_add(if is_negative { -term } else { term }));
            sum = next.ok_or_else(|| self.fault("the exponent is too large"))?;
            if !is_bracketed {
                return Ok(sum);
            }
            is_negative = self.take(Token::Minus);
            if !is_negative && !self.take(Token::Plus) {
                return self.close().map(|()| sum);
            }
        }
    }

    fn integer(&mut self) -> Result<u32> {
        let value = match self.tokens.first() {
            Some(&(Token::Number(value), _)) => value,
            Some((Token::Name, "n")) => self.field.bits() as u32,
            _ => return Err(self.fault("expected an integer exponent")),
        };
        self.tokens = &self.tokens[1..];
        Ok(value)
    }
}
