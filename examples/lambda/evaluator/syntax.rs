//! A program once its names are resolved and its patterns are flat.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

pub type Text = Arc<str>;

/// Each binder has a number of its own.
pub type Variable = usize;

pub enum Expr {
    Variable(Variable),
    Function(Variable, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Construct(Text, Vec<Expr>),
    /// `fix f. t`, which holds `fn f. t`.
    Fix(Box<Expr>),
    Let(Variable, Box<Expr>, Rc<Expr>),
    /// Looks at one constructor. It has a branch for each of the table's, and perhaps one for any other.
    Case(Box<Expr>, Arc<Table>, Vec<Branch>),
}

pub struct Branch {
    /// The constructor's arguments. `None` in the branch for any other.
    pub fields: Option<Vec<Variable>>,
    pub body: Rc<Expr>,
}

/// What the agent of one `case` knows.
#[derive(Debug)]
pub struct Table {
    pub constructors: Vec<Text>,
    pub has_default: bool,
    pub place: Place,
}

impl Table {
    pub fn branch_for(&self, constructor: &Text) -> Option<usize> {
        let named = self.constructors.iter().position(|name| name == constructor);
        named.or(self.has_default.then_some(self.constructors.len()))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
