//! Drops the rules that take part in no sentence.

use super::yacc::{Role, Symbol, SymbolId, Yacc};
use crate::failure::Mistake;
use grammar_core::cfg::{IndexVec, graph};

/// Drops the nonterminals that derive no sentence, and what uses them, as Bison does.
pub(super) fn drop_endless_rules(yacc: &mut Yacc) -> Result<(), Mistake> {
    let finishes = finishing(yacc);
    if let Some(&start) = yacc.starts.iter().find(|&&start| !finishes[start]) {
        let Symbol { spelling, line, .. } = &yacc.symbols[start];
        return Err(Mistake { line: *line, message: format!("the start symbol {spelling} derives no sentence") });
    }
    yacc.rules.retain(|&rule| finishes[rule]);
    for id in yacc.symbols.ids() {
        let symbol = &mut yacc.symbols[id];
        symbol.alternatives.retain(|alternative| alternative.symbols.iter().all(|&used| finishes[used]));
        if !finishes[id] {
            let name = &symbol.spelling;
            yacc.remarks
                .insert(format!("{name} derives no sentence, so it is dropped with every alternative that uses it"));
        }
    }
    Ok(())
}

fn finishing(yacc: &Yacc) -> IndexVec<SymbolId, bool> {
    let mut users = IndexVec::filled(Vec::new(), yacc.symbols.len());
    let mut pending: Vec<_> = yacc.symbols.ids().filter(|&id| yacc.symbols[id].role != Role::Nonterminal).collect();
    let mut unproven = Vec::new();
    for (rule, alternative) in yacc.alternatives() {
        alternative.symbols.iter().for_each(|&used| users[used].push((rule, unproven.len())));
        unproven.push(alternative.symbols.len());
        pending.extend(alternative.symbols.is_empty().then_some(rule));
    }
    let mut finishes = IndexVec::filled(false, yacc.symbols.len());
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut finishes[symbol], true) {
            for &(rule, alternative) in &users[symbol] {
                unproven[alternative] -= 1;
                pending.extend((unproven[alternative] == 0).then_some(rule));
            }
        }
    }
    finishes
}

/// Drops the nonterminals that no start symbol leads to.
pub(super) fn drop_unreached_rules(yacc: &mut Yacc) {
    let uses = |symbol: &Symbol| symbol.alternatives.iter().flat_map(|each| each.symbols.clone()).collect();
    let is_reached = graph::reachable(&yacc.symbols.iter().map(uses).collect::<Vec<_>>(), yacc.starts.clone());
    for &rule in yacc.rules.iter().filter(|&&rule| !is_reached[rule]) {
        yacc.remarks.insert(format!("{} is never used, so it is dropped", yacc.symbols[rule].spelling));
    }
    yacc.rules.retain(|&rule| is_reached[rule]);
}
