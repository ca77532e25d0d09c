//! What a rule does: a tree of waits and choices, with a net at each leaf.
//!
//! Rust's own scoping applies to values: a name bound on the way down is visible to the Rust code
//! below it. Names that the compiler makes up have `Span::mixed_site()` and are unique in the system.

use super::{AgentId, Id, Source, TypeId};
use proc_macro2::Ident;

pub type WireId = Id<Wire>;
pub type SourceId = Id<Source>;

/// A wire has two ends on each path through its rule: a binding and a use, or two uses in one net.
/// No two rules share one.
pub struct Wire {
    /// The user's name for it, if it has one.
    pub name: Option<String>,
    pub ty: TypeId,
}

#[derive(Clone)]
pub enum Body {
    /// Runs a Rust statement.
    Statement(syn::Stmt, Box<Body>),
    /// Waits for a value, and names it.
    Await(Await),
    /// Waits for an agent, and chooses by it. Counts one interaction.
    Switch(Switch),
    /// Chooses by values, as Rust's `match` on a tuple of `on` does. Rustc checks that it covers them.
    Match {
        on: Vec<syn::Expr>,
        arms: Vec<Arm>,
    },
    /// The condition may be an `if let`.
    If {
        condition: syn::Expr,
        then: Box<Body>,
        otherwise: Box<Body>,
    },
    Net(Net),
    /// Values that a `#[partial]` agent has no rule for. Wires are left open, since the run ends.
    NoRule,
}

#[derive(Clone)]
pub struct Await {
    pub wire: WireId,
    pub name: Ident,
    /// Whether this is an interaction. A wait that the compiler adds for its own ends is not.
    pub counts: bool,
    pub then: Box<Body>,
}

#[derive(Clone)]
pub struct Switch {
    pub wire: WireId,
    pub cases: Vec<(Pattern, Body)>,
    /// For any other agent, which stays on `wire` for this body to use. `None` is `Error::NoRule`.
    pub otherwise: Option<Box<Body>>,
}

/// One agent, with a name for each field.
#[derive(Clone)]
pub struct Pattern {
    pub agent: AgentId,
    pub fields: Vec<Binding>,
}

#[derive(Clone)]
pub enum Binding {
    /// An attribute, under a name that the compiler made up. The user's names come from a `Match` on it.
    Value(Ident),
    Wire(WireId),
}

#[derive(Clone)]
pub struct Arm {
    /// One for each of `on`.
    pub patterns: Vec<syn::Pat>,
    pub guard: Option<syn::Expr>,
    pub body: Body,
}

/// The right side of a rule, flat: agents nested in the source are joined here by wires of their own.
#[derive(Clone)]
pub struct Net {
    /// Evaluated first, in this order. Each is used by exactly one node.
    pub values: Vec<Value>,
    pub nodes: Vec<Node>,
    pub source: SourceId,
}

#[derive(Clone)]
pub struct Value {
    /// Made up by the compiler.
    pub name: Ident,
    pub ty: TypeId,
    pub expr: syn::Expr,
}

#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a box would only add noise to every back end")]
pub enum Node {
    /// `fields` has a `Binding::Value` naming one of the net's values for each attribute.
    Agent { agent: AgentId, principal: WireId, fields: Vec<Binding> },
    /// Sends one of the net's values down a wire of value type. On a `Term` wire, use `BuiltIn::Int`.
    Send { value: Ident, wire: WireId },
    /// Consumes `from` and produces on `to`. For `Term` the order means nothing.
    Link { from: WireId, to: WireId },
    /// Equations that wait, apart from the rest of the net.
    Waiting(Waiting),
}

#[derive(Clone)]
pub struct Waiting {
    /// Starts with an `Await` or a `Switch`, on a wire whose other end is outside it.
    pub body: Body,
    /// Variables that it gets a clone of, because another `Waiting` of the net takes them too.
    /// It takes the others that it names by move.
    pub clones: Vec<Ident>,
}
