//! What generated code calls. No part of the API: any release may change it.

pub use crate::convert::data::{Data, put_data, take_data};
pub use crate::convert::markers::{Arrives, List, Plain, Recursive};
pub use crate::convert::watch::Parts;
pub use crate::convert::{Net, Store, Unfinished, put_field, take_field};
pub use crate::job::start::Entry;
pub use crate::net::attribute::{Abilities, Attribute, Lacks, Probe};
pub use crate::net::built_in::reduce;
pub use crate::net::outputs::Done;
pub use crate::net::port::{Hole, Port, tag};
pub use crate::net::stuck::{Failure, Unmatched};
pub use crate::net::system::{Field, Symbol, System};
pub use crate::net::value::Value;
pub use crate::schedule::Worker;
pub use std::vec::Vec;

/// Compiles only if the two types are one.
pub const fn same_type<T>(_: std::marker::PhantomData<T>) {}

/// The tables of the reference machine.
#[cfg(feature = "inspect")]
pub mod ll0 {
    pub use crate::inspect::program::*;
}
