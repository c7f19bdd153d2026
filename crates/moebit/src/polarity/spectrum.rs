//! The coefficients of functions under one expansion for each variable, as vectors or as terms.

use super::Esop;
use super::planes::{Half, Planes};
use crate::error::{Error, ErrorKind, Result};
use crate::form::{
    Circuit, Formula, Function, Monomial, Polynomial, Terms, TermsBuilder, Variables, Wire, ones,
};
use crate::runtime::Context;
use crate::runtime::price::Nanos;
use crate::runtime::units::pow2;
use std::sync::Arc;

/// A way to write g + x·h as two products. Its number is its digit in a polarity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Expansion {
    /// g + x·h.
    Positive,
    /// (g + h) + ¬x·h.
    Negative,
    /// ¬x·g + x·(g + h).
    Shannon,
}

impl Expansion {
    pub(super) const ALL: [Self; 3] = [Self::Positive, Self::Negative, Self::Shannon];

    pub(super) fn parse_all(digits: &str, variables: usize) -> Result<Vec<Self>> {
        let parse = |digit: char| Some(Self::ALL[digit.to_digit(3)? as usize]);
        let all: Option<Vec<Self>> = digits.chars().map(parse).collect();
        all.filter(|all| all.len() == variables).ok_or_else(|| {
            Error::input(format!(
                "a polarity has a digit for each of the {variables} variables, the first first: \
                 0 for plain, 1 for negated, or 2 for both"
            ))
        })
    }

    /// Which two of g, g + h and h it has, and the literal that multiplies each.
    pub(super) fn products(self) -> [(usize, u8); 2] {
        match self {
            Self::Positive => [(0, b'-'), (2, b'1')],
            Self::Negative => [(1, b'-'), (2, b'0')],
            Self::Shannon => [(0, b'0'), (1, b'1')],
        }
    }

    /// The half that changes on the way from the positive expansion, and on the way back.
    fn changed(self) -> Option<Half> {
        [None, Some(Half::Low), Some(Half::High)][self as usize]
    }
}

enum Coefficients {
    Dense(Planes),
    Sparse(Vec<Terms>),
}

pub(super) struct Spectrum {
    coefficients: Coefficients,
    variables: usize,
    /// The variables that the functions may depend on. The coefficients are in these.
    used: Vec<usize>,
    pub(super) expansions: Vec<Expansion>,
    /// The expansions of the others.
    unused: Vec<Expansion>,
    names: Vec<Option<Arc<str>>>,
}

/// A polynomial of up to this many variables is taken as a vector.
const SMALL: usize = 22;
/// A vector is as quick to change as a list of terms this many times shorter.
const ENTRIES_PER_TERM: f64 = 4096.0;
/// How long a start may take if there is another to try.
const PATIENCE: Nanos = 2e9;

impl Spectrum {
    /// At or near the first of `starts` that is within reach: a wide OR is short only if negated.
    pub(super) fn new(
        functions: &[Function],
        starts: &[&[Expansion]],
        context: &Context,
    ) -> Result<Self> {
        let variables = functions[0].variable_count();
        let name = |function: &Function| function.as_formula()?.name.clone();
        let names = functions.iter().map(name).collect();
        let unused = starts[0].to_vec();
        let is_vector =
            |function: &Function| matches!(function, Function::Table(_) | Function::Anf(_));
        if variables <= SMALL || functions.iter().any(is_vector) {
            let planes =
                Planes::new(Function::evaluate_together(functions.to_vec(), context)?, context)?;
            let (used, expansions) =
                ((0..variables).collect(), vec![Expansion::Positive; variables]);
            let coefficients = Coefficients::Dense(planes);
            return Ok(Self { coefficients, variables, used, expansions, unused, names });
        }
        let whole = Circuit::of(functions, context)?;
        let mut used = whole.support();
        used.extend((0..variables).filter(|&at| starts[0][at] == Expansion::Shannon));
        used.sort_unstable();
        used.dedup();
        let from = |start: &[Expansion], context: &Context| {
            let is_negated = |&at: &usize| start[at] == Expansion::Negative;
            let circuit = whole.rewired(used.len(), |input| {
                let place = used.binary_search(&input).expect("it is in the support");
                Wire::input(place).negated_if(is_negated(&input))
            });
            let expansion = |at| Expansion::ALL[usize::from(is_negated(at))];
            Ok((Self::of_circuit(circuit, context)?, used.iter().map(expansion).collect()))
        };
        let is_limit =
            |outcome: &Result<_>| outcome.as_ref().is_err_and(|e| e.kind() == ErrorKind::Limit);
        let tries = starts.iter().filter(|_| starts.len() > 1);
        let found = tries
            .map(|start| from(start, &context.frugal().within(PATIENCE)))
            .find(|outcome| !is_limit(outcome));
        let (coefficients, expansions) = found.unwrap_or_else(|| from(starts[0], context))?;
        Ok(Self { coefficients, variables, used, expansions, unused, names })
    }

