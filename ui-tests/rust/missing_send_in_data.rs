use std::rc::Rc;

inet::inet! {
    system Example;

    data Pile { Bottom, Plate(Rc<u8>, Pile) }

    net same(pile: Pile) -> (r: Pile) { r ~ pile }
}

fn main() {}
