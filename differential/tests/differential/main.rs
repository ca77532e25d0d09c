//! The parallel runtime must give the reference machine's result and interaction count, however it is scheduled.

mod built;
mod compare;
mod examples;
mod functions;
mod library;
mod source;
mod values;

/// The systems that `generator/` wrote.
#[allow(unused, clippy::all, reason = "random code")]
mod random {
    use crate::compare::*;
    use crate::library::Tree;
    use crate::source::{Arbitrary, Source};
    use crate::values::*;
    use inet::{Term, inet};

    include!(concat!(env!("OUT_DIR"), "/systems.rs"));
}
