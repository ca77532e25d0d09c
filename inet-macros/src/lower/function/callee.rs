//! The agent that stands for each instance of a function, and the entry points.

use super::flatten::{Block, carriers};
use super::ops::{LocalId, Op};
use super::schedule::Held;
use super::{Frame, Task};
use crate::check::function::{Expr, ExprKind, Function, Pattern};
use crate::ir::{self, AgentId, Binding, Body, FieldKind, Role, TypeId};
use crate::lower::Lowerer;
use crate::parse::ast::Mode;
use crate::parse::key;
use crate::resolve::{DeclId, Ty};
use proc_macro2::{Ident, Span};

/// How to call something. Its other arguments go, in order, to the fields that are no results.
#[derive(Clone)]
pub struct Callee {
    pub agent: AgentId,
    /// The argument that goes to its principal port. Without one, a `()` does.
    pub principal: Option<usize>,
    /// For each field, whether it carries part of the result.
    pub results: Vec<bool>,
}

impl Callee {
    /// The kind of field that takes an argument, unless the principal port does.
    pub fn field_of(&self, system: &ir::System, argument: usize) -> Option<FieldKind> {
        let position = argument - usize::from(self.principal.is_some_and(|principal| principal < argument));
        let mut inputs =
            system.agents[self.agent].fields.iter().zip(&self.results).filter(|(_, is_result)| !**is_result);
        inputs.nth(position).map(|(field, _)| field.kind).filter(|_| self.principal != Some(argument))
    }
}

impl<'a> Lowerer<'a> {
    /// A function, or an agent that is called as one.
    pub(in crate::lower) fn callee(&mut self, item: DeclId, args: &[Ty], span: Span) -> Callee {
        let declared = &self.program.agents[item];
        let Some(function) = self.checked.functions.get(&item) else {
            let results = declared.fields.iter().map(|field| field.mode == Mode::Out).collect();
            return Callee { agent: self.mention(item, args, span), principal: Some(0), results };
        };
        let instance = (item, args.iter().map(|arg| self.ty(arg, span)).collect());
        if let Some(callee) = self.functions.instances.get(&instance) {
            return callee.clone();
        }
        self.count_instance(self.functions.instances.len(), span);
        self.require_bounds(item, args, span);
        let types: Vec<_> = declared.fields.iter().map(|field| field.ty.substitute(args)).collect();
        let principal = principal(function, &types);
        let on = self.ty(&principal.map_or_else(Ty::unit, |at| types[at].clone()), span);
        let inputs = (0..types.len()).filter(|&at| Some(at) != principal).map(|at| {
            let name = declared.fields[at].name.as_ref().map_or_else(|| at.to_string(), key);
            self.input(name, &types[at], function.late.contains(&at), span)
        });
        let (inputs, result) = (inputs.collect(), declared.principal().substitute(args));
        let callee =
            Callee { principal, ..self.consumer(declared.name.clone(), on, inputs, &result, declared.span) };
        self.functions.instances.insert(instance, callee.clone());
        self.functions.tasks.push_back(Task::Instance(item, args.into(), callee.clone()));
        callee
    }

    /// A new agent without rules, which has outputs for a `result` after its `fields`.
    pub(super) fn consumer(
        &mut self,
        name: String,
        on: TypeId,
        mut fields: Vec<ir::Field>,
        result: &Ty,
        span: Span,
    ) -> Callee {
        let (mut results, parts) = (vec![false; fields.len()], carriers(result));
        for (at, ty) in parts.iter().enumerate() {
            let name = if parts.len() == 1 { "result".to_owned() } else { format!("result{at}") };
            let kind = if ty.is_term() { FieldKind::Input } else { FieldKind::Output };
            fields.push(ir::Field { name, ty: self.ty(ty, span), kind });
            results.push(true);
        }
        let rules = ir::Rules { fields: Vec::new(), principal: self.wire(on), body: Body::NoRule };
        let agent =
            self.system.agents.push(ir::Agent { name, span, fields, role: Role::Consumer { on, rules } });
        Callee { agent, principal: None, results }
    }

    pub(super) fn rules_of(&mut self, agent: AgentId) -> &mut ir::Rules {
        match &mut self.system.agents[agent].role {
            Role::Consumer { rules, .. } => rules,
            _ => unreachable!("only a consumer is called"),
        }
    }

