//! Decides a fork of the tables by looking ahead, as far as it takes.
//!
//! Most forks are decided within a few tokens, and then a graph of stacks and a forest are a waste. So each branch is
//! followed on a light stack of its own, all in lock-step and with no values, until one is left. The parser then makes
//! the choices which that one made. Branches are never merged: an ambiguity is two that both accept, unless `#[prefer]`
//! has dropped one.
//!
//! Routines know only the top of their stack. A branch that pops all of it goes on in every state that its rule leads to,
//! as in the SLL prediction of Parr, Harwell and Fisher (2014). That keeps too many branches, but never too few.

use super::buffer::Buffer;
use super::shortcuts::Shortcuts;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, Gotos, LrTables};
use grammar_tables::{END, INVALID, RuleId, StateId, TokenKind};

/// The most branches that may take one token.
const MOST_BRANCHES: usize = 64;

/// The steps that all branches together may take, for each token or byte that has been lexed. This keeps a parse linear.
const STEPS_BY_TOKEN: usize = 32;

/// The steps that they may take besides.
const FREE_STEPS: usize = 1 << 12;

/// Ends a list of choices.
const NO_CHOICE: usize = usize::MAX;

/// The position under the lowest state that is known.
const UNKNOWN: usize = usize::MAX;

/// Why one stack did not finish a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The input is no sentence.
    Rejected,
    /// It may be one, but it takes a general parser to tell.
    Undecided,
}

/// What looks ahead for one parse.
#[derive(Default)]
pub(crate) struct Scouts {
    /// How many symbols the branches have pushed or popped, counting a replaced one once.
    pub steps: usize,
    /// What the parser is to do at its next forks, the last first. All actions here are encoded.
    plan: Vec<u32>,
    /// The states that branches have pushed. Their positions go on from those of the parser's stack.
    pushed: Vec<Link<Gotos>>,
    choices: Vec<Link<u32>>,
    /// Those that arise before a token go at the end, and take it in their turn.
    branches: Vec<Branch>,
    /// The ranked productions that were completed on the way.
    readings: Vec<Reading>,
    /// Each rule that has been completed on an unknown state before the current token, after each last choice.
    guesses: Vec<(RuleId, usize)>,
    /// The byte after the furthest token that routines have had looked at.
    furthest: usize,
}

/// A cell of a linked list. Branches share what they had in common when they parted.
#[derive(Clone, Copy)]
struct Link<T> {
    value: T,
    previous: usize,
}

#[derive(Clone, Copy)]
struct Branch {
    top: StateId,
    /// What it does next, before the current token.
    action: u32,
    /// The position of the state under the top. With none, it wraps round to [`UNKNOWN`].
    below: usize,
    first_choice: u32,
    last_choice: usize,
}

/// A way to read the text from a state under the top to the current token as a rule.
#[derive(Clone, Copy)]
struct Reading {
    below: usize,
    rule: RuleId,
    preference: i32,
    /// The branches that go on from it are those that have made this choice.
    choice: usize,
}

impl Scouts {
    /// What to do at the fork that `top`, over `stack`, has before the token at `position`.
    #[inline(never)]
    pub(super) fn choose(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        top: StateId,
        stack: &[Gotos],
        buffer: &mut Buffer,
        mut position: usize,
    ) -> Result<u32, Stop> {
        if self.plan.is_empty() {
            self.start(top, stack);
            loop {
                self.take(lr, shortcuts, stack, buffer.tokens[position].kind, buffer.dropped + buffer.tokens.len())?;
                match self.branches.len() {
                    1 => break,
                    _ if buffer.tokens[position].kind == END => return Err(Stop::Undecided),
                    _ => position = buffer.peek_terminal(position + 1).0,
                }
            }
            let mut choice = self.branches[0].last_choice;
            while let Some(link) = self.choices.get(choice) {
                self.plan.push(link.value);
                choice = link.previous;
            }
        }
        self.plan.pop().ok_or(Stop::Undecided)
    }

    /// The position of the only action that can lead on, at the fork that `top` has over a stack that ends in `known`.
    /// `next` lexes the tokens from the byte `at`.
    #[inline]
    pub fn first_choice(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        (top, known): (StateId, &[Gotos]),
        mut at: usize,
        mut next: impl FnMut() -> Token,
    ) -> Option<u32> {
        let mut token = next();
        // Routines may come here before a wrong token.
        let Action::Fork(_) = lr.action(top, token.kind) else { return None };
        self.start(top, known);
        while token.kind != INVALID {
            // Each fork lexes its tokens again, so their bytes count as steps, and the budget is by bytes too.
            self.steps += token.end - core::mem::replace(&mut at, token.end);
            self.furthest = self.furthest.max(at);
            self.take(lr, shortcuts, known, token.kind, self.furthest).ok()?;
            let choice = self.branches[0].first_choice;
            if self.branches.iter().all(|branch| branch.first_choice == choice) {
                return Some(choice);
            }
            token = (token.kind != END).then(&mut next)?;
        }
        None
    }

    /// Leaves one branch, which is the parser's stack.
    #[inline(always)]
    fn start(&mut self, top: StateId, stack: &[Gotos]) {
        self.pushed.clear();
        self.choices.clear();
        self.branches.clear();
        let below = stack.len().wrapping_sub(1);
        self.branches.push(Branch { top, action: 0, below, first_choice: 0, last_choice: NO_CHOICE });
    }

