//! `Name::build`, and its method for each agent.
//!
//! All of it is `#[inline]` or generic, so a program that builds no net at run time compiles none of it.

mod recipe;

use super::Emitter;
use super::names::tuple;
use super::names::{self, number};
use crate::ir::{FieldKind, Instance, Method, Offer, Role, TypeId, TypeKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// An instance as a Rust function, which knows its recorder as `__net`.
struct Function {
    parameters: Vec<Ident>,
    types: Vec<TokenStream>,
    output: TokenStream,
    body: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn builder(&mut self, system: &Ident, is_inspectable: bool) -> TokenStream {
        let (mut methods, mut instances, mut generic) = (Vec::new(), Vec::new(), Vec::new());
        for Offer { method, instances: offered } in &self.system.offers.agents {
            let agent = match method {
                Method::BuiltIn(name) => {
                    let name = format_ident!("{name}");
                    quote!(__rt::builder::agents::#name)
                }
                Method::Declared { name, signature, is_generic, arguments } => {
                    let doc = format!("Adds `{signature}`.");
                    let function = match &offered[..] {
                        [only] if !is_generic => self.method(name, only),
                        _ => generic_method(system, name, *arguments),
                    };
                    methods.push(quote!(#[doc = #doc] #[inline] #[track_caller] #function));
                    if !is_generic {
                        continue;
                    }
                    generic.push(name);
                    quote!(__agents::#name)
                }
            };
            instances.extend(offered.iter().map(|instance| self.instance(system, &agent, instance)));
        }
        let (krate, reference) = (&self.system.krate, is_inspectable.then(|| self.reference_tables()));
        quote! {
            #[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = {
                impl #system {
                    /// Builds a net of this system at run time. `inet::builder` says how.
                    pub fn build<T: 'static>(
                        describe: impl for<'n> ::core::ops::FnOnce(
                            &#krate::builder::Builder<'n, Self>,
                        ) -> #krate::builder::Outputs<'n, T>,
                    ) -> #krate::Job<T> {
                        __rt::builder::build(describe)
                    }
                }

                unsafe impl __rt::builder::System for #system {
                    type Agents<'n> = __Agents<'n>;
                    #[inline]
                    fn agents(__net: __rt::builder::Recorder<'_, Self>) -> __Agents<'_> { __Agents { __net } }
                    #[inline]
                    fn system() -> &'static __rt::System { &__SYSTEM }
                    #reference
                }

                pub struct __Agents<'n> { __net: __rt::builder::Recorder<'n, #system> }
                impl<'n> __Agents<'n> { #(#methods)* }
                mod __agents { #(pub struct #generic;)* }
                #(#instances)*
            };
        }
    }

    fn method(&mut self, name: &Ident, instance: &Instance) -> TokenStream {
        let Function { parameters, types, output, body } = self.function(instance);
        quote!(pub fn #name(&self, #(#parameters: #types),*) -> #output { let __net = self.__net; #body })
    }

    fn instance(&mut self, system: &Ident, agent: &TokenStream, instance: &Instance) -> TokenStream {
        let Function { parameters, types, output, body } = self.function(instance);
        // The constructors of one type share a number, since `list` needs two of them.
        let which = match self.system.agents[instance.agent].role {
            Role::Consumer { .. } => number(instance.agent.index()),
            Role::Constructor { .. } | Role::Untyped(_) => number(self.principal_type(instance).index()),
        };
        let clones = instance.clones.iter().copied().map(names::value_type);
        quote! {
            impl<'n> __rt::builder::Instance<'n, #agent, (#(#types,)*), #output, __rt::builder::Nth<#which>>
                for #system
            // The binder makes a false bound leave the impl out, where it would be an error.
            where #(for<'any> #clones: ::core::clone::Clone),*
            {
                #[inline]
                fn add(__net: __rt::builder::Recorder<'n, Self>, (#(#parameters,)*): (#(#types,)*)) -> #output { #body }
            }
        }
    }

    fn function(&mut self, instance: &Instance) -> Function {
        let (mut parameters, mut types, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
        let (mut given, mut attributes) = (Vec::new(), Vec::new());
        let fields = self.system.agents[instance.agent].fields.iter();
        let fields = fields.map(|field| (field.ty, field.kind == FieldKind::Attribute));
        let all = [(self.principal_type(instance), false)].into_iter().chain(fields);
        for ((ty, is_attribute), returns) in all.zip(&instance.returns) {
            let (name, marker) = (format_ident!("__{}", parameters.len()), self.end_marker(ty));
            let source = quote!(__rt::builder::Source<'n, #marker>);
            if *returns {
                outputs.push(source);
                continue;
            } else if is_attribute {
                let ty = names::value_type(ty);
                types.push(quote!(#ty));
                attributes.push(quote!(__net.attribute(#name)));
            } else {
                types.push(source);
                given.push(quote!(__net.end(#name)));
            }
            parameters.push(name);
        }
        let (recipe, offsets) = (self.recipe(instance), (0..outputs.len()).map(number));
        let sources = tuple(offsets.map(|offset| quote!(__net.source(__first + #offset))));
        let body = quote! {
            const __RECIPE: &__rt::builder::Recipe = &#recipe;
            unsafe {
                let __first = __net.add(__RECIPE, &[#(#given),*], [#(#attributes),*]);
                #sources
            }
        };
        Function { parameters, types, output: tuple(outputs), body }
    }

    fn principal_type(&self, instance: &Instance) -> TypeId {
        match self.system.agents[instance.agent].role {
            Role::Constructor { of: ty, .. } | Role::Consumer { on: ty, .. } => ty,
            Role::Untyped(_) => {
                let term = self.system.types.iter().find(|(_, ty)| matches!(ty.kind, TypeKind::Term));
                term.expect("a block with an untyped agent has the type `Term`").0
            }
        }
    }

    /// Like [`marker`](Self::marker), but it also tells apart the types that Rust never sees.
    fn end_marker(&self, ty: TypeId) -> TokenStream {
        let inner = |ty: &TypeId| self.end_marker(*ty);
        match &self.system.types[ty].kind {
            TypeKind::Internal => {
                let ty = number(ty.index());
                quote!(__rt::builder::Opaque<#ty>)
            }
            TypeKind::List(item) => {
                let item = inner(item);
                quote!(__rt::List<#item>)
            }
            TypeKind::Tuple(parts) => tuple(parts.iter().map(inner)),
            TypeKind::Value(_) | TypeKind::Term | TypeKind::Data { .. } => self.marker(ty),
        }
    }

    fn reference_tables(&self) -> TokenStream {
        let markers = self.system.types.iter().map(|(ty, _)| self.end_marker(ty));
        quote! {
            #[inline]
            fn reference() -> (&'static __rt::ll0::Program, __rt::Vec<::core::any::TypeId>) {
                (Self::__program(), __rt::Vec::from([#(::core::any::TypeId::of::<#markers>()),*]))
            }
        }
    }
}

/// Rustc picks the instance by the types of the arguments and of the result.
fn generic_method(system: &Ident, name: &Ident, arguments: usize) -> TokenStream {
    let (parameters, types): (Vec<_>, Vec<_>) =
        (0..arguments).map(|index| (format_ident!("__{index}"), format_ident!("__In{index}"))).unzip();
    let instance = quote!(__rt::builder::Instance<'n, __agents::#name, (#(#types,)*), __Out, __Which>);
    quote! {
        pub fn #name<#(#types,)* __Out, __Which>(&self, #(#parameters: #types),*) -> __Out where #system: #instance {
            <#system as #instance>::add(self.__net, (#(#parameters,)*))
        }
    }
}
