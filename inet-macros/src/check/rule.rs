//! Finds what a rule is for, and checks its left side.

use super::checker::Checker;
use super::pattern::LeftSide;
use super::{Arm, Owner, Pattern, PatternKind};
use crate::diagnostics::Error;
use crate::ir::FieldKind;
use crate::parse::ast::{self, Form};
use crate::resolve::{DeclId, Kind, Ty};

impl Checker<'_> {
    /// `None` if its left side names no pair.
    pub fn rule(&mut self, rule: &ast::Rule) -> Option<(Owner, Arm)> {
        let mut left = if rule.body.is_some() { LeftSide::default() } else { LeftSide::lafont() };
        let (owner, patterns) = self.left_side(&mut left, rule)?;
        if !self.is_sound() {
            // Names that it failed to bind would look like mistakes in the body.
            return None;
        }
        let connected = left.connections.map(|connections| ast::Body {
            steps: connections.into_iter().map(ast::Step::Equation).collect(),
            end: ast::End::Done,
            place: rule.place(),
        });
        let body = rule.body.as_ref().or(connected.as_ref())?;
        Some((owner, self.arm(left.vars, patterns, rule.guard.as_ref(), body, rule.place())))
    }

    fn left_side(&mut self, left: &mut LeftSide, rule: &ast::Rule) -> Option<(Owner, Vec<Pattern>)> {
        let (program, sides) = (self.program, &rule.sides);
        let agents = sides.each_ref().map(|side| self.agent_named(side.as_call()?.0));
        let is_built_in = |agent| program.built_in.is_dup_or_erase(agent);
        let side_where = |test: &dyn Fn(DeclId) -> bool| {
            (0..2).find_map(|at| Some((at, agents[at].filter(|&a| test(a))?)))
        };

        if let Some((at, agent)) =
            side_where(&|agent| program.agents[agent].is_consumer() && !is_built_in(agent))
        {
            let declared = &program.agents[agent];
            self.definition.params.clone_from(&declared.params);
            let patterns = self.consumer(left, agent, &declared.own_args(), [&sides[at], &sides[1 - at]])?;
            return Some((Owner::Consumer(agent), patterns));
        }
        if let Some((at, agent)) = side_where(&is_built_in)
            && let Some(constructor) = self.typed_constructor(&sides[1 - at], agents[1 - at])
        {
            let declared = &program.agents[constructor];
            self.definition.params.clone_from(&declared.params);
            let ty = declared.principal();
            let owner = Owner::BuiltIn(agent, ty.head.clone(), ty.args.len());
            return Some((owner, self.consumer(left, agent, &[ty], [&sides[at], &sides[1 - at]])?));
        }
        if let Some((at, agent)) =
            side_where(&|agent| matches!(program.agents[agent].kind, Kind::Constructor { .. }))
        {
            match (sides[1 - at].as_call(), agents[1 - at]) {
                (Some((name, fields)), None) if !fields.is_empty() || super::rust::is_capitalised(name) => {
                    self.unknown_agent(name, &Ty::term())
                }
                _ if self.is_damaged(&program.agents[agent].name) => self.errors.taint(),
                _ => {
                    let ty = program.show(&program.agents[agent].principal());
                    let message = format!(
                        "this pair can never meet: {}, and the other side does not consume it",
                        self.describe(agent)
                    );
                    let help = format!("one side must be an agent declared `on {ty}`");
                    self.errors.report(Error::new(rule.place(), message).help(help));
                }
            }
            return None;
        }
        self.untyped_pair(left, rule)
    }

    fn consumer(
        &mut self,
        left: &mut LeftSide,
        agent: DeclId,
        args: &[Ty],
        [own, other]: [&ast::Term; 2],
    ) -> Option<Vec<Pattern>> {
        let fields = own.as_call()?.1;
        self.has_arity(agent, fields.len(), own.place()).then_some(())?;
        let mut patterns = self.fields(left, agent, args, fields);
        let on = self.program.agents[agent].principal().substitute(args);
        let kind = if on.is_value() { FieldKind::Attribute } else { FieldKind::Input };
        patterns.push(self.pattern(left, other, &on, kind));
        Some(patterns)
    }

    /// The constructor that `Dup` or `Erase` faces. A list or tuple is a `Term` where there are untyped agents.
    fn typed_constructor(&self, side: &ast::Term, named: Option<DeclId>) -> Option<DeclId> {
        let (agents, built_in, typed) = (&self.program.agents, &self.program.built_in, Ty::error());
        let is_typed = || !agents.iter().any(|(_, agent)| matches!(agent.kind, Kind::Untyped(None)));
        match &side.form {
            Form::List(..) if is_typed() => Some(built_in.list(&typed)[0]),
            Form::Tuple(parts) if is_typed() => built_in.tuple(&typed, parts.len()),
            _ => named.filter(|&agent| matches!(agents[agent].kind, Kind::Constructor { .. })),
        }
    }

    fn untyped_pair(&mut self, left: &mut LeftSide, rule: &ast::Rule) -> Option<(Owner, Vec<Pattern>)> {
        // An unknown agent on one side makes anything said about the other a guess.
        for (name, fields) in rule.sides.iter().filter_map(ast::Term::as_call) {
            if !fields.is_empty() && self.agent_named(name).is_none() {
                self.unknown_agent(name, &Ty::term());
                return None;
            }
        }
        let mut sides =
            rule.sides.each_ref().map(|side| self.pattern(left, side, &Ty::term(), FieldKind::Input));
        sides.sort_by_key(|side| match side.kind {
            PatternKind::Agent(agent, _) => agent.index(),
            _ => usize::MAX,
        });
        let [first, second] = sides;
        let message = match (first.kind, second.kind) {
            _ if !self.is_sound() => return None,
            (PatternKind::Agent(a, mut fields), PatternKind::Agent(b, more)) => {
                fields.extend(more);
                return Some((Owner::Pair(a, b), fields));
            }
            (PatternKind::Agent(agent, _), _) if self.program.built_in.is_dup_or_erase(agent) => {
                format!("`{}` already has a rule for every agent", self.program.agents[agent].name)
            }
            (PatternKind::Agent(agent, mut fields), kind) => {
                fields.push(Pattern { kind, place: second.place });
                return Some((Owner::Any(agent), fields));
            }
            _ => "neither side of this rule is an agent".to_owned(),
        };
        let mut names = rule.sides.iter().filter_map(|side| Some(side.as_call()?.0));
        match names.find(|name| {
            super::rust::is_capitalised(name) && matches!(self.program.agent(self.unit, name), Ok(None))
        }) {
            Some(name) => self.unknown_agent(name, &Ty::term()),
            None => {
                self.errors.report(Error::new(rule.place(), message).help("name the two agents that meet"))
            }
        }
        None
    }
}
