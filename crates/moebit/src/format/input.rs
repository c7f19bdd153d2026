//! What a reader is told, and what it gives back.

use super::Format;
use crate::error::{Error, Result};
use crate::form::{Anf, Bits, Function, TruthTable, Variables, name};
use crate::runtime::named_enum;

named_enum! {
    /// What `^` means before 0 or 1.
    pub enum Caret as "meaning of ^" {
        /// `x ^ 1` is x + 1.
        Xor = "xor",
        /// `x ^ 1` is x.
        Power = "power",
    }
}

named_enum! {
    /// What `+` means.
    pub enum Plus as "meaning of +" {
        /// The sum modulo 2.
        Xor = "xor",
        /// Or, as in courses on logic.
        Or = "or",
    }
}

named_enum! {
    /// The value given to an output where the input says that it does not matter.
    pub enum DontCare as "value for don't-cares" {
        /// 0.
        Zero = "zero",
        /// 1.
        One = "one",
    }
}

named_enum! {
    /// The base of an S-box's entries, where they have no `0x` or the like.
    pub enum Radix as "radix" {
        /// `10` is two.
        Binary = "binary",
        /// `10` is ten.
        Decimal = "decimal",
        /// `10` is sixteen.
        Hex = "hex",
    }
}

pub(super) const DONT_CARE_NOTE: &str =
    "read the don't-cares as 0; --dont-care one reads them as 1";

/// What the input does not say about itself. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Overrides detection.
    pub format: Option<Format>,
    /// The variables and their order. Overrides any that the input declares.
    pub variables: Option<Variables>,
    /// The number of variables.
    pub variable_count: Option<usize>,
    /// Reads a vector as an ANF vector, not as a truth table.
    pub coefficients: bool,
    /// Settles `x ^ 1`, where the rest of the text does not.
    pub caret: Option<Caret>,
    /// What `+` means. By default it is XOR, and a note says so where it may be OR.
    pub plus: Option<Plus>,
    /// Reads `a = 1` as an equation in `a`, not as a function of that name.
    pub expects_system: bool,
    /// Reads hex digits as the entries of an S-box, not as one table.
    pub expects_sbox: bool,
    /// The base of bare entries. By default their digits and their range decide.
    pub radix: Option<Radix>,
    /// Reads 4 rows of 16 entries as in DES, where the outer bits of x choose the row.
    pub des_rows: bool,
    /// The modulus for a polynomial over GF(2^n). By default it is the Conway polynomial.
    pub modulus: Option<u32>,
    /// The value of don't-cares. By default they are 0, and a note says so.
    pub dont_care: Option<DontCare>,
    /// Applies the projection set of a CNF or a Bosphorus file. By default a note says that it was
    /// not applied.
    pub project: bool,
    /// The format that the file's extension stands for.
    pub(super) extension: Option<Format>,
}

/// The functions of one text or file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The variables, which all the functions share.
    pub variables: Variables,
    /// At least one function.
    pub functions: Vec<Function>,
    /// The format that was read.
    pub format: Format,
    /// Choices made while reading, which the user should hear of.
    pub notes: Vec<String>,
    /// Whether the variables start at index 1 only because index 0 does not occur.
    pub guessed_start: bool,
    /// What the input calls each function, or nothing. A formula may have its own name instead.
    pub(super) labels: Vec<Option<String>>,
}

impl Input {
    pub(super) fn new(format: Format, variables: Variables, functions: Vec<Function>) -> Self {
        let (notes, labels) = (Vec::new(), Vec::new());
        Self { variables, functions, format, notes, guessed_start: false, labels }
    }

    pub(super) fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// From vectors of one size, of which there is at least one.
    pub(super) fn of_vectors(
        format: Format,
        vectors: Vec<Bits>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let variables = options.name_columns(Variables::indexed(vectors[0].variables()))?;
        let function =
            |bits| if options.coefficients { Anf(bits).into() } else { TruthTable(bits).into() };
        Ok(Self::new(format, variables, vectors.into_iter().map(function).collect()))
    }
}

impl ReadOptions {
    pub(super) fn declared_count(&self) -> Option<usize> {
        self.variables.as_ref().map(Variables::len).or(self.variable_count)
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.variables.iter().flat_map(Variables::names).any(|declared| declared == name)
    }

    /// The names for an input whose variables are fixed by position, and which calls them `own`.
    pub(super) fn name_columns(&self, own: Variables) -> Result<Variables> {
        match self.declared_count() {
            Some(count) if count != own.len() => Err(Error::input(format!(
                "the input has {} variables, and {count} were declared",
                own.len()
            ))),
            _ => Ok(self.variables.clone().unwrap_or(own)),
        }
    }
}

const MAX_FUNCTIONS: usize = 1 << 21;

pub(super) fn check_function_count(count: usize) -> Result<()> {
    if count > MAX_FUNCTIONS {
        Err(Error::limit(format!("an input holds at most {MAX_FUNCTIONS} functions")))
    } else {
        Ok(())
    }
}

/// The variables for another tool's column titles, which may be any text.
pub(super) fn column_names(titles: &[&str], notes: &mut Vec<String>) -> Result<Variables> {
    if let Ok(variables) = Variables::new(titles.iter().copied()) {
        return Ok(variables);
    }
    let cleaned = |title: &&str| {
        let name = title.replace(|c| !name::is_word_char(c), "_");
        let name = name.trim_matches('_');
        if name::plain(name).is_some() { name.to_owned() } else { format!("v_{name}") }
    };
    let variables = Variables::new(titles.iter().map(cleaned))
        .unwrap_or_else(|_| Variables::indexed(titles.len()));
    notes.push(format!(
        "named the inputs {}, since some titles are no names of variables",
        variables.brief()
    ));
    Ok(variables)
}
