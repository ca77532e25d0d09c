//! What a rule's body holds, as far as planning cares.

use crate::ir::{AgentId, Body, Net, Node, Role, System};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

#[derive(Clone, Default)]
pub struct Survey {
    /// A rough measure of its generated code.
    pub size: usize,
    /// Its Rust has a `?`.
    pub is_fallible: bool,
    /// Its Rust may declare a `static`, so it must be emitted only once.
    pub has_state: bool,
    /// The consumers that it makes, apart from those in equations that wait.
    pub callees: Vec<AgentId>,
    /// Those of them that are not the only thing their rule starts, so are unlikely to be jumps.
    pub true_calls: Vec<AgentId>,
}

impl Survey {
    pub fn of(system: &System, body: &Body) -> Self {
        let mut survey = Self::default();
        survey.body(system, body, true);
        survey
    }

    fn body(&mut self, system: &System, body: &Body, is_direct: bool) {
        self.size += 1;
        match body {
            Body::Statement(statement, _) => self.rust(statement),
            Body::Match { on, arms } => {
                on.iter().chain(arms.iter().flat_map(|arm| &arm.guard)).for_each(|expr| self.rust(expr));
            }
            Body::If { condition, .. } => self.rust(condition),
            Body::Net(net) => self.net(system, net, is_direct),
            Body::Await(_) | Body::Switch(_) | Body::NoRule => {}
        }
        for below in branches(body) {
            self.body(system, below, is_direct);
        }
    }

    fn net(&mut self, system: &System, net: &Net, is_direct: bool) {
        self.size += net.nodes.len();
        net.values.iter().for_each(|value| self.rust(&value.expr));
        let callees: Vec<_> =
            net.nodes.iter().filter_map(|node| callee(system, node)).filter(|_| is_direct).collect();
        let mut started = callees.len();
        for node in &net.nodes {
            if let Node::Waiting(waiting) = node {
                started += 1;
                self.body(system, &waiting.body, false);
            }
        }
        self.true_calls.extend(callees.iter().filter(|_| started > 1));
        self.callees.extend(callees);
    }

    fn rust(&mut self, code: &impl ToTokens) {
        let mut streams: Vec<TokenStream> = vec![code.to_token_stream()];
        let (mut tokens, mut after_quote) = (0, false);
        while let Some(stream) = streams.pop() {
            for token in stream {
                tokens += 1;
                match &token {
                    TokenTree::Group(group) => streams.push(group.stream()),
                    TokenTree::Punct(punct) => self.is_fallible |= punct.as_char() == '?',
                    TokenTree::Ident(ident) => self.has_state |= !after_quote && ident == "static",
                    TokenTree::Literal(_) => {}
                }
                after_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
            }
        }
        self.size += tokens / 16;
    }
}

/// The bodies directly below this one.
pub fn branches(body: &Body) -> Vec<&Body> {
    match body {
        Body::Statement(_, then) => vec![then],
        Body::Await(wait) => vec![&wait.then],
        Body::Switch(switch) => {
            switch.cases.iter().map(|(_, body)| body).chain(switch.otherwise.as_deref()).collect()
        }
        Body::Match { arms, .. } => arms.iter().map(|arm| &arm.body).collect(),
        Body::If { then, otherwise, .. } => vec![then, otherwise],
        Body::Net(_) | Body::NoRule => Vec::new(),
    }
}

/// The consumer that a node makes, which is a call in generated code.
pub fn callee(system: &System, node: &Node) -> Option<AgentId> {
    match node {
        Node::Agent { agent, .. } if matches!(system.agents[*agent].role, Role::Consumer { .. }) => {
            Some(*agent)
        }
        _ => None,
    }
}

/// Whether some leaf of `body` has a node that passes `test`.
pub fn any_node(body: &Body, test: &impl Fn(&Node) -> bool) -> bool {
    match body {
        Body::Net(net) => net.nodes.iter().any(test),
        _ => branches(body).into_iter().any(|below| any_node(below, test)),
    }
}
