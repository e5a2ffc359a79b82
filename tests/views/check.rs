//! Typed views on seeded random grammars, with valid and broken input.
//!
//! Many grammars run on tables, and are held to a slow matcher. A few are compiled, and held to those tables and to actions.

#[allow(dead_code, reason = "only trees are needed here")]
#[path = "../support/driver.rs"]
mod driver;
mod log;
mod oracle;
mod random;

use driver::Driver;
use grammar_core::cfg::{Arity, Field, Members, Symbol, View};
use grammar_core::{Keys, lr};
use grammar_drivers::{Node, view};
use log::{Log, Seen};

/// The log of a text's tree, with the methods whose names are wanted.
type LogOfViews = fn(&str, fn(&str) -> bool) -> Option<Log>;

/// What each view of one node gives.
type Sights<'v, 't> = Vec<(&'v View, Seen<'t, &'static str>)>;

/// A grammar that has been compiled.
struct Case {
    seed: usize,
    /// On each engine.
    views: &'static [LogOfViews],
    actions: fn(&str, &mut Log) -> bool,
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// The views of a grammar, run on its tables as their code would.
struct Interpreted {
    driver: Driver,
    views: Vec<View>,
}

impl Interpreted {
    fn new(text: &str) -> Option<Self> {
        let lowered = grammar_core::lower_text(text).ok()?;
        lr::build(&lowered.cfg, lr::Method::Lalr).ok().filter(|it| it.conflicts.len() <= 3)?;
        Some(Self { driver: Driver::try_new(text).ok()?, views: lowered.values.views.to_vec() })
    }

    /// The position of the alternative of `node`, and what each of its views gives.
    fn see<'t>(&self, node: Node<'t, &'static str>) -> Option<(usize, Sights<'_, 't>)> {
        let (keys, mut found) = (Keys::new(&self.driver.cfg), None);
        for view in &self.views {
            let (first, last) = keys.of(Symbol::Rule(view.rule), 0).into_inner();
            let Some(position) =
                view::cast(node, first, last, view::token).map(|it| view::alternative(it, first) as usize)
            else {
                continue;
            };
            let call = |field: &Field| {
                let runs = self.runs(&field.children);
                let children: Vec<_> = view::many(node, runs, view::token).collect();
                let ends = [false, true].map(|is_near_end| view::optional(node, runs, is_near_end, view::token));
                assert_eq!(ends, [children.first().copied(), children.last().copied()]);
                let is_right = [(Arity::One, 1), (Arity::Optional, 0), (Arity::Optional, 1)]
                    .contains(&(field.arity, children.len()));
                assert!(is_right || field.arity == Arity::Many, "{} has {children:?} in {}", field.name, node.sexpr());
                (field.name.clone(), children)
            };
            let seen = &mut found.get_or_insert((position, Vec::new())).1;
            if let (Members::Fields(fields), true) = (&view.members, view.alternative.is_none_or(|it| it == position)) {
                let name = view.alternative.map(|position| format!("N{position}"));
                seen.push((view, Seen { name, methods: fields.iter().map(call).collect() }));
            }
        }
        found
    }

    /// The children of `node` that are symbols of its rule. `@error` is one, but other text that was given up is not.
    fn symbols<'t>(&self, node: Node<'t, &'static str>) -> Vec<Node<'t, &'static str>> {
        let marked: Vec<_> =
            (0..8).filter_map(|mark| Some((Symbol::Token(self.driver.cfg.error_token()?), mark))).collect();
        let errors: Vec<_> = view::many(node, self.runs(&marked), view::token).collect();
        node.children().filter(|it| errors.contains(it) || !it.is_skipped() && !it.is_error()).collect()
    }

    fn runs(&self, children: &[(Symbol, u32)]) -> &'static [u8] {
        let keys = Keys::new(&self.driver.cfg);
        let bounds = children.iter().flat_map(|&(symbol, mark)| <[u32; 2]>::from(keys.of(symbol, mark).into_inner()));
        bounds.flat_map(u32::to_le_bytes).collect::<Vec<_>>().leak()
    }

    fn log(&self, text: &str) -> Option<Log> {
        let last = |node| {
            self.see(node).map(|(_, mut seen)| seen.pop().map_or(Seen { name: None, methods: vec![] }, |it| it.1))
        };
        log::of_views(&self.driver.tree(text), |_| true, last)
    }
}

