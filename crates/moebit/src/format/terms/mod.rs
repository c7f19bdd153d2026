//! Writing polynomials term by term, which many formats share.

mod lines;
mod print;

pub(super) use lines::{Spelling, reads_back_as, write_lines};
pub(super) use print::{Notation, each_term, term_count};
