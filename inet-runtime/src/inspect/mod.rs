//! Seeing a net: stepping, pictures and profiles.
//!
//! Needs the `inspect` feature. Start with [`Job::inspect`](crate::Job::inspect), which gives an [`Inspector`].

mod diagram;
mod inspector;
mod machine;
mod page;
mod picture;
mod profile;
#[allow(missing_docs, reason = "public only to generated code")]
pub(crate) mod program;
mod step;

pub use diagram::{Diagram, RuleDiagram};
pub use inspector::Inspector;
pub(crate) use machine::{GraphStore, Loaded, NodeId};
pub use profile::{Profile, RuleCount};
pub use step::{ActivePair, Step};
