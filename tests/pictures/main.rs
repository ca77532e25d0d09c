//! Pictures, pages and profiles of real programs.
//!
//! The tests that need Chromium or Graphviz are ignored unless asked for:
//! `cargo test --features inspect --test pictures -- --include-ignored`.

mod browser;
mod chromium;
mod gallery;
mod graphviz;
mod manual;
mod page;
mod profile;
mod svg;
mod systems;

use std::path::{Path, PathBuf};

/// A directory for one test's files.
fn scratch(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures").join(name);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}

/// The text of each element of one name, in an SVG image that must be well-formed.
fn texts(svg: &str, element: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let image = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let text_of = |node: roxmltree::Node| {
        node.descendants().filter(|part| part.is_text()).filter_map(|part| part.text()).collect()
    };
    image.descendants().filter(|node| node.has_tag_name(element)).map(text_of).collect()
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort();
    texts
}
