inet::inet! {
    system Example;

    async fn later() {}
    fn bounded<T>(x: T) -> T where T: Clone { x }
    fn untyped(x) -> u8 { x }
}

fn main() {}
