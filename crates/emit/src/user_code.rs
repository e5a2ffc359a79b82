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

fn fill_in(tokens: &TokenStream, arguments: &[(&str, &TokenStream)], mut names_lifetimes: bool) -> TokenStream {
    let tokens = tokens.clone().into_iter().collect_vec();
    let is = |at: Option<usize>, char| matches!(at.and_then(|at| tokens.get(at)), Some(TokenTree::Punct(it)) if it.as_char() == char);
    let mut filled = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let before = at.checked_sub(1);
        match token {
            TokenTree::Punct(_) if names_lifetimes && is(Some(at), '&') && !is(Some(at + 1), '\'') => {
                filled.extend(quote!(#token 'input))
            }
            TokenTree::Ident(ident) if names_lifetimes && ident == "_" && is(before, '\'') => {
                filled.extend(quote!(input))
            }
            TokenTree::Ident(ident) => {
                // The type of a function has lifetimes of its own.
                names_lifetimes &= !["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| ident == name);
                match arguments.iter().find(|(name, _)| ident == name && !is(before, ':') && !is(before, '\'')) {
                    Some((_, argument)) if is(Some(at + 1), ':') => filled.extend(quote!(<#argument>)),
                    Some((_, argument)) => argument.to_tokens(&mut filled),
                    None => ident.to_tokens(&mut filled),
                }
            }
            TokenTree::Group(group) => {
                regroup(group, fill_in(&group.stream(), arguments, names_lifetimes)).to_tokens(&mut filled)
            }
            _ => token.to_tokens(&mut filled),
        }
    }
    filled
}

fn regroup(group: &Group, inside: TokenStream) -> Group {
    let mut copy = Group::new(group.delimiter(), inside);
    copy.set_span(group.span());
    copy
}
