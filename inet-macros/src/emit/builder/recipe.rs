//! How the runtime makes one agent for a builder.

use crate::emit::Emitter;
use crate::emit::names::{self, nested, number};
use crate::ir::{AgentId, FieldKind, Instance, Role, TypeId, TypeKind};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn recipe(&mut self, Instance { agent: id, returns, .. }: &Instance) -> TokenStream {
        let agent = &self.system.agents[*id];
        let is_call = matches!(agent.role, Role::Consumer { .. });
        let fields = agent.fields.iter().zip(&returns[1..]).map(|(field, returns)| {
            let (name, ty) = (&field.name, names::value_type(field.ty));
            match field.kind {
                FieldKind::Attribute => quote!(Attribute(__rt::builder::put_attribute::<#ty>)),
                FieldKind::Output if is_call => quote!(Made(#name)),
                _ if *returns => quote!(Wired(#name)),
                _ => quote!(Given),
            }
        });
        let principal = if returns[0] { quote!(Made("")) } else { quote!(Given) };
        let shape = if let Role::Consumer { on, .. } = agent.role {
            let call = self.call_for_later(*id, on);
            quote!(Call(#call))
        } else {
            let tag = self.names.tag(*id);
            quote!(Cell(#tag))
        };
        let (name, symbol) = (&agent.name, number(id.index()));
        quote!(__rt::builder::Recipe {
            name: #name,
            symbol: #symbol,
            uses: &[__rt::builder::Use::#principal, #(__rt::builder::Use::#fields),*],
            shape: __rt::builder::Shape::#shape,
        })
    }

    /// A closure that suspends the consumer's function. Field `n` has its port in `__ports[1 + n]`.
    fn call_for_later(&mut self, agent: AgentId, on: TypeId) -> TokenStream {
        let system = self.system;
        let is_value = |ty: TypeId| matches!(system.types[ty].kind, TypeKind::Value(_));
        let input = |ty: TypeId, place: &TokenStream| match (is_value(ty), names::value_type(ty)) {
            (true, ty) => quote!(__rt::Value::<#ty>::Later(#place)),
            (false, _) => place.clone(),
        };
        let (mut before, mut after) = (TokenStream::new(), TokenStream::new());
        let (mut rest, mut holes, mut results) = (Vec::new(), Vec::new(), Vec::new());
        for (index, field) in system.agents[agent].fields.iter().enumerate() {
            let (name, position) = (format_ident!("__field{index}"), number(1 + index));
            let (place, ty) = (quote!(__ports[#position]), names::value_type(field.ty));
            let argument = match field.kind {
                FieldKind::Attribute => quote!(__attributes.take::<#ty>()),
                FieldKind::Input => input(field.ty, &place),
                FieldKind::Output if is_value(field.ty) => {
                    after.extend(quote!(#place = __worker.port_of(#name);));
                    results.push(quote!(#name));
                    continue;
                }
                FieldKind::Output => {
                    let port = format_ident!("__port{index}");
                    before.extend(quote!(let mut #port = __rt::Port::EMPTY;));
                    after.extend(quote!(#place = #port;));
                    holes.push(name.clone());
                    quote!(__rt::Hole::of(&mut #port))
                }
            };
            before.extend(quote!(let #name = #argument;));
            rest.push(quote!(#name));
        }
        let call = self.suspended_call(agent, &input(on, &quote!(__ports[0])), &rest, &holes);
        let results = nested(results.into_iter(), quote!(_));
        quote!(|__worker, __ports, __attributes| { #before let #results = { #call }; #after })
    }
}