    fn of_circuit(circuit: Circuit, context: &Context) -> Result<Coefficients> {
        let entries = pow2(circuit.inputs) * circuit.outputs.len() as f64;
        let formulas = Formula::of_circuit(&Variables::indexed(circuit.inputs), circuit);
        let together =
            Function::convert_together(formulas.into_iter().map(Into::into).collect(), context)?;
        let functions = together.into_iter().map(|function| function.into_coefficients(context));
        let functions = functions.collect::<Result<Vec<_>>>()?;
        let terms = |function: &Function| match function {
            Function::Polynomial(polynomial) => polynomial.terms.len() as f64,
            Function::Anf(anf) => anf.term_count() as f64,
            _ => unreachable!("these are coefficients"),
        };
        if entries < ENTRIES_PER_TERM * functions.iter().map(terms).sum::<f64>()
            && context.fits(entries / 2.0)
        {
            return Planes::new(functions, context).map(Coefficients::Dense);
        }
        let terms =
            functions.into_iter().map(|function| Ok(function.into_polynomial(context)?.terms));
        terms.collect::<Result<_>>().map(Coefficients::Sparse)
    }

    pub(super) fn used(&self) -> &[usize] {
        &self.used
    }

    /// Changes the expansion of one of the used variables. A refusal may leave it positive.
    pub(super) fn change(
        &mut self,
        variable: usize,
        to: Expansion,
        context: &Context,
    ) -> Result<()> {
        if self.expansions[variable] == to {
            return Ok(());
        }
        for (step, reached) in [(self.expansions[variable], Expansion::Positive), (to, to)] {
            match (&mut self.coefficients, step.changed()) {
                (_, None) => {}
                (Coefficients::Dense(planes), Some(half)) => {
                    planes.add_into(half, variable, context.kernel())
                }
                (Coefficients::Sparse(all), Some(half)) => {
                    let bytes: usize = all.iter().map(Terms::bytes).sum();
                    context.reserve(6.0 * bytes as f64, "the terms of this form")?;
                    all.iter_mut().for_each(|terms| {
                        *terms = added_into(terms, half, variable, self.used.len())
                    });
                }
            }
            self.expansions[variable] = reached;
        }
        Ok(())
    }

    /// `wanted` has an expansion for every variable, used or not.
    pub(super) fn change_all(&mut self, wanted: &[Expansion], context: &Context) -> Result<()> {
        (0..self.used.len()).try_for_each(|at| {
            context.check()?;
            self.change(at, wanted[self.used[at]], context)
        })
    }

    /// The ANF vectors.
    pub(super) fn positive_planes(&mut self, context: &Context) -> Result<&Planes> {
        if let Coefficients::Sparse(all) = &self.coefficients {
            let variables = Variables::indexed(self.used.len());
            let function = |terms: &Terms| Polynomial::new(variables.clone(), terms.clone()).into();
            self.coefficients =
                Coefficients::Dense(Planes::new(all.iter().map(function).collect(), context)?);
        }
        self.change_all(&vec![Expansion::Positive; self.variables], context)?;
        let Coefficients::Dense(planes) = &self.coefficients else { unreachable!("just made") };
        Ok(planes)
    }

