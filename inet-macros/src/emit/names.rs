//! How generated code spells the things of a system.

use crate::ir::{AgentId, BuiltIn, Role, System, TypeId, TypeKind, Value, WireId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;

/// These mirror `inet_runtime::net::port::tag`.
const FIRST_TAG: usize = 2;
const PAIR_TAG: usize = 7;
pub const DECLARED_TAG: usize = 18;

/// A `Port`, `Value` or `Hole`, as the wire's type and direction have it.
pub fn wire(wire: WireId) -> Ident {
    format_ident!("__w{}", wire.index())
}

pub fn value_type(ty: TypeId) -> Ident {
    format_ident!("__Value{}", ty.index())
}

/// The type of a net's value, placed so that a mismatch points at the user's expression.
pub fn type_of(value: &Value) -> Ident {
    let mut alias = value_type(value.ty);
    alias.set_span(alias.span().located_at(value.name.span()));
    alias
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// No parts are `()`, and one is itself.
pub fn tuple(parts: impl IntoIterator<Item: ToTokens>) -> TokenStream {
    match &Vec::from_iter(parts)[..] {
        [only] => quote!(#only),
        parts => quote!((#(#parts),*)),
    }
}

/// `(a, (b, last))`, as a type, a value or a pattern.
pub fn nested(items: impl DoubleEndedIterator<Item = TokenStream>, last: TokenStream) -> TokenStream {
    items.rfold(last, |rest, item| quote!((#item, #rest)))
}

pub struct Names<'a> {
    system: &'a System,
    /// The untyped agents that the user declared, in the order of their tags.
    pub declared: Vec<AgentId>,
    sites: HashMap<String, usize>,
}

impl<'a> Names<'a> {
    pub fn new(system: &'a System) -> Self {
        let declared = system.agents.iter().filter(|(_, agent)| matches!(agent.role, Role::Untyped(None)));
        Self { system, declared: declared.map(|(id, _)| id).collect(), sites: HashMap::new() }
    }

    pub fn tag_number(&self, agent: AgentId) -> usize {
        match self.system.agents[agent].role {
            Role::Constructor { index, .. } => FIRST_TAG + index,
            Role::Untyped(None) => DECLARED_TAG + self.declared.partition_point(|other| *other < agent),
            Role::Untyped(Some(BuiltIn::Dup)) => FIRST_TAG,
            Role::Untyped(Some(BuiltIn::Erase)) => FIRST_TAG + 1,
            Role::Untyped(Some(BuiltIn::Nil)) => FIRST_TAG + 2,
            Role::Untyped(Some(BuiltIn::Cons)) => FIRST_TAG + 3,
            Role::Untyped(Some(BuiltIn::Int)) => FIRST_TAG + 4,
            Role::Untyped(Some(BuiltIn::Tuple(parts))) => PAIR_TAG + parts - 2,
            Role::Consumer { .. } => unreachable!("a consumer is a function, and has no tag"),
        }
    }

    pub fn tag(&self, agent: AgentId) -> Literal {
        number(self.tag_number(agent))
    }

    /// With the user's name in it, for backtraces and profiles.
    pub fn function(&self, agent: AgentId) -> Ident {
        let name: String =
            self.system.agents[agent].name.chars().filter(char::is_ascii_alphanumeric).collect();
        format_ident!("__{}_{}", name.to_ascii_lowercase(), agent.index())
    }

    /// The number by which the runtime knows this name.
    pub fn site(&mut self, name: &str) -> Literal {
        let next = self.sites.len();
        number(*self.sites.entry(name.to_owned()).or_insert(next))
    }

    pub fn sites(&self) -> Vec<&String> {
        let mut sites: Vec<_> = self.sites.keys().collect();
        sites.sort_by_key(|name| self.sites[*name]);
        sites
    }

    /// The alias of the wire's type, if that is a value.
    pub fn value_on(&self, wire: WireId) -> Option<Ident> {
        let ty = self.system.wires[wire].ty;
        matches!(self.system.types[ty].kind, TypeKind::Value(_)).then(|| value_type(ty))
    }

    /// The type of the variable for a wire that is consumed.
    pub fn input_type(&self, wire: WireId) -> TokenStream {
        self.value_on(wire).map_or(quote!(__rt::Port), |ty| quote!(__rt::Value<#ty>))
    }

    pub fn return_type(&self, returns: &[WireId]) -> TokenStream {
        nested(returns.iter().map(|wire| self.input_type(*wire)), quote!(__rt::Done))
    }
}
