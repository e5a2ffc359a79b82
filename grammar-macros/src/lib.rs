//! The procedural macro. Depend on `grammar-runtime`, which has `grammar!` and its documentation.
//!
//! Cargo starts on a macro's crate only when all that it uses is fully built, so the work is in other crates.

use proc_macro::TokenStream;

/// What `grammar_runtime::grammar!` expands to. Its input is the path of that crate, and then the grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    grammar_emit::expand(input.into(), grammar_core::compile).into()
}

/// What a grammar with `#[cfg]` expands to first, so that the compiler says which of its options are set.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn configured(arguments: TokenStream, item: TokenStream) -> TokenStream {
    grammar_emit::expand_configured(arguments.into(), item.into(), grammar_core::compile).into()
}
