//! The LL(1) prediction table. Any grammar has one; it is LL(1) if no cell holds two productions.

use crate::names::{Names, number};
use crate::table::{MAX_COLUMNS, Table, row};
use grammar_core::cfg::{ProductionId, Sets, TokenSet};
use itertools::{Itertools, chain};

/// The table with the productions that it refers to.
pub fn table(names: &Names) -> Table {
    Table::default().productions(names).section("What is predicted before each token", rows(names))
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
pub fn rows(names: &Names) -> Vec<Vec<String>> {
    let (sets, columns) = (&Sets::new(&names.cfg), names.columns());
    if columns.len() > MAX_COLUMNS {
        let line = |id| row(names.numbered(id), [names.set(&director_set(names, sets, id))]);
        return chain([row("Production", ["Tokens"])], names.cfg.live_productions().into_iter().map(line)).collect();
    }
    let lines = names.live_rules().into_iter().map(|rule| {
        let choices = names.cfg.productions_of(rule).map(|(id, _)| (id, director_set(names, sets, id))).collect_vec();
        let cell = |&token| choices.iter().filter(|(_, set)| set.contains(token)).map(|&(id, _)| number(id)).join("/");
        row(names.rule(rule), columns.iter().map(cell))
    });
    chain([row("", columns.iter().map(|&token| names.token(token)))], lines).collect()
}
