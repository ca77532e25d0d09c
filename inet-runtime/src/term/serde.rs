//! Serde's traits, through the text form.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Node, Term, continues_name, starts_name};

/// Fails for a term whose text would not parse back to it, rather than store what cannot be loaded.
impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        for node in self.preorder() {
            let problem = match node {
                Node::Text(text) if text.parse().map(Node::unsigned).as_ref() != Ok(node) => {
                    format!("its attribute `{text}` is not an integer")
                }
                Node::Agent { name, .. } if !is_name(name) => format!("`{name}` is not an agent's name"),
                _ => continue,
            };
            return Err(ser::Error::custom(format_args!("cannot serialise this term: {problem}")));
        }
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

fn is_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}
