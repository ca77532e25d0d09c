//! Programs as trees, and a plain call-by-value evaluator of them.

use std::fmt;
use std::rc::Rc;

pub enum Expr {
    Variable(usize),
    Function(usize, Box<Expr>),
    /// `fix f. fn x. body`
    Fix(usize, usize, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Let(usize, Box<Expr>, Box<Expr>),
    Construct(&'static str, Vec<Expr>),
    /// A pattern is an `Expr` of variables and constructors.
    Case(Box<Expr>, Vec<(Expr, Expr)>),
}

#[derive(Clone)]
enum Value<'a> {
    Data(&'static str, Rc<[Value<'a>]>),
    /// A `Function` or a `Fix`.
    Closure(&'a Expr, Rc<Scope<'a>>),
}

type Scope<'a> = Vec<(usize, Value<'a>)>;

/// `None` if a match fails, or the program takes long.
pub fn evaluate(program: &Expr) -> Option<String> {
    Some(walk(program, &Scope::new(), &mut 2_000)?.to_string())
}

fn walk<'a>(expr: &'a Expr, scope: &Scope<'a>, fuel: &mut u32) -> Option<Value<'a>> {
    *fuel = fuel.checked_sub(1)?;
    let (body, scope) = match expr {
        Expr::Variable(name) => return Some(scope.iter().rfind(|it| it.0 == *name).unwrap().1.clone()),
        Expr::Function(..) | Expr::Fix(..) => return Some(Value::Closure(expr, scope.clone().into())),
        Expr::Construct(name, parts) => {
            return Some(Value::Data(
                name,
                parts.iter().map(|it| walk(it, scope, fuel)).collect::<Option<_>>()?,
            ));
        }
        Expr::Let(name, value, body) => {
            (&**body, [&scope[..], &[(*name, walk(value, scope, fuel)?)]].concat())
        }
        Expr::Apply(function, argument) => match (walk(function, scope, fuel)?, walk(argument, scope, fuel)?)
        {
            (Value::Closure(Expr::Function(x, body), held), argument) => {
                (&**body, [&held[..], &[(*x, argument)]].concat())
            }
            (ref itself @ Value::Closure(Expr::Fix(f, x, body), ref held), argument) => {
                (&**body, [&held[..], &[(*f, itself.clone()), (*x, argument)]].concat())
            }
            _ => panic!("the program is well typed"),
        },
        Expr::Case(subject, rows) => {
            let subject = walk(subject, scope, fuel)?;
            rows.iter().find_map(|(pattern, body)| {
                let mut scope = scope.clone();
                matches(pattern, &subject, &mut scope).then_some((body, scope))
            })?
        }
    };
    walk(body, &scope, fuel)
}

fn matches<'a>(pattern: &Expr, value: &Value<'a>, scope: &mut Scope<'a>) -> bool {
    match (pattern, value) {
        (Expr::Variable(name), _) => {
            scope.push((*name, value.clone()));
            true
        }
        (Expr::Construct(wanted, patterns), Value::Data(name, parts)) => {
            wanted == name
                && patterns.iter().zip(&**parts).all(|(pattern, part)| matches(pattern, part, scope))
        }
        _ => panic!("the program is well typed"),
    }
}

fn joined(items: impl Iterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.map(|item| item.to_string()).collect();
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Data(name, parts) => write!(f, "{name}{}", joined(parts.iter())),
            Self::Closure(..) => f.write_str("<function>"),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(f, "v{name}"),
            Self::Function(x, body) => write!(f, "(fn v{x}. {body})"),
            Self::Fix(name, x, body) => write!(f, "(fix v{name}. fn v{x}. {body})"),
            Self::Apply(function, argument) => write!(f, "({function} {argument})"),
            Self::Let(name, value, body) => write!(f, "(let v{name} = {value} in {body})"),
            Self::Construct(name, parts) => write!(f, "{name}{}", joined(parts.iter())),
            Self::Case(subject, rows) => {
                let rows = rows.iter().map(|(pattern, body)| format!("{pattern} -> {body}"));
                write!(f, "case {subject} of {}", joined(rows))
            }
        }
    }
}
