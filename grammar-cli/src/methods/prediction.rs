//! The LL(1) prediction table. Any grammar has one; it is LL(1) if no cell holds two productions.

use crate::names::{Names, number};
use crate::table::{MAX_COLUMNS, Table, row};
use grammar_core::cfg::{ProductionId, Sets, TokenSet};

/// The table with the productions that it refers to.
pub fn table(names: &Names, sets: &Sets) -> Table {
    Table::default().productions(names).section("What is predicted before each token", rows(names, sets))
}

/// The tokens before which `production` is predicted.
fn director_set(names: &Names, sets: &Sets, production: ProductionId) -> TokenSet {
    let production = &names.cfg.productions[production];
    let mut tokens = sets.first_of(&production.symbols);
    if sets.nullable_of(&production.symbols) {
        tokens.union_with(&sets.follow[production.rule]);
    }
    tokens
}

/// A row for each rule and a column for each token; or if that is too wide, a row for each production.
pub fn rows(names: &Names, sets: &Sets) -> Vec<Vec<String>> {
    let columns = names.columns();
    if columns.len() > MAX_COLUMNS {
        let line = |id| row(names.numbered(id), [names.set(&director_set(names, sets, id))]);
        let lines = names.cfg.live_productions().into_iter().map(line);
        return std::iter::once(row("Production", ["Tokens"])).chain(lines).collect();
    }
    let lines = names.live_rules().into_iter().map(|rule| {
        let choices: Vec<_> =
            names.cfg.productions_of(rule).map(|(id, _)| (id, director_set(names, sets, id))).collect();
        let cell = |&token| {
            let predicted = choices.iter().filter(|(_, tokens)| tokens.contains(token));
            predicted.map(|&(id, _)| number(id).to_string()).collect::<Vec<_>>().join("/")
        };
        row(names.rule(rule), columns.iter().map(cell))
    });
    std::iter::once(row("", columns.iter().map(|&token| names.token(token)))).chain(lines).collect()
}
