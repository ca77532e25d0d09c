//! The runtime of `inet-rs`. Depend on that crate, not on this one.
