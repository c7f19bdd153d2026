//! The tokens that start with a letter or a backslash: names, operators in words, and commands.

use super::layout::{braced, command_name};
use super::lexer::{Due, Lexer};
use super::scripts::{self, FONTS, Scripted};
use super::spelling::{self, Token};
use crate::error::Result;
use crate::form::name::{self, Indexed, is_word_char};

impl Lexer<'_> {
    fn named(&mut self, name: &str) -> Result<u32> {
        self.symbols.named(name).map_err(|error| error.at(self.text, self.start))
    }

    fn scripted(&mut self, found: Scripted) -> Result<Token> {
        self.position = self.text.len() - found.rest.len();
        let number = self.named(&found.name)?;
        Ok(match found {
            Scripted { to_the_zeroth: true, .. } => Token::Number(1),
            Scripted { negated: true, .. } => Token::Negated(number),
            _ => Token::Variable(number),
        })
    }

    /// A command that is not layout.
    pub(super) fn command(&mut self, due: Due) -> Result<Token> {
        if let Some(found) = scripts::scan(self.rest()) {
            return self.scripted(found);
        }
        let command = command_name(self.rest());
        self.position += command.len();
        if let Some((inside, rest)) = braced(self.rest()).filter(|_| FONTS.contains(&command)) {
            self.position = self.text.len() - rest.len();
            return self.in_font(command, inside, due);
        }
        match command {
            "\\equiv" => Ok(self.equivalence()),
            "\\odot" => Ok(self.circled_dot()),
            "\\ldots" | "\\dots" | "\\cdots" | "\\sum" | "\\bigoplus" | "\\prod" => {
                Err(self.fault(format!("{command} leaves terms out: write them all")))
            }
            _ => spelling::command(command)
                .ok_or_else(|| self.fault(format!("{command} has no meaning in a polynomial"))),
        }
    }

    /// The name or the operator in `\mathit{key\_a}`.
    fn in_font(&mut self, font: &str, inside: &str, due: Due) -> Result<Token> {
        const PROSE: [&str; 7] = ["if", "else", "otherwise", "for", "where", "when", "mod"];
        let word = inside.replace("\\_", "_");
        // The writer sets every long name in italics, and none of those is prose.
        let is_upright = font != "\\mathit" && !self.symbols.declares(&word);
        let operator = spelling::reserved(word.trim())
            .or(spelling::infix(word.trim()).filter(|_| due == Due::Operator));
        match (operator.filter(|_| is_upright), name::plain(&word)) {
            (Some(operator), _) => Ok(operator),
            (None, Some(name)) if !(is_upright && PROSE.contains(&&*name)) => {
                self.named(&name).map(Token::Variable)
            }
            _ => Err(self.fault("this is text, not a name: conditions and remarks cannot be read")),
        }
    }

    /// A name, an operator in letters, or the first factor of a product such as `x1x2`.
    pub(super) fn word(&mut self, due: Due) -> Result<Token> {
        let rest = self.rest();
        let letters = &rest[..rest.find(|c| !is_word_char(c)).unwrap_or(rest.len())];
        let is_declared = self.symbols.has_compound_names()
            && name::scan(rest).is_some_and(|(name, _)| self.symbols.declares(&name));
        if !is_declared && let Some(token) = self.first_of_run()? {
            return Ok(token);
        }
        if let Some(operator) = self.operator(letters, due) {
            return Ok(operator);
        }
        if let Some(found) = scripts::scan(rest) {
            return self.scripted(found);
        }
        let (name, length) = name::scan(rest).expect("the caller saw a letter");
        let (name, length) = match self.declared_prefix(&name) {
            Some(prefix) if rest.starts_with(prefix) => (prefix, prefix.len()),
            _ => (name.as_str(), length),
        };
        if !self.symbols.declares(name) {
            self.check_name(name, &rest[..length], &rest[length..], due)?;
        }
        self.position += length;
        self.named(name).map(Token::Variable)
    }

    fn operator(&mut self, word: &str, due: Due) -> Option<Token> {
        let after = &self.rest()[word.len()..];
        let is_free = || !self.symbols.declares(word);
        // `nor(1,2)` and `maj[0]` are names with indices.
        let is_called = || {
            after.starts_with(['(', '['])
                && (spelling::reserved(word).is_some()
                    || name::scan(self.rest()).is_some_and(|(_, end)| end == word.len()))
        };
        if due == Due::Operand
            && let Some(call) = spelling::call(word).filter(|_| is_called() && is_free())
        {
            self.position += word.len() + 1;
            return Some(Token::Call(call));
        }
        let infix = || spelling::infix(word).filter(|_| due == Due::Operator && is_free());
        let token = spelling::reserved(word).or_else(infix)?;
        self.position += word.len();
        self.habits.has_xor |= token == Token::Plus;
        Some(token)
    }

    /// The first factor of a word that is all letters with subscripts, as `x1x2` or `x_ix_j`.
    fn first_of_run(&mut self) -> Result<Option<Token>> {
        let (text, bytes, start) = (self.text, self.text.as_bytes(), self.position);
        let (mut end, mut factors, mut mixed) = (start, 0, false);
        loop {
            // Outside LaTeX, `k_in_a` is a name.
            let may_be_lettered = || bytes[end] == bytes[start] || self.is_tex();
            let lettered = || scripts::lettered(&text[end..]).filter(|_| may_be_lettered());
            let next =
                Indexed::scan(bytes, end).map(|(_, end)| end).or_else(|| Some(end + lettered()?));
            let Some(next) = next else { break };
            (end, factors, mixed) = (next, factors + 1, mixed || bytes[end] != bytes[start]);
        }
        if factors == 0 {
            return Ok(None);
        }
        let closed = matches!(bytes[end - 1], b'}' | b']' | b')');
        let goes_on = text[end..].starts_with(|c| c == '[' || (is_word_char(c) && !closed));
        if goes_on && scripts::scan(&text[end..]).is_none() {
            return Ok(None);
        }
        let Some((first, first_end)) = Indexed::scan(bytes, start) else {
            let is_product = (factors > 1 || goes_on) && !self.symbols.declares(&text[start..end]);
            if !is_product {
                return Ok(None);
            }
            self.position += 3;
            return self.named(&text[start..start + 3]).map(|number| Some(Token::Variable(number)));
        };
        if mixed {
            self.habits
                .mixed_run
                .get_or_insert_with(|| text[start..end].chars().take(40).collect());
        }
        self.run_end = end;
        self.indexed(first, first_end).map(Some)
    }

    /// Refuses a name that is the debris of another notation.
    fn check_name(&mut self, name: &str, written: &str, after: &str, due: Due) -> Result<()> {
        let before = &self.text[..self.start];
        let follows_operand =
            due == Due::Operator || before.ends_with(|c: char| c.is_alphanumeric() || c == '^');
        if name.starts_with('_') && follows_operand
            || name.ends_with('_') && after.starts_with(['{', '(', '\\'])
        {
            return Err(self.fault("this subscript cannot be read: write x_1, x_{i} or s_{t+1}"));
        }
        let is_list = written.ends_with(')') && written.matches(',').count() >= 3;
        if name.starts_with(['Σ', 'Π']) && (name.len() == 2 || name.contains('[')) || is_list {
            return Err(self.fault("a list of minterms stands alone, as F(A,B,C) = Σm(1,3) + d(0); a variable with indices is x[1,2]"));
        }
        if name.contains(|c| matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᵡ' | 'ⁱ' | 'ⁿ')) {
            return Err(self.fault("a superscript in letters cannot be read: put it in the name"));
        }
        let mut letters = name.chars();
        if let (Some(letter), None) = (letters.next(), letters.next())
            && due == Due::Operator
            && before.ends_with(' ')
            && after.strip_prefix(' ').is_some_and(|next| {
                next.starts_with(|c: char| c.is_alphabetic() || "(~!¬".contains(c))
            })
            && "vVΛ".contains(letter)
        {
            self.habits.lone_letter = Some(letter);
        }
        Ok(())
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
