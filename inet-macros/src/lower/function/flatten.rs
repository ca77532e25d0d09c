//! Flattens expressions into operations.

use super::Frame;
use super::ops::{Choice, Code, LocalId, Op, OpKind, Ops, Order, Target};
use crate::check::VarId;
use crate::check::function::{self as typed, Access, Expr, ExprKind, Pattern, Statement, holes};
use crate::ir::{AgentId, FieldKind};
use crate::resolve::{DeclId, Head, Ty};
use proc_macro2::Span;
use quote::quote_spanned;
use std::collections::HashMap;

/// The operations of one branch so far, and what is known in it.
#[derive(Default)]
pub struct Block {
    pub ops: Ops,
    pub vars: HashMap<VarId, LocalId>,
    /// Data that was made or matched on the way here, with its fields. Matching it again costs nothing.
    pub shapes: HashMap<LocalId, (DeclId, Vec<LocalId>)>,
}

impl Block {
    pub fn branch(&self) -> Self {
        Self { ops: Ops::new(), vars: self.vars.clone(), shapes: self.shapes.clone() }
    }

    pub fn push(&mut self, op: Op) {
        self.ops.push(op.into());
    }
}

/// The types of the wires that carry a result. A tuple has one for each part, so it is seldom built.
pub fn carriers(ty: &Ty) -> &[Ty] {
    if ty.head == Head::Tuple && !ty.is_value() { &ty.args } else { std::slice::from_ref(ty) }
}

