//! The lowered form of a block, which every back end starts from.
//!
//! It is checked and free of generics: each wire has two ends on every path, of one type, and
//! patterns are decision trees. Generated code is sound only if that holds.

mod agent;
mod body;
mod ends;
mod offer;
mod table;
mod types;

pub use agent::*;
pub use body::*;
pub use ends::*;
pub use offer::*;
pub use table::*;
pub use types::*;

use proc_macro2::{Ident, Span, TokenStream};

/// One block.
pub struct System {
    /// The path of the `inet` crate.
    pub krate: TokenStream,
    /// `None` for a library, which defines its `data` and nothing else.
    pub header: Option<Header>,
    /// The enums that this block defines. Those of the libraries it uses are not among them.
    pub data: Vec<Data>,
    pub types: Table<Type>,
    pub agents: Table<Agent>,
    pub wires: Table<Wire>,
    pub sources: Table<Source>,
    /// Rules between two untyped agents. A typed agent holds its own.
    pub untyped_rules: Vec<UntypedRule>,
    pub entries: Vec<Entry>,
    /// Value types, spelled differently, that a wire joins. Only rustc can tell if they are the same.
    pub same_types: Vec<SameTypes>,
    /// Uses of agents whose parameters have bounds, which only rustc can check.
    pub bounds: Vec<Bounds>,
    pub offers: Offers,
}

/// The name of something that the block defines in Rust, with what was written in front of it.
#[derive(Clone)]
pub struct Header {
    pub attrs: Vec<syn::Attribute>,
    pub vis: syn::Visibility,
    pub name: Ident,
}

pub struct SameTypes {
    pub expected: TypeId,
    pub found: TypeId,
    pub span: Span,
}

pub struct Bounds {
    /// The agent's name.
    pub name: Ident,
    pub params: Vec<syn::TypeParam>,
    pub args: Vec<syn::Type>,
    pub span: Span,
}

/// The rule, `net` or `fn` that a piece of the lowered form came from.
pub struct Source {
    /// As the user wrote it, on one line.
    pub text: String,
    pub span: Span,
    /// True for a rule of `Dup` or `Erase` that the compiler derived.
    pub built_in: bool,
}

/// A `net` or a `pub fn`: a Rust function that returns a job.
pub struct Entry {
    pub header: Header,
    pub inputs: Vec<Input>,
    /// Wires that the body produces on.
    pub outputs: Vec<WireId>,
    /// `None` in a block with errors, which still defines the function.
    pub body: Option<Body>,
}

pub struct Input {
    pub name: Ident,
    pub ty: TypeId,
    /// The wire that the body consumes. `None` for a value, which the body knows by `name`.
    pub wire: Option<WireId>,
}
