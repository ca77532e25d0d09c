//! Closures as data. Each is a constructor of its type, whose fields are what it holds.
//!
//! One agent applies all the closures of a type, and `Dup` and `Erase` treat them as any other constructors.
//! No body is built until it is applied, so copying a closure never has to copy a net that is at work.

use super::flatten::Block;
use super::schedule::Held;
use super::{Callee, Frame, Task};
use crate::check::VarId;
use crate::check::function::{Abstraction, Function};
use crate::ir::{self, AgentId, Binding, Body, FieldKind, Role, TypeId};
use crate::lower::Lowerer;
use crate::parse::key;
use crate::resolve::Ty;
use proc_macro2::Span;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A closure whose body has yet to be lowered.
pub struct Closure<'a> {
    agent: AgentId,
    ty: Ty,
    function: &'a Function,
    args: Rc<[Ty]>,
    captures: &'a BTreeSet<VarId>,
    code: &'a Abstraction,
}

impl<'a> Frame<'_, 'a> {
    pub(super) fn closure(
        &mut self,
        captures: &'a BTreeSet<VarId>,
        code: &'a Abstraction,
        ty: &Ty,
        span: Span,
    ) -> AgentId {
        if let Some(&agent) = self.closures.get(&std::ptr::from_ref(code)) {
            return agent;
        }
        let (function, of) = (self.function, self.lowerer.ty(ty, span));
        let fields = captures.iter().map(|&var| {
            let (name, ty) =
                (&function.definition.vars[var].name, self.ty(&function.definition.vars[var].ty));
            self.lowerer.input(key(name), &ty, false, name.span())
        });
        let (fields, lowerer) = (fields.collect(), &mut *self.lowerer);
        let (name, index) =
            (format!("{}::{{closure}}", function.name), lowerer.system.types[of].constructors.len());
        let agent = lowerer.system.agents.push(ir::Agent {
            name,
            span,
            fields,
            role: Role::Constructor { of, index },
        });
        lowerer.system.types[of].constructors.push(agent);
        let closure =
            Closure { agent, ty: ty.clone(), function, args: self.path.args.clone(), captures, code };
        lowerer.functions.tasks.push_back(Task::Closure(closure));
        self.closures.insert(code, agent);
        agent
    }
}

impl<'a> Lowerer<'a> {
    /// The agent that applies closures of this type.
    pub(super) fn applier(&mut self, ty: &Ty, span: Span) -> Callee {
        let on = self.ty(ty, span);
        if let Some(callee) = self.functions.appliers.get(&on) {
            return callee.clone();
        }
        let (inputs, result) = ty.args.split_at(ty.args.len() - 1);
        let inputs = inputs.iter().enumerate().map(|(at, ty)| self.input(at.to_string(), ty, false, span));
        let inputs = inputs.collect();
        let callee =
            Callee { principal: Some(0), ..self.consumer("Apply".to_owned(), on, inputs, &result[0], span) };
        let fields = self.bindings(callee.agent, span);
        let rules = self.rules_of(callee.agent);
        rules.fields = fields;
        rules.body = Body::Switch(ir::Switch { wire: rules.principal, cases: Vec::new(), otherwise: None });
        self.functions.appliers.insert(on, callee.clone());
        callee
    }

    /// Adds a closure's case to the agent that applies it.
    pub(super) fn apply(&mut self, closure: &Closure<'a>) {
        let span = self.system.agents[closure.agent].span;
        let applier = self.applier(&closure.ty, span).agent;
        let bindings = self.rules_of(applier).fields.clone();
        let (mut frame, mut block, mut held) =
            (Frame::new(self, closure.function, &closure.args), Block::default(), Held::default());

        let captured: Vec<_> = closure.captures.iter().map(|&var| frame.local_of(var)).collect();
        captured.iter().for_each(|&local| frame.locals[local].is_mutable = false);
        block.vars.extend(closure.captures.iter().copied().zip(captured.iter().copied()));
        let fields = frame.receive(&mut held, closure.agent, &captured);
        let (inputs, results) = bindings.split_at(closure.code.inputs.len());
        let inputs = inputs.iter().zip(closure.ty.args.iter()).map(|(binding, ty)| {
            let local = frame.local(ty.clone(), span);
            match binding {
                Binding::Wire(wire) => _ = held.inputs.insert(local, *wire),
                Binding::Value(name) => {
                    frame.locals[local].name = name.clone();
                    held.known.insert(local);
                }
            }
            local
        });
        let inputs: Vec<_> = inputs.collect();
        let outputs = frame.abstraction(&mut block, closure.code, &inputs);
        held.outputs = outputs.into_iter().zip(results.iter().filter_map(Binding::wire)).collect();
        let body = frame.body(held, &block.ops);
        self.cases_of(applier).push((ir::Pattern { agent: closure.agent, fields }, body));
    }

    /// Gives `Dup` and `Erase` a case for each closure that has none yet, and says whether there was one.
    pub(super) fn copy_closures(&mut self) -> bool {
        let (family, mut missing) = (&self.program.built_in.typed, Vec::new());
        let types: Vec<TypeId> = self.functions.appliers.keys().copied().collect();
        for (ty, copier) in types.into_iter().flat_map(|ty| [(ty, family.dup), (ty, family.erase)]) {
            if let Some(&agent) = self.agents.get(&(copier, vec![self.tys[ty.index()].clone()])) {
                let done = self.cases_of(agent).len();
                missing.extend(
                    self.system.types[ty].constructors[done..]
                        .iter()
                        .map(|&closure| (copier, agent, closure)),
                );
            }
        }
        for &(copier, agent, closure) in &missing {
            let span = self.system.agents[closure].span;
            let outputs: Vec<_> = self.rules_of(agent).fields.iter().filter_map(Binding::wire).collect();
            let pattern = ir::Pattern { agent: closure, fields: self.bindings(closure, span) };
            let body = self.commute(copier, &outputs, None, &pattern, span);
            self.cases_of(agent).push((pattern, body));
        }
        !missing.is_empty()
    }

    fn cases_of(&mut self, agent: AgentId) -> &mut Vec<(ir::Pattern, Body)> {
        match &mut self.rules_of(agent).body {
            Body::Switch(switch) => &mut switch.cases,
            _ => unreachable!("an agent on closures starts by looking at one"),
        }
    }

    /// A field that takes a `ty`. A value is an attribute, unless it `arrives` later.
    pub(super) fn input(&mut self, name: String, ty: &Ty, arrives: bool, span: Span) -> ir::Field {
        let kind = if ty.is_value() && !arrives { FieldKind::Attribute } else { FieldKind::Input };
        ir::Field { name, ty: self.ty(ty, span), kind }
    }
}