    /// The number of distinct products.
    pub(super) fn size(&self, context: &Context) -> u64 {
        match &self.coefficients {
            Coefficients::Dense(planes) => planes.size(context.kernel()),
            Coefficients::Sparse(all) if all.len() == 1 => all[0].len() as u64,
            Coefficients::Sparse(all) => sorted(all).chunk_by(is_same).count() as u64,
        }
    }

    /// The price of a change, and of the size after it.
    pub(super) fn step_cost(&self) -> Nanos {
        const PER_WORD: Nanos = 1.5;
        const PER_TERM: Nanos = 100.0;
        100.0
            + match &self.coefficients {
                Coefficients::Dense(planes) => PER_WORD * planes.words.len() as f64,
                Coefficients::Sparse(all) => {
                    PER_TERM * all.iter().map(|terms| 1 + terms.len()).sum::<usize>() as f64
                }
            }
    }

    /// A form with room for `terms` rows, and none yet.
    pub(super) fn empty_esop(&self, terms: u64, context: &Context) -> Result<Esop> {
        let bytes = terms as f64 * (self.variables + self.names.len()) as f64;
        context.reserve(bytes, format_args!("a form of {terms} terms"))?;
        let (variables, names) = (self.variables, self.names.clone());
        let rows = Vec::with_capacity(bytes as usize);
        Ok(Esop { variables, names, rows, polarity: None, is_least: false })
    }

    pub(super) fn into_esop(self, context: &Context) -> Result<Esop> {
        let mut esop = self.empty_esop(self.size(context), context)?;
        let (mut all, mut blank) = (self.unused.clone(), vec![b'-'; self.variables]);
        for (&variable, &expansion) in self.used.iter().zip(&self.expansions) {
            (all[variable], blank[variable]) = (expansion, expansion.products()[0].1);
        }
        blank.resize(self.variables + self.names.len(), b'0');
        let mut push = |factors: &mut dyn Iterator<Item = usize>,
                        outputs: &mut dyn Iterator<Item = usize>| {
            let start = esop.rows.len();
            esop.rows.extend_from_slice(&blank);
            let row = &mut esop.rows[start..];
            factors.for_each(|at| row[self.used[at]] = self.expansions[at].products()[1].1);
            outputs.for_each(|output| row[self.variables + output] = b'1');
        };
        match &self.coefficients {
            Coefficients::Dense(planes) => {
                for (index, union) in planes.unions().enumerate() {
                    for place in ones(union).map(|bit| 64 * index + bit) {
                        let mut outputs =
                            (0..planes.outputs).filter(|&output| planes.get(place, output));
                        push(&mut ones(place as u64), &mut outputs);
                    }
                }
            }
            Coefficients::Sparse(all) => {
                for run in sorted(all).chunk_by(is_same).rev() {
                    push(&mut run[0].0.variables(), &mut run.iter().map(|term| term.1));
                }
            }
        }
        let polarity = all.iter().map(|&expansion| char::from(b'0' + expansion as u8)).collect();
        Ok(Esop { polarity: Some(polarity), ..esop })
    }
}

fn added_into(terms: &Terms, target: Half, variable: usize, variables: usize) -> Terms {
    let mut sum = TermsBuilder::of(terms, variables);
    for term in terms.iter() {
        match (target, term.contains(variable)) {
            (Half::Low, true) => sum.push(term.variables().filter(|&other| other != variable)),
            (Half::High, false) => sum.push(term.variables().chain([variable])),
            _ => {}
        }
    }
    sum.finish()
}

/// Each term with its output.
fn sorted(all: &[Terms]) -> Vec<(Monomial<'_>, usize)> {
    let each = all
        .iter()
        .enumerate()
        .flat_map(|(output, terms)| terms.iter().map(move |term| (term, output)));
    let mut terms: Vec<_> = each.collect();
    terms.sort_by(|a, b| a.0.order(b.0));
    terms
}

fn is_same(a: &(Monomial, usize), b: &(Monomial, usize)) -> bool {
    a.0.order(b.0).is_eq()
}
