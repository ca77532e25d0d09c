//! The end of a path that has no rule, and the text of the pair for its error.

use super::Emitter;
use super::names;
use super::scope::{Path, Right, Scope};
use crate::ir::{AgentId, Binding, BuiltIn, Pattern, Role, System, TypeKind, WireId};
use proc_macro2::TokenStream;
use quote::quote;

/// Where the runtime puts the name of the agent that it found.
const FOUND: &str = "?";

impl Emitter<'_> {
    /// `found` is the wire of an agent without a case. Without one, it is the values that have none.
    pub(super) fn no_rule(&self, scope: &Scope, found: Option<WireId>) -> TokenStream {
        let (system, path) = (self.system, &scope.path);
        let writer = Writer { system, path, found };
        let left = path.left.as_ref().map(|left| writer.pattern(left));
        let left = left.filter(|text| text.contains(FOUND) || writer.has_nested(path.left.as_ref()));
        let left = left.unwrap_or_else(|| path.owner.clone());
        let mut right = match path.right {
            Some(Right::On(wire)) => writer.wire(wire),
            Some(Right::Agent(pattern)) => writer.pattern(pattern),
            None => "_".into(),
        };
        if found.is_some() && !left.contains(FOUND) && !right.contains(FOUND) {
            right = FOUND.into();
        }

        let constructors = found.iter().flat_map(|wire| &system.types[system.wires[*wire].ty].constructors);
        let constructors = constructors
            .map(|agent| write(system, *agent, vec!["_".into(); system.agents[*agent].fields.len()]));
        let found = found.map(names::wire).map_or(quote!(__rt::None), |agent| quote!(__rt::Some(#agent)));
        let (pay, holes) = (scope.pay(), scope.holes());
        quote! {
            #pay
            let __pair = &__rt::Unmatched { left: #left, right: #right, constructors: &[#(#constructors),*] };
            unsafe { __worker.no_rule(__pair, #found, &[#(#holes),*]) }
        }
    }
}

struct Writer<'a> {
    system: &'a System,
    path: &'a Path<'a>,
    found: Option<WireId>,
}

impl Writer<'_> {
    fn matched(&self, wire: WireId) -> Option<&Pattern> {
        self.path.nested.iter().find(|(on, _)| *on == wire).map(|(_, pattern)| *pattern)
    }

    fn has_nested(&self, pattern: Option<&Pattern>) -> bool {
        pattern.is_some_and(|pattern| pattern.wires().any(|wire| self.matched(wire).is_some()))
    }

    fn wire(&self, wire: WireId) -> String {
        match self.matched(wire) {
            Some(pattern) => self.pattern(pattern),
            None if self.found == Some(wire) => FOUND.into(),
            None => "_".into(),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        let field = |field: &Binding| field.wire().map_or("_".into(), |wire| self.wire(wire));
        write(self.system, pattern.agent, pattern.fields.iter().map(field).collect())
    }
}

fn write(system: &System, agent: AgentId, fields: Vec<String>) -> String {
    let agent = &system.agents[agent];
    let (is_list, is_tuple) = match agent.role {
        Role::Constructor { of, .. } => (
            matches!(system.types[of].kind, TypeKind::List(_)),
            matches!(system.types[of].kind, TypeKind::Tuple(_)),
        ),
        Role::Untyped(Some(built_in)) => {
            (matches!(built_in, BuiltIn::Nil | BuiltIn::Cons), matches!(built_in, BuiltIn::Tuple(_)))
        }
        _ => (false, false),
    };
    match &fields[..] {
        [] if is_list => "[]".into(),
        [head, tail] if is_list => format!("[{head} | {tail}]"),
        [] => agent.name.clone(),
        _ if matches!(agent.role, Role::Untyped(Some(BuiltIn::Int))) => "int _".into(),
        _ => format!("{}({})", if is_tuple { "" } else { &agent.name }, fields.join(", ")),
    }
}
