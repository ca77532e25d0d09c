//! Compile errors, as a user sees them. `TRYBUILD=overwrite` records new outputs.

#[test]
fn each_mistake_gets_its_error() {
    trybuild::TestCases::new().compile_fail("ui-tests/*/*.rs");
}
