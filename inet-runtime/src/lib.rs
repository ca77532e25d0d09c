//! The runtime of `inet-rs`. Depend on that crate, not on this one.

#[cfg(not(all(target_pointer_width = "64", target_has_atomic = "64")))]
compile_error!("inet needs a 64-bit target with 64-bit atomics");

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
pub mod builder;
#[cfg(feature = "inspect")]
pub mod inspect;

mod checks;
#[allow(missing_docs, reason = "public only to generated code")]
mod convert;
mod deep;
mod error;
mod heap;
mod job;
#[cfg(all(test, loom))]
mod model;
#[allow(missing_docs, reason = "public only to generated code")]
mod net;
#[allow(missing_docs, reason = "public only to generated code")]
mod schedule;
mod stats;
mod sync;
mod term;

pub use deep::Deep;
pub use error::Error;
pub use job::{Cancel, Interval, Job, Stream};
pub use stats::Stats;
pub use term::{ParseTermError, Subterm, Subterms, Term, TermBuilder, TermView};
