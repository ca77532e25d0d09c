//! Decides which operations can start now, and groups the others by the values that they wait for.
//!
//! A group waits for what its first operation needs. That comes from an earlier operation, so the earliest
//! of all that are left can always start, and no function waits for itself.

use super::ops::{Local, LocalId, Locals, Op, OpKind, Order};
use crate::ir::Table;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// Positions in a list of operations.
pub struct Plan {
    /// Rust code that runs now.
    pub statements: Vec<usize>,
    /// Agents that are built now.
    pub nodes: Vec<usize>,
    pub groups: Vec<Vec<usize>>,
    /// The values that each operation waits for.
    pub needs: Vec<Vec<LocalId>>,
    /// The choice that is made now, and of whose every branch the other operations become part.
    pub pivot: Option<usize>,
}

/// `known` are the Rust variables so far, and `wanted` the results that go elsewhere.
pub fn plan(ops: &[Rc<Op>], locals: &Table<Local>, known: &Locals, wanted: &Locals) -> Plan {
    let (uses, mut known) = (count_uses(ops), known.clone());
    let mut plan = Plan {
        statements: Vec::new(),
        nodes: Vec::new(),
        groups: Vec::new(),
        needs: Vec::new(),
        pivot: None,
    };
    let mut groups = Groups((0..ops.len()).collect());
    // For each variable that exists only where some group runs, an operation of that group.
    let mut homes = HashMap::new();
    let (mut barrier, mut has_chosen, mut waiting) = (None, false, Vec::new());
    for (at, op) in ops.iter().enumerate() {
        // A value with one taker can stay a wire. No agent copies one, so the takers of any other wait.
        let is_needed = |local: &&LocalId| {
            let is_taken_here = uses[*local] > 1 || homes.contains_key(*local) || op.reads.contains(local);
            locals[**local].ty.is_value() && !known.contains(local) && is_taken_here
        };
        let mut needs: Vec<_> = op.uses.iter().filter(is_needed).copied().collect();
        needs.sort_by_key(|local| op.reads.iter().position(|read| read == local).unwrap_or(usize::MAX));
        let changed: Vec<_> = op.uses.iter().filter(|&&local| locals[local].is_mutable).collect();
        let is_held = barrier.is_some() || changed.iter().any(|local| homes.contains_key(*local));
        match &op.kind {
            OpKind::Choice(choice) => {
                let is_ready =
                    choice.switched().is_none() && op.reads.iter().all(|read| known.contains(read));
                let ends_block = at + 1 == ops.len() || op.order == Order::Barrier;
                if !std::mem::replace(&mut has_chosen, true) && is_ready && ends_block && !is_held {
                    plan.pivot = Some(at);
                }
                waiting.push(at);
            }
            _ if is_held || !needs.is_empty() => waiting.push(at),
            OpKind::Rust(..) | OpKind::Fail(_) => {
                plan.statements.push(at);
                known.extend(&op.defines);
            }
            OpKind::Node { .. } | OpKind::Give => plan.nodes.push(at),
        }
        if waiting.last() == Some(&at) {
            let made = op.defines.iter().filter(|_| matches!(op.kind, OpKind::Rust(..)));
            for &local in needs.iter().chain(changed).chain(made) {
                groups.join(at, *homes.entry(local).or_insert(at));
            }
            groups.join(at, barrier.unwrap_or(at));
            barrier = barrier.or((op.order == Order::Barrier).then_some(at));
        }
        plan.needs.push(needs);
        if plan.statements.last() == Some(&at) && matches!(op.kind, OpKind::Fail(_)) {
            return plan;
        }
    }
    for (at, choice) in sunk(ops, &plan.nodes, wanted) {
        groups.join(at, choice);
        waiting.push(at);
    }
    waiting.sort_unstable();
    plan.nodes.retain(|at| waiting.binary_search(at).is_err());
    let mut members = BTreeMap::<_, Vec<_>>::new();
    waiting.into_iter().for_each(|at| members.entry(groups.leader(at)).or_default().push(at));
    plan.groups = members.into_values().collect();
    plan
}

pub fn count_uses(ops: &[Rc<Op>]) -> HashMap<LocalId, usize> {
    let mut counts = HashMap::new();
    ops.iter().flat_map(|op| &op.uses).for_each(|&local| *counts.entry(local).or_default() += 1);
    counts
}

/// Data that only the branches of one choice use, with that choice. It is made where it is needed.
fn sunk(ops: &[Rc<Op>], nodes: &[usize], wanted: &Locals) -> Vec<(usize, usize)> {
    // The choice, if any, that all the takers of each local so far are part of.
    let mut takers: HashMap<LocalId, Option<usize>> = wanted.iter().map(|&local| (local, None)).collect();
    let (mut sunk, mut barrier) =
        (Vec::new(), ops.iter().position(|op| op.order == Order::Barrier && op.as_choice().is_some()));
    for (at, op) in ops.iter().enumerate().rev() {
        let home = match op.as_choice() {
            _ if barrier.is_some() => barrier,
            Some(_) => Some(at),
            None if op.order == Order::Optional && nodes.binary_search(&at).is_ok() => {
                let home = op.defines.first().and_then(|made| *takers.get(made)?);
                sunk.extend(home.map(|choice| (at, choice)));
                home
            }
            None => None,
        };
        barrier = barrier.filter(|&barrier| barrier < at);
        for &local in &op.uses {
            let home = home.filter(|_| op.as_choice().is_none_or(|choice| choice.switched() != Some(local)));
            takers.entry(local).and_modify(|other| *other = other.filter(|_| *other == home)).or_insert(home);
        }
    }
    sunk
}

/// Disjoint sets, each led by its least member.
struct Groups(Vec<usize>);

impl Groups {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}
