//! Taking a part of an input: some of its functions, and some values of its variables.

use super::Input;
use crate::error::{Error, Result};
use crate::form::{Function, Variables, name};
use crate::runtime::Context;
use foldhash::HashMap;

/// The value of each variable that a text such as `k0=1,v0..v79=0,a3..a0=0110` sets: one bit for
/// all that an item names, or one for each in turn. A later item wins.
///
/// ```
/// let values = moebit::format::parse_settings("x0..x2=0,x2..x1=10", &"x0..x3".parse()?)?;
/// assert_eq!(values, [Some(false), Some(false), Some(true), None]);
/// # Ok::<(), moebit::Error>(())
/// ```
///
/// # Errors
/// If an item is malformed, names another variable, or has the wrong number of bits.
pub fn parse_settings(text: &str, variables: &Variables) -> Result<Vec<Option<bool>>> {
    let (mut values, position) = (vec![None; variables.len()], variables.by_plain_name());
    // A comma among names, or inside one such as x[1,2], has no value before it.
    let mut has_value = false;
    let ends_item = |c| {
        let ends = has_value && c == ',';
        has_value = !ends && (has_value || c == '=');
        ends
    };
    for item in text.split(ends_item) {
        let fault = |cause: String| Error::input(format!("{:?}: {cause}", item.trim()));
        let sides = item.split_once('=').filter(|(names, _)| !names.trim().is_empty());
        let Some((names, bits)) = sides else {
            return Err(fault("expected NAME=VALUE, such as k0=1 or v0..v7=0".into()));
        };
        let (names, bits) = (names.parse::<Variables>()?, bits.trim().as_bytes());
        if bits.is_empty() || bits.iter().any(|bit| !b"01".contains(bit)) {
            return Err(fault("give each variable one value, 0 or 1".into()));
        }
        if names.is_empty() || (bits.len() != 1 && bits.len() != names.len()) {
            let (given, count) = (bits.len(), names.len());
            return Err(fault(format!(
                "{given} bits for {count} variables: give one for all, or one for each"
            )));
        }
        for (name, &bit) in names.plain_names().zip(bits.iter().cycle()) {
            let unknown =
                || Error::input(format!("{name} is not among the variables {}", variables.brief()));
            values[*position.get(&name).ok_or_else(unknown)?] = Some(bit == b'1');
        }
    }
    Ok(values)
}

impl Input {
    /// What the input calls a function, if anything.
    pub fn name(&self, index: usize) -> Option<&str> {
        let label = self.labels.get(index).and_then(Option::as_deref);
        label.or_else(|| self.functions.get(index)?.as_formula()?.name.as_deref())
    }

    /// Keeps the functions of a list such as `0,3..5,carry,s[0]..s[7]`, in its order. A number is
    /// a position, from 0; past the last it may be a name.
    ///
    /// # Errors
    /// If an item is no function's position or name, or is the name of several.
    pub fn select(&mut self, list: &str) -> Result<()> {
        let mut directory = Directory::of(self);
        let mut depth = 0;
        let is_separator = |c: char| {
            depth += i64::from("[{(".contains(c)) - i64::from("]})".contains(c));
            depth == 0 && c == ','
        };
        let mut chosen = Vec::new();
        for item in list.split(is_separator) {
            chosen.extend(directory.find_all(item.trim())?);
            super::input::check_function_count(chosen.len())?;
        }
        let Directory { notes, .. } = directory;
        self.notes.extend(notes);
        self.labels = chosen.iter().map(|&index| self.name(index).map(String::from)).collect();
        self.functions = taken(std::mem::take(&mut self.functions), &chosen);
        Ok(())
    }

    /// Fixes the variables that have a value, as [`parse_settings`] gives them, and drops them.
    ///
    /// # Errors
    /// As for [`Function::restrict_together`].
    pub fn restrict(&mut self, values: &[Option<bool>], context: &Context) -> Result<()> {
        self.functions = Function::restrict_together(&self.functions, values, context)?;
        self.variables = self.variables.left_by(values);
        Ok(())
    }
}

/// A table may be large, so only one that is chosen twice is copied.
fn taken(functions: Vec<Function>, chosen: &[usize]) -> Vec<Function> {
    let last_use: HashMap<usize, usize> = chosen.iter().copied().zip(0..).collect();
    let mut left: Vec<Option<Function>> = functions.into_iter().map(Some).collect();
    let take = |(turn, &index): (usize, &usize)| {
        if last_use[&index] == turn { left[index].take() } else { left[index].clone() }
    };
    chosen.iter().enumerate().filter_map(take).collect()
}

/// Finds functions by position or by name.
struct Directory<'a> {
    input: &'a Input,
    by_name: HashMap<String, Vec<usize>>,
    notes: Vec<String>,
}

/// A function's name may be any text. If it could be a variable's, its spellings are one.
fn key(name: &str) -> String {
    name::plain(name).unwrap_or_else(|| name.into())
}

impl<'a> Directory<'a> {
    fn of(input: &'a Input) -> Self {
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::default();
        for index in 0..input.functions.len() {
            if let Some(name) = input.name(index) {
                by_name.entry(key(name)).or_default().push(index);
            }
        }
        Self { input, by_name, notes: Vec::new() }
    }

    fn find_all(&mut self, item: &str) -> Result<Vec<usize>> {
        let ends = item.split_once("..").filter(|_| !self.by_name.contains_key(item));
        let Some((first, last)) = ends else { return Ok(vec![self.find(item)?]) };
        let (Ok(from), Ok(to)) = (first.parse::<usize>(), last.parse::<usize>()) else {
            return item.parse::<Variables>()?.names().iter().map(|name| self.find(name)).collect();
        };
        if from.max(to) >= self.input.functions.len() {
            return Err(self.unknown(&from.max(to).to_string()));
        }
        Ok(if from <= to { (from..=to).collect() } else { (to..=from).rev().collect() })
    }

    fn find(&mut self, item: &str) -> Result<usize> {
        let named = self.by_name.get(&key(item)).map_or(&[][..], Vec::as_slice);
        if let Some(index) = item.parse().ok().filter(|&index| index < self.input.functions.len()) {
            if let Some(other) = named.iter().find(|&&other| other != index) {
                self.notes.push(format!(
                    "took {item} as a position; the function of that name is at {other}"
                ));
            }
            return Ok(index);
        }
        let is_spelled_so = |index: &usize| self.input.name(*index) == Some(item);
        let exact: Vec<usize> = named.iter().copied().filter(is_spelled_so).collect();
        match if exact.is_empty() { named } else { &exact } {
            [] => Err(self.unknown(item)),
            [index] => Ok(*index),
            [first, second, ..] => Err(Error::input(format!(
                "the functions {first} and {second} are both called {item}: give a position"
            ))),
        }
    }

    fn unknown(&self, item: &str) -> Error {
        const SHOWN: usize = 6;
        let count = self.input.functions.len();
        let mut names = (0..count).filter_map(|index| self.input.name(index));
        let shown: Vec<&str> = names.by_ref().take(SHOWN).collect();
        let names = match (shown.is_empty(), names.next()) {
            (true, _) => "they have no names".into(),
            (false, None) => format!("the names are {}", shown.join(", ")),
            (false, Some(_)) => format!("the names are {}, …", shown.join(", ")),
        };
        let last = count.saturating_sub(1);
        Error::input(format!(
            "there is no function {item:?}: the positions are 0 to {last}, and {names}"
        ))
    }
}
