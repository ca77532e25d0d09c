//! A small functional language, which prints as `fn` items.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    /// A value that is not `Copy`.
    Text,
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    Closure(Box<[Type; 2]>),
}

/// Few are in use, so that they often hide each other.
pub type Var = u8;

pub enum Expr {
    Var(Var),
    Int(u64),
    Text(char),
    Nil,
    Binary(Operator, Box<[Expr; 2]>),
    Size(Box<Expr>),
    If(Box<[Expr; 3]>),
    Let(Pattern, Type, Box<[Expr; 2]>),
    Match(Box<Expr>, Type, Vec<Arm>),
    Closure(Var, Box<[Type; 2]>, Box<Expr>),
    Call(usize, Vec<Expr>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Mix,
    Less,
    And,
    Join,
    Cons,
    Pair,
    Apply,
    Map,
    Filter,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub enum Pattern {
    Any,
    Bind(Var, Box<Pattern>),
    Int(u64),
    Nil,
    Cons(Box<[Pattern; 2]>),
    Pair(Box<[Pattern; 2]>),
}

/// Its parameters are the variables from 0 up.
pub struct Function {
    pub inputs: Vec<Type>,
    pub output: Type,
    pub body: Expr,
}

/// The last function is where it starts.
pub struct Program(pub Vec<Function>);

fn commas<T: Display>(items: impl Iterator<Item = T>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, Function { inputs, output, body }) in self.0.iter().enumerate() {
            let head =
                if index + 1 == self.0.len() { "pub fn start".to_owned() } else { format!("fn f{index}") };
            let inputs = commas(inputs.iter().enumerate().map(|(var, ty)| format!("v{var}: {ty}")));
            writeln!(f, "{head}({inputs}) -> {output} {{ {body} }}")?;
        }
        Ok(())
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Int => write!(f, "u64"),
            Self::Bool => write!(f, "bool"),
            Self::Text => write!(f, "String"),
            Self::List(item) => write!(f, "List<{item}>"),
            Self::Pair(parts) => write!(f, "({}, {})", parts[0], parts[1]),
            Self::Closure(parts) => write!(f, "Fn({}) -> {}", parts[0], parts[1]),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Var(var) => write!(f, "v{var}"),
            Self::Int(int) => write!(f, "{int}u64"),
            Self::Text(letter) => write!(f, "\"{letter}\".to_string()"),
            Self::Nil => write!(f, "[]"),
            Self::Binary(operator, operands) => {
                let [a, b] = &**operands;
                match operator {
                    Operator::Mix => write!(f, "(({a} * 3 + {b}) % 7)"),
                    Operator::Less => write!(f, "({a} < {b})"),
                    Operator::And => write!(f, "({a} && !{b})"),
                    Operator::Join => write!(f, "join({a}, {b}).to_string()"),
                    Operator::Cons => write!(f, "[{a} | {b}]"),
                    Operator::Pair => write!(f, "({a}, {b})"),
                    Operator::Apply => write!(f, "{a}({b})"),
                    Operator::Map => write!(f, "map({a}, {b})"),
                    Operator::Filter => write!(f, "filter({a}, {b})"),
                }
            }
            Self::Size(text) => write!(f, "({text}.len() as u64)"),
            Self::If(parts) => write!(f, "(if {} {{ {} }} else {{ {} }})", parts[0], parts[1], parts[2]),
            Self::Let(pattern, ty, parts) => {
                write!(f, "({{ let {pattern}: {ty} = {}; {} }})", parts[0], parts[1])
            }
            Self::Match(on, _, arms) if matches!(**on, Self::Var(_)) => {
                write!(f, "(match {on} {{ {} }})", commas(arms.iter()))
            }
            Self::Match(on, ty, arms) => {
                write!(f, "({{ let on: {ty} = {on}; match on {{ {} }} }})", commas(arms.iter()))
            }
            Self::Closure(var, types, body) => {
                write!(f, "(|v{var}: {}| -> {} {{ {body} }})", types[0], types[1])
            }
            Self::Call(index, arguments) => write!(f, "f{index}({})", commas(arguments.iter())),
        }
    }
}

impl Display for Arm {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.guard {
            Some(guard) => write!(f, "{} if {guard} => {}", self.pattern, self.body),
            None => write!(f, "{} => {}", self.pattern, self.body),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Any => write!(f, "_"),
            Self::Bind(var, inner) if matches!(**inner, Self::Any) => write!(f, "v{var}"),
            Self::Bind(var, inner) => write!(f, "v{var} @ {inner}"),
            Self::Int(int) => write!(f, "{int}"),
            Self::Nil => write!(f, "[]"),
            Self::Cons(parts) => write!(f, "[{} | {}]", parts[0], parts[1]),
            Self::Pair(parts) => write!(f, "({}, {})", parts[0], parts[1]),
        }
    }
}
