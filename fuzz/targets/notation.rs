//! Any text gives a parser or an error that says why not.

#![no_main]

use grammar_core::cfg::Diagnostic;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Outside a macro, every text that was ever read is kept for its spans.
    proc_macro2::extra::invalidate_current_thread_spans();
    let (grammar, errors) = grammar_core::notation::parse_text(text);
    let outcome = grammar_core::compile(&grammar);
    let is_built = outcome.compiled.map(|compiled| compiled.tables()).is_some();
    assert!(is_built || errors.iter().chain(&outcome.diagnostics).any(Diagnostic::is_error));
});