    pub(super) fn instance(&mut self, item: DeclId, args: &[Ty], callee: &Callee) {
        let (declared, function) = (&self.program.agents[item], &self.checked.functions[&item]);
        let Some(code) = &function.code else { return };
        let wire = self.rules_of(callee.agent).principal;
        let (mut frame, mut block, mut held) =
            (Frame::new(self, function, args), Block::default(), Held::default());
        let inputs = declared.fields.iter().zip(&code.inputs);
        let inputs = inputs
            .map(|(field, pattern)| frame.local_for(Some(pattern), field.ty.substitute(args), declared.span));
        let mut inputs: Vec<_> = inputs.collect();
        let outputs = frame.abstraction(&mut block, code, &inputs);

        let principal =
            callee.principal.map_or_else(|| frame.local(Ty::unit(), declared.span), |at| inputs.remove(at));
        let mut fields = frame.receive(&mut held, callee.agent, &inputs);
        held.outputs = outputs.iter().map(|&output| (output, frame.wire(output))).collect();
        fields.extend(outputs.iter().map(|output| Binding::Wire(held.outputs[output])));
        held.inputs.insert(principal, wire);
        let body = match frame.locals[principal].ty.is_value() {
            true => frame.wait(held, principal, &block.ops),
            false => match frame.body(held, &block.ops) {
                Body::Switch(switch) if switch.wire == wire => Body::Switch(switch),
                other => Body::Switch(ir::Switch { wire, cases: Vec::new(), otherwise: Some(other.into()) }),
            },
        };
        *self.rules_of(callee.agent) = ir::Rules { fields, principal: wire, body };
    }

    /// The Rust function for a `pub fn`. It has a body only if the block `is_sound`.
    pub(super) fn function_entry(&mut self, item: DeclId, is_sound: bool) {
        let (declared, function) = (&self.program.agents[item], &self.checked.functions[&item]);
        let Some(header) = function.entry.clone() else { return };
        let (mut frame, mut held, span) = (Frame::new(self, function, &[]), Held::default(), declared.span);
        let inputs = declared.fields.iter().enumerate().map(|(at, field)| {
            let name =
                field.name.clone().unwrap_or_else(|| Ident::new(&format!("input{at}"), Span::mixed_site()));
            let local = frame.local(field.ty.clone(), name.span());
            (frame.locals[local].label, frame.locals[local].name) = (Some(key(&name)), name.clone());
            let wire = (!field.ty.is_value()).then(|| frame.wire(local));
            match wire {
                Some(wire) => _ = held.inputs.insert(local, wire),
                None => _ = held.known.insert(local),
            }
            (local, ir::Input { name, ty: frame.type_id(local), wire })
        });
        let (arguments, inputs): (Vec<LocalId>, _) = inputs.unzip();
        let output = frame.local(declared.principal(), span);
        let outputs = vec![frame.wire(output)];
        held.outputs.insert(output, outputs[0]);
        let body = is_sound.then(|| {
            let (callee, mut block) = (frame.lowerer.callee(item, &[], span), Block::default());
            let result = frame.call(&mut block, &callee, arguments, declared.principal(), span);
            block.push(Op::give(result, output));
            frame.body(held, &block.ops)
        });
        self.system.entries.push(ir::Entry { header, inputs, outputs, body });
    }
}

/// The parameter that a function matches first, or else a value that it would hold anyway.
fn principal(function: &Function, types: &[Ty]) -> Option<usize> {
    let code = function.code.as_ref()?;
    let mut body = &code.body;
    while let ExprKind::Block(statements, result) = &body.kind
        && statements.is_empty()
    {
        body = result;
    }
    let mut tested = Vec::new();
    if let ExprKind::Match(on, arms) = &body.kind
        && let Some(first) = arms.first()
    {
        tests(on, &first.pattern, &mut tested);
    }
    let position =
        |var| code.inputs.iter().position(|input| matches!(input, Pattern::Bind(bound, _) if *bound == var));
    let tested: Vec<_> = tested.into_iter().filter_map(position).collect();
    let held = (0..types.len()).filter(|at| types[*at].is_value() && !function.late.contains(at));
    tested.iter().copied().filter(|&at| !types[at].is_value()).chain(tested.clone()).chain(held).next()
}

/// Collects the variables that a pattern looks into.
fn tests(on: &Expr, pattern: &Pattern, tested: &mut Vec<crate::check::VarId>) {
    match (&on.kind, pattern) {
        (_, Pattern::Bind(_, inner)) => tests(on, inner, tested),
        (_, Pattern::Or(cases)) => cases.iter().take(1).for_each(|first| tests(on, first, tested)),
        (ExprKind::Var(var), Pattern::Agent(..) | Pattern::Rust { .. }) => tested.push(*var),
        (ExprKind::Construct(_, parts), Pattern::Agent(_, patterns)) => {
            parts.iter().zip(patterns).for_each(|(part, pattern)| tests(part, pattern, tested));
        }
        _ => {}
    }
}
