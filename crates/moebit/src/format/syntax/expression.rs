//! The grammar of one formula, compiled to a [`Program`].
//!
//! From the tightest binding to the loosest: power, not, product, sum (XOR), or.

use super::lexer::{Lexer, Token};
use crate::error::{Error, Result};
use crate::form::{Gate, Literal, Program};
use crate::format::Caret;

/// The deepest nesting of parentheses.
const MAX_DEPTH: usize = 1000;

pub(in crate::format) struct Parser<'a> {
    pub(in crate::format) lexer: Lexer<'a>,
    pub(in crate::format) token: Token,
    /// Where the token before this one ends.
    previous_end: usize,
    depth: usize,
    caret: Option<Caret>,
    /// The literals of the products that are open, outermost first.
    literals: Vec<Literal>,
    program: Program,
}

impl<'a> Parser<'a> {
    /// The parser stands at the end of a line, before its first token.
    pub(in crate::format) fn new(lexer: Lexer<'a>, caret: Option<Caret>) -> Self {
        let previous_end = lexer.position;
        Self {
            lexer,
            token: Token::LineEnd,
            previous_end,
            depth: 0,
            caret,
            literals: Vec::new(),
            program: Program::default(),
        }
    }

    /// Reads `formula` or `formula = formula`, which is the sum of both sides.
    pub(in crate::format) fn equation(&mut self) -> Result<Program> {
        self.next_operand()?;
        self.any()?;
        if self.token == Token::Equals {
            self.next_operand()?;
            self.any()?;
            self.program.join(Gate::Xor);
        }
        match self.token {
            Token::LineEnd | Token::Semicolon | Token::Comma | Token::End => {
                Ok(std::mem::take(&mut self.program))
            }
            Token::Close => Err(self.lexer.fault("this parenthesis closes nothing")),
            _ => Err(self.lexer.fault("expected an operator or the end of the line")),
        }
    }

    /// Moves past an operand. The line goes on inside parentheses, and before a leading operator.
    #[inline(always)]
    fn next_operator(&mut self) -> Result<()> {
        self.previous_end = self.lexer.position;
        self.token = self.lexer.next()?;
        if self.token == Token::LineEnd
            && (self.depth > 0 || starts_with_operator(self.lexer.rest()))
        {
            self.next_operand()?;
        }
        Ok(())
    }

    /// Moves past an operator. The line goes on, since an operand must follow.
    #[inline(always)]
    fn next_operand(&mut self) -> Result<()> {
        self.previous_end = self.lexer.position;
        loop {
            self.token = self.lexer.next()?;
            if self.token != Token::LineEnd {
                return Ok(());
            }
        }
    }

