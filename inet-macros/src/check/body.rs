//! Checks the statements and branches of a body.

use super::checker::{Checker, Vars};
use super::pattern::{LeftSide, type_within};
use super::{Arm, Body, End, Pattern, PatternKind, Step, VarKind};
use crate::diagnostics::{Error, Place};
use crate::ir::FieldKind;
use crate::parse::ast::{self, Form};
use crate::parse::{self, key, notation};
use syn::visit::Visit;

/// The most Rust statements on one path through a body. Each deepens the generated code.
const STATEMENTS: usize = 256;

impl Checker<'_> {
    pub fn body(&mut self, mut vars: Vars, body: &ast::Body) -> Body {
        let mut statements = body.steps.iter().filter_map(|step| match step {
            ast::Step::Rust(statement) => Some(statement),
            ast::Step::Equation(_) => None,
        });
        let outer = self.statements;
        self.statements += statements.clone().count();
        if let Some(extra) = STATEMENTS.checked_sub(outer).and_then(|left| statements.nth(left)) {
            let error = Error::new(
                Place::of(extra),
                format!("this body has over {STATEMENTS} statements, the limit"),
            );
            self.errors.report(error.help("move them into a Rust function"));
        }
        let steps = body.steps.iter().flat_map(|step| match step {
            ast::Step::Equation(sides) => {
                let equations = self.hoist(&vars, sides);
                equations.iter().map(|sides| Step::Equation(self.equation(&mut vars, sides))).collect()
            }
            ast::Step::Rust(statement) => vec![self.statement(&mut vars, statement)],
        });
        let body = Body { steps: steps.collect(), end: self.end(vars, &body.end), place: body.place };
        self.statements = outer;
        body
    }

    /// What follows the patterns of a rule or of a `match` arm.
    pub fn arm(
        &mut self,
        vars: Vars,
        patterns: Vec<Pattern>,
        guard: Option<&syn::Expr>,
        body: &ast::Body,
        place: Place,
    ) -> Arm {
        let guard = guard.map(|guard| self.expression(&vars, guard.clone()).0);
        Arm { patterns, guard, body: self.body(vars, body), place }
    }

    fn statement(&mut self, vars: &mut Vars, statement: &syn::Stmt) -> Step {
        if let syn::Stmt::Expr(syn::Expr::Assign(assignment), _) = statement
            && self.is_term(vars, &assignment.left)
        {
            self.errors.report(notation::equals(
                assignment.eq_token.span,
                &assignment.left,
                &assignment.right,
            ));
        }
        let (code, bound) =
            self.code(vars, statement.clone(), |names, statement| names.visit_stmt(statement));
        let binds = self.declare_values(vars, &bound);
        if let syn::Stmt::Local(syn::Local { pat: syn::Pat::Type(typed), .. }) = statement {
            // The annotation is Rust's to judge. It only serves here as a hint.
            let ty = self.program.ty(self.unit, &self.definition.params, &typed.ty, &mut Default::default());
            for (name, &var) in bound.iter().zip(&binds) {
                if let Some(ty) =
                    type_within(&typed.pat, &ty, name).filter(|ty| ty.is_value() && !ty.has_error())
                {
                    self.definition.vars[var].ty = ty;
                }
            }
        }
        Step::Rust(Box::new(code), binds)
    }

    /// Whether the left side of an assignment is a wire or an agent, and nothing that Rust could assign to.
    fn is_term(&mut self, vars: &Vars, left: &syn::Expr) -> bool {
        let name = |expr: &syn::Expr| {
            if let syn::Expr::Path(name) = expr { name.path.get_ident().cloned() } else { None }
        };
        match left {
            syn::Expr::Call(call) => name(&call.func).is_some_and(|name| self.agent_named(&name).is_some()),
            _ => name(left).is_some_and(|name| {
                vars.get(&key(&name)).is_none_or(|&var| self.definition.vars[var].kind != VarKind::Value)
            }),
        }
    }

    fn end(&mut self, vars: Vars, end: &ast::End) -> End {
        match end {
            ast::End::Done => End::Done,
            ast::End::Diverges => End::Diverges,
            ast::End::If { condition, then, otherwise } => {
                let (condition, bound) = self.expression(&vars, (**condition).clone());
                let mut inner = vars.clone();
                let binds = self.declare_values(&mut inner, &bound);
                let (then, otherwise) = (self.body(inner, then).into(), self.body(vars, otherwise).into());
                End::If { condition: condition.into(), binds, then, otherwise }
            }
            ast::End::Match { on, arms } => self.choice(&vars, on, arms),
        }
    }

    fn choice(&mut self, vars: &Vars, on: &ast::Term, arms: &[ast::Arm]) -> End {
        let named = if let Form::Name(name) = &on.form { vars.get(&key(name)).copied() } else { None };
        if named.is_some_and(|var| self.definition.vars[var].kind == VarKind::Local) {
            self.solve();
        }
        let ty = match named {
            Some(var) => self.types.resolve(&self.definition.vars[var].ty),
            None => self.types.fresh(),
        };
        let is_wire =
            |kind| !ty.is_value() && kind != VarKind::Value && !(kind == VarKind::Local && ty.is_unknown());
        let wire = named.filter(|&var| is_wire(self.definition.vars[var].kind));
        let arms = arms.iter().map(|arm| {
            let (mut left, place) = (LeftSide::default(), arm.pattern.place());
            let pattern = if wire.is_some() {
                self.pattern(&mut left, &arm.pattern, &ty, FieldKind::Input)
            } else {
                Pattern {
                    kind: self.rust_pattern(&mut left, &arm.pattern, &ty).unwrap_or(PatternKind::Wildcard),
                    place,
                }
            };
            let mut vars = vars.clone();
            vars.extend(left.vars);
            self.arm(vars, vec![pattern], arm.guard.as_ref(), &arm.body, place)
        });
        let (arms, place) = (arms.collect(), on.place());
        if let Some(on) = wire {
            return End::Switch { on, place, arms };
        }
        match parse::rust(&on.tokens, place.start) {
            Ok(expr) => End::Match { on: self.expression(vars, expr).0.into(), arms },
            Err(error) => {
                self.errors.report(error);
                End::Diverges
            }
        }
    }
}
