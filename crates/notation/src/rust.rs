//! Looks into the user's Rust, which otherwise stays opaque.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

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

/// The types between the commas of `tokens`, if that is a type written as a tuple.
pub(crate) fn tuple_parts(tokens: TokenStream) -> Option<Vec<TokenStream>> {
    let mut trees = tokens.into_iter();
    let (Some(TokenTree::Group(group)), None) = (trees.next(), trees.next()) else { return None };
    if group.delimiter() == Delimiter::None {
        return tuple_parts(group.stream());
    }
    let (mut parts, mut part, mut depth, mut previous) = (Vec::new(), TokenStream::new(), 0, ' ');
    for token in group.stream() {
        let punct = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        depth += i32::from(punct == '<') - i32::from(punct == '>' && previous != '-');
        if punct == ',' && depth == 0 {
            parts.push(std::mem::take(&mut part));
        } else {
            part.extend([token]);
        }
        previous = punct;
    }
    let is_tuple = group.delimiter() == Delimiter::Parenthesis && !parts.is_empty();
    parts.extend((!part.is_empty()).then_some(part));
    is_tuple.then_some(parts)
}

pub(crate) fn unraw(ident: &Ident) -> String {
    ident.to_string().trim_start_matches("r#").to_owned()
}

/// Whether `word` is no keyword, or is written as a raw identifier.
pub fn is_identifier(word: &Ident) -> bool {
    syn::parse2::<syn::Ident>(TokenTree::from(word.clone()).into()).is_ok()
}
