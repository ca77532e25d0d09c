inet::inet! {
    system Example;

    agent Count(limit: in u8, r: out List<u8>) on u8;
    Count(limit, r) >< n => if n < limit { r ~ ["n" | t], Count(limit, t) ~ n + 1 } else { r ~ [] }

    net count() -> (r: List<u8>) { Count(9, r) ~ 0 }
}

fn main() {}
