//! Printing terms, fast and as a stream.

use crate::error::Result;
use crate::form::{Anf, Factors, Function, Monomial, Polynomial};
use crate::kernel::{Kernel, dispatch};
use crate::runtime::Context;
use std::fmt;
use std::io::Write;

/// How a notation spells a sum of products.
pub(in crate::format) struct Notation {
    pub(in crate::format) plus: &'static str,
    pub(in crate::format) times: &'static str,
    pub(in crate::format) names: Vec<String>,
}

const FLUSH_AT: usize = 1 << 16;
/// Pieces up to this long are copied with one fixed-size move.
const SHORT: usize = 48;

struct Printer<'a> {
    out: &'a mut dyn Write,
    notation: &'a Notation,
    /// For long polynomials: each value of each byte of a bit set, spelled out as `x0*x3*`. Empty
    /// if that does not pay, or some spelling is not short.
    spelled_bytes: Vec<[Piece; 256]>,
    plus: Piece,
    /// Its first `filled` bytes are waiting; beyond them is room for any one term.
    buffer: Vec<u8>,
    filled: usize,
    is_empty: bool,
}

#[derive(Clone, Copy)]
struct Piece {
    text: [u8; SHORT],
    length: u8,
}

impl Piece {
    fn new(parts: impl Iterator<Item = u8>) -> Self {
        let mut piece = Self { text: [0; SHORT], length: 0 };
        for (place, byte) in piece.text.iter_mut().zip(parts) {
            (*place, piece.length) = (byte, piece.length + 1);
        }
        piece
    }

    /// Writes the piece, which has at most `LENGTH` bytes, at `at`, and returns where it ends.
    #[inline(always)]
    fn put<const LENGTH: usize>(&self, buffer: &mut [u8], at: usize) -> usize {
        buffer[at..at + LENGTH].copy_from_slice(&self.text[..LENGTH]);
        at + usize::from(self.length)
    }
}

impl<'a> Printer<'a> {
    fn new(out: &'a mut dyn Write, notation: &'a Notation, terms: u64) -> Self {
        let Notation { plus, times, names } = notation;
        let length =
            |names: &[String]| names.iter().map(|name| name.len() + times.len()).sum::<usize>();
        let spell = |names: &[String], byte: usize| {
            let factors = crate::form::ones(byte as u64).filter_map(|bit| names.get(bit));
            Piece::new(factors.flat_map(|name| name.bytes().chain(times.bytes())))
        };
        let pays = terms > 2000
            && names.len() <= 1024
            && names.chunks(8).all(|names| length(names) <= SHORT);
        let spelled_bytes = names
            .chunks(8)
            .filter(|_| pays)
            .map(|names| std::array::from_fn(|byte| spell(names, byte)))
            .collect();
        let room = length(names) + 2 * SHORT;
        let buffer = vec![0; room + FLUSH_AT.min(room.saturating_mul(terms as usize))];
        Self {
            out,
            notation,
            spelled_bytes,
            plus: Piece::new(plus.bytes()),
            buffer,
            filled: 0,
            is_empty: true,
        }
    }

    #[inline(always)]
    fn term(&mut self, term: Monomial) -> Result<()> {
        let (Notation { times, names, .. }, buffer) = (self.notation, &mut self.buffer[..]);
        let start = if std::mem::take(&mut self.is_empty) {
            0
        } else {
            self.plus.put::<SHORT>(buffer, self.filled)
        };
        let mut end = start;
        match term.0 {
            Factors::Packed(words) if !self.spelled_bytes.is_empty() => {
                for (tables, mut word) in self.spelled_bytes.chunks(8).zip(words.iter().copied()) {
                    while word != 0 {
                        let shift = word.trailing_zeros() & !7;
                        let byte = usize::from((word >> shift) as u8);
                        end = tables[shift as usize / 8][byte].put::<SHORT>(buffer, end);
                        word &= !(0xff << shift);
                    }
                }
            }
            _ => {
                for part in term.variables().flat_map(|index| [names[index].as_str(), times]) {
                    buffer[end..end + part.len()].copy_from_slice(part.as_bytes());
                    end += part.len();
                }
            }
        }
        if end == start {
            buffer[start] = b'1';
        }
        self.filled = if end == start { start + 1 } else { end - times.len() };
        self.flush_if_full()
    }

