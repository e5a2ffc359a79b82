//! Any text is refused, or is imported as a grammar that has an engine.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Outside a macro, every text that was ever read is kept for its spans.
    proc_macro2::extra::invalidate_current_thread_spans();
    if let Ok(imported) = grammar_cli::import::import(text) {
        let (grammar, mistakes) = grammar_core::notation::parse_text(&imported.text);
        let is_too_large = imported.remarks.iter().any(|remark| remark.ends_with("is too large"));
        let builds = mistakes.is_empty() && grammar_core::choose_engine(&grammar).is_ok();
        assert!(builds || is_too_large, "{}", imported.text);
    }
});
