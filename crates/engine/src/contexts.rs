//! Lets routines lex contextual tokens with no stack to ask.
//!
//! Each decision lexes among the tokens of its own cases. Those are all that can stand, and perhaps more, since a routine
//! has many callers. One too many does harm only if it takes text from a token that would have led elsewhere. So it is
//! enough that each token that could do so is sure to stand. `@end` is the same: the end of input wins over it.

use grammar_automata::routines::{Decision, Op, Program, RoutineId, Standing};
use grammar_cfg::{Cfg, Collect, IndexVec, Set, TokenId, TokenSet};
use grammar_lexer::Lexer;

/// Two tokens between which only the parser's stack can choose. The first would win.
pub type Rivals = [TokenId; 2];

/// The same parser, whose decisions need lex only among the tokens that they test, and the contextual ones of each test.
pub(super) fn settle(cfg: &Cfg, lexer: &Lexer, program: &Program) -> Result<(Program, Vec<TokenSet>), Rivals> {
    let overlaps = Overlaps::new(cfg, lexer);
    // Text is skipped before any decision has looked.
    for winner in overlaps.contextual.iter() {
        if let Some(skip) = overlaps.losers[winner].iter().find(|&loser| cfg.tokens[loser].is_skipped()) {
            return Err([winner, skip]);
        }
    }
    let (standing, mut settled, mut tests) = (Standing::new(program), program.clone(), Vec::new());
    for (id, routine) in program.routines.entries() {
        overlaps.check(&standing, id, &routine.decision)?;
        overlaps.make_explicit(&mut settled.routines[id].decision);
        tests.push(settled.routines[id].decision.tested_tokens());
        for &op in routine.alternatives.iter().flat_map(|alternative| &alternative.ops) {
            match op {
                Op::Token(token) => tests.push(TokenSet::only(token)),
                Op::Forbid(ban) => tests.push(overlaps.check_ban(&program.bans[ban])?.clone()),
                Op::Call(_) | Op::Reduce(_) => {}
            }
        }
    }
    Ok((settled, Set::from_iter(tests.iter().map_vec(|tokens| tokens.intersection(&overlaps.contextual))).to_vec()))
}

struct Overlaps {
    contextual: TokenSet,
    end_marker: Option<TokenId>,
    /// For each token, those that it may win over.
    losers: IndexVec<TokenId, TokenSet>,
    /// For each contextual token, those with which it shares a first byte.
    alike: IndexVec<TokenId, TokenSet>,
    /// Those as pairs, and the end of input with `@end`.
    confusable: Vec<Rivals>,
}

impl Overlaps {
    fn new(cfg: &Cfg, lexer: &Lexer) -> Self {
        let (mut losers, contextual, end_marker) = (lexer.losers(), cfg.contextual_tokens(), cfg.end_marker());
        end_marker.into_iter().for_each(|marker| _ = losers[TokenId::END].insert(marker));
        let mut alike = IndexVec::filled(TokenSet::empty(), cfg.tokens.len());
        for tokens in lexer.tokens_by_byte() {
            tokens.intersection(&contextual).iter().for_each(|token| _ = alike[token].union_with(&tokens));
        }
        let mut confusable = end_marker.iter().map_vec(|&marker| [TokenId::END, marker]);
        contextual.iter().for_each(|one| alike[one].iter().for_each(|other| confusable.push([one, other])));
        Self { contextual, end_marker, losers, alike, confusable }
    }

    fn check(&self, standing: &Standing, routine: RoutineId, decision: &Decision) -> Result<(), Rivals> {
        let Decision::Switch { cases, .. } = decision else { return Ok(()) };
        for (tokens, taken) in cases {
            for winner in tokens.iter().filter(|&it| it == TokenId::END || self.contextual.contains(it)) {
                let leads_elsewhere = |&loser: &TokenId| decision.before(loser).is_some_and(|other| other != taken);
                match self.losers[winner].iter().find(leads_elsewhere) {
                    Some(loser) if !standing.is_sure(routine, winner) => return Err([winner, loser]),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// A test for forbidden tokens does not know which others can stand, so none may look like them.
    fn check_ban<'b>(&self, ban: &'b TokenSet) -> Result<&'b TokenSet, Rivals> {
        let differ = |&&[one, other]: &&Rivals| ban.contains(one) != ban.contains(other);
        self.confusable.iter().find(differ).map_or(Ok(ban), |&rivals| Err(rivals))
    }

    /// Drops `@end` where the end of input wins, and the default where a test could mistake one of its tokens.
    fn make_explicit(&self, decision: &mut Decision) {
        let (tested, at_end) = (decision.tested_tokens(), decision.before(TokenId::END).cloned());
        let Decision::Switch { cases, default } = decision else { return };
        for (tokens, taken) in cases {
            if let Some(marker) = self.end_marker.filter(|_| at_end.as_ref().is_some_and(|other| other != taken)) {
                tokens.remove(marker);
            }
            if tokens.iter().any(|token| !tested.contains(token) && self.alike[token].intersects(&tested)) {
                *default = None;
            }
        }
    }
}
