//! Guesses the types of Rust expressions from their form, for where nothing else tells them.
//!
//! Rustc checks every type that ends on a wire, so a wrong guess is a compile error and never a fault.

use super::{Code, Inference, bare, holes, word};
use crate::parse::key;
use crate::resolve::{Head, Ty};

#[derive(Default)]
pub struct Guesses {
    links: Vec<Link>,
    /// The types of literals without a suffix, each with the type that Rust falls back on.
    literals: Vec<(Ty, &'static str)>,
}

/// Two types that are probably one.
struct Link {
    sides: [Ty; 2],
    /// Set where that is only so for numbers, as for the operands of `*`.
    is_arithmetic: bool,
}

impl Guesses {
    pub fn same(&mut self, a: &Ty, b: &Ty) {
        self.links.push(Link { sides: [a.clone(), b.clone()], is_arithmetic: false });
    }

    fn same_number(&mut self, a: &Ty, b: &Ty) {
        self.links.push(Link { sides: [a.clone(), b.clone()], is_arithmetic: true });
    }
}

impl Inference<'_> {
    /// The type that `expr`, which is part of `code`, seems to have.
    pub(super) fn evident(&mut self, expr: &syn::Expr, code: &Code) -> Ty {
        use syn::Expr as E;
        let ty = self.fresh();
        match bare(expr) {
            E::Path(_) => match word(expr).and_then(holes::number).and_then(|at| code.operands.get(at)) {
                Some((operand, access)) => {
                    let part = |ty: Ty, member: &syn::Member| match member {
                        syn::Member::Unnamed(at) if ty.head == Head::Tuple => {
                            ty.args.get(at.index as usize).cloned()
                        }
                        _ => None,
                    };
                    return access.members.iter().try_fold(self.resolve(&operand.ty), part).unwrap_or(ty);
                }
                None => return ty,
            },
            E::Lit(literal) => return self.literal(&literal.lit, ty),
            E::Cast(cast) => return self.annotation(&cast.ty),
            E::Tuple(unit) if unit.elems.is_empty() => return Ty::unit(),
            E::Macro(call) if call.mac.path.is_ident("format") => return Ty::named("String"),
            E::Unary(unary) if !matches!(unary.op, syn::UnOp::Deref(_)) => {
                return self.evident(&unary.expr, code);
            }
            E::Struct(syn::ExprStruct { path, .. }) if path.segments.len() == 1 => {
                self.guesses.same(&ty, &Ty::plain(&syn::parse_quote!(#path)));
            }
            E::Call(call) => self.made_by(call, code, &ty),
            E::Binary(binary) => return self.operation(binary, code, ty),
            E::MethodCall(call) => {
                let receiver = self.evident(&call.receiver, code);
                match key(&call.method).as_str() {
                    "len" | "count" => return Ty::named("usize"),
                    "to_string" => return Ty::named("String"),
                    "clone" => return receiver,
                    "min" | "max" | "abs" | "pow" | "sqrt" | "rem_euclid" => {
                        self.guesses.same_number(&ty, &receiver)
                    }
                    name if name.starts_with("is_") => return Ty::named("bool"),
                    name if name.starts_with("wrapping_") || name.starts_with("saturating_") => {
                        return receiver;
                    }
                    _ => {}
                }
            }
            E::Block(inner) => self.result(&inner.block, code, &ty),
            E::If(choice) => {
                self.evident(&choice.cond, code);
                self.result(&choice.then_branch, code, &ty);
                choice.else_branch.iter().for_each(|(_, otherwise)| self.branch(otherwise, code, &ty));
            }
            E::Match(choice) => choice.arms.iter().for_each(|arm| self.branch(&arm.body, code, &ty)),
            _ => {}
        }
        ty
    }

    /// `Some(x)`, and the likes of `String::new()` and `u64::from(x)`.
    fn made_by(&mut self, call: &syn::ExprCall, code: &Code, ty: &Ty) {
        let syn::Expr::Path(callee) = &*call.func else { return };
        let guess = match Vec::from_iter(&callee.path.segments)[..] {
            [some] if some.ident == "Some" && call.args.len() == 1 => {
                let inner = self.evident(&call.args[0], code);
                Ty::rust(syn::parse_quote!(Option<_>), |_| inner.clone())
            }
            [owner, maker] if ["new", "from", "default"].iter().any(|name| maker.ident == name) => {
                self.annotation(&syn::parse_quote!(#owner))
            }
            _ => return,
        };
        self.guesses.same(ty, &guess);
    }

    fn result(&mut self, block: &syn::Block, code: &Code, ty: &Ty) {
        if let Some(syn::Stmt::Expr(last, None)) = block.stmts.last() {
            self.branch(last, code, ty);
        }
    }

    fn branch(&mut self, expr: &syn::Expr, code: &Code, ty: &Ty) {
        let own = self.evident(expr, code);
        self.guesses.same(ty, &own);
    }

    fn operation(&mut self, binary: &syn::ExprBinary, code: &Code, ty: Ty) -> Ty {
        use syn::BinOp as B;
        let (left, right) = (self.evident(&binary.left, code), self.evident(&binary.right, code));
        match binary.op {
            B::And(_) | B::Or(_) => return Ty::named("bool"),
            B::Shl(_) | B::Shr(_) | B::ShlAssign(_) | B::ShrAssign(_) => {}
            _ => self.guesses.same_number(&left, &right),
        }
        match binary.op {
            B::Eq(_) | B::Ne(_) | B::Lt(_) | B::Le(_) | B::Gt(_) | B::Ge(_) => return Ty::named("bool"),
            _ if quote::ToTokens::to_token_stream(&binary.op).to_string().ends_with('=') => {
                return Ty::unit();
            }
            _ => self.guesses.same_number(&ty, &left),
        }
        ty
    }

    fn literal(&mut self, literal: &syn::Lit, unknown: Ty) -> Ty {
        let (suffix, default) = match literal {
            syn::Lit::Int(int) => (int.suffix(), "i32"),
            syn::Lit::Float(float) => (float.suffix(), "f64"),
            syn::Lit::Bool(_) => return Ty::named("bool"),
            syn::Lit::Char(_) => return Ty::named("char"),
            syn::Lit::Byte(_) => return Ty::named("u8"),
            syn::Lit::Str(_) => return Ty::plain(&syn::parse_quote!(&'static str)),
            _ => return unknown,
        };
        if syn::parse_str::<proc_macro2::Ident>(suffix).is_ok() {
            return Ty::named(suffix);
        }
        self.guesses.literals.push((unknown.clone(), default));
        unknown
    }

    /// Fills in what is still unknown from the guesses, and from literals last.
    pub(super) fn guess(&mut self) {
        let Guesses { mut links, literals } = std::mem::take(&mut self.guesses);
        self.follow(&mut links);
        for (ty, default) in literals {
            if self.assume(&ty, &Ty::named(default)) {
                self.follow(&mut links);
            }
        }
    }

    fn follow(&mut self, links: &mut Vec<Link>) {
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, links.len()) > links.len() {
            links.retain(|link| {
                let [a, b] = link.sides.each_ref().map(|side| self.resolve(side));
                let (unknown, known) = if a.is_unknown() { (a, b) } else { (b, a) };
                if known.is_value() && (!link.is_arithmetic || known.is_primitive()) {
                    self.assume(&unknown, &known);
                }
                known.is_unknown()
            });
            links.reverse();
        }
    }

    /// Says whether the type was unknown until now.
    fn assume(&mut self, ty: &Ty, guess: &Ty) -> bool {
        self.resolve(ty).is_unknown() && self.checker.types.unify(ty, guess, self.checker.definition.span)
    }
}
