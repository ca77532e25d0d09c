//! Rules and nets with their names resolved and their types inferred, before generics are specialised.

use crate::diagnostics::Place;
use crate::ir::{Header, Id, Table};
use crate::resolve::{DeclId, Head, Param, Ty};
use proc_macro2::{Ident, Span};
use std::collections::{BTreeMap, HashMap, HashSet};

pub type VarId = Id<Var>;
pub type TermId = Id<Term>;

#[derive(Default)]
pub struct Checked {
    /// In the order in which each owner first appears.
    pub groups: Vec<(Owner, Vec<Rule>)>,
    pub(super) positions: HashMap<Owner, usize>,
    pub nets: Vec<Net>,
    pub functions: BTreeMap<DeclId, super::function::Function>,
    /// The names of agents with a rule that is left out for its mistakes, so that others may seem to be missing.
    pub broken: HashSet<String>,
    /// Value types, spelled differently, that a wire joins.
    pub spellings: Vec<(Ty, Ty, Span)>,
}

impl Checked {
    pub fn rules(&self, owner: &Owner) -> &[Rule] {
        self.positions.get(owner).map_or(&[], |&position| &self.groups[position].1)
    }
}

/// What a group of rules is for, which also says what each rule's patterns stand on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Owner {
    /// A typed agent: its fields, then its principal port.
    Consumer(DeclId),
    /// `Dup` or `Erase` on the types of this head and arity: as for a consumer.
    BuiltIn(DeclId, Head, usize),
    /// Two untyped agents, the lesser first: the fields of each.
    Pair(DeclId, DeclId),
    /// An untyped agent against a bare name: its fields, then that name.
    Any(DeclId),
}

pub struct Rule {
    pub definition: Definition,
    pub arm: Arm,
}

pub struct Net {
    pub header: Header,
    pub definition: Definition,
    pub inputs: Vec<VarId>,
    pub outputs: Vec<VarId>,
    pub body: Option<Body>,
}

/// The names and terms of one rule or net.
pub struct Definition {
    pub params: Vec<Param>,
    pub vars: Table<Var>,
    pub terms: Table<Term>,
    /// The names that are bound with `mut` somewhere in it.
    pub mutable: HashSet<Ident>,
    pub text: String,
    pub span: Span,
    /// Whether its `match`es may leave cases out.
    pub is_partial: bool,
    /// False if its body has a mistake, and must not be lowered.
    pub is_sound: bool,
}

