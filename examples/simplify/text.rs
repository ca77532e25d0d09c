//! Expressions from text and back. Neither direction is limited by the stack.

use std::fmt;
use std::str::FromStr;

use crate::rules::Expr;

/// An open bracket: the sum so far, the product so far, and whether the next factor is negated.
#[derive(Default)]
struct Level {
    sum: Option<Expr>,
    product: Option<Expr>,
    negated: bool,
}

impl Level {
    fn push_factor(&mut self, mut factor: Expr) {
        if std::mem::take(&mut self.negated) {
            factor = Expr::Mul(Expr::Num(-1).into(), factor.into());
        }
        self.product = Some(match self.product.take() {
            Some(product) => Expr::Mul(product.into(), factor.into()),
            None => factor,
        });
    }

    fn take_sum(&mut self) -> Expr {
        let product = self.product.take().expect("an operand came last");
        match self.sum.take() {
            Some(sum) => Expr::Add(sum.into(), product.into()),
            None => product,
        }
    }
}

impl FromStr for Expr {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut level, mut outer) = (Level::default(), Vec::new());
        let (mut rest, mut after_operand) = (text.trim_start(), false);
        loop {
            let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(rest.chars().next().map_or(0, char::len_utf8)));
            let complain = |expected: &str| {
                let column = text[..text.len() - rest.len()].chars().count() + 1;
                format!("expected {expected} at column {column}")
            };
            match (after_operand, token) {
                (false, "-") => level.negated ^= true,
                (false, "(") => outer.push(std::mem::take(&mut level)),
                (false, _) => {
                    level.push_factor(leaf(token).ok_or_else(|| complain("a 64-bit integer or a name"))?)
                }
                (true, "*") => {}
                (true, "+" | "-") => (level.sum, level.negated) = (Some(level.take_sum()), token == "-"),
                (true, ")") if !outer.is_empty() => {
                    let inner = level.take_sum();
                    level = outer.pop().expect("just tested");
                    level.push_factor(inner);
                }
                (true, "") if outer.is_empty() => return Ok(level.take_sum()),
                (true, _) => {
                    return Err(complain(if outer.is_empty() { "+, - or *" } else { "+, -, * or )" }));
                }
            }
            (rest, after_operand) = (after.trim_start(), word > 0 || token == ")");
        }
    }
}

fn leaf(token: &str) -> Option<Expr> {
    if token.starts_with(char::is_alphabetic) {
        Some(Expr::Var(token.into()))
    } else {
        token.parse().ok().map(Expr::Num)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Num(n) => write!(f, "{n}"),
            Self::Var(name) => write!(f, "{name}"),
            Self::Add(x, y) => write!(f, "{x} + {y}"),
            Self::Mul(x, y) => {
                [(x, ""), (y, " * ")].into_iter().try_for_each(|(factor, sign)| match **factor {
                    Self::Add(..) => write!(f, "{sign}({factor})"),
                    _ => write!(f, "{sign}{factor}"),
                })
            }
        }
    }
}
