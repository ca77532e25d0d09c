//! The agents that a block's builder can make.

use super::{AgentId, TypeId};
use proc_macro2::Ident;

#[derive(Default)]
pub struct Offers {
    pub agents: Vec<Offer>,
    /// The agents from this one on are copiers and erasers that only a builder uses.
    pub first_spare: Option<AgentId>,
}

/// One agent as it was declared.
pub struct Offer {
    pub method: Method,
    pub instances: Vec<Instance>,
}

pub enum Method {
    /// One of the builder's own, which knows the agent by this name.
    BuiltIn(&'static str),
    Declared {
        name: Ident,
        signature: String,
        is_generic: bool,
        /// How many arguments the method has.
        arguments: usize,
    },
}

pub struct Instance {
    pub agent: AgentId,
    /// For the principal port and then each field: whether the method returns it, and does not take it.
    pub returns: Vec<bool>,
    /// It may be offered only if these value types are `Clone`.
    pub clones: Vec<TypeId>,
}

impl Offers {
    pub fn is_spare(&self, agent: AgentId) -> bool {
        self.first_spare.is_some_and(|first| agent >= first)
    }
}
