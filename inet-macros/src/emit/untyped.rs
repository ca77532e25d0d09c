//! Untyped agents: their table, a function for each pair that has rules, and the loop that picks one.

use super::Emitter;
use super::names::{self, DECLARED_TAG, number};
use super::scope::{Exits, Right, with_tab};
use crate::ir::{FieldKind, Partner, TypeId, UntypedRule};
use crate::plan::survey::Survey;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

impl<'a> Emitter<'a> {
    /// The items, and the `symbols` and `reduce` of the system's description.
    pub(super) fn untyped(&mut self) -> (TokenStream, TokenStream, TokenStream) {
        let (mut items, symbols) = self.symbols();
        if self.system.untyped_rules.is_empty() {
            return (items, symbols, quote!(__rt::reduce));
        }
        let tags = DECLARED_TAG + self.names.declared.len();
        let (mut pairs, mut any_partner) = (Vec::new(), Vec::new());
        for (index, rule) in self.system.untyped_rules.iter().enumerate() {
            let (name, left) = (format_ident!("__pair_{index}"), self.names.tag_number(rule.left.agent));
            items.extend(self.pair_function(&name, rule));
            let Partner::Agent(right) = &rule.right else {
                any_partner.push((number(left), name));
                continue;
            };
            let right = self.names.tag_number(right.agent);
            let key = number(left.max(right) * tags + left.min(right));
            let arguments = if left <= right { quote!(__low, __high) } else { quote!(__high, __low) };
            pairs.push(quote!(#key => { #name(__worker, #arguments); }));
        }
        let (tags, (takers, functions)): (_, (Vec<_>, Vec<_>)) =
            (number(tags), any_partner.into_iter().unzip());
        items.extend(quote! {
            fn __reduce(__worker: &mut __rt::Worker) {
                while let __rt::Some((__one, __other)) = __worker.next_pair() {
                    let (__low, __high) = __one.by_tag(__other);
                    match __high.key(__low, #tags) {
                        #(#pairs)*
                        _ => __other_pair(__worker, __one, __other),
                    }
                }
            }

            #[inline(never)]
            fn __other_pair(__worker: &mut __rt::Worker, __one: __rt::Port, __other: __rt::Port) {
                if unsafe { __worker.fire_built_in(__one, __other) } {
                    return;
                }
                type __Rule = fn(&mut __rt::Worker, __rt::Port, __rt::Port) -> __rt::Done;
                let __takes_any = |__agent: __rt::Port| -> __rt::Option<__Rule> {
                    match __agent.tag() { #(#takers => __rt::Some(#functions),)* _ => __rt::None }
                };
                match (__takes_any(__one), __takes_any(__other)) {
                    (__rt::Some(__rule), __rt::None) => { __rule(__worker, __one, __other); }
                    (__rt::None, __rt::Some(__rule)) => { __rule(__worker, __other, __one); }
                    _ => unsafe { __worker.no_rule_for_pair(__one, __other) },
                }
            }
        });
        (items, symbols, quote!(__reduce))
    }

    fn pair_function(&mut self, name: &Ident, rule: &'a UntypedRule) -> TokenStream {
        let mut scope =
            self.scope(&self.system.agents[rule.left.agent].name, &Survey::of(self.system, &rule.body));
        scope.unpaid = 1;
        scope.path.left = Some(rule.left.clone());
        let left = format_ident!("__left");
        let mut fields = self.take_apart(&left, &rule.left, &mut scope);
        let (right, path) = match &rule.right {
            Partner::Any(wire) => (names::wire(*wire), Right::On(*wire)),
            Partner::Agent(pattern) => {
                let right = format_ident!("__right");
                fields.extend(self.take_apart(&right, pattern, &mut scope));
                (right, Right::Agent(pattern))
            }
        };
        scope.path.right = Some(path);
        let code = self.body(&rule.body, scope.clone(), &mut Exits::default());
        let code = with_tab(&self.catching(&scope, &[], code));
        quote! {
            fn #name(__worker: &mut __rt::Worker, #left: __rt::Port, #right: __rt::Port) -> __rt::Done { #fields #code }
        }
    }

    fn symbols(&self) -> (TokenStream, TokenStream) {
        let mut attribute_types = BTreeSet::new();
        let mut symbols = Vec::new();
        for agent in self.names.declared.iter().map(|id| &self.system.agents[*id]) {
            let fields = agent.fields.iter().map(|field| {
                if field.kind != FieldKind::Attribute {
                    return quote!(__rt::Field::Term);
                }
                attribute_types.insert(field.ty);
                let abilities = abilities_name(field.ty);
                quote!(__rt::Field::Attribute(&__rt::Attribute::of::<#abilities>()))
            });
            let name = agent.name.trim_start_matches("r#");
            symbols.push(quote!(__rt::Symbol { name: #name, fields: &[#(#fields),*] }));
        }
        (attribute_types.into_iter().map(|ty| self.abilities(ty)).collect(), quote!(&[#(#symbols),*]))
    }

    fn abilities(&self, id: TypeId) -> TokenStream {
        let (name, ty, text) = (abilities_name(id), names::value_type(id), &self.system.types[id].name);
        quote! {
            struct #name;
            const _: () = {
                use __rt::Lacks as _;
                impl __rt::Abilities for #name {
                    type Value = #ty;
                    const NAME: &'static ::core::primitive::str = #text;
                    fn show(__value: &#ty) -> __rt::Option<__rt::String> { __rt::Probe::<#ty>::show(__value) }
                    fn copy(__value: &#ty) -> __rt::Option<#ty> { __rt::Probe::<#ty>::copy(__value) }
                    fn parse(__digits: &::core::primitive::str) -> __rt::Option<#ty> { __rt::Probe::<#ty>::parse(__digits) }
                }
            };
        }
    }
}

fn abilities_name(ty: TypeId) -> Ident {
    format_ident!("__Abilities{}", ty.index())
}
