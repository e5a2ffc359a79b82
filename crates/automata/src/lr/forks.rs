//! Follows a forking parser a short way past each conflict, to see which tokens its readings expect between them.

use super::automaton::{Action, Automaton, StateId};
use grammar_cfg::{Cfg, Collect, Set, Symbol, TokenId, TokenSet};

/// How many stacks are looked at in all, and for one token.
const MOST_STACKS: usize = 50_000;
const MOST_BY_TOKEN: usize = 64;

/// A point of an input that has several readings.
pub(super) struct Fork {
    /// The symbols before it.
    pub symbols: Vec<Symbol>,
    /// The tokens that some reading takes there.
    pub tokens: TokenSet,
    stacks: Vec<Vec<StateId>>,
}

/// The points nearest to the conflicts. `way_to` gives a stack that ends in a state, and its symbols.
pub(super) fn explore(
    cfg: &Cfg,
    automaton: &Automaton,
    way_to: &dyn Fn(StateId) -> (Vec<StateId>, Vec<Symbol>),
) -> Vec<Fork> {
    let (mut forks, mut work, no_tokens) = (Vec::new(), 0, TokenSet::empty());
    let mut go_on = |forks: &mut Vec<Fork>, symbols: &[Symbol], stacks: &[Vec<StateId>], token| {
        let stacks = if work < MOST_STACKS { take(cfg, automaton, stacks, token, &mut work) } else { Vec::new() };
        let is_taken = !stacks.is_empty();
        if stacks.len() > 1 && Some(token) != cfg.end_marker() {
            forks.push(Fork {
                symbols: [symbols, &[Symbol::Token(token)]].concat(),
                tokens: no_tokens.clone(),
                stacks,
            });
        }
        is_taken
    };
    for conflict in &automaton.conflicts {
        let (stack, symbols) = way_to(conflict.state);
        go_on(&mut forks, &symbols, &[stack], conflict.token);
    }
    let mut next = 0;
    while let Some(fork) = forks.get_mut(next) {
        let (symbols, stacks) = (fork.symbols.clone(), std::mem::take(&mut fork.stacks));
        for token in cfg.tokens.ids() {
            if go_on(&mut forks, &symbols, &stacks, token) {
                forks[next].tokens.insert(token);
            }
        }
        next += 1;
    }
    forks
}

/// The stacks after `token`.
fn take(
    cfg: &Cfg,
    automaton: &Automaton,
    stacks: &[Vec<StateId>],
    token: TokenId,
    work: &mut usize,
) -> Vec<Vec<StateId>> {
    let acts = |stack: &&Vec<StateId>| automaton.actions(stack[stack.len() - 1], token).next().is_some();
    let (mut reduced, mut shifted, mut next) =
        (Set::from_iter(stacks.iter().filter(acts).map_vec(Vec::clone)), Vec::new(), 0);
    while next < reduced.len().min(MOST_BY_TOKEN) {
        let stack = reduced[next].clone();
        for action in automaton.actions(stack[stack.len() - 1], token) {
            match action {
                Action::Shift(target) => shifted.push([&stack[..], &[target]].concat()),
                Action::Reduce(production) => {
                    let production = &cfg.productions[production];
                    let mut rest = stack[..stack.len().saturating_sub(production.symbols.len())].to_vec();
                    if let Some(target) =
                        rest.last().and_then(|&top| automaton.goto(top, Symbol::Rule(production.rule)))
                    {
                        rest.push(target);
                        reduced.insert(rest);
                    }
                }
            }
        }
        next += 1;
    }
    *work += next;
    shifted
}
