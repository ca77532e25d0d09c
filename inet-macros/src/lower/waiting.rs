//! Makes each equation wait for the values that it reads, and for no others.

use super::depth::WAITS;
use super::patterns::Wait;
use super::{Lowerer, clone_expr, name_expr};
use crate::diagnostics::{Error, Place};
use crate::ir::{self, Body, Node, SourceId, WireId};
use proc_macro2::Ident;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// One equation, flattened.
pub struct Piece {
    pub values: Vec<ir::Value>,
    pub nodes: Vec<Node>,
    pub needs: BTreeMap<WireId, Wait>,
    /// The named wires that it produces on.
    pub produces: Vec<WireId>,
    /// The Rust variables that it names, those that it waits for among them.
    pub holds: BTreeSet<Ident>,
    pub place: Place,
}

/// Something that waits, with the variables that it takes along.
type Waiter = (Body, BTreeSet<Ident>);

impl Piece {
    pub fn at(place: Place) -> Self {
        let (values, nodes, produces) = (Vec::new(), Vec::new(), Vec::new());
        Self { values, nodes, needs: BTreeMap::new(), produces, holds: BTreeSet::new(), place }
    }

    fn captures(&self) -> impl Iterator<Item = Ident> {
        self.holds.iter().filter(|name| self.needs.values().all(|wait| wait.name != **name)).cloned()
    }
}

impl Lowerer<'_> {
    pub(super) fn schedule(&mut self, pieces: Vec<Piece>, rest: Option<Waiter>, source: SourceId) -> Body {
        let error = if let Some(piece) = pieces.iter().find(|piece| piece.needs.len() > WAITS) {
            Error::new(piece.place, format!("this equation waits for over {WAITS} values, the limit"))
                .help("split it into several")
        } else if let Some((piece, wait)) = circle(&pieces) {
            let name = self.system.wires[wait.wire].name.as_deref().unwrap_or("_");
            Error::new(piece.place, format!("this equation waits for `{name}`, which cannot arrive until it has taken effect"))
                .help(format!("give the agent that produces `{name}` an equation of its own, which does not depend on `{name}`"))
        } else {
            return Body::Net(self.arrange(pieces, rest, source));
        };
        self.errors.report(error);
        Body::NoRule
    }

    fn arrange(&mut self, pieces: Vec<Piece>, rest: Option<Waiter>, source: SourceId) -> ir::Net {
        let mut net = ir::Net { values: Vec::new(), nodes: Vec::new(), source };
        let (ready, waiting): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|piece| piece.needs.is_empty());
        for piece in ready {
            net.values.extend(piece.values);
            net.nodes.extend(piece.nodes);
        }
        let mut waiters = Vec::new();
        for group in sharing(waiting) {
            let groups = if common(&group).is_some() { vec![group] } else { sharing(self.fan_out(group)) };
            waiters.extend(groups.into_iter().map(|group| self.waiter(group, source)));
        }
        let mut taken = BTreeSet::new();
        let nodes = waiters.into_iter().chain(rest).rev().map(|(body, captures)| {
            let clones = captures.into_iter().filter(|name| !taken.insert(name.clone())).collect();
            Node::Waiting(ir::Waiting { body, clones })
        });
        let nodes: Vec<_> = nodes.collect();
        net.nodes.extend(nodes.into_iter().rev());
        net
    }

    /// Waits for a value that all of these equations need.
    fn waiter(&mut self, mut group: Vec<Piece>, source: SourceId) -> Waiter {
        let captures = group.iter().flat_map(Piece::captures).collect();
        let Some(wait) = common(&group).cloned() else { return (Body::NoRule, captures) };
        group.iter_mut().for_each(|piece| _ = piece.needs.remove(&wait.wire));
        let mut net = self.arrange(group, None, source);
        let body = match (net.nodes.pop(), net.nodes.is_empty()) {
            (Some(Node::Waiting(only)), true) => only.body,
            (last, _) => {
                net.nodes.extend(last);
                Body::Net(net)
            }
        };
        (wait.then(body), captures)
    }

    /// Gives each equation a wire of its own for each value that it shares.
    fn fan_out(&mut self, mut group: Vec<Piece>) -> Vec<Piece> {
        for (shared, readers) in readers(&group).into_iter().filter(|(_, readers)| readers.len() > 1) {
            let (ty, mut fan) = (self.system.wires[shared].ty, Piece::at(group[readers[0]].place));
            let original = self.fresh(fan.place.start);
            for (index, &reader) in readers.iter().enumerate() {
                let Some(wait) = group[reader].needs.remove(&shared) else { continue };
                let (wire, span) = (self.wire(ty), group[reader].place.start);
                group[reader].needs.insert(wire, Wait { wire, name: wait.name, counts: false });
                fan.needs.insert(shared, Wait { wire: shared, name: original.clone(), counts: wait.counts });
                let expr = if index + 1 == readers.len() {
                    name_expr(&original)
                } else {
                    clone_expr(&original, span)
                };
                let name = self.fresh(span);
                fan.nodes.push(Node::Send { value: name.clone(), wire });
                fan.values.push(ir::Value { name, ty, expr });
            }
            group.push(fan);
        }
        group
    }
}

