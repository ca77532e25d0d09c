//! The examples, run as their users run them.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

/// Cargo has nothing to do here after a plain `cargo test`, which builds the examples too.
static EXECUTABLES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let features = [
        ("inspect", cfg!(feature = "inspect")),
        ("serde", cfg!(feature = "serde")),
        ("checked", cfg!(feature = "checked")),
    ];
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--examples", "--message-format=json-render-diagnostics"]);
    cargo.args(features.iter().filter(|(_, on)| *on).map(|(name, _)| format!("--features={name}")));
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let executable = |message: serde_json::Value| {
        Some((message["target"]["name"].as_str()?.into(), message["executable"].as_str()?.into()))
    };
    messages.map(Result::unwrap).filter_map(executable).collect()
});

/// Starts the example that the first word names.
fn start(words: &[&str]) -> Child {
    let mut command = Command::new(&EXECUTABLES[words[0]]);
    command
        .args(&words[1..])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// What it prints if it succeeds, or else its complaint.
fn run(words: &[&str], input: &[u8]) -> Result<String, String> {
    let mut child = start(words);
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(text(output.stderr)),
        _ => panic!("{words:?} crashed ({}): {}", output.status, text(output.stderr)),
    }
}

#[track_caller]
fn prints(words: &[&str], start: &str) {
    let output = run(words, b"").unwrap();
    assert!(output.starts_with(start), "{words:?} printed {output}");
}

#[track_caller]
fn complains(words: &[&str], cause: &str) {
    let complaint = run(words, b"").unwrap_err();
    assert!(complaint.contains(cause), "{words:?} said {complaint}");
}

#[test]
fn sort_reads_text_however_it_was_saved() {
    let utf16: Vec<u8> =
        "\u{feff}pear\r\népi\r\n\r\napple".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = ["pear\népi\n\napple\n", "\u{feff}pear\r\népi\r\n\r\napple", "pear\répi\r\rapple\r"];
    for bytes in files.map(str::as_bytes).into_iter().chain([&utf16[..]]) {
        assert_eq!(run(&["sort", "-"], bytes).unwrap(), "\napple\npear\népi\n");
    }
    assert_eq!(run(&["sort", "-"], b"").unwrap(), "");
}

#[test]
fn sort_agrees_with_the_standard_library() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut lines: Vec<_> = (0..20_000).map(|_| format!("{}\n", random.u16(..))).collect();
    let file = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("lines to sort.txt");
    std::fs::write(&file, lines.concat()).unwrap();
    lines.sort();
    assert!(run(&["sort", file.to_str().unwrap()], b"").unwrap() == lines.concat());
}

#[test]
fn sort_names_what_it_cannot_read() {
    complains(&["sort", "no-such-file"], "cannot read no-such-file: ");
    complains(&["sort", "a", "b"], "usage");
    assert!(run(&["sort", "-"], b"a\r\ncaf\xe9").unwrap_err().contains("line 2 is not UTF-8"));
    assert!(run(&["sort", "-"], b"a\0b\0").unwrap_err().contains("NUL"));
    assert!(run(&["sort", "-"], b"\xff\xfea\0b").unwrap_err().contains("UTF-16"));
}

#[test]
fn unary() {
    prints(&["unary", "add", "2", "3"], "5\n");
    prints(&["unary", "mul", "12", "11"], "132\n");
    prints(&["unary", "mul", "0", "11"], "0\n");
    prints(&["unary", "fib", "20"], "6765\n");
    prints(&["unary", "ack", "3", "4"], "125\n");
    complains(&["unary", "fib", "-1"], "`-1` is not a whole number");
}

#[test]
fn vending() {
    prints(
        &["vending", "20", "20", "10", "7", "cancel", "3"],
        "a sweet\n5p back\n7p back\n3p left in the machine\n",
    );
    prints(&["vending", "cancel", "45"], "a sweet\n0p left");
    complains(&["vending", "button"], "`button` is not a coin");
}

