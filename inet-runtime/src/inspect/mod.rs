//! Seeing a net: stepping, pictures and profiles.

mod diagram;
mod picture;

pub use diagram::{Diagram, RuleDiagram};
