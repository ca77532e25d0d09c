//! What the reference machine runs: a system's LL0 as static tables, and its Rust as safe closures.

mod code;
mod sketch;
mod tables;

use crate::ir::{Entry, System, WireId};
use crate::ll0::{self, Code, Program};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use sketch::Sketches;

#[derive(Default)]
pub struct Reference {
    /// The tables, as functions of the system's type.
    pub items: TokenStream,
    /// For each entry, the method call that makes its job inspectable.
    pub entries: Vec<TokenStream>,
}

pub fn emit(system: &System) -> Reference {
    let Some(header) = &system.header else { return Reference::default() };
    let (krate, name, program) = (&system.krate, &header.name, &ll0::flatten(system));
    let mut emitter = Emitter { system, program, sketches: Sketches::new(system), blocks: Vec::new() };
    let entries = (system.entries.iter().zip(&program.entries))
        .map(|(entry, code)| code.as_ref().map(|code| emitter.entry(name, entry, code)).unwrap_or_default())
        .collect();
    let tables = emitter.tables();
    let items = quote! {
        impl #name {
            /// A picture of each rule, in the order written.
            #[allow(dead_code)]
            pub fn rule_diagrams() -> #krate::__private::Vec<#krate::inspect::RuleDiagram> {
                Self::__program().rule_diagrams()
            }

            // The fast code holds the same Rust, and gets its warnings.
            #[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery)]
            #[deny(unsafe_op_in_unsafe_fn)]
            fn __program() -> &'static #krate::__private::ll0::Program {
                use #krate::__private::ll0::{self as __ll0, Lacks as _};
                #tables
            }
        }
    };
    Reference { items, entries }
}

struct Emitter<'a> {
    system: &'a System,
    program: &'a Program<'a>,
    sketches: Sketches,
    blocks: Vec<TokenStream>,
}

impl<'a> Emitter<'a> {
    fn entry(&mut self, system: &Ident, entry: &Entry, code: &'a Code<'a>) -> TokenStream {
        let (krate, wires, name) = (&self.system.krate, &self.system.wires, entry.header.name.to_string());
        let inputs = entry.inputs.iter().filter_map(|input| Some(number(wires[input.wire?].ty.index())));
        let outputs = entry.outputs.iter().map(|wire: &WireId| {
            let (label, ty) =
                (wires[*wire].name.as_deref().unwrap_or("result"), number(wires[*wire].ty.index()));
            quote!((#label, #ty))
        });
        let values = entry.inputs.iter().filter(|input| input.wire.is_none()).map(|input| &input.name);
        let body = self.entry_body(values, code);
        quote!(.with_reference({
            #[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery)]
            #krate::__private::ll0::Entry {
                program: #system::__program(),
                name: #name,
                inputs: &[#(#inputs),*],
                outputs: &[#(#outputs),*],
                body: #body,
            }
        }))
    }

    /// Comes after the entries, which add blocks too.
    fn tables(mut self) -> TokenStream {
        let (system, program) = (self.system, self.program);
        let rules: Vec<_> = program.rules.iter().map(|(_, rule)| self.rule(rule)).collect();
        let symbols = program.symbols.iter().map(|(_, symbol)| self.symbol(symbol));
        let sources = system.sources.iter().map(|(_, source)| tables::source(source));
        let (value_types, types) = (self.value_types(), self.types());
        let (blocks, sketches) = (&self.blocks, &self.sketches.table);
        quote! {
            #value_types
            static __PROGRAM: __ll0::Program = __ll0::Program {
                symbols: &[#(#symbols),*],
                types: &[#(#types),*],
                rules: &[#(#rules),*],
                blocks: &[#(#blocks),*],
                sources: &[#(#sources),*],
                sketches: &[#(#sketches),*],
            };
            &__PROGRAM
        }
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
