//! What only a grammar with `#![bytes]` may have, and what it may not.

use crate::{Ending, Grammar, TermKind, Text};
use grammar_cfg::{Diagnostic, SpanRange};

/// One error is enough, since the same line mends them all.
pub(super) fn first_misfit(grammar: &Grammar) -> Option<Diagnostic> {
    if !grammar.options.bytes {
        let error = Diagnostic::error(first_byte_string(grammar)?, "only a grammar of bytes can have a byte string");
        return Some(error.help("put `#![bytes]` at the top of the grammar, or drop the `b`"));
    }
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let translated = alternatives.find(|alternative| matches!(alternative.ending, Ending::Template(_)))?;
    let error = Diagnostic::error(translated.span, "a grammar with `#![bytes]` cannot have a template");
    Some(error.note("A template's output is text, and bytes need not be.").help("write an action: `=> { … }`"))
}

fn first_byte_string(grammar: &Grammar) -> Option<SpanRange> {
    let mut spans = Vec::new();
    let mut note = |text: &Text| spans.extend(text.is_bytes.then_some(text.span));
    grammar.pieces.iter().for_each(|piece| note(&piece.text));
    grammar.tokens.iter().for_each(|token| token.text.iter().chain(&token.also).for_each(&mut note));
    for rule in &grammar.rules {
        for element in rule.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            element.term.walk(&mut |term| {
                if let TermKind::Text(text) = &term.kind {
                    note(text);
                }
            });
        }
    }
    let closer = grammar.tokens.iter().find_map(|token| token.until.as_ref().filter(|until| until.is_bytes));
    spans.first().copied().or(closer.map(|until| until.span))
}
