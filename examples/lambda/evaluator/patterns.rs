//! Turns a `case` with nested patterns into cases that each look at one constructor.

use super::syntax::{Branch, Expr, Place, Table, Text, Variable};
use std::rc::Rc;

/// Overlapping patterns repeat their branches, and nested ones can do so exponentially often.
const MOST_SIZE: usize = 2_000_000;

pub enum Pattern {
    Variable(Variable),
    Constructor(Text, Vec<Pattern>),
}

pub struct Row {
    pub pattern: Pattern,
    pub body: Rc<Expr>,
    pub size: usize,
}

/// What the program has used so far.
#[derive(Default)]
pub struct Budget {
    variables: usize,
    /// About how many tokens it would have with its patterns flat.
    pub size: usize,
}

impl Budget {
    pub fn variable(&mut self) -> Variable {
        self.variables += 1;
        self.variables
    }
}

/// A row that may still match, with the patterns that are left and the variable that each is for.
#[derive(Clone)]
struct Candidate<'a> {
    row: &'a Row,
    tests: Vec<(Variable, &'a Pattern)>,
}

pub fn flatten(subject: Expr, rows: &[Row], place: Place, budget: &mut Budget) -> Result<Expr, String> {
    let variable = budget.variable();
    let candidates =
        Vec::from_iter(rows.iter().map(|row| Candidate { row, tests: vec![(variable, &row.pattern)] }));
    Ok(Expr::Let(variable, subject.into(), decide(&candidates, place, budget)?))
}

/// Looks next at the first constructor that the first candidate asks for. There is at least one candidate.
fn decide(candidates: &[Candidate], place: Place, budget: &mut Budget) -> Result<Rc<Expr>, String> {
    budget.size += candidates.iter().map(|candidate| candidate.tests.len()).sum::<usize>();
    if budget.size > MOST_SIZE {
        return Err(format!(
            "{place}: the program is too large once the patterns of this `case` are spelled out"
        ));
    }
    let Candidate { row, tests } = &candidates[0];
    let Some(&(subject, _)) = tests.iter().find(|(_, test)| matches!(test, Pattern::Constructor(..))) else {
        budget.size += row.size;
        return Ok(tests.iter().fold(Rc::clone(&row.body), |body, test| match *test {
            (part, &Pattern::Variable(name)) => Expr::Let(name, Expr::Variable(part).into(), body).into(),
            _ => body,
        }));
    };

    let (mut constructors, mut branches) = (Vec::new(), Vec::new());
    for (_, name, patterns) in candidates.iter().filter_map(|candidate| candidate.asks(subject)) {
        if !constructors.contains(name) {
            let fields: Vec<_> = patterns.iter().map(|_| budget.variable()).collect();
            let rest: Vec<_> = candidates.iter().filter_map(|it| it.given(subject, name, &fields)).collect();
            constructors.push(name.clone());
            branches.push(Branch { fields: Some(fields), body: decide(&rest, place, budget)? });
        }
    }
    let others: Vec<_> = candidates.iter().filter(|it| it.asks(subject).is_none()).cloned().collect();
    if !others.is_empty() {
        branches.push(Branch { fields: None, body: decide(&others, place, budget)? });
    }
    let table = Table { constructors, has_default: !others.is_empty(), place };
    Ok(Expr::Case(Expr::Variable(subject).into(), table.into(), branches).into())
}

impl<'a> Candidate<'a> {
    /// The constructor that it wants `subject` to be, with the position of that test.
    fn asks(&self, subject: Variable) -> Option<(usize, &'a Text, &'a [Pattern])> {
        self.tests.iter().enumerate().find_map(|(index, &(part, test))| match test {
            Pattern::Constructor(name, patterns) if part == subject => Some((index, name, &patterns[..])),
            _ => None,
        })
    }

    /// What is left of it once `subject` is known to be this constructor.
    fn given(&self, subject: Variable, constructor: &Text, fields: &[Variable]) -> Option<Self> {
        let mut rest = self.clone();
        if let Some((index, name, patterns)) = self.asks(subject) {
            if name != constructor {
                return None;
            }
            rest.tests.splice(index..=index, fields.iter().copied().zip(patterns));
        }
        Some(rest)
    }
}
