//! One instance of a function as a list of operations, each after those whose results it uses.
//!
//! Nothing here is linear yet, and nothing says when an operation runs.

use crate::check::function::Access;
use crate::ir::{AgentId, Id, Table};
use crate::resolve::Ty;
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::BTreeSet;
use std::rc::Rc;

pub type LocalId = Id<Local>;
pub type Locals = BTreeSet<LocalId>;
pub type Ops = Vec<Rc<Op>>;

/// The result of an operation. A value is a wire until it has been awaited, and then a Rust variable.
pub struct Local {
    pub name: Ident,
    /// The user's name for it, if it has one.
    pub label: Option<String>,
    pub ty: Ty,
    pub is_mutable: bool,
}

pub struct Op {
    pub kind: OpKind,
    /// What it takes, as many times as it takes each.
    pub uses: Vec<LocalId>,
    /// The values among those that it cannot start without.
    pub reads: Vec<LocalId>,
    pub defines: Vec<LocalId>,
    pub order: Order,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// It only makes data, so it is left out where that is not used.
    Optional,
    Free,
    /// Nothing after it starts before it.
    Barrier,
}

pub enum OpKind {
    Rust(Target, Code),
    /// Ends the run. The code is missing where no arm is left to try.
    Fail(Option<Code>),
    Node {
        agent: AgentId,
        principal: LocalId,
        fields: Vec<LocalId>,
    },
    /// Makes what it uses the result that it defines.
    Give,
    Choice(Choice),
}

/// What becomes of the value of Rust code.
pub enum Target {
    Dropped,
    /// The one local that it defines.
    Named {
        is_annotated: bool,
    },
    /// A pattern that binds those that it defines.
    Matched(TokenStream),
}

/// Rust with a hole for each operand.
pub struct Code {
    pub tokens: TokenStream,
    pub operands: Vec<(LocalId, Rc<Access>)>,
}

pub enum Choice {
    /// Within a case, `on` stands for the agent that was found, put together again.
    Switch {
        on: LocalId,
        cases: Vec<Case>,
        otherwise: Option<Ops>,
    },
    Match {
        on: Vec<Code>,
        arms: Vec<Arm>,
    },
    If {
        condition: Code,
        branches: [Ops; 2],
    },
}

pub struct Case {
    pub agent: AgentId,
    pub fields: Vec<LocalId>,
    pub rebuild: Rc<Op>,
    pub ops: Ops,
}

pub struct Arm {
    pub patterns: Vec<TokenStream>,
    pub binds: Vec<LocalId>,
    pub guard: Option<Code>,
    pub ops: Ops,
}

impl Code {
    /// Moves one local.
    pub fn of(local: LocalId, span: Span) -> Self {
        let tokens = quote::ToTokens::into_token_stream(crate::check::function::holes::hole(0, span));
        Self { tokens, operands: vec![(local, Access::whole(span).into())] }
    }

    pub fn locals(&self) -> impl Iterator<Item = LocalId> {
        self.operands.iter().map(|(local, _)| *local)
    }
}

impl Op {
    pub fn rust(target: Target, code: Code, defines: Vec<LocalId>, order: Order) -> Self {
        let uses: Vec<_> = code.locals().collect();
        Self { kind: OpKind::Rust(target, code), reads: uses.clone(), uses, defines, order }
    }

    pub fn fail(code: Option<Code>, defines: &[LocalId]) -> Self {
        let uses: Vec<_> = code.iter().flat_map(Code::locals).collect();
        Self {
            kind: OpKind::Fail(code),
            reads: uses.clone(),
            uses,
            defines: defines.into(),
            order: Order::Barrier,
        }
    }

    pub fn give(from: LocalId, to: LocalId) -> Self {
        Self {
            kind: OpKind::Give,
            uses: vec![from],
            reads: Vec::new(),
            defines: vec![to],
            order: Order::Free,
        }
    }

    /// One that may change a variable is a barrier, since what follows must then be part of each branch.
    pub fn choice(choice: Choice, outputs: &[LocalId], locals: &Table<Local>) -> Self {
        let (wanted, mut inside) = (outputs.iter().copied().collect(), Locals::new());
        let mut branch = |ops: &[Rc<Op>], bound: &[LocalId]| {
            inside.extend(prune(ops, &wanted).1.into_iter().filter(|local| !bound.contains(local)));
        };
        let mut reads = Vec::new();
        match &choice {
            Choice::Switch { cases, otherwise, .. } => {
                for case in cases {
                    branch(&[std::slice::from_ref(&case.rebuild), &case.ops].concat(), &case.fields);
                }
                otherwise.iter().for_each(|ops| branch(ops, &[]));
            }
            Choice::Match { on, arms } => {
                reads.extend(on.iter().flat_map(Code::locals));
                for arm in arms {
                    reads.extend(
                        arm.guard.iter().flat_map(Code::locals).filter(|local| !arm.binds.contains(local)),
                    );
                    branch(&arm.ops, &arm.binds);
                }
            }
            Choice::If { condition, branches } => {
                reads.extend(condition.locals());
                branches.iter().for_each(|ops| branch(ops, &[]));
            }
        }
        inside.extend(reads.iter().copied().chain(choice.switched()));
        let order =
            if inside.iter().any(|&local| locals[local].is_mutable) { Order::Barrier } else { Order::Free };
        Self {
            kind: OpKind::Choice(choice),
            uses: inside.into_iter().collect(),
            reads,
            defines: outputs.into(),
            order,
        }
    }

    pub fn as_choice(&self) -> Option<&Choice> {
        if let OpKind::Choice(choice) = &self.kind { Some(choice) } else { None }
    }
}

impl Choice {
    pub fn switched(&self) -> Option<LocalId> {
        if let Self::Switch { on, .. } = self { Some(*on) } else { None }
    }
}

/// The operations that matter, where `wanted` are used after them, and what they take from before.
pub fn prune(ops: &[Rc<Op>], wanted: &Locals) -> (Ops, Locals) {
    let (mut kept, mut free) = (Ops::new(), Locals::new());
    for op in ops.iter().rev() {
        let is_used = op
            .defines
            .iter()
            .fold(false, |is_used, local| free.remove(local) | wanted.contains(local) | is_used);
        if is_used || op.order != Order::Optional {
            free.extend(&op.uses);
            kept.push(op.clone());
        }
    }
    kept.reverse();
    (kept, free)
}
