//! The steps of generalised LR parsing, for a trace. The trees come from the runtime's driver, which keeps none.
//!
//! This is Tomita's graph of stacks in its plainest form: reductions are repeated until nothing changes, which
//! also covers empty productions and cycles.

use super::lr::Lr;
use super::{Run, Stop};
use grammar_core::cfg::{ProductionId, Symbol, TokenId};
use grammar_core::index::IndexVec;
use grammar_core::index_type;
use grammar_core::lr::{Action, StateId};
use std::collections::{BTreeSet, HashSet};

index_type!(
    /// The top of some stacks.
    TopId
);

struct Top {
    symbol: Option<Symbol>,
    state: StateId,
    /// What can lie under it. The first is older than it.
    below: Vec<TopId>,
}

struct Stacks<'l> {
    lr: &'l Lr,
    tops: IndexVec<TopId, Top>,
}

/// Traces all stacks over the input. Where stacks have merged, a line shows the first of them.
pub fn trace(lr: &Lr, run: &mut Run) -> Result<(), Stop> {
    run.head(["Stack", "Input", "Action"]);
    let mut stacks = Stacks { lr, tops: IndexVec::default() };
    let mut front =
        vec![stacks.tops.push(Top { symbol: None, state: lr.automaton.starts[lr.entry], below: Vec::new() })];
    for position in 0..=run.tokens.len() {
        stacks.reduce_all(&mut front, position, run)?;
        let (token, mut ahead) = (run.token(position), Vec::new());
        for top in front {
            let action = match lr.automaton.actions(stacks.tops[top].state, token).next() {
                Some(Action::Reduce(_)) => continue,
                Some(Action::Shift(state)) => {
                    let remark = stacks.link(&mut ahead, top, Symbol::Token(token), state).unwrap_or_default();
                    if token == TokenId::END { "accept".to_owned() } else { format!("shift {}{remark}", state.0) }
                }
                None => "dead end".to_owned(),
            };
            stacks.note(top, position, run, action);
        }
        if ahead.is_empty() {
            return Err(Stop::Rejected);
        }
        front = ahead;
    }
    Ok(())
}

impl Stacks<'_> {
    fn reduce_all(&mut self, front: &mut Vec<TopId>, position: usize, run: &mut Run) -> Result<(), Stop> {
        let (Lr { names, automaton, .. }, mut made) = (self.lr, HashSet::new());
        loop {
            let (known, mut done) = (made.len(), 0);
            while let Some(&top) = front.get(done) {
                done += 1;
                for action in automaton.actions(self.tops[top].state, run.token(position)) {
                    let Action::Reduce(production) = action else { continue };
                    let symbol = Symbol::Rule(names.cfg.productions[production].rule);
                    for base in self
                        .bases(top, production, run)?
                        .into_iter()
                        .filter(|&base| made.insert((top, production, base)))
                    {
                        let state =
                            automaton.goto(self.tops[base].state, symbol).expect("the rule was predicted there");
                        let remark =
                            self.link(front, base, symbol, state).unwrap_or("  (another reading of the same text)");
                        self.note(top, position, run, format!("reduce {}{remark}", names.numbered(production)));
                    }
                }
            }
            if made.len() == known {
                return Ok(());
            }
        }
    }

    /// What can lie under the symbols of `production`.
    fn bases(&self, top: TopId, production: ProductionId, run: &mut Run) -> Result<BTreeSet<TopId>, Stop> {
        let mut reached = BTreeSet::from([top]);
        for _ in &self.lr.names.cfg.productions[production].symbols {
            run.spend(reached.iter().map(|&top| self.tops[top].below.len()).sum())?;
            reached = reached.iter().flat_map(|&top| self.tops[top].below.iter().copied()).collect();
        }
        Ok(reached)
    }

    /// Puts `state` on `base`, and gives a remark for the trace. There is none if it is on it already.
    fn link(&mut self, front: &mut Vec<TopId>, base: TopId, symbol: Symbol, state: StateId) -> Option<&'static str> {
        let Some(&top) = front.iter().find(|&&top| self.tops[top].state == state) else {
            front.push(self.tops.push(Top { symbol: Some(symbol), state, below: vec![base] }));
            return Some("");
        };
        let below = &mut self.tops[top].below;
        (!below.contains(&base)).then(|| {
            below.push(base);
            "  (merges with another stack)"
        })
    }

    fn note(&self, top: TopId, position: usize, run: &mut Run, action: String) {
        let stack = std::iter::successors(Some(&self.tops[top]), |top| Some(&self.tops[*top.below.first()?]));
        run.note(|run| {
            [self.lr.stack_text(stack.map(|top| (top.symbol, top.state))), run.rest(&self.lr.names, position), action]
        });
    }
}
