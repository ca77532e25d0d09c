//! `#[shared]` data: the layouts of its types, and the short ways of `Dup` and `Erase`.

use super::Emitter;
use super::names;
use super::scope::Scope;
use crate::ir::{AgentId, FieldKind, TypeId, TypeKind, WireId};
use crate::plan::sharing::Shortcut;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

fn layout(ty: TypeId) -> Ident {
    format_ident!("__LAYOUT_{}", ty.index())
}

impl Emitter<'_> {
    pub(super) fn layouts(&self) -> TokenStream {
        let layouts = self.sharing.frozen.iter().map(|ty| {
            let constructors = self.system.types[*ty].constructors.iter().map(|agent| {
                let parts = self.system.agents[*agent].fields.iter().map(|field| {
                    if let (FieldKind::Attribute, TypeKind::Value(rust)) =
                        (field.kind, &self.system.types[field.ty].kind)
                    {
                        return quote!(__rt::Part::attribute::<#rust>());
                    }
                    let below = layout(field.ty);
                    quote!(__rt::Part::Port(&#below))
                });
                quote!(&[#(#parts),*])
            });
            let name = layout(*ty);
            quote!(static #name: __rt::Layout = __rt::Layout(&[#(#constructors),*]);)
        });
        layouts.collect()
    }

    /// Comes before a dispatch on the agent that has arrived on `wire`.
    pub(super) fn thaw(&self, wire: WireId) -> Option<TokenStream> {
        let agent = names::wire(wire);
        self.sharing
            .frozen
            .contains(&self.system.wires[wire].ty)
            .then(|| quote!(let #agent = unsafe { __worker.thaw(#agent) };))
    }

    /// The consumer's `rules`, behind its shortcut if it has one.
    pub(super) fn with_shortcut(
        &self,
        agent: AgentId,
        input: &Ident,
        scope: &Scope,
        rules: TokenStream,
    ) -> TokenStream {
        let Some(&(shortcut, ty)) = self.sharing.shortcuts.get(&agent) else { return rules };
        let (layout, holes, done) =
            (layout(ty), scope.holes(), quote!(__worker.spend(1); unsafe { __rt::Done::new() }));
        match shortcut {
            Shortcut::Erase => quote!(if unsafe { __worker.unshare(#input) } { #done } else { #rules }),
            Shortcut::Dup => {
                let sides = (0..2).map(names::number);
                quote! {
                    match unsafe { __worker.share(#input, &#layout) } {
                        __rt::Some(__copies) => { unsafe { #(#holes.set(__copies[#sides]);)* } #done }
                        __rt::None => { #rules }
                    }
                }
            }
        }
    }
}
