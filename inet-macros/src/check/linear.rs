//! Checks that each wire has exactly two ends on every path through a body.

use super::checker::Checker;
use super::rust::is_capitalised;
use super::{Arm, Body, End, Flow, Step, TermKind, VarId, VarKind};
use crate::diagnostics::{Error, Place, nearest};
use crate::parse::key;
use crate::resolve::Head;
use proc_macro2::Span;
use std::collections::{BTreeMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
enum How {
    Bound,
    Connected(Flow),
    /// In an equation's Rust.
    Read,
    /// In a statement, a condition or a guard, which all that follows waits for.
    Awaited,
    Matched,
}

#[derive(Clone, Copy)]
struct Use {
    var: VarId,
    how: How,
    place: Place,
}

/// Every path through a body: its uses of names in order, and the last branch taken.
type Paths = Vec<(Vec<Use>, Option<Place>)>;

impl Checker<'_> {
    pub fn linear_arm(&mut self, arm: &Arm) {
        let (mut uses, mut paths) = (Vec::new(), Vec::new());
        self.enter(arm, &mut uses);
        self.paths(&arm.body, uses, None, &mut paths);
        self.judge(&paths, false);
    }

    pub fn linear_net(&mut self, ports: impl Iterator<Item = VarId>, body: &Body) {
        let mut paths = Vec::new();
        self.paths(body, ports.map(|var| self.bound(var)).collect(), None, &mut paths);
        self.judge(&paths, true);
    }

    fn bound(&self, var: VarId) -> Use {
        Use { var, how: How::Bound, place: (&self.definition.vars[var].name).into() }
    }

    fn enter(&mut self, arm: &Arm, uses: &mut Vec<Use>) {
        uses.extend(arm.binds().into_iter().map(|var| self.bound(var)));
        arm.guard.iter().for_each(|guard| self.read(&guard.reads, How::Awaited, uses));
    }

    fn read(&mut self, reads: &BTreeMap<VarId, Span>, how: How, uses: &mut Vec<Use>) {
        for (&id, &span) in reads {
            let var = &self.definition.vars[id];
            let (name, ty) = (&var.name, self.program.show(&var.ty));
            match var.kind {
                VarKind::Value | VarKind::Foreign => {}
                VarKind::Output => self.errors.report(
                    Error::new(span, format!("`{name}` is an output, so it has no value to read"))
                        .help(format!("send it one: `{name} ~ …`")),
                ),
                _ if var.ty.is_value() => uses.push(Use { var: id, how, place: span.into() }),
                _ => self.errors.report(
                    Error::new(span, format!("`{name}` is a wire of `{ty}`, which Rust code cannot read"))
                        .help(match var.ty.head {
                            Head::Param(_) => {
                                format!("give `{ty}` a bound, as in `{ty}: Clone`, to make it a value")
                            }
                            Head::Term => {
                                format!("match it with `int {name}` to get its integer")
                            }
                            _ => format!("look inside it with a pattern, or with `match {name} {{ … }}`"),
                        }),
                ),
            }
        }
    }

    fn paths(&mut self, body: &Body, mut uses: Vec<Use>, branch: Option<Place>, paths: &mut Paths) {
        for step in &body.steps {
            let equation = match step {
                Step::Equation(equation) => equation,
                Step::Rust(code, _) => {
                    self.read(&code.reads, How::Awaited, &mut uses);
                    continue;
                }
            };
            for id in equation.iter().flat_map(|&side| self.definition.walk(side)).collect::<Vec<_>>() {
                let term = &self.definition.terms[id];
                match &term.kind {
                    TermKind::Wire(var) => {
                        let how = How::Connected(term.flow.unwrap_or(Flow::Source));
                        uses.push(Use { var: *var, how, place: term.place });
                    }
                    TermKind::Rust(code) => self.read(&code.reads.clone(), How::Read, &mut uses),
                    _ => {}
                }
            }
        }
        self.read(&body.end.reads(), How::Awaited, &mut uses);
        match &body.end {
            End::Done => paths.push((uses, branch)),
            End::Diverges => {
                // Its wires may stay open, but it must still be able to get here.
                uses.retain(|used| self.definition.vars[used.var].kind == VarKind::Local);
                by_var(&uses).values().for_each(|uses| self.check_order(uses));
            }
            End::If { then, otherwise, .. } => {
                [then, otherwise]
                    .into_iter()
                    .for_each(|body| self.paths(body, uses.clone(), Some(body.place), paths));
            }
            End::Match { arms, .. } | End::Switch { arms, .. } => {
                if let End::Switch { on, place, .. } = body.end {
                    uses.push(Use { var: on, how: How::Matched, place });
                }
                for arm in arms {
                    let mut uses = uses.clone();
                    self.enter(arm, &mut uses);
                    self.paths(&arm.body, uses, Some(arm.place), paths);
                }
            }
        }
    }

    fn judge(&mut self, paths: &Paths, is_net: bool) {
        if !self.is_sound() {
            return;
        }
        let paths: Vec<_> = paths.iter().map(|(uses, branch)| (by_var(uses), branch)).collect();
        let complete = paths.iter().flat_map(|(vars, _)| vars).filter(|(_, uses)| uses.len() > 1);
        let complete: HashSet<_> = complete.map(|(var, _)| *var).collect();
        for (vars, branch) in &paths {
            let is_linear = |var: VarId| match &self.definition.vars[var] {
                var if var.kind == VarKind::Input => !var.ty.is_value(),
                var => matches!(var.kind, VarKind::Output | VarKind::Local),
            };
            let wires: Vec<_> = vars.values().filter(|uses| is_linear(uses[0].var)).collect();
            let loose: Vec<_> = wires.iter().filter(|uses| uses.len() == 1).map(|uses| uses[0]).collect();
            // A misspelt agent looks like a loose wire, and explains the others.
            let mut unused = loose
                .iter()
                .filter(|used| !complete.contains(&used.var))
                .map(|used| &self.definition.vars[used.var]);
            if let Some(var) = unused.find(|var| is_capitalised(&var.name)) {
                let (name, ty) = (var.name.clone(), var.ty.clone());
                self.unknown_agent(&name, &ty);
                continue;
            }
            if let Some(error) = self.misspelt(&loose) {
                self.errors.report(error);
                continue;
            }
            for uses in wires {
                match uses[..] {
                    [only] => self.loose(only, branch.filter(|_| complete.contains(&only.var)), is_net),
                    _ => self.check_ends(uses),
                }
            }
        }
    }

    /// Two loose ends with names alike are one wire.
    fn misspelt(&self, loose: &[Use]) -> Option<Error> {
        let [first, second] = loose else { return None };
        let [meant, slip] = [first, second].map(|used| &self.definition.vars[used.var]);
        nearest(&key(&slip.name), &[key(&meant.name)]).filter(|_| slip.kind == VarKind::Local)?;
        let error = Error::new(
            second.place,
            format!("wire `{}` is used once; a wire has exactly two ends", slip.name),
        );
        Some(error.help(format!("did you mean `{}`, which has a loose end too?", meant.name)))
    }

    fn loose(&mut self, only: Use, branch: Option<Place>, is_net: bool) {
        let var = &self.definition.vars[only.var];
        let name = &var.name;
        let wants_producer = var.kind == VarKind::Output
            || (!var.ty.is_term() && !matches!(only.how, How::Bound | How::Connected(Flow::Sink)));
        let help = match only.how {
            _ if wants_producer => format!("connect it to what it should carry: `{name} ~ …`"),
            How::Bound if branch.is_none() && !is_net => {
                format!("if it is not needed, write `_` here, or `Erase ~ {name}` in the body")
            }
            _ => format!("if it is not needed, erase it: `Erase ~ {name}`"),
        };
        let error = match branch {
            Some(branch) => Error::new(
                branch,
                format!("wire `{name}` is not connected in this branch; a wire has two ends on every path"),
            )
            .help(help)
            .note(only.place, format!("`{name}` has its other end here")),
            None if is_net && only.how == How::Bound => {
                let port = if var.kind == VarKind::Output { "output" } else { "input" };
                Error::new(only.place, format!("the net's {port} `{name}` is not connected")).help(help)
            }
            None => {
                Error::new(only.place, format!("wire `{name}` is used once; a wire has exactly two ends"))
                    .help(help)
            }
        };
        self.errors.report(error);
    }

    fn check_ends(&mut self, uses: &[Use]) {
        let var = &self.definition.vars[uses[0].var];
        let (name, is_local) = (&var.name, var.kind == VarKind::Local);
        let is_sink = |used: &&Use| used.how == How::Connected(Flow::Sink);
        let sinks: Vec<_> = uses.iter().filter(is_sink).collect();
        let error = if sinks.len() > 1 && !var.ty.is_term() {
            Error::new(sinks[1].place, format!("two producers on one wire: `{name}` is produced twice"))
                .help("give each its own wire")
                .note(sinks[0].place, format!("`{name}` is first produced here"))
        } else if uses.len() > 2 && !var.ty.is_value() {
            let times = if uses.len() == 3 { "three".to_owned() } else { uses.len().to_string() };
            Error::new(
                uses[2].place,
                format!("wire `{name}` is used {times} times; a wire has exactly two ends"),
            )
            .help(format!(
                "copy it first with `Dup({name}1, {name}2) ~ {name}`{}",
                match &var.ty.head {
                    Head::Param(param) =>
                        format!(", or make it a value with a bound: `{}: Copy`", param.name),
                    _ => String::new(),
                }
            ))
            .note(uses[1].place, format!("`{name}` already has its second end here"))
        } else if is_local && sinks.is_empty() && !var.ty.is_term() {
            Error::new(uses[1].place, format!("two consumers on one wire: nothing produces `{name}`"))
                .help("one end must be an `out` port, or be joined to a constructor or a value")
                .note(uses[0].place, format!("`{name}` is also consumed here"))
        } else if var.kind == VarKind::Output && uses[1].how == How::Matched && !var.ty.is_term() {
            Error::new(uses[1].place, format!("`{name}` is an output, so it cannot be matched"))
                .help(format!("nothing arrives on it; send it something: `{name} ~ …`"))
        } else {
            if is_local {
                self.check_order(uses);
            }
            return;
        };
        self.errors.report(error);
    }

    /// What a statement or a branch waits for must have been set going before it.
    fn check_order(&mut self, uses: &[Use]) {
        let var = &self.definition.vars[uses[0].var];
        let produces = |used: &Use| match used.how {
            How::Connected(flow) => flow == Flow::Sink || var.ty.is_term(),
            _ => false,
        };
        let mut early = uses.iter().take_while(|used| !produces(used));
        if let Some(wait) = early.find(|used| matches!(used.how, How::Awaited | How::Matched)) {
            let error = Error::new(
                wait.place,
                format!("this waits for `{}`, which nothing before it produces", var.name),
            );
            self.errors.report(error.help("move the equation that produces it up"));
        }
    }
}

fn by_var(uses: &[Use]) -> BTreeMap<VarId, Vec<Use>> {
    let mut vars = BTreeMap::<_, Vec<_>>::new();
    uses.iter().for_each(|used| vars.entry(used.var).or_default().push(*used));
    vars
}
