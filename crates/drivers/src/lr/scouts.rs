//! Decides a fork of the tables by looking ahead, as far as it takes.
//!
//! Most forks are decided within a few tokens, and then a graph of stacks and a forest are a waste. So each branch is
//! followed on a light stack of its own, all in lock-step and with no values, until one is left. The parser then makes
//! the choices which that one made. Branches are never merged: an ambiguity is two that both accept, unless `#[prefer]`
//! has dropped one.

use super::buffer::Buffer;
use super::shortcuts::Shortcuts;
use alloc::vec::Vec;
use grammar_tables::lr::{Action, Gotos, LrTables};
use grammar_tables::{END, RuleId, StateId, TokenKind};

/// The most branches that may take one token.
const MOST_BRANCHES: usize = 64;

/// The steps that all branches together may take, for each token that has been lexed. This keeps a parse linear.
const STEPS_BY_TOKEN: usize = 32;

/// The steps that they may take besides.
const FREE_STEPS: usize = 1 << 12;

/// Ends a list of choices.
const NO_CHOICE: usize = usize::MAX;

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
pub(super) struct Scouts {
    /// How many symbols the branches have pushed or popped, counting a replaced one once.
    pub steps: usize,
    /// What the parser is to do at its next forks, the last first. All actions here are encoded.
    plan: Vec<u32>,
    /// The states that branches have pushed. Their positions go on from those of the parser's stack.
    pushed: Vec<Link<Gotos>>,
    choices: Vec<Link<u32>>,
    /// The branches that have yet to take the current token.
    waiting: Vec<Branch>,
    /// Those that have taken it.
    alive: Vec<Branch>,
    /// The ranked productions that were completed on the way.
    readings: Vec<Reading>,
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
    /// What it does next, while it is waiting.
    action: u32,
    /// The position of the state under the top. With none, it wraps round.
    below: usize,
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
    pub fn choose(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        top: StateId,
        stack: &[Gotos],
        buffer: &mut Buffer,
        position: usize,
    ) -> Result<u32, Stop> {
        if self.plan.is_empty() {
            let mut choice = self.survivor(lr, shortcuts, top, stack, buffer, position)?.last_choice;
            while let Some(link) = self.choices.get(choice) {
                self.plan.push(link.value);
                choice = link.previous;
            }
        }
        self.plan.pop().ok_or(Stop::Undecided)
    }

    /// Runs all branches from a fork until only one is left.
    fn survivor(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        top: StateId,
        stack: &[Gotos],
        buffer: &mut Buffer,
        mut position: usize,
    ) -> Result<Branch, Stop> {
        self.pushed.clear();
        self.choices.clear();
        self.alive.push(Branch { top, action: 0, below: stack.len().wrapping_sub(1), last_choice: NO_CHOICE });
        loop {
            let token = buffer.tokens[position].kind;
            let budget =
                (buffer.dropped + buffer.tokens.len()).saturating_mul(STEPS_BY_TOKEN).saturating_add(FREE_STEPS);
            core::mem::swap(&mut self.alive, &mut self.waiting);
            self.waiting.iter_mut().for_each(|branch| branch.action = lr.encoded_action(branch.top, token));
            while let Some(branch) = self.waiting.pop() {
                self.advance(lr, shortcuts, stack, branch, token);
                if self.steps > budget || self.alive.len() + self.waiting.len() > MOST_BRANCHES {
                    return Err(Stop::Undecided);
                }
            }
            if !self.readings.is_empty() {
                self.drop_outranked();
            }
            match self.alive.len() {
                0 => return Err(Stop::Rejected),
                1 => return Ok(self.alive.swap_remove(0)),
                _ if token == END => return Err(Stop::Undecided),
                _ => position = buffer.peek_terminal(position + 1).0,
            }
        }
    }

    /// Follows one branch until it takes `token`, forks or dies.
    #[inline(always)]
    fn advance(
        &mut self,
        lr: &LrTables,
        shortcuts: &mut Shortcuts,
        stack: &[Gotos],
        mut branch: Branch,
        token: TokenKind,
    ) {
        let link = |pushed: &[Link<Gotos>], at: usize| match stack.get(at) {
            Some(&value) => Link { value, previous: at.wrapping_sub(1) },
            None => pushed[at - stack.len()],
        };
        while let Action::Reduce(production) = Action::decode(branch.action) {
            if lr.starts_chain(production) {
                let chain = shortcuts.get(link(&self.pushed, branch.below).value, production, token);
                (branch.top, branch.action) = (chain.top, chain.action);
                self.steps += chain.len();
                continue;
            }
            let (rule, len) = lr.production(production);
            self.steps += len.max(1);
            match len {
                0 => self.push(lr, stack, &mut branch),
                _ => (1..len).for_each(|_| branch.below = link(&self.pushed, branch.below).previous),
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
                self.push(lr, stack, &mut branch);
                self.alive.push(Branch { top: target, ..branch });
            }
            Action::Accept => self.alive.push(branch),
            Action::Fork(fork) => {
                for action in lr.encoded_fork(fork) {
                    self.waiting.push(Branch { action, last_choice: self.choices.len(), ..branch });
                    self.choices.push(Link { value: action, previous: branch.last_choice });
                }
            }
            Action::Error | Action::Reduce(_) => {}
        }
    }

    /// Drops the branches that have read some text as a rule, where another has read it so with a higher `#[prefer]`.
    #[cold]
    fn drop_outranked(&mut self) {
        for reading in &self.readings {
            let is_rival = |other: &Reading| other.below == reading.below && other.rule == reading.rule;
            if self.readings.iter().any(|other| is_rival(other) && other.preference > reading.preference) {
                self.alive.retain(|branch| {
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
