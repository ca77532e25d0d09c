//! Which types are copied by sharing.

use super::survey::branches;
use crate::ir::{AgentId, Body, FieldKind, Role, System, TypeId, TypeKind};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    Dup,
    Erase,
}

#[derive(Default)]
pub struct Sharing {
    /// The types that a frozen value may hold, so that a rule may meet a handle in their place.
    pub frozen: BTreeSet<TypeId>,
    /// The built-in consumers that handle a whole value in one step.
    pub shortcuts: HashMap<AgentId, (Shortcut, TypeId)>,
}

impl Sharing {
    pub fn of(system: &System) -> Self {
        let (mut built_in, mut overridden) = (Vec::new(), BTreeSet::new());
        for (id, agent) in system.agents.iter() {
            let Role::Consumer { on, rules } = &agent.role else { continue };
            let shortcut = match &agent.name[..] {
                "Dup" => Shortcut::Dup,
                "Erase" => Shortcut::Erase,
                _ => continue,
            };
            if is_derived(system, &rules.body) {
                built_in.push((id, shortcut, *on))
            } else {
                _ = overridden.insert(*on)
            }
        }

        let mut sharing = Self::default();
        for &(id, _, on) in built_in.iter().filter(|(_, shortcut, _)| *shortcut == Shortcut::Dup) {
            // Sharing would skip the user's own rules for copying or erasing a part.
            if matches!(system.types[on].kind, TypeKind::Data { shared: true, .. })
                && let parts = reachable(system, on)
                && parts.is_disjoint(&overridden)
            {
                sharing.frozen.extend(parts);
                sharing.shortcuts.insert(id, (Shortcut::Dup, on));
            }
        }
        let erasers = built_in
            .iter()
            .filter(|(_, shortcut, on)| *shortcut == Shortcut::Erase && sharing.frozen.contains(on));
        sharing.shortcuts.extend(erasers.map(|&(id, shortcut, on)| (id, (shortcut, on))));
        sharing
    }
}

fn is_derived(system: &System, body: &Body) -> bool {
    match body {
        Body::Net(net) => system.sources[net.source].built_in,
        Body::NoRule => false,
        _ => branches(body).into_iter().all(|below| is_derived(system, below)),
    }
}

fn reachable(system: &System, root: TypeId) -> BTreeSet<TypeId> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![root]);
    while let Some(ty) = pending.pop() {
        if found.insert(ty) {
            let fields = system.types[ty].constructors.iter().flat_map(|agent| &system.agents[*agent].fields);
            pending.extend(fields.filter(|field| field.kind != FieldKind::Attribute).map(|field| field.ty));
        }
    }
    found
}
