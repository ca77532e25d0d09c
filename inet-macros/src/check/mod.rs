//! Checks rules and nets: their types, their linearity, and the patterns of each group of rules.
//!
//! A generic rule is checked once, for all its uses.

mod body;
mod checker;
mod coverage;
mod direction;
pub mod function;
mod linear;
mod net;
mod pattern;
mod rule;
mod rust;
mod term;
pub mod tree;
mod typed;
mod unify;

pub use rust::{is_capitalised, is_irrefutable};
pub use typed::*;

use crate::diagnostics::{Diagnostics, Place};
use crate::ir::FieldKind;
use crate::libraries::Unit;
use crate::parse::ast;
use crate::resolve::{Program, Ty};
use checker::Checker;
use coverage::Group;
use tree::Slot;

pub fn check(program: &Program, units: &[Unit], errors: &mut Diagnostics) -> Checked {
    let broken = units.iter().flat_map(|unit| unit.block.damaged.iter().cloned()).collect();
    let mut checked = Checked { broken, ..Checked::default() };
    for (unit, Unit { block, .. }) in units.iter().enumerate() {
        for rule in &block.rules {
            if !checked.add_rule(Checker::new(program, unit, &rule.text, rule.place().start, errors), rule) {
                checked.broken.extend(
                    rule.sides.iter().filter_map(|side| Some(program.likely_agent(unit, side.as_call()?.0))),
                );
            }
        }
        net::check_all(program, unit, block, &mut checked, errors);
    }
    function::check_all(program, units, &mut checked, errors);
    for (agent, declared) in program.agents.iter() {
        if declared.is_consumer() && !program.built_in.is_dup_or_erase(agent) {
            checked.group(Owner::Consumer(agent));
        }
    }
    for (owner, rules) in &checked.groups {
        let agents = owner.agents().map(|agent| &program.agents[agent]);
        let args: Vec<_> = match rules.first() {
            Some(rule) => rule.definition.params.iter().map(Ty::from).collect(),
            None => agents[0].own_args(),
        };
        let (slots, principal) = owner.slots(program, &args);
        let is_partial = agents.iter().any(|agent| agent.is_partial || checked.broken.contains(&agent.name))
            || slots.iter().any(|(ty, _)| ty.has_error());
        let place = match (owner, rules.first()) {
            (Owner::BuiltIn(..), Some(rule)) => rule.arm.place,
            _ => Place::from(agents[0].span),
        };
        let arms = rules.iter().map(|rule| &rule.arm).collect();
        Group { program, owner: Some(owner), arms, is_partial, place }.judge(slots, principal, errors);
    }
    checked
}

impl Checked {
    /// Says whether its left side can be trusted.
    fn add_rule(&mut self, mut checker: Checker, rule: &ast::Rule) -> bool {
        let Some((owner, arm)) = checker.rule(rule) else { return false };
        checker.definition.is_partial =
            owner.agents().iter().any(|&agent| checker.program.agents[agent].is_partial);
        if checker.finish(&arm.body) {
            checker.linear_arm(&arm);
        }
        let may_be_misspelt =
            arm.binds().into_iter().any(|var| is_capitalised(&checker.definition.vars[var].name));
        if may_be_misspelt && !checker.is_sound() {
            return false;
        }
        let definition = checker.into_definition(&mut self.spellings);
        self.group(owner).push(Rule { definition, arm });
        true
    }

    fn group(&mut self, owner: Owner) -> &mut Vec<Rule> {
        let position = *self.positions.entry(owner.clone()).or_insert_with(|| {
            self.groups.push((owner, Vec::new()));
            self.groups.len() - 1
        });
        &mut self.groups[position].1
    }
}

impl Checker<'_> {
    /// Settles types and directions, and says whether all is well so far.
    fn finish(&mut self, body: &Body) -> bool {
        self.settle();
        if self.is_sound() {
            self.directions(body);
        }
        if self.is_sound() {
            self.judge_matches(body);
        }
        self.is_sound()
    }

    fn judge_matches(&mut self, body: &Body) {
        if let End::Switch { on, place, arms } = &body.end {
            let group = Group {
                program: self.program,
                owner: None,
                arms: arms.iter().collect(),
                is_partial: self.definition.is_partial,
                place: *place,
            };
            group.judge(vec![(self.definition.vars[*on].ty.clone(), FieldKind::Input)], Some(0), self.errors);
        }
        body.end.branches().into_iter().for_each(|branch| self.judge_matches(branch));
    }
}

impl Owner {
    /// The two agents of a pair, or else the one agent twice.
    pub fn agents(&self) -> [crate::resolve::DeclId; 2] {
        match *self {
            Self::Consumer(agent) | Self::BuiltIn(agent, ..) | Self::Any(agent) => [agent, agent],
            Self::Pair(a, b) => [a, b],
        }
    }

    /// What its rules' patterns stand on, with `args` for the rules' parameters, and which is the principal port.
    pub fn slots(&self, program: &Program, args: &[Ty]) -> (Vec<(Ty, FieldKind)>, Option<Slot>) {
        let [first, second] = self.agents().map(|agent| &program.agents[agent]);
        let args = match self {
            Self::BuiltIn(_, head, _) => vec![Ty::new(head.clone(), args.iter().cloned())],
            _ => args.to_vec(),
        };
        let mut slots = first.ports(&args);
        let principal = first.is_consumer().then_some(slots.len());
        match self {
            Self::Pair(..) => slots.extend(second.ports(&args)),
            _ => slots.push((first.principal().substitute(&args), FieldKind::Input)),
        }
        (slots, principal)
    }
}
