//! Terms into and out of the graph.

use super::{Graph, NodeId, Slot};
use crate::convert::bad_term::{BadTerm, check_wires, literal};
use crate::inspect::program::{Class, Field, Form};
use crate::term::Node;
use crate::{Error, Term};

impl Graph {
    pub(super) fn build_term(&mut self, term: &Term) -> Result<NodeId, Error> {
        let (mut root, mut wires) = (None, Vec::<(NodeId, usize)>::new());
        // The fields that the coming nodes are for, the next one last.
        let mut places = Vec::new();
        for node in term.preorder() {
            let place = places.pop();
            if let Some((owner, index)) = place
                && let Field::Attribute(ty) = self.symbol(owner).fields[index]
            {
                let value = (ty.parse)().and_then(|parse| parse(&literal(node)));
                let fault = BadTerm::Attribute { owner: self.symbol(owner).name, ty: ty.name };
                self[owner].slots[index] = Slot::Value(value.ok_or(fault)?);
                continue;
            }
            let built = match node {
                Node::Wire(number) => {
                    if *number == wires.len() {
                        wires.push((self.make_name(), 0));
                    }
                    wires[*number].1 += 1;
                    wires[*number].0
                }
                Node::Int(_) | Node::Text(_) => {
                    let value: i64 = literal(node).parse().map_err(|_| BadTerm::NotAnInt(node))?;
                    let int = self.make_agent(self.symbol_for(node)?);
                    self[int].slots[0] = Slot::Value(Box::new(value));
                    int
                }
                _ => {
                    let agent = self.make_agent(self.symbol_for(node)?);
                    places.extend((0..node.arity()).rev().map(|index| (agent, index)));
                    agent
                }
            };
            match place {
                Some((owner, index)) => self[owner].slots[index] = Slot::Port(built),
                None => root = Some(built),
            }
        }
        check_wires(wires.iter().map(|(_, uses)| *uses))?;
        Ok(root.expect("a term is one tree"))
    }

    fn symbol_for<'a>(&self, node: &'a Node) -> Result<usize, BadTerm<'a>> {
        let symbols = self.program.symbols;
        let find = |form, name: Option<&str>| {
            symbols.iter().position(|symbol| {
                let fits = form != Form::Tuple || symbol.fields.len() == node.arity();
                (symbol.class, symbol.form) == (Class::Untyped, form)
                    && fits
                    && name.is_none_or(|name| name == symbol.name)
            })
        };
        let built_in = |form| Ok(find(form, None).expect("a system with terms has their built-in agents"));
        match node {
            Node::Nil => built_in(Form::Nil),
            Node::Cons => built_in(Form::Cons),
            Node::Tuple(parts) => find(Form::Tuple, None).ok_or(BadTerm::TupleSize(*parts)),
            Node::Agent { name, arity } => {
                let found =
                    [Form::Plain, Form::Dup, Form::Erase].into_iter().find_map(|form| find(form, Some(name)));
                let symbol = found.ok_or(BadTerm::UnknownAgent(name))?;
                match symbols[symbol].fields.len() {
                    declared if declared == *arity => Ok(symbol),
                    declared => Err(BadTerm::Arity { name, declared, given: *arity }),
                }
            }
            _ => built_in(Form::Value),
        }
    }

    /// Frees the term's agents, which must all be untyped.
    pub(super) fn read_term(&mut self, root: NodeId) -> Term {
        // Each is a node that is ready, or else a port to follow.
        let (mut nodes, mut unread) = (Vec::new(), vec![Err(root)]);
        while let Some(next) = unread.pop() {
            nodes.push(next.unwrap_or_else(|port| self.read_node(port, &mut unread)));
        }
        Term::from_preorder(nodes)
    }

    fn read_node(&mut self, port: NodeId, unread: &mut Vec<Result<Node, NodeId>>) -> Node {
        let agent = self.resolve(port);
        if !self.is_agent(agent) {
            return Node::Wire(agent.0);
        }
        let symbol = self.symbol(agent);
        let node = match symbol.form {
            Form::Value => Node::Int(self.take_value::<i64>(agent, 0).into()),
            Form::Nil => Node::Nil,
            Form::Cons => Node::Cons,
            Form::Tuple => Node::Tuple(symbol.fields.len()),
            Form::Plain | Form::Dup | Form::Erase => {
                Node::Agent { name: symbol.name.into(), arity: symbol.fields.len() }
            }
        };
        unread.extend(self[agent].slots.iter().zip(symbol.fields).rev().filter_map(|slot| match slot {
            (Slot::Port(port), _) => Some(Err(*port)),
            (Slot::Value(value), Field::Attribute(ty)) => {
                Some(Ok(Node::Text(ty.text(&**value, usize::MAX).as_deref().unwrap_or("_").into())))
            }
            _ => None,
        }));
        self.free(agent);
        node
    }
}
