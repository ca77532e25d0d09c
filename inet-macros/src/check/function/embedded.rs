//! Cuts the function's variables and calls out of a Rust expression, and notes which of them it moves.

use super::holes::{hole, replace};
use super::settle::Duty;
use super::{Access, Code, Expr, Inference, bare, word};
use crate::check::is_capitalised;
use crate::diagnostics::{Error, Place};
use crate::parse::function::is_rest;
use crate::parse::{key, scan};
use crate::resolve::Ty;
use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

struct Cutter<'i, 'a> {
    inference: &'i mut Inference<'a>,
    operands: Vec<(Expr, Access)>,
    /// The variables that the Rust code has bound itself.
    bound: Vec<String>,
    branches: Vec<(usize, usize)>,
    choices: usize,
    loops: usize,
    closures: usize,
    /// The name of the Rust function whose arguments these are.
    callee: Option<Ident>,
}

impl Inference<'_> {
    /// The code, and the type that it seems to have.
    pub(super) fn embed(&mut self, syntax: &syn::Expr) -> (Code, Ty) {
        let (operands, bound, branches) = (Vec::new(), Vec::new(), Vec::new());
        let mut cutter = Cutter {
            inference: self,
            operands,
            bound,
            branches,
            choices: 0,
            loops: 0,
            closures: 0,
            callee: None,
        };
        let mut expr = syntax.clone();
        cutter.visit_expr_mut(&mut expr);
        let operands =
            cutter.operands.into_iter().map(|(operand, access)| (operand, access.into())).collect();
        let code = Code { tokens: expr.to_token_stream(), operands };
        let ty = self.evident(&expr, &code);
        (code, ty)
    }
}

impl Cutter<'_, '_> {
    fn is_variable(&self, name: &Ident) -> bool {
        !self.bound.contains(&key(name)) && self.inference.variable(name).is_some()
    }

    fn is_part(&mut self, field: &syn::ExprField) -> bool {
        self.bound.is_empty() && self.loops + self.closures == 0 && self.inference.is_part(field)
    }

    /// Makes an operand of `syntax`, and gives the hole that stands for it.
    fn cut(&mut self, syntax: &syn::Expr, members: Vec<syn::Member>, is_move: bool) -> Ident {
        let operand = self.inference.infer(syntax);
        let (place, ty) = (operand.place, operand.ty.clone());
        self.inference.duties.push(Duty::Operand { ty, place, callee: self.callee.clone() });
        let (is_in_loop, branches) = (self.loops > 0, self.branches.clone());
        self.operands.push((operand, Access { members, is_move, is_in_loop, branches, span: place.start }));
        hole(self.operands.len() - 1, place.start)
    }

