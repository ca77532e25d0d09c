//! What the reference machine runs: a system's LL0 as static tables, and its Rust as safe closures.

mod code;
mod sketch;
mod tables;

use crate::ir::{System, TypeId, TypeKind};
use crate::ll0::{self, Program};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use sketch::Sketches;

pub struct Reference {
    /// An expression of type `&'static Program`.
    pub program: TokenStream,
    /// For each entry that has a body, a closure that builds its net from its value parameters.
    pub entries: Vec<Option<TokenStream>>,
}

pub fn emit(system: &System) -> Reference {
    let program = &ll0::flatten(system);
    let mut emitter = Emitter { system, program, sketches: Sketches::new(system), blocks: Vec::new() };
    let entries = program.entries.iter().map(|code| Some(emitter.closure(code.as_ref()?))).collect();
    let rules: Vec<_> = program.rules.iter().map(|(_, rule)| emitter.rule(rule)).collect();
    let symbols = program.symbols.iter().map(|(_, symbol)| emitter.symbol(symbol));
    let sources = system.sources.iter().map(|(_, source)| tables::source(source));
    let (krate, value_types) = (&system.krate, emitter.value_types());
    let (blocks, sketches) = (&emitter.blocks, &emitter.sketches.table);
    let program = quote!({
        use #krate::__private::ll0::{self as __ll0, Lacks as _};
        #value_types
        static __PROGRAM: __ll0::Program = __ll0::Program {
            symbols: &[#(#symbols),*],
            rules: &[#(#rules),*],
            blocks: &[#(#blocks),*],
            sources: &[#(#sources),*],
            sketches: &[#(#sketches),*],
        };
        &__PROGRAM
    });
    Reference { program, entries }
}

struct Emitter<'a> {
    system: &'a System,
    program: &'a Program<'a>,
    sketches: Sketches,
    blocks: Vec<TokenStream>,
}

impl Emitter<'_> {
    fn rust_type(&self, ty: TypeId) -> &syn::Type {
        match &self.system.types[ty].kind {
            TypeKind::Value(rust) => rust,
            _ => unreachable!("only values reach Rust"),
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
