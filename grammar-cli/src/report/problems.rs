//! The sections that quote the build's messages: conflicts, and why the grammar is outside a class.

use super::html::{cell, remark, table, table_row};
use super::reason::why_outside;
use crate::analyze::Analysis;
use crate::console;
use crate::grammar_file::GrammarFile;
use crate::markup::escape;
use crate::source::Source;
use grammar_core::cfg::Diagnostic;
use grammar_core::notation::Engine;

/// Each class with its verdict, and a reason for each `no`.
pub fn classes(file: &GrammarFile, analysis: &Analysis) -> String {
    let grammar = file.with_engine(None);
    let lines = analysis.classes.iter().zip(analysis.class_rows()).map(|(&(class, is_in), row)| {
        let reason = (is_in == Some(false)).then(|| why_outside(&grammar, class)).flatten();
        let reason = reason.map_or(String::new(), |reason| {
            let summary = reason.message.trim_start_matches(&format!("the grammar is not in the class `{class}`: "));
            format!(
                "<details><summary>{}</summary>{}</details>",
                escape(summary),
                messages(file, std::slice::from_ref(&reason))
            )
        });
        table_row(row.iter().map(|text| cell(text)).chain([format!("<td class=\"reason\">{reason}</td>")]))
    });
    remark("These are about the grammar as written. An engine rewrites it, and so takes more.")
        + &table(&["Class", "Verdict", "Why not"], lines)
}

/// Under `glr` conflicts are not errors, but the reader still wants to see them.
pub fn forks(file: &GrammarFile, engine: Option<Engine>, conflicts: usize) -> String {
    if engine != Some(Engine::Glr) || conflicts == 0 {
        return String::new();
    }
    let mut errors = grammar_core::compile(&file.with_engine(Some(Engine::Lr))).diagnostics;
    errors.retain(Diagnostic::is_error);
    remark("The engine glr follows every reading. These are the errors that the engine lr would give.")
        + &messages(file, &errors)
}

/// As `check` prints them, but without the folder, which is nothing to the readers of a page.
pub fn messages(file: &GrammarFile, diagnostics: &[Diagnostic]) -> String {
    let mut source = Source { name: file_name(&file.source.name), ..file.source.clone() };
    source.included.iter_mut().for_each(|included| included.name = file_name(&included.name));
    console::render(&source, diagnostics, false).map(|text| format!("<pre>{}</pre>\n", escape(&text))).collect()
}

/// The last part of `path`.
pub fn file_name(path: &str) -> String {
    std::path::Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy()).into_owned()
}
