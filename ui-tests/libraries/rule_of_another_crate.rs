inet::inet! {
    system Example;

    use shapes::geometry;

    Area(r) >< Square(_) => r ~ 0;
}

fn main() {}
