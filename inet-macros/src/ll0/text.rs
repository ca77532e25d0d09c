//! Rust code as text, for people to read.

use crate::ir::{Body, Net, Node};
use quote::ToTokens;

/// On one line.
pub fn rust(code: &impl ToTokens) -> String {
    code.to_token_stream().to_string().lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// As a tuple, unless there is just one.
pub fn tuple(parts: &[impl ToTokens]) -> String {
    match parts {
        [only] => rust(only),
        _ => format!("({})", parts.iter().map(rust).collect::<Vec<_>>().join(", ")),
    }
}

/// The expression that `body` sends once its values have arrived, if that is all it does.
pub fn computed(body: &Body) -> Option<String> {
    match body {
        Body::Await(wait) => computed(&wait.then),
        Body::Net(Net { values, nodes, .. }) => match (&values[..], &nodes[..]) {
            ([value], [Node::Send { .. }]) => Some(rust(&value.expr)),
            _ => None,
        },
        _ => None,
    }
}
