//! The library's tests, in one binary so that it links once.

mod circuit_weights;
mod circuits;
mod criteria;
mod crossbred;
mod cube;
mod degree;
mod dense;
mod expansion;
mod formats;
mod forms;
mod formulas;
mod layouts;
mod linear;
mod netlists;
mod notations;
mod npy;
mod paper;
mod reference;
mod ring;
mod sbox;
mod sbox_notations;
mod solve;
mod sparse;
mod text;
mod transform;
mod weight;
