//! Prints LL0 in the papers' notation. Rust expressions stand in braces.

use super::text::{rust, tuple};
use super::{
    Block, Code, Datum, Instruction, Operand, Place, Program, Rule, Side, Symbol, SymbolKind, flatten,
};
use crate::ir::System;
use std::collections::{HashMap, HashSet};

/// The agents of `system`, and then its rules.
pub fn listing(system: &System) -> String {
    let program = flatten(system);
    let mut printer = Printer { system, program: &program, text: String::new(), depth: 0 };
    printer.declarations();
    let mut rules: Vec<_> = program.rules.iter().map(|(_, rule)| rule).collect();
    rules.retain(|rule| is_listed(system, &program.symbols[rule.left]));
    rules.sort_by_key(|rule| rule.left);
    rules.into_iter().for_each(|rule| printer.rule(rule));
    printer.text
}

fn is_listed(system: &System, symbol: &Symbol) -> bool {
    !matches!(symbol.kind, SymbolKind::Agent(agent) if system.offers.is_spare(agent))
}

/// Deeper code is indented no further, which keeps the listing linear in size.
const MAX_DEPTH: usize = 12;

struct Printer<'a> {
    system: &'a System,
    program: &'a Program<'a>,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(MAX_DEPTH)));
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    fn declarations(&mut self) {
        let mut seen = HashSet::new();
        let symbols = self.program.symbols.iter().filter(|(_, symbol)| is_listed(self.system, symbol));
        let symbols = symbols.map(|(_, symbol)| format!("{}:{}", symbol.name, symbol.size));
        let symbols: Vec<_> = symbols.filter(|symbol| seen.insert(symbol.clone())).collect();
        symbols.chunks(8).for_each(|line| self.line(format!("#agent {}", line.join(","))));
    }

    fn rule(&mut self, rule: &Rule) {
        let symbols = &self.program.symbols;
        let right = rule.right.map_or("_", |right| &symbols[right].name);
        self.line("");
        self.line(format!("rule {} {right} {{", symbols[rule.left].name));
        self.depth += 1;
        self.line("stackFree()");
        for bound in &rule.attributes {
            self.line(format!("let {}={}", bound.name, field(side(bound.side), bound.field)));
        }
        self.code(&rule.code);
        self.depth -= 1;
        self.line("}");
    }

    fn nested(&mut self, code: &Code) {
        self.depth += 1;
        self.code(code);
        self.depth -= 1;
    }

    fn code(&mut self, code: &Code) {
        match code {
            Code::Statement(statement, then) => {
                self.line(rust(statement));
                self.code(then);
            }
            Code::Match { on, arms } => {
                if let [(arm, code)] = &arms[..]
                    && arm.guard.is_none()
                {
                    if !on.is_empty() {
                        self.line(format!("let {}={}", tuple(&arm.patterns), tuple(on)));
                    }
                    return self.code(code);
                }
                self.line(format!("match {} {{", tuple(on)));
                self.depth += 1;
                for (arm, code) in arms {
                    let guard = arm.guard.as_ref().map(|guard| format!(" if {}", rust(guard)));
                    self.line(format!("{}{} => {{", tuple(&arm.patterns), guard.unwrap_or_default()));
                    self.nested(code);
                    self.line("}");
                }
                self.depth -= 1;
                self.line("}");
            }
            Code::If { condition, then, otherwise } => {
                self.line(format!("if {} {{", rust(condition)));
                self.nested(then);
                self.line("} else {");
                self.nested(otherwise);
                self.line("}");
            }
            Code::Block(block) => self.block(block),
            Code::NoRule => self.line("noRule()"),
        }
    }

    fn block(&mut self, block: &Block) {
        if let Some(source) = block.source {
            self.line(format!("/* {} */", self.system.sources[source].text));
        }
        let values: HashMap<_, _> =
            block.net.iter().flat_map(|net| &net.values).map(|value| (&value.name, &value.expr)).collect();
        let datum = |index: usize| match &block.data[index] {
            Datum::Value(name, _) => format!("{{{}}}", values.get(name).map_or_else(|| rust(name), rust)),
            Datum::Closure { .. } => "mkClosure()".into(),
        };
        let variables = variables(block);
        let place = |place| match place {
            Place::Pair(pair) => side(pair),
            Place::Variable(variable) => &variables[variable.0],
        };
        let operand = |operand| match operand {
            Operand::Place(node) => place(node).to_string(),
            Operand::Field(pair, index) => field(side(pair), index),
            Operand::Interface(index) => field("I", index),
        };
        let symbols = &self.program.symbols;
        for instruction in &block.instructions {
            self.line(match *instruction {
                Instruction::MkAgent(x, symbol) => {
                    format!("{}=mkAgent({})", variables[x.0], symbols[symbol].name)
                }
                Instruction::MkName(x) => format!("{}=mkName()", variables[x.0]),
                Instruction::Load(x, pair, index) => {
                    format!("{}={}", variables[x.0], field(side(pair), index))
                }
                Instruction::SetId(pair, symbol) => format!("{}[0]={}", side(pair), symbols[symbol].name),
                Instruction::SetPort(node, index, term) => {
                    format!("{}={}", field(place(node), index), operand(term))
                }
                Instruction::SetAttribute { unchanged: true, .. } => continue,
                Instruction::SetAttribute { node, field: index, datum: value, .. } => {
                    format!("{}={}", field(place(node), index), datum(value))
                }
                Instruction::Push(one, other) => format!("push({},{})", operand(one), operand(other)),
                Instruction::Free(pair) => format!("free({})", side(pair)),
            });
        }
    }
}

/// Agents are `a1`, `a2`, …, names `w1`, …, and saved fields `x1`, ….
fn variables(block: &Block) -> Vec<String> {
    let mut counts = HashMap::new();
    let letters = block.instructions.iter().filter_map(|instruction| match instruction {
        Instruction::MkAgent(..) => Some('a'),
        Instruction::MkName(_) => Some('w'),
        Instruction::Load(..) => Some('x'),
        _ => None,
    });
    letters
        .map(|letter| format!("{letter}{}", counts.entry(letter).and_modify(|n| *n += 1).or_insert(1)))
        .collect()
}

fn side(side: Side) -> &'static str {
    match side {
        Side::Left => "L",
        Side::Right => "R",
    }
}

fn field(node: &str, index: usize) -> String {
    format!("{node}[{}]", index + 1)
}
