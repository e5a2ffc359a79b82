//! Emits the lexer as code, for the engines to call.
//!
//! The emitted module has no state but a cache, so an engine may look ahead and come back. Beside it must stand
//! `__TABLES`. Its functions take the cache `c`, the `text` and a position `at`:
//!
//! | Item | Gives |
//! |---|---|
//! | `start(c, text)` | Where the first token starts. |
//! | `skip(c, text, at)` | Where the next token starts, past skipped text. |
//! | `peek(c, text, at)` | The kind of the token that starts here. A simple one may yet prove broken. |
//! | `take_*(c, text, at)` | The end of a token that `peek` or its first byte has announced, unless it is broken. |
//! | `end(c, text, at)` | The end of a token that is known to be whole, and that is not scanned in place. |
//! | `pass(c, text, at)` | Where the token after such a one starts. |
//! | `lex(c, text, at)` | The kind and the end of whatever starts here, skipped text too. |
//! | `next(c, text, at)` | The next whole `Token`, past skipped text. The end of an invalid one means nothing. |

mod scanner;

use crate::context::kind;
use grammar_cfg::{Cfg, Collect, TokenId};
use grammar_lexer::Lexer;
use grammar_lexer::scanner::{ByteSet, Keywords, Scanners, Take};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use scanner::{Classes, Purpose, byte_pattern};

