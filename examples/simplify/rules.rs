fn checked(result: Option<i64>) -> Result<i64, &'static str> {
    result.ok_or("a constant does not fit in 64 bits")
}

inet::inet! {
    pub system Algebra;

    #[derive(Debug, Clone, PartialEq)]
    pub data Expr { Num(i64), Var(String), Add(Expr, Expr), Mul(Expr, Expr) }

    // Simplifies both operands, in parallel, and then their sum or product.
    agent Simplify(r: out Expr) on Expr;
    Simplify(r) >< Add(x, y) => Simplify(a) ~ x, Simplify(b) ~ y, Plus(b, r) ~ a;
    Simplify(r) >< Mul(x, y) => Simplify(a) ~ x, Simplify(b) ~ y, Times(b, r) ~ a;
    Simplify(r) >< leaf      => r ~ leaf;

    // A simplified sum has at most one constant, which comes last.
    agent Plus(y: Expr, r: out Expr) on Expr;
    Plus(y, r) >< x => Constant(i, a) ~ x, Constant(j, b) ~ y, Join(b, Offset(checked(i.checked_add(j))?, r)) ~ a;

    agent Constant(k: out i64, rest: out Expr) on Expr;
    Constant(k, rest) >< Num(n)    => k ~ n, rest ~ Num(0);
    Constant(k, rest) >< Add(x, y) => match y {
        Num(n) => { k ~ n, rest ~ x }
        other  => { k ~ 0, rest ~ Add(x, other) }
    }
    Constant(k, rest) >< other     => k ~ 0, rest ~ other;

    // Adds two sums without constants, where `Num` can only be the empty sum.
    agent Join(y: Expr, r: out Expr) on Expr;
    Join(y, r) >< Num(_) => r ~ y;
    Join(y, r) >< x      => match y { Num(_) => r ~ x, other => r ~ Add(x, other) }

    agent Offset(k: i64, r: out Expr) on Expr;
    Offset(k, r) >< Num(_) => r ~ Num(k);
    Offset(0, r) >< x      => r ~ x;
    Offset(k, r) >< x      => r ~ Add(x, Num(k));

    // A simplified product has at most one constant, which comes first.
    agent Times(y: Expr, r: out Expr) on Expr;
    Times(y, r) >< Num(k) => Scale(k, r) ~ y;
    Times(y, r) >< x      => Factor(k, a) ~ x, TimesFactored(k, a, r) ~ y;

    agent TimesFactored(k: i64, x: Expr, r: out Expr) on Expr;
    TimesFactored(k, x, r) >< Num(n) => Scale(checked(k.checked_mul(n))?, r) ~ x;
    TimesFactored(k, x, r) >< y      => Factor(n, b) ~ y, Scale(checked(k.checked_mul(n))?, r) ~ Mul(x, b);

    agent Factor(k: out i64, rest: out Expr) on Expr;
    Factor(k, rest) >< Mul(x, y) => match x {
        Num(n) => { k ~ n, rest ~ y }
        other  => { k ~ 1, rest ~ Mul(other, y) }
    }
    Factor(k, rest) >< other     => k ~ 1, rest ~ other;

    agent Scale(k: i64, r: out Expr) on Expr;
    Scale(k, r) >< Num(n) => r ~ Num(checked(k.checked_mul(n))?);
    Scale(k, r) >< x      => Factor(n, rest) ~ x, Prefix(rest, r) ~ checked(k.checked_mul(n))?;

    agent Prefix(x: Expr, r: out Expr) on i64;
    Prefix(_, r) >< 0 => r ~ Num(0);
    Prefix(x, r) >< 1 => r ~ x;
    Prefix(x, r) >< k => r ~ Mul(Num(k), x);

    // The product rule needs each factor twice.
    agent Derive(by: String, r: out Expr) on Expr;
    Derive(_, r)  >< Num(_)    => r ~ Num(0);
    Derive(by, r) >< Var(name) => r ~ Num((name == by).into());
    Derive(by, r) >< Add(x, y) => r ~ Add(dx, dy), Derive(by.clone(), dx) ~ x, Derive(by, dy) ~ y;
    Derive(by, r) >< Mul(x, y) => {
        r ~ Add(Mul(dx, y1), Mul(x1, dy));
        Dup(x1, Derive(by.clone(), dx)) ~ x;
        Dup(y1, Derive(by, dy)) ~ y
    }

    pub net simplify(e: Expr) -> (r: Expr) { Simplify(r) ~ e }
    pub net derive(e: Expr, by: String) -> (r: Expr) { Derive(by, Simplify(r)) ~ e }
}
