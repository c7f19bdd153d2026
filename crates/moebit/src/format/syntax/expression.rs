//! The grammar of one formula, compiled to a [`Program`].
//!
//! From the tightest binding to the loosest: power and prime, not, product, sum (XOR and XNOR), or,
//! implication, equivalence. NAND and NOR have no agreed place, so they take single factors.

use super::caret::{caret_of, leading_number};
use super::lexer::{Due, Lexer};
use super::spelling::{self, Call, Token};
use crate::error::{Error, Result};
use crate::form::Literal;
use crate::format::Caret;
use crate::format::program::{Gate, Program};

/// The deepest nesting of parentheses.
const MAX_DEPTH: usize = 1000;

/// One side of an equation.
pub(super) struct Side<'a> {
    pub(super) text: &'a str,
    pub(super) program: Program,
}

pub(in crate::format) struct Parser<'a> {
    pub(in crate::format) lexer: Lexer<'a>,
    pub(super) token: Token,
    /// Where the token before this one ends.
    previous_end: usize,
    depth: usize,
    caret: Option<Caret>,
    /// The literals of the products that are open, outermost first.
    literals: Vec<Literal>,
    program: Program,
    /// The factors read so far, where a group counts as one.
    factors: usize,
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
            factors: 0,
        }
    }

    /// Reads formulas with `=` between, up to the end of the statement.
    pub(super) fn sides(&mut self) -> Result<Vec<Side<'a>>> {
        let mut sides = Vec::with_capacity(1);
        loop {
            let start = self.lexer.position;
            self.next_operand()?;
            self.formula()?;
            let text = self.lexer.text[start..self.previous_end].trim();
            sides.push(Side { text, program: std::mem::take(&mut self.program) });
            match self.token {
                Token::Equals => {}
                Token::LineEnd | Token::Semicolon | Token::Comma | Token::End => return Ok(sides),
                Token::Close => return Err(self.lexer.fault("this parenthesis closes nothing")),
                _ => return Err(self.lexer.fault("expected an operator or the end of the line")),
            }
        }
    }

    /// Reads `formula` or `formula = formula`, which is the sum of both sides.
    pub(in crate::format) fn equation(&mut self) -> Result<Program> {
        let mut sides = self.sides()?.into_iter();
        let mut sum = sides.next().expect("a statement has a side").program;
        if let Some(other) = sides.next() {
            sum.append(&other.program);
            sum.join(Gate::Xor);
        }
        match sides.next() {
            Some(third) => {
                Err(Error::input("expected the end of the line")
                    .at_part(self.lexer.text, third.text))
            }
            None => Ok(sum),
        }
    }

    /// Moves past an operand. The line goes on inside parentheses, and before a leading operator.
    #[inline(always)]
    fn next_operator(&mut self) -> Result<()> {
        self.previous_end = self.lexer.position;
        self.token = self.lexer.next(Due::Operator)?;
        if self.token == Token::LineEnd { self.cross_line_end() } else { Ok(()) }
    }

    fn cross_line_end(&mut self) -> Result<()> {
        if self.depth > 0 || starts_with_operator(self.lexer.ahead()) {
            while self.token == Token::LineEnd {
                self.token = self.lexer.next(Due::Operator)?;
            }
        }
        Ok(())
    }

    /// Moves past an operator. The line goes on, since an operand must follow.
    #[inline(always)]
    fn next_operand(&mut self) -> Result<()> {
        self.previous_end = self.lexer.position;
        loop {
            self.token = self.lexer.next(Due::Operand)?;
            if self.token != Token::LineEnd {
                return Ok(());
            }
        }
    }

    fn formula(&mut self) -> Result<()> {
        self.implication()?;
        while self.token == Token::Iff {
            self.next_operand()?;
            self.implication()?;
            self.program.join(Gate::Xor);
            self.program.not();
        }
        Ok(())
    }

    /// `a → b → c` is `a → (b → c)`.
    fn implication(&mut self) -> Result<()> {
        self.stroke()?;
        let mut premises = 0;
        while self.token == Token::Implies {
            self.program.not();
            self.next_operand()?;
            self.stroke()?;
            premises += 1;
        }
        (0..premises).for_each(|_| self.program.join(Gate::Or));
        Ok(())
    }

    /// NAND or NOR.
    fn stroke(&mut self) -> Result<()> {
        let before = self.factors;
        self.any()?;
        let gate = match self.token {
            Token::Nand => Gate::And,
            Token::Nor => Gate::Or,
            _ => return Ok(()),
        };
        let operator = self.lexer.start;
        self.next_operand()?;
        self.any()?;
        if self.factors != before + 2 || matches!(self.token, Token::Nand | Token::Nor) {
            let message = "NAND and NOR need parentheses beside any other operator";
            return Err(Error::input(message).at(self.lexer.text, operator));
        }
        self.program.join(gate);
        self.program.not();
        Ok(())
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
        while matches!(self.token, Token::Plus | Token::Caret | Token::Xnor) {
            let (sign, operator) = (self.token, self.lexer.position);
            if sign == Token::Caret {
                self.check_caret_sum()?;
            }
            self.next_operand()?;
            // Papers repeat the sign on both sides of a line break.
            if self.token == Token::Plus
                && self.lexer.text[operator..self.lexer.start].contains('\n')
            {
                self.next_operand()?;
            }
            self.product()?;
            self.program.join(Gate::Xor);
            if sign == Token::Xnor {
                self.program.not();
            }
        }
        Ok(())
    }

    /// In LaTeX, `x^i` and `x^{(1)}` have superscripts.
    fn check_caret_sum(&mut self) -> Result<()> {
        let lexer = &mut self.lexer;
        let is_attached = self.previous_end == lexer.start && !lexer.rest().starts_with(' ');
        if is_attached
            && self.caret != Some(Caret::Xor)
            && (lexer.rest().starts_with('{') || lexer.is_tex())
        {
            return Err(lexer.fault(
                "this superscript is no power: put it in the name, or for a sum say --caret xor",
            ));
        }
        lexer.habits.has_caret_sum = true;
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
                self.factors += 1;
            }
            let (mut factor, factor_start) = (self.token, self.lexer.start);
            match factor {
                Token::Variable(_) => {}
                Token::Negated(number) => (factor, positive) = (Token::Variable(number), !positive),
                Token::Number(value @ (0 | 1)) => self.program.constant(value == 1),
                Token::Open | Token::Call(_) => self.group()?,
                _ => return Err(self.missing_operand()),
            }
            self.factors += 1;
            self.next_operator()?;
            let mut to_the_zeroth = false;
            if matches!(self.token, Token::Caret | Token::Power(_) | Token::Prime) {
                (to_the_zeroth, positive) = self.after_factor(positive)?;
            }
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
                Token::Open => self.check_applied(factor, factor_start)?,
                Token::Not | Token::Negated(_) => {}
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

    /// Reads primes and an exponent. Returns whether that is 0, and the factor's sign.
    #[inline(never)]
    fn after_factor(&mut self, mut positive: bool) -> Result<(bool, bool)> {
        let before = positive;
        while self.token == Token::Prime {
            positive = !positive;
            self.next_operator()?;
        }
        let is_power = matches!(self.token, Token::Caret | Token::Power(_));
        let to_the_zeroth = is_power && self.exponent()? == Some(0);
        Ok((to_the_zeroth, if to_the_zeroth { before } else { positive }))
    }

    /// Reads up to the parenthesis that closes a group or a call.
    fn group(&mut self) -> Result<()> {
        let (opening, open, factors) = (self.token, self.lexer.start, self.factors);
        if self.depth == MAX_DEPTH {
            return Err(Error::limit(format!("parentheses nest at most {MAX_DEPTH} deep"))
                .at(self.lexer.text, open));
        }
        self.depth += 1;
        if let Token::Call(call) = opening {
            self.call(call, open)?;
        } else {
            self.next_operand()?;
            self.formula()?;
        }
        (self.depth, self.factors) = (self.depth - 1, factors);
        match self.token {
            Token::Close => Ok(()),
            Token::End | Token::Semicolon => {
                Err(Error::input("this parenthesis is never closed").at(self.lexer.text, open))
            }
            _ => Err(self.lexer.fault("expected an operator or `)`")),
        }
    }

    #[inline(never)]
    fn call(&mut self, call: Call, open: usize) -> Result<()> {
        let (outer, mut arguments) = (std::mem::take(&mut self.program), Vec::new());
        while arguments.is_empty() || self.token == Token::Comma {
            self.next_operand()?;
            self.formula()?;
            arguments.push(std::mem::take(&mut self.program));
        }
        self.program = outer;
        call.apply(&arguments, &mut self.program).map_err(|error| error.at(self.lexer.text, open))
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

    /// `a(b + c)` is a product, but `Tr(x)` is a function, and `s(t)` may have an index.
    fn check_applied(&mut self, left: Token, left_start: usize) -> Result<()> {
        let lexer = &mut self.lexer;
        let name = &lexer.text[left_start..lexer.start];
        let is_word =
            name.chars().all(char::is_alphabetic) && lexer.text[lexer.start..].starts_with('(');
        if !matches!(left, Token::Variable(_)) || !is_word || !lexer.symbols.is_undeclared() {
            return Ok(());
        }
        let inside = lexer.rest().trim_start_matches(char::is_alphabetic);
        if name.chars().nth(1).is_some() || inside.starts_with(')') {
            lexer.habits.note(&format!(
                "read {name}(…) as a product, not as a function or an index; write * for one, or an index as s_{{t+1}}"
            ));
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

fn starts_with_operator(text: &str) -> bool {
    let token = match text.as_bytes().first() {
        Some(b'+') => return true,
        // A minus could be the sign of the next line's first term.
        Some(b'-') if !text.starts_with("->") => return false,
        Some(b'\\') => spelling::command(super::layout::command_name(text)),
        Some(letter) if letter.is_ascii_alphabetic() => {
            let start = &text[..text.floor_char_boundary(4)];
            start.split_once(' ').and_then(|(word, _)| spelling::reserved(word))
        }
        _ => spelling::sign(text).map(|(token, _)| token),
    };
    use Token::{Caret, Equals, Iff, Implies, Or, Plus, Power, Times};
    matches!(token, Some(Plus | Caret | Times | Power(None) | Or | Equals | Implies | Iff))
}