impl<'a> Frame<'_, 'a> {
    /// Makes `outputs`, which are its [`carriers`], the result of `expr`.
    pub(super) fn give(&mut self, block: &mut Block, expr: &'a Expr, outputs: &[LocalId]) {
        match &expr.kind {
            _ if !self.spend(expr.place) => block.push(Op::fail(None, outputs)),
            ExprKind::Diverge(code) => {
                let code = self.code(block, code);
                block.push(Op::fail(Some(code), outputs));
            }
            ExprKind::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(block, statement));
                self.give(block, result, outputs);
            }
            ExprKind::If(parts) => {
                let condition = self.test(block, &parts[0]);
                let branches =
                    [&parts[1], &parts[2]].map(|branch| self.branch(block.branch(), branch, outputs));
                block.push(Op::choice(Choice::If { condition, branches }, outputs, &self.locals));
            }
            ExprKind::Match(on, arms) => self.matching(block, on, arms, outputs),
            _ => {
                let whole = self.operand(block, expr);
                let parts = match self.lowerer.program.constructors(&self.locals[whole].ty)[..] {
                    [tuple] if outputs.len() > 1 => self.open(block, whole, tuple, &[]),
                    _ => vec![whole],
                };
                parts.into_iter().zip(outputs).for_each(|(from, &to)| block.push(Op::give(from, to)));
            }
        }
    }

    pub(super) fn branch(&mut self, mut block: Block, expr: &'a Expr, outputs: &[LocalId]) -> Ops {
        self.give(&mut block, expr, outputs);
        block.ops
    }

    /// A condition.
    pub(super) fn test(&mut self, block: &mut Block, expr: &'a Expr) -> Code {
        match &expr.kind {
            ExprKind::Rust(code) => self.code(block, code),
            _ => Code::of(self.value(block, expr, false), expr.place.start),
        }
    }

    /// Something that goes to an agent, and so has a type that Rust can be told.
    fn operand(&mut self, block: &mut Block, expr: &'a Expr) -> LocalId {
        self.value(block, expr, true)
    }

    pub(super) fn value(&mut self, block: &mut Block, expr: &'a Expr, is_annotated: bool) -> LocalId {
        let (ty, span) = (self.ty(&expr.ty), expr.place.start);
        match &expr.kind {
            ExprKind::Var(var) => self.variable(block, *var, span),
            ExprKind::Rust(code) => {
                let code = self.code(block, code);
                self.compute(block, code, ty, Target::Named { is_annotated }, Order::Free)
            }
            ExprKind::Construct(agent, fields) => {
                let is_annotated = is_annotated || !ty.is_value();
                let fields = fields.iter().map(|field| self.value(block, field, is_annotated)).collect();
                self.construct(block, *agent, ty, fields, span)
            }
            ExprKind::List(items, rest) => {
                let [nil, cons] = self.lowerer.program.built_in.list(&ty);
                let items: Vec<_> = items.iter().map(|item| self.operand(block, item)).collect();
                let end = match rest {
                    Some(rest) => self.operand(block, rest),
                    None => self.construct(block, nil, ty.clone(), Vec::new(), span),
                };
                items
                    .into_iter()
                    .rfold(end, |rest, item| self.construct(block, cons, ty.clone(), vec![item, rest], span))
            }
            ExprKind::Call { callee, args, arguments } => {
                let args: Vec<_> = args.iter().map(|arg| self.ty(arg)).collect();
                let callee = self.lowerer.callee(*callee, &args, span);
                let arguments = self.arguments(block, &callee, arguments.iter());
                self.call(block, &callee, arguments, ty, span)
            }
            ExprKind::Apply(closure, arguments) => {
                let callee = self.lowerer.applier(&self.ty(&closure.ty), span);
                let arguments = self.arguments(block, &callee, [&**closure].into_iter().chain(arguments));
                self.call(block, &callee, arguments, ty, span)
            }
            ExprKind::Closure { captures, code } => {
                let agent = self.closure(captures, code, &ty, span);
                let fields = captures.iter().map(|&var| self.variable(block, var, span)).collect();
                let closure = self.local(ty, span);
                block.push(self.node(agent, closure, fields));
                closure
            }
            ExprKind::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(block, statement));
                self.value(block, result, is_annotated)
            }
            ExprKind::Diverge(_) | ExprKind::If(_) | ExprKind::Match(..) | ExprKind::Wrong => {
                let outputs = self.outputs(&ty, span);
                match expr.kind {
                    ExprKind::Wrong => block.push(Op::fail(None, &outputs)),
                    _ => self.give(block, expr, &outputs),
                }
                self.gather(block, outputs, ty, span)
            }
        }
    }

    /// What a variable holds at this point, whatever is assigned to it later.
    fn variable(&mut self, block: &mut Block, var: VarId, span: Span) -> LocalId {
        let local = block.vars[&var];
        if !self.locals[local].is_mutable {
            return local;
        }
        let (ty, target) = (self.locals[local].ty.clone(), Target::Named { is_annotated: false });
        self.compute(block, Code::of(local, span), ty, target, Order::Optional)
    }

    fn compute(&mut self, block: &mut Block, code: Code, ty: Ty, target: Target, order: Order) -> LocalId {
        let local = self.local(ty, crate::diagnostics::Place::of(&code.tokens).start);
        block.push(Op::rust(target, code, vec![local], order));
        local
    }

    pub(super) fn code(&mut self, block: &mut Block, code: &'a typed::Code) -> Code {
        let operands = code.operands.iter().map(|(operand, access)| match operand.kind {
            ExprKind::Var(var) => (block.vars[&var], access.clone()),
            _ => (self.value(block, operand, false), access.clone()),
        });
        Code { operands: operands.collect(), tokens: self.specialise(&code.tokens) }
    }

    fn statement(&mut self, block: &mut Block, statement: &'a Statement) {
        match statement {
            Statement::Effect(code) => {
                let code = self.code(block, code);
                block.push(Op::rust(Target::Dropped, code, Vec::new(), Order::Barrier));
            }
            Statement::Let {
                pattern: pattern @ Pattern::Rust { .. },
                value: Expr { kind: ExprKind::Rust(code), .. },
                is_annotated: false,
            } => {
                let code = self.code(block, code);
                self.destructure(block, pattern, code);
            }
            Statement::Let { pattern, value, is_annotated } => {
                let local = self.value(block, value, *is_annotated);
                self.bind(block, pattern, local);
            }
        }
    }

    fn construct(
        &mut self,
        block: &mut Block,
        agent: DeclId,
        ty: Ty,
        fields: Vec<LocalId>,
        span: Span,
    ) -> LocalId {
        let whole = if ty.is_value() {
            let parts = (0..fields.len()).map(|at| holes::hole(at, span));
            let operands = fields.iter().map(|&part| (part, Access::whole(span).into())).collect();
            let code = Code { tokens: quote_spanned!(span=> (#(#parts),*)), operands };
            self.compute(block, code, ty, Target::Named { is_annotated: false }, Order::Optional)
        } else {
            let (instance, whole) = (self.lowerer.mention(agent, &ty.args, span), self.local(ty, span));
            block.push(self.node(instance, whole, fields.clone()));
            whole
        };
        block.shapes.insert(whole, (agent, fields));
        whole
    }

    pub(super) fn outputs(&mut self, ty: &Ty, span: Span) -> Vec<LocalId> {
        carriers(ty).iter().map(|part| self.local(part.clone(), span)).collect()
    }

    /// One thing of type `ty` for any number of results.
    fn gather(&mut self, block: &mut Block, parts: Vec<LocalId>, ty: Ty, span: Span) -> LocalId {
        match self.lowerer.program.built_in.tuple(&ty, parts.len()) {
            Some(tuple) => self.construct(block, tuple, ty, parts, span),
            None => parts.first().copied().unwrap_or_else(|| self.unit(block, span)),
        }
    }

    fn unit(&mut self, block: &mut Block, span: Span) -> LocalId {
        let code = Code { tokens: quote_spanned!(span=> ()), operands: Vec::new() };
        self.compute(block, code, Ty::unit(), Target::Named { is_annotated: false }, Order::Optional)
    }

    /// Rust code for an `in` port gets a wire of its own, so that the call does not wait with it.
    fn arguments(
        &mut self,
        block: &mut Block,
        callee: &super::Callee,
        given: impl Iterator<Item = &'a Expr>,
    ) -> Vec<LocalId> {
        let argument = |(at, expr): (usize, &'a Expr)| {
            let local = self.operand(block, expr);
            let is_port = callee.field_of(&self.lowerer.system, at) == Some(FieldKind::Input);
            if !is_port || !matches!(expr.kind, ExprKind::Rust(_)) {
                return local;
            }
            let wire = self.local(self.locals[local].ty.clone(), expr.place.start);
            block.push(Op::give(local, wire));
            wire
        };
        given.enumerate().map(argument).collect()
    }

    pub(super) fn call(
        &mut self,
        block: &mut Block,
        callee: &super::Callee,
        mut arguments: Vec<LocalId>,
        ty: Ty,
        span: Span,
    ) -> LocalId {
        let principal = callee.principal.map_or_else(|| self.unit(block, span), |at| arguments.remove(at));
        let (mut arguments, mut outputs) = (arguments.into_iter(), Vec::new());
        let fields = callee.results.iter().enumerate().filter_map(|(at, &is_result)| {
            if !is_result {
                return arguments.next();
            }
            let ty = self.lowerer.system.agents[callee.agent].fields[at].ty;
            outputs.push(self.local(self.lowerer.tys[ty.index()].clone(), span));
            outputs.last().copied()
        });
        let fields = fields.collect();
        let mut op = self.node(callee.agent, principal, fields);
        op.uses = [principal].into_iter().chain(op.uses).filter(|local| !outputs.contains(local)).collect();
        block.push(Op { defines: outputs.clone(), order: Order::Free, ..op });
        self.gather(block, outputs, ty, span)
    }

    /// An agent that takes all its fields, and makes `principal`.
    pub(super) fn node(&self, agent: AgentId, principal: LocalId, fields: Vec<LocalId>) -> Op {
        let kinds = self.lowerer.system.agents[agent].fields.iter().map(|field| field.kind);
        let held = fields.iter().zip(kinds).filter(|(_, kind)| *kind == FieldKind::Attribute);
        let (reads, uses) = (held.map(|(&local, _)| local).collect(), fields.clone());
        Op {
            kind: OpKind::Node { agent, principal, fields },
            uses,
            reads,
            defines: vec![principal],
            order: Order::Optional,
        }
    }
}
