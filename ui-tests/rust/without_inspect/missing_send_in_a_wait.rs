inet::inet! {
    system Example;

    agent Add(y: in u8, r: out u8) on u8;
    Add(y, r) >< x => { let shared = std::rc::Rc::new(x); r ~ *shared + y }
}

fn main() {}
