//! Bosphorus's polynomials, among comments that start with `c`.

use super::projection;
use crate::error::{Error, Result};
use crate::form::Variables;
use crate::form::name::{self, Indexed, is_word_char};
use crate::format::entry::{Claim, Entry, Output};
use crate::format::syntax::Dialect;
use crate::format::terms::{Spelling, write_lines};
use crate::format::text::data_lines;
use crate::format::{Format, Input, ReadOptions, syntax};
use crate::runtime::Context;
use foldhash::HashSet;

pub(in crate::format) const BOSPHORUS: Entry =
    Entry::text(|text, options| Claim::possible_if(is_bosphorus(text, options)), read)
        .written_by(write);

const COMMENT_NOTE: &str =
    "read lines that start with c as Bosphorus comments; --from poly reads them as polynomials";
const PAIR_NOTE: &str = "read a line of two names as declaring them; if the first is an equation, \
                         leave out the comma and the second";

/// Comments among Bosphorus's equations. With other names than x, a `c` could be a variable, so a
/// comment must then be in words.
fn is_bosphorus(text: &str, options: &ReadOptions) -> bool {
    let is_comment =
        |line: &&str| *line == "c" || line.starts_with("c ") || line.starts_with("c\t");
    let mut comments = data_lines(text).filter(is_comment).peekable();
    if options.declares("c") || comments.peek().is_none() {
        return false;
    }
    let others = data_lines(text).filter(|line| !line.starts_with('c'));
    let has_only_x = |line: &str| {
        line.bytes().all(|byte| byte.is_ascii_digit() || b"xX()+*, \t".contains(&byte))
            && !line.starts_with("0x")
    };
    let is_in_x = others.clone().all(has_only_x)
        && (others.clone().any(|line| line.contains(['x', 'X'])) || text.starts_with("c vars"));
    is_in_x
        || (comments.any(is_prose) && others.clone().next().is_some() && { others }.all(is_plain))
}

/// Whether a comment has a word and no operator, and so is no formula in c.
fn is_prose(line: &str) -> bool {
    const OPERATORS: [&str; 9] =
        ["xor", "and", "or", "not", "nand", "nor", "xnor", "iff", "implies"];
    let is_operator = |word: &str| OPERATORS.iter().any(|known| known.eq_ignore_ascii_case(word));
    let words = || line.split_whitespace().skip(1);
    let is_word = |word: &str| word.chars().take_while(|c| c.is_alphabetic()).count() >= 3;
    !line.contains(['+', '*', '&', '|', '^', '=', '\\', '⊕'])
        && !words().next().is_some_and(is_operator)
        && words().any(|word| is_word(word) && !is_operator(word))
}

/// Whether a line has only names, 0 and 1, with `+`, `*` or commas between.
fn is_plain(line: &str) -> bool {
    let is_factor = |factor: &str| {
        matches!(factor, "0" | "1") || (factor != "c" && name::plain(factor).is_some())
    };
    let factors = |item| str::split(item, ['+', '*']).map(str::trim);
    let has_sign = line.contains(['+', '*']);
    let is_row = !has_sign && line.contains(',') && !line.contains(char::is_alphabetic);
    !is_row && items(line.trim_end_matches(',')).flat_map(factors).all(is_factor)
}

/// The parts of a line between commas, but for those of indices such as `s[1,65]`.
fn items(line: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    line.split(move |c| {
        depth += i64::from(matches!(c, '[' | '(')) - i64::from(matches!(c, ']' | ')'));
        c == ',' && depth == 0
    })
}

/// A file taken apart.
#[derive(Default)]
struct System {
    /// The equations, each in its place among empty lines.
    code: String,
    /// The list of a `c vars` line, which the writer here leaves.
    variables: Option<Variables>,
    declared: Vec<String>,
    shown: Option<Vec<String>>,
    notes: Vec<&'static str>,
}

impl System {
    fn take(&mut self, line: &str) -> Result<()> {
        if let Some(comment) = line.trim().strip_prefix('c') {
            self.take_comment(comment)?;
        } else {
            let line = line[..line.find('#').unwrap_or(line.len())].trim_end();
            let equation = if line.contains(',') { self.take_list(line)? } else { line };
            self.code += equation;
        }
        self.code.push('\n');
        Ok(())
    }

    fn take_comment(&mut self, comment: &str) -> Result<()> {
        let words: Vec<&str> = comment.split_whitespace().collect();
        let names = |list: &[&str]| with_small_x(list.join(" ")).parse::<Variables>();
        match words[..] {
            ["vars", ref list @ ..] => self.variables = names(list).ok(),
            ["p", "show", ref list @ ..] => {
                let list = list.strip_suffix(&["END"]).unwrap_or(list);
                self.shown.get_or_insert_default().extend_from_slice(names(list)?.names());
            }
            _ => {
                let continues_name = comment.starts_with(|c: char| !c.is_whitespace());
                if comment.trim_start().starts_with(['+', '*'])
                    || (continues_name && is_plain(&format!("c{comment}")))
                {
                    self.note(COMMENT_NOTE);
                }
            }
        }
        Ok(())
    }

