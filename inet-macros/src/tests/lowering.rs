//! What correct blocks are lowered to.

use super::{errors, lowered};

#[test]
fn a_generic_agent_is_specialised_once_for_each_use() {
    let system = lowered(
        "system S;
        agent Pass<T>(r: out T) on T;
        Pass(r) >< x => r ~ x;
        net both(a: u8, b: List<u8>) -> (c: u8, d: List<u8>) { Pass(Pass(c)) ~ a, Pass(d) ~ b }",
    );
    assert_eq!(system.agents.iter().filter(|(_, agent)| agent.name == "Pass").count(), 2);
}

#[test]
fn independent_mistakes_are_all_reported() {
    let found = errors("system S; agent A(r: out u8) on u8; A(r) >< n => {} net f() -> (r: u8) { B(r) ~ 1 }");
    assert_eq!(found.len(), 2, "{found:#?}");
}