    fn any(&mut self) -> Result<()> {
        self.sum()?;
        while self.token == Token::Or {
            self.next_operand()?;
            self.sum()?;
            self.program.join(Gate::Or);
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while matches!(self.token, Token::Plus | Token::Caret) {
            let operator = self.lexer.position;
            self.next_operand()?;
            // Papers repeat the sign on both sides of a line break.
            if self.token == Token::Plus
                && self.lexer.text[operator..self.lexer.start].contains('\n')
            {
                self.next_operand()?;
            }
            self.product()?;
            self.program.join(Gate::Xor);
        }
        Ok(())
    }

    /// Variables gather in one cube; any other factor is code of its own.
    fn product(&mut self) -> Result<()> {
        let first_literal = self.literals.len();
        let mut has_code = false;
        loop {
            let mut positive = true;
            while self.token == Token::Not {
                positive = !positive;
                self.next_operand()?;
            }
            while let Token::Variable(number) = self.token
                && let Some(next) = self.lexer.next_plain_factor()
            {
                self.literals
                    .push(Literal::new(number as usize, std::mem::replace(&mut positive, true)));
                self.token = Token::Variable(next);
            }
            let (factor, factor_start) = (self.token, self.lexer.start);
            match factor {
                Token::Variable(_) => {}
                Token::Number(value @ (0 | 1)) => self.program.constant(value == 1),
                Token::Open => self.group()?,
                _ => return Err(self.missing_operand()),
            }
            self.next_operator()?;
            let to_the_zeroth =
                matches!(self.token, Token::Caret | Token::Power(_)) && self.exponent()? == Some(0);
            match factor {
                Token::Variable(number) if !to_the_zeroth => {
                    self.literals.push(Literal::new(number as usize, positive))
                }
                _ => {
                    self.finish_factor(factor, to_the_zeroth, positive);
                    if std::mem::replace(&mut has_code, true) {
                        self.program.join(Gate::And);
                    }
                }
            }
            match self.token {
                Token::Times => self.next_operand()?,
                Token::Variable(_) => self.check_juxtaposed(factor, factor_start)?,
                Token::Open | Token::Not => {}
                _ => break,
            }
        }
        if self.literals.len() > first_literal {
            self.program.cube(&self.literals[first_literal..]);
            self.literals.truncate(first_literal);
            if has_code {
                self.program.join(Gate::And);
            }
        }
        Ok(())
    }

    fn finish_factor(&mut self, factor: Token, to_the_zeroth: bool, positive: bool) {
        if to_the_zeroth {
            self.program.constant(true);
            if !matches!(factor, Token::Variable(_)) {
                self.program.join(Gate::Or);
            }
        }
        if !positive {
            self.program.not();
        }
    }

    /// Reads up to the closing parenthesis.
    fn group(&mut self) -> Result<()> {
        let open = self.lexer.start;
        if self.depth == MAX_DEPTH {
            return Err(Error::limit(format!("parentheses nest at most {MAX_DEPTH} deep"))
                .at(self.lexer.text, open));
        }
        self.depth += 1;
        self.next_operand()?;
        self.any()?;
        self.depth -= 1;
        match self.token {
            Token::Close => Ok(()),
            Token::End | Token::Semicolon => {
                Err(Error::input("this parenthesis is never closed").at(self.lexer.text, open))
            }
            _ => Err(self.lexer.fault("expected an operator or `)`")),
        }
    }

    /// Reads the exponent, if the `^` or other sign at hand makes a power.
    #[inline(never)]
    fn exponent(&mut self) -> Result<Option<u32>> {
        if let Token::Power(Some(_)) = self.token {
            let mut value = 0;
            while let Token::Power(Some(digit)) = self.token {
                value = value.max(digit);
                self.next_operator()?;
            }
            return Ok(Some(value));
        }
        match (self.token, leading_number(self.lexer.rest())) {
            (Token::Caret, None) => Ok(None),
            (Token::Caret, Some((0 | 1, false, _))) if self.caret()? == Caret::Xor => Ok(None),
            (_, Some((value, _, length))) => {
                self.lexer.position += length;
                self.next_operator()?;
                Ok(Some(value))
            }
            (_, None) => Err(self.lexer.fault("expected a whole number as the exponent")),
        }
    }

    fn caret(&mut self) -> Result<Caret> {
        self.caret = self.caret.or_else(|| caret_of(self.lexer.text));
        self.caret.ok_or_else(|| {
            self.lexer.fault(
                "this ^ could be a sum or a power: say which with --caret xor or --caret power",
            )
        })
    }

    /// `x1 x2` and `a b` are products, but `Round function` is a title.
    fn check_juxtaposed(&self, left: Token, left_start: usize) -> Result<()> {
        let is_latex = |start: usize| self.lexer.text[start..].starts_with('\\');
        if self.previous_end == self.lexer.start
            || is_latex(left_start)
            || is_latex(self.lexer.start)
        {
            return Ok(());
        }
        let is_word = |token| match token {
            Token::Variable(number) => {
                let name = &self.lexer.symbols.names()[number as usize];
                name.chars().nth(1).is_some() && name.chars().all(char::is_alphabetic)
            }
            _ => false,
        };
        if self.lexer.symbols.is_undeclared() && (is_word(left) || is_word(self.token)) {
            let message = "this reads as prose: start a comment with #, or write * between factors";
            return Err(Error::input(message).at(self.lexer.text, left_start));
        }
        Ok(())
    }

    #[cold]
    fn missing_operand(&self) -> Error {
        match self.token {
            Token::Number(_) => self.lexer.fault("the only constants are 0 and 1"),
            Token::End => Error::input("expected a variable, 0, 1 or `(`, but the text ends")
                .at(self.lexer.text, self.previous_end),
            _ => self.lexer.fault("expected a variable, 0, 1 or `(`"),
        }
    }
}

/// Skips white space, blank lines and comments.
pub(super) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '$');
        if !text.starts_with(['#', '%']) && !text.starts_with("//") {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

fn starts_with_operator(text: &str) -> bool {
    let text = skip_blank(text);
    let is_word =
        |word: &&str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    text.starts_with(['+', '⊕', '⨁', '⊻', '^', '*', '·', '⋅', '×', '&', '∧', '|', '∨', '='])
        || ["xor ", "and ", "or ", "\\oplus", "\\cdot"].iter().any(is_word)
}

/// A number at the start of `text`: its value, whether it is in braces, and its length there.
fn leading_number(text: &str) -> Option<(u32, bool, usize)> {
    let start = text.trim_start_matches([' ', '\t', '\u{a0}']);
    let (digits, braced) = start.strip_prefix('{').map_or((start, false), |inner| (inner, true));
    let length = digits.bytes().take_while(u8::is_ascii_digit).count();
    let rest = if braced { digits[length..].strip_prefix('}')? } else { &digits[length..] };
    (length > 0)
        .then(|| (digits[..length].parse().unwrap_or(u32::MAX), braced, text.len() - rest.len()))
}

/// What `^` means in this text, if its other signs show it.
fn caret_of(text: &str) -> Option<Caret> {
    let (mut as_sum, mut as_power, mut other_sums, mut as_in_c) = (false, false, false, false);
    for line in crate::format::text::data_lines(text) {
        for (at, _) in line.match_indices('^') {
            match leading_number(&line[at + 1..]) {
                None => as_sum = true,
                Some((value, braced, _)) => as_power |= value > 1 || braced,
            }
        }
        other_sums |= line.contains(['+', '⊕']) || line.contains("\\oplus");
        as_in_c |= line.contains(['&', '~', '|']);
    }
    match (as_sum, as_power, other_sums) {
        (true, false, _) => Some(Caret::Xor),
        (false, false, false) if as_in_c => Some(Caret::Xor),
        (false, true, _) => Some(Caret::Power),
        _ => None,
    }
}
