//! Calls of functions inside a rule's terms. Each gets a wire and an equation of its own.

use crate::check::VarKind;
use crate::check::checker::{Checker, Vars};
use crate::diagnostics::Error;
use crate::parse::scan::{group, starts, starts_any, stream, tokens_of};
use crate::parse::{ast, key, term::term};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};

impl Checker<'_> {
    /// Equations that mean what this one does, in which a call is always a whole side.
    pub fn hoist(&mut self, vars: &Vars, sides: &[ast::Term; 2]) -> Vec<[ast::Term; 2]> {
        let mut equations = Vec::new();
        let sides = sides.each_ref().map(|side| self.hoist_from(vars, side, &mut equations));
        equations.push(sides);
        equations
    }

    fn hoist_from(
        &mut self,
        vars: &Vars,
        side: &ast::Term,
        equations: &mut Vec<[ast::Term; 2]>,
    ) -> ast::Term {
        let (before, is_call) = (equations.len(), side.as_call().is_some() && side.tokens.len() == 2);
        let (head, rest) = side.tokens.split_at(usize::from(is_call));
        let tokens = [head.to_vec(), self.cut_calls(vars, rest, false, equations)].concat();
        let changed = (equations.len() > before).then(|| term(&tokens, side.place().start).ok());
        changed.flatten().unwrap_or_else(|| side.clone())
    }

    fn cut_calls(
        &mut self,
        vars: &Vars,
        mut rest: &[TokenTree],
        is_list: bool,
        equations: &mut Vec<[ast::Term; 2]>,
    ) -> Vec<TokenTree> {
        let (mut tokens, mut is_certain) = (Vec::new(), true);
        while let [first, after @ ..] = rest {
            // What follows these may not be evaluated, and a call that is not wanted must not be built.
            is_certain &= !starts_any(rest, &["&&", "||"]) && (is_list || !starts(rest, "|"));
            let is_member =
                matches!(tokens.last(), Some(TokenTree::Punct(last)) if matches!(last.as_char(), '.' | ':'));
            let may_be_call =
                is_certain && !is_member && group(after.first(), Delimiter::Parenthesis).is_some();
            let call = match first {
                TokenTree::Ident(name) if may_be_call && self.is_function(vars, name) => {
                    term(&rest[..2], name.span()).ok()
                }
                _ => None,
            };
            tokens.push(match (first, call) {
                (name, Some(call)) => {
                    let call = self.hoist_from(vars, &call, equations);
                    let wire = format!("__call{}", self.definition.vars.iter().count() + equations.len());
                    let wire = Ident::new(&wire, Span::mixed_site().located_at(name.span()));
                    equations.push([ast::Term::name(wire.clone()), call]);
                    rest = after;
                    wire.into()
                }
                (TokenTree::Group(outer), _) if is_certain && outer.delimiter() != Delimiter::Brace => {
                    let inner = self.cut_calls(
                        vars,
                        &tokens_of(outer),
                        outer.delimiter() == Delimiter::Bracket,
                        equations,
                    );
                    let mut cut = Group::new(outer.delimiter(), stream(&inner));
                    cut.set_span(outer.span());
                    cut.into()
                }
                (other, _) => other.clone(),
            });
            rest = &rest[1..];
        }
        tokens
    }

    fn is_function(&self, vars: &Vars, name: &Ident) -> bool {
        let is_variable =
            vars.get(&key(name)).is_some_and(|&var| self.definition.vars[var].kind == VarKind::Value);
        !is_variable && matches!(self.program.scopes[self.unit].functions.get(name), Ok(Some(_)))
    }

    /// Reports the functions that a rule's Rust code calls where it could not wait for them.
    pub fn forbid_calls(&mut self, vars: &Vars, called: &[Ident]) {
        for name in called {
            if self.is_function(vars, name) {
                let error = Error::new(
                    name,
                    format!("`{name}` is a function of the block, which Rust code cannot call here"),
                )
                .help(format!("call it in an equation, `x ~ {name}(…)`, and use `x` here"));
                self.errors.report(error);
            }
        }
    }
}
