//! Judges a decision tree: its rules must not overlap, must all be able to fire, and must leave nothing out.

use super::tree::{Case, Decision, Row, Slot, Tree};
use super::{Arm, Owner, PatternKind};
use crate::diagnostics::{Diagnostics, Error, Place, counted};
use crate::ir::FieldKind;
use crate::parse::text::text;
use crate::resolve::{DeclId, Program, Ty, applied};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// The most missing cases that one error lists.
const LISTED: usize = 12;

/// The rules of one owner, or the arms of one `match`.
pub struct Group<'a> {
    pub program: &'a Program,
    /// `None` for a `match`.
    pub owner: Option<&'a Owner>,
    pub arms: Vec<&'a Arm>,
    pub is_partial: bool,
    /// Where to say that cases are missing.
    pub place: Place,
}

struct Judge<'a> {
    group: &'a Group<'a>,
    decision: &'a Decision<'a>,
    errors: &'a mut Diagnostics,
    /// The agent found on each slot on the way here.
    found: HashMap<Slot, (DeclId, Option<Range<Slot>>)>,
    missing: Vec<String>,
}

impl Group<'_> {
    pub fn judge(&self, slots: Vec<(Ty, FieldKind)>, principal: Option<Slot>, errors: &mut Diagnostics) {
        let decision =
            Decision::new(self.program, slots, principal, self.arms.iter().map(|arm| &arm.patterns[..]));
        let mut judge =
            Judge { group: self, decision: &decision, errors, found: HashMap::new(), missing: Vec::new() };
        judge.tree(&decision.tree, true);
        judge.report_missing();
    }

    fn noun(&self) -> &'static str {
        if self.owner.is_some() { "rule" } else { "arm" }
    }
}

