inet::inet! {
    system Example;

    data Answer { Yes, No }
    agent And(y: Answer, r: out Answer) on Answer;
    And(_, r) >< No => r ~ No;
    And(Yes, r) >< Yes => r ~ Yes;
}

fn main() {}
