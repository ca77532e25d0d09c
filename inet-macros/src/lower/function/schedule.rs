//! Turns operations into a rule's body: what runs now, what is chosen, and what waits.

use super::Frame;
use super::ops::{Choice, Code, LocalId, Locals, Op, OpKind, Ops, Order, Target, prune};
use super::plan::{Plan, count_uses, plan};
use crate::check::function::holes;
use crate::ir::{self, Binding, Body, FieldKind, WireId};
use crate::lower::patterns::Wait;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use syn::parse::Parser;

/// What one point of one path holds.
#[derive(Clone, Default)]
pub struct Held {
    /// The wires that it must consume.
    pub inputs: BTreeMap<LocalId, WireId>,
    /// The wires that it must produce on.
    pub outputs: BTreeMap<LocalId, WireId>,
    /// Its Rust variables.
    pub known: Locals,
    /// How many statements, waits and choices lead here.
    pub depth: usize,
}

/// How many more times each local is used.
pub type Uses = HashMap<LocalId, usize>;

impl Held {
    pub fn wanted(&self) -> Locals {
        self.outputs.keys().copied().collect()
    }
}

impl Frame<'_, '_> {
    pub(super) fn body(&mut self, mut held: Held, ops: &[Rc<Op>]) -> Body {
        let (ops, _) = prune(ops, &held.wanted());
        let plan = plan(&ops, &self.locals, &held.known, &held.wanted());
        let mut uses = count_uses(&ops);
        let fails = plan.statements.last().is_some_and(|&last| matches!(ops[last].kind, OpKind::Fail(_)));
        let first = plan.groups.first().filter(|_| plan.groups.len() == 1 && plan.nodes.is_empty());
        let is_net = !fails && plan.pivot.is_none() && first.is_none();
        let (statements, values) =
            if is_net { split_values(&ops, &plan, &uses) } else { (plan.statements.clone(), Vec::new()) };
        held.depth += 1 + statements.len();
        if !self.descend(held.depth, ops.len()) {
            return Body::NoRule;
        }

        held.known.extend(plan.statements.iter().flat_map(|&at| &ops[at].defines));
        let statements: Vec<_> =
            statements.iter().filter_map(|&at| self.rust_statement(&ops[at], &mut uses)).collect();
        let rest = |range: std::ops::Range<usize>| -> Ops {
            range.filter(|at| plan.statements.binary_search(at).is_err()).map(|at| ops[at].clone()).collect()
        };
        // With nothing to set going, the rule itself waits for the first thing that is not just data.
        let next = first.and_then(|group| {
            group.iter().copied().find(|&at| !plan.needs[at].is_empty() || ops[at].as_choice().is_some())
        });
        let pivot = plan.pivot.or(next.filter(|&at| plan.needs[at].is_empty()));
        let body = match (pivot.and_then(|at| Some((at, ops[at].as_choice()?))), next) {
            _ if fails => Body::NoRule,
            (Some((at, choice)), _) => self.choose(&held, choice, [&rest(0..at), &rest(at + 1..ops.len())]),
            (None, Some(at)) => self.wait(held, plan.needs[at][0], &rest(0..ops.len())),
            (None, None) => Body::Net(self.net(held, &ops, &plan, &values, uses)),
        };
        statements.into_iter().rfold(body, |body, statement| Body::Statement(statement, body.into()))
    }

    pub(super) fn wait(&mut self, mut held: Held, value: LocalId, ops: &[Rc<Op>]) -> Body {
        let Some(wire) = held.inputs.remove(&value) else {
            unreachable!("a value is awaited before it is made")
        };
        held.known.insert(value);
        self.typed.insert(value);
        Wait { wire, name: self.locals[value].name.clone(), counts: true }.then(self.body(held, ops))
    }

    fn choose(&mut self, held: &Held, choice: &Choice, [before, after]: [&Ops; 2]) -> Body {
        let whole =
            |first: &[Rc<Op>], own: &Ops| prune(&[first, before, own, after].concat(), &held.wanted());
        match choice {
            Choice::Switch { on, cases, otherwise } => {
                let cases = cases.iter().map(|case| {
                    let mut held = held.clone();
                    held.inputs.remove(on);
                    let fields = self.receive(&mut held, case.agent, &case.fields);
                    let (ops, _) = whole(std::slice::from_ref(&case.rebuild), &case.ops);
                    (ir::Pattern { agent: case.agent, fields }, self.body(held, &ops))
                });
                let cases = cases.collect();
                let otherwise =
                    otherwise.as_ref().map(|ops| self.body(held.clone(), &whole(&[], ops).0).into());
                Body::Switch(ir::Switch { wire: held.inputs[on], cases, otherwise })
            }
            Choice::If { condition, branches } => {
                let branches = branches.each_ref().map(|ops| whole(&[], ops));
                let condition =
                    self.render(condition, |local| branches.iter().any(|(_, free)| free.contains(&local)));
                let [then, otherwise] = branches.map(|(ops, _)| self.body(held.clone(), &ops).into());
                Body::If { condition, then, otherwise }
            }
            Choice::Match { on, arms } => {
                let branches: Vec<_> = arms.iter().map(|arm| whole(&[], &arm.ops)).collect();
                // A variable that is matched by itself is moved only into an arm that binds part of it.
                let is_place = matches!(&on[..], [only] if only.tokens.clone().into_iter().count() == 1 && syn::parse2::<syn::Ident>(only.tokens.clone()).is_ok());
                let is_kept = |local| {
                    let mut movers =
                        arms.iter().zip(&branches).filter(|(arm, _)| !is_place || !arm.binds.is_empty());
                    movers.any(|(arm, (_, free))| {
                        free.contains(&local)
                            || arm.guard.iter().flat_map(Code::locals).any(|read| read == local)
                    })
                };
                let on = on.iter().map(|code| self.render(code, is_kept)).collect();
                let arms = arms.iter().zip(&branches).map(|(arm, (ops, _))| {
                    let mut held = held.clone();
                    held.known.extend(&arm.binds);
                    ir::Arm {
                        patterns: arm.patterns.iter().map(pattern).collect(),
                        guard: arm.guard.as_ref().map(|guard| self.render(guard, |_| true)),
                        body: self.body(held, ops),
                    }
                });
                Body::Match { on, arms: arms.collect() }
            }
        }
    }

