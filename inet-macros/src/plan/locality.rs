//! Which loops keep a list's cells in the order in which it is walked, and how.

use super::survey::{branches, callee};
use crate::ir::{AgentId, Body, FieldKind, Node, Role, System, WireId};

/// Whether a consumer splits its input among several outputs, or merges it with another input.
pub fn scatters(system: &System, agent: AgentId) -> bool {
    let agent = &system.agents[agent];
    let Role::Consumer { on, rules } = &agent.role else { return false };
    let like_its_input = |kind| {
        let fields = agent.fields.iter().zip(&rules.fields);
        let alike = fields.filter(move |(field, _)| field.kind == kind && field.ty == *on);
        alike.filter_map(|(_, binding)| binding.wire())
    };
    match like_its_input(FieldKind::Output).count() {
        0 => false,
        1 => like_its_input(FieldKind::Input).any(|wire| walks(system, &rules.body, wire)),
        _ => true,
    }
}

/// For a consumer that passes a list on, the list's one recursive constructor and its field for the rest.
pub fn spine(system: &System, agent: AgentId) -> Option<(AgentId, usize)> {
    let Role::Consumer { on, .. } = system.agents[agent].role else { return None };
    let like_its_input = |agent: AgentId, kind| {
        let fields = system.agents[agent].fields.iter().enumerate();
        fields
            .filter(move |(_, field)| field.kind == kind && field.ty == on)
            .map(move |(index, _)| (agent, index))
    };
    let constructors = system.types[on].constructors.iter();
    let mut recursions = constructors.flat_map(|constructor| like_its_input(*constructor, FieldKind::Input));
    let passes_on = like_its_input(agent, FieldKind::Output).count() == 1 && !scatters(system, agent);
    recursions.next().filter(|_| passes_on && recursions.next().is_none())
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
