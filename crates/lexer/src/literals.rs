//! Lays the literals over the DFA of the regular expressions as a trie, ranks what each state accepts, and ends
//! the patterns that an opener has beaten.

use crate::pattern::{Lexable, Matcher};
use crate::{ClassId, Dfa, DfaState, Lexer, accepts};
use grammar_cfg::{Collect, Id, Interner, TokenId, TooLarge, sort_by_key};
use std::cmp::Reverse;

/// What a state stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    /// The state of the regular expressions.
    under: DfaState,
    /// The literals that the text so far starts.
    literals: Vec<TokenId>,
    /// How many characters of those have been read.
    depth: usize,
    /// Keeps apart the starts of modes that differ only at the start of a line.
    mode: Option<usize>,
    /// The highest priority of an opener that has matched on the way.
    floor: Option<i64>,
}

impl Key {
    fn without_literals(under: DfaState) -> Self {
        Self { under, literals: Vec::new(), depth: 0, mode: None, floor: None }
    }
}

/// The DFA of the regular expressions and of the literals in `starts`, which lists the tokens of each start state.
pub(crate) fn overlay(lexer: &Lexer, starts: &[Vec<TokenId>]) -> Result<Dfa, TooLarge> {
    let under = &lexer.patterns;
    let spelling = |token: TokenId| match &lexer.token(token).matcher {
        Matcher::Literal(classes) => Some(classes.as_slice()),
        Matcher::Regex { .. } => None,
    };
    let has_openers = lexer.lexables().any(|(_, token)| token.opens_in_dfa());
    let later = if has_openers { accepts::candidates(under, &lexer.tokens) } else { Default::default() };
    let is_alive = |state: DfaState, floor| {
        under.accepts[state].iter().chain(&later[state]).any(|&it| lexer.token(it).outlasts(floor))
    };
    let mut dfa = Dfa::new(under.class_count);
    let mut found = Interner::<DfaState, _>::from_iter([Key::without_literals(DfaState::DEAD)]);
    for (position, (tokens, &under)) in starts.iter().zip(&under.starts).enumerate() {
        let literals = tokens.iter().copied().filter(|&token| spelling(token).is_some()).collect_vec();
        let mode = (position < lexer.mode_count && lexer.has_line_starts()).then_some(position);
        dfa.starts.push(found.intern(Key { under, literals, depth: 0, mode, floor: None }));
    }
    // Most transitions leave the trie. These are the states that they lead to, which saves hashing a key for each.
    let mut outside: Vec<Option<DfaState>> = vec![None; under.state_count()];
    let outside = outside.as_mut_slice();
    let mut going_on: Vec<Vec<TokenId>> = vec![Vec::new(); under.class_count];
    let going_on = going_on.as_mut_slice();
    while let Some(key) = found.get(dfa.state_count()).cloned() {
        let mut accepts = under.accepts[key.under].clone();
        accepts.retain(|&token| key.floor.is_none_or(|floor| lexer.token(token).outlasts(floor)));
        for &literal in &key.literals {
            match spelling(literal).and_then(|classes| classes.get(key.depth)) {
                Some(classes) => classes.iter().for_each(|class| going_on[class.index()].push(literal)),
                None => accepts.push(literal),
            }
        }
        sort_by_key(&mut accepts, |&token| (Reverse(lexer.token(token).rank), token));
        let openers = accepts.iter().map(|&id| lexer.token(id)).filter(|t| t.opens_in_dfa()).collect_vec();
        let has_opener = !openers.is_empty() || key.floor.is_some();

        let mut row = under.row(key.under).to_vec();
        for (class, target) in row.iter_mut().enumerate() {
            let (under, literals) = (*target, &mut going_on[class]);
            let matched = |opener: &&&Lexable| opener.allows(Some(ClassId::new(class)));
            let floor =
                if has_opener { openers.iter().find(matched).map(|it| it.rank.priority).max(key.floor) } else { None };
            let under = if floor.is_some_and(|floor| !is_alive(under, floor)) { DfaState::DEAD } else { under };
            *target = if !literals.is_empty() {
                found.intern(Key { under, literals: std::mem::take(literals), depth: key.depth + 1, mode: None, floor })
            } else if floor.is_some() && under != DfaState::DEAD {
                found.intern(Key { floor, ..Key::without_literals(under) })
            } else if let Some(state) = outside[under.index()] {
                state
            } else {
                *outside[under.index()].insert(found.intern(Key::without_literals(under)))
            };
        }
        dfa.push(accepts, &row)?;
    }
    Ok(dfa)
}
