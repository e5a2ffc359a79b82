//! Diagnostics as tokens that make the compiler print them.

use grammar_cfg::{Diagnostic, SpanRange};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

pub fn emit(diagnostic: &Diagnostic) -> TokenStream {
    let (message, SpanRange { first, last }) = (diagnostic.to_string(), diagnostic.span);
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
