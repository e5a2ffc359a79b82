//! Emits a scanner's statements, which move the position `i`.

use crate::context::kind;
use grammar_core::lexer::scanner::{ByteSet, Code, Exit, Label, Run, Scanner, Statement};
use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// What a scanner's function returns.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// The end of its one token, if that is whole.
    Take,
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
        let (from, to) = (Literal::byte_character(first), Literal::byte_character(last));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}

/// The classes of bytes that scanners run over. Each becomes a type, so that its tests fold into constants.
#[derive(Default)]
pub struct Classes(Vec<(Vec<(u8, u8)>, bool)>);

impl Classes {
    /// The statement that moves `i` past `run`.
    pub fn run(&mut self, run: &Run) -> TokenStream {
        let class = (run.ranges.clone(), run.is_negated);
        let number = self.0.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.0.push(class);
            self.0.len() - 1
        });
        let name = class_name(number);
        match run.lead {
            Some(lead) => quote!(i = rt::run::<#name, #lead>(text, i);),
            None => quote!(i = rt::run_plain::<#name>(text, i);),
        }
    }

    pub fn items(&self) -> TokenStream {
        let items = self.0.iter().enumerate().map(|(number, (ranges, is_negated))| {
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
        items.collect()
    }
}

fn class_name(number: usize) -> Ident {
    format_ident!("Class{number}")
}

fn code(code: &Code, purpose: Purpose, classes: &mut Classes) -> TokenStream {
    code.iter().map(|one| statement(one, purpose, classes)).collect()
}

fn statement(statement: &Statement, purpose: Purpose, classes: &mut Classes) -> TokenStream {
    match statement {
        Statement::Advance => quote!(i += 1;),
        Statement::Run(run) => classes.run(run),
        Statement::Expect(bytes, otherwise) => {
            let (length, otherwise) = (bytes.len(), exit(*otherwise, purpose));
            let bytes = Literal::byte_string(bytes);
            quote!(if !rt::has_bytes(text, i, #bytes) { #otherwise } i += #length;)
        }
        Statement::Match(arms, otherwise) => {
            let patterns = arms.iter().map(|(bytes, _)| byte_pattern(bytes));
            let bodies: Vec<TokenStream> = arms.iter().map(|(_, body)| code(body, purpose, classes)).collect();
            let otherwise = code(otherwise, purpose, classes);
            quote!(match rt::byte_at(text, i) { #(#patterns => { #bodies })* _ => { #otherwise } })
        }
        Statement::Block(name, body) => {
            let (name, body) = (label("before", *name), code(body, purpose, classes));
            quote!(#name: { #body })
        }
        Statement::Loop(name, body) => {
            let (name, body) = (label("again", *name), code(body, purpose, classes));
            quote!(#name: loop { #body })
        }
        Statement::Break(name) => {
            let name = label("before", *name);
            quote!(break #name)
        }
        Statement::Continue(name) => {
            let name = label("again", *name);
            quote!(continue #name)
        }
        Statement::Exit(how) => exit(*how, purpose),
    }
}

fn exit(exit: Exit, purpose: Purpose) -> TokenStream {
    let end = |back: usize| if back == 0 { quote!(i) } else { quote!(i - #back) };
    match (exit, purpose) {
        (Exit::Token { back, .. }, Purpose::Take) => {
            let end = end(back);
            quote!(return Some(#end))
        }
        (Exit::Token { token, back }, Purpose::Lex) => {
            let (kind, end) = (kind(token), end(back));
            quote!(return (#kind, #end))
        }
        (Exit::Invalid, Purpose::Take) => quote!(return None),
        (Exit::GiveUp, Purpose::Take) => quote!(return take_slowly(c, text, at)),
        (Exit::Invalid | Exit::GiveUp, Purpose::Lex) => quote!(return (rt::INVALID, at)),
    }
}

fn label(prefix: &str, state: Label) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{prefix}_{}", state.0));
    quote!(#tick #name)
}
