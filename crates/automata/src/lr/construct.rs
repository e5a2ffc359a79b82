//! Builds the automaton of each method from the LR(0) states.

use super::budget::{CANONICAL_BUDGET, STATE_BUDGET, STEP_BUDGET};
use super::lookahead::{Follows, Lalr};
use super::loops::check_loops;
use super::{Automaton, lr0, resolve, split};
use grammar_cfg::{Cfg, Diagnostic, Sets, TokenSet, TooLarge};

/// A way to build an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// LR(0): a complete production is reduced before any token.
    Lr0,
    /// SLR(1): it is reduced before the tokens that can follow its rule anywhere.
    Slr,
    /// LALR(1): it is reduced before the tokens that can follow it in that state.
    Lalr,
    /// LR(1) in about as many states as LALR(1). It parses as `Canonical` does, also where conflicts are resolved.
    Minimal,
    /// Knuth's LR(1).
    Canonical,
}

/// Builds the automaton of all the entries of `cfg`, and resolves the conflicts that precedence and `#[greedy]` can.
///
/// It fails if a budget runs out, or if what was resolved would make a parser reduce for ever.
pub fn build(cfg: &Cfg, method: Method) -> Result<Automaton, Diagnostic> {
    let automaton = construct(cfg, &Sets::new(cfg), method)?;
    check_loops(cfg, &automaton)?;
    Ok(automaton)
}

/// Like [`build`], but without [`check_loops`]: a parser that runs on the result may never stop.
pub fn construct(cfg: &Cfg, sets: &Sets, method: Method) -> Result<Automaton, Diagnostic> {
    if let Method::Lr0 | Method::Slr = method {
        return Ok(finish(cfg, sets, lr0_states(cfg)?, method));
    }
    let family = Family::new(cfg, sets)?;
    let finer = family.split(method)?;
    Ok(finish(cfg, sets, finer.unwrap_or(family.0.automaton), method))
}

/// What the automata of all methods start from, for building several.
pub struct Family<'g>(Lalr<'g>);

impl<'g> Family<'g> {
    /// Finds the LR(0) states and their LALR(1) lookaheads, unless a budget runs out.
    pub fn new(cfg: &'g Cfg, sets: &'g Sets) -> Result<Self, Diagnostic> {
        let mut automaton = lr0_states(cfg)?;
        Ok(Self(Lalr { cfg, sets, follows: Follows::fill_lookaheads(cfg, sets, &mut automaton), automaton }))
    }

    /// What [`construct`] gives.
    pub fn member(&self, method: Method) -> Result<Automaton, Diagnostic> {
        Ok(finish(self.0.cfg, self.0.sets, self.split(method)?.unwrap_or_else(|| self.0.automaton.clone()), method))
    }

    /// The states of `method` with their lookaheads, if they are more than those of LR(0).
    fn split(&self, method: Method) -> Result<Option<Automaton>, Diagnostic> {
        let split = match method {
            Method::Lr0 | Method::Slr | Method::Lalr => return Ok(None),
            Method::Minimal => split::minimal,
            Method::Canonical => split::canonical,
        };
        let mut finer = split(&self.0).map_err(|TooLarge| too_large(self.0.cfg, method))?;
        if let Some(finer) = &mut finer {
            Follows::fill_lookaheads(self.0.cfg, self.0.sets, finer);
        }
        Ok(finer)
    }
}

fn lr0_states(cfg: &Cfg) -> Result<Automaton, Diagnostic> {
    lr0::build(cfg).map_err(|TooLarge| too_large(cfg, Method::Lr0))
}

/// Gives a method weaker than LALR(1) its lookaheads, and resolves what can be resolved.
fn finish(cfg: &Cfg, sets: &Sets, mut automaton: Automaton, method: Method) -> Automaton {
    if let Method::Lr0 | Method::Slr = method {
        let mut any = TokenSet::full(cfg.tokens.len());
        cfg.tokens.ids().filter(|&token| cfg.tokens[token].is_skipped()).for_each(|token| any.remove(token));
        for reduction in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
            let follow = &sets.follow[cfg.productions[reduction.production].rule];
            reduction.lookahead = if method == Method::Lr0 { &any } else { follow }.clone();
        }
    }
    resolve::resolve(cfg, sets, &mut automaton);
    automaton
}

fn too_large(cfg: &Cfg, method: Method) -> Diagnostic {
    let (name, steps, help) = match method {
        Method::Canonical => ("canonical LR(1)", CANONICAL_BUDGET, "`lr(1)` parses the same with far fewer states"),
        _ => ("LR", STEP_BUDGET, "look for many alternatives that stay possible together, and factor them"),
    };
    Diagnostic::error(cfg.rules[cfg.entries[0]].span, format!("the {name} automaton of this grammar is too large"))
        .note(format!("The limits are {STATE_BUDGET} states and {steps} steps to build them."))
        .help(help)
}
