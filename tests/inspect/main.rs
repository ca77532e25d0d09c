//! The reference machine, as a user sees it.
#![cfg(feature = "inspect")]

mod faults;
mod stepping;
