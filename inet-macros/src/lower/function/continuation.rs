//! Gives an agent of its own to a last choice that waits for a call, as in `if keep(x) { … } else { … }`.
//!
//! The calls in its branches are then a rule's own, which a back end can turn into a loop.

use super::Frame;
use super::ops::{Choice, LocalId, Locals, Op, OpKind, Ops, Order};
use super::schedule::Held;
use crate::ir::{self, AgentId, Binding, Body, FieldKind, Role};
use std::rc::Rc;

pub struct Continuation {
    pub agent: AgentId,
    pub principal: LocalId,
    /// What it takes, then what it gives.
    pub fields: Vec<LocalId>,
}

impl Frame<'_, '_> {
    /// `None` unless `ops`, which take `free`, are such a choice and the data that it uses.
    pub(super) fn continuation(
        &mut self,
        outer: &Held,
        ops: &[Rc<Op>],
        free: &Locals,
    ) -> Option<Continuation> {
        let (last, data) = ops.split_last()?;
        let choice = last.as_choice()?;
        let is_data = |op: &Rc<Op>| op.order == Order::Optional && matches!(op.kind, OpKind::Node { .. });
        let is_last = last.defines.iter().eq(outer.outputs.keys());
        let waits = choice.switched().is_some() || last.reads.iter().any(|read| !outer.known.contains(read));
        let (known, wires): (Locals, Locals) = free.iter().partition(|local| outer.known.contains(local));
        if !(is_last && waits && data.iter().all(is_data) && known.is_subset(&self.typed) && calls(last)) {
            return None;
        }

        let inputs = wires.iter().map(|&local| (local, self.wire(local))).collect();
        let outputs = last.defines.iter().map(|&local| (local, self.wire(local))).collect();
        let held = Held { inputs, outputs, known, depth: outer.depth };
        let body = self.body(held.clone(), ops);
        let (Body::Await(ir::Await { wire, .. }) | Body::Switch(ir::Switch { wire, .. })) = body else {
            return None;
        };
        let principal = *held.inputs.iter().find(|(_, own)| **own == wire)?.0;

        let fields: Vec<_> =
            free.iter().filter(|&&local| local != principal).chain(&last.defines).copied().collect();
        let field = |&local: &LocalId| {
            let (kind, binding) = match (held.inputs.get(&local), held.outputs.get(&local)) {
                (_, Some(&wire)) if !self.locals[local].ty.is_term() => {
                    (FieldKind::Output, Binding::Wire(wire))
                }
                (Some(&wire), _) | (_, Some(&wire)) => (FieldKind::Input, Binding::Wire(wire)),
                _ => (FieldKind::Attribute, Binding::Value(self.locals[local].name.clone())),
            };
            let name = self.locals[local].label.clone().unwrap_or_else(|| "_".to_owned());
            (ir::Field { name, ty: self.type_id(local), kind }, binding)
        };
        let (declared, bindings) = fields.iter().map(field).unzip();
        let word = if matches!(choice, Choice::If { .. }) { "if" } else { "match" };
        let (name, span) = (format!("{}::{{{word}}}", self.function.name), self.function.definition.span);
        let role = Role::Consumer {
            on: self.type_id(principal),
            rules: ir::Rules { fields: bindings, principal: wire, body },
        };
        let agent = self.lowerer.system.agents.push(ir::Agent { name, span, fields: declared, role });
        Some(Continuation { agent, principal, fields })
    }
}

/// Whether it is a call, or has one in some branch.
fn calls(op: &Op) -> bool {
    let any = |ops: &Ops| ops.iter().any(|op| calls(op));
    match &op.kind {
        OpKind::Node { .. } => op.order != Order::Optional,
        OpKind::Choice(Choice::Switch { cases, otherwise, .. }) => {
            cases.iter().map(|case| &case.ops).chain(otherwise).any(any)
        }
        OpKind::Choice(Choice::Match { arms, .. }) => arms.iter().any(|arm| any(&arm.ops)),
        OpKind::Choice(Choice::If { branches, .. }) => branches.iter().any(any),
        _ => false,
    }
}
