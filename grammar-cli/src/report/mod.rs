//! One page about a grammar, which needs no network. All of the grammar's text goes through [`escape`].

pub mod railroad;
mod states;
mod track;

use crate::analyze::Analysis;
use crate::console;
use crate::grammar_file::GrammarFile;
use crate::lexical;
use crate::markup::{escape, printable};
use crate::methods::prediction;
use crate::names::Names;
use crate::source::Source;
use crate::table::MAX_COLUMNS;
use grammar_core::cfg::{Diagnostic, Sets, TokenSet};
use grammar_core::lower::{self, Style};
use grammar_core::notation::{Derived, Engine, Grammar, TermKind};
use grammar_core::{Choice, Failure};
use itertools::{Itertools, chain};
use railroad::{Railroad, anchor};
use std::collections::{BTreeSet, HashMap};

/// A cell with more characters than this is folded away.
const FOLDED_CELL: usize = 200;

/// The page about a grammar that can be lowered, and whether a build would refuse that grammar.
pub fn page(file: &GrammarFile) -> Result<(String, bool), Vec<Diagnostic>> {
    let grammar = &file.grammar;
    let outcome = grammar_core::compile(grammar);
    let has_errors = outcome.diagnostics.iter().any(Diagnostic::is_error);
    let engine = outcome.compiled.as_ref().filter(|_| !has_errors).map(|compiled| compiled.choice.engine);
    let Choice { cfg, automaton, .. } = match outcome.compiled {
        Some(compiled) => compiled.choice,
        None => grammar_core::choose_engine(&file.with_engine(Some(Engine::Glr))).map_err(|failure| match failure {
            Failure::Errors(errors) => errors,
            Failure::Lr(_) | Failure::Ll(_) => outcome.diagnostics.clone(),
        })?,
    };
    let written = Names::new(lower::checked(grammar, Style::RightRecursive)?.cfg);
    let summary = format!(
        "Rules: {}. Alternatives: {}. Tokens: {}. LR(1) states: {}. Engine: {}.",
        grammar.rules.len(),
        grammar.rules.iter().map(|rule| rule.alternatives.len()).sum::<usize>(),
        written.columns().len() - 1,
        automaton.states.len(),
        engine.map_or("none, because of the errors below", Engine::name),
    );
    let conflicts = messages(file, &outcome.diagnostics) + &forks(file, engine, automaton.conflicts.len());
    let classes = Analysis::new(grammar, &lower::checked(grammar, Style::LeftRecursive)?.cfg, false).class_rows();
    let classes = classes.into_iter().map(|row| table_row(row.iter().map(|text| cell(text))));
    let sections = [
        ("conflicts", "Conflicts and warnings", conflicts),
        ("rules", "Rules", rules(grammar)),
        ("tokens", "Tokens", tokens(grammar)),
        ("classes", "Classes", table(&["Class", "The grammar as written"], classes)),
        ("sets", "FIRST and FOLLOW", first_and_follow(&written)),
        ("prediction", "Prediction table", predictions(&written)),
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
    let (style, diagrams, script) = (include_str!("page.css"), railroad::STYLE, include_str!("page.js"));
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

/// Under `glr` conflicts are not errors, but the reader still wants to see them.
fn forks(file: &GrammarFile, engine: Option<Engine>, conflicts: usize) -> String {
    if engine != Some(Engine::Glr) || conflicts == 0 {
        return String::new();
    }
    let mut errors = grammar_core::compile(&file.with_engine(Some(Engine::Lr))).diagnostics;
    errors.retain(Diagnostic::is_error);
    remark("The engine glr follows every reading. These are the errors that the engine lr would give.")
        + &messages(file, &errors)
}

/// As `check` prints them, but without the folder, which is nothing to the readers of a page.
fn messages(file: &GrammarFile, diagnostics: &[Diagnostic]) -> String {
    let mut source = Source { name: file_name(&file.source.name), ..file.source.clone() };
    source.included.iter_mut().for_each(|included| included.name = file_name(&included.name));
    console::render(&source, diagnostics, false).map(|text| format!("<pre>{}</pre>\n", escape(&text))).collect()
}

fn rules(grammar: &Grammar) -> String {
    let mut users = HashMap::<&str, BTreeSet<&str>>::new();
    for rule in &grammar.rules {
        for element in rule.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            element.term.walk(&mut |term| {
                if let TermKind::Name(name, _) = &term.kind {
                    users.entry(&name.text).or_default().insert(&rule.name.text);
                }
            });
        }
    }
    let (railroad, entries) = (Railroad::new(grammar), grammar.entries());
    let articles = grammar.rules.iter().enumerate().map(|(position, rule)| {
        let name = &*rule.name.text;
        let parameters: Vec<_> = rule.parameters.iter().map(|parameter| &*parameter.text).collect();
        let title = if parameters.is_empty() { name.to_owned() } else { format!("{name}<{}>", parameters.join(", ")) };
        let badge = if entries.iter().any(|&(entry, _)| entry == position) { " <small>entry</small>" } else { "" };
        let docs = if rule.docs.is_empty() { String::new() } else { paragraph("docs", &escape(rule.docs.trim())) };
        let links = |users: &BTreeSet<&str>| users.iter().map(|user| link(&anchor(user, false), user)).join(", ");
        let users = users.get(name).map_or(String::new(), |it| paragraph("remark", &format!("Used by {}", links(it))));
        let (id, title, diagram) = (escape(&anchor(name, false)), escape(&title), railroad.draw(rule));
        format!(
            "<article id=\"{id}\"><h3>{title}{badge}</h3>{docs}<div class=\"scroll\">{diagram}</div>{users}</article>\n"
        )
    });
    articles.collect()
}

fn tokens(grammar: &Grammar) -> String {
    let lines = grammar.tokens.iter().map(|token| {
        let name = token.name.as_ref().map(|name| &*name.text);
        let text = token.text.as_ref().map_or(String::new(), |text| printable(&text.to_string()));
        let modes = token.modes.iter().map(|mode| &mode.text).join(" and ");
        let role = match &token.derived {
            Some(Derived::Layout) => "made by layout".to_owned(),
            Some(Derived::Tested(test)) => printable(&format!("{}, where Rust code says so", test.base)),
            None => {
                let modes = (!modes.is_empty()).then(|| format!("in the mode {modes}"));
                chain(token.is_skipped.then(|| "skipped".to_owned()), modes).join(" ")
            }
        };
        let id = name.map_or(String::new(), |name| format!(" id=\"{}\"", escape(&anchor(name, true))));
        format!("<tr{id}>{}</tr>\n", [name.unwrap_or_default(), &text, &role, token.docs.trim()].map(cell).concat())
    });
    let option = grammar.options.contextual.then(|| "#![contextual]".to_owned());
    let items =
        chain!(option, lexical::pieces(grammar), lexical::guides(grammar)).map(|it| escape(&printable(&it))).join("\n");
    let items = if items.is_empty() { items } else { format!("<pre>{items}</pre>\n") };
    if grammar.tokens.is_empty() { items } else { table(&["Name", "Text", "Role", "Notes"], lines) + &items }
}

fn first_and_follow(names: &Names) -> String {
    let sets = Sets::new(&names.cfg);
    let lines = names.live_rules().into_iter().filter(|&rule| names.cfg.rules[rule].kind.is_some()).map(|rule| {
        let name = names.rule(rule);
        let target = anchor(name.split('<').next().unwrap_or(name).trim_end_matches('′'), false);
        let set = |set: &TokenSet, suffix| cell(format!("{}{suffix}", names.set(set)).trim());
        let first = set(&sets.first[rule], if sets.nullable[rule] { " ε" } else { "" });
        format!("<tr><td>{}</td>{first}{}</tr>\n", link(&target, name), set(&sets.follow[rule], ""))
    });
    remark("ε is the empty text, and $ the end of the input.") + &table(&["Rule", "FIRST", "FOLLOW"], lines)
}

fn predictions(names: &Names) -> String {
    let (rows, is_matrix) = (prediction::rows(names), names.columns().len() <= MAX_COLUMNS);
    let lines = rows[1..].iter().map(|line| {
        let clash =
            |text: &String| (is_matrix && text.contains('/')).then(|| format!("<td class=\"clash\">{text}</td>"));
        table_row(chain([cell(&line[0])], line[1..].iter().map(|text| clash(text).unwrap_or_else(|| cell(text)))))
    });
    let main = table(&rows[0], lines);
    if !is_matrix {
        return remark("The tokens before which an LL(1) parser picks each production. EBNF stands in ⟨ ⟩.") + &main;
    }
    let productions: Vec<_> = names.cfg.live_productions().into_iter().map(|id| escape(&names.numbered(id))).collect();
    let intro = "The production that an LL(1) parser picks for each rule and next token. EBNF stands in ⟨ ⟩. \
                 Where a cell has several, one token does not decide.";
    format!("{}{main}<pre>{}</pre>", remark(intro), productions.join("\n"))
}

fn table(titles: &[impl AsRef<str>], lines: impl Iterator<Item = String>) -> String {
    let head: String = titles.iter().map(|title| format!("<th>{}</th>", escape(title.as_ref()))).collect();
    format!("<div class=\"scroll tall\"><table><tr>{head}</tr>\n{}</table></div>\n", lines.collect::<String>())
}

fn table_row(mut cells: impl Iterator<Item = String>) -> String {
    format!("<tr>{}</tr>\n", cells.join(""))
}

fn cell(text: &str) -> String {
    if text.len() <= FOLDED_CELL {
        return format!("<td>{}</td>", escape(text));
    }
    let start: String = text.chars().take(FOLDED_CELL / 4).collect();
    format!("<td><details><summary>{}…</summary>{}</details></td>", escape(&start), escape(text))
}

fn link(id: &str, text: &str) -> String {
    format!("<a href=\"#{}\">{}</a>", escape(id), escape(text))
}

fn remark(text: &str) -> String {
    paragraph("remark", text) + "\n"
}

fn paragraph(class: &str, html: &str) -> String {
    format!("<p class=\"{class}\">{html}</p>")
}

fn file_name(path: &str) -> String {
    std::path::Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy()).into_owned()
}
