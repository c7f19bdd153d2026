//! The `F(A,B,C) =` before a list of minterms or of values, and the LaTeX around such a line.

use crate::error::Result;
use crate::form::{Variables, name};
use crate::format::ReadOptions;

pub(in crate::format) struct Heading<'a> {
    /// The function's name, or nothing.
    pub(in crate::format) name: &'a str,
    /// The variables, if they are listed. A lone `x` stands for all of them, and lists none.
    pub(in crate::format) variables: Option<Variables>,
}

impl<'a> Heading<'a> {
    /// Splits a line into its heading, which may be missing, and the rest.
    pub(in crate::format) fn split(line: &'a str) -> Option<(Self, &'a str)> {
        let line = line.trim_start_matches("\\[").trim_end_matches("\\]");
        let line = line.trim_start_matches(['$', ' ']).trim_end_matches(['$', ' ', ';', '.']);
        let is_head = |head: &str| !head.contains(['+', 'Σ', '∑', 'Π', '∏']);
        let start = &line[..line.floor_char_boundary(1024)];
        let Some(equals) = start.find('=').filter(|&at| is_head(&line[..at])) else {
            return Some((Self { name: "", variables: None }, line));
        };
        let head = line[..equals].trim_end_matches([' ', ':', '&']);
        let (name, arguments) = match head.split_once('(') {
            Some((name, rest)) => (name.trim(), Some(rest.strip_suffix(')')?)),
            None => (head, None),
        };
        name::plain(name)?;
        let variables = match arguments.map(str::parse::<Variables>) {
            Some(listed) => Some(Variables::new(listed.ok()?.plain_names()).ok()?),
            None => None,
        };
        let is_vector =
            |listed: &Variables| matches!(listed.names(), [only] if only == "x" || only == "X");
        let variables = variables.filter(|listed| !is_vector(listed));
        Some((Self { name, variables }, line[equals + 1..].trim()))
    }
}

/// The variables of a table whose heading lists `own`, and the position there of each of `own`.
/// Declared variables with the same names set the order, and others rename them.
pub(in crate::format) fn arrange(
    own: &Variables,
    options: &ReadOptions,
) -> Result<(Variables, Vec<usize>)> {
    let variables = options.name_columns(own.clone())?;
    let positions = variables.positions(own).unwrap_or_else(|_| (0..own.len()).collect());
    Ok((variables, positions))
}
