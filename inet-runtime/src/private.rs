//! What generated code calls. No part of the API: any release may change it.

pub use crate::checks::{Checked, Declared, Wire, is_declared, travels_on_a_wire};
pub use crate::convert::data::{Data, put_data, take_data};
pub use crate::convert::markers::{Arrives, List, Plain, Recursive};
pub use crate::convert::watch::Parts;
pub use crate::convert::{Net, Store, Unfinished, put_field, take_field};
pub use crate::job::start::{Body, Entry};
pub use crate::net::attribute::{Abilities, Attribute, Lacks, Probe};
pub use crate::net::built_in::reduce;
pub use crate::net::outputs::Done;
pub use crate::net::port::{Hole, Port, tag};
pub use crate::net::shared::{Layout, Part};
pub use crate::net::stuck::{Failure, Unmatched};
pub use crate::net::system::{Field, Symbol, System};
pub use crate::net::value::Value;
pub use crate::net::wait::on_own_tab;
pub use crate::schedule::{Checks, Spine, Tab, Worker};
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::{self, Err, Ok};
pub use std::string::String;
pub use std::vec::Vec;

/// What a block's builder is made of.
pub mod builder {
    pub use crate::builder::Source;
    pub use crate::builder::built_in::agents;
    pub use crate::builder::ends::Opaque;
    pub use crate::builder::recipe::{Instance, Nth, Recipe, Shape, System, Use, put_attribute};
    pub use crate::builder::recorder::{Recorder, build};
}

/// The tables of the reference machine.
#[cfg(feature = "inspect")]
pub mod ll0 {
    pub use crate::inspect::program::*;
}

/// A list parameter. It is read at once, since a job is `Send` and an iterator need not be.
pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect()
}

/// The default arm of a dispatch on every constructor of a type.
#[cold]
#[inline(never)]
pub fn wrong_type() -> ! {
    unreachable!("inet: an agent is on a wire of another type")
}
