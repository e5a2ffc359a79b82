//! What `cargo build` prints for each kind of mistake. `TRYBUILD=overwrite` rewrites the expected messages.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
