//! Emits a scanner's statements, which move the position `i`.

use crate::context::{kind, label};
use grammar_cfg::{Collect, Set, TokenId};
use grammar_lexer::scanner::{ByteSet, Code, Exit, Label, Run, Scanner, Statement};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// From this many arms on, a `match` is one jump table.
const MANY_ARMS: usize = 8;

/// What a scanner's function returns.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// The end of its one token, if that is whole.
    Take(TokenId),
    /// A kind and an end. `INVALID` gives up.
    Lex,
}

/// The body of a function of `c`, `text` and `at`.
pub fn body(scanner: &Scanner, purpose: Purpose, classes: &mut Classes) -> TokenStream {
    let give_up = exit(Exit::GiveUp, purpose);
    let check = scanner.may_overshoot.then(|| quote!(if c.memo.covers(at) { #give_up }));
    let code = code(&scanner.code, purpose, classes);
    quote!(#check let mut i = at; #code)
}

/// A pattern that matches `bytes`, which must not be empty.
pub fn byte_pattern(bytes: &ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(first, last)| {
        let (from, to) = (Literal::u32_unsuffixed(first.into()), Literal::u32_unsuffixed(last.into()));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}

/// The same with no range of ASCII, which the compiler would leave out of its jump table and test afterwards.
fn spelt_out(bytes: &ByteSet) -> TokenStream {
    let ascii = bytes.bytes().iter().filter(|byte| byte.is_ascii()).map(|&byte| Literal::u32_unsuffixed(byte.into()));
    let wide = ByteSet::of(|byte| !byte.is_ascii() && bytes.bytes().contains(&byte));
    let wide = (!wide.is_empty()).then(|| byte_pattern(&wide)).into_iter();
    quote!(#(| #ascii)* #(| #wide)*)
}

/// The classes of bytes that scanners run over. Each becomes a type, so that its tests fold into constants.
#[derive(Default)]
pub struct Classes(Set<(Vec<(u8, u8)>, bool)>);

impl Classes {
    /// The statement that moves `i` past `run`.
    fn run(&mut self, run: &Run) -> TokenStream {
        let name = self.name(run);
        match run.lead {
            Some(lead) => quote!(i = rt::run::<#name, #lead>(text, i);),
            None => quote!(i = rt::run_plain::<#name>(text, i);),
        }
    }

    /// The type for the bytes of `run`.
    pub fn name(&mut self, run: &Run) -> Ident {
        class_name(self.0.intern((run.ranges.clone(), run.is_negated)))
    }

    pub fn items(&self) -> TokenStream {
        let items = self.0.iter().enumerate().map_vec(|(number, (ranges, is_negated))| {
            let name = class_name(number);
            let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
            quote! {
                enum #name {}
                impl rt::ByteClass for #name {
                    const RANGES: &'static [(u8, u8)] = &[#(#ranges),*];
                    const NEGATED: bool = #is_negated;
                }
            }
        });
        TokenStream::from_iter(items)
    }
}

fn class_name(number: usize) -> Ident {
    format_ident!("Class{number}")
}

fn code(code: &Code, purpose: Purpose, classes: &mut Classes) -> TokenStream {
    TokenStream::from_iter(code.iter().map_vec(|one| statement(one, purpose, classes)))
}

fn statement(statement: &Statement, purpose: Purpose, classes: &mut Classes) -> TokenStream {
    let before = |state: &Label| label(&format_ident!("before_{}", state.0));
    let again = |state: &Label| label(&format_ident!("again_{}", state.0));
    let mut braced = |body| Group::new(Delimiter::Brace, code(body, purpose, classes)).into_token_stream();
    match statement {
        Statement::Advance => quote!(i += 1;),
        Statement::Run(run) => classes.run(run),
        Statement::Expect(bytes, otherwise) => {
            let (length, otherwise) = (bytes.len(), exit(*otherwise, purpose));
            let bytes = Literal::byte_string(bytes);
            quote!(if !rt::has_bytes(text, i, #bytes) { #otherwise } i += #length;)
        }
        Statement::Match(arms, otherwise) => {
            let patterns = arms
                .iter()
                .map(|(bytes, _)| if arms.len() < MANY_ARMS { byte_pattern(bytes) } else { spelt_out(bytes) });
            let (otherwise, bodies) = (braced(otherwise), arms.iter().map(|(_, body)| braced(body)));
            quote!(match rt::byte_at(text, i) { #(#patterns => #bodies)* _ => #otherwise })
        }
        Statement::Block(state, body) => TokenStream::from_iter(vec![before(state), quote!(:), braced(body)]),
        Statement::Loop(state, body) => TokenStream::from_iter(vec![again(state), quote!(: loop), braced(body)]),
        Statement::Break(state) => TokenStream::from_iter(vec![quote!(break), before(state)]),
        Statement::Continue(state) => TokenStream::from_iter(vec![quote!(continue), again(state)]),
        Statement::Exit(how) => exit(*how, purpose),
    }
}

fn exit(exit: Exit, purpose: Purpose) -> TokenStream {
    match (exit, purpose) {
        (Exit::Token { back: 0, .. }, Purpose::Take(_)) => quote!(return Some(i)),
        (Exit::Token { back, .. }, Purpose::Take(_)) => quote!(return Some(i - #back)),
        (Exit::Token { token, back }, Purpose::Lex) => {
            let (kind, back) = (kind(token), (back > 0).then(|| quote!(- #back)));
            quote!(return (#kind, i #back))
        }
        (Exit::Invalid, Purpose::Take(_)) => quote!(return None),
        (Exit::GiveUp, Purpose::Take(token)) => {
            let kind = kind(token);
            quote!(return take_slowly(c, text, at, #kind))
        }
        (Exit::Invalid | Exit::GiveUp, Purpose::Lex) => quote!(return (rt::INVALID, at)),
    }
}
