//! Reading superpolys off coefficients: a cube's superpoly has the terms whose variables in the
//! whole cube are just that cube's.

use super::sub_cubes::{Omission, Part, others};
use crate::error::Result;
use crate::form::{Bits, Function, Terms, TermsBuilder, ones, subsets};
use crate::runtime::{Context, Held};
use foldhash::HashMap;

/// Steps of a tight loop between two looks at the context.
const CHECK_EVERY: usize = 1 << 16;

/// A part's sums, and the number of coefficients that were looked at.
pub(super) fn sums(part: &Part, held: &mut Held, context: &Context) -> Result<(Vec<Terms>, u64)> {
    let converted;
    let mut functions = &part.functions[..];
    if functions.iter().any(|function| function.as_formula().is_some()) {
        converted = Function::convert_together(functions.to_vec(), context)?;
        functions = &converted;
    }
    let (mut by_function, mut read) = (Vec::new(), 0);
    for function in functions {
        let coefficients;
        let function = match function {
            Function::Polynomial(_) | Function::Anf(_) => function,
            other => {
                if let Function::Table(table) = other {
                    Bits::reserve(table.variable_count(), 1, context)?;
                }
                coefficients = other.clone().into_coefficients(context)?;
                &coefficients
            }
        };
        by_function.push(match function {
            Function::Polynomial(polynomial) => {
                read += polynomial.terms.len() as u64;
                of_terms(&polynomial.terms, part, held, context)?
            }
            Function::Anf(anf) => {
                read += (part.omissions.len() as u64) << part.outside();
                let free: Vec<usize> = others(part.variable_count(), &part.cube).collect();
                let layout = Layout { cube: &part.cube, free: &free, places: None };
                layout.read(&anf.0, &part.omissions, part.outside(), held, context)?
            }
            _ => unreachable!("these are coefficients"),
        });
    }
    Ok((interleaved(by_function), read))
}

/// The first of each list, then the second of each, and so on.
pub(super) fn interleaved(lists: Vec<Vec<Terms>>) -> Vec<Terms> {
    let mut lists: Vec<_> = lists.into_iter().map(Vec::into_iter).collect();
    let count = lists.len();
    (0..count).cycle().map_while(|index| lists[index].next()).collect()
}

fn of_terms(terms: &Terms, part: &Part, held: &mut Held, context: &Context) -> Result<Vec<Terms>> {
    let mut wanted: HashMap<&[usize], Vec<usize>> = HashMap::default();
    for (index, omission) in part.omissions.iter().enumerate() {
        wanted.entry(omission).or_default().push(index);
    }
    let most = part.omissions.iter().map(Vec::len).max().unwrap_or(0);
    let mut places = vec![None; part.variable_count()];
    others(places.len(), &part.cube).zip(0..).for_each(|(old, new)| places[old] = Some(new));

    let mut sums: Vec<_> =
        part.omissions.iter().map(|_| TermsBuilder::new(part.outside())).collect();
    let mut omitted = Omission::new();
    for (count, term) in terms.iter().enumerate() {
        if count % CHECK_EVERY == 0 {
            context.check()?;
        }
        let lacking = (0..part.cube.len()).filter(|&at| !term.contains(part.cube[at]));
        omitted.clear();
        omitted.extend(lacking.take(most + 1));
        for &index in wanted.get(&omitted[..]).into_iter().flatten() {
            let before = sums[index].bytes();
            sums[index].push(term.variables().filter_map(|variable| places[variable]));
            held.grow(sums[index].bytes() - before)?;
        }
    }
    Ok(sums.into_iter().map(TermsBuilder::finish).collect())
}

/// Which variables of an ANF vector are the cube's, and which are free.
pub(super) struct Layout<'a> {
    pub(super) cube: &'a [usize],
    /// In increasing order.
    pub(super) free: &'a [usize],
    /// The index in the superpoly of each free variable, unless it is its position in `free`.
    pub(super) places: Option<&'a [usize]>,
}

impl Layout<'_> {
    /// The superpoly of each sub-cube, in `outside` variables.
    pub(super) fn read(
        &self,
        anf: &Bits,
        omissions: &[Omission],
        outside: usize,
        held: &mut Held,
        context: &Context,
    ) -> Result<Vec<Terms>> {
        let free = self.free.iter().fold(0u64, |set, variable| set | 1 << variable);
        let place = |position: usize| self.places.map_or(position, |places| places[position]);
        let sum = |omission: &Omission| {
            let cube =
                others(self.cube.len(), omission).fold(0, |set, at| set | 1 << self.cube[at]);
            let (mut sum, mut counted) = (TermsBuilder::new(outside), 0);
            let mut account = |bytes: usize| {
                held.grow(bytes - std::mem::replace(&mut counted, bytes))?;
                context.check()
            };
            for (monomial, spread) in subsets(free).enumerate() {
                if anf.get(cube | spread) {
                    sum.push(ones(monomial as u64).map(place));
                }
                if (monomial + 1) % CHECK_EVERY == 0 {
                    account(sum.bytes())?;
                }
            }
            account(sum.bytes())?;
            Ok(sum.finish())
        };
        omissions.iter().map(sum).collect()
    }
}
