//! Where the spans of a grammar are in its files.

use grammar_core::cfg::{FileId, SpanRange};
use std::ops::Range;

/// Some bytes of an included file, or with none, of the text that the grammar was read from.
pub type Place = (Option<FileId>, Range<usize>);

/// That of a span which was made on this thread, since spans were last forgotten.
pub fn place_of(span: SpanRange) -> Place {
    match span.excerpt {
        Some(excerpt) => (Some(excerpt.file), excerpt.start as usize..excerpt.end as usize),
        None => (None, span.first.byte_range().start..span.last.byte_range().end),
    }
}

/// Frees the texts that this thread has read as tokens. `proc-macro2` otherwise keeps each for ever.
pub fn forget_spans() {
    proc_macro2::extra::invalidate_current_thread_spans();
}
