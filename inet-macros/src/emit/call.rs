//! The consumers and waiting equations of a right side: calls, jumps and closures.

use super::Emitter;
use super::body::awaited;
use super::consumer::{jump_label, loop_label, parameter};
use super::names::{self, nested, number};
use super::net::{Leaf, output};
use crate::ir::{AgentId, Binding, End, Node, TypeKind, Waiting, WireId};
use crate::plan::flow::{Place, Supply};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What one consumer is given.
struct Arguments {
    agent: AgentId,
    principal: Principal,
    /// Its other parameters in order. The holes among them are the variables of [`hole`].
    rest: Vec<TokenStream>,
    holes: Vec<TokenStream>,
}

enum Principal {
    Port(TokenStream),
    Ready(TokenStream),
    /// A value that may not have arrived.
    Value(TokenStream),
}

fn hole(index: usize) -> Ident {
    format_ident!("__h{index}")
}

impl<'a> Emitter<'a> {
    /// A node's ends, each with its wire and whether it is an output.
    fn ports(&self, leaf: &Leaf, node: usize) -> Vec<(Place, WireId, bool)> {
        let ends = self.system.ends(&leaf.net.nodes[node]).into_iter().enumerate();
        let is_term =
            |wire: WireId| matches!(self.system.types[self.system.wires[wire].ty].kind, TypeKind::Term);
        ends.map(|(end, (wire, role))| ((node, end), wire, role == End::Produces && !is_term(wire))).collect()
    }

    fn input(&self, leaf: &Leaf, place: Place) -> TokenStream {
        let supply = leaf.flow.supplies[&place];
        if leaf.values.contains(&place) { self.as_value(leaf, supply) } else { self.as_port(leaf, supply) }
    }

