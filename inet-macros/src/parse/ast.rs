//! A block as it was written.

use crate::diagnostics::Place;
use crate::ir::Header;
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::rc::Rc;

pub struct Block {
    pub header: Header,
    pub is_library: bool,
    pub uses: Vec<syn::Path>,
    pub data: Vec<Data>,
    pub agents: Vec<Agent>,
    pub rules: Vec<Rule>,
    pub nets: Vec<Net>,
    pub functions: Vec<Rc<Function>>,
    /// The names in items that did not parse. Nothing more is reported about them.
    pub damaged: Vec<String>,
    /// The names of the `data` among those items.
    pub damaged_data: Vec<String>,
}

pub struct Data {
    pub header: Header,
    pub params: Vec<syn::TypeParam>,
    pub constructors: Vec<Constructor>,
}

pub struct Constructor {
    pub attrs: Vec<syn::Attribute>,
    pub name: Ident,
    pub fields: Vec<Field>,
}

pub struct Agent {
    pub header: Header,
    pub params: Vec<syn::TypeParam>,
    pub fields: Vec<Field>,
    pub on: Option<syn::Type>,
}

pub struct Field {
    pub attrs: Vec<syn::Attribute>,
    pub name: Option<Ident>,
    pub mode: Mode,
    /// `None` is short for `Term`.
    pub ty: Option<syn::Type>,
}

/// The word in front of a field's type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Plain,
    In,
    Out,
}

pub struct Net {
    pub header: Header,
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
    /// `None` if it did not parse.
    pub body: Option<Body>,
    pub text: String,
}

/// A `fn` item. Its lists and closure types are respelled, as [`super::function`] says.
pub struct Function {
    pub header: Header,
    pub params: Vec<syn::TypeParam>,
    pub inputs: Vec<(syn::Pat, syn::Type)>,
    pub output: syn::Type,
    /// `None` if it did not parse.
    pub body: Option<syn::Block>,
    /// The functions declared inside it.
    pub locals: Vec<Rc<Function>>,
    pub text: String,
}

#[derive(Clone)]
pub struct Rule {
    pub sides: [Term; 2],
    pub guard: Option<syn::Expr>,
    /// `None` in Lafont's form.
    pub body: Option<Body>,
    pub text: String,
}

#[derive(Clone)]
pub struct Body {
    pub steps: Vec<Step>,
    pub end: End,
    pub place: Place,
}

#[derive(Clone)]
pub enum Step {
    Equation([Term; 2]),
    Rust(Box<syn::Stmt>),
}

#[derive(Clone)]
pub enum End {
    Done,
    /// The last step never returns, as `panic!()`.
    Diverges,
    If {
        condition: Box<syn::Expr>,
        then: Box<Body>,
        otherwise: Box<Body>,
    },
    Match {
        on: Term,
        arms: Vec<Arm>,
    },
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Term,
    pub guard: Option<syn::Expr>,
    pub body: Body,
}

/// A term or a pattern. Only its type tells whether `Some(x)` is an agent or Rust, so it keeps its tokens.
#[derive(Clone)]
pub struct Term {
    pub form: Form,
    pub tokens: Rc<[TokenTree]>,
}

#[derive(Clone)]
pub enum Form {
    Wildcard,
    Name(Ident),
    Call(Ident, Vec<Term>),
    List(Vec<Term>, Option<Box<Term>>),
    Tuple(Vec<Term>),
    /// `int n`.
    Int(Box<Term>),
    Rust,
}

impl Rule {
    /// The left side.
    pub fn place(&self) -> Place {
        self.sides[0].place().to(self.sides[1].place())
    }
}

impl Term {
    pub fn name(name: Ident) -> Self {
        Self { tokens: Rc::new([name.clone().into()]), form: Form::Name(name) }
    }

    pub fn place(&self) -> Place {
        Place::from(&*self.tokens)
    }

    pub fn stream(&self) -> TokenStream {
        self.tokens.iter().cloned().collect()
    }

    /// The name and arguments, if it is written as an agent is.
    pub fn as_call(&self) -> Option<(&Ident, &[Term])> {
        match &self.form {
            Form::Name(name) => Some((name, &[])),
            Form::Call(name, arguments) => Some((name, arguments)),
            _ => None,
        }
    }
}
