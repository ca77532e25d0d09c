//! Runs a rule: its Rust chooses a block, and the block's instructions rewrite the graph.

use super::{Fired, Machine, NodeId, RuleError, Slot};
use crate::Error;
use crate::inspect::program::{
    Block, Call, Class, Code, Datum, Field, Held, Instruction, Operand, Outcome, Side,
};
use std::mem;

/// How much of an attribute's text is kept once the value itself is out of reach.
const REMEMBERED_BYTES: usize = 120;

/// What the operands of one block refer to.
#[derive(Default)]
struct Frame {
    pair: Vec<NodeId>,
    interface: Vec<NodeId>,
    variables: Vec<NodeId>,
    /// The text of the pair's attributes, by side and field, if the rule remembers them.
    texts: Vec<Vec<Vec<String>>>,
}

impl Machine {
    /// Builds the net of the entry called `name`, whose Rust is `code`.
    pub(super) fn build(
        &mut self,
        name: &str,
        interface: Vec<NodeId>,
        code: impl FnOnce(&mut Call) -> Outcome,
    ) -> Result<(), Error> {
        let mut call = Call::default();
        let block = code(&mut call).map_err(|source| Error::Rule { agent: name.into(), source })?;
        let block = block.ok_or_else(|| Error::NoRule { left: name.into(), right: "_".into() })?;
        self.execute(&self.graph.program.blocks[block], Frame { interface, ..Frame::default() }, call);
        self.settle()
    }

    pub(super) fn apply_rule(
        &mut self,
        index: usize,
        left: NodeId,
        right: NodeId,
    ) -> Result<Fired, RuleError> {
        let program = self.graph.program;
        let rule = &program.rules[index];
        let mut frame = Frame { pair: vec![left, right], ..Frame::default() };
        let mut call = Call { rule: index, ..Call::default() };
        let mut closure = None;
        for node in [Some(left), rule.right.map(|_| right)].into_iter().flatten() {
            let mut texts = Vec::new();
            for (field, kind) in self.graph.symbol(node).fields.iter().enumerate() {
                let text =
                    if rule.remembers { self.graph.texts(node, field, REMEMBERED_BYTES) } else { Vec::new() };
                if matches!(kind, Field::Attribute(_) | Field::Closure) {
                    let spent = if rule.remembers { Slot::Spent(text.clone()) } else { Slot::Empty };
                    match mem::replace(&mut self.graph[node].slots[field], spent) {
                        Slot::Value(value) => call.attributes.push_back(value),
                        Slot::Closure(code, _) => closure = Some(code),
                        _ => unreachable!("an active agent has its attributes"),
                    }
                }
                texts.push(text);
            }
            frame.texts.push(texts);
        }
        let chosen = match rule.code {
            Code::Block(block) => Some(block),
            Code::Rust(code) => code(&mut call)?,
            Code::Closure => closure.expect("a helper has a closure")(&mut call)?,
        };
        let Some(block) = chosen else { return Ok(Fired::Nothing) };
        self.execute(&program.blocks[block], frame, call);
        Ok(Fired::Block(&program.blocks[block]))
    }

    fn execute(&mut self, block: &Block, mut frame: Frame, mut call: Call) {
        for instruction in block.instructions {
            match *instruction {
                Instruction::MkAgent(symbol) => frame.variables.push(self.graph.make_agent(symbol)),
                Instruction::MkName => frame.variables.push(self.graph.make_name()),
                Instruction::Load(operand) => frame.variables.push(self.read(&frame, operand)),
                Instruction::SetId(side, symbol) => self.graph[frame.pair[side as usize]].symbol = symbol,
                Instruction::SetPort(node, field, term) => {
                    let (node, term) = (self.read(&frame, node), self.read(&frame, term));
                    self.graph[node].slots[field] = Slot::Port(term);
                }
                Instruction::SetAttribute(node, field, datum) => {
                    let node = self.read(&frame, node);
                    self.graph[node].slots[field] =
                        match call.data[datum].take().expect("a datum is stored once") {
                            Datum::Value(value) => Slot::Value(value),
                            Datum::Closure(code) => {
                                Slot::Closure(code, frame.held(self.graph.symbol(node).class))
                            }
                        };
                }
                Instruction::Push(one, other) => self.push(self.read(&frame, one), self.read(&frame, other)),
                Instruction::Free(side) => self.graph.free(frame.pair[side as usize]),
            }
        }
    }

    fn read(&self, frame: &Frame, operand: Operand) -> NodeId {
        match operand {
            Operand::Pair(side) => frame.pair[side as usize],
            Operand::Variable(index) => frame.variables[index],
            Operand::Interface(index) => frame.interface[index],
            Operand::Field(side, field) => {
                self.graph[frame.pair[side as usize]].slots[field].port().expect("the field is a port")
            }
        }
    }
}

impl Frame {
    /// The text of the attributes that a new helper holds.
    fn held(&self, helper: Class) -> Vec<String> {
        let Class::Helper(holds) = helper else { return Vec::new() };
        let text = |held: &Held| match *held {
            Held::Field(side, field) => self.texts[side as usize][field].first(),
            Held::Earlier(index) => self.texts[Side::Left as usize].last()?.get(index),
        };
        holds.iter().filter_map(text).cloned().collect()
    }
}
