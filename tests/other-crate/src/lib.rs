//! Libraries and a system for the tests to use from another crate.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, rust_2018_idioms, clippy::pedantic)]

/// A Rust item that a library's rule names.
#[must_use]
pub fn square(side: u32) -> u32 {
    side * side
}

nets::inet! {
    /// Shapes and their areas.
    pub library geometry;

    /// A flat figure.
    #[derive(Debug, PartialEq)]
    pub data Shape {
        /// Has this side.
        Square(u32),
        /// Two shapes side by side.
        Both(Shape, Shape),
    }

    agent Area(r: out u32) on Shape;
    Area(r) >< Square(side) => r ~ crate::square(side);
    Area(r) >< Both(a, b)   => Area(x) ~ a, Area(y) ~ b, r ~ x + y;
}

/// A library that is built on others.
pub mod tiling {
    nets::inet! {
        /// Rows of squares.
        pub library rows;
        use crate::geometry;
        use nets::library::unary;

        agent Row(side: u32, r: out Shape) on Nat;
        Row(side, r) >< Z    => r ~ Square(side);
        Row(side, r) >< S(n) => r ~ Both(Square(side), rest), Row(side, rest) ~ n;
    }
}

nets::inet! {
    /// Measures shapes.
    pub system Measures;
    use geometry;

    // `gen` is a keyword from the 2024 edition on.
    agent Halve(r: out u32) on u32;
    Halve(r) >< gen => r ~ gen / 2;

    /// Half the area of a shape.
    pub net half_area(shape: Shape) -> (r: u32) { Area(Halve(r)) ~ shape }
}
