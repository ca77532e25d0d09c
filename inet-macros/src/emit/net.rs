//! A rule's right side: first the user's Rust, then the cells, then the calls and links.

use super::Emitter;
use super::names::{self, nested, number};
use super::scope::{Exits, Scope};
use crate::ir::{AgentId, Binding, BuiltIn, Net, Node, Role, WireId};
use crate::plan::flow::{Flow, Frame, Place, Sink, Step, Supply};
use crate::plan::reuse::{self, field_supplies, has_cell};
use crate::plan::survey::callee;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeSet, HashMap};

/// One net while its code is written.
pub(super) struct Leaf<'a, 's> {
    pub net: &'a Net,
    pub scope: &'s Scope<'a>,
    pub flow: Flow,
    /// The holes that calls fill where the result is needed: in a cell, or in the caller's own hole.
    pub destinations: HashMap<Place, TokenStream>,
    /// The outputs that are values.
    pub values: BTreeSet<Place>,
}

impl Leaf<'_, '_> {
    /// The hole of the left side that gets `supply`.
    fn hole_for(&self, supply: Supply) -> Option<Ident> {
        let mut outputs = self.flow.outputs.iter();
        let (wire, _) =
            outputs.find(|(wire, given)| **given == supply && self.scope.sinks[wire] == Sink::Hole)?;
        Some(names::wire(*wire))
    }
}

fn made(node: usize) -> Ident {
    format_ident!("__n{node}")
}

pub(super) fn output((node, end): Place) -> Ident {
    format_ident!("__o{node}_{end}")
}

