//! Emits the lexer as code, for the engines to call.
//!
//! The emitted module has no state but a cache, so an engine may look ahead and come back. Beside it must stand a
//! `static __LEXER: LexerTables`. Its functions take the cache `c`, the `text` and a position `at`:
//!
//! | Item | Gives |
//! |---|---|
//! | `Cache::new(text)` | The cache, without allocating. |
//! | `start(c, text)` | Where the first token starts. |
//! | `skip(c, text, at)` | Where the next token starts, past skipped text. |
//! | `peek(c, text, at)` | The kind of the token that starts here. A simple one may yet prove broken. |
//! | `take_N(c, text, at)` | The end of token `N`, which `peek` or its first byte has announced, unless it is broken. |
//! | `end(c, text, at)` | The end of a token that is known to be whole, and that is not scanned in place. |
//! | `pass(c, text, at)` | Where the token after such a one starts. |
//! | `lex(c, text, at)` | The kind and the end of whatever starts here, skipped text too. |
//! | `next(c, text, at)` | The next whole `Lexeme`, past skipped text. The end of an invalid one means nothing. |

mod scanner;

use grammar_core::cfg::{Cfg, TokenId};
use grammar_core::lexer::Lexer;
use grammar_core::lexer::scanner::{ByteSet, Keywords, Scanners, Take};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use scanner::{Classes, Purpose, byte_pattern};

/// The items of the lexer's module. `runtime` is the path of `grammar_runtime::__private`.
pub fn emit(cfg: &Cfg, lexer: &Lexer, plan: &Scanners, runtime: &TokenStream) -> TokenStream {
    let mut classes = Classes::default();
    let takes = takes(plan, &mut classes);
    let lex = lex(plan, &mut classes);
    let blanks = plan.blanks.as_ref().map(|run| classes.run(run));
    let skips: Vec<Literal> = cfg.tokens.entries().filter(|(_, t)| t.is_skipped()).map(|(id, _)| kind(id)).collect();
    let is_skip = if skips.is_empty() { quote!(false) } else { quote!(::core::matches!(kind, #(#skips)|*)) };
    let style = if plan.is_fused { fused(plan, lexer, blanks, &is_skip) } else { eager(blanks, &is_skip) };
    let classes = classes.items();
    quote! {
        use ::core::option::Option::{self, None, Some};
        use #runtime as rt;
        pub type Cache<'i> = rt::LexerCache<'i>;

        #[inline]
        pub fn start<'i>(c: &mut Cache<'i>, text: &'i str) -> usize {
            skip(c, text, super::__LEXER.first_position(text))
        }
        #style #takes #lex #classes
    }
}

/// The parser dispatches on a byte, and lexes a whole token only where that does not decide.
fn fused(plan: &Scanners, lexer: &Lexer, blanks: Option<TokenStream>, is_skip: &TokenStream) -> TokenStream {
    let inline = inline();
    let simple = plan.takes.ids().filter_map(|token| Some((token, lexer.first_bytes(token)?)));
    let (tokens, first_bytes): (Vec<_>, Vec<_>) =
        simple.map(|(token, bytes)| (token, byte_pattern(&ByteSet::of(|byte| bytes.contains(&byte))))).unzip();
    let kinds: Vec<Literal> = tokens.iter().copied().map(kind).collect();
    let takes = tokens.iter().map(|token| format_ident!("take_{}", token.0));
    let shared: Vec<_> =
        (!plan.shared_bytes.is_empty()).then(|| byte_pattern(&plan.shared_bytes)).into_iter().collect();
    let other_skips: Vec<_> =
        (!plan.other_skips.is_empty()).then(|| byte_pattern(&plan.other_skips)).into_iter().collect();
    let skip_more = other_skips.iter().map(|bytes| {
        quote! {
            #[inline(never)]
            fn skip_more<'i>(c: &mut Cache<'i>, text: &'i str, mut i: usize) -> usize {
                while let #bytes = rt::byte_at(text, i) {
                    let kind = lexed(c, text, i);
                    if !#is_skip { break }
                    i = c.last.end;
                    #blanks
                }
                i
            }
        }
    });
    quote! {
        #inline
        pub fn skip<'i>(c: &mut Cache<'i>, text: &'i str, mut i: usize) -> usize {
            #blanks
            #(if let #other_skips = rt::byte_at(text, i) { i = skip_more(c, text, i) })*
            i
        }
        #(#skip_more)*
        #inline
        pub fn peek<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> rt::TokenKind {
            match rt::byte_at(text, at) {
                #(#first_bytes => #kinds,)*
                #(#shared => lexed(c, text, at),)*
                rt::PAST_END => rt::END,
                _ => rt::INVALID,
            }
        }
        #inline
        pub fn next<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> rt::Lexeme {
            let start = skip(c, text, at);
            let (kind, end) = match rt::byte_at(text, start) {
                #(#first_bytes => match #takes(c, text, start) {
                    Some(end) => (#kinds, end),
                    None => (rt::INVALID, start),
                },)*
                #(#shared => (lexed(c, text, start), c.last.end),)*
                rt::PAST_END => (rt::END, start),
                _ => (rt::INVALID, start),
            };
            rt::Lexeme { kind, start, end }
        }
        #[inline(never)]
        fn fill<'i>(c: &mut Cache<'i>, text: &'i str, start: usize) {
            let (kind, end) = lex(c, text, start);
            c.last = rt::Lexeme { kind, start, end };
        }
    }
}

