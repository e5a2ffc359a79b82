//! Which children of a node have which labels, by trying every way to match them.

use crate::random::{Alternative, Grammar, TOKENS, Term};
use std::collections::{BTreeMap, BTreeSet};

/// The positions of the children that each label has. A label with none is left out.
pub type Labels = BTreeMap<String, Vec<usize>>;

/// A match so far: the position of the next child, and the labels of those before it.
type Match = (usize, Labels);

/// Every way in which `children` are a node of `rule`: the position of the alternative, and its labels. A child is
/// the name of its rule, the text of its token, or `@error`.
pub fn readings(grammar: &Grammar, rule: usize, children: &[String]) -> Vec<(usize, Labels)> {
    let mut readings = Vec::new();
    for (position, alternative) in grammar.rules[rule].iter().enumerate() {
        let matches = sequence(alternative, &[], children, [(0, Labels::new())].into());
        readings.extend(matches.into_iter().filter(|it| it.0 == children.len()).map(|it| (position, it.1)));
    }
    readings
}

/// The `outer` labels go to what an alternative with no action gives: its labelled symbols, or else those that are more
/// than fixed text, or else all.
fn sequence(
    alternative: &Alternative,
    outer: &[&str],
    children: &[String],
    mut matches: BTreeSet<Match>,
) -> BTreeSet<Match> {
    let has_labels = alternative.elements.iter().any(|(label, _)| label.is_some());
    let is_all_fixed = alternative.elements.iter().all(|(_, term)| term.is_fixed_text());
    for (label, inner) in &alternative.elements {
        let own = label.as_deref().filter(|&label| label != "_");
        let is_given = if has_labels { own.is_some() } else { is_all_fixed || !inner.is_fixed_text() };
        let labels: Vec<_> = outer.iter().copied().filter(|_| is_given).chain(own).collect();
        matches = term(inner, &labels, children, matches);
    }
    matches
}

fn term(whole: &Term, labels: &[&str], children: &[String], mut matches: BTreeSet<Match>) -> BTreeSet<Match> {
    let fits = |child: &str| match *whole {
        Term::Token(token) => child == TOKENS[token].1 || (token, child) == (0, "k"),
        Term::Rule(rule) => child == format!("r{rule}"),
        _ => child == "@error",
    };
    match whole {
        Term::Effect => matches,
        Term::Group(alternatives) => {
            alternatives.iter().flat_map(|it| sequence(it, labels, children, matches.clone())).collect()
        }
        Term::Repeat { item, least, most, separator, is_trailing } => {
            let mut all = if *least == 0 { matches.clone() } else { BTreeSet::new() };
            for count in 1..=(*most).min(children.len() + 3) {
                matches = term(item, labels, children, matches);
                all.extend(matches.iter().filter(|_| count >= *least).cloned());
                if let Some(separator) = separator {
                    matches = term(separator, &[], children, matches);
                    all.extend(matches.iter().filter(|_| *is_trailing).cloned());
                }
            }
            all
        }
        _ => {
            let take = |(next, mut found): Match| {
                BTreeSet::from_iter(labels)
                    .into_iter()
                    .for_each(|&it| found.entry(it.to_owned()).or_default().push(next));
                (next + 1, found)
            };
            matches.into_iter().filter(|it| children.get(it.0).is_some_and(|child| fits(child))).map(take).collect()
        }
    }
}
