//! Functions with their names resolved and their types inferred, before generics are specialised.

use crate::check::unify::Unifier;
use crate::check::{Definition, VarId};
use crate::diagnostics::Place;
use crate::ir::Header;
use crate::resolve::{DeclId, Ty};
use proc_macro2::{Span, TokenStream};
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Function {
    pub name: String,
    /// Set for a function that Rust can call.
    pub entry: Option<Header>,
    pub definition: Definition,
    /// `None` if it has errors.
    pub code: Option<Abstraction>,
    /// The parameters for which it passes itself the result of another call.
    pub late: BTreeSet<usize>,
    /// The variables declared `mut`.
    pub mutable: BTreeSet<VarId>,
    pub(super) types: Unifier,
}

impl Function {
    /// The type of one of its expressions. What nothing constrains is `()`.
    pub fn ty(&self, ty: &Ty) -> Ty {
        if ty.any(&|head| matches!(head, crate::resolve::Head::Unknown(_))) {
            self.types.finish(ty, &Ty::unit())
        } else {
            ty.clone()
        }
    }
}

/// The parameters and body of a function or closure.
pub struct Abstraction {
    pub inputs: Vec<Pattern>,
    pub body: Expr,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Ty,
    pub place: Place,
}

pub enum ExprKind {
    Var(VarId),
    Rust(Code),
    /// Rust that never returns, as `panic!()`.
    Diverge(Code),
    /// Also a tuple, which is a value if all its parts are.
    Construct(DeclId, Vec<Expr>),
    List(Vec<Expr>, Option<Box<Expr>>),
    /// Of a function, or of an agent: its principal port, then the fields that are no outputs.
    Call {
        callee: DeclId,
        args: Vec<Ty>,
        arguments: Vec<Expr>,
    },
    Apply(Box<Expr>, Vec<Expr>),
    Closure {
        captures: BTreeSet<VarId>,
        code: Box<Abstraction>,
    },
    Block(Vec<Statement>, Box<Expr>),
    /// The condition and the two branches.
    If(Box<[Expr; 3]>),
    Match(Box<Expr>, Vec<Arm>),
    /// Its error has been reported.
    Wrong,
}

pub enum Statement {
    Let {
        pattern: Pattern,
        value: Expr,
        is_annotated: bool,
    },
    /// Rust that is run for what it does.
    Effect(Code),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub enum Pattern {
    Wildcard,
    /// With what follows its `@`, or else a wildcard.
    Bind(VarId, Box<Pattern>),
    /// Also a tuple of values.
    Agent(DeclId, Vec<Pattern>),
    Or(Vec<Pattern>),
    /// With a hole for each variable.
    Rust {
        tokens: TokenStream,
        vars: Vec<VarId>,
        is_irrefutable: bool,
    },
}

/// A Rust expression with a hole for each thing that the function supplies, in the order written.
pub struct Code {
    pub tokens: TokenStream,
    pub operands: Vec<(Expr, Rc<Access>)>,
}

/// What Rust code does with an operand.
pub struct Access {
    /// The fields that it selects, as in `point.x`.
    pub members: Vec<syn::Member>,
    pub is_move: bool,
    pub is_in_loop: bool,
    /// The number of each `if` and `match` around it, with the branch that it is in.
    pub branches: Vec<(usize, usize)>,
    pub span: Span,
}

impl Access {
    /// A move of the whole operand.
    pub fn whole(span: Span) -> Self {
        Self { members: Vec::new(), is_move: true, is_in_loop: false, branches: Vec::new(), span }
    }

    /// Whether one run of the code can make both accesses, to one part of a variable.
    pub fn overlaps(&self, other: &Self) -> bool {
        let are_alternatives =
            self.branches.iter().zip(&other.branches).any(|(a, b)| a.0 == b.0 && a.1 != b.1);
        !are_alternatives && self.members.iter().zip(&other.members).all(|(a, b)| a == b)
    }
}

impl Expr {
    /// Whether its value is there as soon as the variables that it reads are.
    pub fn is_immediate(&self) -> bool {
        match &self.kind {
            ExprKind::Rust(code) => code.operands.iter().all(|(operand, _)| operand.is_immediate()),
            kind => matches!(kind, ExprKind::Var(_)),
        }
    }
}
