//! Drawing functions from a class: uniformly where a way to do that ends soon, and otherwise by
//! construction. Every choice is counted in steps, not timed, so a seed gives the same everywhere.

use super::random::Random;
use super::{Class, coincident, construct, rules};
use crate::error::{Error, Result};
use crate::form::{Bits, Function, TruthTable, words_for};
use crate::runtime::Context;

/// The words that tries may take, for one function: about a second, and about a minute for a weight
/// near enough to the middle that they should succeed.
const SHORT_EFFORT: u64 = 1 << 27;
const LONG_EFFORT: u64 = 1 << 34;
/// What one try costs beside its table, in words.
const PER_TRY: u64 = 32;
/// A space of at most this dimension is searched in full.
const MOST_LISTED: usize = 20;

/// A seeded stream of functions from one class.
#[derive(Debug)]
pub struct Sampler {
    class: Class,
    random: Random,
    /// Of the coincident functions of at most the degree, where that is needed and within reach.
    basis: Option<Vec<Bits>>,
    /// The combinations of a short basis that are in the class.
    listed: Option<Vec<u32>>,
    is_uniform: bool,
}

pub(super) fn is_in(class: &Class, table: &Bits, context: &Context) -> Result<bool> {
    context.check()?;
    if class.weight.is_some_and(|weight| weight != table.count_ones(context.kernel())) {
        return Ok(false);
    }
    let degree = || Function::Table(TruthTable(table.clone())).degree(context);
    Ok(class.degree.is_none() || degree()?.0 == class.degree)
}

