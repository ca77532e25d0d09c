//! Makes programs that are well-typed and end.

use super::syntax::{Arm, Expr, Function, Operator, Pattern, Program, Type, Var};
use fastrand::Rng;
use std::collections::BTreeMap;

const NAMES: Var = 8;

type Scope = BTreeMap<Var, Type>;

struct Generator {
    rng: Rng,
    functions: Vec<Function>,
    /// The types that this program uses, few enough for its variables to be used often.
    types: Vec<Type>,
}

pub fn program(seed: u64) -> Program {
    let mut generator = Generator { rng: Rng::with_seed(seed), functions: Vec::new(), types: Vec::new() };
    generator.choose_types();
    for _ in 0..2 {
        let function = generator.recursive();
        generator.functions.push(function);
    }
    let (first, second) = (generator.types[2].clone(), generator.types[3].clone());
    let output = Type::Pair([first, second].into());
    let closure = Type::Closure([output.clone(), output.clone()].into());
    let body = generator.binding(&output, &Scope::new(), 4, closure);
    generator.functions.push(Function { inputs: Vec::new(), output, body });
    Program(generator.functions)
}

fn list(item: &Type) -> Type {
    Type::List(item.clone().into())
}

fn closure(input: &Type, output: &Type) -> Type {
    Type::Closure([input.clone(), output.clone()].into())
}

fn binary(operator: Operator, a: Expr, b: Expr) -> Expr {
    Expr::Binary(operator, [a, b].into())
}

impl Generator {
    fn choose_types(&mut self) {
        self.types = vec![Type::Int, Type::Text];
        for index in 0..5 {
            let (a, b) = (self.ty(), self.ty());
            self.types.push(match (index, self.rng.u8(..3)) {
                (2, _) | (3.., 0) => closure(&a, &b),
                (0, _) | (_, 1) => list(&a),
                _ => Type::Pair([a, b].into()),
            });
        }
    }

    fn ty(&mut self) -> Type {
        self.types[self.rng.usize(..self.types.len())].clone()
    }

    /// A function that calls itself on the rest of a list.
    fn recursive(&mut self) -> Function {
        let (item, extra, output) = (self.ty(), self.ty(), self.ty());
        let inputs = vec![list(&item), extra.clone()];
        let mut scope: Scope = (0..).zip(inputs.clone()).collect();
        let empty = Arm { pattern: Pattern::Nil, guard: None, body: self.expr(&output, &scope, 1) };
        scope.extend([(2, item), (3, inputs[0].clone())]);
        let call = Expr::Call(self.functions.len(), vec![Expr::Var(3), self.expr(&extra, &scope, 1)]);
        scope.insert(4, output.clone());
        let bind = |var| Pattern::Bind(var, Pattern::Any.into());
        let body = Expr::Let(bind(4), output.clone(), [call, self.expr(&output, &scope, 3)].into());
        let arms = vec![empty, Arm { pattern: Pattern::Cons([bind(2), bind(3)].into()), guard: None, body }];
        Function { body: Expr::Match(Expr::Var(0).into(), inputs[0].clone(), arms), inputs, output }
    }

    fn expr(&mut self, ty: &Type, scope: &Scope, depth: u8) -> Expr {
        let var = self.variable(scope, |own| own == ty);
        let Some(below) = depth.checked_sub(1) else {
            return var.map_or_else(|| self.make(ty, scope, 0), Expr::Var);
        };
        let other = self.ty();
        let applied = self.variable(scope, |own| matches!(own, Type::Closure(parts) if parts[1] == *ty));
        let callee = self.functions.iter().rposition(|function| function.output == *ty);
        match (self.rng.u8(..12), var, applied.map(|var| (var, &scope[&var])), callee) {
            (0, Some(var), ..) => Expr::Var(var),
            (1, ..) => Expr::If([&Type::Bool, ty, ty].map(|ty| self.expr(ty, scope, below)).into()),
            (2 | 3, ..) => self.binding(ty, scope, depth, other),
            (4 | 5, ..) => self.choice(ty, scope, below, other),
            (6..=8, _, Some((var, Type::Closure(parts))), _) => {
                binary(Operator::Apply, Expr::Var(var), self.expr(&parts[0], scope, below))
            }
            (6, ..) => binary(
                Operator::Apply,
                self.expr(&closure(&other, ty), scope, below),
                self.expr(&other, scope, below),
            ),
            (7..=10, .., Some(index)) => {
                let inputs = self.functions[index].inputs.clone();
                Expr::Call(index, inputs.iter().map(|ty| self.expr(ty, scope, below)).collect())
            }
            _ => self.make(ty, scope, depth),
        }
    }

