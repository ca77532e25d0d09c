//! The enum of a `data`, and its conversions. The enum is its own marker, with markers as parameters.

use super::checks;
use super::names::number;
use crate::ir::{Data, Header, Shape, Variant, VariantField};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};

pub fn emit(krate: &TokenStream, data: &Data) -> TokenStream {
    let Header { attrs, vis, name } = &data.header;
    let params: Vec<_> = data.params.iter().map(|param| &param.ident).collect();
    let variants = data.variants.iter().map(|Variant { attrs, name, fields }| {
        let types = fields.iter().map(|field| {
            let (attrs, ty) = (&field.attrs, spell(krate, &field.shape, None));
            if field.recursive { quote!(#(#attrs)* #krate::Deep<#ty>) } else { quote!(#(#attrs)* #ty) }
        });
        if fields.is_empty() { quote!(#(#attrs)* #name) } else { quote!(#(#attrs)* #name(#(#types),*)) }
    });
    let conversions: Vec<_> =
        (0..data.variants.len()).map(|index| Conversion::of(krate, data, index)).collect();
    let arms =
        |arm: fn(&Conversion) -> &TokenStream| TokenStream::from_iter(conversions.iter().map(arm).cloned());
    let (spine, put, take, parts) =
        (arms(|it| &it.spine), arms(|it| &it.put), arms(|it| &it.take), arms(|it| &it.parts));
    let declared = data.fingerprint.map(|fingerprint| {
        let fields = data
            .variants
            .iter()
            .flat_map(|variant| &variant.fields)
            .map(|field| spell(krate, &field.shape, None));
        quote!(impl<#(#params),*> __rt::Declared<#fingerprint, (#(#fields,)*)> for #name<#(#params),*> {})
    });
    let conditions = attrs.iter().filter(|attr| attr.path().is_ident("cfg"));
    let usize = quote!(::core::primitive::usize);
    let (checks, rust) = (checks::fields(data), checks::checked(quote!(#name<#(#params::Rust),*>)));
    quote! {
        #(#attrs)*
        #[allow(dead_code)]
        #vis enum #name<#(#params),*> { #(#variants),* }

        #(#conditions)*
        const _: () = {
            use #krate::__private as __rt;
            #checks
            #declared

            unsafe impl<#(#params: __rt::Net),*> __rt::Net for #name<#(#params),*> {
                type Rust = #rust;

                fn put<__S: __rt::Store>(__value: Self::Rust, __store: &mut __S) -> __S::Port {
                    __rt::put_data::<Self, __S>(__value, __store)
                }

                fn take<__S: __rt::Store>(__port: __S::Port, __store: &mut __S) -> __rt::Result<Self::Rust, __rt::Unfinished> {
                    __rt::take_data::<Self, __S>(__port, __store)
                }

                fn parts(__constructor: #usize, __parts: &mut __rt::Parts) {
                    match __constructor { #parts _ => {} }
                }
            }

            unsafe impl<#(#params: __rt::Net),*> __rt::Data for #name<#(#params),*> {
                fn spine(__constructor: #usize) -> __rt::Option<#usize> {
                    match __constructor { #spine _ => __rt::None }
                }

                fn put_agent<__S: __rt::Store>(
                    __value: Self::Rust,
                    __store: &mut __S,
                ) -> (__S::Port, __rt::Option<(#usize, Self::Rust)>) {
                    match __value { #put }
                }

                fn take_agent<__S: __rt::Store>(
                    __agent: __S::Port,
                    __constructor: #usize,
                    __spine: __rt::Option<Self::Rust>,
                    __store: &mut __S,
                ) -> __rt::Result<Self::Rust, __rt::Unfinished> {
                    match (__constructor, __spine) { #take _ => __rt::wrong_type() }
                }
            }
        };
    }
}

/// One constructor's arm in each of the conversion functions.
struct Conversion {
    spine: TokenStream,
    put: TokenStream,
    take: TokenStream,
    parts: TokenStream,
}

impl Conversion {
    fn of(krate: &TokenStream, data: &Data, index: usize) -> Self {
        let (Variant { name, fields, .. }, ty) = (&data.variants[index], &data.header.name);
        let (index, size) = (number(index), number(fields.len()));
        let spine = fields.iter().rposition(|field| is_spine(data, field));
        let variables: Vec<_> = (0..fields.len()).map(|field| format_ident!("__field{field}")).collect();
        let variant =
            if fields.is_empty() { quote!(#ty::#name) } else { quote!(#ty::#name(#(#variables),*)) };

        let (mut puts, mut takes, mut parts, mut rest) =
            (Vec::new(), Vec::new(), Vec::new(), quote!(__rt::None));
        for (field, variable) in variables.iter().enumerate() {
            let (position, marker) = (number(field), marker(krate, &data.params, &fields[field]));
            parts.push(quote!(__parts.field::<#marker>(#position);));
            if spine == Some(field) {
                rest = quote!(__rt::Some((#position, #krate::Deep::into_inner(#variable))));
                takes.push(quote!(let #variable = #krate::Deep::new(__spine);));
            } else {
                puts.push(quote!(__rt::put_field::<#marker, __S>(__store, __agent, #position, #variable);));
                takes.push(
                    quote!(let #variable = __rt::take_field::<#marker, __S>(__store, __agent, #position)?;),
                );
            }
        }
        let taken_spine = if spine.is_some() { quote!(__rt::Some(__spine)) } else { quote!(_) };
        let spine = spine.map(number).into_iter();
        Self {
            spine: quote!(#(#index => __rt::Some(#spine),)*),
            put: quote!(#variant => { let __agent = __store.make(#index, #size); #(#puts)* (__agent, #rest) }),
            take: quote!((#index, #taken_spine) => { #(#takes)* __store.close(__agent, #size); __rt::Ok(#variant) }),
            parts: quote!(#index => { #(#parts)* }),
        }
    }
}

/// Whether the field is of the very type that holds it.
fn is_spine(data: &Data, field: &VariantField) -> bool {
    let Shape::Data { path, args } = &field.shape else { return false };
    let is_own =
        |(arg, param): (&Shape, &syn::TypeParam)| matches!(arg, Shape::Param(name) if *name == param.ident);
    field.recursive && path.is_ident(&data.header.name) && args.iter().zip(&data.params).all(is_own)
}

fn marker(krate: &TokenStream, params: &[syn::TypeParam], field: &VariantField) -> TokenStream {
    let marker = spell(krate, &field.shape, Some(params));
    match field {
        VariantField { recursive: true, .. } => quote!(__rt::Recursive<#marker>),
        VariantField { arrives: true, .. } => quote!(__rt::Arrives<#marker>),
        _ => marker,
    }
}

/// Inside a value type, a parameter must be its Rust type and not its marker.
struct RustOf<'a>(&'a [syn::TypeParam]);

impl VisitMut for RustOf<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        match ty {
            syn::Type::Path(name) if self.0.iter().any(|param| name.path.is_ident(&param.ident)) => {
                *ty = syn::parse_quote!(#name::Rust)
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// The Rust type of a shape or, given the parameters that are markers, its marker.
fn spell(krate: &TokenStream, shape: &Shape, markers: Option<&[syn::TypeParam]>) -> TokenStream {
    let (inner, as_marker) = (|shape| spell(krate, shape, markers), markers.is_some());
    match shape {
        Shape::Value(rust) if as_marker => {
            let mut rust = rust.clone();
            RustOf(markers.unwrap_or_default()).visit_type_mut(&mut rust);
            let rust = checks::checked(rust);
            quote!(__rt::Plain<#rust>)
        }
        Shape::Value(rust) => quote!(#rust),
        Shape::Param(name) => quote!(#name),
        Shape::Term => quote!(#krate::Term),
        Shape::List(item) => {
            let item = inner(item);
            if as_marker { quote!(__rt::List<#item>) } else { quote!(#krate::__private::Vec<#item>) }
        }
        Shape::Tuple(parts) => {
            let parts = parts.iter().map(inner);
            quote!((#(#parts,)*))
        }
        Shape::Data { path, args } => {
            let args = args.iter().map(inner);
            quote!(#path<#(#args),*>)
        }
    }
}
