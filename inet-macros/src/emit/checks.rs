//! What only rustc can check about value types, written so that each mistake is reported once, at the user's token.

use super::names;
use crate::ir::{Bounds, SameTypes, System, TypeKind};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

/// The checks, and an alias for each value type.
///
/// The aliases depend on the constant that holds the checks. If one fails they have no meaning, and rustc
/// keeps quiet about the generated code that uses them.
pub fn value_types(system: &System) -> TokenStream {
    let (mut aliases, mut checks) = (TokenStream::new(), TokenStream::new());
    for (id, ty) in system.types.iter() {
        let TypeKind::Value(rust) = &ty.kind else { continue };
        let alias = names::value_type(id);
        aliases.extend(quote!(type #alias = <[(); __CHECKED] as __rt::Checked<#rust>>::Type;));
        checks.extend(quote!(__rt::travels_on_a_wire::<#rust>();));
    }
    checks.extend(system.same_types.iter().map(|same| same_types(system, same)));
    checks.extend(system.bounds.iter().map(bounds));
    quote!(const __CHECKED: ::core::primitive::usize = { #checks 0 }; #aliases)
}

fn same_types(system: &System, same: &SameTypes) -> TokenStream {
    let [expected, found] = [same.expected, same.found].map(|ty| match &system.types[ty].kind {
        TypeKind::Value(rust) => rust.to_token_stream(),
        _ => quote!(_),
    });
    let krate = &system.krate;
    quote_spanned!(same.span=> let _: #krate::__private::Wire<#expected> = #krate::__private::Wire::<#found>::OF;)
}

/// A function with the agent's name and bounds, and a use of it.
fn bounds(Bounds { name, params, args, span }: &Bounds) -> TokenStream {
    let args = args.iter().map(|arg| located(arg.to_token_stream(), *span));
    quote!({
        #[allow(non_snake_case, clippy::extra_unused_type_parameters)]
        const fn #name<#(#params),*>() {}
        #name::<#(#args),*>();
    })
}

fn located(tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let locate = |mut token: proc_macro2::TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.into_iter().map(locate).collect()
}
