//! Fits the token numbered 0 to `@end`. A lexer gives Yacc that token as often as it asks, but `@end` is taken once.

use super::yacc::{Role, SymbolId, Yacc};
use grammar_core::cfg::{Cfg, Id, IndexVec, RuleId, Sets, Symbol, TokenId, graph};
use itertools::Itertools;

/// Drops each last `@end` that may come right after another, where the input must end anyway. Says whether it did.
pub(super) fn take_once(yacc: &mut Yacc, cfg: &Cfg) -> bool {
    let Some(marker) = cfg.end_marker() else { return false };
    let (sets, roles) = (Sets::new(cfg), yacc.roles());
    let (mut is_nullable, mut is_final) = (IndexVec::filled(false, roles.len()), IndexVec::filled(false, roles.len()));
    for (position, &rule) in yacc.rules.iter().enumerate() {
        is_nullable[rule] = sets.nullable[RuleId::new(position)];
        is_final[rule] = sets.follow[RuleId::new(position)].iter().all(|next| next == TokenId::END || next == marker);
    }
    let mut users = IndexVec::<SymbolId, _>::filled(Vec::new(), roles.len());
    for (rule, alternative) in yacc.alternatives() {
        right_corners(&alternative.symbols, &is_nullable).iter().for_each(|&last| users[last].push(rule));
    }
    let can_end = graph::reachable(&users, roles.ids().filter(|&id| roles[id] == Role::End).collect());
    let mut has_dropped = false;
    yacc.change_alternatives(|rule, alternative| {
        while let [before @ .., last] = &alternative.symbols[..]
            && is_final[rule]
            && roles[*last] == Role::End
            && right_corners(before, &is_nullable).iter().any(|&symbol| can_end[symbol])
        {
            alternative.symbols.pop();
            (alternative.implies_end, has_dropped) = (true, true);
        }
    });
    has_dropped
}

/// The symbols that `symbols` can end with: those from the last that cannot be empty.
fn right_corners<'s>(symbols: &'s [SymbolId], is_nullable: &IndexVec<SymbolId, bool>) -> &'s [SymbolId] {
    &symbols[symbols.iter().rposition(|&symbol| !is_nullable[symbol]).unwrap_or(0)..]
}

/// Says so if one `@end` can still follow another.
pub(super) fn remark(yacc: &mut Yacc, cfg: &Cfg) {
    let Some(marker) = cfg.end_marker() else { return };
    let sets = Sets::new(cfg);
    for production in cfg.live_productions().into_iter().map(|id| &cfg.productions[id]) {
        for position in production.symbols.iter().positions(|&symbol| symbol == Symbol::Token(marker)) {
            let rest = &production.symbols[position + 1..];
            if sets.first_of(rest).contains(marker)
                || sets.nullable_of(rest) && sets.follow[production.rule].contains(marker)
            {
                let name = &yacc.symbols[yacc.source(production).0].spelling;
                yacc.remarks.insert(format!(
                    "Yacc can take the end of the input again after that in {name}, but `@end` is taken once at most"
                ));
            }
        }
    }
}
