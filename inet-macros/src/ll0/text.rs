//! Rust code as text, for people to read.

use crate::check::function::holes::replace;
use crate::ir::{Body, Net, Node};
use proc_macro2::Ident;
use quote::ToTokens;

/// On one line.
pub fn rust(code: &impl ToTokens) -> String {
    let tokens = replace(code.to_token_stream(), &mut |name| Some(as_written(name)?.into_token_stream()));
    tokens.to_string().lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

/// A function's variable `x` is lowered to the likes of `__x_7`.
fn as_written(name: &Ident) -> Option<Ident> {
    let text = name.to_string();
    let (label, number) = text.strip_prefix("__")?.rsplit_once('_')?;
    number.parse::<usize>().ok().and_then(|_| syn::parse_str(label).ok())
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
