//! Makes the user's tokens fit to stand in the generated module.

use grammar_cfg::Collect;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// A span that points at the user's `span`, but that lints know to be generated.
pub fn generated_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// The user's block, whose braces no lint will call needless.
pub fn user_block(block: &Group) -> Group {
    let mut copy = Group::new(Delimiter::Brace, user_code(&block.stream()));
    copy.set_span(generated_at(block.span()));
    copy
}

/// The user's tokens, one module further in: a path that starts with `super` gets another.
pub fn user_code(tokens: &TokenStream) -> TokenStream {
    // A stream that is rebuilt loses the spans of its single brackets, and the grouping of `$fragments`.
    if !holds_super(tokens) {
        return tokens.clone();
    }
    let tokens = tokens.clone().into_iter().collect_vec();
    let is_colon = |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    let mut code = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(ident)
                if ident == "super" && is_colon(at + 1) && !(at > 1 && is_colon(at - 1) && is_colon(at - 2)) =>
            {
                code.extend(quote::quote_spanned!(ident.span()=> super::#ident));
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::None && is_operation(group) => {
                let mut operand = Group::new(Delimiter::Parenthesis, user_code(&group.stream()));
                operand.set_span(generated_at(group.span()));
                operand.to_tokens(&mut code);
            }
            TokenTree::Group(group) if holds_super(&group.stream()) => {
                regroup(group, user_code(&group.stream())).to_tokens(&mut code)
            }
            _ => token.to_tokens(&mut code),
        }
    }
    code
}

fn holds_super(tokens: &TokenStream) -> bool {
    grammar_notation::any_token(tokens.clone(), |token| matches!(token, TokenTree::Ident(ident) if ident == "super"))
}

/// Whether a `$fragment` has an operator outside all brackets, so that its neighbours could take it apart.
fn is_operation(fragment: &Group) -> bool {
    const OF_ITEMS: [&str; 7] = ["let", "fn", "const", "static", "type", "impl", "trait"];
    let (mut angles, mut has_operator) = (0, false);
    for token in fragment.stream() {
        match token {
            TokenTree::Ident(ident) if OF_ITEMS.iter().any(|keyword| ident == keyword) => return false,
            TokenTree::Ident(ident) => has_operator |= angles == 0 && ident == "as",
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' | '#' => return false,
                '<' => angles += 1,
                '>' => angles -= 1,
                ':' | '\'' => {}
                _ => has_operator |= angles == 0,
            },
            _ => {}
        }
    }
    has_operator || angles != 0
}

/// The user's type, with a rule's parameters replaced, and `'input` for each lifetime left out.
pub fn user_type(tokens: &TokenStream, arguments: &[(&str, &TokenStream)]) -> TokenStream {
    fill_in(&user_code(tokens), arguments, true)
}

fn fill_in(tokens: &TokenStream, arguments: &[(&str, &TokenStream)], names_lifetimes: bool) -> TokenStream {
    let tokens = tokens.clone().into_iter().collect_vec();
    let is = |at: Option<usize>, char| matches!(at.and_then(|at| tokens.get(at)), Some(TokenTree::Punct(it)) if it.as_char() == char);
    // The type of a function has lifetimes of its own. It ends with the item of the list that it is in.
    let (mut filled, mut depth, mut function_depth) = (TokenStream::new(), 0, None);
    for (at, token) in tokens.iter().enumerate() {
        let (before, names_lifetimes) = (at.checked_sub(1), names_lifetimes && function_depth.is_none());
        match token {
            // The rest is the length of an array, and no type.
            TokenTree::Punct(_) if is(Some(at), ';') => {
                let length = &tokens[at..];
                return quote!(#filled #(#length)*);
            }
            TokenTree::Punct(punct) => {
                token.to_tokens(&mut filled);
                match punct.as_char() {
                    '&' if names_lifetimes && !is(Some(at + 1), '\'') => filled.extend(quote!('input)),
                    '<' if names_lifetimes && is_cow_of_a_borrow(&tokens, at) => {
                        depth += 1;
                        filled.extend(quote!('input,));
                    }
                    '<' => depth += 1,
                    '>' if !is(before, '-') => {
                        (depth, function_depth) = (depth - 1, function_depth.filter(|&it| it < depth))
                    }
                    ',' => function_depth = function_depth.filter(|&it| it < depth),
                    _ => {}
                }
            }
            TokenTree::Ident(ident) if names_lifetimes && ident == "_" && is(before, '\'') => {
                filled.extend(quote!(input))
            }
            TokenTree::Ident(ident) => {
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| ident == name) {
                    function_depth = function_depth.or(Some(depth));
                }
                match arguments.iter().find(|(name, _)| ident == name && !is(before, ':') && !is(before, '\'')) {
                    Some((_, argument)) if is(Some(at + 1), ':') => filled.extend(quote!(<#argument>)),
                    Some((_, argument)) => argument.to_tokens(&mut filled),
                    None => ident.to_tokens(&mut filled),
                }
            }
            // Braces hold a constant.
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace || is(before, '!') => {
                regroup(group, fill_in(&group.stream(), arguments, names_lifetimes)).to_tokens(&mut filled)
            }
            _ => token.to_tokens(&mut filled),
        }
    }
    filled
}

/// Whether the `<` at `at` opens `Cow<str>` or the like, which can only be the library's, without its lifetime.
fn is_cow_of_a_borrow(tokens: &[TokenTree], at: usize) -> bool {
    let is_unsized = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Bracket && !group.to_string().contains(';'),
        _ => ["str", "Path", "OsStr", "CStr"].contains(&&*token.to_string()),
    };
    at > 0 && tokens[at - 1].to_string() == "Cow" && tokens.get(at + 1).is_some_and(is_unsized)
}

/// The user's pattern, whose bindings no lint will call unused.
pub fn unlinted(tokens: TokenStream) -> TokenStream {
    let respanned = tokens.into_iter().map_vec(|mut token| {
        match &token {
            TokenTree::Group(group) => token = regroup(group, unlinted(group.stream())).into(),
            // Its span is what it means.
            TokenTree::Ident(ident) if ident == "$crate" => return token,
            _ => {}
        }
        token.set_span(generated_at(token.span()));
        token
    });
    TokenStream::from_iter(respanned)
}

/// The brackets of `group` around other tokens.
pub fn regroup(group: &Group, inside: TokenStream) -> Group {
    let mut copy = Group::new(group.delimiter(), inside);
    copy.set_span(group.span());
    copy
}
