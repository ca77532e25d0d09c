//! The runtime of `inet-rs`. Depend on that crate, not on this one.

#[cfg(feature = "inspect")]
pub mod inspect;

mod deep;
mod term;

pub use deep::Deep;
pub use term::{ParseTermError, Subterm, Subterms, Term, TermBuilder, TermView};
