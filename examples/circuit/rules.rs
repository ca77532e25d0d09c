//! A netlist as a net. A signal is a list of bits, one for each row of inputs.

use super::netlist::{Netlist, Operator};
use inet::Job;
use std::collections::HashMap;

inet::inet! {
    system Circuit;

    #[partial]
    agent Gate(operator: Operator, b: List<bool>, r: out List<bool>) on List<bool>;
    Gate(_, _, r)               >< []       => r ~ [];
    Gate(operator, [y | ys], r) >< [x | xs] => r ~ [operator(x, y) | t], Gate(operator, ys, t) ~ xs;

    agent Not(r: out List<bool>) on List<bool>;
    Not(r) >< []       => r ~ [];
    Not(r) >< [x | xs] => r ~ [!x | t], Not(t) ~ xs;
}

/// Takes a column of bits for each input, all of one length, and gives one for each output.
pub fn evaluate(netlist: &Netlist, columns: Vec<Vec<bool>>) -> Job<Vec<Vec<bool>>> {
    Circuit::build(|net| {
        let inputs = netlist.inputs.iter().zip(columns);
        let mut signals: HashMap<_, _> = inputs.map(|(name, bits)| (name, net.list(bits))).collect();
        // A wire has one reader, so each reader gets a copy and leaves another for the next.
        let read = |signals: &mut HashMap<_, _>, name| {
            let (copy, rest) = net.dup(signals.remove(name).expect("a gate comes after those that it reads"));
            signals.insert(name, rest);
            copy
        };

        for gate in &netlist.gates {
            let operands = gate.operands.iter().map(|name| read(&mut signals, name));
            let signal =
                operands.reduce(|a, b| net.Gate(a, gate.operator, b)).expect("a gate has an operand");
            signals.insert(&gate.name, if gate.inverts { net.Not(signal) } else { signal });
        }
        let outputs: Vec<_> = netlist.outputs.iter().map(|name| read(&mut signals, name)).collect();
        signals.into_values().for_each(|unread| net.erase(unread));
        net.output(outputs)
    })
}
