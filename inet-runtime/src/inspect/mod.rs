//! Seeing a net: stepping, pictures and profiles.

mod diagram;

pub use diagram::{Diagram, RuleDiagram};
