//! Makes the list of expected tokens short: by the names of the rules that they start, and to fit one line.

use crate::lr::{Frontier, Recognizer, gss::NodeId};
use alloc::{format, string::String, vec::Vec};
use grammar_tables::TokenKind;
use grammar_tables::grammar::{GrammarTables, LONGEST_LIST, SMALLEST_GROUP};

/// [`abridge`], for the tables of a grammar with such lists to point to.
pub(crate) type Abridge = fn(&GrammarTables, &mut Recognizer, Frontier, &[TokenKind], &mut Vec<String>);

/// Changes the `names` of the tokens that are `expected` after `frontier`, which are sorted, to those that a message shows.
pub(crate) fn abridge(
    grammar: &GrammarTables,
    recognizer: &mut Recognizer,
    frontier: Frontier,
    expected: &[TokenKind],
    names: &mut Vec<String>,
) {
    let mut rest = Vec::new();
    names.clear();
    for &token in expected {
        let rules = started_rules(grammar, recognizer, frontier, token);
        if rules.is_empty() {
            add_name(names, grammar.token_name(token));
            rest.push(token);
        }
        rules.into_iter().for_each(|group| add_name(names, grammar.group_names.get(group)));
    }
    shorten(grammar, &rest, names);
}

/// Puts `name` in its place among the sorted `names`, unless it is there.
#[inline(never)]
pub(crate) fn add_name(names: &mut Vec<String>, name: &str) {
    if let Err(at) = names.binary_search_by(|other| other.as_str().cmp(name)) {
        names.insert(at, name.into());
    }
}

/// The groups of the rules with `#[display]` that `token` would start after `frontier`.
fn started_rules(
    grammar: &GrammarTables,
    recognizer: &mut Recognizer,
    frontier: Frontier,
    token: TokenKind,
) -> Vec<usize> {
    let (checkpoint, first, mut groups) = (recognizer.gss.checkpoint(), recognizer.gss.next_node(), Vec::new());
    let Some(after) = (grammar.displayed_groups > 0).then(|| recognizer.advance(frontier, token)).flatten() else {
        return groups;
    };
    // The reductions before the token make these. Once a rule has started, empty ones lead on only to rules inside it.
    for node in frontier.nodes().chain((first.0..after.first.0).map(NodeId)) {
        let starting = grammar.displayed.get(recognizer.gss[node].state.0 as usize).iter().map(|group| group as usize);
        groups.extend(starting.filter(|&group| grammar.groups.get(group).iter().any(|first| first == token.into())));
        if !groups.is_empty() {
            break;
        }
    }
    recognizer.roll_back(checkpoint);
    groups
}

/// Leaves out soft keywords, and makes a long list short.
fn shorten(grammar: &GrammarTables, expected: &[TokenKind], names: &mut Vec<String>) {
    let (mut groups, soft_groups) = (Vec::new(), grammar.soft_groups as usize);
    let first_of_others = soft_groups + grammar.displayed_groups as usize;
    for group in (0..soft_groups).chain(first_of_others..grammar.groups.count()) {
        let tokens = grammar.groups.get(group).iter().map(|token| token as TokenKind);
        let is_expected = |token: &TokenKind| expected.binary_search(token).is_ok();
        let place =
            |names: &[String], token| names.binary_search_by(|name| name.as_str().cmp(grammar.token_name(token))).ok();
        let listed = tokens.clone().filter(|&token| place(names, token).is_some()).count();
        let (left_out, is_worth_it) = match group.checked_sub(first_of_others) {
            None => (1, tokens.clone().next().is_some_and(|host| is_expected(&host))),
            Some(_) if names.len() <= LONGEST_LIST && groups.is_empty() => break,
            // Precedence may rule out some operators. A rule needs all of its tokens.
            Some(rule) => (
                0,
                listed >= SMALLEST_GROUP
                    && if rule == 0 {
                        2 * listed > tokens.len()
                    } else {
                        tokens.clone().all(|token| is_expected(&token))
                    },
            ),
        };
        if is_worth_it {
            tokens.skip(left_out).for_each(|token| place(names, token).into_iter().for_each(|at| _ = names.remove(at)));
            // A rule's `#[display]` may be the very name that the operators of `precedence` get.
            let name = grammar.group_names.get(group);
            let is_new = !groups.iter().chain(&*names).any(|known| known == name);
            groups.extend((left_out == 0 && is_new).then(|| String::from(name)));
        }
    }
    if names.len() + groups.len() > LONGEST_LIST {
        // A name says more than one more keyword does.
        let (mut room, count) = (LONGEST_LIST.saturating_sub(groups.len() + 1), names.len());
        let mut named = names.iter().filter(|name| !name.starts_with('`')).count();
        names.retain(|name| {
            named -= usize::from(!name.starts_with('`'));
            let is_shown = room > if name.starts_with('`') { named } else { 0 };
            room -= usize::from(is_shown);
            is_shown
        });
        groups.push(format!("one of {} more", count - names.len()));
    }
    names.append(&mut groups);
}
