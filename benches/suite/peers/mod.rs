//! Other evaluators and languages. None is part of this repository; each is measured if it is there.

pub mod inpla;
pub mod languages;
