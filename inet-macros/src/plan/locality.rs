//! Which loops keep a list's cells in the order in which it is walked, and how.

use super::survey::{branches, callee};
use crate::ir::{AgentId, Body, FieldKind, Node, Role, System, TypeId, WireId};

/// Whether a consumer splits its input among several outputs, or merges it with another input.
pub fn scatters(system: &System, agent: AgentId) -> bool {
    let Role::Consumer { on, rules } = &system.agents[agent].role else { return false };
    match fields_of(system, agent, FieldKind::Output, *on).count() {
        0 => false,
        1 => fields_of(system, agent, FieldKind::Input, *on)
            .filter_map(|field| rules.fields[field].wire())
            .any(|wire| walks(system, &rules.body, wire)),
        _ => true,
    }
}

/// For a consumer that passes a list on, the list's one recursive constructor and its field for the rest.
pub fn spine(system: &System, agent: AgentId) -> Option<(AgentId, usize)> {
    let Role::Consumer { on, .. } = system.agents[agent].role else { return None };
    let mut recursions = system.types[on].constructors.iter().flat_map(|&constructor| {
        fields_of(system, constructor, FieldKind::Input, on).map(move |field| (constructor, field))
    });
    let passes_on = fields_of(system, agent, FieldKind::Output, on).count() == 1 && !scatters(system, agent);
    recursions.next().filter(|_| passes_on && recursions.next().is_none())
}

/// The positions of an agent's fields of one kind and type.
fn fields_of(system: &System, agent: AgentId, kind: FieldKind, ty: TypeId) -> impl Iterator<Item = usize> {
    let fields = system.agents[agent].fields.iter().enumerate();
    fields.filter(move |(_, field)| field.kind == kind && field.ty == ty).map(|(index, _)| index)
}

/// Whether a body matches on `wire`, or gives it to a consumer's principal port.
fn walks(system: &System, body: &Body, wire: WireId) -> bool {
    let consumes = |node: &Node| {
        callee(system, node).is_some() && matches!(node, Node::Agent { principal, .. } if *principal == wire)
    };
    match body {
        Body::Switch(switch) if switch.wire == wire => true,
        Body::Net(net) => net.nodes.iter().any(consumes),
        _ => branches(body).into_iter().any(|below| walks(system, below, wire)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_and_merges_scatter_a_list_and_other_loops_pass_it_on() {
        let system = crate::tests::lowered(
            "system Loops;
             agent Deal(a: out List<u8>, b: out List<u8>) on List<u8>;
             Deal(a, b) >< [] => a ~ [], b ~ [];
             Deal(a, b) >< [x | xs] => a ~ [x | t], Deal(b, t) ~ xs;
             agent Weave(ys: List<u8>, r: out List<u8>) on List<u8>;
             Weave(ys, r) >< [] => r ~ ys;
             Weave(ys, r) >< [x | xs] => r ~ [x | t], Weave(xs, t) ~ ys;
             agent Merge(ys: List<u8>, r: out List<u8>) on List<u8>;
             Merge(ys, r) >< [] => r ~ ys;
             Merge([], r) >< [x | xs] => r ~ [x | xs];
             Merge([y | ys], r) >< [x | xs] if y < x => r ~ [y | t], Merge(ys, t) ~ [x | xs];
             Merge([y | ys], r) >< [x | xs] => r ~ [x | t], Merge([y | ys], t) ~ xs;
             agent Append(ys: List<u8>, r: out List<u8>) on List<u8>;
             Append(ys, r) >< [] => r ~ ys;
             Append(ys, r) >< [x | xs] => r ~ [x | t], Append(ys, t) ~ xs;",
        );
        let named = |name: &str| system.agents.iter().find(|(_, agent)| agent.name == name).unwrap().0;
        let loops = ["Deal", "Weave", "Merge", "Append"].map(named);
        assert_eq!(loops.map(|agent| scatters(&system, agent)), [true, true, true, false]);
        assert!(loops.map(|agent| spine(&system, agent)) == [None, None, None, Some((named("Cons"), 1))]);
    }
}
