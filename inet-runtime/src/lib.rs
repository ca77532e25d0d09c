//! The runtime of `inet-rs`. Depend on that crate, not on this one.

#[cfg(feature = "inspect")]
pub mod inspect;
