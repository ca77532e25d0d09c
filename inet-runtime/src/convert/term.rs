//! Terms into and out of the heap.

use super::Unfinished;
use super::heap::HeapStore;
use crate::Term;
use crate::net::port::{Hole, Port, tag};
use crate::net::system::Field;
use crate::term::Node;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A field that the next node of a term is for, and the agent that has it.
struct Place {
    hole: Hole,
    field: &'static Field,
    owner: &'static str,
}

/// What is still to be read.
enum Unread {
    Port(Port),
    Text(String),
}

impl HeapStore<'_> {
    pub(super) fn build_term(&mut self, term: &Term) -> Result<Port, String> {
        let system = self.worker.system;
        let declared = system.symbols.iter().zip(tag::DECLARED..).map(|(symbol, tag)| (symbol.name, tag));
        let tags: HashMap<_, _> =
            [("Dup", tag::DUP), ("Erase", tag::ERASE)].into_iter().chain(declared).collect();
        let mut wires: Vec<(Port, usize)> = Vec::new();
        let mut root = Port::EMPTY;
        let mut places = vec![Place { hole: Hole::of(&mut root), field: &Field::Term, owner: "" }];

        for node in term.preorder() {
            let place = places.pop().expect("a term is one tree");
            if !matches!(place.field, Field::Term) {
                self.build_attribute(&place, node)?;
                continue;
            }
            let port = match node {
                Node::Wire(number) => {
                    if *number == wires.len() {
                        wires.push((self.worker.wire(), 0));
                    }
                    wires[*number].1 += 1;
                    wires[*number].0
                }
                Node::Int(value) => self.worker.int(i64::try_from(*value).map_err(|_| not_an_int(value))?),
                Node::Text(text) => return Err(not_an_int(text)),
                Node::Nil => Port::bare(tag::NIL),
                Node::Cons => self.build_agent(tag::CONS, 2, &mut places)?,
                Node::Tuple(parts @ 2..=12) => {
                    self.build_agent(tag::PAIR + *parts as u16 - 2, *parts, &mut places)?
                }
                Node::Tuple(parts) => return Err(format!("a tuple has 2 to 12 parts, not {parts}")),
                Node::Agent { name, arity } => {
                    let tag = tags
                        .get(&**name)
                        .ok_or_else(|| format!("this system has no untyped agent `{name}`"))?;
                    self.build_agent(*tag, *arity, &mut places)?
                }
            };
            // SAFETY: the hole is `root`, or a field of an agent made here.
            unsafe { place.hole.set(port) };
        }
        match wires.iter().enumerate().find(|(_, (_, uses))| *uses != 2) {
            Some((number, (_, 1))) => {
                Err(format!("wire `x{number}` is used once; a wire has exactly two ends"))
            }
            Some((number, (_, uses))) => {
                Err(format!("wire `x{number}` is used {uses} times; a wire has exactly two ends"))
            }
            None => Ok(root),
        }
    }

    fn build_agent(&mut self, tag: u16, arity: usize, places: &mut Vec<Place>) -> Result<Port, String> {
        let symbol = self.worker.system.symbol(tag);
        if symbol.fields.len() != arity {
            let (name, fields) = (symbol.name, symbol.fields.len());
            return Err(format!(
                "`{name}` has {fields} field{}, not {arity}",
                if fields == 1 { "" } else { "s" }
            ));
        }
        let agent = if arity == 0 { Port::bare(tag) } else { self.worker.agent(tag, arity) };
        for (index, field) in symbol.fields.iter().enumerate().rev() {
            // SAFETY: the agent was just made with these fields.
            places.push(Place { hole: unsafe { agent.field(index) }, field, owner: symbol.name });
        }
        Ok(agent)
    }

    fn build_attribute(&mut self, place: &Place, node: &Node) -> Result<(), String> {
        let Field::Attribute(attribute) = place.field else {
            return Err(format!("`{}` has a typed port, which a term cannot give", place.owner));
        };
        let digits = match node {
            Node::Int(value) => value.to_string(),
            Node::Text(text) => text.to_string(),
            _ => String::new(),
        };
        // SAFETY: the hole is a field for this attribute.
        if unsafe { (attribute.parse)(self.worker, place.hole, &digits) } {
            return Ok(());
        }
        let (owner, ty) = (place.owner, attribute.type_name);
        Err(format!(
            "`{owner}` has an attribute of type `{ty}`, and a term can only give it an integer that fits"
        ))
    }

    pub(super) fn read_term(&mut self, root: Port) -> Result<Term, Unfinished> {
        let (mut nodes, mut unread) = (Vec::new(), vec![Unread::Port(root)]);
        let mut names = HashMap::<u16, Arc<str>>::new();
        let mut open = HashSet::new();
        while let Some(next) = unread.pop() {
            let agent = match next {
                // SAFETY: the store's caller owns the term.
                Unread::Port(port) => unsafe { self.worker.follow(port) },
                Unread::Text(text) => {
                    nodes.push(Node::Text(text.into()));
                    continue;
                }
            };
            nodes.push(match agent.tag() {
                tag::CLOSURE => {
                    self.blocked = Some(agent);
                    return Err(Unfinished);
                }
                tag::WIRE => {
                    if !open.insert(agent) {
                        // SAFETY: this is its second end.
                        unsafe { self.worker.free_wire(agent) };
                    }
                    Node::Wire(agent.cell().addr())
                }
                // SAFETY: the tag says what it is.
                tag::INT => Node::Int(unsafe { self.worker.take_int(agent) }.into()),
                tag => {
                    let symbol = self.worker.system.symbol(tag);
                    self.read_fields(agent, symbol.fields, &mut unread);
                    match tag {
                        tag::NIL => Node::Nil,
                        tag::CONS => Node::Cons,
                        tag::PAIR..tag::DECLARED => Node::Tuple(symbol.fields.len()),
                        _ => {
                            let name = Arc::clone(names.entry(tag).or_insert_with(|| symbol.name.into()));
                            Node::Agent { name, arity: symbol.fields.len() }
                        }
                    }
                }
            });
        }
        Ok(Term::from_preorder(nodes))
    }

    fn read_fields(&mut self, agent: Port, fields: &[Field], unread: &mut Vec<Unread>) {
        // SAFETY: `fields` describes the agent, which the store's caller owns.
        unsafe {
            for (index, field) in fields.iter().enumerate().rev() {
                unread.push(match field {
                    Field::Term => Unread::Port(agent.field(index).get()),
                    Field::Attribute(attribute) => {
                        Unread::Text((attribute.into_text)(self.worker, agent.field(index)))
                    }
                    Field::Typed => Unread::Text("_".into()),
                });
            }
            self.worker.release(agent, fields.len());
        }
    }
}

fn not_an_int(text: impl std::fmt::Display) -> String {
    format!("`{text}` stands on a port, where only an agent, a wire or an `i64` can")
}
