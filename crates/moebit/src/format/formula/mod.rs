//! Formats that hold polynomials and formulas as people write them.

pub(super) mod code;
pub(super) mod latex;
pub(super) mod poly;
pub(super) mod superpoly;