impl Judge<'_> {
    fn tree(&mut self, tree: &Tree, is_root: bool) {
        match tree {
            Tree::Switch { slot, cases, otherwise } => {
                self.switch(*slot, cases, otherwise.as_deref(), is_root)
            }
            Tree::Leaf(rows) if rows.is_empty() => self.missing.push(self.left_side()),
            Tree::Leaf(rows) => self.leaf(rows),
            Tree::Conflict(rows) => self.conflict(rows),
        }
    }

    fn switch(&mut self, slot: Slot, cases: &[Case], otherwise: Option<&Tree>, is_root: bool) {
        let (ty, named) =
            (&self.decision.slots[slot].0, cases.iter().map(|case| case.agent).collect::<HashSet<_>>());
        let mut left_out = self.group.program.constructors(ty);
        left_out.retain(|agent| !named.contains(agent));
        let is_derived = is_root && matches!(self.group.owner, Some(Owner::BuiltIn(..)));
        for &agent in left_out.iter().filter(|_| otherwise.is_none() && !is_derived) {
            self.found.insert(slot, (agent, None));
            self.missing.push(self.left_side());
        }
        for case in cases {
            self.found.insert(slot, (case.agent, Some(case.fields.clone())));
            self.tree(&case.tree, false);
        }
        self.found.remove(&slot);
        match otherwise.map(|tree| (tree, tree.first_rule())) {
            Some((_, Some(rule)))
                if left_out.is_empty() && !cases.is_empty() && self.group.program.is_closed(ty) =>
            {
                let (noun, ty) = (self.group.noun(), self.group.program.show(ty));
                let message =
                    format!("this {noun} can never fire: other {noun}s name every constructor of `{ty}`");
                self.errors.report(Error::new(self.group.arms[rule].place, message).help(
                    "a bare name takes only the agents that are not named at all; remove it, or name what it is for",
                ));
            }
            Some((tree, _)) => self.tree(tree, false),
            None if cases.is_empty() && matches!(ty.head, crate::resolve::Head::Param(_)) => {
                self.missing.push(self.left_side())
            }
            None => {}
        }
    }

    fn leaf(&mut self, rows: &[Row]) {
        let (arms, noun) = (&self.group.arms, self.group.noun());
        // The rules without a guard so far, by the values that they test.
        let mut taken: HashMap<Vec<(Slot, String)>, &Arm> = HashMap::new();
        for row in rows {
            let tests = row.patterns.iter().filter_map(|(slot, pattern)| match &pattern.kind {
                PatternKind::Rust(pattern, _) if !super::is_irrefutable(pattern) => {
                    Some((*slot, text(pattern)))
                }
                _ => None,
            });
            let (tests, arm): (Vec<_>, _) = (tests.collect(), arms[row.rule]);
            let earlier = taken.get(&tests).filter(|_| arm.guard.is_none());
            let error = if let Some(first) = earlier {
                let what = if self.group.owner.is_some() { "pair" } else { "case" };
                Error::new(arm.place, format!("there are two {noun}s for the {what} `{}`", self.left_side()))
                    .help("remove one of them, or give the first a guard: `if condition`")
                    .note(first.place, format!("the first {noun} is here"))
            } else if let Some(first) = taken.get(&tests).or(taken.get(&Vec::new())) {
                Error::new(
                    arm.place,
                    format!("this {noun} can never fire: an earlier one takes all that it matches"),
                )
                .help(format!("{noun}s of one shape are tried in the order written, so move this one up"))
                .note(first.place, format!("this {noun} is tried first"))
            } else {
                taken.extend(arm.guard.is_none().then_some((tests, arm)));
                continue;
            };
            self.errors.report(error);
        }
        let last = rows.last().and_then(|row| arms[row.rule].guard.as_ref());
        if let Some(guard) = last.filter(|_| !self.group.is_partial && !taken.contains_key(&Vec::new())) {
            let error = Error::new(
                Place::of(&guard.syntax),
                format!("no {noun} takes over when this guard is false"),
            );
            self.errors.report(
                error.help(format!("add a last {noun} without a guard: `{} => …`", self.left_side())),
            );
        }
    }

    fn conflict(&mut self, rows: &[Row]) {
        let (decision, arms, noun) = (self.decision, &self.group.arms, self.group.noun());
        let demands = |row: &Row| decision.demands(row).collect::<Vec<_>>();
        let general = rows.iter().find(|row| demands(row).is_empty());
        let Some((first, slot)) = rows.iter().find_map(|row| Some((row, *demands(row).first()?))) else {
            return;
        };
        if let Some(general) = general {
            let message =
                format!("this left side is a subnet of another {noun}'s, so both could fire on one net");
            let error = Error::new(arms[general.rule].place, message)
                .help(format!("spell out the other cases of {} here, one {noun} for each", self.port(slot)));
            return self.errors.report(
                error.note(first.patterns[&slot].place, format!("the other {noun} looks further, at this")),
            );
        }
        let Some(other) = rows.iter().find(|row| !demands(row).contains(&slot)) else { return };
        let instead = demands(other)[0];
        let (port, other_port) = (self.port(slot), self.port(instead));
        let message = format!(
            "these {noun}s are not sequential: no port is matched by all of them, so none can be looked at first\n\
             this one matches {other_port} but not {port}"
        );
        let error = Error::new(other.patterns[&instead].place, message)
            .help(format!("match {port} in every one of them, with one {noun} for each of its cases"));
        self.errors.report(error.note(first.patterns[&slot].place, format!("this one matches {port}")));
    }

    fn report_missing(&mut self) {
        if self.missing.is_empty() || self.group.is_partial {
            return;
        }
        let (count, noun) = (self.missing.len(), self.group.noun());
        let end = if self.group.owner.is_some() { ";" } else { "," };
        let mut cases: String =
            self.missing.iter().take(LISTED).map(|case| format!("\n    {case} => todo!(){end}")).collect();
        if count > LISTED {
            cases += &format!("\n    … and {} more", count - LISTED);
        }
        let (subject, lift) = match self.sides().first() {
            Some(&(agent, _)) => {
                let name = &self.group.program.agents[agent].name;
                (
                    format!("`{name}`"),
                    format!(
                        "\nor mark `{name}` as `#[partial]`, and such a case ends the run with `Error::NoRule`"
                    ),
                )
            }
            None => ("this `match`".to_owned(), String::new()),
        };
        let message = format!(
            "{subject} leaves {} without {}",
            counted(count, "case"),
            if noun == "arm" { "an arm" } else { "a rule" }
        );
        self.errors.report(Error::new(self.group.place, message).help(format!("add:{cases}{lift}")));
    }

    /// The agents of the pair that are known from the start, with their slots.
    fn sides(&self) -> Vec<(DeclId, Range<Slot>)> {
        let arity = |agent: DeclId| self.group.program.agents[agent].fields.len();
        match self.group.owner {
            None => Vec::new(),
            Some(&(Owner::Consumer(agent) | Owner::BuiltIn(agent, ..) | Owner::Any(agent))) => {
                vec![(agent, 0..arity(agent))]
            }
            Some(&Owner::Pair(a, b)) => vec![(a, 0..arity(a)), (b, arity(a)..arity(a) + arity(b))],
        }
    }

    /// The patterns that lead here.
    fn left_side(&self) -> String {
        let (program, sides) = (self.group.program, self.sides());
        let mut shown: Vec<_> = (sides.iter().cloned())
            .map(|(agent, slots)| {
                let names = program.agents[agent].fields.iter().map(|field| field.name.as_ref());
                let fields = slots.zip(names).map(|(slot, name)| match name {
                    Some(name) if !self.found.contains_key(&slot) => name.to_string(),
                    _ => self.pattern(slot),
                });
                program.spell(agent, &fields.collect::<Vec<_>>())
            })
            .collect();
        if sides.len() < 2 {
            shown.push(self.pattern(sides.first().map_or(0, |(_, slots)| slots.end)));
        }
        shown.join(" >< ")
    }

    fn pattern(&self, slot: Slot) -> String {
        match self.found.get(&slot).cloned() {
            Some((agent, Some(slots))) => {
                self.group.program.spell(agent, &slots.map(|slot| self.pattern(slot)).collect::<Vec<_>>())
            }
            Some((agent, None)) => self.group.program.blank(agent),
            None if self.decision.slots[slot].1 == FieldKind::Output => format!("out{slot}"),
            None => "_".to_owned(),
        }
    }

    /// A slot in the user's words.
    fn port(&self, slot: Slot) -> String {
        let nested = self.found.values().filter_map(|(agent, slots)| Some((*agent, slots.clone()?)));
        let Some((agent, slots)) =
            self.sides().into_iter().chain(nested).find(|(_, slots)| slots.contains(&slot))
        else {
            return "the principal port".to_owned();
        };
        let (program, index) = (self.group.program, slot - slots.start);
        let holder = match &program.agents[agent] {
            declared if !program.built_in.contains(agent) => declared.name.clone(),
            _ => program.blank(agent),
        };
        match &program.agents[agent].fields[index].name {
            Some(name) => format!("port `{name}` of `{holder}`"),
            None => format!("port {} of `{holder}`", index + 1),
        }
    }
}

impl Program {
    /// An agent as a pattern spells it.
    pub fn spell(&self, agent: DeclId, fields: &[String]) -> String {
        let is =
            |which: usize| [Ty::term(), Ty::error()].iter().any(|ty| self.built_in.list(ty)[which] == agent);
        match fields {
            [] if is(0) => "[]".to_owned(),
            [head, tail] if is(1) && tail == "[]" => format!("[{head}]"),
            [head, tail] if is(1) => match tail.strip_prefix('[') {
                Some(rest) => format!("[{head}, {rest}"),
                None => format!("[{head} | {tail}]"),
            },
            [value] if agent == self.built_in.int => format!("int {value}"),
            _ if self.built_in.is_tuple(agent) => applied("", fields),
            _ => applied(&self.agents[agent].name, fields),
        }
    }

    /// The pattern that matches any such agent.
    pub fn blank(&self, agent: DeclId) -> String {
        let fields = self.agents[agent].fields.iter().enumerate();
        let fields = fields
            .map(|(index, field)| if field.is_output() { format!("out{index}") } else { "_".to_owned() });
        self.spell(agent, &fields.collect::<Vec<_>>())
    }
}
