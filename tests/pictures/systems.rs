//! The programs that these tests draw.

use inet::inet;
use std::fmt;

inet! {
    system Addition;

    pub data Nat { Z, S(Nat) }

    agent Add(y: Nat, r: out Nat) on Nat;
    Add(y, r) >< Z    => r ~ y;
    Add(y, r) >< S(x) => r ~ S(w), Add(y, w) ~ x;

    pub net add(x: Nat, y: Nat) -> (r: Nat) { Add(y, r) ~ x }
}

pub fn nat(n: u64) -> Nat {
    (0..n).fold(Nat::Z, |less, _| Nat::S(less.into()))
}

inet! {
    system Sorting;

    agent Sort(r: out List<i64>, rest: List<i64>) on List<i64>;
    agent Part(pivot: i64, lo: out List<i64>, hi: out List<i64>) on List<i64>;

    Sort(r, rest) >< []       => r ~ rest;
    Sort(r, rest) >< [x | xs] => Part(x, lo, hi) ~ xs, Sort(r, [x | t]) ~ lo, Sort(t, rest) ~ hi;

    Part(_, lo, hi) >< []                => lo ~ [], hi ~ [];
    Part(p, lo, hi) >< [y | ys] if y < p => lo ~ [y | t], Part(p, t, hi) ~ ys;
    Part(p, lo, hi) >< [y | ys]          => hi ~ [y | t], Part(p, lo, t) ~ ys;

    pub net sort(xs: List<i64>) -> (r: List<i64>) { Sort(r, []) ~ xs }
}

/// The numbers below `count`, in an order that suits quicksort.
pub fn shuffled(count: i64) -> Vec<i64> {
    let mut numbers = Vec::from_iter(0..count);
    numbers.sort_by_key(|&n| (n as u32 + 1).wrapping_mul(0x9e37_79b9));
    numbers
}

inet! {
    system Lambda;

    agent Lam(x, body);
    agent App(arg, r);
    Lam(x, body) >< App(arg, r) => x ~ arg, body ~ r;

    /// (λx. x x) (λy. y)
    pub net self_apply() -> (r: Term) { Lam(Dup(App(b, c), b), c) ~ App(Lam(y, y), r) }
}

inet! {
    system Faults;

    #[partial]
    agent Head(r: out i64) on List<i64>;
    Head(r) >< [x | _] => r ~ x;

    agent Spin(turns: u64, r: out u64) on u64;
    Spin(turns, r) >< n => Spin(turns + 1, r) ~ n;

    agent Share(r: out u8) on u8;
    Share(r) >< n => r ~ 12u8.checked_div(n).ok_or("nobody to share with")?;

    pub net head(xs: List<i64>) -> (r: i64) { Head(r) ~ xs }
    pub net head_beside_endless() -> (r: i64) { Head(r) ~ [7], Spin(0, n) ~ 0, Erase ~ n }
    pub net share(among: u8) -> (r: u8) { Share(r) ~ among }
    pub net endless() -> (r: u64) { Spin(0, r) ~ 0 }
}

inet! {
    system Circle;

    agent Append(ys: List<i64>, r: out List<i64>) on List<i64>;
    Append(ys, r) >< []       => r ~ ys;
    Append(ys, r) >< [x | xs] => r ~ [x | t], Append(ys, t) ~ xs;

    /// `Append` waits for a copy of its own result.
    pub net knot() -> (r: List<i64>) { Append([1], whole) ~ copy, Dup(copy, r) ~ whole }
}

/// Texts that mean something in HTML, XML, JavaScript or DOT.
pub const HOSTILE: [&str; 9] = [
    "</script><script>alert(1)</script>",
    "</template></svg><img src=x onerror=alert(1)>",
    "<!-- ]]> &amp; &#60; &",
    r#"" onload="alert(1)" '"#,
    r#""]; injected [label=""#,
    r"\N \G \n \l \\ \",
    r#"\""#,
    "${alert(1)} `{frames}` {0}",
    "λ → 漢字",
];

/// An attribute that prints with no quoting of its own.
pub struct Raw(pub &'static str);

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// The guard in `Texts`, as written.
pub const HOSTILE_GUARD: &str = r#""</script>\"\\&lt;""#;

inet! {
    system Texts;

    agent Keep(r: out List<Raw>) on List<Raw>;
    Keep(r) >< []                                      => r ~ [];
    Keep(r) >< [x | xs] if x.0 != "</script>\"\\&lt;" => r ~ [x | t], Keep(t) ~ xs;
    Keep(r) >< [_ | xs]                                => Keep(r) ~ xs;

    pub net keep(xs: List<Raw>) -> (r: List<Raw>) { Keep(r) ~ xs }
}
