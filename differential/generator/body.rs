//! Random right sides that use each wire exactly twice.

use crate::types::{Agent, Constructor, Field, Form, NUMBER, Style, System, Type, Value};
use crate::{applied, chance, pick};
use fastrand::Rng;

/// A wire on which something will arrive.
#[derive(Clone)]
pub struct Supply {
    pub name: String,
    pub ty: Type,
    /// A proper part of what met the principal port, so that recursion on it ends.
    pub smaller: bool,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Value,
    /// Whether an expression has named it. Only one that none has may be moved.
    pub named: bool,
}

/// What a body has to use up, and what it may use.
#[derive(Clone, Default)]
pub struct Scope {
    pub supplies: Vec<Supply>,
    pub demands: Vec<(String, Type)>,
    pub variables: Vec<Variable>,
    /// Values on wires that some equation already waits for.
    pub awaited: Vec<String>,
    /// An expression for a number below the one that met the principal port.
    pub smaller_number: Option<String>,
    /// The agents that patterns have taken apart, each with the names of its fields.
    pub matched: Vec<(Type, Constructor, Vec<String>)>,
    names: usize,
}

impl Scope {
    pub fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// A name for one field of a matched agent.
    pub fn bind(&mut self, field: &Field, smaller: bool) -> String {
        let name = self.fresh(match field {
            Field::Attribute(_) => "v",
            Field::Input(_) => "i",
            Field::Output(_) => "o",
        });
        match field.clone() {
            Field::Attribute(ty) => self.variables.push(Variable { name: name.clone(), ty, named: false }),
            Field::Input(ty) => self.supplies.push(Supply { name: name.clone(), ty, smaller }),
            Field::Output(ty) => self.demands.push((name.clone(), ty)),
        }
        name
    }

    pub fn take_supply(&mut self, rng: &mut Rng, wanted: impl Fn(&Supply) -> bool) -> Option<Supply> {
        let index = rng
            .choice((0..self.supplies.len()).filter(|at| wanted(&self.supplies[*at])).collect::<Vec<_>>())?;
        Some(self.supplies.remove(index))
    }

    /// A `u64` expression over some of the values in scope. It borrows them.
    pub fn number(&mut self, rng: &mut Rng) -> String {
        let mut expr = format!("{}u64", rng.u64(..50));
        for _ in 0..rng.usize(1..=2) {
            let name = if let Some(supply) =
                chance(rng, 50).then(|| self.take_supply(rng, |s| s.ty.is_value())).flatten()
            {
                self.awaited.push(supply.name.clone());
                supply.name
            } else if !self.awaited.is_empty() && chance(rng, 30) {
                pick(rng, &self.awaited)
            } else if let Some(variable) = rng.choice(&mut self.variables) {
                variable.named = true;
                variable.name.clone()
            } else {
                continue;
            };
            expr = format!("mix({expr}, &{name})");
        }
        expr
    }
}

pub struct Builder<'a> {
    rng: &'a mut Rng,
    system: &'a System,
    /// The agent whose rule this is. For a net, the number of agents.
    owner: usize,
    scope: Scope,
    equations: Vec<String>,
    /// The values that the equation being written sends, and so must not wait for.
    sent: Vec<Supply>,
    /// How many more agents and backward wires it may add.
    budget: usize,
}

impl<'a> Builder<'a> {
    pub fn new(rng: &'a mut Rng, system: &'a System, owner: usize, scope: Scope) -> Self {
        let budget = if system.style == Style::Varied { rng.usize(1..=3) } else { rng.usize(..=2) / 2 };
        Self { rng, system, owner, scope, equations: Vec::new(), sent: Vec::new(), budget }
    }

    /// Adds an equation with `agent` on one side, if there is something that it may meet.
    pub fn call(&mut self, agent: usize) -> bool {
        let system = self.system;
        let Agent { on, generic, .. } = &system.agents[agent];
        let free = agent < self.owner;
        let supply = self.scope.take_supply(self.rng, |supply| supply.ty == *on && (free || supply.smaller));
        let principal = match (supply, &self.scope.smaller_number) {
            (Some(supply), _) => supply.name,
            (None, Some(number)) if *on == Type::Value(NUMBER) => number.clone(),
            (None, _)
                if free
                    && !generic
                    && (system.style == Style::Varied
                        || on.is_value()
                        || self.owner == system.agents.len()) =>
            {
                self.producer(on, 2)
            }
            (None, _) => return false,
        };
        let consumer = self.consumer_agent(&system.agents[agent]);
        self.equation(consumer, principal);
        true
    }

    pub fn finish(mut self) -> String {
        let agents = self.system.agents.len();
        let style = self.system.style;
        if chance(self.rng, 40) {
            self.rebuild();
        }
        if style == Style::Shared && chance(self.rng, 60) {
            self.duplicate();
        }
        if style != Style::Varied && chance(self.rng, 70) {
            let agent = self.rng.usize(..agents);
            self.call(agent);
        }
        for _ in 0..2 {
            if self.owner < agents && chance(self.rng, if style == Style::Varied { 75 } else { 50 }) {
                self.call(self.owner);
            }
        }
        while self.spend() {
            if chance(self.rng, 25) {
                self.duplicate();
            } else {
                let agent = self.rng.usize(..agents);
                self.call(agent);
            }
        }
        loop {
            if let Some((name, ty)) = self.scope.demands.pop() {
                let producer = self.producer(&ty, 2);
                self.equation(name, producer);
            } else if let Some(supply) = self.scope.supplies.pop() {
                self.equation(discard(&supply.ty).into(), supply.name);
            } else {
                break;
            }
        }
        self.rng.shuffle(&mut self.equations);
        self.equations.join(", ")
    }

