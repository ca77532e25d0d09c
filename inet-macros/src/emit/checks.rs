//! What only rustc can check about value types, written so that each mistake is reported once, at the user's token.

use super::{Emitter, names};
use crate::ir::{Bounds, Data, SameTypes, Shape, System, TypeKind};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::spanned::Spanned;

impl Emitter<'_> {
    /// The checks, and an alias for each value type.
    ///
    /// The aliases depend on the constant that holds the checks. If one fails they have no meaning, and rustc
    /// keeps quiet about the generated code that uses them.
    pub(super) fn value_types(&self) -> TokenStream {
        let system = self.system;
        let (mut aliases, mut checks) = (TokenStream::new(), self.library_enums());
        for (id, ty) in system.types.iter() {
            let TypeKind::Value(rust) = &ty.kind else { continue };
            let alias = names::value_type(id);
            let checked = checked(rust);
            aliases.extend(quote!(type #alias = #checked;));
            checks.extend(quote!(__rt::travels_on_a_wire::<#rust>();));
        }
        checks.extend(system.same_types.iter().map(|same| same_types(system, same)));
        checks.extend(system.bounds.iter().map(bounds));
        quote!(const __CHECKED: ::core::primitive::usize = { #checks 0 }; #aliases)
    }

    /// A library's `data` is converted as the library read it, and matched as this block reads it. A name in it
    /// may mean something else here, so soundness needs the two to be compared, for all that Rust gives or gets.
    fn library_enums(&self) -> TokenStream {
        let (system, mut checks) = (self.system, TokenStream::new());
        let mut seen = self.enums.take();
        let mut pending: Vec<_> = seen.iter().copied().collect();
        while let Some(id) = pending.pop() {
            let ty = &system.types[id];
            let fields = || {
                ty.constructors.iter().flat_map(|agent| &system.agents[*agent].fields).map(|field| field.ty)
            };
            pending.extend(fields().filter(|field| seen.insert(*field)));
            if let TypeKind::Data { path, fingerprint: Some(fingerprint), .. } = &ty.kind {
                let (own, fields) = (self.rust_type(id), fields().map(|field| self.rust_type(field)));
                let own = located(own, path.span());
                checks.extend(quote!(__rt::is_declared::<#own, #fingerprint, (#(#fields,)*)>();));
            }
        }
        checks
    }
}

/// The like for the fields of an enum. A generic one's are checked with each instance.
pub fn fields(data: &Data) -> TokenStream {
    let mut shapes: Vec<_> =
        data.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.shape).collect();
    let mut checks = TokenStream::new();
    while let Some(shape) = shapes.pop() {
        match shape {
            Shape::Value(rust) if data.params.is_empty() => {
                checks.extend(quote!(__rt::travels_on_a_wire::<#rust>();))
            }
            Shape::List(item) => shapes.push(item),
            Shape::Tuple(parts) | Shape::Data { args: parts, .. } => shapes.extend(parts),
            _ => {}
        }
    }
    quote!(const __CHECKED: ::core::primitive::usize = { #checks 0 };)
}

/// The type, if the nearest checks pass.
pub fn checked(ty: impl ToTokens) -> TokenStream {
    quote!(<[(); __CHECKED] as __rt::Checked<#ty>>::Type)
}

fn same_types(system: &System, same: &SameTypes) -> TokenStream {
    let [expected, found] = [same.expected, same.found].map(|ty| match &system.types[ty].kind {
        TypeKind::Value(rust) => rust.to_token_stream(),
        _ => quote!(_),
    });
    let ends = [quote!(__rt::Wire<#expected>), quote!(__rt::Wire::<#found>::OF)];
    let [expected, found] = ends.map(|tokens| located(tokens, same.span));
    quote!(let _: #expected = #found;)
}

/// A function with the agent's name and bounds, and a use of it.
fn bounds(Bounds { name, params, args, span }: &Bounds) -> TokenStream {
    let args = args.iter().map(|arg| located(arg.to_token_stream(), *span));
    let function = located(quote!(const fn #name), *span);
    quote!({
        #[allow(non_snake_case)]
        #function<#(#params),*>() {}
        #name::<#(#args),*>();
    })
}

fn located(tokens: TokenStream, span: Span) -> TokenStream {
    let locate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(locate).collect()
}
