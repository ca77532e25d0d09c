//! Random programs that are well typed. Recursion is structural, so each of them ends.

use super::walk::Expr;
use fastrand::Rng;

#[derive(Clone, PartialEq)]
enum Type {
    Nat,
    List(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

struct Generator {
    random: Rng,
    scope: Vec<(usize, Type)>,
    names: usize,
}

pub fn program(seed: u64) -> Expr {
    let mut generator = Generator { random: Rng::with_seed(seed), scope: Vec::new(), names: 0 };
    let ty = Type::Pair(Type::Nat.into(), generator.ty(1).into());
    generator.expr(&ty, 5)
}

fn constructors(ty: &Type) -> Vec<(&'static str, Vec<Type>)> {
    match ty {
        Type::Nat => vec![("Z", vec![]), ("S", vec![Type::Nat])],
        Type::List(item) => vec![("Nil", vec![]), ("Cons", vec![(**item).clone(), ty.clone()])],
        Type::Pair(a, b) => vec![("Pair", vec![(**a).clone(), (**b).clone()])],
        Type::Function(..) => Vec::new(),
    }
}

fn apply(function: Expr, argument: Expr) -> Expr {
    Expr::Apply(function.into(), argument.into())
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        match if depth == 0 { 0 } else { self.random.u8(..6) } {
            0 | 1 => Type::Nat,
            2 => Type::List(self.ty(depth - 1).into()),
            3 => Type::Pair(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            _ => Type::Function(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
        }
    }

    fn name(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    fn bind(&mut self, ty: &Type) -> usize {
        let name = self.name();
        self.scope.push((name, ty.clone()));
        name
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> Expr {
        let below = depth.saturating_sub(1);
        match if depth == 0 { 0 } else { self.random.u8(..9) } {
            0..=2 => self.used(ty, depth).unwrap_or_else(|| self.made(ty, below)),
            3 => self.made(ty, below),
            4 => {
                let from = self.ty(2);
                apply(
                    self.expr(&Type::Function(from.clone().into(), ty.clone().into()), below),
                    self.expr(&from, below),
                )
            }
            5 | 6 => self.scoped(|this| {
                let of = this.ty(2);
                let value = this.expr(&of, below);
                Expr::Let(this.bind(&of), value.into(), this.expr(ty, below).into())
            }),
            7 => self.case(ty, below),
            _ => self.fold(ty, below),
        }
    }

    /// A variable, or a call of one.
    fn used(&mut self, ty: &Type, depth: u32) -> Option<Expr> {
        let fits = |it: &Type| it == ty || (depth > 0 && matches!(it, Type::Function(_, to) if **to == *ty));
        let fitting: Vec<_> = self.scope.iter().filter(|(_, it)| fits(it)).cloned().collect();
        Some(match self.random.choice(fitting)? {
            (name, Type::Function(from, to)) if *to == *ty => {
                apply(Expr::Variable(name), self.expr(&from, depth - 1))
            }
            (name, _) => Expr::Variable(name),
        })
    }

    fn made(&mut self, ty: &Type, depth: u32) -> Expr {
        if let Type::Function(from, to) = ty {
            return self.scoped(|this| Expr::Function(this.bind(from), this.expr(to, depth).into()));
        }
        let mut all = constructors(ty);
        let (name, fields) = all.remove(if self.random.u8(..5) < 2 { 0 } else { all.len() - 1 });
        Expr::Construct(name, fields.iter().map(|field| self.expr(field, depth)).collect())
    }

    fn case(&mut self, ty: &Type, depth: u32) -> Expr {
        let of = self.ty(2);
        let subject = self.expr(&of, depth);
        let mut nestings = vec![2; self.random.usize(1..=3)];
        // Most end with a row that takes anything.
        nestings.extend((self.random.u8(..8) > 0).then_some(0));
        let row = |nesting| self.scoped(|this| (this.pattern(&of, nesting), this.expr(ty, depth)));
        Expr::Case(subject.into(), nestings.into_iter().map(row).collect())
    }

    fn pattern(&mut self, ty: &Type, nesting: u32) -> Expr {
        match self.random.choice(constructors(ty)).filter(|_| nesting > self.random.u32(..2)) {
            Some((name, fields)) => {
                Expr::Construct(name, fields.iter().map(|field| self.pattern(field, nesting - 1)).collect())
            }
            None => Expr::Variable(self.bind(ty)),
        }
    }

    /// A recursion over a number or a list. Its function is called only on the last field.
    fn fold(&mut self, ty: &Type, depth: u32) -> Expr {
        let of = if self.random.bool() { Type::Nat } else { Type::List(self.ty(1).into()) };
        let (function, parameter) = (self.name(), self.name());
        let row = |(name, fields): (_, Vec<Type>)| {
            self.scoped(|this| {
                let fields: Vec<_> = fields.iter().map(|field| this.bind(field)).collect();
                let body = match fields.last() {
                    Some(&rest) => {
                        let call = apply(Expr::Variable(function), Expr::Variable(rest));
                        Expr::Let(this.bind(ty), call.into(), this.expr(ty, depth).into())
                    }
                    None => this.expr(ty, depth),
                };
                (Expr::Construct(name, fields.into_iter().map(Expr::Variable).collect()), body)
            })
        };
        let case =
            Expr::Case(Expr::Variable(parameter).into(), constructors(&of).into_iter().map(row).collect());
        apply(Expr::Fix(function, parameter, case.into()), self.expr(&of, depth))
    }
}
