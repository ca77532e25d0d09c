//! Checks, apart from the code that builds it, what back ends rely on in the lowered form.

use crate::ir::*;
use std::collections::BTreeMap;

type Verdict = Result<(), String>;

/// The wires that a body must close, and the end that it must give each.
type Open = BTreeMap<WireId, End>;

pub fn system(system: &System) -> Verdict {
    for (id, agent) in system.agents.iter() {
        match &agent.role {
            Role::Consumer { on, rules } => {
                let mut open = Open::from([(rules.principal, End::Consumes)]);
                same_type(system, rules.principal, *on)?;
                bind(system, &Pattern { agent: id, fields: rules.fields.clone() }, &mut open)?;
                ensure(
                    first_wait(&rules.body) == Some(rules.principal),
                    "a rule ignores its principal port",
                )?;
                body(system, &rules.body, open)?;
            }
            Role::Constructor { of, index } => {
                ensure(system.types[*of].constructors.get(*index) == Some(&id), "a constructor is misfiled")?;
            }
            Role::Untyped(_) => {}
        }
    }
    for rule in &system.untyped_rules {
        let mut open = Open::new();
        bind(system, &rule.left, &mut open)?;
        match &rule.right {
            Partner::Agent(right) => bind(system, right, &mut open)?,
            Partner::Any(wire) => _ = open.insert(*wire, End::Consumes),
        }
        body(system, &rule.body, open)?;
    }
    for entry in &system.entries {
        let inputs = entry.inputs.iter().filter_map(|input| Some((input.wire?, End::Consumes)));
        let open = inputs.chain(entry.outputs.iter().map(|&wire| (wire, End::Produces))).collect();
        body(system, entry.body.as_ref().ok_or("an entry has no body")?, open)?;
    }
    Ok(())
}

