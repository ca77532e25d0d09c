//! The Rust function of each `net`, and the code that builds its net.

use super::Emitter;
use super::names::{self, nested, number, tuple};
use super::scope::{Exits, with_tab};
use crate::ir::{Body, Entry, Header, TypeId, TypeKind, WireId};
use crate::plan::survey::Survey;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

impl<'a> Emitter<'a> {
    /// The functions that the user calls, and what they call inside the generated block.
    pub(super) fn entries(
        &mut self,
        system: &Ident,
        on_reference: &[TokenStream],
    ) -> (TokenStream, TokenStream) {
        let (mut signatures, mut items) = (TokenStream::new(), TokenStream::new());
        for (index, entry) in self.system.entries.iter().enumerate() {
            let (job, names) = (format_ident!("__job_{index}"), entry.inputs.iter().map(|input| &input.name));
            let Some(body) = &entry.body else {
                signatures.extend(
                    self.signature(entry, &quote!(::core::mem::drop((#(#names,)*)); ::core::unreachable!())),
                );
                continue;
            };
            let krate = &self.system.krate;
            let arguments =
                entry.inputs.iter().map(|input| match (&input.name, &self.system.types[input.ty].kind) {
                    (name, TypeKind::List(_)) => quote!(#krate::__private::collect(#name)),
                    (name, _) => quote!(#name),
                });
            signatures.extend(self.signature(entry, &quote!(#system::#job(#(#arguments),*))));
            let build = format_ident!("__net_{index}");
            items.extend(self.net_function(&build, entry, body));
            let job = self.job_function(&job, &build, entry, on_reference.get(index));
            items.extend(quote!(impl #system { #job }));
        }
        (signatures, items)
    }

    fn signature(&self, entry: &Entry, body: &TokenStream) -> TokenStream {
        let parameters = entry.inputs.iter().map(|input| {
            let name = &input.name;
            let ty = match self.system.types[input.ty].kind {
                TypeKind::List(item) => {
                    let item = self.rust_type(item);
                    quote!(impl ::core::iter::IntoIterator<Item = #item>)
                }
                _ => self.rust_type(input.ty),
            };
            quote!(#name: #ty)
        });
        let (Header { attrs, vis, name }, job) = (&entry.header, self.job_type(entry, Self::rust_type));
        quote!(#(#attrs)* #vis fn #name(#(#parameters),*) -> #job { #body })
    }

    fn job_type(&self, entry: &Entry, spell: fn(&Self, TypeId) -> TokenStream) -> TokenStream {
        let (krate, output) =
            (&self.system.krate, tuple(entry.outputs.iter().map(|wire| spell(self, self.type_of(*wire)))));
        quote!(#krate::Job<#output>)
    }

    /// Like a consumer's function. Its parameters are the inputs, and then the holes.
    fn net_function(&mut self, name: &Ident, entry: &Entry, body: &'a Body) -> TokenStream {
        let mut scope = self.scope(&entry.header.name.to_string(), &Survey::of(self.system, body));
        entry.outputs.iter().for_each(|wire| self.add_output(&mut scope, *wire));
        let inputs: Vec<_> = (entry.inputs.iter())
            .map(|input| match (input.wire.map(names::wire), &input.name, names::value_type(input.ty)) {
                (Some(wire), ..) => quote!(#wire: __rt::Port),
                (None, name, ty) => quote!(#name: #ty),
            })
            .collect();
        let holes: Vec<_> = self.holes_of(entry).map(names::wire).collect();
        let returned = self.names.return_type(&scope.returns);
        let code = self.body(body, scope.clone(), &mut Exits::default());
        let code = with_tab(&self.catching(&scope, &holes, code));
        quote!(fn #name(__worker: &mut __rt::Worker, #(#inputs,)* #(#holes: __rt::Hole),*) -> #returned { #code })
    }

    fn holes_of(&self, entry: &Entry) -> impl Iterator<Item = WireId> {
        entry.outputs.iter().copied().filter(|wire| self.names.value_on(*wire).is_none())
    }

    fn job_function(
        &self,
        name: &Ident,
        build: &Ident,
        entry: &Entry,
        on_reference: Option<&TokenStream>,
    ) -> TokenStream {
        let (mut parameters, mut arguments, mut nets, mut values) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, input) in entry.inputs.iter().enumerate() {
            let (variable, ty, position) =
                (format_ident!("__input{index}"), self.checked_type(input.ty), number(nets.len()));
            parameters.push(quote!(#variable: #ty));
            if input.wire.is_some() {
                arguments.push(quote!(__ports[#position]));
                nets.push((quote!(#variable), self.marker(input.ty)));
            } else {
                arguments.push(quote!(#variable));
                values.push(variable);
            }
        }
        let inputs = nested(nets.iter().map(|(variable, _)| variable.clone()), quote!(()));
        let input_markers = nested(nets.iter().map(|(_, marker)| marker.clone()), quote!(()));
        let output_marker = tuple(entry.outputs.iter().map(|wire| {
            let marker = self.marker(self.type_of(*wire));
            if self.names.value_on(*wire).is_some() { quote!(__rt::Arrives<#marker>) } else { marker }
        }));

        let holes: Vec<_> = self.holes_of(entry).map(names::wire).collect();
        let returned = entry.outputs.iter().filter(|wire| self.names.value_on(**wire).is_some());
        let returned: Vec<_> = returned.copied().map(names::wire).collect();
        let results = nested(returned.iter().map(|name| quote!(#name)), quote!(_));
        let (outputs, job) =
            (entry.outputs.iter().copied().map(names::wire), self.job_type(entry, Self::checked_type));
        quote! {
            fn #name(#(#parameters),*) -> #job {
                let __body: __rt::Body<_> = |__worker, (#(#values,)*), __ports| {
                    #(let mut #holes = __rt::Port::EMPTY;)*
                    let #results = #build(__worker, #(#arguments,)* #(__rt::Hole::of(&mut #holes)),*);
                    #(let #returned = __worker.port_of(#returned);)*
                    __worker.root(&[#(#outputs),*])
                };
                unsafe { __rt::Entry::<#input_markers, _, #output_marker>::new(&__SYSTEM, #inputs, (#(#values,)*), __body) }
                    #on_reference
                    .into_job()
            }
        }
    }

    fn type_of(&self, wire: WireId) -> TypeId {
        self.system.wires[wire].ty
    }

    /// How the user's Rust sees a type.
    pub(super) fn rust_type(&self, ty: TypeId) -> TokenStream {
        let krate = &self.system.krate;
        self.spell_type(ty, &quote!(#krate::__private::Vec), &|_, rust| quote!(#rust))
    }

    /// The same inside the generated block, where value types have aliases.
    fn checked_type(&self, ty: TypeId) -> TokenStream {
        self.spell_type(ty, &quote!(__rt::Vec), &|id, _| names::value_type(id).into_token_stream())
    }

    /// The type that converts between [`rust_type`](Self::rust_type) and the net.
    pub(super) fn marker(&self, ty: TypeId) -> TokenStream {
        self.spell_type(ty, &quote!(__rt::List), &|id, _| {
            let alias = names::value_type(id);
            quote!(__rt::Plain<#alias>)
        })
    }

    fn spell_type(
        &self,
        ty: TypeId,
        list: &TokenStream,
        value: &dyn Fn(TypeId, &syn::Type) -> TokenStream,
    ) -> TokenStream {
        let (krate, inner) = (&self.system.krate, |ty: &TypeId| self.spell_type(*ty, list, value));
        match &self.system.types[ty].kind {
            TypeKind::Value(rust) => value(ty, rust),
            TypeKind::Term => quote!(#krate::Term),
            TypeKind::List(item) => {
                let item = inner(item);
                quote!(#list<#item>)
            }
            TypeKind::Tuple(parts) => tuple(parts.iter().map(inner)),
            TypeKind::Data { path, args, .. } => {
                self.enums.borrow_mut().insert(ty);
                let args = args.iter().map(inner);
                quote!(#path<#(#args),*>)
            }
            // Only in a block that has been refused for handing one to Rust.
            TypeKind::Internal => quote!(()),
        }
    }
}
