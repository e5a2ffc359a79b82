//! The functions that find the token at a position.

use super::facts::{Facts, inline};
use super::scanner::{self, Classes, Purpose, byte_pattern};
use crate::context::kind;
use grammar_cfg::{Collect, Id, TokenId, TokenSet};
use grammar_lexer::scanner::{Context, Keywords, Lexicon, LexiconId, Take};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The function that finds the end of a simple `token`. Those of one byte share one, which is less to compile.
pub fn take_function(token: TokenId, take: &Take, is_fused: bool) -> Ident {
    match take {
        Take::Byte => format_ident!("take_byte"),
        Take::InPlace(_) if is_fused => format_ident!("take_{}", token.0),
        Take::InPlace(_) => format_ident!("call_{}", token.0),
    }
}

/// The function that tells the next token in the context at this position.
pub fn peek_function(context: usize) -> Ident {
    format_ident!("peek_{context}")
}

pub fn emit(facts: &Facts, classes: &mut Classes) -> TokenStream {
    let (inline, scanners) = (inline(), facts.scanners);
    let mut code = takes(facts, classes);
    code.extend(scanners.lexicons.entries().map_vec(|(id, it)| lexicon(facts, id, it, classes)));
    code.extend(scanners.contexts.iter().enumerate().map_vec(|(position, it)| peek(facts, position, it)));
    let modes = 1..facts.cfg.modes.len();
    let (numbers, fills) =
        (modes.clone().map(Literal::usize_unsuffixed), modes.map(|mode| format_ident!("fill_{mode}")));
    let fill = match facts.has_modes {
        true => quote! {
            #[inline]
            pub fn fill(c: &mut Cache, text: &[u8], at: usize) -> usize {
                if at >= text.len() { return c.keep(c.end_kind(), at, at) }
                match c.mode { #(#numbers => #fills(c, text, at),)* _ => fill_0(c, text, at) }
            }
        },
        false => quote!(
            pub use self::fill_0 as fill;
        ),
    };
    let (lexed, token) = (cached(facts, LexiconId(0), &quote!(fill)), token(facts));
    quote! {
        #code #fill
        #inline pub fn lexed(c: &mut Cache, text: &[u8], at: usize) -> rt::TokenKind { #lexed }
        #inline fn token(c: &mut Cache, text: &[u8], at: usize) -> rt::Token { #token }
        #inline
        pub fn end(c: &mut Cache, text: &[u8], at: usize) -> usize {
            lexed(c, text, at);
            c.last.end
        }
    }
}

/// Statements that give the kind at `at` by `lexicon`. They call `fill` unless the cache has the token.
fn cached(facts: &Facts, lexicon: LexiconId, fill: &TokenStream) -> TokenStream {
    let number = lexicon.0;
    match facts.contextual.is_empty() {
        true => quote!(if c.last.start != at { #fill(c, text, at); } c.last.kind),
        false => {
            quote!(if c.last.start != at || c.lexicon != #number { c.lexicon = #number; #fill(c, text, at); } c.last.kind)
        }
    }
}

/// An expression that leaves the token at `at` to the tables, with these contextual tokens.
fn give_up(facts: &Facts, contextual: &TokenSet) -> TokenStream {
    let wanted = facts.kinds(&|token, _| contextual.contains(token));
    let wanted = wanted.map_or(quote!(|_| false), |kinds| quote!(|kind| ::core::matches!(kind, #kinds)));
    match facts.is_guided {
        true => quote!(c.give_up_among((&super::__TABLES.lexer, &GUIDE), text, at, &mut #wanted)),
        false => quote!(c.give_up(&super::__TABLES.lexer, text, at)),
    }
}

fn lexicon(facts: &Facts, id: LexiconId, lexicon: &Lexicon, classes: &mut Classes) -> TokenStream {
    let (inline, body) = (inline(), scanner::body(&lexicon.scanner, Purpose::Lex, classes));
    let [slowly, scan, lexed, fill] = ["slowly", "scan", "lexed", "fill"].map(|stem| format_ident!("{stem}_{}", id.0));
    let (keywords, give_up) = (lexicon.keywords.iter().map(keyword_arm), give_up(facts, &lexicon.contextual));
    let line_bytes = &facts.scanners.line_bytes;
    let anchored = (!line_bytes.is_empty()).then(|| {
        let bytes = byte_pattern(line_bytes);
        let starts_line = quote!(rt::starts_line(text, at) || super::__TABLES.lexer.is_first(text, at));
        quote!(if ::core::matches!(rt::byte_at(text, at), #bytes) && (#starts_line) { return (rt::INVALID, at) })
    });
    let of_context = (id.index() >= facts.cfg.modes.len()).then(|| {
        let cached = cached(facts, id, &quote!(#fill));
        quote!(#inline fn #lexed(c: &mut Cache, text: &[u8], at: usize) -> rt::TokenKind { #cached })
    });
    // With no loop around the scanner and no call but in last place, it has no registers to save.
    quote! {
            #[inline(never)]
            pub fn #fill(c: &mut Cache, text: &[u8], at: usize) -> usize {
                let (kind, end) = match #scan(c, text, at) {
                    #(#keywords)*
                    (rt::INVALID, _) => return #slowly(c, text, at),
                    lexed => lexed,
                };
                c.keep(kind, at, end)
            }
            #[cold]
            #[inline(never)]
            fn #slowly(c: &mut Cache, text: &[u8], at: usize) -> usize {
                let (kind, end) = #give_up;
                // The compiler would see that this is `at`, keep that over the call, and so save a register.
    ::core::hint::black_box(c.keep(kind, at, end))
            }
            #inline fn #scan(c: &Cache, text: &[u8], at: usize) -> (rt::TokenKind, usize) { #anchored #body }
            #of_context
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

fn takes(facts: &Facts, classes: &mut Classes) -> TokenStream {
    let (inline, mut functions) = (inline(), TokenStream::new());
    for (token, take) in facts.scanners.takes.entries() {
        if let Some(take @ Take::InPlace(scanner)) = take {
            let [name, call] = [true, false].map(|is_fused| take_function(token, take, is_fused));
            let (signature, body) = (
                quote!((c: &mut Cache, text: &[u8], at: usize) -> Option<usize>),
                scanner::body(scanner, Purpose::Take(token), classes),
            );
            functions.extend(quote!(#inline pub fn #name #signature { #body }));
            if !facts.is_eager() {
                functions.extend(quote!(#[inline(never)] pub fn #call #signature { #name(c, text, at) }));
            }
        }
    }
    let give_up = match facts.is_guided {
        true => quote!(c.give_up_among((&super::__TABLES.lexer, &GUIDE), text, at, &mut |other| other == token)),
        false => quote!(c.give_up(&super::__TABLES.lexer, text, at)),
    };
    quote! {
        #functions

        #inline
        pub fn take_byte(_: &mut Cache, _: &[u8], at: usize) -> Option<usize> {
            Some(at + 1)
        }
        #inline
        pub fn take_lexed(c: &mut Cache, text: &[u8], at: usize) -> Option<usize> {
            if lexed(c, text, at) == rt::INVALID { None } else { Some(c.last.end) }
        }
        #inline
        fn take_slowly(c: &mut Cache, text: &[u8], at: usize, token: rt::TokenKind) -> Option<usize> {
            let (kind, end) = #give_up;
            if kind == token { Some(end) } else { None }
        }
    }
}

/// The arms of a `match` on a head. `announced` gives that of a simple token, and `whole` wraps the kind of any other.
fn arms(
    facts: &Facts,
    context: &Context,
    announced: &dyn Fn(TokenId) -> TokenStream,
    whole: &dyn Fn(TokenStream) -> TokenStream,
) -> TokenStream {
    let (is_first, mut arms) = (context.contextual.is_empty(), TokenStream::new());
    for token in context.simple.iter().filter(|&token| is_first || context.contextual.contains(token)) {
        let (bytes, code) = (byte_pattern(&facts.scanners.first_bytes[token]), announced(token));
        arms.extend(quote!(#bytes => #code,));
    }
    if !context.shared_bytes.is_empty() {
        let lexed = if is_first { format_ident!("lexed") } else { format_ident!("lexed_{}", context.lexicon.0) };
        let (bytes, code) = (byte_pattern(&context.shared_bytes), whole(quote!(#lexed(c, text, at))));
        arms.extend(quote!(#bytes => #code,));
    }
    arms
}

fn peek(facts: &Facts, position: usize, context: &Context) -> TokenStream {
    let (inline, name, head) = (inline(), peek_function(position), facts.head());
    let arms = arms(facts, context, &|token| quote::ToTokens::into_token_stream(kind(token)), &|kind| kind);
    let end = Literal::u32_unsuffixed(facts.past_end());
    let rest = match (position, facts.has_modes, facts.has_heads()) {
        (1.., ..) => quote!(_ => peek_0(c, text, at),),
        (_, true, _) => quote!(#end.. => lexed(c, text, at), _ => rt::INVALID,),
        (_, _, true) => quote!(#end => rt::END, 257.. => c.last.kind, _ => rt::INVALID,),
        _ => quote!(#end => rt::END, _ => rt::INVALID,),
    };
    // The site before may have been eager.
    let cached = facts.is_eager().then(|| {
        quote!(if c.last.start == at {
            return c.last.kind;
        })
    });
    quote!(#inline pub fn #name(c: &mut Cache, text: &[u8], at: usize) -> rt::TokenKind { #cached match #head { #arms #rest } })
}

/// Statements that give the whole token at `at`, for a driver.
fn token(facts: &Facts) -> TokenStream {
    if facts.is_lazy {
        return quote!(if c.is_made() { c.last } else { rt::Token { kind: rt::INVALID, start: at, end: at } });
    } else if !facts.scanners.is_small {
        return quote!(lexed(c, text, at); rt::Token { start: at, ..c.last });
    }
    let announced = |token: TokenId| {
        let (kind, take) =
            (kind(token), facts.scanners.takes[token].as_ref().map(|take| take_function(token, take, true)));
        quote!(match #take(c, text, at) { Some(end) => (#kind, end), None => (rt::INVALID, at) })
    };
    let (head, arms) =
        (facts.head(), arms(facts, &facts.scanners.contexts[0], &announced, &|kind| quote!((#kind, c.last.end))));
    let end = Literal::u32_unsuffixed(facts.past_end());
    let end = if facts.has_heads() {
        quote!(#end.. => (lexed(c, text, at), c.last.end))
    } else {
        quote!(#end => (rt::END, at))
    };
    quote! {
        let (kind, end) = match #head { #arms #end, _ => (rt::INVALID, at) };
        rt::Token { kind, start: at, end }
    }
}