    /// Prints terms of one word each.
    fn masks(&mut self, mut masks: &[u64], kernel: Kernel) -> Result<()> {
        let longest =
            self.spelled_bytes.iter().map(|pieces| pieces[255].length.max(self.plus.length)).max();
        while let Some((first, rest)) = masks.split_first() {
            // The general way takes the first term, and the constant.
            self.term(Monomial(Factors::Packed(std::slice::from_ref(first))))?;
            masks = match longest {
                None => rest,
                Some(..=32) => dispatch!(kernel, |_| self.fill::<32>(rest)),
                Some(_) => dispatch!(kernel, |_| self.fill::<SHORT>(rest)),
            };
            self.flush_if_full()?;
        }
        Ok(())
    }

    /// Prints until the buffer is full, from pieces of at most `LENGTH` bytes. Returns what is left.
    #[inline(always)]
    fn fill<'m, const LENGTH: usize>(&mut self, mut masks: &'m [u64]) -> &'m [u64] {
        let (plus, times, mut end) = (self.plus, self.notation.times.len(), self.filled);
        let (spelled_bytes, buffer) = (&self.spelled_bytes[..], &mut self.buffer[..]);
        while let [mask, ref rest @ ..] = *masks
            && mask != 0
            && end < FLUSH_AT
        {
            end = plus.put::<LENGTH>(buffer, end);
            for (pieces, byte) in spelled_bytes.iter().zip(mask.to_le_bytes()) {
                end = pieces[usize::from(byte)].put::<LENGTH>(buffer, end);
            }
            (end, masks) = (end - times, rest);
        }
        self.filled = end;
        masks
    }

    #[inline(always)]
    fn flush_if_full(&mut self) -> Result<()> {
        if self.filled >= FLUSH_AT {
            self.out.write_all(&self.buffer[..std::mem::take(&mut self.filled)])?;
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        Ok(self.out.write_all(if self.is_empty { b"0" } else { &self.buffer[..self.filled] })?)
    }
}

/// The number of terms of a polynomial or an ANF vector.
pub(in crate::format) fn term_count(function: &Function) -> u64 {
    match function {
        Function::Anf(anf) => anf.term_count(),
        Function::Polynomial(polynomial) => polynomial.terms.len() as u64,
        _ => unreachable!("the caller took the coefficients"),
    }
}

/// Visits the terms of an ANF vector in order, many masks at a time, with progress.
fn each_run(
    anf: &Anf,
    context: &Context,
    mut visit: impl FnMut(&[u64]) -> Result<()>,
) -> Result<()> {
    let progress = context.begin(anf.term_count());
    anf.each_term(&mut |run| {
        visit(run)?;
        progress.advance(run.len() as u64)
    })
}

/// Visits the terms of a polynomial or an ANF vector in order, with progress.
pub(in crate::format) fn each_term(
    function: &Function,
    context: &Context,
    mut visit: impl FnMut(Monomial) -> Result<()>,
) -> Result<()> {
    match function {
        Function::Anf(anf) => each_run(anf, context, |run| {
            run.chunks(1).try_for_each(|mask| visit(Monomial(Factors::Packed(mask))))
        }),
        Function::Polynomial(Polynomial { terms, .. }) => {
            let progress = context.begin(terms.len() as u64);
            (0..terms.len()).step_by(1024).try_for_each(|start| {
                let run = start..terms.len().min(start + 1024);
                run.clone().try_for_each(|index| visit(terms.get(index)))?;
                progress.advance(run.len() as u64)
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
    match function {
        Function::Anf(anf) => each_run(anf, context, |run| printer.masks(run, context.kernel()))?,
        _ => each_term(function, context, |term| printer.term(term))?,
    }
    printer.finish()
}

impl Notation {
    pub(in crate::format) fn plain(names: &[String]) -> Self {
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
