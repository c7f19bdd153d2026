//! Planning for circuits that are too large to multiply out.

use super::race::{Outcome, Rival};
use super::{AT_ONCE, Job};
use crate::cnf::Cnf;
use crate::error::{ErrorKind, Result};
use crate::form::{Circuit, Literal};
use crate::solve::methods::search;
use crate::solve::reduce::{LinearEquations, System};
use crate::solve::{Method, quadratize};
use crate::walk::Search;
use num_bigint::BigUint;

/// With this many more inputs than outputs, the zeros may be too many to count one by one.
const MANY_MORE: usize = 16;
/// A circuit with fewer XORs than one in this many gates gains nothing from algebra.
const GATES_AN_XOR: usize = 8;

impl Job<'_, '_> {
    pub(super) fn solve_circuit(&mut self, cubes: &[Vec<Literal>]) -> Result<BigUint> {
        /// A gate at one point, on a full vector of points.
        const PER_GATE_AND_POINT: f64 = 0.01;
        let circuit = Circuit::of(self.functions, self.context)?;
        let inputs = circuit.support().len();
        let sweep = PER_GATE_AND_POINT * circuit.gates.len() as f64 * (inputs as f64).exp2();
        let is_auto = self.options.method == Method::Auto;
        if self.options.method == Method::Search || (is_auto && sweep < AT_ONCE) {
            return self.search_circuit(cubes);
        }
        let mut refusal = None;
        if is_auto && self.visitor.is_none() && inputs > circuit.outputs.len() + MANY_MORE {
            match self.search_circuit(cubes) {
                Err(error) if error.kind() == ErrorKind::Limit && self.clock.check().is_ok() => {
                    refusal = Some(error);
                }
                outcome => return outcome,
            }
        }
        let mut total = BigUint::ZERO;
        for cube in cubes {
            let part = circuit.on_cube(cube);
            let mut price = |job: &Job, are_many: bool| {
                Ok(if are_many && job.visitor.is_none() {
                    0.0
                } else if refusal.is_some() {
                    f64::INFINITY
                } else {
                    Search { context: job.context }.cost(&part.all_zero(), Search::PATIENCE)
                })
            };
            total +=
                match self.race_circuit(&part, cube, Rival { bound: sweep, price: &mut price })? {
                    Outcome::Solved(count) => count,
                    outcome => {
                        let searched = match refusal.clone() {
                            Some(refusal) => Err(refusal),
                            None => self.search_circuit(std::slice::from_ref(cube)),
                        };
                        searched.map_err(|error| self.refusal_after(&outcome, error))?
                    }
                };
        }
        Ok(total)
    }

    fn search_circuit(&mut self, cubes: &[Vec<Literal>]) -> Result<BigUint> {
        self.story.method = Method::Search.name();
        let found = search::in_formulas(self.functions, cubes, self.visitor, self.context)?;
        Ok(self.adopt(found))
    }

    /// `circuit` is already restricted to `cube`.
    fn race_circuit(
        &mut self,
        circuit: &Circuit,
        cube: &[Literal],
        rival: Rival,
    ) -> Result<Outcome> {
        let xors = circuit.gates.iter().filter(|gate| gate.is_xor()).count();
        if xors * GATES_AN_XOR < circuit.gates.len() {
            let inputs = inputs_of(circuit, cube);
            let cnf = Cnf::of_circuit(&circuit.keeping(&inputs.active, |_| false), self.context)?;
            return self.race(&inputs, &cnf, rival);
        }
        let (equations, variables) = quadratize::equations(circuit, self.context)?;
        self.story.steps.push(format!(
            "the circuit became {} quadratic equations in {variables} variables",
            equations.len()
        ));
        let system =
            System::new(&equations, variables, cube, LinearEquations::Short, self.context)?;
        let reduced = system.map(|system| self.eliminate(&system)).transpose()?;
        match reduced.flatten() {
            Some(reduced) => self.solve_reduced(&reduced, rival),
            None => Ok(Outcome::Solved(BigUint::ZERO)),
        }
    }
}

/// The system with no equation whose active variables are those that `circuit` reads.
fn inputs_of(circuit: &Circuit, cube: &[Literal]) -> System {
    let (variables, active) = (circuit.inputs, circuit.support());
    let is_free = |input: &usize| {
        active.binary_search(input).is_err() && cube.iter().all(|fixed| fixed.variable() != *input)
    };
    let free = (0..variables).filter(is_free).collect();
    let value = |fixed: &Literal| (fixed.variable(), vec![None; usize::from(fixed.is_positive())]);
    System {
        equations: Vec::new(),
        variables,
        active,
        free,
        solved: cube.iter().map(value).collect(),
    }
}
