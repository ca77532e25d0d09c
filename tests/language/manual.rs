//! The manual leaves no snippet untested and no link dangling.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The README and the pages in `docs`, each with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.chain([Path::new(ROOT).join("README.md")]).map(|path| (path.clone(), read(&path))).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

/// What stands outside code, whether that is fenced or inline.
fn prose(page: &str) -> String {
    page.split('`').step_by(2).collect()
}

/// A heading as a link spells it.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().replace(' ', "-").to_lowercase()
}

#[test]
fn every_page_with_rust_in_it_is_compiled() {
    let testers = [include_str!("../../src/manual.rs"), include_str!("../pictures/manual.rs")].concat();
    for (path, _) in pages().iter().filter(|(_, text)| text.contains("```rust")) {
        let name = path.file_name().unwrap().display();
        assert!(testers.contains(&format!("/{name}\")")), "add {name} to src/manual.rs");
    }
}

#[test]
fn every_link_leads_somewhere() {
    for (path, text) in pages() {
        let prose = prose(&text);
        let links = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.contains("://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_section = |page: String| {
                let mut headings = page.lines().filter(|line| line.starts_with('#'));
                headings.any(|line| anchor(line.trim_start_matches('#')) == section)
            };
            let is_there = target.exists() && (section.is_empty() || has_section(read(&target)));
            assert!(is_there, "{} links to {link}, which is not there", path.display());
        }
    }
}
