//! What a rule's body holds, as far as planning cares.

use crate::ir::{AgentId, Body, Net, Node, Role, System};
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;

/// Standard macros, and keywords that may stand before `!(…)`. Any other macro may hide a `static` or a `?`.
const HIDES_NOTHING: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq debug_assert_ne \
    eprint eprintln format format_args matches panic print println stringify todo unimplemented unreachable vec \
    write writeln if in match while";

#[derive(Clone, Default)]
pub struct Survey {
    /// A rough measure of its generated code.
    pub size: usize,
    /// Its Rust may have a `?`.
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
        let mut tokens = 0;
        while let Some(stream) = streams.pop() {
            let (mut before, mut last) = (None, None);
            for token in stream {
                tokens += 1;
                match (&before, &last, &token) {
                    (_, _, TokenTree::Punct(punct)) => self.is_fallible |= punct.as_char() == '?',
                    (_, Some(TokenTree::Punct(quote)), TokenTree::Ident(_)) if quote.as_char() == '\'' => {}
                    (_, _, TokenTree::Ident(ident)) => self.has_state |= ident == "static",
                    (Some(TokenTree::Ident(name)), Some(TokenTree::Punct(bang)), TokenTree::Group(_))
                        if bang.as_char() == '!' && !HIDES_NOTHING.split(' ').any(|known| name == known) =>
                    {
                        (self.is_fallible, self.has_state) = (true, true);
                    }
                    _ => {}
                }
                if let TokenTree::Group(group) = &token {
                    streams.push(group.stream());
                }
                before = last.replace(token);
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