#[test]
fn queens() {
    for (size, ways) in [("1", "1 "), ("3", "0 "), ("8", "92 "), ("10", "724 ")] {
        prints(&["queens", size], ways);
    }
    complains(&["queens", "33"], "usage");
}

#[test]
fn church_takes_the_published_number_of_interactions() {
    prints(&["church", "2", "4", "5"], "Lam(x0, x0, End)\n20211 interactions");
    complains(&["church", "2", "4"], "usage");
}

#[test]
fn church_reduces_zeros_and_ones_too() {
    for numerals in 0..27 {
        let [a, b, c] = [1, 3, 9].map(|place| ["0", "1", "2"][numerals / place % 3]);
        prints(&["church", a, b, c], "Lam(x0, x0, End)\n");
    }
}

#[test]
fn primes_stops_at_a_count_or_when_its_reader_does() {
    assert_eq!(run(&["primes", "6"], b"").unwrap(), "2\n3\n5\n7\n11\n13\n");
    let mut child = start(&["primes"]);
    let hundredth = BufReader::new(child.stdout.take().unwrap()).lines().nth(99);
    assert_eq!(hundredth.unwrap().unwrap(), "541");
    assert!(child.wait().unwrap().success());
}

#[test]
fn progress_runs_to_its_end() {
    prints(&["progress", "20"], "fib 20 = 10946\n");
    complains(&["progress", "81"], "usage");
}

