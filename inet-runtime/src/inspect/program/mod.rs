//! A system's LL0 as static tables, which the macro writes and the reference machine reads.

mod call;
mod sketch;
mod value;

pub use call::*;
pub use sketch::*;
pub use value::*;

/// One system.
pub struct Program {
    /// The system's agents, then one for each type of value, then the helpers.
    pub symbols: &'static [Symbol],
    pub types: &'static [Type],
    pub rules: &'static [Rule],
    pub blocks: &'static [Block],
    pub sources: &'static [Source],
    /// The user's rules, in the order written.
    pub sketches: &'static [RuleSketch],
}

/// What travels on a wire.
#[derive(Clone, Copy)]
pub enum Type {
    Term,
    /// The symbol of such a value.
    Value(usize),
    /// The symbols of its constructors.
    Data(&'static [usize]),
}

/// A `net` or `pub fn`, which takes these `Values` beside its wires.
pub struct Entry<Values> {
    pub program: &'static Program,
    pub name: &'static str,
    /// The type of each input wire.
    pub inputs: &'static [usize],
    /// The name and type of each output.
    pub outputs: &'static [(&'static str, usize)],
    pub body: fn(Values, &mut Call) -> Outcome,
}

/// A kind of node.
pub struct Symbol {
    /// How the agent prints.
    pub name: &'static str,
    /// The name that the user declared. For a helper, that of the agent whose rule it continues.
    pub owner: &'static str,
    pub class: Class,
    pub form: Form,
    /// For a constructor, its position in its type.
    pub position: usize,
    pub fields: &'static [Field],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Constructor,
    Consumer,
    /// The rest of a rule, waiting. Its last field is a closure. These attributes went into it.
    Helper(&'static [Held]),
    Untyped,
    Value,
}

/// The agents that have a notation of their own, or among untyped agents rules of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    Dup,
    Erase,
    Nil,
    Cons,
    Tuple,
    /// Prints as its one attribute.
    Value,
}

#[derive(Clone, Copy)]
pub enum Field {
    Attribute(&'static ValueType),
    /// A port, and its type.
    Input(usize),
    Output(usize),
    Closure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Held {
    Field(Side, usize),
    /// One of those that the helper on the left holds.
    Earlier(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

pub struct Rule {
    pub left: usize,
    /// `None` takes any agent that has no other rule with `left`, and keeps it whole.
    pub right: Option<usize>,
    /// Whether firing is an interaction.
    pub counts: bool,
    /// Whether the pair's attributes may have to be shown after Rust has taken them.
    pub remembers: bool,
    pub code: Code,
}

/// How a rule chooses its block.
pub enum Code {
    Block(usize),
    Rust(fn(&mut Call) -> Outcome),
    /// By the closure in the last field of the helper on the left.
    Closure,
}

pub struct Block {
    pub instructions: &'static [Instruction],
    pub source: Option<usize>,
    pub sketch: Option<usize>,
}

pub struct Source {
    pub text: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub built_in: bool,
}

/// The first three each define the next variable.
#[derive(Clone, Copy)]
pub enum Instruction {
    MkAgent(usize),
    MkName,
    Load(Operand),
    SetId(Side, usize),
    SetPort(Operand, usize, Operand),
    /// Node, field, and which of the data that Rust handed over.
    SetAttribute(Operand, usize, usize),
    Push(Operand, Operand),
    Free(Side),
}

#[derive(Clone, Copy)]
pub enum Operand {
    Pair(Side),
    Variable(usize),
    Field(Side, usize),
    Interface(usize),
}

impl Field {
    pub(crate) fn port_type(self) -> Option<usize> {
        match self {
            Self::Input(ty) | Self::Output(ty) => Some(ty),
            Self::Attribute(_) | Self::Closure => None,
        }
    }
}

impl Class {
    pub(crate) fn consumes(self) -> bool {
        matches!(self, Self::Consumer | Self::Helper(_))
    }
}
