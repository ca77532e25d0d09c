//! Seeing a net: stepping, pictures and profiles.

mod diagram;
mod machine;
mod picture;
mod program;
mod step;

pub use diagram::{Diagram, RuleDiagram};
