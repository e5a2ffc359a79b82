//! Tells the compiler what it cannot know of included files: that they are read, and where things are in them.

use grammar_cfg::{Collect, Excerpt, FileId, SpanRange};
use grammar_notation::{Grammar, any_token};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::path::{Component, PathBuf};

/// The most characters that a snippet shows on each side of the start of a place.
const CONTEXT: usize = 80;

/// The folder of the crate's `Cargo.toml`, or without Cargo, the current one.
pub fn crate_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| std::env::current_dir().unwrap_or_default(), PathBuf::from)
}

/// Items that make Cargo build the crate again when a file changes. They are in no binary.
pub fn dependencies(grammar: &Grammar) -> TokenStream {
    let paths = grammar.files.iter().filter_map(|file| file.path.to_str());
    quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*)
}

/// The name, the line and the text of a place, as the compiler would show them.
pub fn snippet(grammar: &Grammar, excerpt: Excerpt, label: &str) -> String {
    let (before, after) = grammar.files[excerpt.file].text.split_at(excerpt.start as usize);
    let (before, after) = (before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""));
    let (line, column) = (line(grammar, excerpt).to_string(), before.chars().count() + 1);
    let shown = |text: &str, skipped| String::from_iter(text.chars().skip(skipped).take(CONTEXT)).replace('\t', "    ");
    let marked = &after[..after.len().min((excerpt.end - excerpt.start) as usize)];
    let (before, after) = (shown(before, (column - 1).saturating_sub(CONTEXT)), shown(after, 0));
    let (gutter, indent) = (" ".repeat(line.len()), " ".repeat(before.chars().count()));
    let marker = "^".repeat(shown(marked, 0).chars().count().max(1));
    let lines = format!("{gutter} |\n{line} | {before}{after}\n{gutter} | {indent}{marker} {label}");
    format!("{gutter}--> {}:{line}:{column}\n{}", name(grammar, excerpt.file), lines.trim_end())
}

/// A `block` of the user's Rust, such that the compiler's messages about it name the file and the line of `span`.
///
/// No span can point there. But a message names the macro that its code came out of, so that name says where.
pub fn located(grammar: &Grammar, span: SpanRange, block: Group) -> Group {
    // A block with a macro of its own cannot stand in another.
    let is_dollar = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == '$');
    let Some(excerpt) = span.excerpt.filter(|_| !any_token(block.stream(), is_dollar)) else { return block };
    let file = name(grammar, excerpt.file).replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    let name = format_ident!("line_{}_of_{file}", line(grammar, excerpt), span = span.first);
    let mut outer = Group::new(Delimiter::Brace, quote!(macro_rules! #name { () => { #block } } #name!()));
    outer.set_span(block.span());
    outer
}

fn line(grammar: &Grammar, excerpt: Excerpt) -> usize {
    grammar.files[excerpt.file].text[..excerpt.start as usize].matches('\n').count() + 1
}

/// Its path from the crate's root.
fn name(grammar: &Grammar, file: FileId) -> String {
    let (path, root) = (&grammar.files[file].path, crate_root());
    let parts = path.strip_prefix(root).unwrap_or(path).components();
    PathBuf::from_iter(parts.filter(|part| *part != Component::CurDir).collect_vec()).display().to_string()
}
