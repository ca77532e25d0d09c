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

#[test]
fn the_missing_cases_can_be_pasted() {
    let block = "system S; data T { A, B(u8, (T, List<T>)), C(out T) }
        agent F(y: T, r: out u8) on T;
        F(B(_, (A, [_, A])), r) >< B(_, _) => r ~ 1;";
    let [error] = &errors(block)[..] else { panic!("expected one error") };
    let cases: Vec<_> = error.lines().filter(|line| line.ends_with("todo!();")).collect();
    assert_eq!(cases.len(), 11, "{error}");
    lowered(&format!("{block}{}", cases.concat()));
}

#[test]
fn symmetry_is_judged_on_the_net_and_not_on_its_spelling() {
    let is_symmetric = |rules: &str| {
        let found = errors(&format!("system S; agent A(x, y); agent P(a, b); agent Z; agent Y; {rules}"));
        assert!(found.iter().all(|error| error.contains("not symmetric")), "{found:#?}");
        found.is_empty()
    };
    for symmetric in [
        "A(a, b) >< A(c, d) => a ~ d, w ~ b, c ~ w;",
        "A(a, b) >< A(b, a);",
        "A(a, b) >< A(c, d) => a ~ P(b, w), P(d, w) ~ c;",
        "A(_, b) >< A(c, d) => b ~ 1, d ~ 1, Erase ~ c;",
        "A(Z, b) >< A(Y, d) => b ~ Z, d ~ Y; A(Y, b) >< A(Z, d) => d ~ Z, b ~ Y;",
    ] {
        assert!(is_symmetric(symmetric), "{symmetric}");
    }
    for asymmetric in [
        "A(a, b) >< A(c, d) => a ~ P(b, w), P(w, d) ~ c;",
        "A(a, b) >< A(c, d) => a ~ c, b ~ 1, d ~ 2;",
        "A(Z, b) >< A(Y, d) => b ~ d;",
        "A(Z, b) >< A(Y, d) => b ~ Z, d ~ Y; A(Y, b) >< A(Z, d) => b ~ Z, d ~ Y;",
        "A(a, b) >< A(c, d) => match a { Z => b ~ P(c, d) }",
    ] {
        assert!(!is_symmetric(asymmetric), "{asymmetric}");
    }
}

#[test]
fn a_broken_block_keeps_its_types_and_signatures() {
    let block =
        "system S; data T { A, B(u8 u8) } #[partial] agent F(r: out T) on T; net f(x: T) -> (r: T) { r = x }";
    let (system, errors) = super::analyse(block.parse().unwrap());
    assert_eq!(errors.len(), 2, "{errors:#?}");
    assert_eq!(system.data[0].variants.len(), 1);
    assert!(matches!(&system.entries[..], [entry] if entry.body.is_none() && entry.inputs.len() == 1));
    assert!(system.agents.iter().all(|(_, agent)| agent.name != "F"));
}

#[test]
fn the_users_agent_is_on_the_left_of_an_untyped_rule() {
    let system = lowered("system S; agent Head(r); [int x | _] >< Head(r) => r ~ x;");
    assert_eq!(system.agents[system.untyped_rules[0].left.agent].name, "Head");
}

#[test]
fn a_parameter_does_not_hide_a_port_of_shared_data() {
    let found = errors("system S; #[shared] data Late<T> { Value(in T) }");
    assert!(matches!(&found[..], [only] if only.contains("attributes only")), "{found:#?}");
}

#[test]
fn a_list_whose_tail_is_a_term_is_a_term() {
    lowered("system S; agent F; F >< [x | xs] => Erase ~ w, w ~ [x | xs], Erase ~ [1 | [2 | F]];");
}
