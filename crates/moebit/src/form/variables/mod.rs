//! The names and order of a function's variables.

pub(crate) mod name;

use crate::error::{Error, Result};
use foldhash::{HashMap, HashSet};
use name::Indexed;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// The most variables of any function, and the bound on an index.
pub(crate) const MAX_VARIABLES: usize = 1 << 20;

/// An ordered list of distinct names. The first is the least significant bit of a table's index.
///
/// It parses from, and displays as, names and ranges with commas between:
///
/// ```
/// let variables: moebit::Variables = "x3..x1, carry".parse()?;
/// assert_eq!(variables.names(), ["x3", "x2", "x1", "carry"]);
/// assert_eq!(variables.to_string(), "x3..x1,carry");
/// # Ok::<(), moebit::Error>(())
/// ```
#[derive(Clone, Debug, Eq)]
pub struct Variables(Arc<[String]>);

/// Operands usually share one list, and comparing its names would cost more than a small sum.
impl PartialEq for Variables {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl std::hash::Hash for Variables {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

fn too_many() -> Error {
    Error::limit(format!(
        "a function has at most {MAX_VARIABLES} variables, and an index is below that"
    ))
}

pub(crate) fn check_index(index: usize, count: usize) -> Result<()> {
    if index < count {
        return Ok(());
    }
    Err(Error::input(format!("there is no variable with index {index} among {count} variables")))
}

impl Variables {
    /// `x0`, `x1`, … for `count` variables.
    pub fn indexed(count: usize) -> Self {
        Self::range(b'x', 0, count)
    }

    pub(crate) fn range(letter: u8, first: usize, count: usize) -> Self {
        Self((first..first + count).map(|index| format!("{}{index}", letter as char)).collect())
    }

    /// The given names, in order.
    ///
    /// # Errors
    /// If one is not a name, or two are the same.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names: Arc<[String]> =
            names.into_iter().take(MAX_VARIABLES + 1).map(Into::into).collect();
        Self::check_count(names.len())?;
        let mut seen = HashSet::default();
        for name in names.iter() {
            let plain = name::plain(name).ok_or_else(|| {
                Error::input(format!(
                    "{name:?} is not a name: write a letter, then letters, digits or _"
                ))
            })?;
            Self::check_index(&plain)?;
            if !seen.insert(plain) {
                return Err(Error::input(format!("the variable {name} is listed twice")));
            }
        }
        Ok(Self(names))
    }

    /// Those at these indices, which differ.
    pub(crate) fn picked(&self, indices: impl Iterator<Item = usize>) -> Self {
        Self(indices.map(|index| self.0[index].clone()).collect())
    }

    pub(crate) fn check_count(count: usize) -> Result<()> {
        if count > MAX_VARIABLES { Err(too_many()) } else { Ok(()) }
    }

    pub(crate) fn check_index(name: &str) -> Result<()> {
        Self::check_count(Indexed::of(name).map_or(0, |indexed| indexed.index as usize))
    }

    /// The variables that a text has when it declares none and the plain names `occurring` occur
    /// in it; `count` is their number, if given.
    pub(crate) fn inferred(occurring: &[&str], count: Option<usize>) -> Result<Self> {
        Self::check_count(count.unwrap_or(0).max(occurring.len()))?;
        let too_few =
            |needed| Error::input(format!("the input has {needed} variables, more than -n gives"));
        if let Some((letter, indices)) = one_family(occurring.iter().copied()) {
            let first = usize::from(!indices.contains(&0));
            let needed = indices.iter().max().map_or(0, |&last| last as usize + 1 - first);
            Self::check_count(needed)?;
            return match count.unwrap_or(needed) {
                count if count < needed => Err(too_few(needed)),
                count => Ok(Self::range(letter, first, count)),
            };
        }
        let mut names: Vec<String> = occurring.iter().map(|&name| name.into()).collect();
        names.sort_unstable_by(|a, b| name::natural_order(a, b));
        let missing = count
            .unwrap_or(names.len())
            .checked_sub(names.len())
            .ok_or_else(|| too_few(names.len()))?;
        let taken: HashSet<&str> = occurring.iter().copied().collect();
        let unused =
            (0..).map(|index| format!("x{index}")).filter(|name| !taken.contains(name.as_str()));
        names.extend(unused.take(missing));
        Ok(Self(names.into()))
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The names, in order.
    pub fn names(&self) -> &[String] {
        &self.0
    }

    /// The position here of each of `others`. Spellings of one name, as `x1` and `x_1`, match.
    ///
    /// # Errors
    /// If one is missing.
    pub fn positions(&self, others: &Self) -> Result<Vec<usize>> {
        let position = self.by_plain_name();
        let find = |(name, plain): (&String, String)| {
            position.get(&plain).copied().ok_or_else(|| {
                Error::input(format!("{name} is not among the variables {}", self.brief()))
            })
        };
        others.0.iter().zip(others.plain_names()).map(find).collect()
    }

    /// These variables and those of `other`: in natural order if both lists are, else these first.
    /// A whole range from index 0 or 1 stays whole.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        if self == other {
            return self.clone();
        }
        let known = self.by_plain_name();
        let new =
            other.0.iter().zip(other.plain_names()).filter(|(_, plain)| !known.contains_key(plain));
        let mut names: Vec<&str> =
            self.0.iter().chain(new.map(|(name, _)| name)).map(String::as_str).collect();
        let own: Vec<&str> = names[..self.len()].to_vec();
        if names.len() > own.len() && Self::inferred(&own, None).is_ok_and(|whole| whole == *self) {
            let whole =
                one_family(names.iter().copied()).and_then(|_| Self::inferred(&names, None).ok());
            if let Some(whole) = whole {
                return whole;
            }
        }
        let is_natural =
            |list: &Self| list.0.is_sorted_by(|a, b| name::natural_order(a, b).is_lt());
        if is_natural(self) && is_natural(other) {
            names.sort_unstable_by(|a, b| name::natural_order(a, b));
        }
        Self(names.into_iter().map(String::from).collect())
    }

