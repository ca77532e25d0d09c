//! A vending machine: an agent with state, driven by a list of the user's own Rust values.
//!
//! `cargo run --example vending 20 20 10 5 cancel`

mod rules;

use std::error::Error;
use std::process::ExitCode;

use rules::{Action, PRICE, Tray};

const USAGE: &str = "usage: vending (PENCE | cancel)...";

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run() -> Result<(), Box<dyn Error>> {
    let actions = std::env::args().skip(1).map(|word| action(&word)).collect::<Result<Vec<_>, _>>()?;
    if actions.is_empty() {
        return Err(format!("{USAGE}\na sweet costs {PRICE}p").into());
    }
    let (tray, credit) = rules::vend(actions).run()?;
    for item in tray {
        match item {
            Tray::Sweet => println!("a sweet"),
            Tray::Change(pence) => println!("{pence}p back"),
        }
    }
    println!("{credit}p left in the machine");
    Ok(())
}

fn action(word: &str) -> Result<Action, String> {
    match word {
        "cancel" => Ok(Action::Cancel),
        _ => word.parse().map(Action::Coin).map_err(|_| format!("`{word}` is not a coin\n{USAGE}")),
    }
}