    /// Gives `token` to all branches, within the budget for an input of this `length`. Some branch is then alive.
    #[inline(always)]
    fn take(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        stack: &[Gotos],
        token: TokenKind,
        length: usize,
    ) -> Result<(), Stop> {
        let budget = length.saturating_mul(STEPS_BY_TOKEN).saturating_add(FREE_STEPS);
        self.guesses.clear();
        let (old, mut next, mut alive) = (self.branches.len(), 0, 0);
        while let Some(&(mut branch)) = self.branches.get(next) {
            if next < old {
                branch.action = lr.encoded_action(branch.top, token);
            }
            next += 1;
            if self.advance(lr, shortcuts, stack, &mut branch, token) {
                self.branches[alive] = branch;
                alive += 1;
            } else if self.steps > budget || alive + self.branches.len() - next > MOST_BRANCHES {
                return Err(Stop::Undecided);
            }
        }
        self.branches.truncate(alive);
        if self.steps > budget {
            return Err(Stop::Undecided);
        }
        if !self.readings.is_empty() {
            self.drop_outranked();
        }
        if self.branches.is_empty() { Err(Stop::Rejected) } else { Ok(()) }
    }

    /// Follows one branch until it takes `token`, forks or dies. Says if it has taken it.
    #[inline(always)]
    fn advance(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        stack: &[Gotos],
        branch: &mut Branch,
        token: TokenKind,
    ) -> bool {
        let link = |pushed: &[Link<Gotos>], at: usize| match stack.get(at) {
            Some(&value) => Link { value, previous: at.wrapping_sub(1) },
            None => *pushed.get(at - stack.len()).unwrap_or(&Link { value: Gotos(0), previous: UNKNOWN }),
        };
        while let Action::Reduce(production) = Action::decode(branch.action) {
            if lr.starts_chain(production) && branch.below != UNKNOWN {
                let chain = shortcuts.get(link(&self.pushed, branch.below).value, production, token);
                (branch.top, branch.action) = (chain.top, chain.action);
                self.steps += chain.len();
                continue;
            }
            let (rule, len) = lr.production(production);
            self.steps += len.max(1);
            match len {
                0 => self.push(lr, stack, branch),
                _ => (1..len).for_each(|_| branch.below = link(&self.pushed, branch.below).previous),
            }
            if branch.below == UNKNOWN {
                self.guess(lr, *branch, rule, token);
                return false;
            }
            if lr.is_ranked(production) && self.readings.len() < MOST_BRANCHES {
                let preference = lr.preference(production);
                self.readings.push(Reading { below: branch.below, rule, preference, choice: branch.last_choice });
            }
            branch.top = lr.goto_in(link(&self.pushed, branch.below).value, rule);
            branch.action = lr.encoded_action(branch.top, token);
        }
        self.steps += 1;
        match Action::decode(branch.action) {
            Action::Shift(target) => {
                self.push(lr, stack, branch);
                branch.top = target;
                true
            }
            Action::Fork(fork) => {
                self.split(lr, *branch, fork);
                false
            }
            action => action == Action::Accept,
        }
    }

    /// Adds a branch for each action of a fork.
    #[inline(never)]
    fn split(&mut self, lr: &LrTables, branch: Branch, fork: u32) {
        for (position, action) in (0..).zip(lr.encoded_fork(fork)) {
            let first_choice = if branch.last_choice == NO_CHOICE { position } else { branch.first_choice };
            self.branches.push(Branch { action, first_choice, last_choice: self.choices.len(), ..branch });
            self.choices.push(Link { value: action, previous: branch.last_choice });
        }
    }

    /// Goes on from a branch that has completed `rule` on an unknown state, unless one that chose alike has done so.
    #[cold]
    fn guess(&mut self, lr: &LrTables, branch: Branch, rule: RuleId, token: TokenKind) {
        self.steps += self.guesses.len();
        if self.guesses.contains(&(rule, branch.last_choice)) {
            return;
        }
        self.guesses.push((rule, branch.last_choice));
        for top in lr.targets(rule) {
            self.steps += 1;
            let action = lr.encoded_action(top, token);
            if action != Action::Error.encode() {
                self.branches.push(Branch { top, action, ..branch });
            }
        }
    }

    /// Drops the branches that have read some text as a rule, where another has read it so with a higher `#[prefer]`.
    #[cold]
    fn drop_outranked(&mut self) {
        for reading in &self.readings {
            let is_rival = |other: &Reading| other.below == reading.below && other.rule == reading.rule;
            if self.readings.iter().any(|other| is_rival(other) && other.preference > reading.preference) {
                self.branches.retain(|branch| {
                    // An earlier choice has a lower position.
                    let mut choice = branch.last_choice;
                    while choice != NO_CHOICE && choice > reading.choice {
                        choice = self.choices[choice].previous;
                        self.steps += 1;
                    }
                    choice != reading.choice
                });
            }
        }
        self.readings.clear();
    }

    /// Makes room for a new top of `branch`.
    #[inline(always)]
    fn push(&mut self, lr: &LrTables, stack: &[Gotos], branch: &mut Branch) {
        let previous = core::mem::replace(&mut branch.below, stack.len() + self.pushed.len());
        self.pushed.push(Link { value: lr.gotos_of(branch.top), previous });
    }
}
