//! A machine's table, in the notation of the busy beaver literature.
//!
//! `1RB1LB_1LA1RZ` has a group for each state from `A` on, and in it three letters for each symbol from 0
//! on: what to write, where to move, and the next state. A state without a group halts, and `---` is a
//! case that must not arise.

use std::str::FromStr;

pub type Symbol = u8;

#[derive(Debug, Clone, Copy)]
pub enum Move {
    Left,
    Right,
}

type Action = (Symbol, Move, u8);

/// The finite part of a machine: its table and its state.
#[derive(Debug, Clone)]
pub struct Control {
    table: Vec<Vec<Option<Action>>>,
    state: u8,
    pub steps: u64,
}

impl Control {
    pub fn halted(&self) -> bool {
        usize::from(self.state) >= self.table.len()
    }

    /// What to write, where to move, and the control after that.
    pub fn step(self, scanned: Symbol) -> Result<(Symbol, Move, Self), String> {
        match self.table[usize::from(self.state)].get(usize::from(scanned)) {
            Some(&Some((written, direction, state))) => {
                Ok((written, direction, Self { state, steps: self.steps + 1, ..self }))
            }
            _ => Err(format!("state {} has no action for symbol {scanned}", char::from(b'A' + self.state))),
        }
    }
}

impl FromStr for Control {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_ascii_uppercase();
        let groups = text.split('_').map(|group| group.as_bytes().chunks(3).map(action).collect());
        Ok(Self { table: groups.collect::<Result<_, _>>()?, state: 0, steps: 0 })
    }
}

fn action(letters: &[u8]) -> Result<Option<Action>, String> {
    match *letters {
        [b'-', b'-', b'-'] => Ok(None),
        [written @ b'0'..=b'9', direction @ (b'L' | b'R'), state @ b'A'..=b'Z'] => {
            let direction = if direction == b'L' { Move::Left } else { Move::Right };
            Ok(Some((written - b'0', direction, state - b'A')))
        }
        _ => Err(format!("`{}` is not a digit, L or R, and a state", String::from_utf8_lossy(letters))),
    }
}