impl Sampler {
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind), with the reason, if no function is in the class.
    /// A limit if a table is past the memory budget.
    pub fn new(class: &Class, seed: u64, context: &Context) -> Result<Self> {
        let (n, context) = (class.variables, &context.quiet());
        Bits::reserve(n, 3, context)?;
        let none = |reason: &str| {
            Error::input(format!("no such function of {n} variables exists: {reason}"))
        };
        if let Some(reason) = rules::ruled_out(class) {
            return Err(none(&reason));
        }
        let degree = class.degree.unwrap_or(n);
        let needs_basis = class.coincident && (degree + 1 < n || n <= 5);
        let basis = (needs_basis && n <= coincident::MAX_BASIS_VARIABLES)
            .then(|| coincident::basis(n, degree, context))
            .transpose()?;
        let mut listed = None;
        if let Some(basis) = basis.as_ref().filter(|basis| basis.len() <= MOST_LISTED) {
            let (mut table, mut members) = (Bits::zeroed(n, context)?, Vec::new());
            for step in 0..1u32 << basis.len() {
                if step > 0 {
                    table.combine(&basis[step.trailing_zeros() as usize], |a, b| a ^ b);
                }
                members.extend(is_in(class, &table, context)?.then_some(step ^ step >> 1));
            }
            if members.is_empty() {
                return Err(none("every coincident function that could be one was tried"));
            }
            listed = Some(members);
        }
        Ok(Self {
            class: class.clone(),
            random: Random::new(seed),
            basis,
            listed,
            is_uniform: true,
        })
    }

    /// Whether every draw so far was uniform among the functions of the class.
    pub fn is_uniform(&self) -> bool {
        self.is_uniform
    }

    /// The next function.
    ///
    /// # Errors
    /// [`ErrorKind::Limit`](crate::ErrorKind) if none was found, though one may exist. Or if the
    /// work is cancelled.
    pub fn draw(&mut self, context: &Context) -> Result<TruthTable> {
        let context = &context.quiet();
        let found = match self.class {
            Class { coincident: true, .. } => self.coincident(context)?,
            Class { variables, degree: Some(degree @ 1..), weight: Some(weight), .. } => {
                let light = weight.min((1 << variables) - weight);
                let mut found = self.at_most_half(degree, light, context)?;
                found.iter_mut().filter(|_| light != weight).for_each(Bits::invert);
                found
            }
            Class { variables, weight: Some(weight), .. } => {
                Some(self.random.of_weight(variables, weight, context)?)
            }
            Class { variables, degree, .. } => {
                let any = |random: &mut Random| {
                    random.up_to_degree(variables, degree.unwrap_or(variables), context)
                };
                first_in(&self.class, u64::MAX, any, &mut self.random, context)?
            }
        };
        found.map(TruthTable).ok_or_else(|| {
            Error::limit("no such function was found, and it is not known whether one exists")
        })
    }

    fn at_most_half(
        &mut self,
        degree: usize,
        weight: u64,
        context: &Context,
    ) -> Result<Option<Bits>> {
        let (n, random) = (self.class.variables, &mut self.random);
        let forms = rules::normal_forms(n, degree, weight);
        if !forms.is_empty() {
            self.is_uniform &= forms.len() == 1;
            let terms = &forms[random.below(forms.len() as u64) as usize];
            let used = terms.iter().fold(0, |all, term| all | term).count_ones() as usize;
            let mut anf = Bits::zeroed(used, context)?;
            terms.iter().for_each(|&term| anf.flip(term));
            return random.affine_image(&anf.transformed(context)?, n, context).map(Some);
        }
        let (class, mut by_weight) = (Class { weight: Some(weight), ..self.class.clone() }, false);
        let is_central = is_central(n, weight);
        let any = |random: &mut Random| {
            by_weight = !by_weight && !is_central;
            match n - degree {
                0 | 1 => random.of_weight(n, weight, context),
                // Below degree n − 1 the points add up to 0, which fixes the last.
                2 => random.of_weight(n, weight - 1, context).map(|mut table| {
                    table.flip(table.ones().fold(0, |sum, point| sum ^ point));
                    table
                }),
                _ if by_weight => random.of_weight(n, weight, context),
                _ => random.up_to_degree(n, degree, context),
            }
        };
        let effort = if is_central || n - degree <= 2 { LONG_EFFORT } else { SHORT_EFFORT };
        if self.is_uniform
            && let Some(found) = first_in(&class, effort, any, random, context)?
        {
            return Ok(Some(found));
        }
        self.is_uniform = false;
        construct::of_degree_and_weight(n, degree, weight, random, context)
    }

    fn coincident(&mut self, context: &Context) -> Result<Option<Bits>> {
        let (class, random) = (&self.class, &mut self.random);
        if let Some((basis, listed)) = self.basis.as_ref().zip(self.listed.as_ref()) {
            let chosen = listed[random.below(listed.len() as u64) as usize];
            return Ok(Some(coincident::combination(basis, |at| chosen >> at & 1 == 1)));
        }
        let n = class.variables;
        let any = |random: &mut Random| match &self.basis {
            Some(basis) => Ok(coincident::combination(basis, |_| random.below(2) == 1)),
            None => coincident::any(n, random, context),
        };
        let effort = match (&self.basis, class.weight) {
            (None, _) if class.degree.is_some_and(|degree| degree + 1 < n) => 0,
            (_, None) => u64::MAX,
            (None, Some(weight)) if is_central(n, weight) => LONG_EFFORT,
            (basis, _) => {
                SHORT_EFFORT / basis.as_ref().map_or(1, |basis| 1 + basis.len() as u64 / 16)
            }
        };
        if self.is_uniform
            && let Some(found) = first_in(class, effort, any, random, context)?
        {
            return Ok(Some(found));
        }
        self.is_uniform = false;
        construct::coincident(class, random, context)
    }
}

/// Within three standard deviations of the weight of a random function.
fn is_central(variables: usize, weight: u64) -> bool {
    u128::from((2 * weight).abs_diff(1 << variables)).pow(2) <= 9 << variables
}

/// Each try is uniform on a set that contains the class, and so the first that is in it is uniform.
fn first_in(
    class: &Class,
    effort: u64,
    mut any: impl FnMut(&mut Random) -> Result<Bits>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Bits>> {
    for _ in 0..effort / (PER_TRY + words_for(class.variables) as u64) {
        let table = any(random)?;
        if is_in(class, &table, context)? {
            return Ok(Some(table));
        }
    }
    Ok(None)
}
