//! The instructions that build one right side.

use super::scope::Scope;
use super::{Attribute, Instruction, Operand, Place, Side, Symbol, SymbolId, Variable, reuse};
use crate::ir::{Table, WireId};
use std::collections::HashMap;

/// A node to build.
pub struct Draft {
    pub symbol: SymbolId,
    pub principal: WireId,
    pub slots: Vec<Slot>,
}

#[derive(Clone, Copy)]
pub enum Slot {
    Port(WireId),
    Attribute { datum: usize, origin: Option<Attribute> },
}

/// Where a wire ends once the links along it are followed.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// Something that exists before the rule fires.
    Outside(Operand),
    Principal(usize),
    Port(usize, usize),
}

pub fn instructions(
    scope: &Scope,
    symbols: &Table<Symbol>,
    drafts: &[Draft],
    links: &[(WireId, WireId)],
) -> Vec<Instruction> {
    let wires = resolve(scope, drafts, links);
    let homes = reuse::choose(&scope.consumed, symbols, drafts, &wires);
    let home = |node| homes.iter().find(|(_, reused)| *reused == node).map(|(side, _)| *side);
    let mut writer = Writer::default();

    let mut places = Vec::new();
    for (node, draft) in drafts.iter().enumerate() {
        let place = match home(node) {
            Some(side) if scope.consumed.contains(&(side, draft.symbol)) => Place::Pair(side),
            Some(side) => {
                writer.writes.push(Instruction::SetId(side, draft.symbol));
                Place::Pair(side)
            }
            None => Place::Variable(writer.define(|variable| Instruction::MkAgent(variable, draft.symbol))),
        };
        places.push(place);
        for (field, slot) in draft.slots.iter().enumerate() {
            if let Slot::Attribute { datum, origin } = *slot {
                let unchanged = home(node).is_some_and(|side| origin == Some(Attribute::Field(side, field)));
                writer.write(
                    Instruction::SetAttribute { node: place, field, datum, unchanged },
                    place,
                    field,
                );
            }
        }
    }

    let term = |end| match end {
        End::Outside(operand) => Ok(operand),
        End::Principal(node) => Ok(Operand::Place(places[node])),
        End::Port(node, field) => Err((places[node], field)),
    };
    let mut equations = Vec::new();
    for (one, other) in wires {
        match (term(one), term(other)) {
            (Ok(one), Ok(other)) => equations.push((one, other)),
            (Ok(term), Err(port)) | (Err(port), Ok(term)) => writer.set_port(port, term),
            (Err(one), Err(other)) => {
                let name = Operand::Place(Place::Variable(writer.define(Instruction::MkName)));
                writer.set_port(one, name);
                writer.set_port(other, name);
            }
        }
    }
    for (one, other) in equations {
        let push = Instruction::Push(writer.read(one), writer.read(other));
        writer.writes.push(push);
    }

    let unused = scope.consumed.iter().filter(|(side, _)| homes.iter().all(|(home, _)| home != side));
    let frees = unused.map(|(side, _)| Instruction::Free(*side));
    writer.definitions.into_iter().chain(writer.writes).chain(frees).collect()
}

/// Pairs up the ends of all wires. Links vanish, and so do loops that are made of links alone.
fn resolve(scope: &Scope, drafts: &[Draft], links: &[(WireId, WireId)]) -> Vec<(End, End)> {
    let mut merged = HashMap::new();
    for (from, to) in links {
        let (from, to) = (root(&mut merged, *from), root(&mut merged, *to));
        if from != to {
            merged.insert(from, to);
        }
    }
    let outside = scope.wires.iter().map(|(wire, _, operand)| (*wire, End::Outside(*operand)));
    let inside = drafts.iter().enumerate().flat_map(|(node, draft)| {
        let ports = draft.slots.iter().enumerate().filter_map(move |(field, slot)| match slot {
            Slot::Port(wire) => Some((*wire, End::Port(node, field))),
            Slot::Attribute { .. } => None,
        });
        std::iter::once((draft.principal, End::Principal(node))).chain(ports)
    });
    let (mut open, mut wires) = (HashMap::new(), Vec::new());
    for (wire, end) in outside.chain(inside) {
        let wire = root(&mut merged, wire);
        match open.remove(&wire) {
            Some(first) => wires.push((end, first)),
            None => _ = open.insert(wire, end),
        }
    }
    wires
}

fn root(merged: &mut HashMap<WireId, WireId>, mut wire: WireId) -> WireId {
    while let Some(&parent) = merged.get(&wire) {
        let Some(&grandparent) = merged.get(&parent) else { return parent };
        merged.insert(wire, grandparent);
        wire = grandparent;
    }
    wire
}

/// Keeps definitions ahead of writes, so that a load still sees the field as it was.
#[derive(Default)]
struct Writer {
    definitions: Vec<Instruction>,
    writes: Vec<Instruction>,
    overwritten: Vec<(Side, usize)>,
}

impl Writer {
    fn define(&mut self, instruction: impl FnOnce(Variable) -> Instruction) -> Variable {
        let variable = Variable(self.definitions.len());
        self.definitions.push(instruction(variable));
        variable
    }

    fn read(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Field(side, field) if self.overwritten.contains(&(side, field)) => Operand::Place(
                Place::Variable(self.define(|variable| Instruction::Load(variable, side, field))),
            ),
            _ => operand,
        }
    }

    fn write(&mut self, instruction: Instruction, node: Place, field: usize) {
        self.writes.push(instruction);
        if let Place::Pair(side) = node {
            self.overwritten.push((side, field));
        }
    }

    fn set_port(&mut self, (node, field): (Place, usize), term: Operand) {
        if !matches!(node, Place::Pair(side) if term == Operand::Field(side, field)) {
            let term = self.read(term);
            self.write(Instruction::SetPort(node, field, term), node, field);
        }
    }
}
