//! The rules of one random agent: a decision tree, written out as patterns, guards and `match`es.

use crate::body::{Builder, Scope, Supply, Variable};
use crate::types::{Constructor, Field, Form, NUMBER, System, Type};
use crate::{applied, chance, pick};
use fastrand::Rng;

pub struct Rules<'a> {
    pub rng: &'a mut Rng,
    pub system: &'a System,
    pub owner: usize,
    pub lines: Vec<String>,
    /// Whether a case was left out.
    pub partial: bool,
}

impl Rules<'_> {
    pub fn generate(&mut self) {
        let agent = &self.system.agents[self.owner];
        let mut scope = Scope::default();
        let fields: Vec<_> = agent.fields.iter().map(|field| slot(scope.bind(field, false))).collect();
        let left = applied(&agent.name, &fields);
        match &agent.on {
            Type::Value(value) => {
                let name = scope.bind(&Field::Attribute(*value), false);
                if *value == NUMBER {
                    let mut larger = scope.clone();
                    larger.smaller_number = Some(format!("{name} % 8 - 1"));
                    self.rule(&format!("{left} >< {} if {name} % 8 > 0", slot(name.clone())), larger);
                }
                self.guarded(format!("{left} >< {}", slot(name)), scope);
            }
            ty => {
                for (pattern, scope) in self.cases(ty, &scope, true, 15) {
                    // A bare name may stand for any agent, so nothing can be nested in it.
                    let nestable = !pattern.starts_with('i');
                    self.nested(format!("{left} >< {pattern}"), scope, if nestable { 2 } else { 0 });
                }
            }
        }
    }

    /// Patterns that cover `ty`, each with what it binds.
    fn cases(&mut self, ty: &Type, scope: &Scope, smaller: bool, bare_percent: u32) -> Vec<(String, Scope)> {
        let mut constructors = self.system.constructors(ty);
        let bare = *ty == Type::Term
            || *ty != Type::Request && constructors.len() > 1 && chance(self.rng, bare_percent);
        if bare {
            self.rng.shuffle(&mut constructors);
            constructors.truncate(self.rng.usize(1..constructors.len().min(5)));
        }
        let case = |constructor: &Constructor| {
            let mut scope = scope.clone();
            let mut parts: Vec<_> =
                constructor.fields.iter().map(|field| scope.bind(field, smaller)).collect();
            scope
                .matched
                .extend((!parts.is_empty()).then(|| (ty.clone(), constructor.clone(), parts.clone())));
            parts = if constructor.form == Form::Int {
                vec![format!("int {}", parts[0])]
            } else {
                parts.into_iter().map(slot).collect()
            };
            (constructor.write(&parts), scope)
        };
        let mut cases: Vec<_> = constructors.iter().map(case).collect();
        if bare {
            let mut scope = scope.clone();
            cases.push((scope.bind(&ty.field(), false), scope));
        }
        cases
    }

    fn nested(&mut self, head: String, mut scope: Scope, depth: usize) {
        let matchable = |supply: &Supply| !supply.ty.is_value() && supply.ty != Type::Term;
        if depth > 0
            && chance(self.rng, 25)
            && let Some(supply) = scope.take_supply(self.rng, matchable)
        {
            for (pattern, scope) in self.cases(&supply.ty, &scope, supply.smaller, 0) {
                self.nested(head.replace(&slot(supply.name.clone()), &pattern), scope, depth - 1);
            }
        } else if self.system.faults && !self.lines.is_empty() && chance(self.rng, 4) {
            self.partial = true;
        } else {
            self.guarded(head, scope);
        }
    }

    fn guarded(&mut self, mut head: String, mut scope: Scope) {
        let small = |variable: &Variable| {
            ["u64", "u8"].contains(&variable.ty.name) && head.contains(&slot(variable.name.clone()))
        };
        if let Some(index) = scope.variables.iter().position(small)
            && chance(self.rng, 25)
        {
            let mut scope = scope.clone();
            let name = scope.variables.remove(index).name;
            let pattern = pick(self.rng, &["0", "1..=3", "(2 | 5 | 7)"]);
            self.rule(&head.replace(&slot(name), pattern), scope);
        } else if chance(self.rng, 20) {
            let mut scope = scope.clone();
            let guard = self.condition(&mut scope);
            self.rule(&format!("{head} if {guard}"), scope);
        }
        if chance(self.rng, 20)
            && let Some(supply) = scope.take_supply(self.rng, |supply| {
                supply.ty != Type::Request && head.contains(&slot(supply.name.clone()))
            })
        {
            head = head.replace(&slot(supply.name), "_");
        }
        self.rule(&head, scope);
    }

    fn condition(&mut self, scope: &mut Scope) -> String {
        format!("{} % {} == 0", scope.number(self.rng), self.rng.u32(2..4))
    }

    fn rule(&mut self, head: &str, scope: Scope) {
        let body = self.body(scope, 2);
        self.lines.push(format!("{} => {body}", unslot(head)));
    }

    fn body(&mut self, mut scope: Scope, depth: usize) -> String {
        match self.rng.u32(..if depth == 0 { 1 } else { 14 }) {
            1 | 2 => {
                let ty = pick(self.rng, &crate::types::VALUES);
                let number = scope.number(self.rng);
                let name = scope.bind(&Field::Attribute(ty), false);
                let rest = self.body(scope, depth - 1);
                format!("{{ let {name} = {}({number}); {}", ty.make, &rest[2..])
            }
            3 => {
                let condition = self.condition(&mut scope);
                let [then, otherwise] = [(); 2].map(|()| self.body(scope.clone(), depth - 1));
                format!("{{ if {condition} {then} else {otherwise} }}")
            }
            4 => {
                let number = scope.number(self.rng);
                let [zero, other] = [(); 2].map(|()| self.body(scope.clone(), 0));
                format!("{{ match {number} % 2 {{ 0 => {zero}, _ => {other} }} }}")
            }
            5 | 6 => {
                let Some(supply) = scope.take_supply(self.rng, |supply| !supply.ty.is_value()) else {
                    return self.body(scope, 0);
                };
                let cases = self.cases(&supply.ty, &scope, supply.smaller, 60);
                let arms = cases.into_iter().map(|(pattern, mut scope)| {
                    // A bare name is what the field held, under another name.
                    let names = scope.matched.iter_mut().flat_map(|(.., names)| names);
                    names.filter(|name| **name == supply.name).for_each(|name| name.clone_from(&pattern));
                    format!("{} => {}", unslot(&pattern), self.body(scope, 0))
                });
                format!("{{ match {} {{ {} }} }}", supply.name, arms.collect::<Vec<_>>().join(", "))
            }
            _ => format!("{{ {} }}", Builder::new(self.rng, self.system, self.owner, scope).finish()),
        }
    }
}

/// Marks a name in a pattern as a place where a deeper pattern may go.
fn slot(name: String) -> String {
    format!("«{name}»")
}

fn unslot(pattern: &str) -> String {
    pattern.replace(['«', '»'], "")
}
