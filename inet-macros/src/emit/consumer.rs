//! A consumer's function. Its parameters are the principal input, the attributes and inputs, and a
//! hole for each output of net type. It returns the outputs of value type.

use super::Emitter;
use super::names::{self, number};
use super::scope::{Exits, Loops, Right, Scope, label, with_tab};
use crate::ir::{AgentId, Binding, FieldKind, Pattern, Role, Rules};
use crate::plan::locality::{scatters, spine};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// A variable of the consumer's loop.
pub fn parameter(agent: AgentId, index: usize) -> Ident {
    format_ident!("__p{}_{index}", agent.index())
}

pub fn loop_label(agent: AgentId) -> syn::Lifetime {
    label(&format_ident!("loop{}", agent.index()))
}

/// The block that ends where the consumer's loop starts.
pub fn jump_label(agent: AgentId) -> syn::Lifetime {
    label(&format_ident!("before{}", agent.index()))
}

struct Parameter {
    /// The loop's variable, and the name by which the rule knows it.
    variable: Ident,
    name: Ident,
    ty: TokenStream,
    is_hole: bool,
}

impl<'a> Emitter<'a> {
    fn rules(&self, agent: AgentId) -> &'a Rules {
        let Role::Consumer { rules, .. } = &self.system.agents[agent].role else {
            unreachable!("it is a consumer")
        };
        rules
    }

    fn parameters(&self, agent: AgentId) -> Vec<Parameter> {
        let rules = self.rules(agent);
        let fields = rules.fields.iter().zip(&self.system.agents[agent].fields);
        let fields = fields.filter_map(|(binding, field)| match (binding, field.kind) {
            (Binding::Value(name), _) => {
                let ty = names::value_type(field.ty);
                Some((name.clone(), quote!(#ty), false))
            }
            (Binding::Wire(wire), FieldKind::Output) => {
                self.names.value_on(*wire).is_none().then(|| (names::wire(*wire), quote!(__rt::Hole), true))
            }
            (Binding::Wire(wire), _) => Some((names::wire(*wire), self.names.input_type(*wire), false)),
        });
        let principal = (names::wire(rules.principal), self.arrival_type(rules.principal), false);
        let all = [principal].into_iter().chain(fields).enumerate();
        all.map(|(index, (name, ty, is_hole))| Parameter {
            variable: parameter(agent, index),
            name,
            ty,
            is_hole,
        })
        .collect()
    }

    fn consumer_scope(&mut self, agent: AgentId) -> Scope<'a> {
        let (rules, declared) = (self.rules(agent), &self.system.agents[agent]);
        let mut scope = self.scope(&declared.name, self.calls.survey(agent));
        for (binding, _) in
            rules.fields.iter().zip(&declared.fields).filter(|(_, field)| field.kind == FieldKind::Output)
        {
            binding.wire().into_iter().for_each(|wire| self.add_output(&mut scope, wire));
        }
        scope.path.left = Some(Pattern { agent, fields: rules.fields.clone() });
        scope.path.right = Some(Right::On(rules.principal));
        scope
    }

    pub(super) fn consumer(&mut self, agent: AgentId) -> TokenStream {
        let chain = if self.switches.direct { self.calls.loop_of(agent) } else { vec![agent] };
        let levels = if self.switches.direct { self.calls.unrolled_levels(&chain) } else { 0 };
        let (scope, parameters) = (self.consumer_scope(agent), self.parameters(agent));
        let holes: Vec<_> = parameters.iter().filter(|it| it.is_hole).map(|it| it.variable.clone()).collect();
        let code = self.loops(&chain, 0, (levels > 0).then_some(agent));
        let code = self.catching(&scope, &holes, code);

        let (name, returned) = (self.names.function(agent), self.names.return_type(&scope.returns));
        let (variables, types): (Vec<_>, Vec<_>) = parameters.iter().map(|it| (&it.variable, &it.ty)).unzip();
        let parameters = quote!(#(mut #variables: #types),*);
        if levels == 0 {
            let code = with_tab(&code);
            return quote!(fn #name(__worker: &mut __rt::Worker, #parameters) -> #returned { #code });
        }
        // `rules` at each level calls `again`, which is the next level or, after the last, a true call.
        let (rules, again) = (format_ident!("{name}_rules"), format_ident!("{name}_again"));
        let arguments = quote!(#(#variables),*);
        let outermost = with_tab(&quote!(#rules::<0>(__worker, __tab, #arguments)));
        let (level, next) = ((0..levels).map(number), (1..=levels).map(number));
        let inlined = quote!(<const __LEVEL: ::core::primitive::u8>(__worker: &mut __rt::Worker, __tab: &mut __rt::Tab, #parameters) -> #returned);
        quote! {
            fn #name(__worker: &mut __rt::Worker, #parameters) -> #returned { #outermost }

            #[inline(always)]
            fn #again #inlined {
                #(if const { __LEVEL == #level && !::core::cfg!(debug_assertions) } {
                    return #rules::<#next>(__worker, __tab, #arguments);
                })*
                __worker.settle(__tab);
                #name(__worker, #arguments)
            }

            #[inline(always)]
            fn #rules #inlined { #code }
        }
    }

    /// The loop of `chain[position]`, with those of the later ones inside it.
    fn loops(&mut self, chain: &[AgentId], position: usize, unrolled: Option<AgentId>) -> TokenStream {
        let (agent, next) = (chain[position], chain.get(position + 1).copied());
        let mut scope = self.consumer_scope(agent);
        if self.switches.direct {
            scope.runs_tab = chain.len() > 1 || self.calls.survey(agent).callees.contains(&agent);
            let scatters = scatters(self.system, agent);
            scope.loops = Loops { enclosing: chain[..=position].to_vec(), next, unrolled, scatters };
        }
        let (label, turn) = (loop_label(agent), self.turn(agent, scope));
        // The first turn needs no look at the fuel if this function has just had one.
        let is_head = position == 0;
        let is_entry = if unrolled.is_some() { quote!(#is_head && __LEVEL == 0) } else { quote!(#is_head) };
        let counts_turns = is_head && chain.iter().any(|member| scatters(self.system, *member));
        let turns = counts_turns.then(|| quote!(let __turns = &mut 0;));
        let start = quote!(let mut __checks_fuel = #is_entry; #turns);
        // The inner label also stops a `break` or `continue` that a user's macro might hide.
        let Some(next) = next else {
            return quote!({ #start #label: loop { break #label ('rule: { #turn }) } });
        };
        let (before, inner) = (jump_label(next), self.loops(chain, position + 1, unrolled));
        let (variables, types): (Vec<_>, Vec<_>) =
            self.parameters(next).into_iter().map(|it| (it.variable, it.ty)).unzip();
        quote!({
            #start
            #label: loop {
                let (#(mut #variables,)*): (#(#types,)*) = #before: { break #label ({ #turn }) };
                break #label (#inner)
            }
        })
    }

    /// One turn of a loop: the consumer fires, or suspends.
    fn turn(&mut self, agent: AgentId, scope: Scope<'a>) -> TokenStream {
        let (rules, parameters) = (self.rules(agent), self.parameters(agent));
        let (names, variables): (Vec<_>, Vec<_>) =
            parameters.iter().map(|it| (&it.name, &it.variable)).unzip();
        let holes: Vec<_> = parameters.iter().filter(|it| it.is_hole).map(|it| it.name.clone()).collect();
        let (input, rest) = (names[0], Vec::from_iter(names[1..].iter().map(|name| quote!(#name))));
        let before = self.calls_emitted;
        let fire = self.after_arrival(&rules.body, scope.clone(), &mut Exits::default());
        let fire = self.with_shortcut(agent, input, &scope, fire);
        let calls = self.calls_emitted > before;
        // An inlined level has no frame of its own.
        let calls =
            if scope.loops.unrolled.is_some() { quote!(#calls && __LEVEL == 0) } else { quote!(#calls) };
        let start = if self.names.value_on(rules.principal).is_some() {
            let suspend = self.suspended_call(agent, &quote!(__rt::Value::Ready(#input)), &rest, &holes);
            quote!(if __worker.may_fire(__tab, __checks) { #fire } else { #suspend })
        } else {
            let suspend = self.suspended_call(agent, &quote!(#input), &rest, &holes);
            let meet = match spine(self.system, agent).filter(|_| scope.runs_tab) {
                Some((constructor, rest)) => {
                    let (tag, rest) = (self.names.tag(constructor), number(rest));
                    let fields = number(self.system.agents[constructor].fields.len());
                    quote!(meet_list(__tab, #input, __checks, __rt::Spine { tag: #tag, fields: #fields, rest: #rest }))
                }
                None => quote!(meet(__tab, #input, __checks)),
            };
            quote! {
                match unsafe { __worker.#meet } {
                    __rt::Ok(#input) => { #fire }
                    __rt::Err(#input) => { #suspend }
                }
            }
        };
        quote! {
            #(let mut #names = #variables;)*
            let __checks = __rt::Checks { fuel: ::core::mem::replace(&mut __checks_fuel, true), stack: #calls };
            #start
        }
    }

    /// Leaves a call for later. `principal` is a `Port` or a `Value`, and `rest` names the `holes`.
    pub(super) fn suspended_call(
        &mut self,
        agent: AgentId,
        principal: &TokenStream,
        rest: &[TokenStream],
        holes: &[Ident],
    ) -> TokenStream {
        let (function, site) = (self.names.function(agent), self.names.site(&self.system.agents[agent].name));
        let wire = self.rules(agent).principal;
        let suspend =
            if self.names.value_on(wire).is_some() { quote!(suspend_on_value) } else { quote!(suspend) };
        let (ty, count) = (self.arrival_type(wire), number(holes.len()));
        quote! {
            let __rest = move |__worker: &mut __rt::Worker, __input: #ty, [#(#holes),*]: [__rt::Hole; #count]| {
                #function(__worker, __input, #(#rest),*)
            };
            unsafe { __worker.#suspend(#site, #principal, [#(#holes),*], __rest) }
        }
    }
}
