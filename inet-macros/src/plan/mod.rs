//! Decisions that make the generated code fast: which calls are loops, in what order a rule builds
//! its net, and which cells it reuses. They never change what a program computes or counts.

pub mod calls;
pub mod flow;
pub mod locality;
pub mod reuse;
pub mod sharing;
pub mod survey;

/// The optimisations that are on. `INET_DISABLE=reuse,direct` at build time shows what each is worth.
#[derive(Clone, Copy)]
pub struct Switches {
    pub reuse: bool,
    pub direct: bool,
}

impl Switches {
    pub fn from_environment() -> Self {
        let disabled = std::env::var("INET_DISABLE").unwrap_or_default();
        let is_on = |name| disabled.split(',').all(|word| word.trim() != name);
        Self { reuse: is_on("reuse"), direct: is_on("direct") }
    }
}
