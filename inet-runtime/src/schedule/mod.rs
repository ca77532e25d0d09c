//! Who fires which pair, and when.
//!
//! A worker fires pairs from a private stack, and pays for each interaction with fuel. When that
//! runs out it takes a *heartbeat*: it looks at the limits and at the other workers. If something
//! must change, it stays without fuel, so that every call in progress suspends and the native stack
//! unwinds into ordinary tasks. Those can then be handed over, reordered or dropped.

mod crew;
mod drive;
pub(crate) mod exchange;
mod fuel;
mod governor;
mod heartbeat;
mod idle;
mod locality;
mod pressure;
mod run;
mod tasks;
mod turns;
mod worker;

pub(crate) use drive::Halt;
pub use fuel::{Checks, Tab};
pub use locality::Spine;
pub(crate) use run::{Limits, Observer, Run};
pub use worker::Worker;
