//! Builds the net at the end of a path, with a `Dup` or an `Erase` for each wire that has not one taker.

use super::Frame;
use super::continuation::Continuation;
use super::ops::{Code, LocalId, Locals, Op, OpKind, Ops, prune};
use super::plan::Plan;
use super::schedule::{Held, Uses};
use crate::ir::{self, Binding, Body, FieldKind, Node, WireId};
use crate::lower::patterns::Wait;
use crate::resolve::Ty;
use proc_macro2::Ident;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

struct Builder<'f, 'l, 'a> {
    frame: &'f mut Frame<'l, 'a>,
    held: Held,
    uses: Uses,
    net: ir::Net,
    /// Locals that are among the net's values already.
    values: Locals,
    /// The wire on which each local that is made here is produced.
    sources: BTreeMap<LocalId, WireId>,
    /// A wire for each taker of each local.
    copies: HashMap<LocalId, Vec<WireId>>,
}

/// Operations that wait together.
struct Group {
    ops: Ops,
    free: Locals,
}

impl Frame<'_, '_> {
    /// `values` are the Rust operations that no statement has run.
    pub(super) fn net(
        &mut self,
        held: Held,
        ops: &[Rc<Op>],
        plan: &Plan,
        values: &[usize],
        uses: Uses,
    ) -> ir::Net {
        let net = ir::Net { values: Vec::new(), nodes: Vec::new(), source: self.path.source };
        let (sources, copies) = (BTreeMap::new(), HashMap::new());
        let mut builder = Builder { frame: self, held, uses, net, values: Locals::new(), sources, copies };
        let groups = plan.groups.iter().map(|group| {
            let ops: Ops = group.iter().map(|&at| ops[at].clone()).collect();
            let (_, free) = prune(&ops, &ops.iter().flat_map(|op| &op.defines).copied().collect());
            Group { ops, free }
        });
        let (nodes, groups) =
            (Vec::from_iter(plan.nodes.iter().map(|&at| &*ops[at])), Vec::from_iter(groups));
        values.iter().for_each(|&at| builder.evaluate(&ops[at]));
        builder.supply(&nodes, &groups);
        nodes.iter().for_each(|op| builder.node(op));
        if !matches!(&groups[..], [only] if builder.continue_with(only)) {
            builder.waiting(&groups);
        }
        let mut net = builder.net;
        shorten(&mut net.nodes);
        net
    }
}

