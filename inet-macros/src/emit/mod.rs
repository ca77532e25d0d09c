//! Turns a lowered system into Rust.
//!
//! A consumer becomes a function from its inputs to its outputs, and a pair of untyped agents a
//! function of the two. The user's Rust is never inside an `unsafe` block. Generated locals are
//! hygienic, so that Rust cannot reach the worker or a port.

mod body;
mod builder;
mod call;
mod checks;
mod consumer;
mod data;
mod entry;
mod names;
mod net;
#[cfg(feature = "inspect")]
mod reference;
mod scope;
mod shared;
mod unmatched;
mod untyped;

use crate::ir::{Header, Role, System, TypeId};
use crate::ll0;
use crate::plan::Switches;
use crate::plan::calls::Calls;
use crate::plan::sharing::Sharing;
use names::Names;
use proc_macro2::TokenStream;
use quote::quote;
use std::cell::RefCell;
use std::collections::BTreeSet;

struct Emitter<'a> {
    system: &'a System,
    calls: &'a Calls<'a>,
    names: Names<'a>,
    sharing: Sharing,
    switches: Switches,
    /// Counts the calls written so far that are no jumps, to tell which functions use the stack.
    calls_emitted: usize,
    /// The `data` whose enums the code written so far names.
    enums: RefCell<BTreeSet<TypeId>>,
}

pub fn emit(system: &System, is_inspectable: bool) -> TokenStream {
    let data = system.data.iter().map(|data| data::emit(&system.krate, data));
    let Some(header) = &system.header else { return quote!(#(#data)*) };
    let calls = &Calls::new(system);
    let mut emitter = Emitter {
        system,
        calls,
        names: Names::new(system),
        sharing: Sharing::of(system),
        switches: Switches::from_environment(),
        calls_emitted: 0,
        enums: RefCell::default(),
    };

    let consumers = system.agents.iter().filter(|(_, agent)| matches!(agent.role, Role::Consumer { .. }));
    let consumers: Vec<_> = consumers.map(|(id, _)| emitter.consumer(id)).collect();
    #[cfg(feature = "inspect")]
    let reference::Reference { items: reference, entries: on_reference } =
        if is_inspectable { reference::emit(system) } else { reference::Reference::default() };
    #[cfg(not(feature = "inspect"))]
    let (reference, on_reference) = (TokenStream::new(), Vec::new());
    let (signatures, entries) = emitter.entries(&header.name, &on_reference);
    let builder = emitter.builder(&header.name, is_inspectable);
    let (untyped, symbols, reduce) = emitter.untyped();
    let (layouts, value_types, sites) = (emitter.layouts(), emitter.value_types(), emitter.names.sites());
    let (krate, system_type) = (&system.krate, system_type(system, header));
    quote! {
        #(#data)*
        #system_type
        #signatures
        #[allow(unreachable_code, clippy::diverging_sub_expression)]
        const _: () = {
            use #krate::__private as __rt;
            #value_types
            #layouts
            static __SYSTEM: __rt::System = __rt::System { sites: &[#(#sites),*], symbols: #symbols, reduce: #reduce };
            #(#consumers)*
            #untyped
            #entries
            #builder
            #reference
        };
    }
}

fn system_type(system: &System, Header { attrs, vis, name }: &Header) -> TokenStream {
    let listing = ll0::listing(system);
    quote! {
        #(#attrs)*
        #[allow(dead_code)]
        #vis struct #name;

        #[allow(dead_code)]
        impl #name {
            /// Every rule after optimisation, in LL0 notation.
            pub const LL0: &'static ::core::primitive::str = #listing;
        }
    }
}