    fn spend(&mut self) -> bool {
        self.budget.checked_sub(1).inspect(|left| self.budget = *left).is_some()
    }

    fn equation(&mut self, consumer: String, producer: String) {
        self.equations.push(format!("{consumer} ~ {producer}"));
        self.scope.supplies.append(&mut self.sent);
    }

    fn duplicate(&mut self) {
        let Some(supply) = self.scope.take_supply(self.rng, |supply| supply.ty != Type::Request) else {
            return;
        };
        let copies = [(); 2].map(|()| self.consumer(&supply.ty, supply.smaller));
        self.equation(applied("Dup", &copies), supply.name);
    }

    /// Makes a matched agent again with the same inputs in place, so that its cell is reused.
    fn rebuild(&mut self) {
        let Some((ty, constructor, names)) = self.rng.choice(&self.scope.matched).cloned() else { return };
        // Its type must follow from an input that it keeps, since it may only be erased.
        let is_ambiguous =
            constructor.form == Form::Tuple || (constructor.form == Form::Cons && ty == Type::Term);
        if is_ambiguous || !self.scope.supplies.iter().any(|supply| names.contains(&supply.name)) {
            return;
        }
        let argument = |(field, name): (&Field, &String)| match field {
            Field::Attribute(value) => self.value(*value),
            Field::Output(ty) => self.consumer(ty, false),
            Field::Input(ty) => match self.scope.take_supply(self.rng, |supply| supply.name == *name) {
                Some(supply) => supply.name,
                None => self.producer(ty, 0),
            },
        };
        let arguments: Vec<_> = constructor.fields.iter().zip(&names).map(argument).collect();
        let consumer = self.consumer(&ty, false);
        self.equation(consumer, constructor.write(&arguments));
    }

    fn consumer_agent(&mut self, agent: &Agent) -> String {
        applied(&agent.name, &self.arguments(&agent.fields, 1))
    }

    /// Inputs come first, so that they cannot take the agent's own outputs.
    fn arguments(&mut self, fields: &[Field], depth: usize) -> Vec<String> {
        let mut arguments = vec![String::new(); fields.len()];
        for outputs in [false, true] {
            for (argument, field) in arguments.iter_mut().zip(fields) {
                match (field, outputs) {
                    (Field::Attribute(value), false) => *argument = self.value(*value),
                    (Field::Input(ty), false) => *argument = self.producer(ty, depth),
                    (Field::Output(ty), true) => *argument = self.consumer(ty, false),
                    _ => {}
                }
            }
        }
        arguments
    }

    /// What to write where a `ty` comes out.
    fn consumer(&mut self, ty: &Type, smaller: bool) -> String {
        let system = self.system;
        if let Some(index) = self.scope.demands.iter().position(|(_, wanted)| wanted == ty)
            && chance(self.rng, if system.style == Style::Varied { 50 } else { 75 })
        {
            return self.scope.demands.remove(index).0;
        }
        let nested: Vec<_> = system.agents[..self.owner].iter().filter(|agent| agent.on == *ty).collect();
        if !nested.is_empty() && chance(self.rng, 30) && self.spend() {
            let agent = pick(self.rng, &nested);
            return self.consumer_agent(agent);
        }
        if chance(self.rng, 5) {
            return discard(ty).into();
        }
        let name = self.scope.bind(&Field::Input(ty.clone()), smaller);
        self.sent.extend(self.scope.supplies.pop_if(|supply| supply.ty.is_value()));
        name
    }

    /// What to write where a `ty` goes in.
    fn producer(&mut self, ty: &Type, depth: usize) -> String {
        if chance(self.rng, if depth == 2 { 50 } else { 90 })
            && let Some(supply) = self.scope.take_supply(self.rng, |supply| supply.ty == *ty)
        {
            return supply.name;
        }
        if self.system.cycles && chance(self.rng, 20) && self.spend() {
            return self.scope.bind(&Field::Output(ty.clone()), false);
        }
        if let Type::Value(value) = ty {
            return self.value(*value);
        }
        let constructors = self.system.constructors(ty);
        let last = constructors.len() - 1;
        let index = if depth == 0 { 0 } else { self.rng.usize(..=last).max(self.rng.usize(..=last)) };
        let constructor = &constructors[index];
        constructor.write(&self.arguments(&constructor.fields, depth.saturating_sub(1)))
    }

    fn value(&mut self, ty: Value) -> String {
        let variables = &mut self.scope.variables;
        if let Some(index) = variables.iter().position(|v| v.ty == ty && (ty.copy || !v.named))
            && chance(self.rng, 50)
        {
            return if ty.copy { variables[index].name.clone() } else { variables.remove(index).name };
        }
        if chance(self.rng, 30)
            && let Some(supply) = self.scope.take_supply(self.rng, |supply| supply.ty == Type::Value(ty))
        {
            return supply.name;
        }
        let number = self.scope.number(self.rng);
        if self.system.faults && chance(self.rng, 5) {
            format!("{}(rarely_fails({number})?)", ty.make)
        } else if ty == NUMBER && chance(self.rng, 50) {
            format!("{number} % 9")
        } else {
            format!("{}({number})", ty.make)
        }
    }
}

fn discard(ty: &Type) -> &'static str {
    if *ty == Type::Request { "Serve" } else { "Erase" }
}