impl Builder<'_, '_, '_> {
    fn evaluate(&mut self, op: &Op) {
        if let (OpKind::Rust(_, code), &[local]) = (&op.kind, &op.defines[..]) {
            let (name, ty) = (self.frame.locals[local].name.clone(), self.frame.type_id(local));
            self.net.values.push(ir::Value { name, ty, expr: self.frame.consume(code, &mut self.uses) });
            self.values.insert(local);
        }
    }

    /// Gives each taker of each wire a copy of it.
    fn supply(&mut self, nodes: &[&Op], groups: &[Group]) {
        let mut takers = HashMap::<_, usize>::new();
        let taken = nodes.iter().flat_map(|op| &op.uses).chain(groups.iter().flat_map(|group| &group.free));
        taken.for_each(|&local| *takers.entry(local).or_default() += 1);
        let later = groups.iter().flat_map(|group| &group.ops).flat_map(|op| &op.defines);
        let shared =
            later.filter(|local| takers.contains_key(local) || self.held.outputs.contains_key(local));
        let made: Vec<_> = nodes.iter().flat_map(|op| &op.defines).chain(shared).copied().collect();
        for local in made {
            let (count, output) =
                (takers.get(&local).copied().unwrap_or(0), self.held.outputs.get(&local).copied());
            let wire = output.filter(|_| count == 0).unwrap_or_else(|| self.frame.wire(local));
            self.sources.insert(local, wire);
            if Some(wire) != output {
                self.copy(local, wire, count + usize::from(output.is_some()));
                let link = output.map(|to| Node::Link { from: self.port(local), to });
                self.net.nodes.extend(link);
            }
        }
        for (local, wire) in self.held.inputs.clone() {
            self.copy(local, wire, takers.get(&local).copied().unwrap_or(0));
        }
    }

    fn copy(&mut self, local: LocalId, mut wire: WireId, count: usize) {
        let (ty, span) = (self.frame.locals[local].ty.clone(), self.frame.locals[local].name.span());
        if count == 0 {
            return self.net.nodes.push(self.frame.lowerer.eraser(wire, span));
        }
        let mut copies = Vec::new();
        for _ in 1..count {
            let agent = self.frame.lowerer.mention(
                self.frame.lowerer.program.built_in.typed.dup,
                std::slice::from_ref(&ty),
                span,
            );
            let [copy, rest] = [(); 2].map(|()| self.frame.wire(local));
            let fields = vec![Binding::Wire(copy), Binding::Wire(rest)];
            self.net.nodes.push(Node::Agent { agent, principal: std::mem::replace(&mut wire, rest), fields });
            copies.push(copy);
        }
        copies.push(wire);
        copies.reverse();
        self.copies.insert(local, copies);
    }

    fn node(&mut self, op: &Op) {
        let end = |this: &mut Self, local| {
            if op.defines.contains(&local) { this.sources[&local] } else { this.port(local) }
        };
        let node = match &op.kind {
            OpKind::Node { agent, principal, fields } => {
                let principal = end(self, *principal);
                let fields = fields.iter().enumerate().map(|(at, &local)| {
                    match self.frame.lowerer.system.agents[*agent].fields[at].kind {
                        FieldKind::Attribute => Binding::Value(self.value(local)),
                        _ => Binding::Wire(end(self, local)),
                    }
                });
                Node::Agent { agent: *agent, principal, fields: fields.collect() }
            }
            _ if self.held.known.contains(&op.uses[0]) => {
                Node::Send { value: self.value(op.uses[0]), wire: self.sources[&op.defines[0]] }
            }
            _ => Node::Link { from: self.port(op.uses[0]), to: self.sources[&op.defines[0]] },
        };
        self.net.nodes.push(node);
    }

    /// A wire on which one taker gets a local.
    fn port(&mut self, local: LocalId) -> WireId {
        self.copies.get_mut(&local).and_then(Vec::pop).unwrap_or_else(|| {
            let (value, wire) = (self.value(local), self.frame.wire(local));
            self.net.nodes.push(Node::Send { value: value.clone(), wire });
            wire
        })
    }

    /// One of the net's values, for one taker of a Rust variable.
    fn value(&mut self, local: LocalId) -> Ident {
        let own = self.frame.locals[local].name.clone();
        if self.values.contains(&local) {
            return own;
        }
        let (name, ty) = (self.frame.lowerer.fresh(own.span()), self.frame.type_id(local));
        let expr = self.frame.consume(&Code::of(local, own.span()), &mut self.uses);
        self.net.values.push(ir::Value { name: name.clone(), ty, expr });
        name
    }

    /// Says whether the only group that waits has become an agent.
    fn continue_with(&mut self, group: &Group) -> bool {
        let Some(Continuation { agent, principal, fields }) =
            self.frame.continuation(&self.held, &group.ops, &group.free)
        else {
            return false;
        };
        self.uses.extend(group.free.iter().map(|&local| (local, 1)));
        let defines = self.held.wanted().into_iter().collect();
        self.node(&Op { defines, ..self.frame.node(agent, principal, fields) });
        true
    }

    fn waiting(&mut self, groups: &[Group]) {
        let mut last_takers = HashMap::new();
        for (at, group) in groups.iter().enumerate() {
            last_takers.extend(group.free.iter().map(|&local| (local, at)));
        }
        for (at, group) in groups.iter().enumerate() {
            let (known, wires): (Locals, Locals) =
                group.free.iter().partition(|local| self.held.known.contains(local));
            let shared = known.iter().filter(|local| last_takers[local] != at);
            let clones = shared.map(|&local| self.frame.locals[local].name.clone()).collect();
            let inputs = wires.into_iter().map(|local| (local, self.port(local))).collect();
            let made = group.ops.iter().flat_map(|op| &op.defines);
            let outputs = made.filter_map(|local| Some((*local, *self.sources.get(local)?))).collect();
            let body = self.frame.body(Held { inputs, outputs, known, depth: self.held.depth }, &group.ops);
            let body =
                if matches!(body, Body::Await(_) | Body::Switch(_)) { body } else { self.at_once(body) };
            self.net.nodes.push(Node::Waiting(ir::Waiting { body, clones }));
        }
    }

    /// Makes a body that waits for nothing wait for a `()` that is there.
    fn at_once(&mut self, body: Body) -> Body {
        let (lowerer, span) = (&mut *self.frame.lowerer, self.frame.function.definition.span);
        let wire = lowerer.send_unit(span, &mut self.net.values, &mut self.net.nodes);
        Wait { wire, name: lowerer.fresh(span), counts: false }.then(body)
    }
}

