//! What a rule's code can reach at one point: the active pair, its wires and its attributes.

use super::{Attribute, Operand, Side, SymbolId};
use crate::ir::{Body, FieldKind, Node, WireId};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::HashSet;

#[derive(Clone, Default)]
pub struct Scope {
    /// The user's name for the agent or net whose rule this is.
    pub owner: String,
    /// What this rule's helpers are named after.
    pub stem: String,
    /// The nodes that the rule consumes.
    pub consumed: Vec<(Side, SymbolId)>,
    /// The wires that lead out of the rule, each with its direction and where it is found.
    pub wires: Vec<(WireId, FieldKind, Operand)>,
    /// Each attribute, with the variables known to name it.
    pub attributes: Vec<(Attribute, Vec<String>)>,
}

impl Scope {
    /// The attribute that `expr` is, if it is just a name for one.
    pub fn attribute(&self, expr: &syn::Expr) -> Option<Attribute> {
        self.position(expr).map(|index| self.attributes[index].0)
    }

    fn position(&self, expr: &syn::Expr) -> Option<usize> {
        let syn::Expr::Path(path) = expr else { return None };
        let name = path.path.get_ident()?.to_string();
        self.attributes.iter().position(|(_, names)| names.contains(&name))
    }

    /// The scope inside an arm, where a pattern that is a plain name is one more name for what it matches.
    pub fn matching(&self, on: &[syn::Expr], patterns: &[syn::Pat]) -> Self {
        let mut inner = self.clone();
        patterns.iter().for_each(|pattern| inner.forget(pattern));
        for (expr, pattern) in on.iter().zip(patterns) {
            if let syn::Pat::Ident(plain @ syn::PatIdent { by_ref: None, mutability: None, .. }) = pattern
                && let Some(index) = self.position(expr)
            {
                inner.attributes[index].1.push(plain.ident.to_string());
            }
        }
        inner
    }

    /// The scope after some Rust that may rebind any name in it.
    pub fn after(&self, rust: &impl ToTokens) -> Self {
        let mut inner = self.clone();
        inner.forget(rust);
        inner
    }

    fn forget(&mut self, rust: &impl ToTokens) {
        let mut words = HashSet::new();
        collect_words(rust.to_token_stream(), &mut words);
        for (_, names) in &mut self.attributes {
            names.retain(|name| !words.contains(name));
        }
    }

    /// The attributes that the Rust in `body` names.
    pub fn named_in(&self, body: &Body) -> Vec<(Attribute, Vec<String>)> {
        let mut words = HashSet::new();
        body_words(body, &mut words);
        let named = |names: &[String]| names.iter().any(|name| words.contains(name));
        self.attributes.iter().filter(|(_, names)| named(names)).cloned().collect()
    }
}

fn collect_words(tokens: TokenStream, words: &mut HashSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) => _ = words.insert(word.to_string()),
            TokenTree::Group(group) => collect_words(group.stream(), words),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

fn body_words(body: &Body, words: &mut HashSet<String>) {
    match body {
        Body::Statement(statement, then) => {
            collect_words(statement.to_token_stream(), words);
            body_words(then, words);
        }
        Body::Await(wait) => body_words(&wait.then, words),
        Body::Switch(switch) => {
            let cases = switch.cases.iter().map(|(_, body)| body);
            cases.chain(switch.otherwise.as_deref()).for_each(|body| body_words(body, words));
        }
        Body::Match { on, arms } => {
            let guards = arms.iter().filter_map(|arm| arm.guard.as_ref());
            on.iter().chain(guards).for_each(|expr| collect_words(expr.to_token_stream(), words));
            arms.iter().for_each(|arm| body_words(&arm.body, words));
        }
        Body::If { condition, then, otherwise } => {
            collect_words(condition.to_token_stream(), words);
            body_words(then, words);
            body_words(otherwise, words);
        }
        Body::Net(net) => {
            net.values.iter().for_each(|value| collect_words(value.expr.to_token_stream(), words));
            for node in &net.nodes {
                if let Node::Waiting(waiting) = node {
                    body_words(&waiting.body, words);
                }
            }
        }
        Body::NoRule => {}
    }
}
