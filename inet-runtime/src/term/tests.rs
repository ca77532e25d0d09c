use super::{Node, Subterm, Term, TermBuilder as B, TermView};

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn agent(name: &str, arity: usize) -> Node {
    Node::Agent { name: name.into(), arity }
}

/// Users store this text. It must go on parsing to the same nodes, and printing the same.
#[test]
fn the_text_form_is_pinned() {
    use Node::{Cons, Int, Nil, Text, Tuple, Wire};
    let cases = [
        ("Z", vec![agent("Z", 0)]),
        (
            "Lam(x0, App(x0, x1), x1)",
            vec![agent("Lam", 3), Wire(0), agent("App", 2), Wire(0), Wire(1), Wire(1)],
        ),
        ("[]", vec![Nil]),
        ("[1, -2]", vec![Cons, Int(1), Cons, Int(-2), Nil]),
        ("[[], x0 | x0]", vec![Cons, Nil, Cons, Wire(0), Wire(0)]),
        ("[[1] | Z]", vec![Cons, Cons, Int(1), Nil, agent("Z", 0)]),
        ("(Z, 3)", vec![Tuple(2), agent("Z", 0), Int(3)]),
        ("((),)", vec![Tuple(1), Tuple(0)]),
        ("succ(x0(), _z(), ε())", vec![agent("succ", 3), agent("x0", 0), agent("_z", 0), agent("ε", 0)]),
        ("Ω(零)", vec![agent("Ω", 1), agent("零", 0)]),
        ("-170141183460469231731687303715884105728", vec![Int(i128::MIN)]),
        ("340282366920938463463374607431768211455", vec![Text(u128::MAX.to_string().into())]),
    ];
    for (text, nodes) in cases {
        assert_eq!(term(text).preorder(), nodes, "{text}");
        assert_eq!(Term::from_preorder(nodes).to_string(), text);
    }
}

#[test]
fn other_spellings_parse_to_the_same_term() {
    for (spelling, text) in [
        ("\u{feff} Lam (\r\n\tbody ,\u{a0}body,\r)\n", "Lam(x0, x0)"),
        ("(x1, x0, x1, x0)", "(x0, x1, x0, x1)"),
        ("[1 | [2 | []]]", "[1, 2]"),
        ("[007, - 0,]", "[7, 0]"),
        ("r#type(Z(), r#in, in)", "type(Z, x0, x0)"),
    ] {
        assert_eq!(term(spelling), term(text));
        assert_eq!(term(spelling).to_string(), text);
    }
}

#[test]
fn bad_text_is_reported_with_its_place() {
    for (text, message) in [
        ("", "line 1, column 1: expected a term, found the end of the text"),
        ("\u{feff}S(Z", "line 1, column 4: expected `,` or `)`, found the end of the text"),
        ("[1,\r\n2,\r3,\n é 5]", "line 4, column 4: expected `,`, `|` or `]`, found `5`"),
        ("[1 | a, b]", "line 1, column 7: expected `]`, found `,`"),
        ("Z Z", "line 1, column 3: expected the end of the text, found `Z`"),
        ("F(1.5)", "line 1, column 4: expected `,` or `)`, found `.`"),
        ("F(,)", "line 1, column 3: expected a term, found `,`"),
        ("-x", "line 1, column 2: expected a digit, found `x`"),
        ("\0", "line 1, column 1: expected a term, found `\\0`"),
        ("(Z)", "line 1, column 3: a tuple of one term needs a comma, as in `(Z,)`"),
        (
            " -170141183460469231731687303715884105729",
            "line 1, column 2: this integer does not fit in 128 bits",
        ),
    ] {
        assert_eq!(text.parse::<Term>().unwrap_err().to_string(), message);
    }
}

#[test]
fn attributes_print_as_their_debug_text() {
    let nodes = vec![agent("r#A", 2), Node::Text("\"hi\"".into()), Node::Text("-4".into())];
    let term = Term::from_preorder(nodes);
    assert_eq!(format!("{term:>12}"), " A(\"hi\", -4)");
    assert_eq!(term.preorder()[2], Node::Int(-4));
}

fn rebuild(subterm: Subterm<'_>) -> B {
    match subterm.view() {
        TermView::Agent(name, fields) => B::agent(name, fields.map(rebuild)),
        TermView::Int(value) => value.into(),
        TermView::Attribute(digits) => digits.parse::<u128>().unwrap().into(),
        TermView::Nil => B::list([]),
        TermView::Cons(head, tail) => B::cons(rebuild(head), rebuild(tail)),
        TermView::Tuple(parts) => B::tuple(parts.map(rebuild)),
        TermView::Wire(number) => B::wire(usize::MAX - number),
    }
}

