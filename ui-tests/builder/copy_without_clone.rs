struct Token;

inet::inet! {
    system Tokens;
    data Holder { Holder(Token) }
}

fn main() {
    let _ = Tokens::build(|net| net.output(net.dup(net.Holder(Token))));
}
