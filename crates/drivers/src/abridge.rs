//! Makes a long list of expected tokens fit one line.

use alloc::{format, string::String, vec::Vec};
use grammar_tables::TokenKind;
use grammar_tables::grammar::{GrammarTables, LONGEST_LIST, SMALLEST_GROUP};

/// [`abridge`], for the tables of a grammar with such lists to point to.
pub(crate) type Abridge = fn(&GrammarTables, &[TokenKind], &mut Vec<String>);

/// Changes the `names` of the `expected` tokens, which are sorted, to those that a message shows.
pub(crate) fn abridge(grammar: &GrammarTables, expected: &[TokenKind], names: &mut Vec<String>) {
    let (mut groups, soft_groups) = (Vec::new(), grammar.soft_groups as usize);
    for group in 0..grammar.groups.count() {
        let tokens = grammar.groups.get(group).iter().map(|token| token as TokenKind);
        let is_expected = |token: &TokenKind| expected.binary_search(token).is_ok();
        let place =
            |names: &[String], token| names.binary_search_by(|name| name.as_str().cmp(grammar.token_name(token))).ok();
        let listed = tokens.clone().filter(|&token| place(names, token).is_some()).count();
        let (left_out, is_worth_it) = match group.checked_sub(soft_groups) {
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
            groups.extend((left_out == 0).then(|| String::from(grammar.group_names.get(group))));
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
