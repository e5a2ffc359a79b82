//! Finds tables that would reduce for ever without taking a token.
//!
//! That needs a cycle, or left recursion behind something empty. Such a grammar always has a conflict, whose
//! other action is the way out, so only resolving it can close the loop.

use super::lookahead::{GotoId, Gotos};
use super::{Action, Automaton, StateId};
use grammar_cfg::{Cfg, Diagnostic, Id, IndexVec, ProductionId, Sets, TokenId, graph};

/// Fails if some state and token start an endless run of reductions, each the only action there.
pub fn check_loops(cfg: &Cfg, automaton: &Automaton) -> Result<(), Diagnostic> {
    if !automaton.has_resolved() || !are_possible(cfg) {
        return Ok(());
    }
    let (gotos, reachable) = (Gotos::new(automaton), automaton.reachable());
    for token in cfg.tokens.ids() {
        let mut runs = Runs { cfg, automaton, gotos: &gotos, token, ends: IndexVec::filled(None, gotos.list.len()) };
        for (id, _) in gotos.list.entries().filter(|(_, goto)| reachable[goto.from]) {
            runs.follow(id).map_err(|production| endless(cfg, production, token))?;
        }
    }
    Ok(())
}

/// Whether any choice of actions could reduce for ever.
pub(crate) fn are_possible(cfg: &Cfg) -> bool {
    let (sets, mut hidden) = (Sets::new(cfg), Vec::new());
    let (mut starts_with, mut can_be) = (vec![Vec::new(); cfg.rules.len()], vec![Vec::new(); cfg.rules.len()]);
    for id in cfg.live_productions() {
        let (outer, symbols) = (cfg.productions[id].rule.index(), &cfg.productions[id].symbols);
        for (position, inner) in sets.left_corners(symbols).iter().map_while(|it| it.rule()).enumerate() {
            starts_with[outer].push(inner.index());
            if position > 0 {
                hidden.push((outer, inner.index()));
            } else if sets.nullable_of(&symbols[1..]) {
                can_be[outer].push(inner.index());
            }
        }
    }
    let component = graph::components(&starts_with);
    hidden.iter().any(|&(outer, inner)| component[outer] == component[inner])
        || graph::on_cycle(&can_be, &graph::components(&can_be)).contains(&true)
}

/// How the reductions after a goto end, as far as the state that it leaves can tell.
#[derive(Clone, Copy)]
enum End {
    /// They are being followed.
    Unknown,
    /// In a shift, an error or a conflict.
    Stop,
    /// In a reduction of this production that takes that state, and this many in all, off the stack.
    Pop(ProductionId, usize),
}

/// The runs of reductions before one token.
struct Runs<'a> {
    cfg: &'a Cfg,
    automaton: &'a Automaton,
    gotos: &'a Gotos,
    token: TokenId,
    ends: IndexVec<GotoId, Option<End>>,
}

impl Runs<'_> {
    /// Follows the run after `first`. If it never ends, gives a production that it keeps reducing.
    fn follow(&mut self, first: GotoId) -> Result<(), ProductionId> {
        let mut path = vec![first];
        while let Some(&id) = path.last() {
            self.ends[id] = Some(End::Unknown);
            match self.end_of(id) {
                Ok(end) => {
                    self.ends[id] = Some(end);
                    path.pop();
                }
                Err((production, next)) if self.ends[next].is_some() => return Err(production),
                Err((_, next)) => path.push(next),
            }
        }
        Ok(())
    }

    /// The end of the run after a goto, or else the reduction and goto whose end must be known first.
    fn end_of(&self, id: GotoId) -> Result<End, (ProductionId, GotoId)> {
        let goto = self.gotos.list[id];
        let mut actions = self.automaton.actions(goto.to, self.token);
        let (Some(Action::Reduce(production)), None) = (actions.next(), actions.next()) else { return Ok(End::Stop) };
        let at_target = match self.cfg.productions[production].symbols.len() {
            0 => self.end_after(goto.to, production)?,
            length => End::Pop(production, length),
        };
        match at_target {
            End::Pop(production, 1) => self.end_after(goto.from, production),
            End::Pop(production, count) => Ok(End::Pop(production, count - 1)),
            end => Ok(end),
        }
    }

    fn end_after(&self, state: StateId, production: ProductionId) -> Result<End, (ProductionId, GotoId)> {
        let next = self.gotos.find(self.automaton, state, self.cfg.productions[production].rule);
        self.ends[next].filter(|end| !matches!(end, End::Unknown)).ok_or((production, next))
    }
}

fn endless(cfg: &Cfg, production: ProductionId, token: TokenId) -> Diagnostic {
    let production = &cfg.productions[production];
    let (rule, token) = (&cfg.rules[production.rule].name, &cfg.tokens[token].display);
    Diagnostic::error(production.origin.span, format!("the parser would complete `{rule}` for ever before {token}"))
        .note("A rule comes back to itself without taking a token, and a settled conflict forbids the way out.")
        .help(format!("let {token} win over this alternative, or make the recursion take a token first"))
}
