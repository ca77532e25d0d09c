mod outer {
    mod inner {
        inet::inet! {
            pub library coins;

            pub data Coin { Heads(u8), Tails }
        }
    }

    pub use inner::coins;

    inet::inet! {
        pub library others;

        pub data Coin { Tails, Heads(u8) }
    }
}

inet::inet! {
    system Example;
    use outer::coins;

    net toss() -> (r: List<Coin>) { r ~ [Tails] }
}

fn main() {}
