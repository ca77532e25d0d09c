//! Writes the built-in rules of `Dup` and `Erase`.

use super::patterns::Wait;
use super::{Lowerer, clone_expr, name_expr};
use crate::check::Owner;
use crate::diagnostics::Error;
use crate::ir::{self, Binding, Body, FieldKind, Node, TypeId, WireId};
use crate::resolve::{DeclId, Kind, Ty};
use proc_macro2::{Ident, Span};

impl Lowerer<'_> {
    /// The rules of `Dup` or `Erase` on one type. `slots` are its outputs, then its principal port.
    pub(super) fn derive(&mut self, agent: DeclId, ty: &Ty, slots: Vec<Binding>, span: Span) -> Body {
        let wires: Vec<_> = slots.iter().filter_map(Binding::wire).collect();
        let Some((&principal, outputs)) = wires.split_last() else { return Body::NoRule };
        if ty.is_value() {
            let (name, mut net) = (self.fresh(span), self.derived_net(agent, "_", span));
            let copies = self.copies(&name, self.system.wires[principal].ty, outputs.len(), span, &mut net);
            net.nodes
                .extend(copies.into_iter().zip(outputs).map(|(value, &wire)| Node::Send { value, wire }));
            return Wait { wire: principal, name, counts: true }.then(Body::Net(net));
        }
        let owner = Owner::BuiltIn(agent, ty.head.clone(), ty.args.len());
        let Body::Switch(mut switch) = self.group(&owner, self.checked.rules(&owner), &ty.args, slots) else {
            return Body::NoRule;
        };
        let mut written: std::collections::HashMap<_, _> =
            switch.cases.drain(..).map(|case| (case.0.agent, case)).collect();
        for constructor in self.program.constructors(ty) {
            let pattern = self.pattern(constructor, &ty.args, span);
            switch.cases.push(written.remove(&pattern.agent).unwrap_or_else(|| {
                let body = self.commute(agent, outputs, Some(constructor), &pattern, span);
                (pattern, body)
            }));
        }
        Body::Switch(switch)
    }

    /// Spares the runtime's general rules the untyped agents that have no attribute.
    pub(super) fn derive_untyped(&mut self) {
        let (program, family) = (self.program, &self.program.built_in.untyped);
        let partners = program.agents.iter().filter(|&(id, agent)| {
            let is_used = self.mentioned.contains(&id) || !program.built_in.contains(id);
            matches!(agent.kind, Kind::Untyped(_))
                && is_used
                && agent.fields.iter().all(|field| field.ty.is_term())
        });
        let partners: Vec<_> = partners.map(|(id, _)| id).collect();
        for agent in [family.dup, family.erase].into_iter().filter(|agent| partners.contains(agent)) {
            for &partner in &partners {
                let is_written =
                    !self.checked.rules(&Owner::Pair(agent.min(partner), agent.max(partner))).is_empty();
                if is_written || (agent, partner) == (family.dup, family.erase) {
                    continue;
                }
                let span = program.agents[partner].span;
                let [left, right] = [agent, partner].map(|agent| self.pattern(agent, &[], span));
                let body = if agent == partner {
                    let mut net = self.derived_net(agent, &program.blank(partner), span);
                    net.nodes
                        .extend(left.wires().zip(right.wires()).map(|(to, from)| Node::Link { from, to }));
                    Body::Net(net)
                } else {
                    self.commute(agent, &left.wires().collect::<Vec<_>>(), Some(partner), &right, span)
                };
                self.system.untyped_rules.push(ir::UntypedRule {
                    left,
                    right: ir::Partner::Agent(right),
                    body,
                });
            }
        }
    }

    /// Puts a copy of what arrived on each of `outputs`, and `agent` on each of its ports.
    /// A closure has no declaration to pass as `arrived`.
    pub(super) fn commute(
        &mut self,
        agent: DeclId,
        outputs: &[WireId],
        arrived: Option<DeclId>,
        pattern: &ir::Pattern,
        span: Span,
    ) -> Body {
        let name = || self.system.agents[pattern.agent].name.clone();
        let mut net =
            self.derived_net(agent, &arrived.map_or_else(name, |arrived| self.program.blank(arrived)), span);
        let mut copies = vec![Vec::new(); outputs.len()];
        for (index, binding) in pattern.fields.iter().enumerate() {
            let ir::Field { ty, kind, .. } = self.system.agents[pattern.agent].fields[index];
            let parts = match *binding {
                Binding::Value(ref name) => self
                    .copies(name, ty, outputs.len(), span, &mut net)
                    .into_iter()
                    .map(Binding::Value)
                    .collect(),
                Binding::Wire(wire) if kind == FieldKind::Output => {
                    net.nodes.extend(
                        arrived.and_then(|arrived| self.plug(wire, arrived, outputs.is_empty(), span)),
                    );
                    Vec::new()
                }
                Binding::Wire(principal) => {
                    let agent = self.mention(agent, &[self.tys[ty.index()].clone()], span);
                    let fields = self.bindings(agent, span);
                    net.nodes.push(Node::Agent { agent, principal, fields: fields.clone() });
                    fields
                }
            };
            copies.iter_mut().zip(parts).for_each(|(copy, part)| copy.push(part));
        }
        let copies = outputs.iter().zip(copies);
        net.nodes.extend(copies.map(|(&principal, fields)| Node::Agent {
            agent: pattern.agent,
            principal,
            fields,
        }));
        Body::Net(net)
    }

    /// Closes the `out` field of an erased agent with a constructor that has no fields, such as `[]`.
    fn plug(&mut self, wire: WireId, holder: DeclId, is_erased: bool, span: Span) -> Option<Node> {
        let (program, ty) = (self.program, self.tys[self.system.wires[wire].ty.index()].clone());
        let plug =
            program.constructors(&ty).into_iter().find(|&agent| program.agents[agent].fields.is_empty());
        if let Some(plug) = plug.filter(|_| is_erased) {
            return Some(Node::Agent {
                agent: self.mention(plug, &ty.args, span),
                principal: wire,
                fields: Vec::new(),
            });
        }
        let (holder, pattern) = (&program.agents[holder], program.blank(holder));
        let (verb, rule) = if is_erased { ("erased", "Erase") } else { ("copied", "Dup(a, b)") };
        let error = Error::new(span, format!("`{}` has an `out` field, so it cannot be {verb}", holder.name))
            .help(format!("say what the field gets, with a rule of your own: `{rule} >< {pattern} => …`"));
        self.errors.report(error.note(holder.span, "it is declared here"));
        None
    }

    /// Adds `count` values to a net: clones of a variable, and last the variable itself.
    fn copies(&mut self, of: &Ident, ty: TypeId, count: usize, span: Span, net: &mut ir::Net) -> Vec<Ident> {
        let copy = |index| {
            let expr = match index < count {
                true if self.is_sparing => self.spare_clone(of, ty),
                true => clone_expr(of, span),
                false => name_expr(of),
            };
            let name = self.fresh(span);
            net.values.push(ir::Value { name: name.clone(), ty, expr });
            name
        };
        (1..=count).map(copy).collect()
    }

    fn derived_net(&mut self, agent: DeclId, partner: &str, span: Span) -> ir::Net {
        let side = if self.program.agents[agent].fields.is_empty() { "Erase" } else { "Dup(a, b)" };
        let source = self.system.sources.push(ir::Source {
            text: format!("{side} >< {partner}"),
            span,
            built_in: true,
        });
        ir::Net { values: Vec::new(), nodes: Vec::new(), source }
    }
}
