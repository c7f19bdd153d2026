//! The methods of the paper, one file each.

pub(super) mod butterfly;
pub(super) mod closed_form;
pub(super) mod direct;
pub(super) mod exclusive;
pub(super) mod list;
mod textbook;