    fn holes(&self, leaf: &Leaf, node: usize) -> Vec<TokenStream> {
        let ports = self.ports(leaf, node).into_iter();
        let holes = ports.filter(|(place, _, is_output)| *is_output && !leaf.values.contains(place));
        let hole = |(place, ..): (Place, WireId, bool)| match (leaf.destinations.get(&place), output(place)) {
            (Some(destination), _) => quote!(unsafe { #destination }),
            (None, variable) => quote!(__rt::Hole::of(&mut #variable)),
        };
        holes.map(hole).collect()
    }

    /// Statements that run a node, and leave its outputs in variables or where they are needed.
    pub(super) fn call(&mut self, leaf: &Leaf<'a, '_>, node: usize) -> TokenStream {
        let (mut before, mut results, mut after) = (TokenStream::new(), Vec::new(), TokenStream::new());
        for (place, ..) in self.ports(leaf, node).into_iter().filter(|(.., is_output)| *is_output) {
            let (variable, destination) = (output(place), leaf.destinations.get(&place));
            if leaf.values.contains(&place) {
                results.push(quote!(#variable));
                after.extend(
                    destination.map(|hole| quote!(unsafe { #hole.set(__worker.port_of(#variable)) };)),
                );
            } else if destination.is_none() {
                before.extend(quote!(let mut #variable = __rt::Port::EMPTY;));
            }
        }
        let call = if let Node::Waiting(waiting) = &leaf.net.nodes[node] {
            self.start_waiting(leaf, node, waiting)
        } else {
            self.calls_emitted += 1;
            let arguments = self.arguments(leaf, node);
            let (function, context) = self.callee(leaf, arguments.agent);
            let is_inlined = leaf.scope.loops.unrolled == Some(arguments.agent);
            before.extend((leaf.scope.runs_tab && !is_inlined).then(|| quote!(__worker.settle(__tab);)));
            self.with_principal(&arguments, |all| quote!(#function(#context, #(#all),*)))
        };
        let results = nested(results.into_iter(), quote!(_));
        quote!(#before let #results = { #call }; #after)
    }

    /// A tail call, as a jump to the consumer's loop.
    pub(super) fn jump(&mut self, leaf: &Leaf, node: usize) -> TokenStream {
        let arguments = self.arguments(leaf, node);
        let agent = arguments.agent;
        // A field that the loop sets aside, as a merge does with one list, can load while it walks the other.
        let set_aside = self.ports(leaf, node).into_iter().skip(1).filter_map(|(place, ..)| {
            let Supply::Given(wire) = *leaf.flow.supplies.get(&place)? else { return None };
            let is_field = leaf.scope.cells.iter().any(|(_, cell)| cell.ports.contains(&Some(wire)));
            (is_field && !leaf.values.contains(&place)).then(|| names::wire(wire))
        });
        let set_aside: Vec<_> = set_aside.collect();
        let jump = self.with_principal(&arguments, |all| {
            if leaf.scope.loops.next == Some(agent) {
                let label = jump_label(agent);
                return quote!(break #label (#(#all,)*));
            }
            let (label, parameters) =
                (loop_label(agent), (0..all.len()).map(|index| parameter(agent, index)));
            quote!({ #(#parameters = #all;)* continue #label })
        });
        quote!(#(#set_aside.prefetch();)* #jump)
    }

    /// The function to call, and its first arguments.
    fn callee(&self, leaf: &Leaf, agent: AgentId) -> (TokenStream, TokenStream) {
        let function = self.names.function(agent);
        if leaf.scope.loops.unrolled == Some(agent) {
            let unrolled = format_ident!("{function}_again");
            return (quote!(#unrolled::<__LEVEL>), quote!(__worker, __tab));
        }
        (quote!(#function), quote!(__worker))
    }

    fn arguments(&self, leaf: &Leaf, node: usize) -> Arguments {
        let Node::Agent { agent, fields, .. } = &leaf.net.nodes[node] else {
            unreachable!("the node is a consumer")
        };
        let principal = match (leaf.flow.supplies[&(node, 0)], leaf.values.contains(&(node, 0))) {
            (supply, false) => Principal::Port(self.as_port(leaf, supply)),
            (supply, true) => match supply.sent(leaf) {
                Some(value) => Principal::Ready(quote!(#value)),
                None => Principal::Value(self.as_value(leaf, supply)),
            },
        };
        let (mut ports, mut holes) = (self.ports(leaf, node).into_iter().skip(1), (0..).map(hole));
        let rest = fields.iter().filter_map(|field| match field {
            Binding::Value(value) => Some(quote!(#value)),
            Binding::Wire(_) => match ports.next()? {
                (place, _, false) => Some(self.input(leaf, place)),
                (place, _, true) if leaf.values.contains(&place) => None,
                _ => holes.next().map(|hole| quote!(#hole)),
            },
        });
        Arguments { agent: *agent, principal, rest: rest.collect(), holes: self.holes(leaf, node) }
    }

    /// Code that gives all the arguments to `go`, or suspends the consumer if its value is missing.
    fn with_principal(
        &mut self,
        arguments: &Arguments,
        go: impl Fn(&[TokenStream]) -> TokenStream,
    ) -> TokenStream {
        let Arguments { agent, principal, rest, holes } = arguments;
        let (names, go) =
            (Vec::from_iter((0..holes.len()).map(hole)), |first| go(&[&[first], &rest[..]].concat()));
        let call = match principal {
            Principal::Port(first) | Principal::Ready(first) if self.switches.direct => go(first.clone()),
            Principal::Port(first) | Principal::Value(first) if !self.switches.direct => {
                self.suspended_call(*agent, first, rest, &names)
            }
            Principal::Port(first) | Principal::Ready(first) => {
                self.suspended_call(*agent, &quote!(__rt::Value::Ready(#first)), rest, &names)
            }
            Principal::Value(value) => {
                let go = go(quote!(__input));
                let suspend = self.suspended_call(*agent, &quote!(__rt::Value::Later(__wire)), rest, &names);
                quote! {
                    match unsafe { __worker.value(#value) } {
                        __rt::Ok(__input) => #go,
                        __rt::Err(__wire) => { #suspend }
                    }
                }
            }
        };
        quote!(#(let #names = #holes;)* #call)
    }

    /// The closure for equations that wait. It takes the user's variables now, and its ports as a
    /// parameter, since calls may still have to make them.
    pub(super) fn waiting_closure(
        &mut self,
        leaf: &Leaf<'a, '_>,
        node: usize,
        waiting: &'a Waiting,
    ) -> (Ident, TokenStream) {
        let mut scope = leaf.scope.in_closure();
        (scope.sinks, scope.returns) = Default::default();
        let (mut inputs, mut types) = (Vec::new(), Vec::new());
        for (_, wire, is_output) in self.ports(leaf, node) {
            if is_output {
                self.add_output(&mut scope, wire);
            } else if wire != awaited(&waiting.body) {
                inputs.push(names::wire(wire));
                types.push(self.names.input_type(wire));
            }
        }
        let more = (!inputs.is_empty()).then(|| quote!((#(#inputs,)*): (#(#types,)*)));
        let (clones, closure) = (&waiting.clones, self.closure(&waiting.body, scope, more));
        (waiting_name(node), quote!({ #(let #clones = ::core::clone::Clone::clone(&#clones);)* #closure }))
    }

    fn start_waiting(&self, leaf: &Leaf, node: usize, waiting: &Waiting) -> TokenStream {
        let (wire, mut first, mut others) = (awaited(&waiting.body), None, Vec::new());
        for (place, input, _) in self.ports(leaf, node).into_iter().filter(|(.., is_output)| !is_output) {
            let code = self.input(leaf, place);
            if input == wire { first = Some(code) } else { others.push(code) }
        }
        let (site, holes, name) = (&leaf.scope.site, self.holes(leaf, node), waiting_name(node));
        let (ty, count) = (self.arrival_type(wire), number(holes.len()));
        let passed = Ident::new("__rest", self.near(&waiting.body));
        let rest = if others.is_empty() {
            quote!(#name)
        } else {
            quote! {
                move |__worker: &mut __rt::Worker, __tab: &mut __rt::Tab, __input: #ty, __holes: [__rt::Hole; #count]| {
                    #name(__worker, __tab, __input, __holes, (#(#others,)*))
                }
            }
        };
        let when = if self.names.value_on(wire).is_some() { quote!(when_value) } else { quote!(when_agent) };
        // An inlined level is bounded work.
        let checks_fuel =
            if leaf.scope.loops.unrolled.is_some() { quote!(__LEVEL == 0) } else { quote!(true) };
        quote! {
            let (__holes, __rest) = ([#(#holes),*], #rest);
            unsafe { __worker.#when(__tab, #checks_fuel, #site, #first, __holes, #passed) }
        }
    }
}

fn waiting_name(node: usize) -> Ident {
    format_ident!("__waiting{node}")
}

impl Supply {
    /// The value that the rule itself sends here.
    fn sent<'a>(self, leaf: &Leaf<'a, '_>) -> Option<&'a Ident> {
        let Self::Made(node) = self else { return None };
        if let Node::Send { value, .. } = &leaf.net.nodes[node] { Some(value) } else { None }
    }
}
