//! The names met in a text, and the variables that they turn out to be.

use crate::error::{Error, Result};
use crate::form::name::Indexed;
use crate::form::{MAX_VARIABLES, Variables};
use crate::format::ReadOptions;
use foldhash::{HashMap, HashSet};

/// Numbers each name as it first occurs.
pub(in crate::format) struct Symbols {
    /// Plain spellings, by number.
    names: Vec<String>,
    /// For each letter and index, the name's number plus one: the common case needs no hashing.
    indexed: Vec<Vec<u32>>,
    others: HashMap<String, u32>,
    declared: Option<(Variables, HashMap<String, usize>)>,
    /// Whether a declared name, as `r1k3`, would otherwise read as a product.
    has_compound_names: bool,
}

/// The variables of a text, and the position among them of each name's number.
pub(in crate::format) struct Resolved {
    pub(in crate::format) variables: Variables,
    pub(in crate::format) positions: Vec<usize>,
    pub(in crate::format) guessed_start: bool,
}

/// What becomes of undeclared indices that do not occur, below the highest that does.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::format) enum Unused {
    Count,
    Dropped,
}

impl Symbols {
    pub(in crate::format) fn new(declared: Option<Variables>) -> Self {
        let declared = declared.map(|variables| (variables.clone(), variables.by_plain_name()));
        let is_compound = |name: &String| {
            Indexed::scan(name.as_bytes(), 0).is_some_and(|(_, end)| end < name.len())
        };
        let has_compound_names =
            declared.iter().flat_map(|(_, names)| names.keys()).any(is_compound);
        Self {
            names: Vec::new(),
            indexed: vec![Vec::new(); 128],
            others: HashMap::default(),
            declared,
            has_compound_names,
        }
    }

    pub(in crate::format) fn declare(&mut self, variables: Variables) {
        let Self { declared, has_compound_names, .. } = Self::new(Some(variables));
        (self.declared, self.has_compound_names) = (declared, has_compound_names);
    }

    pub(in crate::format) fn is_undeclared(&self) -> bool {
        self.declared.is_none()
    }

    pub(super) fn has_compound_names(&self) -> bool {
        self.has_compound_names
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.declared.as_ref().is_some_and(|(_, names)| names.contains_key(name))
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether this letter has occurred with an index.
    pub(super) fn has_family(&self, letter: u8) -> bool {
        !self.indexed[letter as usize].is_empty()
    }

    #[inline(always)]
    pub(super) fn known(&self, name: Indexed) -> Option<u32> {
        self.indexed.get(name.letter as usize)?.get(name.index as usize)?.checked_sub(1)
    }

    #[inline(always)]
    pub(in crate::format) fn indexed(&mut self, name: Indexed) -> Result<u32> {
        self.known(name).map_or_else(|| self.add_indexed(name), Ok)
    }

    #[cold]
    fn add_indexed(&mut self, name: Indexed) -> Result<u32> {
        Variables::check_count(name.index as usize)?;
        let number = self.add(name.name())?;
        let known = &mut self.indexed[name.letter as usize];
        known.resize(known.len().max(name.index as usize + 1), 0);
        known[name.index as usize] = number + 1;
        Ok(number)
    }

    /// The number of a name in its plain spelling.
    pub(super) fn named(&mut self, name: &str) -> Result<u32> {
        if let Some(&number) = self.others.get(name) {
            return Ok(number);
        }
        if let Some(indexed) = Indexed::of(name) {
            return self.indexed(indexed);
        }
        let number = self.add(name.into())?;
        self.others.insert(name.into(), number);
        Ok(number)
    }

    fn add(&mut self, name: String) -> Result<u32> {
        if self.names.len() >= MAX_VARIABLES {
            Variables::check_count(self.names.len() + 1)?;
        }
        if let Some((variables, _)) =
            self.declared.as_ref().filter(|_| self.declared_position(&name).is_none())
        {
            return Err(Error::input(format!(
                "{name} is not among the declared variables {}",
                variables.brief()
            )));
        }
        self.names.push(name);
        Ok(self.names.len() as u32 - 1)
    }

    /// `X1` stands for a declared `x1`, and the reverse, unless both are declared.
    fn declared_position(&self, name: &str) -> Option<usize> {
        let (_, position) = self.declared.as_ref()?;
        let other_case =
            || Indexed::of(name).map(|name| Indexed { letter: name.letter ^ 0x20, ..name }.name());
        position.get(name).or_else(|| position.get(&other_case()?)).copied()
    }

    pub(in crate::format) fn resolve(
        mut self,
        options: &ReadOptions,
        unused: Unused,
        notes: &mut Vec<String>,
    ) -> Result<Resolved> {
        let mut guessed_start = false;
        if self.declared.is_none() {
            let letters: HashSet<Option<u8>> =
                self.names.iter().map(|name| Indexed::of(name).map(|name| name.letter)).collect();
            if letters.len() == 2 && letters.contains(&Some(b'x')) && letters.contains(&Some(b'X'))
            {
                self.names.iter_mut().for_each(|name| name.make_ascii_lowercase());
                notes.push("read X1 and x1 as one variable; --vars can declare both".into());
            }
            let occurring: HashSet<&str> = self.names.iter().map(String::as_str).collect();
            let mut occurring: Vec<&str> = occurring.into_iter().collect();
            let variables = if unused == Unused::Dropped && options.variable_count.is_none() {
                occurring.sort_unstable_by(|a, b| crate::form::name::natural_order(a, b));
                Variables::new(occurring)?
            } else {
                let variables = Variables::inferred(&occurring, options.variable_count)?;
                let last = variables.names().last().map_or("", String::as_str);
                let could_start_lower =
                    options.variable_count.is_none() || !occurring.contains(&last);
                let one_letter = letters.len() <= 2
                    && crate::form::one_family(occurring.iter().copied()).is_some();
                guessed_start = one_letter
                    && could_start_lower
                    && Indexed::of(&variables.names()[0]).is_some_and(|first| first.index == 1);
                variables
            };
            self.declare(variables);
        }
        let position = |name: &String| {
            self.declared_position(name)
                .ok_or_else(|| Error::input(format!("{name} is not among the declared variables")))
        };
        let positions = self.names.iter().map(position).collect::<Result<_>>()?;
        let (variables, _) = self.declared.expect("declared above");
        Ok(Resolved { variables, positions, guessed_start })
    }
}
