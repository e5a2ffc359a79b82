//! What the routines of recursive ascent ask of the LR tables: to decide a fork, and to run a part of the parse.

use super::cache::LexerCache;
use super::source::EmittedNext;
use crate::event::{Event, Halt};
use crate::lr::{Scouts, Shortcuts, pop};
use crate::token::{Token, TokenSource};
use alloc::vec::Vec;
use grammar_tables::StateId;
use grammar_tables::lr::{Action, Gotos, LrTables, PartTables};

/// How many states under a part's top the scouts are told of. Copying all for each fork would be quadratic.
const KNOWN_STATES: usize = 32;

/// Where a driver stands: a token, and the cursors on both sides of it.
pub(crate) struct Place<Cursor> {
    pub before: Cursor,
    pub token: Token,
    pub after: Cursor,
}

/// The state of those for one text.
///
/// A fork is decided once. The pass that checks the text looks ahead, and the one that runs the actions, which meets the
/// same forks in the same order, is given the same answers.
pub struct Detours<'t> {
    lr: &'t LrTables<'t>,
    parts: PartTables<'t>,
    shortcuts: Shortcuts<'t>,
    /// The states under the top of the part that is running.
    below: Vec<Gotos>,
    /// Each is a position among the actions of a fork.
    choices: Vec<u32>,
    /// How many of them this pass has made.
    made: usize,
    scouts: Scouts,
    /// The lexer of the scouts. With none, a fork is an error.
    lexer: Option<(EmittedNext, LexerCache)>,
}

impl<'t> Detours<'t> {
    /// Allocates nothing. `next` must be of a lexer with no state.
    #[inline]
    pub fn new(lr: &'t LrTables<'t>, parts: PartTables<'t>, text: &[u8], next: Option<EmittedNext>) -> Self {
        let (shortcuts, lexer) = (Shortcuts::new(lr, None), next.map(|next| (next, LexerCache::new(text))));
        Self { lr, parts, shortcuts, below: Vec::new(), choices: Vec::new(), made: 0, scouts: Scouts::default(), lexer }
    }

    /// Ends the pass that checks, and says whether the other may follow it. After a fork, that is only if it `may_fork`.
    #[inline]
    pub fn rewind(&mut self, may_fork: bool) -> bool {
        core::mem::take(&mut self.made) == 0 || may_fork
    }

    /// The position of the only action that can lead on, at the fork that the `known` top of the stack has before the
    /// token at the byte `at`.
    #[inline(never)]
    pub fn choose(&mut self, known: &[u32], text: &[u8], at: usize) -> Option<usize> {
        self.recall().or_else(|| {
            let (lr, (&top, under)) = (self.lr, known.split_last()?);
            self.below.clear();
            self.below.extend(under.iter().map(|&state| lr.gotos_of(StateId(state))));
            self.look_ahead(StateId(top), text, at)
        })
    }

    /// The same, if an earlier pass has found it.
    #[inline]
    pub(crate) fn recall(&mut self) -> Option<usize> {
        let choice = *self.choices.get(self.made)?;
        self.made += 1;
        Some(choice as usize)
    }

    fn look_ahead(&mut self, top: StateId, text: &[u8], mut at: usize) -> Option<usize> {
        let ((next, cache), known) =
            (self.lexer.as_mut()?, &self.below[self.below.len().saturating_sub(KNOWN_STATES)..]);
        let choice = self.scouts.first_choice(self.lr, &mut self.shortcuts, (top, known), at, || {
            let token = next(cache, text, at);
            at = token.end;
            token
        })?;
        self.choices.push(choice);
        self.recall()
    }

    /// Runs a part from `cursor`, and gives the cursor before the first token that it leaves. `listener` is lent the source.
    ///
    /// # Errors
    /// If the tokens do not fit or a fork stays open, or `listener` fails.
    #[inline]
    pub fn run<'i, Source: TokenSource, E>(
        &mut self,
        part: u32,
        text: &'i [u8],
        source: &mut Source,
        cursor: Source::Cursor,
        listener: impl FnMut(&mut Source, Event<'i>) -> Result<(), Halt<E>>,
    ) -> Result<Source::Cursor, Halt<E>> {
        let mut after = cursor;
        let mut place = Place { before: cursor, token: source.next(&mut after), after };
        self.run_from(part, text, source, &mut place, listener)?;
        Ok(place.before)
    }

    /// The same for a driver that has the next token.
    #[inline]
    pub(crate) fn run_from<'i, Source: TokenSource, E>(
        &mut self,
        part: u32,
        text: &'i [u8],
        source: &mut Source,
        place: &mut Place<Source::Cursor>,
        mut listener: impl FnMut(&mut Source, Event<'i>) -> Result<(), Halt<E>>,
    ) -> Result<(), Halt<E>> {
        let (lr, parts, mut top) = (self.lr, self.parts, self.enter(part));
        loop {
            let token = place.token;
            if self.below.len() == 1 && parts.ends_at(part, top, token.kind) {
                return Ok(());
            }
            let action = match lr.action(top, token.kind) {
                Action::Fork(fork) => self.decide(fork, top, text, token.start).ok_or(Halt::Syntax)?,
                action => action,
            };
            let (only, is_done);
            let productions = match action {
                Action::Shift(target) => {
                    listener(source, Event::Shift { token, sample: None })?;
                    self.below.push(lr.gotos_of(core::mem::replace(&mut top, target)));
                    place.before = place.after;
                    place.token = source.next(&mut place.after);
                    continue;
                }
                // On the first state, a chain could run past the end of the part.
                Action::Reduce(first) if lr.starts_chain(first) && self.below.len() > 1 => {
                    let chain = self.shortcuts.get(self.below[self.below.len() - 1], first, token.kind);
                    (top, is_done) = (chain.top, false);
                    self.shortcuts.productions(&chain)
                }
                Action::Reduce(production) => {
                    let (rule, length) = lr.production(production);
                    (only, is_done) = ([production], length > self.below.len());
                    if !is_done {
                        top = lr.goto_in(pop(&mut self.below, length, || lr.gotos_of(top)), rule);
                    }
                    &only
                }
                _ => return Err(Halt::Syntax),
            };
            for &production in productions {
                listener(source, Event::Reduce { production, next: token.start })?;
            }
            if is_done {
                return Ok(());
            }
        }
    }

    /// Sets up the stack of a part, and gives its top.
    fn enter(&mut self, part: u32) -> StateId {
        let (lr, states) = (self.lr, self.parts.stacks.get(part as usize));
        self.below.clear();
        self.below.extend(states.iter().take(states.len() - 1).map(|state| lr.gotos_of(StateId(state))));
        StateId(states.get(states.len() - 1))
    }

    /// The action to take at a fork inside a part.
    fn decide(&mut self, fork: u32, top: StateId, text: &[u8], at: usize) -> Option<Action> {
        let choice = self.recall().or_else(|| self.look_ahead(top, text, at))?;
        self.lr.fork(fork).nth(choice)
    }
}
