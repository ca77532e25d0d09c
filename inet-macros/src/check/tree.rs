//! Turns the patterns of a group of rules into a decision tree.
//!
//! Each step looks at a port that every remaining rule matches with an agent. Such a tree exists exactly
//! when the rules are well-formed and sequential, as Hassan, Jiresch and Sato define those words.

use super::{Pattern, PatternKind};
use crate::ir::FieldKind;
use crate::resolve::{DeclId, Program, Ty};
use std::collections::BTreeMap;
use std::ops::Range;

/// A field or a port that patterns stand on.
pub type Slot = usize;

pub struct Decision<'a> {
    /// The slots given at the start, then the fields of each case.
    pub slots: Vec<(Ty, FieldKind)>,
    pub tree: Tree<'a>,
}

pub enum Tree<'a> {
    Switch {
        slot: Slot,
        cases: Vec<Case<'a>>,
        otherwise: Option<Box<Tree<'a>>>,
    },
    /// Rules of one shape, in the order written.
    Leaf(Vec<Row<'a>>),
    /// Rules that still match agents, but on no common port.
    Conflict(Vec<Row<'a>>),
}

pub struct Case<'a> {
    pub agent: DeclId,
    pub fields: Range<Slot>,
    pub tree: Tree<'a>,
}

/// What is left to match of one rule.
pub struct Row<'a> {
    pub rule: usize,
    pub patterns: BTreeMap<Slot, &'a Pattern>,
}

impl<'a> Decision<'a> {
    /// `principal` is the slot that is looked at first, and on which a bare name takes any other agent.
    pub fn new(
        program: &Program,
        slots: Vec<(Ty, FieldKind)>,
        principal: Option<Slot>,
        rules: impl Iterator<Item = &'a [Pattern]>,
    ) -> Self {
        let row = |(rule, patterns): (usize, &'a [Pattern])| Row {
            rule,
            patterns: patterns.iter().enumerate().collect(),
        };
        let rows = rules.enumerate().map(row).collect();
        let mut decision = Self { slots, tree: Tree::Leaf(Vec::new()) };
        decision.tree = match principal.filter(|&slot| !decision.slots[slot].0.is_value()) {
            Some(slot) => decision.switch(program, slot, rows),
            None => decision.choose(program, rows),
        };
        decision
    }

    /// The slots on which a row has yet to match an agent.
    pub fn demands(&self, row: &Row<'a>) -> impl Iterator<Item = Slot> {
        row.patterns.keys().copied().filter(|&slot| self.agent_at(row, slot).is_some())
    }

    fn agent_at(&self, row: &Row<'a>, slot: Slot) -> Option<(DeclId, &'a [Pattern])> {
        match &row.patterns.get(&slot)?.kind {
            PatternKind::Agent(agent, fields) if !self.slots[slot].0.is_value() => Some((*agent, fields)),
            _ => None,
        }
    }

    fn choose(&mut self, program: &Program, rows: Vec<Row<'a>>) -> Tree<'a> {
        let is_common = |&slot: &Slot| rows.iter().all(|row| self.agent_at(row, slot).is_some());
        match rows.first().and_then(|first| self.demands(first).find(is_common)) {
            Some(slot) => self.switch(program, slot, rows),
            None if rows.iter().all(|row| self.demands(row).next().is_none()) => Tree::Leaf(rows),
            None => Tree::Conflict(rows),
        }
    }

    fn switch(&mut self, program: &Program, slot: Slot, rows: Vec<Row<'a>>) -> Tree<'a> {
        let (mut named, mut others) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for row in rows {
            match self.agent_at(&row, slot) {
                Some((agent, fields)) => named.entry(agent).or_default().push((row, fields)),
                None => others.push(row),
            }
        }
        let cases = named.into_iter().map(|(agent, rows)| {
            let (first, args) = (self.slots.len(), self.slots[slot].0.args.clone());
            self.slots.extend(program.agents[agent].ports(&args));
            let fields = first..self.slots.len();
            let rows = rows.into_iter().map(|(mut row, patterns)| {
                row.patterns.remove(&slot);
                row.patterns.extend(fields.clone().zip(patterns));
                row
            });
            Case { agent, tree: self.choose(program, rows.collect()), fields }
        });
        let cases = cases.collect();
        let otherwise = (!others.is_empty()).then(|| self.choose(program, others).into());
        Tree::Switch { slot, cases, otherwise }
    }
}

impl Tree<'_> {
    /// The first rule that it leads to.
    pub fn first_rule(&self) -> Option<usize> {
        match self {
            Self::Leaf(rows) | Self::Conflict(rows) => rows.first().map(|row| row.rule),
            Self::Switch { cases, otherwise, .. } => cases
                .iter()
                .map(|case| &case.tree)
                .chain(otherwise.as_deref())
                .filter_map(Self::first_rule)
                .min(),
        }
    }
}
