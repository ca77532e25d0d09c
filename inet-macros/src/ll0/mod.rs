//! LL0, the low-level language of Hassan, Mackie and Sato: rules between exactly two agents, as
//! instructions that build nodes and push equations.
//!
//! Every wait below a rule's principal port becomes a helper agent, and a value on a wire is an agent
//! with one attribute. Guards and expressions stay Rust, and choose which block of instructions runs.

// Some of the program is read only by the reference machine's emitter.
#![cfg_attr(not(feature = "inspect"), allow(dead_code))]

mod block;
mod flatten;
mod listing;
mod reuse;
mod scope;
pub mod text;

pub use flatten::flatten;
pub use listing::listing;

use crate::ir::{AgentId, Arm, BuiltIn, FieldKind, Id, Net, Pattern, Role, SourceId, System, Table, TypeId};
use proc_macro2::Ident;

pub type SymbolId = Id<Symbol>;
pub type RuleId<'a> = Id<Rule<'a>>;

pub struct Program<'a> {
    /// Starts with the system's agents, at their own indices.
    pub symbols: Table<Symbol>,
    pub rules: Table<Rule<'a>>,
    /// What builds each entry's net. Its interface is the wires among its inputs, then its outputs.
    pub entries: Vec<Option<Code<'a>>>,
}

/// A kind of node.
pub struct Symbol {
    pub name: String,
    /// How many fields it has.
    pub size: usize,
    pub kind: SymbolKind,
}

pub enum SymbolKind {
    Agent(AgentId),
    /// A value on a wire, which is its one field.
    Value(TypeId),
    Helper(Helper),
}

/// The rest of a rule, waiting on its principal port. Its fields are `ports`, then a closure.
pub struct Helper {
    /// The user's name for the agent or net whose rule this is.
    pub owner: String,
    /// The expression that it computes, if it does nothing else.
    pub computes: Option<String>,
    pub ports: Vec<(FieldKind, TypeId)>,
    /// The attributes that went into the closure, as the rule that builds this helper finds them.
    pub holds: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Attribute {
    Field(Side, usize),
    /// One of those that the helper on the left holds.
    Held(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Side {
    Left,
    Right,
}

pub struct Rule<'a> {
    pub left: SymbolId,
    /// `None` takes any agent that has no other rule with `left`, and keeps it whole.
    pub right: Option<SymbolId>,
    /// Whether firing is an interaction.
    pub counts: bool,
    /// The attributes that `code` knows by name, those of the left agent first.
    pub attributes: Vec<Bound<'a>>,
    pub code: Code<'a>,
}

#[derive(Clone)]
pub struct Bound<'a> {
    pub name: &'a Ident,
    pub ty: TypeId,
    pub side: Side,
    pub field: usize,
}

/// The Rust of a rule, with a block of instructions at each leaf.
pub enum Code<'a> {
    Statement(&'a syn::Stmt, Box<Code<'a>>),
    Match { on: &'a [syn::Expr], arms: Vec<(&'a Arm, Code<'a>)> },
    If { condition: &'a syn::Expr, then: Box<Code<'a>>, otherwise: Box<Code<'a>> },
    Block(Block<'a>),
    NoRule,
}

pub struct Block<'a> {
    /// The right side that this builds, whose values are evaluated first. `None` if it only waits.
    pub net: Option<&'a Net>,
    /// What Rust hands to the instructions.
    pub data: Vec<Datum<'a>>,
    pub instructions: Vec<Instruction>,
    /// A block that only waits has the source of the first rule that it may lead to.
    pub source: Option<SourceId>,
}

pub enum Datum<'a> {
    Value(&'a Ident, TypeId),
    /// The code of a helper's rules, with the variables that they name.
    Closure {
        rules: Vec<RuleId<'a>>,
        clones: &'a [Ident],
    },
}

/// Fields count from 0 here, and from 1 in the listing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Instruction {
    MkAgent(Variable, SymbolId),
    MkName(Variable),
    /// Saves a field that is about to be overwritten.
    Load(Variable, Side, usize),
    SetId(Side, SymbolId),
    SetPort(Place, usize, Operand),
    /// Stores the block's datum of this index. If `unchanged`, the field held that value before.
    SetAttribute {
        node: Place,
        field: usize,
        datum: usize,
        unchanged: bool,
    },
    Push(Operand, Operand),
    Free(Side),
}

/// Numbered from 0 in each block, in the order of definition.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Variable(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Place {
    Pair(Side),
    Variable(Variable),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    Place(Place),
    Field(Side, usize),
    Interface(usize),
}

impl Code<'_> {
    /// The source of the first block that has one.
    pub fn source(&self) -> Option<SourceId> {
        match self {
            Self::Statement(_, then) => then.source(),
            Self::Match { arms, .. } => arms.iter().find_map(|(_, code)| code.source()),
            Self::If { then, otherwise, .. } => then.source().or_else(|| otherwise.source()),
            Self::Block(block) => block.source,
            Self::NoRule => None,
        }
    }
}

/// The sides of a rule that names two untyped agents. Built-in data comes second, as in a typed rule.
pub fn owner_first<'a>(system: &System, pair: [&'a Pattern; 2]) -> [&'a Pattern; 2] {
    let [one, other] = pair;
    match system.agents[one.agent].role {
        Role::Untyped(None | Some(BuiltIn::Dup | BuiltIn::Erase)) => [one, other],
        _ => [other, one],
    }
}
