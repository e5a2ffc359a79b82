//! Diagnostics as tokens that make the compiler print them.

use crate::included;
use grammar_cfg::{Diagnostic, SpanRange};
use grammar_notation::Grammar;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

pub fn emit(grammar: &Grammar, diagnostic: &Diagnostic) -> TokenStream {
    let (message, SpanRange { first, last, .. }) = (with_snippets(grammar, diagnostic).to_string(), diagnostic.span);
    if diagnostic.is_error() {
        // The compiler underlines a macro call from its first token to its last.
        let mut error = quote_spanned!(first=> ::core::compile_error!);
        error.extend(quote_spanned!(last=> { #message }));
        return error;
    }
    // Stable Rust lets a macro warn only by using something deprecated.
    let used = quote_spanned!(first=> grammar_warning);
    quote_spanned! {Span::call_site()=>
        const _: () = {
            #[deprecated(note = #message)]
            macro_rules! grammar_warning { () => {} }
            #used!();
        };
    }
}

/// The same with its places in included files under its message, since the compiler cannot show those.
fn with_snippets(grammar: &Grammar, diagnostic: &Diagnostic) -> Diagnostic {
    let (mut shown, own) = (diagnostic.clone(), diagnostic.span.excerpt);
    let mut places = vec![(own, "")];
    for (span, label) in &diagnostic.labels {
        if span.excerpt == own { places[0].1 = label } else { places.push((span.excerpt, label)) }
    }
    for (excerpt, label) in places {
        shown.message.extend(excerpt.map(|excerpt| format!("\n{}", included::snippet(grammar, excerpt, label))));
    }
    shown
}
