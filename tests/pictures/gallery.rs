//! The pictures in `docs/pictures` are what the library draws today.

use crate::systems::{add, head, knot, nat, self_apply, shuffled, sort};
use inet::Job;
use inet::inspect::{Diagram, RuleDiagram};
use std::path::Path;
use std::{env, fs};

/// The net at the start and after each round.
fn rounds<T>(job: Job<T>) -> Vec<Diagram> {
    let mut net = job.inspect().unwrap();
    let mut diagrams = vec![net.diagram()];
    while net.round().is_ok_and(|steps| !steps.is_empty()) {
        diagrams.push(net.diagram());
    }
    diagrams
}

fn rules<T>(job: Job<T>) -> String {
    RuleDiagram::sheet_to_svg(&job.inspect().unwrap().rules())
}

#[test]
fn the_manual_shows_current_pictures() {
    let gallery = [
        ("addition-rules", rules(add(nat(0), nat(0)))),
        ("addition-run", Diagram::sequence_to_svg(&rounds(add(nat(2), nat(1))))),
        ("quicksort-rules", rules(sort([]))),
        ("quicksort-net", rounds(sort([3, 1, 4, 5, 2]))[3].to_svg()),
        ("quicksort-run", Diagram::sequence_to_svg(&rounds(sort([2, 3, 1])))),
        ("quicksort-profile", sort(shuffled(100)).inspect().unwrap().profile().unwrap().to_svg()),
        ("lambda-run", Diagram::sequence_to_svg(&rounds(self_apply()))),
        ("no-rule", rounds(head([]))[0].to_svg()),
        ("deadlock", rounds(knot())[0].to_svg()),
    ];
    for (name, svg) in gallery {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/pictures/{name}.svg"));
        if env::var_os("REDRAW").is_some() {
            fs::write(&file, &svg).unwrap();
        }
        assert!(
            fs::read_to_string(&file).is_ok_and(|kept| kept.lines().eq(svg.lines())),
            "{name}.svg is out of date: run `REDRAW=1 cargo test --features inspect --test pictures gallery`",
        );
    }
}
