//! Systems as clauses and XOR lines, for SAT solvers.
//!
//! Each added variable is a function of the inputs, so models and zeros match one to one.

mod gates;

use crate::error::Result;
use crate::form::{Circuit, Function, Literal, Terms};
use crate::runtime::Context;
use foldhash::HashMap;
use std::io::{self, Write};

/// The most variables in a piece of a sum that is cut. A piece of k takes 2^(k−1) clauses.
const PIECE: usize = 4;

pub(crate) struct Cnf {
    /// The inputs come first.
    variables: usize,
    clauses: Vec<Vec<Literal>>,
    /// In each, an odd number of literals hold.
    sums: Vec<Vec<Literal>>,
    products: HashMap<Vec<usize>, usize>,
}

impl Cnf {
    fn new(variables: usize) -> Self {
        Self { variables, clauses: Vec::new(), sums: Vec::new(), products: HashMap::default() }
    }

    /// The common zeros of polynomials, with a variable for each monomial.
    pub(crate) fn of_equations(
        equations: &[Terms],
        variables: usize,
        context: &Context,
    ) -> Result<Self> {
        let mut cnf = Self::new(variables);
        equations.iter().try_for_each(|terms| cnf.add_equation(terms, context))?;
        Ok(cnf)
    }

    /// The common zeros of a circuit's outputs.
    pub(crate) fn of_circuit(circuit: &Circuit, context: &Context) -> Result<Self> {
        let mut cnf = Self::new(circuit.inputs);
        gates::add(&mut cnf, circuit, context)?;
        Ok(cnf)
    }

    /// The common zeros of functions in any form.
    pub(crate) fn of_functions(
        functions: Vec<Function>,
        variables: usize,
        context: &Context,
    ) -> Result<Self> {
        let (formulas, others): (Vec<_>, Vec<_>) =
            functions.into_iter().partition(|function| function.as_formula().is_some());
        let mut cnf = if formulas.is_empty() {
            Self::new(variables)
        } else {
            Self::of_circuit(&Circuit::of(&formulas, context)?, context)?
        };
        for function in others {
            cnf.add_equation(&function.into_polynomial(context)?.terms, context)?;
        }
        Ok(cnf)
    }

    fn fresh(&mut self) -> usize {
        self.variables += 1;
        self.variables - 1
    }

    fn add_equation(&mut self, terms: &Terms, context: &Context) -> Result<()> {
        /// A short clause, or a monomial in the table of products.
        const ITEM_BYTES: f64 = 64.0;
        context.check()?;
        let added: usize = terms.iter().map(|term| term.degree() + 2).sum();
        context.reserve(ITEM_BYTES * (self.clauses.len() + added) as f64, "the clauses")?;
        let monomials = terms.iter().filter(|term| term.degree() > 0);
        let variables = monomials.map(|term| self.product(term.variables().collect())).collect();
        self.add_sum(variables, terms.has_constant());
        Ok(())
    }

    fn product(&mut self, factors: Vec<usize>) -> usize {
        if let [only] = factors[..] {
            return only;
        }
        if let Some(&known) = self.products.get(&factors) {
            return known;
        }
        let product = self.fresh();
        let literals: Vec<_> = factors.iter().map(|&factor| Literal::new(factor, true)).collect();
        self.add_and(product, &literals);
        self.products.insert(factors, product);
        product
    }

    fn add_and(&mut self, product: usize, factors: &[Literal]) {
        let product = Literal::new(product, true);
        self.clauses.extend(factors.iter().map(|&factor| vec![product.negated(), factor]));
        self.clauses.push(factors.iter().map(|factor| factor.negated()).chain([product]).collect());
    }

    /// Requires that the variables, where repeats cancel, add up to `value`.
    fn add_sum(&mut self, mut variables: Vec<usize>, value: bool) {
        variables.sort_unstable();
        let odd = variables.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
        let literal = |(at, run): (usize, &[usize])| Literal::new(run[0], value || at > 0);
        let literals: Vec<Literal> = odd.enumerate().map(literal).collect();
        match literals.len() {
            0 if !value => {}
            0 | 1 => self.clauses.push(literals),
            _ => self.sums.push(literals),
        }
    }

    /// Turns the sums into clauses, for solvers that have no XOR lines.
    pub(crate) fn cut_sums(&mut self, context: &Context) -> Result<()> {
        const BYTES_A_LITERAL: f64 = 256.0;
        let literals: usize = self.sums.iter().map(Vec::len).sum();
        context.reserve(BYTES_A_LITERAL * literals as f64, "the clauses")?;
        for mut sum in std::mem::take(&mut self.sums) {
            context.check()?;
            while sum.len() > PIECE {
                let link = Literal::new(self.fresh(), true);
                let mut piece = sum.split_off(sum.len() - (PIECE - 1));
                piece.push(link.negated());
                self.forbid_even(&piece);
                sum.push(link);
            }
            self.forbid_even(&sum);
        }
        Ok(())
    }

    fn forbid_even(&mut self, sum: &[Literal]) {
        for holding in (0u32..1 << sum.len()).filter(|set| set.count_ones().is_multiple_of(2)) {
            let other = |(at, literal): (usize, &Literal)| {
                if holding >> at & 1 == 1 { literal.negated() } else { *literal }
            };
            self.clauses.push(sum.iter().enumerate().map(other).collect());
        }
    }

    /// Writes DIMACS, where `comments` are whole lines that follow the header.
    pub(crate) fn write(&self, out: &mut dyn Write, comments: &str) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        writeln!(out, "p cnf {} {}", self.variables, self.clauses.len() + self.sums.len())?;
        out.write_all(comments.as_bytes())?;
        for (mark, lines) in [("", &self.clauses), ("x", &self.sums)] {
            for line in lines {
                out.write_all(mark.as_bytes())?;
                for literal in line {
                    let sign = if literal.is_positive() { "" } else { "-" };
                    write!(out, "{sign}{} ", literal.variable() + 1)?;
                }
                out.write_all(b"0\n")?;
            }
        }
        out.flush()
    }
}

/// The comment line that starts with `keyword` and lists the first `inputs` variables.
pub(crate) fn projection_line(keyword: &str, inputs: usize) -> String {
    let numbers: Vec<String> = (1..=inputs).chain([0]).map(|number| number.to_string()).collect();
    format!("c {keyword} {}\n", numbers.join(" "))
}
