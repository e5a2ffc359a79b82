//! Emits the lexer as code, for the engines to call.
//!
//! Beside the emitted module must stand `__TABLES`. Its functions take the cache `c`, the `text` and a position `at`:
//!
//! | Item | Gives |
//! |---|---|
//! | `start(c, text)` | Where the first token starts. |
//! | `skip(c, text, at)` | Where the next token starts, past skipped text. |
//! | `skip_uneven(c, text, at)` | The same, where a blank is as likely as none. |
//! | `after(c, text, kind, at)` | The same for a lexer with state, after a token of this kind. |
//! | `advance` | As one of those two, by a call that lexes the next token too. |
//! | `lexed(c, text, at)` | The kind of the whole token that starts here, which is then `c.last`. |
//! | `peek_*(c, text, at)` | That kind in a context, by its first byte if that tells. It may yet prove broken. |
//! | `take_*(c, text, at)` | The end of a token that `peek_*` or its first byte has announced, unless it is broken. |
//! | `end(c, text, at)` | The end of a token that is known to be whole, and that is not scanned in place. |
//! | `pass(c, text, at)` | `advance` from there, for a lexer with no state. |
//! | `fill(c, text, at)` | `at`, once whatever starts there is `c.last`, skipped text too. |
//! | `next(c, text, at)` | The next whole `Token`, past skipped text. The end of an invalid one means nothing. |
//! | `batch(c, text, at, tokens)` | Many of those. |
//! | `call_*(c, text, at)` | A `take_*` or `next`, out of line. |

mod facts;
mod gaps;
mod scanner;
mod tokens;

pub use facts::Facts;
pub use tokens::{peek_function, take_function};

use proc_macro2::TokenStream;
use quote::quote;
use scanner::Classes;

/// The items of the lexer's module. `runtime` is the path of `grammar_runtime::__private`.
pub fn emit(facts: &Facts, runtime: &TokenStream) -> TokenStream {
    let mut classes = Classes::default();
    let (tokens, gaps) = (tokens::emit(facts, &mut classes), gaps::emit(facts, &mut classes));
    let classes = classes.items();
    let guide = facts.is_guided.then(|| {
        quote!(
            pub static GUIDE: rt::GuideTables = rt::GuideTables::new(super::__TABLES.lexer.tables.guide);
        )
    });
    quote! {
        use ::core::option::Option::{self, None, Some};
        use #runtime::{self as rt, LexerCache as Cache};

        #guide #tokens #gaps #classes
    }
}