    /// A line with commas declares names, or is an equation and then a monomial for Bosphorus's own
    /// use. Returns the equation, if any.
    fn take_list<'a>(&mut self, line: &'a str) -> Result<&'a str> {
        let items: Vec<&str> = items(line).collect();
        let names = items.iter().map(|item| item.trim()).filter(|item| !item.is_empty());
        if items.len() > 1 && names.clone().all(|item| name::plain(item).is_some()) {
            if names.clone().count() == 2 && !line.contains(", ") {
                self.note(PAIR_NOTE);
            }
            self.declared.extend(names.map(|name| with_small_x(name.into())));
            return Ok("");
        }
        match items[..] {
            [equation] => Ok(equation),
            [equation, monomial]
                if !monomial.contains('+') && is_plain(&format!("1*{monomial}")) =>
            {
                Ok(equation)
            }
            [equation, ""] => Ok(equation),
            _ => Err(Error::input(
                "commas stand between declared names, or before one monomial after an equation",
            )),
        }
    }

    fn note(&mut self, note: &'static str) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// `X3` and `X(3)` are x3. Other names keep their case.
fn with_small_x(mut text: String) -> String {
    let is_index = |&at: &usize| {
        !text[..at].ends_with(char::is_alphabetic)
            && text[at + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '(' || c == '_')
    };
    let places: Vec<usize> = memchr::memchr_iter(b'X', text.as_bytes()).filter(is_index).collect();
    places.into_iter().for_each(|at| text[at..=at].make_ascii_lowercase());
    text
}

/// The variables of a text in which each word is one name.
fn words_as_variables(code: &str, count: Option<usize>) -> Result<Variables> {
    let (mut names, mut rest) = (HashSet::default(), code);
    while let Some(start) = rest.find(|c: char| is_word_char(c) && !c.is_numeric()) {
        let (word, length) = name::scan(&rest[start..]).expect("a name starts with a letter");
        names.extend(name::plain(&word));
        rest = &rest[start + length..];
    }
    Variables::inferred(&names.iter().map(String::as_str).collect::<Vec<_>>(), count)
}

fn read(text: &str, options: &ReadOptions, context: &Context) -> Result<Input> {
    let mut system = System { code: String::with_capacity(text.len()), ..System::default() };
    for line in text.split_inclusive('\n') {
        system.take(line).map_err(|error| error.at_part(text, line))?;
    }
    let System { code, variables, mut declared, shown, mut notes } = system;
    let (mut code, mut options) = (with_small_x(code), options.clone());
    if options.declared_count().is_none() {
        options.variables = variables;
    }
    declared.extend(shown.iter().flatten().cloned());
    if code.trim().is_empty() && !text.trim().is_empty() {
        notes.push("the file has no equation, so every point is a solution");
        code += "0\n";
    }
    // Names that are only declared or shown are variables too: a last sum makes them occur.
    let has_last_sum = !declared.is_empty() && options.variables.is_none();
    if has_last_sum {
        code += &format!(";{}\n", declared.join(" + "));
    }
    let has_own_words =
        code.contains("X[") || declared.iter().any(|name| Indexed::of(name).is_none());
    if has_own_words && options.variables.is_none() {
        options.variables = Some(words_as_variables(&code, options.variable_count)?);
    }
    let dialect = Dialect { format: Format::Bosphorus, start: 0 };
    let mut input = syntax::read(&code, dialect, &options, context)?;
    if has_last_sum && input.functions.len() > 1 {
        input.functions.pop();
    }
    input.notes.extend(notes.into_iter().map(String::from));
    let shown = shown.map(Variables::new).transpose()?;
    projection::apply(input, shown.as_ref(), &options, context)
}

/// Other names than x with an index are replaced, and a comment says what they stand for.
fn write(output: Output) -> Result<()> {
    let given = output.variables;
    let is_x = |name: &String| Indexed::of(name).is_some_and(|indexed| indexed.letter == b'x');
    let variables = if given.names().iter().all(is_x) {
        Variables::new(given.plain_names())?
    } else {
        Variables::indexed(given.len())
    };
    let mut header = format!("c vars {variables}\n");
    if variables != *given {
        header += &format!("c in that order, they stand for {given}\n");
    }
    write_lines(output, Spelling { header: Some(header), ..Spelling::plain(variables) })
}
