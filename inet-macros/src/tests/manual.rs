//! The page of errors must quote what its wrong programs really give. Doc tests compile the programs.

use std::path::Path;

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path))
        .unwrap()
        .replace('\r', "")
}

/// What is between the braces of the first block in some Rust.
fn block(rust: &str) -> &str {
    rust.split_once("inet! {").and_then(|(_, rest)| rest.split_once("\n}")).unwrap().0
}

/// A program's block, with the standard libraries that it uses as their macros would bring them.
fn errors(rust: &str) -> String {
    let used =
        rust.lines().filter_map(|line| line.trim().strip_prefix("use inet::library::")?.strip_suffix(';'));
    let brought = used
        .map(|name| format!("@{{ {name} () {{ {} }} }}", block(&read(&format!("src/library/{name}.rs")))));
    super::errors(&(brought.collect::<String>() + block(rust))).join("\n")
}

#[test]
fn each_wrong_program_gives_the_quoted_error_and_its_mended_form_none() {
    let page = read("docs/errors.md");
    let fenced: Vec<_> =
        page.split("```").skip(1).step_by(2).map(|code| code.split_once('\n').unwrap()).collect();
    assert!(fenced.len() >= 75);
    for example in fenced.chunks(3) {
        let [("rust,compile_fail", wrong), ("text", quoted), ("rust", mended)] = example else {
            panic!("expected a wrong program, its error and its mended form: {example:#?}");
        };
        assert_eq!(errors(wrong), quoted.trim_end(), "{wrong}");
        assert_eq!(errors(mended), "", "{mended}");
    }
}