    fn borrow(&mut self, name: &Ident) -> Ident {
        self.cut(&syn::parse_quote!(#name), Vec::new(), false)
    }

    fn visit(&mut self, expr: &mut syn::Expr, is_move: bool) {
        let (mut root, mut members) = (bare(expr), Vec::new());
        while let syn::Expr::Field(field) = root
            && !self.is_part(field)
        {
            members.insert(0, field.member.clone());
            root = bare(&field.base);
        }
        let name =
            if matches!(root, syn::Expr::Field(_)) || word(root).is_some_and(|name| self.is_variable(name)) {
                self.cut(root, members, is_move)
            } else if self.is_own(expr) {
                self.cut(expr, Vec::new(), is_move)
            } else {
                return self.descend(expr, is_move);
            };
        *expr = syn::parse_quote!(#name);
    }

    /// Whether it is something that the net must work out before the Rust code runs.
    fn is_own(&mut self, expr: &syn::Expr) -> bool {
        let is_repeated = self.loops + self.closures > 0;
        let is_own = match expr {
            syn::Expr::Call(call) => {
                let callee = word(&call.func);
                !callee.is_some_and(|name| self.bound.contains(&key(name)))
                    && self.inference.is_own_call(call)
            }
            syn::Expr::Array(array) => {
                matches!(array.elems.last(), Some(syn::Expr::Call(last)) if word(&last.func).is_some_and(is_rest))
            }
            _ if is_repeated || !self.bound.is_empty() => false,
            syn::Expr::Binary(binary) => self.inference.is_lazy(binary),
            syn::Expr::Block(block) if block.label.is_some() => false,
            syn::Expr::If(_) | syn::Expr::Match(_) | syn::Expr::Block(_) => !self.inference.is_plain(expr),
            _ => false,
        };
        if is_own && (is_repeated || !self.bound.is_empty()) {
            let error = Error::new(
                Place::of(expr),
                "Rust code cannot wait for this inside its own closure, loop or block",
            )
            .help(
                "work it out first with `let`; to repeat it, use recursion, or `map` or `fold` on a `List`",
            );
            self.inference.checker.errors.report(error);
        }
        is_own
    }

    fn descend(&mut self, expr: &mut syn::Expr, is_move: bool) {
        use syn::Expr as E;
        let callee = if let E::Call(call) = expr { word(&call.func).cloned() } else { None };
        let (outer, scope) = (std::mem::replace(&mut self.callee, callee), self.bound.len());
        let is_loop = usize::from(matches!(expr, E::While(_) | E::Loop(_)));
        let is_closure = usize::from(matches!(expr, E::Closure(_) | E::Async(_)));
        (self.loops, self.closures) = (self.loops + is_loop, self.closures + is_closure);
        // A `let` in a condition binds for what comes after it.
        let keeps_bindings = matches!(expr, E::Let(_) | E::Binary(_));
        match expr {
            E::Paren(syn::ExprParen { expr, .. }) | E::Group(syn::ExprGroup { expr, .. }) => {
                self.visit(expr, is_move)
            }
            E::Reference(syn::ExprReference { expr, .. })
            | E::Field(syn::ExprField { base: expr, .. })
            | E::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. }) => self.visit(expr, false),
            E::Index(syn::ExprIndex { expr: place, index: value, .. })
            | E::Assign(syn::ExprAssign { left: place, right: value, .. }) => {
                self.visit(place, false);
                self.visit(value, true);
            }
            E::Binary(binary) => {
                let operator = binary.op.to_token_stream().to_string();
                let compares = ["==", "!=", "<", "<=", ">", ">="].contains(&operator.as_str());
                self.visit(&mut binary.left, !compares && !operator.ends_with('='));
                self.visit(&mut binary.right, !compares);
            }
            E::Call(call) => {
                self.visit(&mut call.func, false);
                call.args.iter_mut().for_each(|argument| self.visit(argument, true));
            }
            E::MethodCall(call) => {
                self.visit(&mut call.receiver, consumes(&call.method));
                call.args.iter_mut().for_each(|argument| self.visit(argument, true));
            }
            E::Let(test) => {
                self.visit(&mut test.expr, true);
                self.visit_pat_mut(&mut test.pat);
            }
            E::If(choice) => {
                self.visit(&mut choice.cond, true);
                let number = self.next_choice();
                self.branch(number, 0, |this| this.visit_block_mut(&mut choice.then_branch));
                self.bound.truncate(scope);
                if let Some((_, otherwise)) = &mut choice.else_branch {
                    self.branch(number, 1, |this| this.visit(otherwise, true));
                }
            }
            E::Match(choice) => self.choice(choice),
            E::ForLoop(each) => {
                self.visit(&mut each.expr, true);
                self.visit_pat_mut(&mut each.pat);
                self.loops += 1;
                self.visit_block_mut(&mut each.body);
                self.loops -= 1;
            }
            E::Macro(call) => {
                let named = self.arguments(&mut call.mac);
                if !named.is_empty() {
                    let holes: Vec<_> = named.iter().map(|name| self.borrow(name)).collect();
                    *expr = syn::parse_quote!(({ #(let #named = &#holes;)* #expr }));
                }
            }
            E::Return(jump) if self.closures == 0 => self.escapes(jump.return_token.span),
            E::Break(syn::ExprBreak { label: None, .. }) | E::Continue(_) if self.loops == 0 => {
                let error = Error::new(Place::of(&expr), "this is not inside a loop");
                self.inference.checker.errors.report(error.help("choose what follows with `if … else`"));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        (self.loops, self.closures, self.callee) = (self.loops - is_loop, self.closures - is_closure, outer);
        if !keeps_bindings {
            self.bound.truncate(scope);
        }
    }

    fn choice(&mut self, choice: &mut syn::ExprMatch) {
        self.visit(&mut choice.expr, true);
        let (number, scope) = (self.next_choice(), self.bound.len());
        for (index, arm) in choice.arms.iter_mut().enumerate() {
            self.visit_pat_mut(&mut arm.pat);
            arm.guard.iter_mut().for_each(|(_, guard)| self.visit(guard, true));
            self.branch(number, index, |this| this.visit(&mut arm.body, true));
            self.bound.truncate(scope);
        }
    }

    fn next_choice(&mut self) -> usize {
        self.choices += 1;
        self.choices
    }

    fn branch(&mut self, choice: usize, index: usize, visit: impl FnOnce(&mut Self)) {
        self.branches.push((choice, index));
        visit(self);
        self.branches.pop();
    }

    /// Visits a macro's arguments, and gives the variables that its format strings name.
    fn arguments(&mut self, call: &mut syn::Macro) -> Vec<Ident> {
        let (tokens, mut named) = (Vec::from_iter(call.tokens.clone()), Vec::new());
        scan::interpolated(&tokens, &mut named);
        named.retain(|name| self.is_variable(name));
        let is_move = call.path.is_ident("vec") || call.path.is_ident("dbg");
        let as_list = call.parse_body_with(Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
        let as_repeat = call.parse_body_with(Punctuated::<syn::Expr, syn::Token![;]>::parse_terminated);
        call.tokens = match (as_list, as_repeat) {
            (Ok(list), _) if !call.path.is_ident("matches") => self.list(list, is_move),
            (_, Ok(repeat)) => self.list(repeat, is_move),
            _ => self.tokens(call),
        };
        named
    }

    fn list<P: ToTokens>(
        &mut self,
        mut list: Punctuated<syn::Expr, P>,
        is_move: bool,
    ) -> proc_macro2::TokenStream {
        for argument in &mut list {
            match argument {
                syn::Expr::Assign(named) => self.visit(&mut named.right, is_move),
                _ => self.visit(argument, is_move),
            }
        }
        list.into_token_stream()
    }

    /// The arguments of `matches!`, or of a macro whose syntax is its own.
    fn tokens(&mut self, call: &syn::Macro) -> proc_macro2::TokenStream {
        let (tokens, mut names) = (Vec::from_iter(call.tokens.clone()), Vec::new());
        let comma = scan::find(&tokens, &[","]).filter(|_| call.path.is_ident("matches"));
        if let Some(comma) = comma {
            let (on, arm) = (scan::stream(&tokens[..comma]), scan::stream(&tokens[comma + 1..]));
            if let Ok(mut choice) = syn::parse2::<syn::ExprMatch>(quote::quote!(match (#on) { #arm => () })) {
                self.visit(&mut choice.expr, false);
                let scope = self.bound.len();
                let arms = choice.arms.iter_mut().map(|arm| {
                    self.visit_pat_mut(&mut arm.pat);
                    let guard = arm.guard.iter_mut().map(|(word, guard)| {
                        self.visit(guard, true);
                        quote::quote!(#word #guard)
                    });
                    let pattern = &arm.pat;
                    quote::quote!(#pattern #(#guard)*)
                });
                let (arms, on) = (arms.collect::<Vec<_>>(), bare(&choice.expr));
                self.bound.truncate(scope);
                return quote::quote!(#on, #(#arms)*);
            }
        }
        scan::names(&tokens, &mut names);
        replace(call.tokens.clone(), &mut |name| {
            (names.contains(name) && self.is_variable(name)).then(|| self.borrow(name).into_token_stream())
        })
    }

    fn escapes(&mut self, span: Span) {
        let error = Error::new(span, "this `return` cannot leave the function from here")
            .help("use `if … else` or `match`, or return early with `if … { return …; }` as a statement");
        self.inference.checker.errors.report(error);
    }
}

impl VisitMut for Cutter<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut syn::Expr) {
        self.visit(expr, true);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let scope = self.bound.len();
        visit_mut::visit_block_mut(self, block);
        self.bound.truncate(scope);
    }

    fn visit_stmt_mut(&mut self, statement: &mut syn::Stmt) {
        match statement {
            syn::Stmt::Local(local) => {
                local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
                self.visit_pat_mut(&mut local.pat);
            }
            syn::Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token }) => {
                let mut call = syn::ExprMacro { attrs: attrs.clone(), mac: mac.clone() }.into();
                self.visit(&mut call, true);
                *statement = syn::Stmt::Expr(call, *semi_token);
            }
            syn::Stmt::Expr(expr, _) => self.visit(expr, true),
            syn::Stmt::Item(_) => {}
        }
    }

    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.bound.extend(Some(key(&binding.ident)).filter(|_| !is_capitalised(&binding.ident)));
        visit_mut::visit_pat_ident_mut(self, binding);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit(&mut field.expr, true);
    }
}

/// Whether Rust's conventions say that a method takes `self` by value.
fn consumes(method: &Ident) -> bool {
    let name = key(method);
    name.starts_with("into") || name.starts_with("unwrap") || name == "expect"
}
