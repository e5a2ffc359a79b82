//! Runs the shape of a rule on the children of a node.
//!
//! It backtracks, but tries each step at each child once at most, so its time is linear in the children.

use super::shapes::Step;
use grammar_core::cfg::{KindId, TokenId};

/// A child, as far as a shape can tell.
#[derive(Clone, Copy)]
pub enum Child {
    Token(TokenId),
    Rule(KindId),
}

/// A step, and how many children come before it.
type Thread = (usize, usize);

/// The memory of one run, which the next uses again.
#[derive(Default)]
pub struct Matcher {
    is_tried: Vec<bool>,
    /// The steps taken so far.
    path: Vec<Thread>,
    /// The other way of each fork on the path, and the length of the path there.
    forks: Vec<(Thread, usize)>,
}

impl Matcher {
    /// The steps that take all of `children`, if any do. A repetition takes as many as it can, as with `#[greedy]`.
    pub fn run(&mut self, steps: &[Step], children: &[Child]) -> Option<&[Thread]> {
        self.is_tried.clear();
        self.is_tried.resize(steps.len() * (children.len() + 1), false);
        self.forks.clear();
        self.forks.push(((0, 0), 0));
        while let Some((thread, length)) = self.forks.pop() {
            self.path.truncate(length);
            if self.follow(steps, children, thread) == Some(children.len()) {
                return Some(&self.path);
            }
        }
        None
    }

    /// Goes the first way at each fork. If that leads past the last step, it says how many children it has taken.
    fn follow(&mut self, steps: &[Step], children: &[Child], (mut at, mut taken): Thread) -> Option<usize> {
        while let Some(step) = steps.get(at) {
            if std::mem::replace(&mut self.is_tried[taken * steps.len() + at], true) {
                return None;
            }
            self.path.push((at, taken));
            at += 1;
            match (step, children.get(taken)) {
                (Step::Token(tokens), Some(Child::Token(token))) if tokens.contains(token) => taken += 1,
                (Step::Rule(Some(kind), _), Some(Child::Rule(found))) if kind == found => taken += 1,
                (Step::Token(_) | Step::Rule(..), _) => return None,
                (&Step::Fork(other), _) => self.forks.push(((other, taken), self.path.len())),
                (&Step::Jump(target), _) => at = target,
                (Step::Open(_) | Step::Close, _) => {}
            }
        }
        Some(taken)
    }
}
