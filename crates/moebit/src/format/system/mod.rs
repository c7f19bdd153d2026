//! Other tools' systems of equations and clauses.

mod annotations;
pub(super) mod bosphorus;
pub(super) mod cnf;
mod dimacs;
pub(super) mod libfes;
pub(super) mod mq;
mod projection;
pub(super) mod sage;
pub(super) mod vbf;
pub(super) mod wdsat;
