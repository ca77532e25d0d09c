//! Checks that a rule between two of one agent gives the same net whichever is taken for the left.
//!
//! It is done on the lowered rule, where nested patterns, `match` and Lafont's form all look alike.

use crate::ir::{Binding, Body, Net, Node, Pattern, SourceId, System, WireId};
use crate::parse::text::text;
use std::collections::{HashMap, HashSet, VecDeque};

/// The agent that a path has found on each wire.
type Found<'a> = HashMap<WireId, &'a Pattern>;

/// A rule whose mirror image is missing. What Rust code decides cannot be judged, and passes.
pub fn asymmetric(system: &System, [left, right]: [&[Binding]; 2], body: &Body) -> Option<SourceId> {
    let mut leaves = Vec::new();
    collect(body, &Found::new(), &mut leaves)?;
    let describe =
        |(found, net): &(Found, &Net), sides: [&[Binding]; 2]| describe(system, &sides.concat(), found, net);
    let written: HashSet<_> = leaves.iter().map(|leaf| describe(leaf, [left, right])).collect();
    leaves.iter().find(|leaf| !written.contains(&describe(leaf, [right, left]))).map(|(_, net)| net.source)
}

fn collect<'a>(body: &'a Body, found: &Found<'a>, leaves: &mut Vec<(Found<'a>, &'a Net)>) -> Option<()> {
    match body {
        Body::Net(net) if !net.nodes.iter().any(|node| matches!(node, Node::Waiting(_))) => {
            leaves.push((found.clone(), net))
        }
        Body::Switch(switch) => {
            for (pattern, body) in &switch.cases {
                let mut found = found.clone();
                found.insert(switch.wire, pattern);
                collect(body, &found, leaves)?;
            }
            switch.otherwise.iter().try_for_each(|body| collect(body, found, leaves))?;
        }
        Body::NoRule => {}
        _ => return None,
    }
    Some(())
}

/// One end of a wire: the position of a node, or `None` for the left side, and of a port on it.
type Port = (Option<usize>, usize);

/// Text that is the same for two rules exactly when they differ only in their names and order.
fn describe(system: &System, fields: &[Binding], found: &Found, net: &Net) -> String {
    let (mut words, mut free) = (Vec::new(), Vec::new());
    let mut pending: VecDeque<_> = fields.iter().filter_map(Binding::wire).collect();
    while let Some(wire) = pending.pop_front() {
        words.push(format!("{:?}", found.get(&wire).map(|pattern| pattern.agent)));
        match found.get(&wire) {
            Some(pattern) => pending.extend(pattern.wires()),
            None => free.push(wire),
        }
    }

    let wires_of = |node: Option<usize>| match node {
        Some(node) => system.ends(&net.nodes[node]).into_iter().map(|(wire, _)| wire).collect(),
        None => free.clone(),
    };
    let mut ends = HashMap::<WireId, Vec<Port>>::new();
    for node in (0..net.nodes.len()).map(Some).chain([None]) {
        wires_of(node)
            .into_iter()
            .enumerate()
            .for_each(|(port, wire)| ends.entry(wire).or_default().push((node, port)));
    }
    let across = |mut from: Port, mut wire: WireId| loop {
        let to = ends[&wire].iter().copied().find(|&end| end != from).unwrap_or(from);
        match to.0.map(|node| &net.nodes[node]) {
            Some(Node::Link { .. }) if to != from => {
                (from, wire) = ((to.0, 1 - to.1), wires_of(to.0)[1 - to.1])
            }
            _ => return to,
        }
    };

    // Numbers the nodes in the order in which a walk from the left side meets them.
    let values: HashMap<_, _> = net.values.iter().map(|value| (&value.name, text(&value.expr))).collect();
    let (mut numbers, mut pending) = (HashMap::from([(None, 0)]), VecDeque::from([None]));
    while let Some(node) = pending.pop_front() {
        if let Some(Node::Agent { agent, fields, .. }) = node.map(|node| &net.nodes[node]) {
            let attributes = fields
                .iter()
                .map(|field| if let Binding::Value(name) = field { values.get(name) } else { None });
            words.push(format!("{agent:?}{:?}", attributes.collect::<Vec<_>>()));
        }
        for (port, wire) in wires_of(node).into_iter().enumerate() {
            let ((other, port), next) = (across((node, port), wire), numbers.len());
            let number = numbers.entry(other).or_insert_with(|| {
                pending.push_back(other);
                next
            });
            words.push(format!("{number}.{port}"));
        }
    }
    words.join(" ")
}