#[cfg(unix)]
#[test]
fn progress_is_cancelled_by_ctrl_c() {
    let mut child = start(&["progress", "80"]);
    // Its first line comes after the handler is in place.
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(messages.next().unwrap().contains("Ctrl-C"));
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert!(messages.next().unwrap().starts_with("cancelled after"));
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn combinators() {
    prints(&["combinators", "2", "2"], "4\n");
    prints(&["combinators", "2", "3", "2"], "512\n");
    prints(&["combinators", "3", "0"], "0\n");
    prints(&["combinators", "Con(x, x)", "Fan(7, y, y)"], "Fan(7, x0, x0)\n");
    // The function copies its argument, which has a fan inside: the same label annihilates, another commutes.
    prints(&["combinators", "Con(Fan(1, a, b), (a, b))", "Fan(1, Zero, Erase)"], "(Zero, Erase)\n");
    prints(
        &["combinators", "Con(Fan(1, a, b), (a, b))", "Fan(2, Zero, Zero)"],
        "(Fan(2, Zero, Zero), Fan(2, Zero, Zero))\n",
    );
    complains(&["combinators", "Con(x, x"], "argument 1: ");
    complains(&["combinators", "Cone(x, x)"], "Cone");
}

#[test]
fn turing() {
    prints(&["turing", "1RB1LB_1LA1RZ"], "halted after 6 steps, with 4 of 4 cells marked\n1111\n");
    prints(&["turing", "1RB1LB_1LA0LC_1RZ1LD_1RD0RA"], "halted after 107 steps, with 13 of 14 cells");
    prints(&["turing", "1RB2LB1RZ_2LA2RB1LB"], "halted after 38 steps, with 9 of");
    complains(&["turing", "1RA", "1000"], "interactions");
    complains(&["turing", "1RB---_1LA---"], "state A has no action for symbol 1");
    complains(&["turing", "1XB"], "`1XB` is not");
}

#[test]
fn simplify() {
    prints(&["simplify", "(1 + x + 2) * (3 - 2) + 0 * y"], "x + 3\n");
    prints(&["simplify", "2 * x * (y + 0) * -3 + (4 + z - 4)"], "-6 * x * y + z\n");
    prints(&["simplify", "(a + 1) * (1 * b)"], "(a + 1) * b\n");
    prints(&["simplify", "3 * x * y + x", "x"], "3 * y + 1\n");
    prints(&["simplify", &format!("{}x{}", "(1+".repeat(5_000), ")".repeat(5_000))], "x + 5000\n");
    complains(&["simplify", "4294967296 * x * 4294967296"], "does not fit");
    complains(&["simplify", "(x + 1"], "at column 7");
    complains(&["simplify", "x + * 1"], "at column 5");
}

#[test]
fn sorting_network() {
    let mut random = fastrand::Rng::with_seed(3);
    for size in (1..=20).chain([257]) {
        let mut numbers: Vec<_> = (0..size).map(|_| random.i64(-99..99)).collect();
        let words = Vec::from_iter(numbers.iter().map(i64::to_string));
        let words = Vec::from_iter(["sorting_network"].into_iter().chain(words.iter().map(String::as_str)));
        numbers.sort();
        prints(&words, &format!("{numbers:?}\n"));
    }
    complains(&["sorting_network", "1", "two"], "`two` is not a 64-bit integer");
}

/// Writes a file for an example to read, and gives its path.
fn scratch(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.into_os_string().into_string().unwrap()
}

#[test]
fn circuit_prints_a_truth_table() {
    let table = run(&["circuit", "examples/circuit/adder.bench"], b"").unwrap();
    let bits = |row: &str| row.chars().filter_map(|letter| letter.to_digit(2)).collect::<Vec<_>>();
    let adder = (0..8_u32).map(|n| vec![n >> 2, n >> 1 & 1, n & 1, n.count_ones() & 1, n.count_ones() >> 1]);
    assert!(table.lines().skip(1).map(bits).eq(adder), "{table}");

    let gates = "\u{feff}input(a)\r\n INPUT( b ) # é\r\nINPUT(idle)\r\nOUTPUT(p)\r\nOUTPUT(q)\r\nOUTPUT(r)\r\n\
        OUTPUT(a)\r\np = nand(a, b, a)\r\nq=NOR(n,b)\r\nn = NOT(a)\r\nr = XNOR(s, b)\r\ns = BUFF(a)";
    let table = "a b idle | p q r a\n1 0    0 | 1 1 0 1\n1 1    0 | 0 0 1 1\n";
    prints(&["circuit", &scratch("gates.bench", gates), "a=1", "idle=0"], table);
}

#[test]
fn circuit_names_a_bad_line() {
    for (line, cause) in [
        ("x = AND(a, b)", "line 3: `b` is neither an input nor a gate"),
        ("x = DFF(a)", "line 3: there is no gate `DFF`"),
        ("x = NOT(a, a)", "line 3: `NOT` takes one signal, not 2"),
        ("x = AND(a a)", "line 3: `a a` is not one signal's name"),
        ("x = AND(a, a", "line 3: expected `INPUT(a)`"),
        ("a = NOT(a)", "line 3: `a` is already defined on line 1"),
        ("x = NOT(y)\ny = OR(a, x)", "line 3: `x` depends on itself"),
    ] {
        complains(&["circuit", &scratch("bad.bench", &format!("INPUT(a)\nOUTPUT(x)\n{line}"))], cause);
    }
    complains(&["circuit", &scratch("empty.bench", "")], "no `OUTPUT(name)` line");
    complains(&["circuit", "examples/circuit/adder.bench", "z=1"], "there is no input `z`");
    complains(&["circuit", "examples/circuit/adder.bench", "a=2"], "does not set an input to 0 or 1");
}

#[test]
fn lambda() {
    prints(&["lambda", "(fn x. Pair(x, x)) S(Z)"], "Pair(S(Z), S(Z))\n");
    let sorted = "Cons(Z, Cons(S(Z), Cons(S(S(Z)), Nil)))\n";
    prints(&["lambda", "--file", "examples/lambda/programs/sort.fun"], sorted);
    complains(&["lambda", "--limit", "1000", "fix n. S(n)"], "the program is endless, or raise --limit");
    complains(&["lambda", "fn x. y"], "line 1, column 7: `y` is not bound");

    let nested = |depth| format!("{}Z{}", "S(".repeat(depth), ")".repeat(depth));
    prints(&["lambda", &nested(4_999)], &nested(4_999));
    complains(&["lambda", &nested(5_000)], "levels deep");
}
