//! What a running net is made of, and the steps that generated rules take on it.
//!
//! Every `unsafe fn` here asks the same of its caller, and calls it *the port contract*: each port
//! passed in belongs to this run, is of the stated kind, and is owned by the caller, who uses it
//! once. The compiler's linearity and type checks establish that for generated code.

pub(crate) mod attribute;
pub(crate) mod built_in;
pub(crate) mod closure;
mod link;
pub(crate) mod outputs;
pub(crate) mod port;
pub(crate) mod shared;
pub(crate) mod stuck;
pub(crate) mod system;
pub(crate) mod value;
pub(crate) mod wait;
pub(crate) mod wire;