#[test]
fn a_finished_term_keeps_its_wires_to_itself() {
    let identity = term("Lam(x, x)");
    let built =
        B::agent("F", [B::wire(0), identity.clone().into(), identity.clone().into(), B::wire(0)]).build();
    assert_eq!(built.to_string(), "F(x0, Lam(x1, x1), Lam(x2, x2), x0)");
    let TermView::Agent("F", mut fields) = built.view() else { panic!("{built}") };
    let third = fields.nth(2).unwrap();
    assert_eq!((third.to_string(), third.to_term()), ("Lam(x2, x2)".into(), identity));
    assert_eq!(fields.len(), 1);
}

#[test]
fn depth_needs_no_stack_and_no_quadratic_time() {
    let test = || {
        let wrappers: [fn(B) -> B; 3] =
            [|t| B::agent("S", [t]), |t| B::tuple([1.into(), t, 2.into()]), |t| B::list([t])];
        let deep = wrappers.iter().cycle().take(300_000).fold(B::agent("Z", []), |t, wrap| wrap(t)).build();
        assert!(term(&deep.to_string()) == deep.clone());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// Set `INET_FUZZ_ITERATIONS` for a longer run.
#[test]
fn mutated_text_round_trips_or_is_refused_at_a_real_place() {
    const SEEDS: [&str; 3] = [
        "Lam(x, App(x, y), y)",
        "[1, -2, (Z, [a | b], ()), (ε(),) | r#t]",
        "\u{feff}F(\r\n340282366920938463463374607431768211455, -170141183460469231731687303715884105728)",
    ];
    let alphabet: Vec<char> = "()[],|-#r_xZ019 \n\r\t\0\"é零ε\u{301}\u{feff}\u{2028}🦀".chars().collect();
    let iterations = std::env::var("INET_FUZZ_ITERATIONS").map_or(20_000, |n| n.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut corpus: Vec<Vec<char>> = SEEDS.map(|seed| seed.chars().collect()).into();
    let mut accepted = 0;
    for _ in 0..iterations {
        let mut chars = corpus[random.usize(..corpus.len())].clone();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..=chars.len());
            let end = chars.len().min(start + random.usize(..3));
            let donor = if random.bool() { &alphabet } else { &corpus[random.usize(..corpus.len())] };
            let most = if random.u8(..4) == 0 { donor.len() } else { 1 };
            let graft = donor.iter().skip(random.usize(..donor.len())).take(random.usize(..=most));
            chars.splice(start..end, graft.copied());
        }
        let text = String::from_iter(&chars);
        match text.parse::<Term>() {
            Ok(parsed) => {
                accepted += 1;
                assert_eq!(term(&parsed.to_string()), parsed, "{text:?}");
                assert_eq!(rebuild((&parsed).into()).build(), parsed, "{text:?}");
                if chars.len() < 300 {
                    corpus.push(chars);
                }
                if corpus.len() > 500 {
                    corpus.swap_remove(random.usize(SEEDS.len()..corpus.len()));
                }
            }
            Err(error) => {
                let lines = text.replace("\r\n", "\n");
                let line = lines.split(['\n', '\r']).nth(error.line() - 1).unwrap();
                assert!(error.column() <= line.chars().count() + 1, "{text:?}: {error}");
            }
        }
    }
    assert!(accepted > iterations / 20 && accepted < iterations, "{accepted} of {iterations} parsed");
}

#[cfg(feature = "serde")]
#[test]
fn serde_stores_the_text_and_refuses_what_would_not_load() {
    let stored = term(&format!("F(a, {}, a)", u128::MAX));
    let json = serde_json::to_string(&stored).unwrap();
    assert_eq!(json, format!("\"{stored}\""));
    assert_eq!(serde_json::from_str::<Term>(&json).unwrap(), stored);
    assert!(serde_json::from_str::<Term>("\"F(\"").unwrap_err().to_string().contains("column 3"));
    let flagged = Term::from_preorder(vec![agent("F", 1), Node::Text("true".into())]);
    assert!(serde_json::to_string(&flagged).unwrap_err().to_string().contains("`true`"));
    assert!(serde_json::to_string(&B::agent("two words", []).build()).is_err());
}