    pub(crate) fn plain_names(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|name| name::plain(name).expect("names are checked when a list is made"))
    }

    pub(crate) fn by_plain_name(&self) -> HashMap<String, usize> {
        self.plain_names().zip(0..).collect()
    }

    /// The list, cut short for a message.
    pub(crate) fn brief(&self) -> String {
        let whole = self.to_string();
        match whole.char_indices().nth(60) {
            Some((end, _)) => format!("{}…", &whole[..end]),
            None if whole.is_empty() => "(none)".into(),
            None => whole,
        }
    }
}

/// The letter and the indices, if there are names and all are that letter with an index.
pub(crate) fn one_family<'a>(names: impl Iterator<Item = &'a str>) -> Option<(u8, Vec<u32>)> {
    let all: Vec<Indexed> = names.map(Indexed::of).collect::<Option<_>>()?;
    let letter = all.first()?.letter;
    all.iter()
        .all(|name| name.letter == letter)
        .then(|| (letter, all.iter().map(|name| name.index).collect()))
}

/// The names from `first` to `last`, which differ in their last number only.
fn expand_range(first: &str, last: &str, room: usize) -> Result<Vec<String>> {
    let ends = name::split_number(first).zip(name::split_number(last));
    let Some(((prefix, from, suffix), (_, to, _))) = ends.filter(|(a, b)| (a.0, a.2) == (b.0, b.2))
    else {
        return Err(Error::input(format!("{first}..{last} is not a range: write one like x1..x5")));
    };
    if from.abs_diff(to) as usize >= room || from.max(to) == u32::MAX {
        return Err(too_many());
    }
    // Leading zeros are kept: s00..s15.
    let digits = first.len().min(last.len()) - prefix.len() - suffix.len();
    let number = |step| if from <= to { from + step } else { from - step };
    Ok((0..=from.abs_diff(to))
        .map(|step| format!("{prefix}{:0digits$}{suffix}", number(step)))
        .collect())
}

impl FromStr for Variables {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        let mut depth = 0;
        let is_separator = |c: char| {
            depth += i64::from("[{(".contains(c)) - i64::from("]})".contains(c));
            depth == 0 && (c == ',' || c.is_whitespace())
        };
        let mut items = list.split(is_separator).filter(|item| !item.is_empty());
        let mut names: Vec<String> = Vec::new();
        while let Some(item) = items.next() {
            let is_ellipsis = matches!(item, ".." | "..." | "…" | "\\dots" | "\\ldots");
            let (first, last) = match item.split_once("..") {
                _ if is_ellipsis => (names.pop().unwrap_or_default(), items.next().unwrap_or("")),
                Some((first, last)) => (first.into(), last.trim_start_matches('.')),
                None => {
                    names.push(item.into());
                    Self::check_count(names.len())?;
                    continue;
                }
            };
            names.extend(expand_range(&first, last, MAX_VARIABLES - names.len())?);
        }
        Self::new(names)
    }
}

impl fmt::Display for Variables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let follows = |a: &String, b: &String, step: i32| {
            name::split_number(a).is_some_and(|(prefix, number, suffix)| {
                let next =
                    number.checked_add_signed(step).filter(|&next| next.max(number) < u32::MAX);
                *a == format!("{prefix}{number}{suffix}")
                    && next.is_some_and(|next| *b == format!("{prefix}{next}{suffix}"))
            })
        };
        let mut rest = self.names();
        while let Some(first) = rest.first() {
            let run =
                |step| rest.windows(2).take_while(|pair| follows(&pair[0], &pair[1], step)).count();
            let more = run(1).max(run(-1));
            f.write_str(if rest.len() < self.len() { "," } else { "" })?;
            if more > 0 {
                write!(f, "{first}..{}", rest[more])?
            } else {
                f.write_str(first)?
            }
            rest = &rest[more + 1..];
        }
        Ok(())
    }
}