impl<'a> Emitter<'a> {
    pub(super) fn net(&mut self, net: &'a Net, scope: &Scope<'a>, exits: &mut Exits) -> TokenStream {
        let frame = Frame { sinks: &scope.sinks, returns: &scope.returns, jumps: &scope.loops.targets() };
        let flow = Flow::of(self.system, net, &frame);
        let mut leaf = Leaf { net, scope, flow, destinations: HashMap::new(), values: BTreeSet::new() };

        let (mut code, mut carried) = (TokenStream::new(), Vec::new());
        for value in &net.values {
            let (name, ty, expr) = (&value.name, names::type_of(value), &value.expr);
            code.extend(quote!(let #name: #ty = #expr;));
            carried.push(name.clone());
        }
        for (index, node) in net.nodes.iter().enumerate() {
            let ends = self.system.ends(node).into_iter().enumerate();
            let values = ends.filter(|(_, (wire, _))| self.names.value_on(*wire).is_some());
            leaf.values.extend(values.map(|(end, _)| (index, end)));
            if let Node::Waiting(waiting) = node {
                let (name, closure) = self.waiting_closure(&leaf, index, waiting);
                code.extend(quote!(let #name = #closure;));
                carried.push(name);
            }
        }

        let (pay, cells, steps) = (scope.pay(), self.cells(&mut leaf), self.steps(&leaf));
        let rest = quote!(#pay #cells #steps);
        if !scope.in_user_scope || !leaf.flow.steps.iter().any(|step| matches!(step, Step::Call(_))) {
            return quote!(#code #rest);
        }
        let mut ports: BTreeSet<_> = given(&leaf.flow).map(names::wire).collect();
        ports.extend(scope.cells.iter().map(|(port, _)| port.clone()));
        carried.extend(ports);
        let leave = exits.leave(&carried, rest);
        quote!(#code #leave)
    }

    /// Makes the constructors and wires, and writes every field and hole that needs no call.
    fn cells(&self, leaf: &mut Leaf) -> TokenStream {
        let (net, scope) = (leaf.net, leaf.scope);
        let matched: Vec<_> =
            scope.cells.iter().map(|(_, cell)| cell.clone()).filter(|_| self.switches.reuse).collect();
        let reused = reuse::assign(self.system, net, &leaf.flow, &matched);
        let mut make = scope.free_cells(|cell| reused.values().any(|other| *other == cell));
        make.extend((0..leaf.flow.new_wires).map(new_wire).map(|wire| quote!(let #wire = __worker.wire();)));

        // A turn that also makes new cells is copying, and leaves the old list as it lies.
        let new_cells =
            net.nodes.iter().filter(|node| reuse::needs_cell(self.system, node)).count() - reused.len();
        let may_move = scope.loops.scatters && leaf.flow.tail.is_some() && new_cells == 0;
        let mut writes = TokenStream::new();
        for (index, node) in
            net.nodes.iter().enumerate().filter(|(_, node)| callee(self.system, node).is_none())
        {
            let Node::Agent { agent, fields, .. } = node else { continue };
            let (name, cell) = (made(index), reused.get(&index).map(|cell| &scope.cells[*cell]));
            let port = self.make(*agent, fields, cell.map(|(port, cell)| (port, cell.agent)));
            make.extend(quote!(let #name = #port;));
            if may_move
                && cell.is_some()
                && let Some(hole) = leaf.hole_for(Supply::Made(index))
            {
                let size = number(fields.len());
                make.extend(quote!(let #name = unsafe { __worker.in_order(__turns, #name, #size, #hole) };));
            }
            if !has_cell(self.system, *agent) {
                continue;
            }
            for (field, supply) in field_supplies(&leaf.flow, index, fields).into_iter().enumerate() {
                let position = number(field);
                let hole = quote!(#name.field(#position));
                match (&fields[field], supply) {
                    (Binding::Value(value), _) => writes.extend(quote!(__worker.put(#hole, #value);)),
                    _ if cell.is_some_and(|(_, cell)| cell.holds(field, supply)) => {}
                    (_, supply) => writes.extend(supply.and_then(|supply| self.fill(leaf, hole, supply))),
                }
            }
        }
        for (wire, supply) in
            leaf.flow.outputs.clone().into_iter().filter(|(wire, _)| scope.sinks[wire] == Sink::Hole)
        {
            let hole = names::wire(wire);
            writes.extend(self.fill(leaf, quote!(#hole), supply));
        }
        if writes.is_empty() { make } else { quote!(#make unsafe { #writes }) }
    }

    fn make(&self, agent: AgentId, fields: &[Binding], reused: Option<(&Ident, AgentId)>) -> TokenStream {
        let (tag, size) = (self.names.tag(agent), number(fields.len()));
        match (reused, fields) {
            (Some((port, old)), _) if self.names.tag_number(old) == self.names.tag_number(agent) => {
                quote!(#port)
            }
            (Some((port, old)), _) => {
                let old = self.names.tag(old);
                quote!(#port.retag(#old, #tag))
            }
            (None, []) => quote!(__rt::Port::bare(#tag)),
            (None, [Binding::Value(value)])
                if matches!(self.system.agents[agent].role, Role::Untyped(Some(BuiltIn::Int))) =>
            {
                quote!(__worker.int(#value))
            }
            (None, _) => quote!(__worker.agent(#tag, #size)),
        }
    }

    /// Writes `supply` into `hole` now, or leaves that to the call that gives it.
    fn fill(&self, leaf: &mut Leaf, hole: TokenStream, supply: Supply) -> Option<TokenStream> {
        if let Supply::Output(place) = supply {
            leaf.destinations.insert(place, hole);
            return None;
        }
        let port = self.as_port(leaf, supply);
        Some(quote!(#hole.set(#port);))
    }

    fn steps(&mut self, leaf: &Leaf<'a, '_>) -> TokenStream {
        let mut code = TokenStream::new();
        for step in &leaf.flow.steps {
            code.extend(match *step {
                Step::Call(node) => self.call(leaf, node),
                Step::Link(one, other) => {
                    let (one, other) =
                        if matches!(other, Supply::Made(_)) { (other, one) } else { (one, other) };
                    let link = if matches!(one, Supply::Made(_)) { quote!(attach) } else { quote!(link) };
                    let (one, other) = (self.as_port(leaf, one), self.as_port(leaf, other));
                    quote!(let __pair = (#one, #other); unsafe { __worker.#link(__pair.0, __pair.1) };)
                }
            });
        }
        code.extend(if let Some(node) = leaf.flow.tail {
            self.jump(leaf, node)
        } else {
            let returned = leaf.scope.returns.iter().map(|wire| self.as_value(leaf, leaf.flow.outputs[wire]));
            nested(returned, quote!(unsafe { __rt::Done::new() }))
        });
        code
    }

    /// The supply's variable or value, and whether that is a `Value` rather than a `Port`.
    fn spell(&self, leaf: &Leaf, supply: Supply) -> (TokenStream, bool) {
        let (name, is_value) = match supply {
            Supply::Given(wire) => (
                names::wire(wire),
                self.names.value_on(wire).is_some() && !leaf.scope.sinks.contains_key(&wire),
            ),
            Supply::Made(node) => match &leaf.net.nodes[node] {
                Node::Send { value, .. } => return (quote!(__rt::Value::Ready(#value)), true),
                _ => (made(node), false),
            },
            Supply::Output(place) => (output(place), leaf.values.contains(&place)),
            Supply::Wire(index) => (new_wire(index), false),
        };
        (quote!(#name), is_value)
    }

    pub(super) fn as_port(&self, leaf: &Leaf, supply: Supply) -> TokenStream {
        match self.spell(leaf, supply) {
            (value, true) => quote!(__worker.port_of(#value)),
            (port, false) => port,
        }
    }

    pub(super) fn as_value(&self, leaf: &Leaf, supply: Supply) -> TokenStream {
        match self.spell(leaf, supply) {
            (value, true) => value,
            (port, false) => quote!(__rt::Value::Later(#port)),
        }
    }
}

fn new_wire(index: usize) -> Ident {
    format_ident!("__x{index}")
}

/// The left side's wires that the net uses.
fn given(flow: &Flow) -> impl Iterator<Item = WireId> {
    let linked = flow.steps.iter().flat_map(|step| match step {
        Step::Link(one, other) => vec![one, other],
        Step::Call(_) => Vec::new(),
    });
    flow.supplies.values().chain(flow.outputs.values()).chain(linked).filter_map(|supply| match supply {
        Supply::Given(wire) => Some(*wire),
        _ => None,
    })
}