    fn variable(&mut self, scope: &Scope, fits: impl Fn(&Type) -> bool) -> Option<Var> {
        self.rng.choice(scope.iter().filter(|(_, ty)| fits(ty)).map(|(var, _)| *var).collect::<Vec<_>>())
    }

    /// An expression that only this type has.
    fn make(&mut self, ty: &Type, scope: &Scope, depth: u8) -> Expr {
        let (below, other, roll) = (depth.saturating_sub(1), self.ty(), self.rng.u8(..4));
        let (operator, a, b) = match ty {
            Type::Int if depth == 0 => return Expr::Int(self.rng.u64(..4)),
            Type::Int if roll == 0 => return Expr::Size(self.expr(&Type::Text, scope, below).into()),
            Type::Int => (Operator::Mix, Type::Int, Type::Int),
            Type::Bool if depth > 0 && roll == 0 => (Operator::And, Type::Bool, Type::Bool),
            Type::Bool => (Operator::Less, Type::Int, Type::Int),
            Type::Text if depth == 0 => return Expr::Text(self.rng.lowercase()),
            Type::Text => (Operator::Join, Type::Text, Type::Text),
            Type::List(_) if depth == 0 && roll < 2 => return Expr::Nil,
            Type::List(item) if depth > 0 && roll == 0 => {
                (Operator::Map, closure(&other, item), list(&other))
            }
            Type::List(item) if depth > 1 && roll == 1 => {
                (Operator::Filter, closure(item, &Type::Bool), ty.clone())
            }
            Type::List(item) => (Operator::Cons, (**item).clone(), ty.clone()),
            Type::Pair(parts) => (Operator::Pair, parts[0].clone(), parts[1].clone()),
            Type::Closure(parts) => {
                let (var, mut inner) = (self.rng.u8(..NAMES), scope.clone());
                inner.insert(var, parts[0].clone());
                return Expr::Closure(var, parts.clone(), self.expr(&parts[1], &inner, depth).into());
            }
        };
        binary(operator, self.expr(&a, scope, below), self.expr(&b, scope, below))
    }

    fn binding(&mut self, ty: &Type, scope: &Scope, depth: u8, bound: Type) -> Expr {
        let (value, mut names) = (self.expr(&bound, scope, (depth - 1).min(2)), Scope::new());
        let pattern = self.pattern(&bound, &mut names, 0);
        let inner = scope.clone().into_iter().chain(names).collect();
        Expr::Let(pattern, bound, [value, self.expr(ty, &inner, depth - 1)].into())
    }

    fn choice(&mut self, ty: &Type, scope: &Scope, depth: u8, other: Type) -> Expr {
        let (on, matched) = match self.variable(scope, |ty| matches!(ty, Type::List(_) | Type::Pair(_))) {
            Some(var) if self.rng.bool() => (Expr::Var(var), scope[&var].clone()),
            _ => (self.expr(&other, scope, depth), other),
        };
        let arms = (0..self.rng.u8(2..4)).rev().map(|left| {
            let mut names = Scope::new();
            let pattern = self.pattern(&matched, &mut names, if left > 0 { 2 } else { 0 });
            let inner = scope.clone().into_iter().chain(names).collect();
            let guard = (left > 0 && self.rng.bool()).then(|| self.expr(&Type::Bool, &inner, depth.min(2)));
            Arm { pattern, guard, body: self.expr(ty, &inner, depth) }
        });
        let arms = arms.collect();
        Expr::Match(on.into(), matched, arms)
    }

    /// With no `depth` it matches anything.
    fn pattern(&mut self, ty: &Type, names: &mut Scope, depth: u8) -> Pattern {
        let roll = self.rng.u8(..4);
        let inner = match ty {
            Type::Pair(parts) if roll > 0 => {
                return Pattern::Pair(parts.each_ref().map(|ty| self.pattern(ty, names, depth)).into());
            }
            Type::Int if depth > 0 && roll < 2 => Pattern::Int(self.rng.u64(..3)),
            Type::List(_) if depth > 0 && roll == 0 => Pattern::Nil,
            Type::List(item) if depth > 0 => {
                Pattern::Cons([item, ty].map(|ty| self.pattern(ty, names, depth - 1)).into())
            }
            _ => Pattern::Any,
        };
        let var = self.rng.u8(..NAMES);
        if names.contains_key(&var) || !(matches!(inner, Pattern::Any) || self.rng.bool()) {
            return inner;
        }
        names.insert(var, ty.clone());
        Pattern::Bind(var, inner.into())
    }
}
