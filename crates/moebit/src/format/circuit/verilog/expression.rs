//! Parsing expressions into steps, each after its operands.

use super::Module;
use super::value::{Binary, Expression, Step, Unary};
use crate::error::{Error, Result};
use crate::format::circuit::cells::{MAX_DEPTH, too_deep};
use crate::format::circuit::netlist::Net;
use num_bigint::BigUint;

/// Of a bus, a constant or a concatenation, in bits.
pub(super) const MAX_WIDTH: usize = 1 << 16;
/// That of a constant without a size.
const INTEGER_WIDTH: usize = 32;

/// An operator with its precedence.
fn binary(token: &str) -> Option<(Binary, u8)> {
    Some(match token {
        "||" => (Binary::Either, 1),
        "&&" => (Binary::Both, 2),
        "|" => (Binary::Or, 3),
        "^" => (Binary::Xor, 4),
        "~^" | "^~" => (Binary::Xnor, 4),
        "&" => (Binary::And, 5),
        "==" => (Binary::Equal, 6),
        "!=" => (Binary::Unequal, 6),
        "<<" => (Binary::ShiftLeft, 7),
        ">>" => (Binary::ShiftRight, 7),
        _ => return None,
    })
}

fn unary(token: &str) -> Option<Unary> {
    Some(match token {
        "~" => Unary::Not,
        "&" => Unary::All,
        "~&" => Unary::NotAll,
        "|" => Unary::Any,
        "~|" | "!" => Unary::None,
        "^" => Unary::Odd,
        "~^" | "^~" => Unary::Even,
        _ => return None,
    })
}

impl<'a> Module<'a> {
    pub(super) fn check_width(&self, width: usize, place: &str) -> Result<()> {
        if width > MAX_WIDTH {
            let error = Error::limit(format!("a bus or a constant has at most {MAX_WIDTH} bits"));
            return Err(error.at_part(self.lexer.text, place));
        }
        self.netlist.reserve(width)
    }

    pub(super) fn expression(&mut self) -> Result<Expression> {
        let mut expression = Expression::default();
        self.conditional(&mut expression, 0)?;
        Ok(expression)
    }

    /// Reads a whole expression, and gives its last step. Only brackets recurse.
    fn conditional(&mut self, steps: &mut Expression, depth: usize) -> Result<usize> {
        if depth > MAX_DEPTH {
            return Err(too_deep().at_part(self.lexer.text, self.lexer.token));
        }
        let (mut cases, mut waiting) = (Vec::new(), Vec::<(usize, Binary, u8)>::new());
        loop {
            let mut last = self.operand(steps, depth)?;
            let next = binary(self.lexer.token);
            let binds = next.map_or(0, |(_, precedence)| precedence);
            while let Some((left, operator, _)) = waiting.pop_if(|(.., earlier)| *earlier >= binds)
            {
                last = steps.push(Step::Binary(operator, left, last));
            }
            if let Some((operator, precedence)) = next {
                self.lexer.take()?;
                waiting.push((last, operator, precedence));
            } else if self.lexer.take_if("?")? {
                cases.push((last, self.conditional(steps, depth + 1)?));
                self.lexer.expect(":")?;
            } else {
                let choose = |other, (select, then)| steps.push(Step::Choice(select, then, other));
                return Ok(cases.into_iter().rev().fold(last, choose));
            }
        }
    }

    fn operand(&mut self, steps: &mut Expression, depth: usize) -> Result<usize> {
        let mut prefixes = Vec::new();
        while let Some(operator) = unary(self.lexer.token) {
            prefixes.push(operator);
            self.lexer.take()?;
        }
        let primary = match self.lexer.token {
            "(" => {
                self.lexer.take()?;
                let inner = self.conditional(steps, depth + 1)?;
                self.lexer.expect(")")?;
                inner
            }
            "{" => self.concatenation(steps, depth + 1)?,
            _ => self.leaf(steps)?,
        };
        let apply = |operand, operator| steps.push(Step::Unary(operator, operand));
        Ok(prefixes.into_iter().rev().fold(primary, apply))
    }

    #[inline(never)]
    fn leaf(&mut self, steps: &mut Expression) -> Result<usize> {
        let bits = match self.lexer.token.bytes().next() {
            Some(b'0'..=b'9' | b'\'') => self.constant()?,
            _ => self.selection()?.1,
        };
        self.netlist.reserve(steps.bits + bits.len())?;
        Ok(steps.push(Step::Bits(bits)))
    }

    /// `{a, b}`, or `{3{a, b}}`.
    fn concatenation(&mut self, steps: &mut Expression, depth: usize) -> Result<usize> {
        let brace = self.lexer.take()?;
        let is_counted = self.lexer.token.parse::<u32>().is_ok();
        let copies = if is_counted { self.lexer.index()? as usize } else { 1 };
        if is_counted && (copies == 0 || !self.lexer.take_if("{")?) {
            let message =
                "a number here needs a size, as in 1'b0, or is a count above 0, as in {2{a}}";
            return Err(self.netlist.fault(brace, message));
        }
        let mut parts = vec![self.conditional(steps, depth)?];
        while self.lexer.take_if(",")? {
            parts.push(self.conditional(steps, depth)?);
        }
        (0..=usize::from(is_counted)).try_for_each(|_| self.lexer.expect("}"))?;
        let width: usize = parts.iter().map(|&part| steps.width(part)).sum();
        self.check_width(width.saturating_mul(copies), brace)?;
        Ok(steps.push(Step::Joined(parts, copies)))
    }

    /// The bits of a constant, lowest first. One with `x` or `z` is undriven.
    fn constant(&mut self) -> Result<Vec<Net>> {
        let token = self.lexer.take()?;
        let plain = token.replace(|c: char| c == '_' || c.is_whitespace(), "").to_ascii_lowercase();
        let fault = || self.netlist.fault(token, "expected an unsigned constant such as 4'b0110");
        let (size, radix, digits) = match plain.split_once('\'') {
            None => ("", 10, &*plain),
            Some((size, based)) => match based.split_at_checked(1) {
                Some(("b", digits)) => (size, 2, digits),
                Some(("o", digits)) => (size, 8, digits),
                Some(("d", digits)) => (size, 10, digits),
                Some(("h", digits)) => (size, 16, digits),
                _ => return Err(fault()),
            },
        };
        let width = if size.is_empty() { Some(INTEGER_WIDTH) } else { size.parse().ok() };
        let width = width.filter(|&width| width > 0).ok_or_else(fault)?;
        self.check_width(width.max(digits.len()), token)?;
        if digits.contains(['x', 'z']) {
            return Ok(vec![self.netlist.fresh(token, None); width]);
        }
        let value = BigUint::parse_bytes(digits.as_bytes(), radix).ok_or_else(fault)?;
        // Past this, a bare number is negative or depends on the tool.
        if size.is_empty() && value.bits() + u64::from(!plain.contains('\'')) > width as u64 {
            return Err(self.netlist.fault(token, "so large a constant needs a size, as in 40'd1"));
        }
        Ok((0..width as u64).map(|bit| Net::ZERO.negated_if(value.bit(bit))).collect())
    }
}
