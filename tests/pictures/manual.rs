//! Runs the snippets of `docs/debugging.md`.

use crate::systems::{knot, shuffled, sort};
use inet::inspect::RuleDiagram;
use std::error::Error;
use std::fs;

/// The manual's blocks of code in one language.
fn blocks(language: &str) -> Vec<&'static str> {
    let blocks = include_str!("../../docs/debugging.md").split("```").skip(1).step_by(2);
    blocks.filter_map(|block| block.strip_prefix(language)).map(str::trim).collect()
}

#[test]
fn every_snippet_is_in_this_file() {
    let squeezed = |code: &str| code.split_whitespace().collect::<String>();
    let snippets = blocks("rust");
    assert!(!snippets.is_empty());
    for snippet in snippets {
        assert!(squeezed(include_str!("manual.rs")).contains(&squeezed(snippet)), "{snippet}");
    }
}

#[test]
fn stepping() -> Result<(), Box<dyn Error>> {
    let mut net = sort([2, 3, 1]).inspect()?;
    net.step()?;
    println!("{net}");
    assert!(blocks("text").contains(&net.to_string().trim()), "{net}");

    let step = net.run_until(|step| step.agents() == ("Part", "Nil"))?.unwrap();
    println!("line {:?}: {step}", step.line());
    assert_eq!(net.finish()?, [1, 2, 3]);
    Ok(())
}

#[test]
fn drawing() -> Result<(), Box<dyn Error>> {
    let dir = crate::scratch("manual");

    let mut net = sort([3, 1, 4, 5, 2]).inspect()?;
    fs::write(dir.join("net.svg"), net.diagram().to_svg())?;
    fs::write(dir.join("net.dot"), net.diagram().to_dot())?;
    fs::write(dir.join("rules.svg"), RuleDiagram::sheet_to_svg(&net.rules()))?;

    fs::write(dir.join("run.html"), net.page())?;
    assert_eq!(net.finish()?, [1, 2, 3, 4, 5]);

    let mut net = knot().inspect()?;
    while net.step()?.is_some() {}
    assert!(matches!(net.outcome(), Err(inet::Error::Deadlock { .. })));
    fs::write(dir.join("stuck.svg"), net.diagram().to_svg())?;

    let profile = sort(shuffled(100)).inspect()?.profile()?;
    println!("{profile}");
    fs::write(dir.join("profile.svg"), profile.to_svg())?;
    assert!(blocks("text").contains(&&*profile.to_string()), "{profile}");
    Ok(())
}
