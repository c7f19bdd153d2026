//! What every job needs: its settings and limits, an account of its work, and units.

mod context;
mod explain;
mod free_memory;
mod ledger;
mod named;
pub(crate) mod positioned;
pub(crate) mod price;
mod progress;
pub(crate) mod units;

pub use context::Context;
pub use explain::Explanation;
pub(crate) use ledger::Held;
pub(crate) use named::named_enum;
pub use progress::Monitor;
pub(crate) use progress::Share;
