//! Checks patterns, whose types are always known beforehand.

use super::checker::{Checker, Vars};
use super::rust::{Names, is_capitalised};
use super::{Pattern, PatternKind, VarId, VarKind};
use crate::diagnostics::{Error, Place};
use crate::ir::FieldKind;
use crate::parse::ast::{self, Form};
use crate::parse::text::text;
use crate::parse::{self, key};
use crate::resolve::{DeclId, Head, Ty};
use proc_macro2::Ident;
use quote::format_ident;
use syn::visit::Visit;

/// The most agents that one left side may name. Each deepens the generated code.
const AGENTS: usize = 128;

/// What the patterns of one left side have gathered.
#[derive(Default)]
pub struct LeftSide {
    pub vars: Vars,
    /// In Lafont's form, the equations that its arguments stand for.
    pub connections: Option<Vec<[ast::Term; 2]>>,
    agents: usize,
}

impl LeftSide {
    pub fn lafont() -> Self {
        Self { connections: Some(Vec::new()), ..Self::default() }
    }
}

impl Checker<'_> {
    /// The pattern for a field or a principal port.
    pub fn pattern(&mut self, left: &mut LeftSide, term: &ast::Term, ty: &Ty, kind: FieldKind) -> Pattern {
        let (ty, place) = (self.types.resolve(ty), term.place());
        let agent = term.as_call().and_then(|(name, _)| self.agent_named(name));
        let kind = match &term.form {
            _ if ty.head == Head::Error => {
                self.errors.taint();
                None
            }
            Form::Name(name) if kind == FieldKind::Output && agent.is_none() => {
                Some(self.bind(left, name, ty, VarKind::Output))
            }
            _ if kind == FieldKind::Output => {
                let (what, help) = match term.form {
                    Form::Wildcard => {
                        ("`_` cannot drop an output", "something waits for it; name it, and connect it")
                    }
                    _ => ("an output cannot be matched", "nothing arrives on it; name it, and connect it"),
                };
                self.errors.report(Error::new(place, what).help(format!("{help} in the body: `r ~ …`")));
                None
            }
            Form::Wildcard => Some(PatternKind::Wildcard),
            Form::Name(name) if ty.is_value() && !is_capitalised(name) => {
                let is_held = kind == FieldKind::Attribute;
                Some(self.bind(left, name, ty, if is_held { VarKind::Value } else { VarKind::Input }))
            }
            _ if ty.is_value() => self.value_pattern(left, term, &ty, agent),
            Form::Name(name) if agent.is_none() => Some(self.bind(left, name, ty, VarKind::Input)),
            _ if ty.is_unknown() => {
                let error = Error::new(place, "the type of what this matches is not known yet");
                self.errors.report(error.help("connect the wire to a typed port before the `match`"));
                None
            }
            _ => self.agent_pattern(left, term, &ty),
        };
        Pattern { kind: kind.unwrap_or(PatternKind::Wildcard), place }
    }

    /// The patterns for an agent's fields.
    pub fn fields(
        &mut self,
        left: &mut LeftSide,
        agent: DeclId,
        args: &[Ty],
        terms: &[ast::Term],
    ) -> Vec<Pattern> {
        let ports = self.program.agents[agent].ports(args);
        let field = |(term, (ty, kind)): (&ast::Term, (Ty, FieldKind))| {
            let is_matched = match &term.form {
                _ if ty.is_value() && kind != FieldKind::Output => true,
                Form::Name(name) => !left.vars.contains_key(&key(name)) && self.agent_named(name).is_none(),
                form => matches!(form, Form::Wildcard | Form::Int(_)),
            };
            match &mut left.connections {
                Some(connections) if !is_matched => {
                    let name = format_ident!("__port{}", connections.len(), span = term.place().start);
                    let port = ast::Term::name(name);
                    connections.push([port.clone(), term.clone()]);
                    self.pattern(left, &port, &ty, kind)
                }
                _ => self.pattern(left, term, &ty, kind),
            }
        };
        terms.iter().zip(ports).map(field).collect()
    }

    fn agent_pattern(&mut self, left: &mut LeftSide, term: &ast::Term, ty: &Ty) -> Option<PatternKind> {
        let (built_in, place) = (&self.program.built_in, term.place());
        left.agents += 1;
        if left.agents > AGENTS {
            let error = Error::new(
                self.definition.span,
                format!("this pattern names over {AGENTS} agents, the limit"),
            );
            self.errors.report(error.help("match the first few, and leave the rest to another agent"));
            return None;
        }
        let (agent, fields) = match &term.form {
            Form::List(items, tail) if ty.is_term() || ty.head == Head::List => {
                let [nil, cons] = built_in.list(ty);
                match (items.split_first(), tail) {
                    (None, _) => (nil, Vec::new()),
                    (Some((first, [])), Some(tail)) => (cons, vec![first.clone(), (**tail).clone()]),
                    (Some((first, rest)), _) => {
                        let rest = ast::Term {
                            form: Form::List(rest.to_vec(), tail.clone()),
                            tokens: term.tokens.clone(),
                        };
                        (cons, vec![first.clone(), rest])
                    }
                }
            }
            Form::List(..) => {
                self.not_a_list(place, ty);
                return None;
            }
            Form::Tuple(parts) => match built_in.tuple(ty, parts.len()) {
                Some(tuple) if ty.is_term() || ty.is_tuple(parts.len()) => (tuple, parts.clone()),
                _ => {
                    self.not_a_tuple(place, ty, parts.len());
                    return None;
                }
            },
            Form::Int(inner) if ty.is_term() => (built_in.int, vec![(**inner).clone()]),
            Form::Rust if ty.is_term() => (built_in.int, vec![term.clone()]),
            _ => {
                let Some((name, fields)) = term.as_call() else {
                    let found = format!("`{}` is a pattern for a Rust value", text(term.stream()));
                    self.mismatch(place, ty, &found, "match one constructor, and write a rule for each");
                    return None;
                };
                (self.constructor(name, fields.len(), ty, place)?, fields.to_vec())
            }
        };
        Some(PatternKind::Agent(agent, self.fields(left, agent, &ty.args, &fields)))
    }

    /// The named agent, if it can arrive on a wire of type `ty`.
    fn constructor(&mut self, name: &Ident, fields: usize, ty: &Ty, place: Place) -> Option<DeclId> {
        let Some(agent) = self.agent_named(name) else {
            self.unknown_agent(name, ty);
            return None;
        };
        let agent = self.program.built_in.adapt(agent, ty);
        let declared = &self.program.agents[agent];
        if declared.is_consumer() || declared.principal().head != ty.head {
            self.never_arrives(place, ty, agent);
            return None;
        }
        self.has_arity(agent, fields, place).then_some(agent)
    }

    fn never_arrives(&mut self, place: Place, ty: &Ty, agent: DeclId) {
        if self.is_damaged(&self.program.agents[agent].name) || ty.has_error() {
            return self.errors.taint();
        }
        let help = match self.constructors(ty) {
            Some(constructors) => format!("match {constructors}"),
            None if ty.is_term() => {
                "only an agent declared without `on` can be matched on a `Term`".to_owned()
            }
            None if ty.is_value() => "a value is matched by a name or a Rust pattern".to_owned(),
            None => format!("nothing is known of `{}`, so only a name matches it", self.show(ty)),
        };
        if !self.blames_slip(ty) {
            let message = format!(
                "these can never meet: `{}` arrives here, but {}",
                self.show(ty),
                self.describe(agent)
            );
            self.errors.report(Error::new(place, message).help(help));
        }
    }

    fn value_pattern(
        &mut self,
        left: &mut LeftSide,
        term: &ast::Term,
        ty: &Ty,
        agent: Option<DeclId>,
    ) -> Option<PatternKind> {
        match (&term.form, agent.zip(term.as_call())) {
            (_, Some((agent, (name, _)))) if !self.is_rust_name(agent, name, ty) => {
                self.never_arrives(term.place(), ty, agent);
            }
            (Form::List(_, tail), _) if tail.is_some() || !self.may_be_array(ty) => {
                self.not_a_list(term.place(), ty)
            }
            (Form::Int(inner), _) => {
                let error = Error::new(
                    term.place(),
                    format!("`int` matches on a `Term`, but this is `{}`", self.show(ty)),
                );
                self.errors.report(error.help(format!("write `{}` alone", text(inner.stream()))));
            }
            _ => return self.rust_pattern(left, term, ty),
        }
        None
    }

    pub fn rust_pattern(&mut self, left: &mut LeftSide, term: &ast::Term, ty: &Ty) -> Option<PatternKind> {
        let parsed =
            parse::parse_with(syn::Pat::parse_multi_with_leading_vert, &term.tokens, term.place().start);
        let pattern = match parsed.map_err(|error| self.errors.report(error)).ok()? {
            syn::Pat::Paren(inner) => *inner.pat,
            pattern => pattern,
        };
        let Names { bound: names, mutable, .. } = Names::of(|names| names.visit_pat(&pattern));
        self.definition.mutable.extend(mutable);
        let bind = |name| {
            let ty = type_within(&pattern, ty, name).unwrap_or_else(|| self.types.fresh());
            self.bind_once(left, name, ty, VarKind::Value)
        };
        let vars = names.iter().map(bind).collect();
        Some(PatternKind::Rust(Box::new(pattern), vars))
    }

    fn bind(&mut self, left: &mut LeftSide, name: &Ident, ty: Ty, kind: VarKind) -> PatternKind {
        PatternKind::Bind(self.bind_once(left, name, ty, kind))
    }

    fn bind_once(&mut self, left: &mut LeftSide, name: &Ident, ty: Ty, kind: VarKind) -> VarId {
        if let Some(&first) = left.vars.get(&key(name)) {
            let help = if ty.is_value() || kind == VarKind::Value {
                format!("give each its own name, and compare them in a guard: `if {name} == {name}2`")
            } else if ty.is_term() {
                format!("give each its own name, and join them in the body: `{name} ~ {name}2`")
            } else {
                "each port has a wire of its own, so give each its own name".to_owned()
            };
            let error = Error::new(name, format!("`{name}` is bound twice in this pattern")).help(help);
            self.errors.report(error.note(&self.definition.vars[first].name, "it is first bound here"));
        }
        self.declare(&mut left.vars, name, ty, kind)
    }
}

/// The type of a variable that a pattern of type `ty` binds, where tuples make that plain.
pub fn type_within(pattern: &syn::Pat, ty: &Ty, name: &Ident) -> Option<Ty> {
    match pattern {
        syn::Pat::Ident(binding) if binding.ident == *name && binding.by_ref.is_none() => Some(ty.clone()),
        syn::Pat::Tuple(tuple) if ty.is_tuple(tuple.elems.len()) => {
            tuple.elems.iter().zip(ty.args.iter()).find_map(|(part, ty)| type_within(part, ty, name))
        }
        _ => None,
    }
}
