use std::rc::Rc;

inet::inet! {
    system Example;

    agent Peek(r: out u8) on Rc<u8>;
    Peek(r) >< shared => r ~ *shared;

    net peek() -> (r: u8) { Peek(r) ~ Rc::new(1) }
}

fn main() {}
