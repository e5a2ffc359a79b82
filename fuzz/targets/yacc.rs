//! Any text is refused, or is imported as a grammar that has no mistake.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Outside a macro, every text that was ever read is kept for its spans.
    proc_macro2::extra::invalidate_current_thread_spans();
    if let Ok(imported) = grammar_cli::import::import(text)
        && let Err(errors) = grammar_core::lower_text(&imported.text)
    {
        panic!("{}\nin\n{}", errors[0], imported.text);
    }
});