/// Skipping lexes the token after it too, so that all else only reads the cache.
fn eager(blanks: Option<TokenStream>, is_skip: &TokenStream) -> TokenStream {
    let inline = inline();
    quote! {
        pub use self::lexed as peek;
        use self::skip as fill;

        #[inline(never)]
        pub fn skip<'i>(c: &mut Cache<'i>, text: &'i str, mut i: usize) -> usize {
            loop {
                #blanks
                let (kind, end) = lex(c, text, i);
                if !#is_skip {
                    c.last = rt::Lexeme { kind, start: i, end };
                    return i;
                }
                i = end;
            }
        }
        #inline
        pub fn next<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> rt::Lexeme {
            let start = skip(c, text, at);
            rt::Lexeme { kind: c.last.kind, start, end: c.last.end }
        }
    }
}

/// Most `take_N` are other names for one of two functions, which is far less for the compiler to check.
fn takes(plan: &Scanners, classes: &mut Classes) -> TokenStream {
    let inline = inline();
    let (mut aliases, mut functions) = (Vec::new(), Vec::new());
    for (token, take) in plan.takes.entries() {
        let Some(take) = take else { continue };
        let name = format_ident!("take_{}", token.0);
        match take {
            Take::Byte => aliases.push(quote!(take_byte as #name)),
            Take::Lexed => aliases.push(quote!(take_lexed as #name)),
            Take::InPlace(scanner) => {
                let body = scanner::body(scanner, Purpose::Take, classes);
                functions.push(quote! {
                    #inline
                    pub fn #name<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> Option<usize> { #body }
                });
            }
        }
    }
    quote! {
        pub use self::{#(#aliases),*};
        #(#functions)*
        #inline
        pub fn take_byte<'i>(_: &mut Cache<'i>, _: &'i str, at: usize) -> Option<usize> {
            Some(at + 1)
        }
        #inline
        pub fn take_lexed<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> Option<usize> {
            if lexed(c, text, at) == rt::INVALID { None } else { Some(c.last.end) }
        }
        #inline
        pub fn end<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> usize {
            lexed(c, text, at);
            c.last.end
        }
        #inline
        pub fn pass<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> usize {
            let end = end(c, text, at);
            skip(c, text, end)
        }
        #inline
        fn take_slowly<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> Option<usize> {
            let (kind, end) = c.give_up(&super::__LEXER, text, at);
            if kind == rt::INVALID { None } else { Some(end) }
        }
    }
}

/// The shared scanner, and `lexed`, which runs it unless the cache has the token.
fn lex(plan: &Scanners, classes: &mut Classes) -> TokenStream {
    let inline = inline();
    let body = scanner::body(&plan.shared, Purpose::Lex, classes);
    let keywords = plan.keywords.iter().map(keyword_arm);
    quote! {
        #inline
        pub fn lexed<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> rt::TokenKind {
            if c.last.start != at { fill(c, text, at); }
            c.last.kind
        }
        #inline
        pub fn lex<'i>(c: &mut Cache<'i>, text: &'i str, at: usize) -> (rt::TokenKind, usize) {
            match scan(c, text, at) {
                #(#keywords)*
                (rt::INVALID, _) => c.give_up(&super::__LEXER, text, at),
                lexed => lexed,
            }
        }
        #inline
        fn scan<'i>(c: &Cache<'i>, text: &'i str, at: usize) -> (rt::TokenKind, usize) { #body }
    }
}

fn keyword_arm(keywords: &Keywords) -> TokenStream {
    let Keywords { host, ignores_case, has_long, seed, displacements, slots } = keywords;
    let (host, displacements, slots) = (kind(*host), Literal::byte_string(displacements), Literal::byte_string(slots));
    quote! {
        (#host, end) => {
            const KEYWORDS: &rt::Keywords = &rt::Keywords {
                host: #host, ignores_case: #ignores_case, has_long: #has_long, seed: #seed,
                displacements: #displacements, slots: #slots,
            };
            (KEYWORDS.find(text, at, end), end)
        }
    }
}

fn kind(token: TokenId) -> Literal {
    Literal::u32_unsuffixed(token.0)
}

/// In a debug build, inlining would only add each callee's locals to the parser's stack frames.
fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
