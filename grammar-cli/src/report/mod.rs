//! One page about a grammar, which needs no network. All of the grammar's text goes through `escape`.

pub mod diagram;
mod html;
mod lookahead;
pub mod marks;
mod problems;
mod reason;
mod states;
mod written;

pub use written::heading;

use crate::analyze::Analysis;
use crate::grammar_file::GrammarFile;
use crate::markup::escape;
use crate::names::Names;
use diagram::anchor;
use grammar_core::cfg::Diagnostic;
use grammar_core::lower::{self, Style};
use grammar_core::notation::{Engine, Grammar};
use grammar_core::{Choice, Failure};
use html::link;
use marks::Marks;
use problems::{file_name, forks, messages};
use std::collections::BTreeSet;

/// The page about a grammar that can be lowered, and whether a build would refuse that grammar.
pub fn page(file: &GrammarFile) -> Result<(String, bool), Vec<Diagnostic>> {
    let grammar = &file.grammar;
    let outcome = grammar_core::compile(grammar);
    let has_errors = outcome.diagnostics.iter().any(Diagnostic::is_error);
    let engine = outcome.compiled.as_ref().filter(|_| !has_errors).map(|compiled| compiled.choice.engine);
    let marks = Marks::new(grammar, outcome.compiled.as_ref().map(|compiled| &compiled.choice));
    let Choice { cfg, automaton, .. } = match outcome.compiled {
        Some(compiled) => compiled.choice,
        None => grammar_core::choose_engine(&file.with_engine(Some(Engine::Glr))).map_err(|failure| match failure {
            Failure::Errors(errors) => errors,
            Failure::Lr(_) | Failure::Ll(_) => outcome.diagnostics.clone(),
        })?,
    };
    let names = Names::new(lower::checked(grammar, Style::RightRecursive)?.cfg);
    let summary = format!(
        "Rules: {}. Alternatives: {}. Tokens: {}. LR(1) states: {}. Engine: {}.",
        grammar.rules.len(),
        grammar.rules.iter().map(|rule| rule.alternatives.len()).sum::<usize>(),
        names.columns().len() - 1,
        automaton.states.len(),
        engine.map_or("none, because of the errors below", Engine::name),
    );
    let conflicts = messages(file, &outcome.diagnostics) + &forks(file, engine, automaton.conflicts.len());
    let as_written = lower::checked(grammar, Style::LeftRecursive)?.cfg;
    let sections = [
        ("conflicts", "Conflicts and warnings", conflicts),
        ("rules", "Rules", written::rules(grammar, &marks)),
        ("precedence", "Precedence", written::precedence(grammar, &marks)),
        ("tokens", "Tokens", written::tokens(grammar)),
        ("classes", "Classes", problems::classes(file, &Analysis::new(grammar, &as_written, false))),
        ("sets", "FIRST and FOLLOW", lookahead::first_and_follow(&names)),
        ("prediction", "Prediction table", lookahead::predictions(&names)),
        ("states", "LR states", STATES.to_owned()),
    ];
    let title = grammar.module.as_ref().map_or_else(|| file_name(&file.source.name), |module| module.name.to_string());
    // No `<` is left, so nothing in it can end the script.
    let data = states::to_json(&Names::new(cfg), &automaton).to_string().replace('<', "\\u003c");
    Ok((frame(&escape(&title), &summary, grammar, &sections, &data), has_errors))
}

const STATES: &str = r#"<p class="remark">The states of the LR(1) automaton, each with its items, transitions and reductions.</p>
<input id="state-search" type="search" aria-label="Search the states" placeholder="A number, a part of an item such as expr . +, or conflict">
<noscript>The states need JavaScript. <code>grammar table --method lr</code> prints them too.</noscript>
<p id="state-count" class="remark" role="status"></p><div id="state-list"></div><p><button id="more-states" hidden>Show more</button></p>"#;

fn frame(title: &str, summary: &str, grammar: &Grammar, sections: &[(&str, &str, String)], data: &str) -> String {
    let sections = sections.iter().filter(|(.., body)| !body.is_empty());
    let contents: String = sections.clone().map(|(id, title, _)| link(id, title)).collect();
    let names: BTreeSet<_> =
        grammar.rules.iter().map(|rule| (rule.name.text.to_lowercase(), &rule.name.text)).collect();
    let rule_list: String = names.into_iter().map(|(_, name)| link(&anchor(name, false), name)).collect();
    let body: String = sections
        .map(|(id, title, body)| format!("<section id=\"{id}\"><h2>{title}</h2>\n{body}</section>\n"))
        .collect();
    let (style, diagrams, script) = (include_str!("page.css"), diagram::STYLE, include_str!("page.js"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title><style>{style}{diagrams}</style></head>
<body><nav>{contents}<input id="find-rule" type="search" aria-label="Find a rule" placeholder="Find a rule"><div id="index">{rule_list}</div></nav>
<main><h1>{title}</h1><p>{summary}</p>
{body}</main>
<script id="data" type="application/json">{data}</script>
<script>{script}</script></body></html>
"#
    )
}