impl crate::lower::Lowerer<'_> {
    /// A new wire on which `()` is sent.
    pub(in crate::lower) fn send_unit(
        &mut self,
        span: proc_macro2::Span,
        values: &mut Vec<ir::Value>,
        nodes: &mut Vec<Node>,
    ) -> WireId {
        let (name, ty) = (self.fresh(span), self.ty(&Ty::unit(), span));
        let wire = self.wire(ty);
        values.push(ir::Value { name: name.clone(), ty, expr: syn::parse_quote!(()) });
        nodes.push(Node::Send { value: name, wire });
        wire
    }

    /// New wires for the parts of a tuple, which is put on `result` once the values among them have arrived.
    pub(in crate::lower) fn pack(
        &mut self,
        tuple: ir::AgentId,
        result: WireId,
        source: ir::SourceId,
        nodes: &mut Vec<Node>,
    ) -> Vec<WireId> {
        let span = self.system.sources[source].span;
        let (mut net, mut waits) = (ir::Net { values: Vec::new(), nodes: Vec::new(), source }, Vec::new());
        let fields = self.bindings(tuple, span);
        let parts = fields.iter().enumerate().map(|(at, binding)| match binding {
            Binding::Wire(wire) => *wire,
            Binding::Value(name) => {
                let ty = self.system.agents[tuple].fields[at].ty;
                let wait = Wait { wire: self.wire(ty), name: self.fresh(span), counts: true };
                net.values.push(ir::Value {
                    name: name.clone(),
                    ty,
                    expr: crate::lower::name_expr(&wait.name),
                });
                waits.push(wait.clone());
                wait.wire
            }
        });
        let parts = parts.collect();
        net.nodes.push(Node::Agent { agent: tuple, principal: result, fields });
        match waits.into_iter().rfold(Body::Net(net), |body, wait| wait.then(body)) {
            Body::Net(net) => nodes.extend(net.nodes),
            body => nodes.push(Node::Waiting(ir::Waiting { body, clones: Vec::new() })),
        }
        parts
    }
}

/// Removes each link whose producer is an agent or a value of the same net.
fn shorten(nodes: &mut Vec<Node>) {
    fn wires(node: &mut Node) -> Vec<&mut WireId> {
        match node {
            Node::Agent { principal, fields, .. } => {
                let ports = fields
                    .iter_mut()
                    .filter_map(|field| if let Binding::Wire(wire) = field { Some(wire) } else { None });
                ports.chain([principal]).collect()
            }
            Node::Send { wire, .. } => vec![wire],
            Node::Link { .. } | Node::Waiting(_) => Vec::new(),
        }
    }
    let attached: HashSet<_> = nodes.iter_mut().flat_map(wires).map(|wire| *wire).collect();
    let mut moved = HashMap::new();
    let mut targets = HashSet::new();
    nodes.retain(|node| match *node {
        Node::Link { from, to } if attached.contains(&from) && !targets.contains(&from) => {
            moved.insert(from, to);
            targets.insert(to);
            false
        }
        _ => true,
    });
    for wire in nodes.iter_mut().flat_map(wires) {
        *wire = moved.get(wire).copied().unwrap_or(*wire);
    }
}
