//! The names that generated code can use, and the user's tokens made fit to stand among them.
//!
//! The parser and the user's actions live in `calc::__parser`, which imports everything from the module around
//! `calc`. So the user's names hide the prelude there, and generated code reaches all it needs through `__rt`.

use grammar_core::notation::{Grammar, Module, Rule};
use grammar_core::values::{Type, TypeId, Values};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;

/// What every part of the module needs to know, even if the grammar has errors.
pub struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub module: &'a Module,
    /// The path of `grammar_runtime`, under whatever name the user gave it.
    pub runtime: TokenStream,
    /// `'input` and the module's generic parameters, with bounds and without angle brackets.
    pub generics: TokenStream,
    /// The same without bounds.
    pub generic_names: TokenStream,
    pub where_clause: TokenStream,
    /// `name: Type,` for each context, as the user wrote it.
    pub named_contexts: TokenStream,
    /// The same under generated names, which no lint calls unused.
    pub context_parameters: TokenStream,
    /// `name,` for each of those.
    pub context_arguments: TokenStream,
    /// The type that `?` converts to.
    pub error: TokenStream,
    /// Every identifier in the grammar.
    words: BTreeSet<String>,
}

impl<'a> Scope<'a> {
    pub fn new(grammar: &'a Grammar, module: &'a Module, runtime: TokenStream, source: TokenStream) -> Self {
        let (generics, names) = (module.generics.iter().map(user_code), &module.generic_names);
        let context_names = grammar.contexts.iter().map(|context| &context.name);
        let contexts: Vec<Ident> = (0..grammar.contexts.len()).map(context).collect();
        let context_types: Vec<_> = grammar.contexts.iter().map(|context| user_code(&context.value_type)).collect();
        Self {
            grammar,
            module,
            runtime,
            generics: quote!('input #(, #generics)*),
            generic_names: quote!('input #(, #names)*),
            where_clause: user_code(&module.where_clause),
            named_contexts: quote!(#(#context_names: #context_types,)*),
            context_parameters: quote!(#(#contexts: #context_types,)*),
            context_arguments: quote!(#(#contexts,)*),
            error: grammar.error_type.as_ref().map_or_else(|| quote!(__rt::BoxedError), |error| user_type(error, &[])),
            words: words(source),
        }
    }

    /// What a public function is called beside the actions, where it must not hide one of the user's.
    pub fn inner_name(&self, name: &str) -> Ident {
        quote::format_ident!("{}{name}", if self.words.contains(name) { "__" } else { "" })
    }

    /// Every type of `values`, by its number.
    pub fn types(values: &Values) -> Vec<TokenStream> {
        let mut types: Vec<TokenStream> = Vec::new();
        for value in values.types.iter() {
            // A type is made of those numbered before it.
            let of = |id: &TypeId| &types[id.0 as usize];
            types.push(match value {
                Type::Text => quote!(&'input __rt::str),
                Type::Span => quote!(__rt::Range<__rt::usize>),
                Type::Output => quote!(__rt::Output<'input>),
                Type::Option(item) => wrapped(&quote!(Option), of(item)),
                Type::Vec(item) => wrapped(&quote!(Vec), of(item)),
                Type::Tuple(items) => {
                    let items = items.iter().map(of);
                    quote!((#(#items),*))
                }
                Type::Written(tokens, arguments) => {
                    user_type(tokens, &arguments.iter().map(|(name, id)| (&**name, of(id))).collect::<Vec<_>>())
                }
            });
        }
        types
    }

    /// Whether `tokens` name one of the module's generic parameters.
    pub fn names_a_generic(&self, tokens: &TokenStream) -> bool {
        let names: Vec<String> =
            self.module.generic_names.iter().map(|name| name.to_string().replace('\'', "")).collect();
        grammar_core::lower::any_token(tokens.clone(), |token| names.contains(&token.to_string()))
    }

    /// The type that the functions of an entry rule give.
    pub fn result_of(rule: &Rule) -> TokenStream {
        match &rule.value_type {
            Some(tokens) => user_type(tokens, &[]),
            None if rule.has_template() => quote!(__rt::Output<'input>),
            None => quote!(()),
        }
    }
}

/// The generated name of the context at `position`.
pub fn context(position: usize) -> Ident {
    quote::format_ident!("__context{position}")
}

fn words(source: TokenStream) -> BTreeSet<String> {
    let (mut words, mut streams) = (BTreeSet::new(), vec![source]);
    while let Some(stream) = streams.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Ident(word) => _ = words.insert(word.to_string()),
                _ => {}
            }
        }
    }
    words
}

fn wrapped(wrapper: &TokenStream, item: &TokenStream) -> TokenStream {
    quote!(__rt::#wrapper<#item>)
}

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
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is_colon = |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    let mut code = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word)
                if word == "super" && is_colon(at + 1) && !(at > 1 && is_colon(at - 1) && is_colon(at - 2)) =>
            {
                code.extend(quote::quote_spanned!(word.span()=> super::#word));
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
    grammar_core::lower::any_token(tokens.clone(), |token| matches!(token, TokenTree::Ident(word) if word == "super"))
}

/// Whether a `$fragment` has an operator outside all brackets, so that its neighbours could take it apart.
fn is_operation(fragment: &Group) -> bool {
    const OF_ITEMS: [&str; 7] = ["let", "fn", "const", "static", "type", "impl", "trait"];
    let (mut angles, mut has_operator) = (0, false);
    for token in fragment.stream() {
        match token {
            TokenTree::Ident(word) if OF_ITEMS.iter().any(|keyword| word == keyword) => return false,
            TokenTree::Ident(word) => has_operator |= angles == 0 && word == "as",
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
    let tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let is = |at: Option<usize>, char| matches!(at.and_then(|at| tokens.get(at)), Some(TokenTree::Punct(it)) if it.as_char() == char);
    let mut filled = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        let before = at.checked_sub(1);
        match token {
            TokenTree::Punct(_) if names_lifetimes && is(Some(at), '&') && !is(Some(at + 1), '\'') => {
                filled.extend(quote!(#token 'input))
            }
            TokenTree::Ident(word) if names_lifetimes && word == "_" && is(before, '\'') => {
                filled.extend(quote!(input))
            }
            TokenTree::Ident(word) => {
                // The type of a function has lifetimes of its own.
                names_lifetimes &= !["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name);
                match arguments.iter().find(|(name, _)| word == name && !is(before, ':') && !is(before, '\'')) {
                    Some((_, argument)) if is(Some(at + 1), ':') => filled.extend(quote!(<#argument>)),
                    Some((_, argument)) => argument.to_tokens(&mut filled),
                    None => word.to_tokens(&mut filled),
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
