inet::inet! {
    system Example;

    agent Lam(x, body);
    agent App(arg, r);
    Lam(x, body) >< App(arg, r) => x ~ arg, body ~ r;
    App(arg, r) >< Lam(x, body) => x ~ r, body ~ arg;
}

fn main() {}
