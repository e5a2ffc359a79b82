//! The nodes that a tree has inside an inlined production, and whether they can be put in when that is reduced.

use grammar_cfg::{Cfg, IndexVec, Meaning, Production, RuleId, Sets, Step, Symbol};
use std::ops::Range;

/// The rules that trees show and that have been inlined into `production`, children first. Each is a rule,
/// the position of its first symbol, and the position after its last.
pub(crate) fn of(cfg: &Cfg, production: &Production) -> Vec<u32> {
    let mut nodes = Vec::new();
    for (rule, symbols) in parts(cfg, production) {
        if cfg.rules[rule].kind.is_some() {
            nodes.extend([rule.0, symbols.start as u32, symbols.end as u32]);
        }
    }
    nodes
}

/// Whether each can be put in after the skipped text that follows it has been placed.
///
/// By then the empty symbols at its end have gone past that text, so it needs a token to find its place by, and those
/// symbols must have no nodes. Where the tables fork, some inputs still need a derivation. So that both ways give the same
/// tree, the latter must then hold of inlined helpers too.
pub(crate) fn can_be_inserted(cfg: &Cfg, is_deterministic: bool) -> bool {
    if !cfg.productions.iter().any(|production| matches!(production.meaning, Meaning::Inlined(_))) {
        return true;
    }
    let sets = Sets::new(cfg);
    let has_empty_nodes = with_empty_nodes(cfg, &sets);
    let (mut all_end_in_tokens, mut all_are_exact) = (is_deterministic && cfg.error_token().is_none(), true);
    for production in cfg.productions.iter() {
        for (rule, symbols) in parts(cfg, production) {
            let (symbols, is_shown) = (&production.symbols[symbols], cfg.rules[rule].kind.is_some());
            let tail = symbols.iter().rposition(|&symbol| !sets.is_nullable(symbol)).map_or(0, |last| last + 1);
            all_end_in_tokens &= !is_shown || (tail > 0 && tail == symbols.len());
            all_are_exact &= (!is_shown || tail > 0) && !is_any_of(&symbols[tail..], &has_empty_nodes);
        }
    }
    all_end_in_tokens || all_are_exact
}

/// The rules that have been inlined into `production`, children first, each with the symbols that it covers.
fn parts(cfg: &Cfg, production: &Production) -> Vec<(RuleId, Range<usize>)> {
    let Meaning::Inlined(steps) = &production.meaning else { return Vec::new() };
    let (mut parts, mut firsts, mut position) = (Vec::new(), Vec::new(), 0);
    for &step in &steps[..steps.len() - 1] {
        let mut first = position;
        match step {
            Step::Symbol(_) => position += 1,
            Step::Reduce(base) => {
                let Production { rule, symbols, .. } = &cfg.productions[base];
                first = firsts.drain(firsts.len() - symbols.len()..).next().unwrap_or(position);
                parts.push((*rule, first..position));
            }
        }
        firsts.push(first);
    }
    parts
}

/// By rule: whether it can have a node and no token.
fn with_empty_nodes(cfg: &Cfg, sets: &Sets) -> IndexVec<RuleId, bool> {
    let (mut found, mut users) = (IndexVec::filled(false, cfg.rules.len()), vec![Vec::new(); cfg.rules.len()]);
    let mut pending = Vec::new();
    for Production { rule, symbols, .. } in cfg.productions.iter().filter(|it| sets.nullable_of(&it.symbols)) {
        pending.extend(cfg.rules[*rule].kind.map(|_| *rule));
        symbols.iter().filter_map(|symbol| symbol.rule()).for_each(|used| users[used.0 as usize].push(*rule));
    }
    while let Some(rule) = pending.pop() {
        found[rule] = true;
        pending.append(&mut users[rule.0 as usize]);
    }
    found
}

fn is_any_of(symbols: &[Symbol], rules: &IndexVec<RuleId, bool>) -> bool {
    symbols.iter().any(|symbol| symbol.rule().is_some_and(|rule| rules[rule]))
}