fn ensure(holds: bool, fault: &str) -> Verdict {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

fn same_type(system: &System, wire: WireId, ty: TypeId) -> Verdict {
    ensure(system.wires[wire].ty == ty, "a wire joins two types")
}

fn kind(system: &System, wire: WireId) -> &TypeKind {
    &system.types[system.wires[wire].ty].kind
}

fn first_wait(body: &Body) -> Option<WireId> {
    match body {
        Body::Await(Await { wire, .. }) | Body::Switch(Switch { wire, .. }) => Some(*wire),
        _ => None,
    }
}

/// Checks an agent's fields against its declaration, and that it may stand on `principal`.
fn fits(system: &System, agent: AgentId, principal: Option<WireId>, fields: &[Binding]) -> Verdict {
    let agent = &system.agents[agent];
    ensure(agent.fields.len() == fields.len(), "an agent has the wrong arity")?;
    for (field, binding) in agent.fields.iter().zip(fields) {
        ensure(
            binding.wire().is_none() == (field.kind == FieldKind::Attribute),
            "a port is taken for an attribute",
        )?;
        binding.wire().map_or(Ok(()), |wire| same_type(system, wire, field.ty))?;
    }
    principal.map_or(Ok(()), |wire| match agent.role {
        Role::Constructor { of: ty, .. } | Role::Consumer { on: ty, .. } => same_type(system, wire, ty),
        Role::Untyped(_) => {
            ensure(matches!(kind(system, wire), TypeKind::Term), "an untyped agent is on a typed wire")
        }
    })
}

fn bind(system: &System, pattern: &Pattern, open: &mut Open) -> Verdict {
    fits(system, pattern.agent, None, &pattern.fields)?;
    for (field, binding) in system.agents[pattern.agent].fields.iter().zip(&pattern.fields) {
        let end = if field.kind == FieldKind::Output { End::Produces } else { End::Consumes };
        ensure(binding.wire().is_none_or(|wire| open.insert(wire, end).is_none()), "a wire is bound twice")?;
    }
    Ok(())
}

fn close(system: &System, open: &mut Open, wire: WireId, end: End) -> Verdict {
    let wanted = open.remove(&wire).ok_or("a wire is used that is not open")?;
    ensure(wanted == end || matches!(kind(system, wire), TypeKind::Term), "a wire has two ends alike")
}

fn body(system: &System, whole: &Body, mut open: Open) -> Verdict {
    match whole {
        Body::Statement(_, then) => body(system, then, open),
        Body::Await(wait) => {
            ensure(matches!(kind(system, wait.wire), TypeKind::Value(_)), "an agent is awaited as a value")?;
            close(system, &mut open, wait.wire, End::Consumes)?;
            body(system, &wait.then, open)
        }
        Body::Switch(switch) => {
            ensure(!matches!(kind(system, switch.wire), TypeKind::Value(_)), "a value is switched on")?;
            switch.otherwise.iter().try_for_each(|otherwise| body(system, otherwise, open.clone()))?;
            close(system, &mut open, switch.wire, End::Consumes)?;
            switch.cases.iter().try_for_each(|(pattern, then)| {
                let mut open = open.clone();
                fits(system, pattern.agent, Some(switch.wire), &pattern.fields)?;
                bind(system, pattern, &mut open)?;
                body(system, then, open)
            })
        }
        Body::Match { on, arms } => arms.iter().try_for_each(|arm| {
            ensure(arm.patterns.len() == on.len(), "an arm has the wrong width")?;
            body(system, &arm.body, open.clone())
        }),
        Body::If { then, otherwise, .. } => {
            [then, otherwise].iter().try_for_each(|branch| body(system, branch, open.clone()))
        }
        Body::Net(whole) => net(system, whole, open),
        Body::NoRule => Ok(()),
    }
}

fn net(system: &System, net: &Net, mut open: Open) -> Verdict {
    let mut values: BTreeMap<_, _> = net.values.iter().map(|value| (&value.name, value.ty)).collect();
    let mut spend =
        |name, ty| ensure(values.remove(name) == Some(ty), "a value is missing or of the wrong type");
    let mut may_stay_open = false;
    for node in &net.nodes {
        let ends = system.ends(node);
        match node {
            Node::Agent { agent, principal, fields } => {
                fits(system, *agent, Some(*principal), fields)?;
                for (field, binding) in system.agents[*agent].fields.iter().zip(fields) {
                    if let Binding::Value(name) = binding {
                        spend(name, field.ty)?;
                    }
                }
            }
            Node::Send { value, wire } => spend(value, system.wires[*wire].ty)?,
            Node::Link { from, to } => same_type(system, *from, system.wires[*to].ty)?,
            Node::Waiting(waiting) => {
                ensure(first_wait(&waiting.body).is_some(), "a waiting part waits for nothing")?;
                body(system, &waiting.body, ends.iter().copied().collect())?;
                may_stay_open |= !can_finish(&waiting.body);
            }
        }
        for (wire, end) in ends {
            match open.get(&wire) {
                Some(_) => close(system, &mut open, wire, end)?,
                None => {
                    _ = open.insert(wire, if end == End::Consumes { End::Produces } else { End::Consumes })
                }
            }
        }
    }
    ensure(values.is_empty(), "a value is not used")?;
    ensure(open.is_empty() || may_stay_open, "a wire is left open")
}

/// Whether some path through it does not end the run.
fn can_finish(body: &Body) -> bool {
    match body {
        Body::Statement(_, then) | Body::Await(Await { then, .. }) => can_finish(then),
        Body::Switch(switch) => {
            switch.cases.iter().map(|case| &case.1).chain(switch.otherwise.as_deref()).any(can_finish)
        }
        Body::Match { arms, .. } => arms.iter().any(|arm| can_finish(&arm.body)),
        Body::If { then, otherwise, .. } => can_finish(then) || can_finish(otherwise),
        Body::Net(net) => {
            net.nodes.iter().all(|node| !matches!(node, Node::Waiting(part) if !can_finish(&part.body)))
        }
        Body::NoRule => false,
    }
}
