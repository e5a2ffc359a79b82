//! Recovery by an alternative with `@error`, as in Yacc: give up what is unfinished back to where `@error` fits,
//! and the input up to a token that can follow it.

use super::parse::Parse;
use crate::error::wording::quote;
use crate::lr::Goto;
use crate::lr::gss::NodeId;
use crate::sentence::Terminal;
use alloc::{format, string::String, vec, vec::Vec};
use grammar_tables::TokenKind;

/// The most finished productions that are closed before anything is given up.
const MOST_CLOSED: usize = 64;

/// What keeps the use of `@error` linear over a whole input.
pub(super) struct ErrorToken {
    kind: TokenKind,
    /// For each kind of token, the position after the last of the input that is one.
    ends: Vec<usize>,
    /// By node, if it has been searched: the most terminals under it after which `@error` fits.
    fits_after: Vec<Option<Option<u32>>>,
}

impl ErrorToken {
    /// There is none if the grammar has no `@error`. Otherwise this looks through the whole input once.
    pub fn new(parse: &mut Parse) -> Option<Self> {
        let kind = parse.tables.grammar.error_token()?;
        let mut ends = vec![0; parse.tables.grammar.roles.len()];
        for (cursor, token) in parse.input.from(parse.cursor) {
            if let Some(end) = ends.get_mut(usize::from(token)) {
                *end = cursor.position + 1;
            }
        }
        Some(Self { kind, ends, fits_after: Vec::new() })
    }

    /// Takes `@error` and says what it stands for, unless it fits nowhere or nothing that is left can follow it.
    pub fn recover(&mut self, parse: &mut Parse) -> Option<String> {
        let kept = self.terminals_to_keep(parse)?;
        let followers = self.followers(parse, kept);
        followers.first()?;
        parse.truncate(kept);
        while followers.binary_search(&parse.next.kind).is_err() {
            parse.pass();
        }

        let (tokens, start) = (&parse.sentence.tokens, parse.sentence.terminals.last().map_or(0, |last| last.to));
        let is_given_up = |&at: &u32| !parse.tables.grammar.is_skipped(tokens[at as usize].kind);
        let given_up = (start..tokens.len() as u32).filter(is_given_up);
        let Some((from, last)) = given_up.clone().next().zip(given_up.clone().next_back()) else {
            parse.insert(self.kind);
            return Some(String::from("something is missing"));
        };
        parse.take(Terminal { kind: self.kind, from, to: last + 1 });
        Some(format!("skipped {}", quote(parse.sentence.token_at(kept).text(parse.sentence.text))))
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

    /// The tokens, in order, that can follow `@error` after `kept` terminals and that the input still has.
    fn followers(&self, parse: &mut Parse, kept: usize) -> Vec<TokenKind> {
        let (frontier, recognizer) = (parse.frontier_after(kept), &mut parse.recognizer);
        let checkpoint = recognizer.gss.checkpoint();
        let Some(frontier) = recognizer.advance(frontier, self.kind) else { return Vec::new() };
        let ahead = parse.tables.grammar.tokens().filter(|&it| self.ends[usize::from(it)] > parse.cursor.position);
        let followers = ahead.filter(|&token| recognizer.takes(frontier, token)).collect();
        recognizer.roll_back(checkpoint);
        followers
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
