//! Finds the cases that patterns leave out. Rust's patterns are taken to match, since rustc judges them.

use super::{Arm, Expr, Inference, Pattern};
use crate::diagnostics::{Error, Place, counted};
use crate::resolve::{DeclId, Kind, Program, Ty};

/// The most missing cases that one error lists.
const LISTED: usize = 12;

/// What is left to match of one arm, the next pattern last.
type Row<'p> = Vec<&'p Pattern>;

impl Inference<'_> {
    pub(super) fn cover(&mut self, arms: &[Arm], on: &Expr) {
        let program = self.checker.program;
        let missing = match program.constructors(&self.resolve(&on.ty)) {
            all if arms.is_empty() && !all.is_empty() => {
                all.into_iter().map(|agent| program.blank(agent)).collect()
            }
            _ => left_out(program, arms.iter().filter(|arm| arm.guard.is_none()).map(|arm| &arm.pattern)),
        };
        if missing.is_empty() {
            return;
        }
        let count = if missing.len() > LISTED {
            "these cases, and more".to_owned()
        } else {
            counted(missing.len(), "case")
        };
        let mut help: String =
            missing.iter().take(LISTED).map(|case| format!("\n    {case} => todo!(),")).collect();
        if arms.iter().any(|arm| arm.guard.is_some()) {
            help += "\nan arm with a guard covers nothing, since the guard may be false";
        }
        let error = Error::new(on.place, format!("this `match` has no arm for {count}"));
        self.checker.errors.report(error.help(format!("add{help}")));
    }

    /// Patterns that must match whatever arrives.
    pub(super) fn irrefutable<'p>(
        &mut self,
        syntax: impl Iterator<Item = &'p syn::Pat> + Clone,
        types: &[Ty],
        is_rust: bool,
    ) -> Vec<Pattern> {
        let patterns = self.patterns(syntax.clone(), types, is_rust);
        for (pattern, syntax) in patterns.iter().zip(syntax) {
            let message = match left_out(self.checker.program, [pattern].into_iter()).first() {
                Some(case) => format!("this pattern must always match, but it leaves out `{case}`"),
                None if has_alternatives(pattern) => {
                    "only an arm of a `match` can have alternatives".to_owned()
                }
                None => continue,
            };
            let error = Error::new(Place::of(syntax), message);
            self.checker.errors.report(error.help("use a `match`, with an arm for each case"));
        }
        patterns
    }
}

fn has_alternatives(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Bind(_, inner) => has_alternatives(inner),
        Pattern::Agent(_, fields) => fields.iter().any(has_alternatives),
        other => matches!(other, Pattern::Or(_)),
    }
}

fn left_out<'p>(program: &Program, patterns: impl Iterator<Item = &'p Pattern>) -> Vec<String> {
    missing(program, patterns.map(|pattern| vec![pattern]).collect(), 1).into_iter().flatten().collect()
}

/// Rows of `width` patterns that none of `rows` matches: all of them, or else more than are listed.
fn missing(program: &Program, rows: Vec<Row>, width: usize) -> Vec<Vec<String>> {
    let is_total = |row: &Row| row.iter().all(|pattern| matches!(pattern, Pattern::Wildcard));
    if rows.is_empty() {
        return vec![vec!["_".to_owned(); width]];
    }
    if rows.iter().any(is_total) {
        return Vec::new();
    }
    let mut split = Vec::new();
    for mut row in rows {
        row.pop().into_iter().for_each(|next| heads(next, &row, &mut split));
    }
    let others = || {
        let rows = split.iter().filter(|(head, _)| head.is_none()).map(|(_, rest)| rest.clone());
        missing(program, rows.collect(), width - 1)
    };
    let with = |head: String, rows: Vec<Vec<String>>| {
        rows.into_iter().map(move |rest| [rest, vec![head.clone()]].concat())
    };
    let first = split.iter().find_map(|(head, _)| Some(head.as_ref()?.0));
    let Some(Kind::Constructor { of, .. }) = first.map(|agent| &program.agents[agent].kind) else {
        return with("_".to_owned(), others()).collect();
    };
    let all = match &of.head {
        crate::resolve::Head::Tuple => first.into_iter().collect(),
        _ => program.constructors(of),
    };
    let is_named = |agent| split.iter().any(|(head, _)| head.is_some_and(|(named, _)| named == agent));
    let unnamed = if all.iter().all(|&agent| is_named(agent)) { None } else { Some(others()) };
    if unnamed.as_ref().is_some_and(Vec::is_empty) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for &agent in &all {
        if found.len() > LISTED {
            break;
        }
        if let Some(unnamed) = unnamed.as_ref().filter(|_| !is_named(agent)) {
            found.extend(with(program.blank(agent), unnamed.clone()));
            continue;
        }
        let arity = program.agents[agent].fields.len();
        let rows = split.iter().filter_map(|(head, rest)| match head {
            Some((named, _)) if *named != agent => None,
            Some((_, fields)) => Some(rest.iter().copied().chain(fields.iter().rev()).collect()),
            None => Some([rest.clone(), vec![&Pattern::Wildcard; arity]].concat()),
        });
        for mut row in missing(program, rows.collect(), width - 1 + arity) {
            let fields: Vec<_> = row.drain(width - 1..).rev().collect();
            row.push(program.spell(agent, &fields));
            found.push(row);
        }
    }
    found
}

type Head<'p> = Option<(DeclId, &'p [Pattern])>;

/// Adds the agent, if any, that each alternative of `pattern` names.
fn heads<'p>(pattern: &'p Pattern, rest: &Row<'p>, split: &mut Vec<(Head<'p>, Row<'p>)>) {
    match pattern {
        Pattern::Bind(_, inner) => heads(inner, rest, split),
        Pattern::Or(cases) => cases.iter().for_each(|case| heads(case, rest, split)),
        Pattern::Agent(agent, fields) => split.push((Some((*agent, fields)), rest.clone())),
        Pattern::Wildcard | Pattern::Rust { .. } => split.push((None, rest.clone())),
    }
}
