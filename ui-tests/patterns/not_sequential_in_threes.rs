inet::inet! {
    system Example;

    data Answer { Yes, No }
    #[partial]
    agent F(x: Answer, y: Answer, z: Answer) on ();
    F(Yes, No, _) >< () => {}
    F(_, Yes, No) >< () => {}
    F(No, _, Yes) >< () => {}
}

fn main() {}
