//! A tree-walking evaluator.

use super::syntax::{Expr, Operator, Pattern, Program, Var};
use std::collections::BTreeMap;
use std::fmt;

/// Programs outside this range of steps are too dull or too slow.
const STEPS: std::ops::Range<usize> = 40..20_000;

#[derive(Clone)]
pub enum Value<'a> {
    Int(u64),
    Bool(bool),
    Text(String),
    List(Vec<Value<'a>>),
    Pair(Box<[Value<'a>; 2]>),
    Closure(Var, &'a Expr, Vars<'a>),
}

type Vars<'a> = BTreeMap<Var, Value<'a>>;

struct Evaluator<'a> {
    program: &'a Program,
    steps: usize,
}

pub fn run(program: &Program) -> Option<Value<'_>> {
    let mut evaluator = Evaluator { program, steps: 0 };
    let value = evaluator.evaluate(&program.0.last()?.body, &Vars::new())?;
    STEPS.contains(&evaluator.steps).then_some(value)
}

impl<'a> Evaluator<'a> {
    /// `None` if it takes too long.
    fn evaluate(&mut self, expr: &'a Expr, vars: &Vars<'a>) -> Option<Value<'a>> {
        self.steps += 1;
        (self.steps < STEPS.end).then_some(())?;
        Some(match expr {
            Expr::Var(var) => vars[var].clone(),
            Expr::Int(int) => Value::Int(*int),
            Expr::Text(letter) => Value::Text(letter.to_string()),
            Expr::Nil => Value::List(Vec::new()),
            Expr::Binary(Operator::And, operands) => {
                Value::Bool(self.holds(&operands[0], vars)? && !self.holds(&operands[1], vars)?)
            }
            Expr::Binary(operator, operands) => {
                let (a, b) = (self.evaluate(&operands[0], vars)?, self.evaluate(&operands[1], vars)?);
                self.operate(*operator, a, b)?
            }
            Expr::Size(text) => match self.evaluate(text, vars)? {
                Value::Text(text) => Value::Int(text.len() as u64),
                _ => unreachable!("only text has a size"),
            },
            Expr::If(parts) => {
                let branch = if self.holds(&parts[0], vars)? { &parts[1] } else { &parts[2] };
                self.evaluate(branch, vars)?
            }
            Expr::Let(pattern, _, parts) => {
                let mut inner = vars.clone();
                assert!(matches(pattern, self.evaluate(&parts[0], vars)?, &mut inner));
                self.evaluate(&parts[1], &inner)?
            }
            Expr::Match(on, _, arms) => {
                let on = self.evaluate(on, vars)?;
                for arm in arms {
                    let mut inner = vars.clone();
                    if matches(&arm.pattern, on.clone(), &mut inner)
                        && arm.guard.as_ref().map_or(Some(true), |guard| self.holds(guard, &inner))?
                    {
                        return self.evaluate(&arm.body, &inner);
                    }
                }
                unreachable!("the last arm matches anything")
            }
            Expr::Closure(var, _, body) => Value::Closure(*var, body, vars.clone()),
            Expr::Call(index, arguments) => {
                let values =
                    (0..).zip(arguments).map(|(var, argument)| Some((var, self.evaluate(argument, vars)?)));
                let inner = values.collect::<Option<_>>()?;
                self.evaluate(&self.program.0[*index].body, &inner)?
            }
        })
    }

    fn holds(&mut self, condition: &'a Expr, vars: &Vars<'a>) -> Option<bool> {
        Some(matches!(self.evaluate(condition, vars)?, Value::Bool(true)))
    }

    fn operate(&mut self, operator: Operator, a: Value<'a>, b: Value<'a>) -> Option<Value<'a>> {
        Some(match (operator, a, b) {
            (Operator::Mix, Value::Int(a), Value::Int(b)) => Value::Int((a * 3 + b) % 7),
            (Operator::Less, Value::Int(a), Value::Int(b)) => Value::Bool(a < b),
            (Operator::Join, Value::Text(a), Value::Text(b)) => {
                Value::Text((a + &b).chars().rev().take(4).collect())
            }
            (Operator::Cons, head, Value::List(rest)) => Value::List([vec![head], rest].concat()),
            (Operator::Pair, a, b) => Value::Pair([a, b].into()),
            (Operator::Apply, Value::Closure(var, body, mut vars), argument) => {
                vars.insert(var, argument);
                self.evaluate(body, &vars)?
            }
            (Operator::Map | Operator::Filter, closure, Value::List(items)) => {
                let mut results = Vec::new();
                for item in items {
                    match (operator, self.operate(Operator::Apply, closure.clone(), item.clone())?) {
                        (Operator::Map, result) => results.push(result),
                        (_, verdict) => results.extend(matches!(verdict, Value::Bool(true)).then_some(item)),
                    }
                }
                Value::List(results)
            }
            _ => unreachable!("the program is well-typed"),
        })
    }
}

fn matches<'a>(pattern: &Pattern, value: Value<'a>, vars: &mut Vars<'a>) -> bool {
    match (pattern, value) {
        (Pattern::Any, _) => true,
        (Pattern::Bind(var, inner), value) => {
            vars.insert(*var, value.clone());
            matches(inner, value, vars)
        }
        (Pattern::Int(wanted), Value::Int(int)) => *wanted == int,
        (Pattern::Nil, Value::List(items)) => items.is_empty(),
        (Pattern::Cons(parts), Value::List(mut items)) => {
            !items.is_empty()
                && matches(&parts[0], items.remove(0), vars)
                && matches(&parts[1], Value::List(items), vars)
        }
        (Pattern::Pair(parts), Value::Pair(values)) => {
            parts.iter().zip(*values).all(|(part, value)| matches(part, value, vars))
        }
        _ => unreachable!("the program is well-typed"),
    }
}

/// As Rust's `Debug` prints the result.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Int(int) => write!(f, "{int}"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::List(items) => {
                write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", "))
            }
            Self::Pair(parts) => write!(f, "({}, {})", parts[0], parts[1]),
            Self::Closure(..) => unreachable!("a result holds no closure"),
        }
    }
}
