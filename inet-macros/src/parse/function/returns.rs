//! Rewrites early `return`s and `let … else` as the branches that they stand for.

use syn::{Block, Expr, Stmt};

/// Removes the `return`s that end a path through `block`, whose value is its function's.
pub fn remove(block: &mut Block) {
    if let Some(at) = block.stmts.iter().position(leaves) {
        let rest = Block { brace_token: block.brace_token, stmts: block.stmts.split_off(at + 1) };
        let last = block.stmts.pop().and_then(|statement| join(statement, rest));
        block.stmts.extend(last.map(|last| Stmt::Expr(last, None)));
    }
    if let Some(Stmt::Expr(last, None)) = block.stmts.last_mut() {
        remove_from(last);
    }
}

pub fn remove_from(expr: &mut Expr) {
    match expr {
        Expr::Return(jump) => {
            let unit = || syn::parse_quote_spanned!(jump.return_token.span=> ());
            *expr = jump.expr.take().map_or_else(unit, |value| *value);
            remove_from(expr);
        }
        Expr::Block(inner) if inner.label.is_none() => remove(&mut inner.block),
        Expr::If(choice) => {
            remove(&mut choice.then_branch);
            choice.else_branch.iter_mut().for_each(|(_, otherwise)| remove_from(otherwise));
        }
        Expr::Match(choice) => {
            for arm in &mut choice.arms {
                arm.comma.get_or_insert_default();
                remove_from(&mut arm.body);
            }
        }
        _ => {}
    }
}

/// Whether it is a `return`, a `let … else`, or an `if` whose every branch returns.
fn leaves(statement: &Stmt) -> bool {
    match statement {
        Stmt::Local(local) => local.init.as_ref().is_some_and(|init| init.diverge.is_some()),
        Stmt::Expr(expr, _) => returns(expr),
        _ => false,
    }
}

fn returns(expr: &Expr) -> bool {
    let ends = |block: &Block| match block.stmts.last() {
        Some(Stmt::Expr(last, _)) => matches!(last, Expr::Return(_)),
        _ => false,
    };
    match expr {
        Expr::Return(_) => true,
        Expr::Block(inner) => ends(&inner.block),
        Expr::If(choice) => {
            ends(&choice.then_branch) && choice.else_branch.iter().all(|(_, otherwise)| returns(otherwise))
        }
        _ => false,
    }
}

/// One expression for a statement that [`leaves`] and those after it.
fn join(statement: Stmt, rest: Block) -> Option<Expr> {
    Some(match statement {
        Stmt::Local(syn::Local { pat, init, let_token, .. }) => {
            let syn::LocalInit { expr, diverge, .. } = init?;
            let ((_, otherwise), span) = (diverge?, let_token.span);
            match pat {
                syn::Pat::Type(syn::PatType { pat, ty, .. }) => syn::parse_quote_spanned! {span=>
                    match { let __matched: #ty = #expr; __matched } { #pat => #rest, _ => #otherwise }
                },
                pat => {
                    let arms =
                        [syn::parse_quote!(#pat => #rest), syn::parse_quote_spanned!(span=> _ => #otherwise)];
                    let (match_token, brace_token) = (syn::Token![match](span), rest.brace_token);
                    syn::ExprMatch { attrs: Vec::new(), match_token, expr, brace_token, arms: arms.into() }
                        .into()
                }
            }
        }
        Stmt::Expr(mut expr, _) => {
            let mut last = &mut expr;
            while let Expr::If(choice) = last {
                let otherwise =
                    || syn::ExprBlock { attrs: Vec::new(), label: None, block: rest.clone() }.into();
                last = &mut choice
                    .else_branch
                    .get_or_insert_with(|| (Default::default(), Box::new(otherwise())))
                    .1;
            }
            expr
        }
        _ => return None,
    })
}
