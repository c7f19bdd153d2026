//! The library's tests, in one binary so that it links once.

mod dense;
mod forms;
mod reference;
mod text;
