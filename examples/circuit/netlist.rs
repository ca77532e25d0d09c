//! Reads a combinational circuit in the `.bench` format of the ISCAS benchmarks.

use std::collections::HashMap;

pub type Operator = fn(bool, bool) -> bool;

#[derive(Default)]
pub struct Netlist {
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    /// Each comes after those that it reads.
    pub gates: Vec<Gate>,
}

pub struct Gate {
    pub name: String,
    pub operator: Operator,
    pub inverts: bool,
    /// At least one.
    pub operands: Vec<String>,
    line: usize,
}

/// A netlist while its lines are read.
#[derive(Default)]
struct Reader {
    netlist: Netlist,
    /// The line on which each signal is defined.
    defined: HashMap<String, usize>,
    /// Each use of a signal, with its line.
    used: Vec<(String, usize)>,
}

/// The error starts with the number of the line at fault, if there is one.
pub fn parse(lines: &[String]) -> Result<Netlist, String> {
    let mut reader = Reader::default();
    for (number, line) in (1..).zip(lines) {
        let text = line.split('#').next().unwrap_or_default().trim();
        if !text.is_empty() {
            reader.line(text, number).map_err(|error| format!("line {number}: {error}"))?;
        }
    }
    let Reader { netlist, defined, used } = reader;
    if let Some((name, line)) = used.iter().find(|(name, _)| !defined.contains_key(name)) {
        return Err(format!("line {line}: `{name}` is neither an input nor a gate"));
    } else if netlist.outputs.is_empty() {
        return Err("there is no `OUTPUT(name)` line".into());
    }
    Ok(Netlist { gates: in_order(netlist.gates)?, ..netlist })
}

impl Reader {
    fn line(&mut self, text: &str, line: usize) -> Result<(), String> {
        let malformed = || format!("expected `INPUT(a)`, `OUTPUT(a)` or `c = AND(a, b)`, not `{text}`");
        let (target, call) = text.split_once('=').map_or((None, text), |(name, call)| (Some(name), call));
        let (kind, operands) =
            call.strip_suffix(')').and_then(|it| it.split_once('(')).ok_or_else(malformed)?;
        let operands = operands.split(',').map(signal).collect::<Result<Vec<_>, _>>()?;
        let kind = kind.trim().to_ascii_uppercase();
        match (target, kind.as_str(), &operands[..]) {
            (None, "INPUT", [name]) => {
                self.define(name, line)?;
                self.netlist.inputs.push(name.clone());
            }
            (None, "OUTPUT", [name]) => {
                self.used.push((name.clone(), line));
                self.netlist.outputs.push(name.clone());
            }
            (None, ..) => return Err(malformed()),
            (Some(name), ..) => {
                let (name, (operator, inverts)) = (signal(name)?, logic(&kind, operands.len())?);
                self.define(&name, line)?;
                self.used.extend(operands.iter().map(|operand| (operand.clone(), line)));
                self.netlist.gates.push(Gate { name, operator, inverts, operands, line });
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &str, line: usize) -> Result<(), String> {
        let earlier = self.defined.insert(name.into(), line);
        earlier.map_or(Ok(()), |earlier| Err(format!("`{name}` is already defined on line {earlier}")))
    }
}

fn signal(text: &str) -> Result<String, String> {
    match text.trim() {
        "" => Err("a signal's name is missing".into()),
        name if name.contains(|it: char| it.is_whitespace() || "(),=".contains(it)) => {
            Err(format!("`{name}` is not one signal's name"))
        }
        name => Ok(name.into()),
    }
}

/// How a gate joins its operands, and whether it inverts the result.
fn logic(kind: &str, operands: usize) -> Result<(Operator, bool), String> {
    let is_unary = matches!(kind, "NOT" | "BUF" | "BUFF");
    let operator: Operator = match kind {
        "AND" | "NAND" => |a, b| a & b,
        "OR" | "NOR" => |a, b| a | b,
        "XOR" | "XNOR" => |a, b| a ^ b,
        _ if is_unary => |a, _| a,
        _ => {
            return Err(format!(
                "there is no gate `{kind}`, only AND, NAND, OR, NOR, XOR, XNOR, NOT and BUF"
            ));
        }
    };
    match (is_unary, operands) {
        (true, 2..) => Err(format!("`{kind}` takes one signal, not {operands}")),
        (false, 1) => Err(format!("`{kind}` takes two or more signals")),
        _ => Ok((operator, matches!(kind, "NAND" | "NOR" | "XNOR" | "NOT"))),
    }
}

/// A depth-first walk, which refuses a loop.
fn in_order(gates: Vec<Gate>) -> Result<Vec<Gate>, String> {
    let names: Vec<_> = gates.iter().map(|gate| gate.name.clone()).collect();
    let mut unvisited: HashMap<_, _> = names.iter().zip(gates).collect();
    // The gates that wait for their operands, each with how many it has seen; and their lines by name.
    let (mut path, mut on_path, mut ordered) = (Vec::new(), HashMap::new(), Vec::new());
    for name in &names {
        path.extend(unvisited.remove(name).map(|gate| (gate, 0)));
        while let Some((gate, seen)) = path.pop() {
            on_path.insert(gate.name.clone(), gate.line);
            let Some(operand) = gate.operands.get(seen) else {
                on_path.remove(&gate.name);
                ordered.push(gate);
                continue;
            };
            if let Some(line) = on_path.get(operand) {
                return Err(format!("line {line}: `{operand}` depends on itself"));
            }
            let next = unvisited.remove(operand);
            path.push((gate, seen + 1));
            path.extend(next.map(|gate| (gate, 0)));
        }
    }
    Ok(ordered)
}
