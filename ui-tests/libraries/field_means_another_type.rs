mod geometry {
    pub type Id = u64;

    inet::inet! {
        pub library shapes;

        pub data Shape { Dot(Id) }
    }
}

type Id = f64;

inet::inet! {
    system Example;
    use geometry::shapes;

    net dot(id: Id) -> (r: Shape) { r ~ Dot(id) }
}

fn main() {}
