//! What Graphviz makes of the DOT.

use crate::systems::{HOSTILE, HOSTILE_GUARD, Raw, keep, knot, self_apply, sort};
use crate::{sorted, texts};
use inet::inspect::Inspector;
use std::io::Write;
use std::process::{Command, Stdio};

/// Graphviz's SVG, which must come without a warning.
fn render(dot: &str) -> String {
    let mut command = Command::new("dot");
    command.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut graphviz = command.spawn().expect("Graphviz's `dot` is installed");
    graphviz.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    let output = graphviz.wait_with_output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{complaints}\n{dot}");
    String::from_utf8(output.stdout).unwrap()
}

/// Leaves out the numbers of ports.
fn names(svg: &str) -> Vec<String> {
    sorted(texts(svg, "text").into_iter().filter(|text| text.parse::<u8>().is_err()).collect())
}

fn check_run<T>(mut net: Inspector<T>) {
    for rule in net.rules() {
        let labels = names(&render(&rule.to_dot()));
        assert!(texts(&rule.to_svg(), "title").iter().all(|agent| labels.contains(agent)), "{labels:?}");
    }
    loop {
        let diagram = net.diagram();
        assert_eq!(names(&render(&diagram.to_dot())), names(&diagram.to_svg()));
        if !net.round().is_ok_and(|steps| !steps.is_empty()) {
            break;
        }
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_agents_of_every_round_and_rule() {
    check_run(sort([2, 3, 1]).inspect().unwrap());
    check_run(self_apply().inspect().unwrap());
    check_run(knot().inspect().unwrap());
}

#[test]
#[ignore = "needs Graphviz"]
fn hostile_text_stays_text() {
    let net = keep(HOSTILE.map(Raw)).inspect().unwrap();
    let cells = HOSTILE.iter().map(|text| format!("Cons({text})"));
    let expected = sorted(cells.chain(["Keep", "Nil", "r"].map(String::from)).collect());
    assert_eq!(names(&render(&net.diagram().to_dot())), expected);
    let labels = names(&render(&net.rules()[1].to_dot()));
    assert_eq!(labels.iter().filter(|label| label.contains(HOSTILE_GUARD)).count(), 2, "{labels:?}");
}
