//! What the compiler needs to know of the Rust in a rule: the names that it reads and binds.

use crate::diagnostics::Error;
use crate::parse::{key, scan};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};

/// Whether Rust's conventions make it a constant, a variant or an agent, and no variable.
pub fn is_capitalised(name: &Ident) -> bool {
    key(name).starts_with(char::is_uppercase)
}

pub fn is_prelude(name: &Ident) -> bool {
    ["Some", "None", "Ok", "Err"].contains(&key(name).as_str())
}

/// Whether it is written as `MAX_SIZE` is.
pub fn is_constant(name: &Ident) -> bool {
    let name = key(name);
    !name.contains(char::is_lowercase) && name.matches(char::is_uppercase).count() > 1
}

/// Follows Rust's scopes through a piece of code.
#[derive(Default)]
pub struct Names {
    /// The variables that it takes from around it.
    pub free: Vec<Ident>,
    /// Those that it leaves in scope: by `let`, `if let` or a pattern.
    pub bound: Vec<Ident>,
    /// Those that it binds with `mut`.
    pub mutable: Vec<Ident>,
    /// The functions among those that it takes.
    pub called: Vec<Ident>,
    /// Jumps that would leave the rule.
    pub errors: Vec<Error>,
    closures: usize,
    loops: usize,
}

impl Names {
    pub fn of(visit: impl FnOnce(&mut Self)) -> Self {
        let mut names = Self::default();
        visit(&mut names);
        names
    }

    fn read(&mut self, name: &Ident) {
        if !self.bound.iter().any(|bound| key(bound) == key(name)) {
            self.free.push(name.clone());
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        visit(self);
        self.bound.truncate(outer);
    }

    /// Items are not hygienic, so one declared in a rule could hide a generated one from the code after it.
    fn reserved(&mut self, tokens: TokenStream) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.reserved(group.stream()),
                TokenTree::Ident(name) if key(&name).starts_with("__") => {
                    let error = Error::new(&name, "names that start with `__` are kept for generated code");
                    self.errors.push(error.help("rename it, or move the item out of the block"));
                }
                _ => {}
            }
        }
    }

    fn escapes(&mut self, span: Span, word: &str) {
        let error =
            Error::new(span, format!("`{word}` cannot leave a rule, which must connect all its wires"));
        self.errors.push(error.help("choose with `if … else`, or end the run with `Err(error)?`"));
    }
}

impl Visit<'_> for Names {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        use syn::Expr;
        let is_loop = usize::from(matches!(expr, Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)));
        let is_closure = usize::from(matches!(expr, Expr::Closure(_) | Expr::Async(_)));
        (self.loops, self.closures) = (self.loops + is_loop, self.closures + is_closure);
        match expr {
            Expr::Path(path) => path.path.get_ident().into_iter().for_each(|name| self.read(name)),
            Expr::Call(call) if matches!(*call.func, Expr::Path(_)) => {
                let before = self.free.len();
                self.visit_expr(&call.func);
                self.called.extend_from_slice(&self.free[before..]);
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.visit_pat(&test.pat);
            }
            Expr::If(choice) => {
                self.scoped(|names| {
                    names.visit_expr(&choice.cond);
                    names.visit_block(&choice.then_branch);
                });
                choice.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::ForLoop(each) => self.scoped(|names| {
                names.visit_expr(&each.expr);
                names.visit_pat(&each.pat);
                names.visit_block(&each.body);
            }),
            Expr::While(_) | Expr::Closure(_) => self.scoped(|names| visit::visit_expr(names, expr)),
            Expr::Return(jump) if self.closures == 0 => self.escapes(jump.return_token.span, "return"),
            Expr::Break(jump) if self.loops == 0 && jump.label.is_none() => {
                self.escapes(jump.break_token.span, "break");
            }
            Expr::Continue(jump) if self.loops == 0 => self.escapes(jump.continue_token.span, "continue"),
            _ => visit::visit_expr(self, expr),
        }
        (self.loops, self.closures) = (self.loops - is_loop, self.closures - is_closure);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|names| visit::visit_block(names, block));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|names| visit::visit_arm(names, arm));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        if !is_capitalised(&pattern.ident) {
            self.bound.push(pattern.ident.clone());
        }
        self.mutable.extend(pattern.mutability.map(|_| pattern.ident.clone()));
        visit::visit_pat_ident(self, pattern);
    }

    /// Every alternative binds the same names.
    fn visit_pat_or(&mut self, pattern: &syn::PatOr) {
        pattern.cases.iter().take(1).for_each(|case| self.visit_pat(case));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let (tokens, mut names): (Vec<_>, _) = (call.tokens.clone().into_iter().collect(), Vec::new());
        scan::interpolated(&tokens, &mut names);
        match call.parse_body_with(syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated)
        {
            Ok(arguments) => arguments.iter().for_each(|argument| self.visit_expr(argument)),
            Err(_) => scan::names(&tokens, &mut names),
        }
        names.iter().for_each(|name| self.read(name));
    }

    /// An item sees no variables.
    fn visit_item(&mut self, item: &syn::Item) {
        self.reserved(item.to_token_stream());
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.reserved(statement.mac.tokens.clone());
        self.visit_macro(&statement.mac);
    }
}

/// Whether a pattern surely matches every value.
pub fn is_irrefutable(pattern: &syn::Pat) -> bool {
    match pattern {
        syn::Pat::Wild(_) | syn::Pat::Rest(_) => true,
        syn::Pat::Ident(binding) => binding.subpat.is_none() && !is_capitalised(&binding.ident),
        syn::Pat::Tuple(tuple) => tuple.elems.iter().all(is_irrefutable),
        syn::Pat::Paren(inner) => is_irrefutable(&inner.pat),
        _ => false,
    }
}
