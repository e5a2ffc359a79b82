//! The sections that show the grammar as it is written.

use super::diagram::{Diagrams, anchor};
use super::html::{cell, link, paragraph, remark, table, table_row};
use super::marks::Marks;
use crate::lexical;
use crate::markup::{escape, printable};
use grammar_core::cfg::Until;
use grammar_core::notation::{Derived, Grammar, Rule, TermKind, Text};
use itertools::{Itertools, chain};
use std::collections::{BTreeSet, HashMap};

/// Each rule, with its docs, its diagram and the rules that use it.
pub fn rules(grammar: &Grammar, marks: &Marks) -> String {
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
    let (diagrams, entries) = (Diagrams::for_page(grammar, marks), grammar.entries());
    let articles = grammar.rules.iter().enumerate().map(|(position, rule)| {
        let name = &*rule.name.text;
        let badge = if entries.iter().any(|&(entry, _)| entry == position) { " <small>entry</small>" } else { "" };
        let docs = if rule.docs.is_empty() { String::new() } else { paragraph("docs", &escape(rule.docs.trim())) };
        let links = |users: &BTreeSet<&str>| users.iter().map(|user| link(&anchor(user, false), user)).join(", ");
        let users = users.get(name).map_or(String::new(), |it| paragraph("remark", &format!("Used by {}", links(it))));
        let (id, title, diagram) = (escape(&anchor(name, false)), escape(&heading(rule)), diagrams.draw(position));
        format!(
            "<article id=\"{id}\"><h3>{title}{badge}</h3>{docs}<div class=\"scroll\">{diagram}</div>{users}</article>\n"
        )
    });
    articles.collect()
}

/// The name of `rule`, with its parameters.
pub fn heading(rule: &Rule) -> String {
    let (name, parameters) = (&rule.name.text, rule.parameters.iter().map(|parameter| &parameter.text).join(", "));
    if parameters.is_empty() { name.clone() } else { format!("{name}<{parameters}>") }
}

/// The lines of the `precedence` block, each with the alternatives that it ranks.
pub fn precedence(grammar: &Grammar, marks: &Marks) -> String {
    if grammar.precedence.is_empty() {
        return String::new();
    }
    let lines = grammar.precedence.iter().enumerate().map(|(position, line)| {
        let ranked = marks.on_level(position).map(|(rule, alternative)| {
            let rule = &grammar.rules[rule];
            let symbols = escape(&rule.alternatives[alternative].to_string());
            format!("{} = {symbols}", link(&anchor(&rule.name.text, false), &rule.name.text))
        });
        let (level, operators) = ((position + 1).to_string(), line.operators.iter().join(" "));
        let cells = [&level, line.associativity.keyword(), &operators].map(cell);
        table_row(chain(cells, [format!("<td>{}</td>", ranked.format("<br>"))]))
    });
    remark("A higher level binds tighter. In a diagram, an alternative ends with its level.")
        + &table(&["Level", "Associativity", "Operators", "Alternatives"], lines)
}

/// The declared tokens, and the items that guide the lexer.
pub fn tokens(grammar: &Grammar) -> String {
    let lines = grammar.tokens.iter().map(|token| {
        let name = token.name.as_ref().map(|name| &*name.text);
        let text = token.text.as_ref().map_or(String::new(), |text| printable(&text.to_string()));
        let counted = token.counted.map(|way| format!("and the bytes that it counts ({})", way.name()));
        let text = chain!([text], token.until.as_ref().map(until), counted).join(" ");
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

/// How a token goes on after the pattern that opens it.
fn until(until: &Until) -> String {
    let (line, nested) = (if until.is_line { "the line " } else { "" }, if until.nested { ", nested" } else { "" });
    let (value, is_bytes, span) = (until.closer.clone(), until.is_bytes, until.span);
    format!("until {line}{}{nested}", Text { value, is_regex: false, is_bytes, ignore_case: false, span })
}
