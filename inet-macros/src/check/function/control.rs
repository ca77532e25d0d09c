//! Infers blocks, `if` and `match`.

use super::{Arm, Expr, ExprKind, Inference, Pattern, Statement, bare};
use crate::diagnostics::{Error, Place};
use crate::parse::diverges;
use crate::resolve::Ty;
use proc_macro2::Span;

impl Inference<'_> {
    pub(super) fn block(&mut self, block: &syn::Block, ty: &Ty) -> Expr {
        let place = Place::from(block.brace_token.span.join());
        let last = block.stmts.last().and_then(|last| {
            let (expr, is_ended) = as_expr(last)?;
            (!is_ended || diverges(&expr)).then_some(expr)
        });
        let kind = self.scoped(|this| {
            let statements = &block.stmts[..block.stmts.len() - usize::from(last.is_some())];
            let statements = statements.iter().filter_map(|statement| this.statement(statement)).collect();
            let result = match &last {
                Some(last) => this.expr(last, ty),
                None => this.nothing(
                    ty,
                    place,
                    "this block has no last expression",
                    "remove the `;` after its result",
                ),
            };
            ExprKind::Block(statements, result.into())
        });
        Expr { kind, ty: ty.clone(), place }
    }

    /// The `()` that is there for want of something else.
    fn nothing(&mut self, ty: &Ty, place: Place, found: &str, help: &str) -> Expr {
        if !self.checker.types.unify(ty, &Ty::unit(), place.start) {
            self.checker.mismatch(place, ty, found, help);
        }
        self.expr(&syn::parse_quote_spanned!(place.start=> ()), &Ty::unit())
    }

    fn statement(&mut self, statement: &syn::Stmt) -> Option<Statement> {
        if let syn::Stmt::Local(local) = statement {
            return self.binding(local);
        }
        let Some((expr, _)) = as_expr(statement) else {
            let error = Error::new(Place::of(statement), "the only items inside a function are functions");
            self.checker.errors.report(error.help("move this one outside the block"));
            return None;
        };
        if matches!(&expr, syn::Expr::Verbatim(tokens) if tokens.is_empty()) {
            return None;
        }
        Some(match self.infer(&expr) {
            Expr { kind: ExprKind::Rust(code), .. } => Statement::Effect(code),
            value => Statement::Let { pattern: Pattern::Wildcard, value, is_annotated: false },
        })
    }

    fn binding(&mut self, local: &syn::Local) -> Option<Statement> {
        let (pattern, ty) = self.annotated(&local.pat);
        let Some(syn::LocalInit { expr, diverge: None, .. }) = &local.init else {
            let error = match local.init {
                Some(_) => {
                    Error::new(local.let_token.span, "this `let … else` cannot leave the function from here")
                        .help("use `match` or `if let`")
                }
                None => {
                    Error::new(Place::of(local), "this `let` has no value").help("give it one: `let x = …;`")
                }
            };
            self.checker.errors.report(error);
            self.patterns([pattern].into_iter(), &[Ty::error()], false);
            return None;
        };
        let value = self.expr(expr, &ty);
        let pattern = self.irrefutable([pattern].into_iter(), &[ty], self.is_rust(&value)).pop()?;
        Some(Statement::Let { pattern, value, is_annotated: matches!(local.pat, syn::Pat::Type(_)) })
    }

    /// A pattern without its `: Type`, and that type.
    pub(super) fn annotated<'p>(&mut self, pattern: &'p syn::Pat) -> (&'p syn::Pat, Ty) {
        match pattern {
            syn::Pat::Type(typed) => (&typed.pat, self.annotation(&typed.ty)),
            _ => (pattern, self.fresh()),
        }
    }

    /// Whether it is a value, though its type may be unknown.
    fn is_rust(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Var(var) => self.is_value(*var),
            ExprKind::Construct(agent, parts) if self.checker.program.built_in.is_tuple(*agent) => {
                parts.iter().all(|part| self.is_rust(part))
            }
            kind => matches!(kind, ExprKind::Rust(_)),
        }
    }

    pub(super) fn conditional(&mut self, choice: &syn::ExprIf, ty: &Ty, place: Place) -> ExprKind {
        let (then, span) = (&choice.then_branch, choice.if_token.span);
        let otherwise = choice.else_branch.as_ref().map(|(_, otherwise)| &**otherwise);
        if otherwise.is_none() {
            self.nothing(ty, span.into(), "this `if` has no `else`", "add `else { … }`");
        }
        let unit = syn::parse_quote_spanned!(span=> {});
        let (otherwise, other_ty) =
            otherwise.map_or((&unit, Ty::unit()), |otherwise| (otherwise, ty.clone()));
        if let Some(rewritten) = with_let(&choice.cond, then, otherwise, span) {
            return self.expr(&rewritten, &other_ty).kind;
        }
        self.must_be_known(ty, place, "this `if`");
        let condition = self.expr(&choice.cond, &Ty::named("bool"));
        ExprKind::If([condition, self.block(then, ty), self.expr(otherwise, &other_ty)].into())
    }

    /// Whether it is an `&&` or `||` whose right side must not be built unless it is needed.
    pub(super) fn is_lazy(&mut self, binary: &syn::ExprBinary) -> bool {
        matches!(binary.op, syn::BinOp::And(_) | syn::BinOp::Or(_)) && !self.is_plain(&binary.right)
    }

    pub(super) fn short_circuit(&mut self, binary: &syn::ExprBinary, ty: &Ty, place: Place) -> ExprKind {
        let (truth, is_or) = (Ty::named("bool"), matches!(binary.op, syn::BinOp::Or(_)));
        self.expect(ty, &truth, place, "this is");
        let settled = syn::parse_quote_spanned!(place.start=> #is_or);
        let [left, right, settled] =
            [&*binary.left, &binary.right, &settled].map(|part| self.expr(part, &truth));
        ExprKind::If(if is_or { [left, settled, right] } else { [left, right, settled] }.into())
    }

    pub(super) fn choice(&mut self, choice: &syn::ExprMatch, ty: &Ty, place: Place) -> ExprKind {
        let on = self.infer(&choice.expr);
        let (is_rust, mut is_sound) = (self.is_rust(&on), true);
        self.must_be_known(ty, place, "this `match`");
        let arms = choice.arms.iter().map(|arm| {
            self.scoped(|this| {
                let before = this.checker.errors.count();
                let pattern =
                    this.patterns([&arm.pat].into_iter(), std::slice::from_ref(&on.ty), is_rust).remove(0);
                is_sound &= this.checker.errors.count() == before;
                let guard = arm.guard.as_ref().map(|(_, guard)| this.expr(guard, &Ty::named("bool")));
                Arm { pattern, guard, body: this.expr(&arm.body, ty) }
            })
        });
        let arms: Vec<_> = arms.collect();
        if is_sound {
            self.cover(&arms, &on);
        }
        ExprKind::Match(on.into(), arms)
    }
}

