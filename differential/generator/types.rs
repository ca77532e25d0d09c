//! The types and agents of a random system whose wires have directions.

use crate::applied;
use std::fmt;

/// Value types, each with the function that makes one from a `u64`.
pub const VALUES: [Value; 6] = [
    Value { name: "u64", make: "number", copy: true },
    Value { name: "String", make: "text", copy: false },
    Value { name: "Token", make: "token", copy: false },
    Value { name: "u8", make: "byte", copy: true },
    Value { name: "i128", make: "wide", copy: true },
    Value { name: "(i32, bool)", make: "pair", copy: true },
];
pub const NUMBER: Value = VALUES[0];
pub const INT: Value = Value { name: "i64", make: "signed", copy: true };

#[derive(Clone, Copy, PartialEq)]
pub struct Value {
    pub name: &'static str,
    pub make: &'static str,
    pub copy: bool,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Value(Value),
    Term,
    List(Box<Type>),
    /// The generic `data` of the tests' library.
    Tree(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Data(usize),
    /// A `data` with an `out` field. It cannot be copied, erased or handed to Rust.
    Request,
}

#[derive(Clone, PartialEq)]
pub enum Field {
    Attribute(Value),
    Input(Type),
    Output(Type),
}

#[derive(Clone)]
pub struct Constructor {
    pub form: Form,
    pub fields: Vec<Field>,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Named(String),
    Nil,
    Cons,
    Tuple,
    Int,
}

#[derive(Clone)]
pub struct Agent {
    pub name: String,
    pub on: Type,
    pub fields: Vec<Field>,
    /// Generic agents learn their types from a wire, so their principal port must meet one.
    pub generic: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Style {
    /// Many types, and large rules.
    #[default]
    Varied,
    /// Small rules of agents with the same outputs, which the emitter joins into loops and unrolls.
    Loops,
    /// Like `Loops`, with much copying of `#[shared]` data.
    Shared,
}

#[derive(Default)]
pub struct System {
    pub style: Style,
    pub data: Vec<Vec<Constructor>>,
    pub requests: Vec<Constructor>,
    /// An agent calls those before it freely, and the others only on smaller data.
    pub agents: Vec<Agent>,
    /// Whether wires may lead backwards, which can close a vicious circle.
    pub cycles: bool,
    /// Whether rules may be missing or fail.
    pub faults: bool,
}

impl Type {
    pub fn field(&self) -> Field {
        match self {
            Self::Value(value) => Field::Attribute(*value),
            _ => Field::Input(self.clone()),
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self, Self::Value(_))
    }

    pub fn rust(&self) -> String {
        self.to_string().replace("List", "Vec")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Value(value) => f.write_str(value.name),
            Self::Term => f.write_str("Term"),
            Self::List(item) => write!(f, "List<{item}>"),
            Self::Tree(item) => write!(f, "Tree<{item}>"),
            Self::Pair(first, second) => write!(f, "({first}, {second})"),
            Self::Data(index) => write!(f, "D{index}"),
            Self::Request => f.write_str("Request"),
        }
    }
}

impl Field {
    pub fn ty(&self) -> Type {
        match self {
            Self::Attribute(value) => Type::Value(*value),
            Self::Input(ty) | Self::Output(ty) => ty.clone(),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Input(ty) if ty.is_value() => write!(f, "in {ty}"),
            Self::Output(ty) => write!(f, "out {ty}"),
            _ => self.ty().fmt(f),
        }
    }
}

impl Constructor {
    pub fn named(name: impl Into<String>, fields: Vec<Field>) -> Self {
        Self { form: Form::Named(name.into()), fields }
    }

    pub fn write(&self, parts: &[String]) -> String {
        match &self.form {
            Form::Named(name) => applied(name, parts),
            Form::Nil => "[]".into(),
            Form::Cons => format!("[{} | {}]", parts[0], parts[1]),
            Form::Tuple => applied("", parts),
            Form::Int => parts[0].clone(),
        }
    }
}

/// The untyped agents that serve as data.
pub const TERM_AGENTS: &str = "agent Z; agent S(x); agent Tag(n: i64, x); agent Word(text: String);";

impl System {
    /// The first one leads to no other term of the type.
    pub fn constructors(&self, ty: &Type) -> Vec<Constructor> {
        let built_in = |form, fields| Constructor { form, fields };
        let same = ty.field();
        match ty {
            Type::Value(_) => Vec::new(),
            Type::Term => vec![
                Constructor::named("Z", vec![]),
                Constructor::named("S", vec![same.clone()]),
                Constructor::named("Tag", vec![Field::Attribute(INT), same.clone()]),
                Constructor::named("Word", vec![Field::Attribute(VALUES[1])]),
                built_in(Form::Nil, vec![]),
                built_in(Form::Cons, vec![same.clone(), same.clone()]),
                built_in(Form::Tuple, vec![same.clone(), same]),
                built_in(Form::Int, vec![Field::Attribute(INT)]),
            ],
            Type::List(item) => {
                vec![built_in(Form::Nil, vec![]), built_in(Form::Cons, vec![item.field(), same])]
            }
            Type::Tree(item) => vec![
                Constructor::named("Leaf", vec![]),
                Constructor::named("Node", vec![same.clone(), item.field(), same]),
            ],
            Type::Pair(first, second) => vec![built_in(Form::Tuple, vec![first.field(), second.field()])],
            Type::Data(index) => self.data[*index].clone(),
            Type::Request => self.requests.clone(),
        }
    }
}

/// The agents of the tests' library that consume a `ty`.
pub fn generic_agents(ty: &Type) -> Vec<Agent> {
    let agent = |name: &str, fields| Agent { name: name.into(), on: ty.clone(), fields, generic: true };
    match ty {
        Type::List(_) => vec![
            agent("Append", vec![ty.field(), Field::Output(ty.clone())]),
            agent("Reverse", vec![ty.field(), Field::Output(ty.clone())]),
            agent("Length", vec![Field::Output(Type::Value(NUMBER))]),
        ],
        Type::Tree(item) => {
            let list = Type::List(item.clone());
            let flatten = agent("Flatten", vec![Field::Output(list.clone()), list.field()]);
            let insert =
                item.is_value().then(|| agent("Insert", vec![item.field(), Field::Output(ty.clone())]));
            [flatten].into_iter().chain(insert).collect()
        }
        _ => Vec::new(),
    }
}
