use std::rc::Rc;

inet::inet! {
    system Example;

    agent Peek(r: out List<u8>) on List<Rc<u8>>;
    Peek(r) >< [] => r ~ [];
    Peek(r) >< [shared | rest] => r ~ [*shared | t], Peek(t) ~ rest;

    net peek(xs: List<Rc<u8>>) -> (r: List<u8>) { Peek(r) ~ xs }
}

fn main() {}
