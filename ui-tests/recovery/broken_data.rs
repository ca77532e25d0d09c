inet::inet! {
    system Example;

    data Shape { Dot, Line(u8 u8), Ring(u8) }
    agent Size(r: out u8) on Shape;
    Size(r) >< Dot => r ~ 0;
    Size(r) >< Line(a, b) => r ~ a + b;
    Size(r) >< Ring(a) => r ~ a;

    net size(shape: Shape) -> (r: u8) { Size(r) ~ shape }
}

fn main() {
    let _ = size(Shape::Ring(2)).run();
}