/// The items of the lexer's module. `runtime` is the path of `grammar_runtime::__private`.
pub fn emit(cfg: &Cfg, lexer: &Lexer, scanners: &Scanners, runtime: &TokenStream) -> TokenStream {
    let mut classes = Classes::default();
    let takes = takes(scanners, &mut classes);
    let lex = lex(scanners, &mut classes);
    let blanks = scanners.blanks.as_ref().map(|run| classes.run(run));
    let skips = cfg.tokens.entries().filter(|(_, t)| t.is_skipped()).map_vec(|(id, _)| kind(id));
    let is_skip = if skips.is_empty() { quote!(false) } else { quote!(::core::matches!(kind, #(#skips)|*)) };
    let style = if scanners.is_fused { fused(scanners, lexer, blanks, &is_skip) } else { eager(blanks, &is_skip) };
    let classes = classes.items();
    quote! {
        use ::core::option::Option::{self, None, Some};
        use #runtime::{self as rt, LexerCache as Cache};

        #[inline]
        pub fn start(c: &mut Cache, text: &str) -> usize {
            skip(c, text, super::__TABLES.lexer.first_offset(text))
        }
        #style #takes #lex #classes
    }
}

/// The parser dispatches on a byte, and lexes a whole token only where that does not decide.
fn fused(scanners: &Scanners, lexer: &Lexer, blanks: Option<TokenStream>, is_skip: &TokenStream) -> TokenStream {
    let inline = inline();
    let (mut first_bytes, mut kinds, mut takes) = (Vec::new(), Vec::new(), Vec::new());
    for (token, take) in scanners.takes.entries() {
        if let (Some(bytes), Some(take)) = (lexer.first_bytes(token), take) {
            first_bytes.push(byte_pattern(&ByteSet::of(|byte| bytes.contains(&byte))));
            kinds.push(kind(token));
            takes.push(take_function(token, take));
        }
    }
    let shared = Vec::from_iter((!scanners.shared_bytes.is_empty()).then(|| byte_pattern(&scanners.shared_bytes)));
    let other_skips = Vec::from_iter((!scanners.other_skips.is_empty()).then(|| byte_pattern(&scanners.other_skips)));
    let skip_more = other_skips.iter().map(|bytes| {
        quote! {
            #[inline(never)]
            fn skip_more(c: &mut Cache, text: &str, mut i: usize) -> usize {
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
        pub fn skip(c: &mut Cache, text: &str, mut i: usize) -> usize {
            #blanks
            #(if let #other_skips = rt::byte_at(text, i) { i = skip_more(c, text, i) })*
            i
        }
        #(#skip_more)*
        #inline
        pub fn peek(c: &mut Cache, text: &str, at: usize) -> rt::TokenKind {
            match rt::byte_at(text, at) {
                #(#first_bytes => #kinds,)*
                #(#shared => lexed(c, text, at),)*
                rt::PAST_END => rt::END,
                _ => rt::INVALID,
            }
        }
        #inline
        pub fn next(c: &mut Cache, text: &str, at: usize) -> rt::Token {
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
            rt::Token { kind, start, end }
        }
        #[inline(never)]
        fn fill(c: &mut Cache, text: &str, start: usize) {
            let (kind, end) = lex(c, text, start);
            c.last = rt::Token { kind, start, end };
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
        pub fn skip(c: &mut Cache, text: &str, mut i: usize) -> usize {
            loop {
                #blanks
                let (kind, end) = lex(c, text, i);
                if !#is_skip {
                    c.last = rt::Token { kind, start: i, end };
                    return i;
                }
                i = end;
            }
        }
        #inline
        pub fn next(c: &mut Cache, text: &str, at: usize) -> rt::Token {
            let start = skip(c, text, at);
            rt::Token { kind: c.last.kind, start, end: c.last.end }
        }
    }
}

/// The function that finds the end of `token`. Most tokens share one of two, which is far less to compile.
pub fn take_function(token: TokenId, take: &Take) -> Ident {
    match take {
        Take::Byte => format_ident!("take_byte"),
        Take::Lexed => format_ident!("take_lexed"),
        Take::InPlace(_) => format_ident!("take_{}", token.0),
    }
}

fn takes(scanners: &Scanners, classes: &mut Classes) -> TokenStream {
    let (inline, mut functions) = (inline(), TokenStream::new());
    for (token, take) in scanners.takes.entries() {
        if let Some(take @ Take::InPlace(scanner)) = take {
            let (name, body) = (take_function(token, take), scanner::body(scanner, Purpose::Take, classes));
            functions
                .extend(quote!(#inline pub fn #name(c: &mut Cache, text: &str, at: usize) -> Option<usize> { #body }));
        }
    }
    quote! {
        #functions

        #inline
        pub fn take_byte(_: &mut Cache, _: &str, at: usize) -> Option<usize> {
            Some(at + 1)
        }
        #inline
        pub fn take_lexed(c: &mut Cache, text: &str, at: usize) -> Option<usize> {
            if lexed(c, text, at) == rt::INVALID { None } else { Some(c.last.end) }
        }
        #inline
        pub fn end(c: &mut Cache, text: &str, at: usize) -> usize {
            lexed(c, text, at);
            c.last.end
        }
        #inline
        pub fn pass(c: &mut Cache, text: &str, at: usize) -> usize {
            let end = end(c, text, at);
            skip(c, text, end)
        }
        #inline
        fn take_slowly(c: &mut Cache, text: &str, at: usize) -> Option<usize> {
            let (kind, end) = c.give_up(&super::__TABLES.lexer, text, at);
            if kind == rt::INVALID { None } else { Some(end) }
        }
    }
}

/// The shared scanner, and `lexed`, which runs it unless the cache has the token.
fn lex(scanners: &Scanners, classes: &mut Classes) -> TokenStream {
    let inline = inline();
    let body = scanner::body(&scanners.shared, Purpose::Lex, classes);
    let keywords = scanners.keywords.iter().map(keyword_arm);
    quote! {
        #inline
        pub fn lexed(c: &mut Cache, text: &str, at: usize) -> rt::TokenKind {
            if c.last.start != at { fill(c, text, at); }
            c.last.kind
        }
        #inline
        pub fn lex(c: &mut Cache, text: &str, at: usize) -> (rt::TokenKind, usize) {
            match scan(c, text, at) {
                #(#keywords)*
                (rt::INVALID, _) => c.give_up(&super::__TABLES.lexer, text, at),
                lexed => lexed,
            }
        }
        #inline
        fn scan(c: &Cache, text: &str, at: usize) -> (rt::TokenKind, usize) { #body }
    }
}

fn keyword_arm(keywords: &Keywords) -> TokenStream {
    let Keywords { host, ignores_case, has_long, seed, displacements, slots } = keywords;
    let (displacements, slots) = (Literal::byte_string(displacements), Literal::byte_string(slots));
    quote! {
        (#host, end) => {
            const KEYWORDS: &rt::Keywords<&[u8]> = &rt::Keywords {
                host: #host, ignores_case: #ignores_case, has_long: #has_long, seed: #seed,
                displacements: #displacements, slots: #slots,
            };
            (rt::keyword(KEYWORDS, text, at, end), end)
        }
    }
}

/// In a debug build, inlining would only add each callee's locals to the parser's stack frames.
fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
