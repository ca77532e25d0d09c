//! A rule's decision tree. Each function here gives the inside of a block whose value is the
//! results of the function that fires the rule.

use super::Emitter;
use super::names::{self, number};
use super::scope::{Exits, Scope};
use crate::ir::{Arm, Await, Binding, Body, BuiltIn, FieldKind, Pattern, Role, Switch, TypeKind, WireId};
use crate::plan::flow::Sink;
use crate::plan::reuse::{Cell, has_cell};
use crate::plan::survey::{any_node, callee};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The wire on which a body that starts with a wait waits.
pub fn awaited(body: &Body) -> WireId {
    match body {
        Body::Await(wait) => wait.wire,
        Body::Switch(switch) => switch.wire,
        _ => unreachable!("the body starts with a wait"),
    }
}

/// A hygienic span on the last arm keeps rustc from offering to add a missing one to the macro's own source.
pub fn arm_body(body: &TokenStream, is_last: bool) -> TokenStream {
    let span = if is_last { Span::mixed_site() } else { Span::call_site() };
    quote_spanned!(span=> { #body })
}

/// Whether the user's variables or temporaries can be alive in the bodies below this one.
fn opens_user_scope(body: &Body) -> bool {
    fn binds(condition: &syn::Expr) -> bool {
        match condition {
            syn::Expr::Binary(chain) => binds(&chain.left) || binds(&chain.right),
            syn::Expr::Group(group) => binds(&group.expr),
            other => matches!(other, syn::Expr::Let(_)),
        }
    }
    match body {
        Body::Statement(..) => true,
        Body::Match { on, .. } => on.iter().any(|expr| !matches!(expr, syn::Expr::Path(_))),
        Body::If { condition, .. } => binds(condition),
        _ => false,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn body(&mut self, body: &'a Body, mut scope: Scope<'a>, exits: &mut Exits) -> TokenStream {
        if !scope.in_user_scope && opens_user_scope(body) {
            scope.in_user_scope = true;
            let mut exits = Exits::default();
            let code = self.body(body, scope, &mut exits);
            return exits.around(code);
        }
        match body {
            Body::Statement(statement, then) => {
                let then = self.body(then, scope, exits);
                quote!(#statement #then)
            }
            Body::Match { on, arms } => {
                let arms: Vec<_> = arms
                    .iter()
                    .enumerate()
                    .map(|(at, arm)| self.arm(arm, at + 1 == arms.len(), scope.clone(), exits))
                    .collect();
                let on = names::tuple(on);
                quote!(match #on { #(#arms)* })
            }
            Body::If { condition, then, otherwise } => {
                let (then, otherwise) =
                    (self.body(then, scope.clone(), exits), self.body(otherwise, scope, exits));
                quote!(if #condition { #then } else { #otherwise })
            }
            Body::Await(_) | Body::Switch(_) => self.wait(body, scope, exits),
            Body::Net(net) => self.net(net, &scope, exits),
            Body::NoRule => self.no_rule(&scope, None),
        }
    }

    fn arm(&mut self, arm: &'a Arm, is_last: bool, scope: Scope<'a>, exits: &mut Exits) -> TokenStream {
        let (guard, body) = (arm.guard.iter(), self.body(&arm.body, scope, exits));
        let pattern = names::tuple(&arm.patterns);
        let allow = matches!(arm.body, Body::NoRule).then(|| quote!(#[allow(unreachable_patterns)]));
        let body = arm_body(&body, is_last);
        quote!(#allow #pattern #(if #guard)* => #body)
    }

    /// What follows a wait is a closure. Where cells can be reused or a loop goes on, there is also a
    /// copy in line, for when the input has arrived.
    fn wait(&mut self, body: &'a Body, mut scope: Scope<'a>, exits: &mut Exits) -> TokenStream {
        let (wire, jumps) = (awaited(body), scope.loops.targets());
        let (input, is_value) = (names::wire(wire), self.names.value_on(wire).is_some());
        let (site, holes) = (scope.site.clone(), scope.holes());
        let (rest, name) =
            (self.closure(body, scope.in_closure(), None), Ident::new("__rest", self.near(body)));
        let settle = [scope.pay(), scope.free_cells(|_| false)];

        let loops =
            any_node(body, &|node| callee(self.system, node).is_some_and(|agent| jumps.contains(&agent)));
        if scope.inline_waits == 0 || (scope.cells.is_empty() && !loops) {
            let when = if is_value { quote!(when_value) } else { quote!(when_agent) };
            let mut go_on =
                quote!(unsafe { __worker.#when(__tab, false, #site, #input, [#(#holes),*], #name) });
            if scope.in_user_scope {
                go_on = exits.leave(&[input, name], go_on);
            }
            return quote!(#(#settle)* let __rest = #rest; #go_on);
        }

        scope.inline_waits -= 1;
        let arrived = self.after_arrival(body, scope, exits);
        let (look, suspend) = if is_value {
            (quote!(value), quote!(suspend_on_value(#site, __rt::Value::Later(__wire), [#(#holes),*], #name)))
        } else {
            (quote!(arrived), quote!(suspend(#site, __wire, [#(#holes),*], #name)))
        };
        quote! {
            match unsafe { __worker.#look(#input) } {
                __rt::Ok(#input) => { #arrived }
                __rt::Err(__wire) => { #(#settle)* let __rest = __rt::on_own_tab(#rest); unsafe { __worker.#suspend } }
            }
        }
    }

    /// A closure for a body that starts with a wait. It takes the input, the holes, and any `more`.
    pub(super) fn closure(
        &mut self,
        body: &'a Body,
        scope: Scope<'a>,
        more: Option<TokenStream>,
    ) -> TokenStream {
        let wire = awaited(body);
        let (input, ty) = (names::wire(wire), self.arrival_type(wire));
        let (holes, returned) = (scope.holes(), self.names.return_type(&scope.returns));
        let count = number(holes.len());
        let code = self.after_arrival(body, scope.clone(), &mut Exits::default());
        let code = self.catching(&scope, &holes, code);
        quote_spanned! {self.near(body)=>
            move |__worker: &mut __rt::Worker, __tab: &mut __rt::Tab, #input: #ty, [#(#holes),*]: [__rt::Hole; #count], #more| -> #returned {
                #code
            }
        }
    }

    /// A generated span that errors show at the first rule in a body.
    pub(super) fn near(&self, body: &Body) -> Span {
        let next = match body {
            Body::Net(net) => return Span::call_site().located_at(self.system.sources[net.source].span),
            Body::Statement(_, then) | Body::Await(Await { then, .. }) | Body::If { then, .. } => {
                Some(&**then)
            }
            Body::Switch(switch) => {
                switch.cases.first().map(|(_, body)| body).or(switch.otherwise.as_deref())
            }
            Body::Match { arms, .. } => arms.first().map(|arm| &arm.body),
            Body::NoRule => None,
        };
        next.map_or_else(Span::call_site, |next| self.near(next))
    }

    pub(super) fn arrival_type(&self, wire: WireId) -> TokenStream {
        self.names.value_on(wire).map_or(quote!(__rt::Port), |ty| quote!(#ty))
    }

    /// A body that starts with a wait, once the wire's variable holds the value or agent.
    pub(super) fn after_arrival(
        &mut self,
        body: &'a Body,
        mut scope: Scope<'a>,
        exits: &mut Exits,
    ) -> TokenStream {
        let wire = awaited(body);
        // The wires on the way to it are gone, so a field that held this port is stale.
        let fields = scope.cells.iter_mut().flat_map(|(_, cell)| &mut cell.ports);
        fields.filter(|port| **port == Some(wire)).for_each(|port| *port = None);
        match body {
            Body::Await(Await { name, counts, then, .. }) => {
                scope.unpaid += usize::from(*counts);
                let (binding, input, then) =
                    (binding(name), names::wire(wire), self.body(then, scope, exits));
                quote!(let #binding = #input; #then)
            }
            Body::Switch(switch) => {
                let (thaw, switch) = (self.thaw(wire), self.switch(switch, scope, exits));
                quote!(#thaw #switch)
            }
            _ => unreachable!("the body starts with a wait"),
        }
    }

    fn switch(&mut self, switch: &'a Switch, mut scope: Scope<'a>, exits: &mut Exits) -> TokenStream {
        let (agent, ty) = (names::wire(switch.wire), &self.system.types[self.system.wires[switch.wire].ty]);
        let is_term = matches!(ty.kind, TypeKind::Term);
        let is_total = !is_term && switch.cases.len() == ty.constructors.len();
        let unmatched =
            if is_total { quote!(__rt::wrong_type()) } else { self.no_rule(&scope, Some(switch.wire)) };
        scope.unpaid += 1;
        let mut arms = Vec::new();
        for (pattern, body) in &switch.cases {
            let mut scope = scope.clone();
            scope.path.nested.push((switch.wire, pattern));
            let (tag, fields) = (self.names.tag(pattern.agent), self.take_apart(&agent, pattern, &mut scope));
            let body = self.body(body, scope, exits);
            arms.push(quote!(#tag => { #fields #body }));
        }
        let Some(otherwise) = switch.otherwise.as_ref().filter(|_| !is_total) else {
            return quote!(match #agent.tag() { #(#arms)* _ => { #unmatched } });
        };
        arms.extend(is_term.then(|| quote!(__rt::tag::CLOSURE => { #unmatched })));
        let otherwise = self.body(otherwise, scope, exits);
        quote!(match #agent.tag() { #(#arms)* _ => { #otherwise } })
    }

    /// Binds the fields of the agent on `port`, and leaves its cell to be reused or freed.
    pub(super) fn take_apart(&self, port: &Ident, pattern: &Pattern, scope: &mut Scope) -> TokenStream {
        let agent = &self.system.agents[pattern.agent];
        let mut code = TokenStream::new();
        for (index, (bound, field)) in pattern.fields.iter().zip(&agent.fields).enumerate() {
            let index = number(index);
            code.extend(match bound {
                Binding::Value(name) if matches!(agent.role, Role::Untyped(Some(BuiltIn::Int))) => {
                    quote!(let mut #name = unsafe { __worker.take_int(#port) };)
                }
                Binding::Value(name) => {
                    let ty = names::value_type(field.ty);
                    quote!(let mut #name: #ty = unsafe { __worker.take(#port.field(#index)) };)
                }
                Binding::Wire(wire) => {
                    let (name, read) = (names::wire(*wire), quote!(unsafe { #port.field(#index).get() }));
                    scope.sinks.extend((field.kind == FieldKind::Output).then_some((*wire, Sink::Wire)));
                    match self.names.value_on(*wire).filter(|_| field.kind == FieldKind::Input) {
                        Some(ty) => quote!(let #name = __rt::Value::<#ty>::Later(#read);),
                        None => quote!(let #name = #read;),
                    }
                }
            });
        }
        if has_cell(self.system, pattern.agent) {
            let ports = pattern.fields.iter().map(Binding::wire).collect();
            scope.cells.push((port.clone(), Cell { agent: pattern.agent, ports }));
        }
        code
    }
}

/// A name that the compiler made up is mutable, since the user's pattern on it may be `ref mut`.
fn binding(name: &Ident) -> TokenStream {
    if name.to_string().starts_with("__") { quote!(mut #name) } else { quote!(#name) }
}
