//! Printing terms, fast and as a stream.

use crate::context::Context;
use crate::error::Result;
use crate::form::{Factors, Monomial, Polynomial};
use crate::function::Function;
use std::fmt;
use std::io::Write;

/// How a notation spells a sum of products.
pub(super) struct Notation {
    pub(super) plus: &'static str,
    pub(super) times: &'static str,
    pub(super) names: Vec<String>,
}

const FLUSH_AT: usize = 1 << 16;
/// Pieces up to this long are copied with one fixed-size move.
const SHORT: usize = 32;

struct Printer<'a> {
    out: &'a mut dyn Write,
    notation: &'a Notation,
    /// For long polynomials: each value of each byte of a bit set, spelled out as `x0*x3*`.
    spelled_bytes: Vec<Piece>,
    buffer: Vec<u8>,
    terms: u64,
}

struct Piece {
    /// Padded to at least `SHORT` bytes.
    text: Vec<u8>,
    length: usize,
}

impl<'a> Printer<'a> {
    fn new(out: &'a mut dyn Write, notation: &'a Notation, terms: u64) -> Self {
        let spell = |names: &[String], byte: u64| {
            let factors = crate::form::ones(byte).filter_map(|bit| names.get(bit));
            let mut text: Vec<u8> =
                factors.flat_map(|name| name.bytes().chain(notation.times.bytes())).collect();
            let length = text.len();
            text.resize(length.max(SHORT), 0);
            Piece { text, length }
        };
        let pays = terms > 2000 && notation.names.len() <= 1024;
        let groups = notation.names.chunks(8).filter(|_| pays);
        let spelled_bytes =
            groups.flat_map(|names| (0..256).map(move |byte| spell(names, byte))).collect();
        Self { out, notation, spelled_bytes, buffer: Vec::new(), terms: 0 }
    }

    #[inline]
    fn term(&mut self, term: Monomial) -> Result<()> {
        let Notation { plus, times, names } = self.notation;
        if self.terms > 0 {
            plus.bytes().for_each(|byte| self.buffer.push(byte));
        }
        self.terms += 1;
        let start = self.buffer.len();
        match term.0 {
            Factors::Packed(words) if !self.spelled_bytes.is_empty() => {
                for (pieces, &byte) in self
                    .spelled_bytes
                    .as_chunks::<256>()
                    .0
                    .iter()
                    .zip(bytemuck::cast_slice::<_, u8>(words))
                {
                    let Piece { text, length } = &pieces[byte as usize];
                    let end = self.buffer.len() + length;
                    if *length <= SHORT {
                        self.buffer.extend_from_slice(&text[..SHORT])
                    } else {
                        self.buffer.extend_from_slice(text)
                    }
                    self.buffer.truncate(end);
                }
            }
            _ => term.variables().for_each(|index| {
                self.buffer.extend_from_slice(names[index].as_bytes());
                self.buffer.extend_from_slice(times.as_bytes());
            }),
        }
        if self.buffer.len() == start {
            self.buffer.push(b'1')
        } else {
            self.buffer.truncate(self.buffer.len() - times.len())
        }
        if self.buffer.len() >= FLUSH_AT {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        Ok(self.out.write_all(if self.terms == 0 { b"0" } else { &self.buffer })?)
    }
}

/// The number of terms of a polynomial or an ANF vector.
pub(super) fn term_count(function: &Function) -> u64 {
    match function {
        Function::Anf(anf) => anf.term_count(),
        Function::Polynomial(polynomial) => polynomial.terms.len() as u64,
        _ => unreachable!("the caller took the coefficients"),
    }
}

/// Visits the terms of a polynomial or an ANF vector in order, with progress.
pub(super) fn each_term(
    function: &Function,
    context: &Context,
    mut visit: impl FnMut(Monomial) -> Result<()>,
) -> Result<()> {
    context.begin(term_count(function));
    match function {
        Function::Anf(anf) => anf.each_term(&mut |run| {
            run.chunks(1).try_for_each(|mask| visit(Monomial(Factors::Packed(mask))))?;
            context.advance(run.len() as u64)
        }),
        Function::Polynomial(Polynomial { terms, .. }) => {
            (0..terms.len()).step_by(1024).try_for_each(|start| {
                let run = start..terms.len().min(start + 1024);
                run.clone().try_for_each(|index| visit(terms.get(index)))?;
                context.advance(run.len() as u64)
            })
        }
        _ => unreachable!("the caller took the coefficients"),
    }
}

/// Prints a polynomial or an ANF vector, with no line end.
pub(super) fn print(
    out: &mut dyn Write,
    function: &Function,
    notation: &Notation,
    context: &Context,
) -> Result<()> {
    let mut printer = Printer::new(out, notation, term_count(function));
    each_term(function, context, |term| printer.term(term))?;
    printer.finish()
}

impl Notation {
    pub(super) fn plain(names: &[String]) -> Self {
        Self { plus: " + ", times: "*", names: names.to_vec() }
    }
}

impl fmt::Display for Polynomial {
    /// Writes the terms as SageMath does: `x0*x1 + x2 + 1`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut text, notation) = (Vec::new(), Notation::plain(self.variables().names()));
        let mut printer = Printer::new(&mut text, &notation, self.terms.len() as u64);
        self.terms()
            .try_for_each(|term| printer.term(term))
            .and_then(|()| printer.finish())
            .map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