#[test]
fn views_give_the_children_that_a_slow_matcher_labels() {
    let (mut nodes, mut repaired, mut marked) = (0, 0, 0);
    let usable = random::grammars(true).filter_map(|it| Some((Interpreted::new(&it.with_views())?, it)));
    for (views, grammar) in usable.take(300) {
        marked += usize::from(views.driver.cfg.productions.iter().any(|it| !it.marks.is_empty()));
        for text in grammar.inputs(12) {
            let (tree, context) = (views.driver.tree(&text), format!("{text:?} in\n{}", grammar.with_views()));
            for (node, rule) in tree.root().descendants().filter_map(|node| Some((node, log::rule_of(node)?))) {
                let Some((alternative, seen)) = views.see(node) else {
                    assert!(
                        node == tree.root() && node.children().all(|it| it.is_error() || it.is_skipped()),
                        "{context}"
                    );
                    continue;
                };
                let children = views.symbols(node);
                let words: Vec<_> = children.iter().map(|&child| log::word(child)).collect();
                let readings = oracle::readings(&grammar, rule, &words);
                assert!(readings.iter().any(|it| it.0 == alternative), "{words:?} of {context}");
                for (view, Seen { methods, .. }) in seen {
                    let position = |child| children.iter().position(|it| it == child).expect(&context);
                    let (labels, bare): (Vec<_>, Vec<_>) = methods.iter().partition(|it| it.0.starts_with(['l', 'm']));
                    let labels = labels.into_iter().filter(|it| !it.1.is_empty());
                    let labels =
                        labels.map(|(name, found)| (name.clone(), found.iter().map(position).collect())).collect();
                    assert!(readings.contains(&(alternative, labels)), "{} has {methods:?} for {context}", view.name);
                    for (name, found) in bare {
                        let is_certain = |at: &usize| words[*at] == *name;
                        let found: Vec<_> =
                            found.iter().map(position).filter(|&at| name != "a" || words[at] != "k").collect();
                        assert_eq!(found, Vec::from_iter((0..words.len()).filter(is_certain)), "{name} for {context}");
                    }
                }
                nodes += 1;
                repaired += usize::from(children.iter().any(|child| child.is_inserted()));
            }
        }
    }
    assert!(nodes > 5000 && repaired > 500 && marked > 150, "{nodes} {repaired} {marked}");
}

#[test]
fn compiled_views_meet_what_actions_are_given() {
    let mut broken = 0;
    for case in CASES {
        let grammar = random::grammars(false).nth(case.seed).unwrap();
        let interpreted = Interpreted::new(&grammar.with_views()).unwrap();
        for text in grammar.inputs(80) {
            let (tree, context) = (interpreted.driver.tree(&text), format!("{text:?} in\n{}", grammar.with_views()));
            let kept = tree.leaves().filter(|leaf| !leaf.is_skipped() && !leaf.is_error());
            let (repaired, mut given) = (kept.map(log::word).collect::<Vec<_>>().join(" "), Log::default());
            assert!((case.actions)(&repaired, &mut given), "{context}");
            for views in case.views {
                assert_eq!(views(&text, |name| name.starts_with('l')).as_ref(), Some(&given), "{context}");
                assert_eq!(views(&text, |_| true), interpreted.log(&text), "{context}");
            }
            broken += usize::from(!tree.errors().is_empty());
        }
    }
    assert!(broken > 500 && CASES.iter().filter(|case| case.views.len() > 1).count() > 8, "{broken}");
}
