//! The user's Rust, as safe closures that choose a block and hand it its data.
//!
//! The fast code holds the same Rust. Its surroundings here are alike, down to a loop that never
//! repeats, so that rustc words the two reports of a mistake alike and shows only one.

use super::Emitter;
use crate::emit::body::arm_body;
use crate::emit::names;
use crate::ll0::{Block, Code, Datum, Rule, RuleId};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// The parameter of every closure, out of reach of the user's code.
fn call() -> Ident {
    Ident::new("call", Span::mixed_site())
}

impl<'a> Emitter<'a> {
    /// A closure that takes an entry's value parameters as a tuple, and runs `code`.
    pub(super) fn entry_body<'n>(
        &mut self,
        values: impl Iterator<Item = &'n Ident>,
        code: &'a Code<'a>,
    ) -> TokenStream {
        let (call, code) = (call(), self.code(code));
        quote!(|(#(mut #values,)*), #call| { #code })
    }

    /// The `Code` of a rule whose left agent is the user's.
    pub(super) fn rule_code(&mut self, rule: &'a Rule<'a>) -> TokenStream {
        if let Code::Block(block) = &rule.code
            && block.data.is_empty()
        {
            let block = self.block(block);
            return quote!(__ll0::Code::Block(#block));
        }
        let (call, body) = (call(), self.rule_body(rule));
        quote!(__ll0::Code::Rust(|#call| { #body }))
    }

    fn rule_body(&mut self, rule: &'a Rule<'a>) -> TokenStream {
        let call = call();
        let takes = rule.attributes.iter().map(|bound| {
            let (name, ty) = (bound.name, names::value_type(bound.ty));
            quote!(let mut #name = #call.take::<#ty>();)
        });
        let takes: TokenStream = takes.collect();
        let code = self.code(&rule.code);
        quote!(loop { break { #takes #code } })
    }

    fn code(&mut self, code: &'a Code<'a>) -> TokenStream {
        match code {
            Code::Statement(statement, then) => {
                let then = self.code(then);
                quote!(#statement #then)
            }
            Code::Match { on, arms } => {
                let arms = arms.iter().enumerate().map(|(at, (arm, code))| {
                    let (patterns, guard, code) =
                        (names::tuple(&arm.patterns), arm.guard.iter(), self.code(code));
                    let code = arm_body(&code, at + 1 == arms.len());
                    quote!(#patterns #(if #guard)* => #code)
                });
                let on = names::tuple(*on);
                quote!(match #on { #(#arms)* })
            }
            Code::If { condition, then, otherwise } => {
                let (then, otherwise) = (self.code(then), self.code(otherwise));
                quote!(if #condition { #then } else { #otherwise })
            }
            Code::Block(block) => self.leaf(block),
            Code::NoRule => quote!(::core::result::Result::Ok(::core::option::Option::None)),
        }
    }

    fn leaf(&mut self, block: &'a Block<'a>) -> TokenStream {
        let call = call();
        let mut tokens = TokenStream::new();
        for value in block.net.iter().flat_map(|net| &net.values) {
            let (name, ty, expr) = (&value.name, names::type_of(value), &value.expr);
            tokens.extend(quote!(let #name: #ty = #expr;));
        }
        for datum in &block.data {
            tokens.extend(match datum {
                Datum::Value(name, ty) => {
                    let ty = names::value_type(*ty);
                    quote!(#call.put::<#ty>(#name);)
                }
                Datum::Closure { rules, clones } => {
                    let body = self.helper_body(rules);
                    quote!({
                        #(let mut #clones = ::core::clone::Clone::clone(&#clones);)*
                        #call.put_closure(move |#call| { #body });
                    })
                }
            });
        }
        let block = self.block(block);
        quote!(#tokens ::core::result::Result::Ok(::core::option::Option::Some(#block)))
    }

    fn helper_body(&mut self, rules: &[RuleId<'a>]) -> TokenStream {
        let (call, program) = (call(), self.program);
        let Some((last, others)) = rules.split_last() else { return self.code(&Code::NoRule) };
        let others: Vec<_> = (others.iter())
            .map(|id| {
                let (index, body) =
                    (Literal::usize_unsuffixed(id.index()), self.rule_body(&program.rules[*id]));
                quote!(#index => { #body })
            })
            .collect();
        let last = self.rule_body(&program.rules[*last]);
        if others.is_empty() { last } else { quote!(match #call.rule { #(#others)* _ => { #last } }) }
    }
}
