//! What travels on wires.

use super::{AgentId, Header, Id};
use proc_macro2::Ident;

pub type TypeId = Id<Type>;

/// A type with no parameters left. One spelling has one id.
pub struct Type {
    /// For messages, as in `List<u64>`.
    pub name: String,
    pub kind: TypeKind,
    /// Every constructor, in the order declared: `[]` before `[_ | _]`. Empty for a value and for `Term`.
    pub constructors: Vec<AgentId>,
}

pub enum TypeKind {
    /// Any Rust type.
    Value(syn::Type),
    Term,
    List(TypeId),
    /// Two to twelve parts, at least one of them a net type.
    Tuple(Vec<TypeId>),
    /// A `data`; `path` names its enum from where the block expands.
    Data {
        path: syn::Path,
        args: Vec<TypeId>,
        shared: bool,
        /// For a library's, the [`Data::fingerprint`] that the enum at `path` must have.
        fingerprint: Option<u64>,
    },
    /// A net type that Rust never sees: a closure, or a `data` with an `out` field.
    Internal,
}

/// The declaration of an enum, before its parameters are filled in.
pub struct Data {
    pub header: Header,
    pub params: Vec<syn::TypeParam>,
    pub variants: Vec<Variant>,
    /// For a library's, a hash of its constructors and of which of their fields are what.
    pub fingerprint: Option<u64>,
}

pub struct Variant {
    pub attrs: Vec<syn::Attribute>,
    pub name: Ident,
    pub fields: Vec<VariantField>,
}

pub struct VariantField {
    pub attrs: Vec<syn::Attribute>,
    pub shape: Shape,
    /// Written `in V`: a port on which a value arrives, where a plain value type is an attribute.
    pub arrives: bool,
    /// Leads back to the enum that holds it, so Rust needs a box here.
    pub recursive: bool,
}

/// A type inside a [`Data`], which may name its parameters.
pub enum Shape {
    Value(syn::Type),
    Param(Ident),
    Term,
    List(Box<Shape>),
    /// Holds a net type or a parameter. If every part turns out to be a value, so is the tuple.
    Tuple(Vec<Shape>),
    Data {
        path: syn::Path,
        args: Vec<Shape>,
    },
}
