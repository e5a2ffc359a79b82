//! The sections on what a top-down parser sees ahead.

use super::diagram::anchor;
use super::html::{cell, link, remark, table, table_row};
use crate::markup::escape;
use crate::methods::prediction;
use crate::names::Names;
use crate::table::MAX_COLUMNS;
use grammar_core::cfg::{Sets, TokenSet};
use itertools::chain;

/// The two sets of each written rule.
pub fn first_and_follow(names: &Names) -> String {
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

/// The LL(1) table, with its clashes marked.
pub fn predictions(names: &Names) -> String {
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
