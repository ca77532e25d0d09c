//! Compile errors, as a user sees them. `TRYBUILD=overwrite` records new outputs.

#[test]
fn each_mistake_gets_its_error() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("ui-tests/*/*.rs");
    // The reference machine has a closure of its own for each wait, and rustc reports that one too.
    if !cfg!(feature = "inspect") {
        cases.compile_fail("ui-tests/rust/without_inspect/*.rs");
    }
}
