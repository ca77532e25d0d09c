//! Large blocks compile, and blocks past a limit get an error that names it.

use super::{errors, lowered};
use crate::ir::Body;

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_list_of_ten_thousand_items() {
    let items = joined(10_000, ", ", |index| index.to_string());
    let system = lowered(&format!("system S; net f() -> (r: List<u32>) {{ r ~ [{items}] }}"));
    assert!(matches!(&system.entries[0].body, Some(Body::Net(net)) if net.nodes.len() < 10));
    let calls = joined(10_000, ", ", |index| format!("g({index})"));
    lowered(&format!("system S; net f() -> (r: List<u32>) {{ r ~ [{calls} | t]; let x = 1; t ~ [x] }}"));
}

#[test]
fn a_function_with_a_list_of_ten_thousand_items() {
    let items = joined(10_000, ", ", |index| index.to_string());
    lowered(&format!("system S; pub fn f() -> List<u32> {{ [{items}] }}"));
}

#[test]
fn a_function_that_is_too_large_gets_an_error() {
    let function = |body: String| format!("system S; fn f(n: u8, l: List<u8>) -> u8 {{ {body} }}");
    let cases = [
        (format!("{} n", "let n = n + 1;".repeat(400)), "is too large"),
        (format!("let mut m = n; {} m", "if m > 0 { m += f(m, l); }".repeat(40)), "is too large"),
        (format!("match l {{ [{}] => 1, _ => 0 }}", joined(5_000, ", ", |_| "_".into())), "over 256 parts"),
        (
            format!(
                "match [{0}] {{ [{1}] if n > 0 => 1, _ => 0 }}",
                ["l"; 40].join(","),
                ["([] | _)"; 40].join(",")
            ),
            "is too large",
        ),
    ];
    for (body, expected) in cases {
        let found = errors(&function(body));
        assert!(matches!(&found[..], [only] if only.contains(expected)), "{expected}: {found:?}");
    }
}

#[test]
fn two_thousand_rules() {
    let constructors = joined(1_000, ", ", |index| format!("C{index}(T)"));
    let typed =
        joined(1_000, "", |index| format!("A(r) >< C{index}(x) => r ~ C{}(w), A(w) ~ x;", 999 - index));
    let untyped = joined(1_000, "", |index| format!("agent U{index}(x); U{index}(x) >< U(y) => x ~ y;"));
    let system = lowered(&format!(
        "system S; data T {{ {constructors} }} agent A(r: out T) on T; {typed} agent U(x); {untyped}"
    ));
    assert_eq!(system.untyped_rules.len(), 1_000);
}

#[test]
fn each_limit_has_its_error() {
    let net = |body: String| {
        format!("system S; agent A(r: out u8) on u8; A(r) >< n => r ~ n; net f() -> (r: u8) {{ {body} }}")
    };
    let sources = joined(200, "", |index| format!("A(a{index}) ~ 1;"));
    let cases = [
        (net(format!("r ~ {}1{}", "(".repeat(1_000), ")".repeat(1_000))), "brackets nest over 64"),
        (net(format!("r ~ 1{}", " + 1".repeat(20_000))), "chains over 256"),
        (net(format!("r ~ {}1", "-".repeat(20_000))), "chains over 256"),
        (net(format!("r ~ {}1", "|a, b| ".repeat(20_000))), "chains over 256"),
        (
            net(format!("let x: {}u8{} = 1; r ~ 1", "Pair<u8, ".repeat(5_000), ">".repeat(5_000))),
            "chains over 256",
        ),
        (net(format!("{} {{ r ~ 1 }}", "if a { r ~ 1 } else ".repeat(5_000))), "chains over 256"),
        (net(format!("{} r ~ 1", "let x = 1;".repeat(300))), "over 256 statements"),
        (
            net(joined(200, "", |index| format!("A(a{index}) ~ x; let x = a{index};")) + "r ~ x"),
            "waits too often",
        ),
        (
            net(format!("{sources} r ~ f({})", joined(200, ", ", |index| format!("a{index}")))),
            "waits for over 128",
        ),
        (
            format!("system S; #[partial] agent A on List<u8>; A >< [{}] => {{}}", "0, ".repeat(5_000)),
            "over 128 agents",
        ),
        ("system S; data N<T> { C(N<(T, T)>) } net f(n: N<u8>) { Erase ~ n }".to_owned(), "does not end"),
        (
            "system S; agent A<T> on T; A >< x => Dup(a, b) ~ x, A ~ [a], A ~ (b, 1); net f() { A ~ 1 }"
                .to_owned(),
            "does not end",
        ),
    ];
    for (block, expected) in cases {
        let found = errors(&block);
        assert!(matches!(&found[..], [only] if only.contains(expected)), "{expected}: {found:#?}");
    }
}

#[test]
fn a_net_over_a_limit_keeps_its_function() {
    let block = format!("system S; net f() -> (r: u8) {{ r ~ 1{} }}", " + 1".repeat(300));
    assert_eq!(super::analyse(block.parse().unwrap()).0.entries.len(), 1);
}
