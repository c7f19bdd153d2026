//! The library's tests, in one binary so that it links once.

mod dense;
mod forms;
mod paper;
mod reference;
mod ring;
mod text;
mod transform;
