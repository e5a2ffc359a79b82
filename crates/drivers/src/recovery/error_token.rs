//! Recovery by an alternative with `@error`, as in Yacc: give up what is unfinished back to where `@error` fits,
//! and the input up to a token that can follow it.

use super::lookahead::Point;
use super::parse::Parse;
use crate::error::wording::Quoted;
use crate::lr::Goto;
use crate::lr::gss::NodeId;
use crate::sentence::Terminal;
use crate::set::Set;
use alloc::{format, string::String, vec::Vec};
use grammar_tables::{END, TokenKind};

/// The most finished productions that are closed before anything is given up.
const MOST_CLOSED: usize = 64;

/// What keeps the use of `@error` linear over a whole input.
pub(super) struct ErrorToken {
    kind: TokenKind,
    /// The kinds of token that have been looked for through the rest of the input in vain.
    exhausted: Set,
    /// By node, if it has been searched: the most terminals under it after which `@error` fits.
    fits_after: Vec<Option<Option<u32>>>,
}

impl ErrorToken {
    /// There is none if the grammar has no `@error`.
    pub fn new(parse: &Parse) -> Option<Self> {
        Some(Self { kind: parse.tables.grammar.error_token()?, exhausted: Set::default(), fits_after: Vec::new() })
    }

    /// Takes `@error` and says what it stands for, unless it fits nowhere or nothing that is left can follow it.
    pub fn recover(&mut self, parse: &mut Parse) -> Option<String> {
        let kept = self.terminals_to_keep(parse)?;
        let after = Point {
            frontier: parse.recognizer.advance(parse.frontier_after(kept), self.kind)?,
            cursor: parse.cursor_within(kept),
        };
        let count = self.tokens_to_skip(parse, after)?;
        parse.give_up(kept, after, count);
        let (tokens, start) = (&parse.sentence.tokens, parse.sentence.terminals.last().map_or(0, |last| last.to));
        let is_given_up = |&at: &u32| !parse.tables.grammar.is_skipped(tokens[at as usize].kind);
        let given_up = (start..tokens.len() as u32).filter(is_given_up);
        let Some((from, last)) = given_up.clone().next().zip(given_up.clone().next_back()) else {
            parse.take_nothing(self.kind);
            return Some(String::from("something is missing"));
        };
        parse.take(Terminal { kind: self.kind, from, to: last + 1 });
        Some(format!(
            "skipped {}",
            Quoted(parse.sentence.token_at(kept).text(parse.sentence.text), parse.tables.encoding())
        ))
    }

    /// The most terminals after which `@error` fits, not counting positions inside what is finished.
    fn terminals_to_keep(&mut self, parse: &mut Parse) -> Option<usize> {
        if parse.recognizer.takes(parse.frontier(), self.kind) {
            return Some(parse.taken());
        }
        let mut searched = Vec::new();
        self.fits_after.resize(parse.recognizer.gss.next_node().0 as usize, None);
        let mut next = under_finished(parse, parse.frontier().first);
        let kept = loop {
            let Some(node) = next else { break None };
            if let Some(known) = self.fits_after[node.0 as usize] {
                break known;
            }
            searched.push(node);
            let count = parse.taken_under(node);
            if parse.recognizer.takes(parse.frontier_after(count), self.kind) {
                break Some(count as u32);
            }
            next = parse.recognizer.below(node);
        };
        searched.iter().for_each(|node| self.fits_after[node.0 as usize] = Some(kept));
        kept.map(|count| count as usize)
    }

    /// How many tokens come before one that the parse at `point` takes, if any does.
    fn tokens_to_skip(&mut self, parse: &mut Parse, mut point: Point) -> Option<usize> {
        let tokens = parse.tables.grammar.tokens().filter(|&token| !self.exhausted.contains(token.into()));
        let followers: Vec<_> = tokens.filter(|&token| parse.recognizer.takes(point.frontier, token)).collect();
        followers.first()?;
        for count in 0.. {
            let (next, token) = parse.passed(&point, true);
            if followers.binary_search(&token).is_ok() {
                return Some(count);
            } else if token == END {
                break;
            }
            point = next;
        }
        followers.into_iter().for_each(|token| _ = self.exhausted.insert(token.into()));
        None
    }
}

/// The node under the largest production that is finished at `top`, or else just under `top`. An error after a
/// block must not reopen it.
fn under_finished(Parse { tables, recognizer, .. }: &Parse, top: NodeId) -> Option<NodeId> {
    let (mut state, mut below) = (recognizer.gss[top].state, recognizer.below(top)?);
    for _ in 0..MOST_CLOSED {
        let Some(item) = tables.grammar.completions(state).find(|item| item.cost == 0) else { break };
        below = (1..item.dot).try_fold(below, |node, _| recognizer.below(node))?;
        state = recognizer.target(Goto { node: below, rule: tables.lr.production(item.production).0 });
    }
    Some(below)
}
