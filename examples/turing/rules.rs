use super::table::{Control, Move, Symbol};

const BLANK: Symbol = 0;

inet::inet! {
    pub system Turing;

    // The tape is two lists that start at the head. The scanned symbol is what arrives.
    agent Head(control: Control, left: List<Symbol>, right: List<Symbol>, r: out (u64, List<Symbol>)) on Symbol;
    Head(control, left, right, r) >< scanned => {
        let (written, direction, control) = control.step(scanned)?;
        match direction {
            _ if control.halted() => { r ~ (control.steps, tape), Rewind([written | right], tape) ~ left }
            Move::Left            => GoLeft(control, [written | right], r) ~ left,
            Move::Right           => GoRight(control, [written | left], r) ~ right,
        }
    }

    agent GoLeft(control: Control, right: List<Symbol>, r: out (u64, List<Symbol>)) on List<Symbol>;
    GoLeft(control, right, r) >< []         => Head(control, [], right, r) ~ BLANK;
    GoLeft(control, right, r) >< [s | left] => Head(control, left, right, r) ~ s;

    agent GoRight(control: Control, left: List<Symbol>, r: out (u64, List<Symbol>)) on List<Symbol>;
    GoRight(control, left, r) >< []          => Head(control, left, [], r) ~ BLANK;
    GoRight(control, left, r) >< [s | right] => Head(control, left, right, r) ~ s;

    agent Rewind(right: List<Symbol>, tape: out List<Symbol>) on List<Symbol>;
    Rewind(right, tape) >< []         => tape ~ right;
    Rewind(right, tape) >< [s | left] => Rewind([s | right], tape) ~ left;

    /// Runs a machine on a blank tape, and gives its steps and the cells that it visited.
    pub net turing(control: Control) -> (r: (u64, List<Symbol>)) { Head(control, [], [], r) ~ BLANK }
}
