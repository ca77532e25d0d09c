//! Terms into and out of the heap.

use super::Unfinished;
use super::bad_term::{BadTerm, check_wires, literal};
use super::heap::HeapStore;
use crate::net::port::{Hole, Port, tag};
use crate::net::system::Field;
use crate::term::Node;
use crate::{Error, Term};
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
    pub(super) fn build_term(&mut self, term: &Term) -> Result<Port, Error> {
        let system = self.worker.system;
        let declared = system.symbols.iter().zip(tag::DECLARED..).map(|(symbol, tag)| (symbol.name, tag));
        let tags: HashMap<_, _> =
            [("Dup", tag::DUP), ("Erase", tag::ERASE)].into_iter().chain(declared).collect();
        let mut wires: Vec<(Port, usize)> = Vec::new();
        let mut root = Port::EMPTY;
        let mut places = vec![Place { hole: Hole::of(&mut root), field: &Field::Term, owner: "" }];

        for node in term.preorder() {
            let place = places.pop().expect("a term is one tree");
            if let Field::Attribute(attribute) = place.field {
                // SAFETY: the hole is a field for this attribute.
                if !unsafe { (attribute.parse)(self.worker, place.hole, &literal(node)) } {
                    return Err(BadTerm::Attribute { owner: place.owner, ty: attribute.type_name }.into());
                }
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
                Node::Int(value) => {
                    self.worker.int(i64::try_from(*value).map_err(|_| BadTerm::NotAnInt(node))?)
                }
                Node::Text(_) => return Err(BadTerm::NotAnInt(node).into()),
                Node::Nil => Port::bare(tag::NIL),
                Node::Cons => self.build_agent(tag::CONS, 2, &mut places)?,
                Node::Tuple(parts @ 2..=12) => {
                    self.build_agent(tag::PAIR + *parts as u16 - 2, *parts, &mut places)?
                }
                Node::Tuple(parts) => return Err(BadTerm::TupleSize(*parts).into()),
                Node::Agent { name, arity } => {
                    let tag = tags.get(&**name).ok_or(BadTerm::UnknownAgent(name))?;
                    self.build_agent(*tag, *arity, &mut places)?
                }
            };
            // SAFETY: the hole is `root`, or a field of an agent made here.
            unsafe { place.hole.set(port) };
        }
        check_wires(wires.iter().map(|(_, uses)| *uses)).map(|()| root)
    }

    fn build_agent(&mut self, tag: u16, arity: usize, places: &mut Vec<Place>) -> Result<Port, Error> {
        let symbol = self.worker.system.symbol(tag);
        if symbol.fields.len() != arity {
            return Err(
                BadTerm::Arity { name: symbol.name, declared: symbol.fields.len(), given: arity }.into()
            );
        }
        let agent = if arity == 0 { Port::bare(tag) } else { self.worker.agent(tag, arity) };
        for (index, field) in symbol.fields.iter().enumerate().rev() {
            // SAFETY: the agent was just made with these fields.
            places.push(Place { hole: unsafe { agent.field(index) }, field, owner: symbol.name });
        }
        Ok(agent)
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
                });
            }
            self.worker.release(agent, fields.len());
        }
    }
}