/// The positions of the equations that need each wire.
fn readers(pieces: &[Piece]) -> BTreeMap<WireId, Vec<usize>> {
    let mut readers = BTreeMap::<_, Vec<_>>::new();
    for (index, piece) in pieces.iter().enumerate() {
        piece.needs.keys().for_each(|&wire| readers.entry(wire).or_default().push(index));
    }
    readers
}

fn common(group: &[Piece]) -> Option<&Wait> {
    group.first()?.needs.values().find(|wait| group.iter().all(|piece| piece.needs.contains_key(&wait.wire)))
}

/// Groups equations that share values, directly or through each other, keeping their order.
fn sharing(pieces: Vec<Piece>) -> Vec<Vec<Piece>> {
    let (mut readers, mut leaders) = (readers(&pieces), HashMap::new());
    for leader in 0..pieces.len() {
        let mut pending = vec![leader];
        while let Some(member) = pending.pop() {
            leaders.entry(member).or_insert(leader);
            pending.extend(pieces[member].needs.keys().filter_map(|wire| readers.remove(wire)).flatten());
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    pieces
        .into_iter()
        .enumerate()
        .for_each(|(index, piece)| groups.entry(leaders[&index]).or_default().push(piece));
    groups.into_values().collect()
}

/// An equation that waits, perhaps through others, for itself.
fn circle(pieces: &[Piece]) -> Option<(&Piece, &Wait)> {
    let produced = pieces
        .iter()
        .enumerate()
        .flat_map(|(index, piece)| piece.produces.iter().map(move |&wire| (wire, index)));
    let (mut producers, readers): (HashMap<_, _>, _) = (produced.collect(), readers(pieces));
    let blocked = |piece: &Piece| piece.needs.keys().filter(|wire| producers.contains_key(wire)).count();
    let mut blocked: Vec<_> = pieces.iter().map(blocked).collect();
    let mut ready: Vec<_> = (0..pieces.len()).filter(|&index| blocked[index] == 0).collect();
    while let Some(index) = ready.pop() {
        let produced = pieces[index].produces.iter().filter(|wire| producers.remove(wire).is_some());
        for &reader in produced.filter_map(|wire| readers.get(wire)).flatten() {
            blocked[reader] -= 1;
            ready.extend((blocked[reader] == 0).then_some(reader));
        }
    }
    // Every equation left waits for another that is left, so following them leads into the circle.
    let cause = |index: usize| pieces[index].needs.values().find(|wait| producers.contains_key(&wait.wire));
    let mut index = blocked.iter().position(|&count| count > 0)?;
    for _ in pieces {
        index = producers[&cause(index)?.wire];
    }
    Some((&pieces[index], cause(index)?))
}