/// A statement's expression, and whether a `;` follows it.
fn as_expr(statement: &syn::Stmt) -> Option<(syn::Expr, bool)> {
    match statement {
        syn::Stmt::Expr(expr, end) => Some((expr.clone(), end.is_some())),
        syn::Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token }) => {
            Some((syn::ExprMacro { attrs: attrs.clone(), mac: mac.clone() }.into(), semi_token.is_some()))
        }
        _ => None,
    }
}

/// An `if let`, or a chain of `&&` with a `let` in it, in terms of `match`.
fn with_let(
    condition: &syn::Expr,
    then: &syn::Block,
    otherwise: &syn::Expr,
    span: Span,
) -> Option<syn::Expr> {
    match bare(condition) {
        syn::Expr::Let(syn::ExprLet { pat, expr, .. }) => {
            Some(syn::parse_quote_spanned!(span=> match (#expr) { #pat => #then, _ => #otherwise }))
        }
        syn::Expr::Binary(syn::ExprBinary { left, right, op: syn::BinOp::And(_), .. })
            if has_let(condition) =>
        {
            Some(
                syn::parse_quote_spanned!(span=> if #left { if #right #then else #otherwise } else #otherwise),
            )
        }
        _ => None,
    }
}

fn has_let(condition: &syn::Expr) -> bool {
    match condition {
        syn::Expr::Binary(binary) => has_let(&binary.left) || has_let(&binary.right),
        other => matches!(other, syn::Expr::Let(_)),
    }
}
