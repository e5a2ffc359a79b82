//! Turns the routines and tables of `grammar-engine` into Rust. It decides nothing about a grammar.
//!
//! **Unstable.** This crate serves the `grammar!` macro, and changes with it.

mod conditions;
mod context;
mod diagnostics;
mod editor;
mod engines;
mod entries;
mod external;
mod included;
mod lexer;
mod module;
mod parser;
mod scope;
mod skeleton;
mod source;
mod user_code;
mod values;
mod views;

use conditions::Answers;
use grammar_cfg::Collect;
use grammar_engine::Compilation;
use grammar_notation::{Environment, Grammar, parse};
use proc_macro2::{TokenStream, TokenTree};

/// The module of a grammar, and its errors and warnings. The input is the path of `grammar_runtime`, as one token,
/// and then the grammar. `compile` is passed in so that this crate builds beside `grammar-core`, and not after it.
pub fn expand(input: TokenStream, compile: fn(&Grammar) -> Compilation) -> TokenStream {
    expand_with(&Answers::default(), input, compile)
}

/// The same for a grammar with `#[cfg]`, as the attribute macro that [`expand`] makes of it.
pub fn expand_configured(
    arguments: TokenStream,
    item: TokenStream,
    compile: fn(&Grammar) -> Compilation,
) -> TokenStream {
    let mut tokens = arguments.into_iter();
    let questions = if let Some(TokenTree::Group(group)) = tokens.next() { group.stream() } else { TokenStream::new() };
    expand_with(&Answers::read(questions, item), tokens.collect(), compile)
}

fn expand_with(answers: &Answers, input: TokenStream, compile: fn(&Grammar) -> Compilation) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens.next().into_iter().collect();
    let tokens: TokenStream = tokens.collect();

    let environment = Environment { folder: Some(included::crate_root()), file: None, cfg: answers.set.clone() };
    let (grammar, mut diagnostics) = parse(tokens.clone(), &environment);
    if let Some(call) = answers.ask(&grammar, &runtime, &tokens) {
        return call;
    }
    diagnostics.extend(grammar.lacks_module());
    let compilation = compile(&grammar);

    let all = diagnostics.iter().chain(&compilation.diagnostics);
    if editor::is_running() {
        // It would show no warning.
        let errors = all.filter(|it| it.is_error()).map_vec(|error| diagnostics::emit(&grammar, error));
        let mut output = editor::emit(&grammar, runtime, &compilation);
        output.extend(errors);
        return output;
    }
    let mut output = TokenStream::from_iter(all.map_vec(|diagnostic| diagnostics::emit(&grammar, diagnostic)));
    output.extend(included::dependencies(&grammar));
    if let Some(module) = &grammar.module {
        output.extend(module::emit(&scope::Scope::new(&grammar, module, runtime, tokens), &compilation));
    }
    output
}
