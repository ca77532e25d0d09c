//! Finds the agents that the builder offers, and adds `Dup` and `Erase` for their types.

use super::Lowerer;
use crate::check::Owner;
use crate::ir::{AgentId, BuiltIn, FieldKind, Instance, Method, Offer, Role, TypeId, TypeKind};
use crate::parse::ast::Mode;
use crate::resolve::{DeclId, Kind};
use proc_macro2::{Ident, Span};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// What the built-in rules of `Dup` or `Erase` would come to on one type.
enum Derivation {
    /// The block has the agent already.
    Exists,
    /// It could fail, or change how the block's own rules run.
    Risky,
    Value,
    /// The types of the constructors' fields, each with whether it is an attribute.
    Fields(Vec<(TypeId, bool)>),
}

impl Lowerer<'_> {
    pub(super) fn offer(&mut self) {
        if self.system.header.is_none() || self.errors.count() > 0 {
            return;
        }
        let program = self.program;
        let methods: BTreeMap<_, _> =
            program.agents.iter().filter_map(|(id, _)| Some((id, self.method(id)?))).collect();
        let mut clones = self.add_spares(&methods);

        let mut instances = BTreeMap::<DeclId, Vec<AgentId>>::new();
        self.agents.iter().for_each(|((agent, _), id)| instances.entry(*agent).or_default().push(*id));
        for (id, method) in methods {
            let mut agents = instances.remove(&id).unwrap_or_default();
            agents.sort();
            let instances = agents.into_iter().map(|agent| Instance {
                agent,
                returns: self.returns(id),
                clones: clones.remove(&agent).unwrap_or_default(),
            });
            let offer = Offer { method, instances: instances.collect() };
            self.system.offers.agents.push(offer);
        }
    }

    /// `None` for an agent that the block's own rules could not name either.
    fn method(&self, id: DeclId) -> Option<Method> {
        let (program, declared) = (self.program, &self.program.agents[id]);
        if program.built_in.contains(id) {
            let names = ["Dup", "Erase", "Nil", "Cons", "Tuple"];
            return names.into_iter().find(|name| declared.name.starts_with(name)).map(Method::BuiltIn);
        }
        let text = declared.name.trim_start_matches("r#");
        let name: Ident = syn::parse_str(text).or_else(|_| syn::parse_str(&format!("r#{text}"))).ok()?;
        let is_visible = program.scopes.last()?.agents.get(&name).is_ok_and(|found| found == Some(id));
        // The constructors of a `data` under `#[cfg]` are lowered only if the block uses them.
        let is_absent = declared.params.is_empty() && !self.agents.contains_key(&(id, Vec::new()));
        (is_visible && !is_absent && !declared.is_function()).then(|| Method::Declared {
            name,
            signature: program.signature(id),
            is_generic: !declared.params.is_empty(),
            arguments: self.returns(id).into_iter().filter(|returns| !returns).count(),
        })
    }

    fn returns(&self, id: DeclId) -> Vec<bool> {
        let declared = &self.program.agents[id];
        // The untyped `Dup` and `Erase` are called as the typed ones are.
        if matches!(declared.kind, Kind::Untyped(Some(BuiltIn::Dup | BuiltIn::Erase))) {
            return [false].into_iter().chain(declared.fields.iter().map(|_| true)).collect();
        }
        let fields = declared.fields.iter().map(|field| field.mode == Mode::Out);
        [!declared.is_consumer()].into_iter().chain(fields).collect()
    }

    /// Gives the value types that each new agent clones.
    fn add_spares(&mut self, methods: &BTreeMap<DeclId, Method>) -> HashMap<AgentId, Vec<TypeId>> {
        let offered = self.agents.iter().filter(|((agent, _), _)| methods.contains_key(agent));
        let types: BTreeSet<_> = offered.flat_map(|(_, agent)| self.port_types(*agent)).collect();
        let mut spares = Vec::new();
        for agent in [self.program.built_in.typed.dup, self.program.built_in.typed.erase] {
            let derivations: Vec<_> =
                self.system.types.iter().map(|(ty, _)| self.derivation(agent, ty)).collect();
            spares.extend(types.iter().filter_map(|ty| Some((agent, *ty, values_in(*ty, &derivations)?))));
        }

        let first = self.system.agents.iter().count();
        let mut clones = HashMap::new();
        self.is_sparing = true;
        for (agent, ty, values) in spares {
            let spare = self.mention(agent, &[self.tys[ty.index()].clone()], Span::call_site());
            clones.extend((agent == self.program.built_in.typed.dup).then_some((spare, values)));
        }
        self.finish_tasks();
        self.system.offers.first_spare = self.system.agents.iter().nth(first).map(|(id, _)| id);
        clones
    }

    fn port_types(&self, agent: AgentId) -> impl Iterator<Item = TypeId> {
        let agent = &self.system.agents[agent];
        let principal = match agent.role {
            Role::Constructor { of: ty, .. } | Role::Consumer { on: ty, .. } => Some(ty),
            Role::Untyped(_) => None,
        };
        let ports = agent.fields.iter().filter(|field| field.kind != FieldKind::Attribute);
        ports.map(|field| field.ty).chain(principal)
    }

    fn derivation(&self, agent: DeclId, id: TypeId) -> Derivation {
        let (ty, lowered) = (&self.tys[id.index()], &self.system.types[id]);
        if ty.is_term() || self.agents.contains_key(&(agent, vec![ty.clone()])) {
            return Derivation::Exists;
        }
        let is_written =
            !self.checked.rules(&Owner::BuiltIn(agent, ty.head.clone(), ty.args.len())).is_empty();
        match lowered.kind {
            TypeKind::Value(_) => Derivation::Value,
            TypeKind::Internal => Derivation::Risky,
            TypeKind::Data { shared: true, .. } if agent == self.program.built_in.typed.dup => {
                Derivation::Risky
            }
            _ if is_written => Derivation::Risky,
            _ => {
                let fields = lowered.constructors.iter().flat_map(|agent| &self.system.agents[*agent].fields);
                Derivation::Fields(
                    fields.map(|field| (field.ty, field.kind == FieldKind::Attribute)).collect(),
                )
            }
        }
    }

    /// A clone that compiles for any type. The builder offers its agent only if the type is `Clone`.
    pub(super) fn spare_clone(&self, name: &Ident, ty: TypeId) -> syn::Expr {
        let (krate, rust) = (&self.program.krate, self.program.rust_type(&self.tys[ty.index()]));
        syn::parse_quote!({
            use #krate::__private::Lacks as _;
            #krate::__private::Probe::<#rust>::copy(&#name).expect("the type is `Clone`")
        })
    }
}

/// The value types that new rules for `root` would handle. `None` if they cannot be added.
fn values_in(root: TypeId, derivations: &[Derivation]) -> Option<Vec<TypeId>> {
    let (mut values, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![(root, false)]);
    while let Some((ty, is_attribute)) = pending.pop() {
        match &derivations[ty.index()] {
            Derivation::Risky => return None,
            Derivation::Fields(fields) if seen.insert(ty) => pending.extend(fields),
            Derivation::Value => values.extend([ty]),
            Derivation::Exists | Derivation::Fields(_) => values.extend(is_attribute.then_some(ty)),
        }
    }
    Some(values.into_iter().collect())
}
