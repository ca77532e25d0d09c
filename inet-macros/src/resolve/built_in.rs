//! The agents that every block has, declared as a user's would be.

use super::{AgentDecl, DeclId, FieldDecl, Head, Kind, Param, Ty};
use crate::ir::{BuiltIn, Table};
use crate::parse::ast::Mode;
use proc_macro2::{Ident, Span};
use quote::format_ident;
use std::ops::RangeInclusive;

pub const TUPLE_SIZES: RangeInclusive<usize> = 2..=12;

pub struct BuiltIns {
    pub typed: Family,
    pub untyped: Family,
    pub int: DeclId,
}

/// The agents that exist both for typed wires and for `Term`.
pub struct Family {
    pub dup: DeclId,
    pub erase: DeclId,
    nil: DeclId,
    cons: DeclId,
    tuples: Vec<DeclId>,
}

impl BuiltIns {
    pub fn declare(agents: &mut Table<AgentDecl>) -> Self {
        let (typed, untyped) = (Family::declare(agents, true), Family::declare(agents, false));
        let value = field("value", Mode::Plain, Ty::named("i64"));
        let int = agents.push(agent("Int", 0, vec![value], Kind::Untyped(Some(BuiltIn::Int))));
        Self { typed, untyped, int }
    }

    /// They are declared before any other agent, and `Int` last.
    pub fn contains(&self, agent: DeclId) -> bool {
        agent <= self.int
    }

    /// The family for a wire of this type.
    pub fn on(&self, ty: &Ty) -> &Family {
        if ty.is_term() { &self.untyped } else { &self.typed }
    }

    /// `[]` and `[_ | _]`.
    pub fn list(&self, ty: &Ty) -> [DeclId; 2] {
        [self.on(ty).nil, self.on(ty).cons]
    }

    pub fn tuple(&self, ty: &Ty, size: usize) -> Option<DeclId> {
        self.on(ty).tuples.get(size.checked_sub(*TUPLE_SIZES.start())?).copied()
    }

    pub fn is_tuple(&self, agent: DeclId) -> bool {
        self.typed.tuples.contains(&agent) || self.untyped.tuples.contains(&agent)
    }

    pub fn is_dup_or_erase(&self, agent: DeclId) -> bool {
        [&self.typed, &self.untyped].iter().any(|family| [family.dup, family.erase].contains(&agent))
    }

    /// What `agent` is on a wire of this type.
    pub fn adapt(&self, agent: DeclId, ty: &Ty) -> DeclId {
        match agent {
            _ if agent == self.typed.dup => self.on(ty).dup,
            _ if agent == self.typed.erase => self.on(ty).erase,
            _ => agent,
        }
    }
}

impl Family {
    fn declare(agents: &mut Table<AgentDecl>, is_typed: bool) -> Self {
        let mut add = |built_in, name: &str, params, mut fields: Vec<FieldDecl>, kind| {
            if is_typed {
                return agents.push(agent(name, params, fields, kind));
            }
            for field in &mut fields {
                (field.mode, field.ty) = (Mode::Plain, Ty::term());
            }
            agents.push(agent(name, 0, fields, Kind::Untyped(Some(built_in))))
        };
        let item = || Ty::from(&param(0));
        let list = || Ty::new(Head::List, [item()]);
        let copies = vec![field("a", Mode::Out, item()), field("b", Mode::Out, item())];
        let cell = vec![field("head", Mode::Plain, item()), field("tail", Mode::Plain, list())];
        let dup = add(BuiltIn::Dup, "Dup", 1, copies, Kind::Consumer { on: item() });
        let erase = add(BuiltIn::Erase, "Erase", 1, Vec::new(), Kind::Consumer { on: item() });
        let nil = add(BuiltIn::Nil, "Nil", 1, Vec::new(), Kind::Constructor { of: list(), index: 0 });
        let cons = add(BuiltIn::Cons, "Cons", 1, cell, Kind::Constructor { of: list(), index: 1 });
        let tuples = TUPLE_SIZES.map(|size| {
            let parts = || (0..size).map(|index| Ty::from(&param(index)));
            let fields = parts().map(|ty| FieldDecl { name: None, mode: Mode::Plain, ty }).collect();
            let kind = Kind::Constructor { of: Ty::new(Head::Tuple, parts()), index: 0 };
            add(BuiltIn::Tuple(size), &format!("Tuple{size}"), size, fields, kind)
        });
        Self { dup, erase, nil, cons, tuples: tuples.collect() }
    }
}

fn agent(name: &str, params: usize, fields: Vec<FieldDecl>, kind: Kind) -> AgentDecl {
    let params = (0..params).map(param).collect();
    AgentDecl { name: name.to_owned(), span: Span::call_site(), params, fields, kind, is_partial: false }
}

fn field(name: &str, mode: Mode, ty: Ty) -> FieldDecl {
    FieldDecl { name: Some(Ident::new(name, Span::call_site())), mode, ty }
}

fn param(index: usize) -> Param {
    let name = if index == 0 { format_ident!("T") } else { format_ident!("T{index}") };
    Param { index, name, bounds: Vec::new().into() }
}
