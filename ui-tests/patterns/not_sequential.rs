inet::inet! {
    system Example;

    data Answer { Yes, No }
    #[partial]
    agent Or(x: Answer, y: Answer, r: out Answer) on ();
    Or(Yes, _, r) >< () => r ~ Yes;
    Or(_, Yes, r) >< () => r ~ Yes;
}

fn main() {}