pub struct Var {
    pub name: Ident,
    pub ty: Ty,
    pub kind: VarKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VarKind {
    /// A Rust variable.
    Value,
    /// A port on which something arrives. For a type parameter it may turn out to be an attribute.
    Input,
    Output,
    /// A wire with both ends in the body.
    Local,
    /// A name of the Rust around the block.
    Foreign,
}

pub struct Term {
    pub kind: TermKind,
    pub ty: Ty,
    /// Which end of a wire it stands at. It means nothing for `Term`.
    pub flow: Option<Flow>,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Source,
    Sink,
}

pub enum TermKind {
    Wire(VarId),
    /// Also a tuple, which is a value if all its parts turn out to be.
    Agent {
        agent: DeclId,
        args: Vec<Ty>,
        fields: Vec<TermId>,
    },
    List {
        items: Vec<TermId>,
        tail: Option<TermId>,
    },
    /// On a `Term` wire, an `i64`.
    Rust(Box<Code<syn::Expr>>),
    /// Not yet inferred, or wrong.
    Missing,
}

/// Rust, with the names of the rule that it reads.
pub struct Code<T> {
    pub syntax: T,
    pub reads: BTreeMap<VarId, Span>,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub place: Place,
}

pub enum PatternKind {
    Wildcard,
    Bind(VarId),
    Agent(DeclId, Vec<Pattern>),
    Rust(Box<syn::Pat>, Vec<VarId>),
}

pub struct Arm {
    pub patterns: Vec<Pattern>,
    pub guard: Option<Code<syn::Expr>>,
    pub body: Body,
    /// The left side.
    pub place: Place,
}

pub struct Body {
    pub steps: Vec<Step>,
    pub end: End,
    pub place: Place,
}

pub type Equation = [TermId; 2];

pub enum Step {
    Equation(Equation),
    /// With the variables that it binds.
    Rust(Box<Code<syn::Stmt>>, Vec<VarId>),
}

pub enum End {
    Done,
    Diverges,
    /// The variables are those of an `if let`.
    If {
        condition: Box<Code<syn::Expr>>,
        binds: Vec<VarId>,
        then: Box<Body>,
        otherwise: Box<Body>,
    },
    /// A `match` on a Rust expression.
    Match {
        on: Box<Code<syn::Expr>>,
        arms: Vec<Arm>,
    },
    /// A `match` on a wire.
    Switch {
        on: VarId,
        place: Place,
        arms: Vec<Arm>,
    },
}

impl Flow {
    pub fn opposite(self) -> Self {
        if self == Self::Source { Self::Sink } else { Self::Source }
    }
}

impl Definition {
    /// `term` and every term inside it, in the order written.
    pub fn walk(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let mut pending = vec![term];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.terms[next].children().into_iter().rev());
            Some(next)
        })
    }

    /// The names that an equation reads or consumes.
    pub fn taken(&self, equation: Equation) -> impl Iterator<Item = VarId> {
        let terms = equation.into_iter().flat_map(|side| self.walk(side)).map(|term| &self.terms[term]);
        terms.filter(|term| term.flow != Some(Flow::Sink) || term.ty.is_term()).flat_map(Term::mentions)
    }
}

impl Term {
    pub fn children(&self) -> Vec<TermId> {
        match &self.kind {
            TermKind::Agent { fields, .. } => fields.clone(),
            TermKind::List { items, tail } => items.iter().chain(tail).copied().collect(),
            _ => Vec::new(),
        }
    }

    /// The names in it, but for those in its children.
    pub fn mentions(&self) -> Vec<VarId> {
        match &self.kind {
            TermKind::Wire(var) => vec![*var],
            TermKind::Rust(code) => code.reads.keys().copied().collect(),
            _ => Vec::new(),
        }
    }
}

impl Pattern {
    pub fn binds(&self) -> Vec<VarId> {
        match &self.kind {
            PatternKind::Wildcard => Vec::new(),
            PatternKind::Bind(var) => vec![*var],
            PatternKind::Agent(_, fields) => fields.iter().flat_map(Self::binds).collect(),
            PatternKind::Rust(_, vars) => vars.clone(),
        }
    }

    /// Whether it surely matches anything.
    pub fn is_catch_all(&self) -> bool {
        matches!(self.kind, PatternKind::Wildcard | PatternKind::Bind(_))
    }
}

impl Arm {
    pub fn binds(&self) -> Vec<VarId> {
        self.patterns.iter().flat_map(Pattern::binds).collect()
    }
}

impl End {
    /// What must have arrived before a branch can be chosen, and where it is read.
    pub fn reads(&self) -> BTreeMap<VarId, Span> {
        let (mut reads, arms) = match self {
            Self::Done | Self::Diverges => (BTreeMap::new(), &[][..]),
            Self::If { condition, .. } => (condition.reads.clone(), &[][..]),
            Self::Match { on, arms } => (on.reads.clone(), &arms[..]),
            Self::Switch { arms, .. } => (BTreeMap::new(), &arms[..]),
        };
        for arm in arms {
            let (own, guard) = (arm.binds(), arm.guard.iter().flat_map(|guard| &guard.reads));
            reads.extend(guard.filter(|(var, _)| !own.contains(var)));
        }
        reads
    }

    pub fn branches(&self) -> Vec<&Body> {
        match self {
            Self::Done | Self::Diverges => Vec::new(),
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { arms, .. } | Self::Switch { arms, .. } => {
                arms.iter().map(|arm| &arm.body).collect()
            }
        }
    }
}
