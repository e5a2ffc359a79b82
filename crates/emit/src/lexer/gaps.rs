//! The functions that get from the end of one token to the start of the next.

use super::facts::{Facts, inline};
use super::scanner::{Classes, byte_pattern};
use crate::context::kind;
use grammar_cfg::{Collect, Token, TokenId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn emit(facts: &Facts, classes: &mut Classes) -> TokenStream {
    let class = facts.scanners.blanks.iter().map_vec(|run| classes.name(run));
    let (blanks, uneven) = (
        quote!(#(i = rt::run_blanks::<#class>(text, i, &mut c.margin);)*),
        quote!(#(i = rt::run_uneven::<#class>(text, i);)*),
    );
    let skips = skips(facts, &has_more(facts, &blanks), &has_more(facts, &uneven));
    let rest = if facts.is_stateful { stateful(facts) } else { stateless(facts, &class) };
    // A fused `next` holds all the scanners, so a program gets just one copy of it.
    let call_next = match facts.scanners.is_small && facts.is_stateless() {
        true => quote!(let mut one = [c.last]; batch(c, text, at, &mut one); one[0]),
        false => quote!(next(c, text, at)),
    };
    let first_line = facts
        .cfg
        .layout
        .as_ref()
        .map(|_| quote!(let at = c.lay_out((&super::__TABLES.lexer, &GUIDE), text, None, 0, at);));
    quote! {
        #[inline]
        pub fn start(c: &mut Cache, text: &[u8]) -> usize {
            let at = c.begin(&super::__TABLES.lexer, text);
            first(c, text, at)
        }
        #[inline]
        fn first(c: &mut Cache, text: &[u8], at: usize) -> usize {
            c.progress = rt::Progress::Ready;
            let at = skip(c, text, at);
            #first_line
            at
        }
        #[inline(never)]
        pub fn batch(c: &mut Cache, text: &[u8], mut at: usize, tokens: &mut [rt::Token]) {
            for token in tokens {
                *token = next(c, text, at);
                if token.kind == rt::INVALID { return }
                at = token.end;
            }
        }
        #[inline(never)] pub fn call_next(c: &mut Cache, text: &[u8], at: usize) -> rt::Token { #call_next }
        #skips #rest
    }
}

fn joins_lines(token: &Token) -> bool {
    token.pattern().is_some_and(|pattern| pattern.joins_lines)
}

/// A statement that does to the modes what `kind` does.
fn switch(facts: &Facts, is_skipped: bool) -> Option<TokenStream> {
    let switches =
        |_, token: &Token| token.pattern().is_some_and(|it| it.switch.is_some() && it.is_skipped == is_skipped);
    facts.kinds(&switches).map(|kinds| quote!(if let #kinds = kind { c.switch(&super::__TABLES.lexer.tables, kind) }))
}

/// A condition under which there may be more than blanks to skip. It passes those.
fn has_more(facts: &Facts, blanks: &TokenStream) -> TokenStream {
    let others = &facts.scanners.other_skips;
    let is_other = (!others.is_empty()).then(|| byte_pattern(others));
    let is_other = is_other.map_or(quote!(false), |bytes| quote!(::core::matches!(rt::byte_at(text, i), #bytes)));
    let in_mode = facts.has_modes.then(|| quote!(c.mode != 0 ||));
    quote!(let has_more = #in_mode { #blanks #is_other };)
}

/// `skip` and `skip_uneven` pass blanks in place, each in its own way, and call out for anything else.
fn skips(facts: &Facts, has_more: &TokenStream, uneven: &TokenStream) -> TokenStream {
    let is_skip = facts.kinds(&|_, token| token.is_skipped());
    let is_skip = is_skip.map_or(quote!(rt::no()), |kinds| quote!(::core::matches!(kind, #kinds)));
    let is_needed = if facts.cfg.tokens.iter().any(joins_lines) { quote!(!rt::no()) } else { quote!(c.keeps_gap) };
    let (inline, switch) = (inline(), switch(facts, true));
    let (names, passes) = ([quote!(skip), quote!(skip_uneven)], [has_more, uneven]);
    quote! {
        #(
            #inline
            pub fn #names(c: &mut Cache, text: &[u8], mut i: usize) -> usize {
                #passes
                if has_more { skip_more(c, text, i) } else { i }
            }
        )*
        #[inline(never)]
        fn skip_more(c: &mut Cache, text: &[u8], mut i: usize) -> usize {
            loop {
                let (kind, end) = (lexed(c, text, i), c.last.end);
                if !#is_skip { return i }
                if #is_needed { c.note_skipped(kind, i, end) }
                #switch
                i = end;
                #has_more
                if !has_more { return i }
            }
        }
    }
}

fn stateless(facts: &Facts, blanks: &[Ident]) -> TokenStream {
    let inline = inline();
    if !facts.is_eager() {
        return quote! {
            #[inline(never)] pub fn advance(c: &mut Cache, text: &[u8], at: usize) -> usize { skip(c, text, at) }
            #inline
            pub fn next(c: &mut Cache, text: &[u8], at: usize) -> rt::Token {
                let at = skip(c, text, at);
                token(c, text, at)
            }
        };
    }
    // With every call in last place, `advance` has no registers to save.
    let one_blank = quote! {
        #(if rt::holds_at::<#blanks>(text, i) {
            i += 1;
            if rt::holds_at::<#blanks>(text, i) { return advance_further(c, text, i - 1) }
        })*
    };
    let has_more = has_more(facts, &one_blank);
    quote! {
        #[inline(never)]
        pub fn advance(c: &mut Cache, text: &[u8], mut i: usize) -> usize {
            #has_more
            if has_more { advance_further(c, text, i) } else { fill(c, text, i) }
        }
        #[inline(never)]
        fn advance_further(c: &mut Cache, text: &[u8], at: usize) -> usize {
            let at = skip(c, text, at);
            if c.last.start == at { at } else { fill(c, text, at) }
        }
        #[inline(never)]
        pub fn pass(c: &mut Cache, text: &[u8], at: usize) -> usize {
            let end = end(c, text, at);
            advance(c, text, end)
        }
        #inline
        pub fn next(c: &mut Cache, text: &[u8], at: usize) -> rt::Token {
            let start = advance(c, text, at);
            rt::Token { start, ..c.last }
        }
    }
}

fn stateful(facts: &Facts) -> TokenStream {
    let (inline, switch) = (inline(), switch(facts, false));
    let marker = facts.end_marker.map(kind).map(|it| quote!(if kind == #it { c.has_ended = true; return end }));
    let (mut before, mut last) = (TokenStream::new(), quote!(at));
    if let Some(layout) = &facts.cfg.layout {
        let is_made = |id: TokenId, _: &Token| id == layout.newline || layout.indent.is_some_and(|it| it.contains(&id));
        let is_bracket = |id, _: &Token| layout.brackets.iter().any(|pair| pair.opener == id || pair.closer == id);
        let (made, brackets) = (facts.kinds(&is_made), facts.kinds(&is_bracket).into_iter());
        let forget = facts.cfg.tokens.iter().any(joins_lines).then(|| quote!(c.gap.clear();));
        before = quote! {
            if ::core::matches!(kind, #made) && c.is_made() { return c.pass_made(&GUIDE) }
            #(if let #brackets = kind { c.pass_bracket(&GUIDE, kind) })*
            #forget
        };
        last = quote!(c.pass_gap((&super::__TABLES.lexer, &GUIDE), text, kind, end, at));
    }
    let look = facts.is_eager().then(|| quote!(lexed(c, text, at);));
    quote! {
        #inline
        pub fn after(c: &mut Cache, text: &[u8], kind: rt::TokenKind, end: usize) -> usize {
            #marker #before #switch
            let at = skip(c, text, end);
            #last
        }
        #[inline(never)]
        pub fn advance(c: &mut Cache, text: &[u8], kind: rt::TokenKind, end: usize) -> usize {
            let at = after(c, text, kind, end);
            #look
            at
        }
        #inline
        pub fn next(c: &mut Cache, text: &[u8], at: usize) -> rt::Token {
            let at = match c.progress {
                rt::Progress::Given(last @ rt::Token { kind: rt::END | rt::INVALID, .. }) => return last,
                rt::Progress::Given(last) => after(c, text, last.kind, last.end),
                rt::Progress::Ready => at,
                rt::Progress::Fresh => first(c, text, at),
            };
            let token = token(c, text, at);
            c.progress = rt::Progress::Given(token);
            token
        }
    }
}
