inet::inet! {
    system Lists;
    use inet::library::lists;
}

fn main() {
    let _ = Lists::build(|net| {
        let letters = net.put::<inet::builder::List<inet::builder::Value<char>>>(vec!['a']);
        net.output::<()>(net.Reverse(letters))
    });
}
