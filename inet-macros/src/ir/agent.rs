//! Agents, and the rules that they own.

use super::{Binding, Body, Id, Pattern, TypeId, WireId};
use proc_macro2::Span;

pub type AgentId = Id<Agent>;

/// An agent with no parameters left: a generic one appears once for each use.
pub struct Agent {
    /// As the user knows it. Lists' cells are `Nil` and `Cons`, tuples `Tuple2`, `Tuple3`, ….
    pub name: String,
    pub span: Span,
    pub fields: Vec<Field>,
    pub role: Role,
}

pub struct Field {
    #[cfg_attr(not(feature = "inspect"), allow(dead_code, reason = "only pictures show it"))]
    pub name: String,
    pub ty: TypeId,
    pub kind: FieldKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FieldKind {
    /// A value that the agent holds.
    Attribute,
    /// A port that consumes. Ports of type `Term` have no direction, and are all of this kind.
    Input,
    /// A port that produces.
    Output,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each agent, and it never moves")]
pub enum Role {
    /// Produces an `of` on its principal port, and is `of`'s constructor number `index`.
    Constructor { of: TypeId, index: usize },
    /// Consumes an `on` on its principal port. `Dup` and `Erase` have one of these for each type but `Term`.
    Consumer { on: TypeId, rules: Rules },
    /// An agent of type `Term`.
    Untyped(Option<BuiltIn>),
}

/// The untyped agents that every system has.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum BuiltIn {
    Dup,
    Erase,
    Nil,
    Cons,
    /// Has one attribute, an `i64`.
    Int,
    /// Of two to twelve parts.
    Tuple(usize),
}

/// All the rules of one consumer, as one decision tree.
pub struct Rules {
    /// One for each field of the agent.
    pub fields: Vec<Binding>,
    pub principal: WireId,
    /// Starts with a `Switch` or a counted `Await` on `principal`.
    pub body: Body,
}

/// All the rules of one pair of untyped agents. A pair has at most one of these, in either order.
///
/// The runtime supplies the built-in rules of any pair that has none. Listing them here makes them faster.
pub struct UntypedRule {
    pub left: Pattern,
    pub right: Partner,
    pub body: Body,
}

pub enum Partner {
    Agent(Pattern),
    /// A bare name: any untyped agent that has no other rule, built in or not, with the left one.
    /// Two agents that would each take the other this way have no rule.
    Any(WireId),
}
