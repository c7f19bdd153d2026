//! What a format must provide to have its line in the table of formats.

use super::{Format, Input, ReadOptions};
use crate::error::Result;
use crate::form::{Anf, Bits, Function, Variables};
use crate::runtime::Context;
use std::io::Write;

/// How sure a format is that an input is its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    No,
    /// It fits, and may fit another format too.
    Possible,
    /// It has the format's own header, magic number or extension. A fault is then this format's.
    Marked,
}

impl Claim {
    pub(super) fn possible_if(fits: bool) -> Self {
        if fits { Self::Possible } else { Self::No }
    }

    pub(super) fn marked_if(has_mark: bool) -> Self {
        if has_mark { Self::Marked } else { Self::No }
    }

    /// For a format that is read only when it is asked for, or through another's claim.
    pub(super) fn never(_: &str, _: &ReadOptions) -> Self {
        Self::No
    }
}

/// What a format lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    /// Terms, clauses or gates.
    Terms,
    /// All 2^n values.
    Values,
    /// All 2^n values, or as many coefficients.
    AnyVector,
}

/// A claim gives up at the first thing that does not fit, so that detection costs little.
type Claims<T> = fn(&T, &ReadOptions) -> Claim;
type Reads<T> = fn(&T, &ReadOptions, &Context) -> Result<Input>;

#[derive(Clone, Copy)]
pub(super) enum Reader {
    Text { claim: Claims<str>, read: Reads<str> },
    Binary { claim: Claims<[u8]>, read: Reads<[u8]> },
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) reader: Reader,
    pub(super) writer: Option<fn(Output) -> Result<()>>,
    pub(super) holds: Holds,
    pub(super) extensions: &'static [&'static str],
}

impl Entry {
    pub(super) const fn text(claim: Claims<str>, read: Reads<str>) -> Self {
        Self::of(Reader::Text { claim, read })
    }

    pub(super) const fn binary(claim: Claims<[u8]>, read: Reads<[u8]>) -> Self {
        Self::of(Reader::Binary { claim, read })
    }

    const fn of(reader: Reader) -> Self {
        Self { reader, writer: None, holds: Holds::Terms, extensions: &[] }
    }

    pub(super) const fn written_by(self, writer: fn(Output) -> Result<()>) -> Self {
        Self { writer: Some(writer), ..self }
    }

    pub(super) const fn holding(self, holds: Holds) -> Self {
        Self { holds, ..self }
    }

    pub(super) const fn with_extensions(self, extensions: &'static [&'static str]) -> Self {
        Self { extensions, ..self }
    }
}

/// What a writer is given.
pub(super) struct Output<'a> {
    pub(super) out: &'a mut dyn Write,
    pub(super) format: Format,
    pub(super) variables: &'a Variables,
    pub(super) functions: Vec<Function>,
    pub(super) context: &'a Context,
    /// Reads a text as it would be read with no options, for a writer that must know.
    pub(super) read_back: fn(&str, &Context) -> Result<Input>,
}

impl<'a> Output<'a> {
    /// Takes the functions as vectors, one at a time. An ANF vector stays one if the format allows.
    pub(super) fn take_vectors(&mut self) -> impl Iterator<Item = Result<Bits>> + use<'a> {
        let (holds, context) = (self.format.entry().holds, self.context);
        std::mem::take(&mut self.functions).into_iter().map(move |function| match function {
            Function::Anf(Anf(bits)) if holds == Holds::AnyVector => Ok(bits),
            other => Ok(other.into_table(context)?.0),
        })
    }

    /// Writes each vector in turn.
    pub(super) fn each_vector(
        mut self,
        write: impl Fn(&mut dyn Write, &Bits, &Context) -> Result<()>,
    ) -> Result<()> {
        self.take_vectors().try_for_each(|vector| write(self.out, &vector?, self.context))
    }

    /// Takes the functions as polynomials or ANF vectors.
    pub(super) fn take_coefficients(&mut self) -> Result<Vec<Function>> {
        let functions =
            Function::convert_together(std::mem::take(&mut self.functions), self.context)?
                .into_iter();
        functions.map(|function| function.into_coefficients(self.context)).collect()
    }
}