    /// Takes an agent's fields as these locals.
    pub(super) fn receive(
        &mut self,
        held: &mut Held,
        agent: ir::AgentId,
        locals: &[LocalId],
    ) -> Vec<Binding> {
        self.typed.extend(locals);
        let receive = |(at, &local): (usize, &LocalId)| {
            let binding = match self.lowerer.system.agents[agent].fields[at].kind {
                FieldKind::Attribute => Binding::Value(self.locals[local].name.clone()),
                _ => Binding::Wire(self.wire(local)),
            };
            match binding.wire() {
                Some(wire) => _ = held.inputs.insert(local, wire),
                None => _ = held.known.insert(local),
            }
            binding
        };
        locals.iter().enumerate().map(receive).collect()
    }

    fn rust_statement(&mut self, op: &Op, uses: &mut Uses) -> Option<syn::Stmt> {
        let (target, code) = match &op.kind {
            OpKind::Rust(target, code) => (target, code),
            OpKind::Fail(code) => (&Target::Dropped, code.as_ref()?),
            _ => return None,
        };
        let expr = self.consume(code, uses);
        let pattern = match target {
            Target::Dropped => return Some(syn::Stmt::Expr(expr, Some(Default::default()))),
            Target::Matched(pattern) => pattern.clone(),
            Target::Named { is_annotated } => {
                let local = &self.locals[op.defines[0]];
                let (name, ty) = (
                    &local.name,
                    is_annotated.then(|| self.lowerer.program.rust_type(&local.ty)).into_iter(),
                );
                quote!(#name #(: #ty)*)
            }
        };
        Some(syn::parse_quote!(let #pattern = #expr;))
    }

    /// Code that runs before all that is still counted in `uses`.
    pub(super) fn consume(&self, code: &Code, uses: &mut Uses) -> syn::Expr {
        code.locals().for_each(|local| _ = uses.entry(local).and_modify(|count| *count -= 1));
        self.render(code, |local| uses.get(&local).is_some_and(|&count| count > 0))
    }

    /// Fills the holes of Rust code, with a clone where it would move something that is needed again.
    fn render(&self, code: &Code, is_kept: impl Fn(LocalId) -> bool) -> syn::Expr {
        let operands = code.operands.iter().enumerate().map(|(at, (id, access))| {
            let (local, members) = (&self.locals[*id], &access.members);
            let mut name = local.name.clone();
            name.set_span(name.span().located_at(access.span));
            let mut later = code.operands[at + 1..].iter();
            let is_cloned = access.is_move
                && !local.ty.is_primitive()
                && (access.is_in_loop
                    || is_kept(*id)
                    || later.any(|(other, how)| other == id && how.overlaps(access)));
            let span = Span::mixed_site().located_at(access.span);
            let place = quote_spanned!(span=> #name #(.#members)*);
            if is_cloned { quote_spanned!(span=> ::core::clone::Clone::clone(&#place)) } else { place }
        });
        let tokens = holes::fill(&code.tokens, &operands.collect::<Vec<_>>());
        syn::parse2(tokens.clone()).unwrap_or(syn::Expr::Verbatim(tokens))
    }
}

fn pattern(tokens: &TokenStream) -> syn::Pat {
    let parsed = syn::Pat::parse_multi_with_leading_vert.parse2(tokens.clone());
    parsed.unwrap_or_else(|_| syn::Pat::Verbatim(tokens.clone()))
}

/// The Rust code that needs a statement, and that which can be the net's own values without changing the order.
fn split_values(ops: &[Rc<Op>], plan: &Plan, uses: &Uses) -> (Vec<usize>, Vec<usize>) {
    let taken: Locals = plan.nodes.iter().flat_map(|&at| &ops[at].uses).copied().collect();
    let (mut statements, mut values) = (Vec::new(), Vec::new());
    for &at in plan.statements.iter().rev() {
        let is_value = match (&ops[at].kind, &ops[at].defines[..]) {
            (OpKind::Rust(Target::Named { .. }, code), [local])
                if taken.contains(local) && uses[local] == 1 =>
            {
                let is_constant =
                    ops[at].order == Order::Optional || syn::parse2::<syn::Lit>(code.tokens.clone()).is_ok();
                statements.is_empty() || (is_constant && code.operands.is_empty())
            }
            _ => false,
        };
        if is_value { &mut values } else { &mut statements }.push(at);
    }
    statements.reverse();
    values.reverse();
    (statements, values)
}
