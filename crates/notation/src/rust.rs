//! Looks into the user's Rust, which otherwise stays opaque.

use proc_macro2::{Ident, TokenStream, TokenTree};

/// Calls `visit` on every token of `tokens`, at any depth and without recursion.
pub fn for_each_token(tokens: TokenStream, visit: &mut dyn FnMut(&TokenTree)) {
    let mut streams = vec![tokens];
    while let Some(stream) = streams.pop() {
        for token in stream {
            visit(&token);
            if let TokenTree::Group(group) = token {
                streams.push(group.stream());
            }
        }
    }
}

/// Whether `test` holds for some token of `tokens` that is no group, at any depth.
pub fn any_token(tokens: TokenStream, test: impl Fn(&TokenTree) -> bool) -> bool {
    let mut holds = false;
    for_each_token(tokens, &mut |token| holds = holds || !matches!(token, TokenTree::Group(_)) && test(token));
    holds
}

/// Whether `tokens` hold `name`, even if only in a format string.
pub(crate) fn mentions(tokens: TokenStream, name: &str) -> bool {
    let in_string = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
    any_token(tokens, |token| match token {
        TokenTree::Ident(ident) => unraw(ident) == name,
        TokenTree::Literal(literal) => in_string.iter().any(|form| literal.to_string().contains(form)),
        _ => false,
    })
}

pub(crate) fn unraw(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}
