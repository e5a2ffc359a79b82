//! The GLR engine's trees, counts and errors, held against the textbook's answers and the oracles.

use crate::support;
use crate::support::canonical::Canonical;
use crate::support::driver::Driver;
use crate::support::random::{self, Flavor};
use crate::support::{oracle, textbook};
use grammar_core::cfg::{Cfg, ProductionId, Step, Symbol, TokenId};
use grammar_drivers::{self as drivers, Input, Scanner};
use grammar_glr as glr;
use grammar_runtime::{Error, ErrorKind, Forest, ForestNode};

/// Up to this many trees of one input are compared one by one.
const LISTED: usize = 40;

fn forest<'a>(driver: &'a Driver, text: &'a str) -> Result<Forest<'a, &'static str>, Error> {
    glr(driver, text).forest(text, &driver.kinds)
}

fn glr<'a>(driver: &'a Driver, text: &'a str) -> glr::Glr<'a, 'a> {
    glr::Glr { tables: &driver.tables, input: Input::text(text.as_bytes()), entry: 0, limit: glr::MAX_FOREST }
}

fn record(steps: &mut Vec<Step>) -> impl FnMut(drivers::Event) -> Result<(), drivers::Halt<()>> {
    |step| {
        steps.push(match step {
            drivers::Event::Shift { token, .. } => Step::Symbol(Symbol::Token(TokenId(token.kind.into()))),
            drivers::Event::Reduce { production, .. } => Step::Reduce(ProductionId(production.0)),
        });
        Ok(())
    }
}

/// What listeners are told of the first trees, sorted.
fn derivations(driver: &Driver, text: &str) -> Vec<Vec<Step>> {
    let mut values = glr(driver, text).each_tree();
    let next = || {
        let mut steps = Vec::new();
        values.tell(record(&mut steps))?.ok().map(|()| steps)
    };
    let mut all = Vec::from_iter(std::iter::from_fn(next).take(LISTED));
    all.sort();
    all
}

/// The trees under a node as `sexpr` prints them, each after a space, by walking the forest.
fn walked(node: &ForestNode<&str>) -> Vec<String> {
    let mut all = Vec::new();
    for reading in node.readings() {
        let (children, mut rows) = (reading.children(), vec![String::new()]);
        let words = children.iter().flat_map(|child| child.text().split_whitespace());
        assert!(words.eq(node.text().split_whitespace()), "{reading:?} does not cover {node:?}");
        for child in &children {
            let tails = walked(child);
            rows = rows.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect();
        }
        let close = |row| if node.is_part() { row } else { format!(" ({}{row})", node.kind().to_lowercase()) };
        all.extend(rows.into_iter().map(close));
    }
    if all.is_empty() { vec![format!(" {:?}", node.text())] } else { all }
}

/// Checks every way to read the trees of a sentence against `expected`, which are derivations on the tables.
fn check_trees(driver: &Driver, text: &str, expected: &[Vec<Step>], context: &str) {
    let sorted = |mut trees: Vec<String>| {
        trees.sort();
        trees
    };
    let forest = forest(driver, text).expect(context);
    assert_eq!(forest.count(), Some(expected.len() as u128), "{context}");
    let mut written = Vec::from_iter(expected.iter().map(|steps| support::base_steps(&driver.cfg, steps)));
    written.sort();
    assert_eq!(derivations(driver, text), written, "{context}");
    let printed = sorted(expected.iter().map(|steps| support::sexpr(&driver.cfg, steps)).collect());
    assert_eq!(sorted(forest.trees().map(|tree| tree.sexpr()).collect()), printed, "{context}");
    assert_eq!(sorted(walked(&forest.root()).iter().map(|tree| tree[1..].to_owned()).collect()), printed, "{context}");
    assert_eq!(forest.ambiguities().len() == 0, expected.len() == 1, "{context}");
    assert!(printed.contains(&forest.choose(|node| node.readings().last()).unwrap().sexpr()), "{context}");
    assert!(printed.contains(&driver.tree(text).sexpr()), "{context}");

    let mut steps = Vec::new();
    match glr(driver, text)
        .parse(&mut Scanner::new(&driver.tables, Input::text(text.as_bytes()), 0), record(&mut steps))
    {
        Ok(()) => assert_eq!([steps], *written, "{context}"),
        Err(error) => {
            assert!(error.kind() == ErrorKind::Ambiguous && written.len() > 1 && steps.is_empty(), "{context}");
        }
    }
}

/// Whether the canonical automaton, after settling, can make all of `steps`.
fn is_allowed(cfg: &Cfg, canonical: &Canonical, steps: &[Step]) -> bool {
    let token = |step: &Step| if let Step::Symbol(Symbol::Token(token)) = *step { Some(token) } else { None };
    let mut stack = vec![0];
    let makes_all = steps.iter().enumerate().all(|(at, &step)| {
        let next = steps[at..].iter().find_map(token).unwrap_or(TokenId::END);
        let (shift, reductions) = canonical.actions(stack[stack.len() - 1], next);
        let Step::Reduce(id) = step else { return shift.map(|target| stack.push(target)).is_some() };
        stack.truncate(stack.len() - cfg.productions[id].symbols.len());
        stack.push(canonical.transitions[stack[stack.len() - 1]][&Symbol::Rule(cfg.productions[id].rule)]);
        reductions.contains(&id)
    });
    makes_all && canonical.actions(stack[1], TokenId::END).0.is_some()
}

/// Tries `count` grammars, and gives the number of inputs that had several trees.
fn check_random(flavor: Flavor, count: usize) -> usize {
    let mut ambiguous = 0;
    for case in random::grammars(flavor).take(count) {
        let Ok(driver) = Driver::try_new(&case.text) else { continue };
        let (cfg, entry) = (&driver.cfg, driver.cfg.entries[0]);
        let canonical = driver.automaton.has_resolved().then(|| Canonical::new(cfg, entry));
        for tokens in random::inputs(&case.cfg, case.seed, 8) {
            let text = support::text_of(cfg, &tokens);
            let context = format!("{text:?} in\n{}", case.text);
            let parses = match oracle::parse(cfg, entry, &tokens) {
                Ok(parses) => parses,
                Err(rejection) => {
                    let error = forest(&driver, &text).expect_err(&context);
                    if canonical.is_none() {
                        assert_eq!(error.span().start, text.len().min(rejection.at * 2), "{context}");
                        assert_eq!(error.expected(), rejection.expected_names(cfg), "{context}");
                    }
                    continue;
                }
            };
            let count = parses.count();
            ambiguous += usize::from(count != Some(1));
            if count.is_some_and(|count| count <= LISTED as u128) {
                let mut expected = parses.derivations();
                expected.retain(|steps| canonical.as_ref().is_none_or(|automaton| is_allowed(cfg, automaton, steps)));
                match &expected[..] {
                    [] => assert_eq!(forest(&driver, &text).expect_err(&context).span(), driver.error(&text).span()),
                    _ => check_trees(&driver, &text, &expected, &context),
                }
            } else if canonical.is_none() {
                let (forest, mut listed) = (forest(&driver, &text).expect(&context), derivations(&driver, &text));
                assert_eq!(forest.count(), count, "{context}");
                listed.dedup();
                assert_eq!(listed.len(), LISTED, "{context}");
                assert!(forest.choose(|node| node.readings().last()).is_ok(), "{context}");
            }
        }
    }
    ambiguous
}

#[test]
fn textbook_counts() {
    for example in textbook::all() {
        let driver = Driver::new(&example.text);
        for input in example.inputs() {
            let text = input["text"].as_str().unwrap();
            let count = forest(&driver, text).map_or(Some(0), |forest| forest.count());
            assert_eq!(count, Some(input["trees"].as_u64().unwrap_or(0).into()), "{text:?} in {}", example.name);
        }
    }
}

#[test]
fn random_plain_grammars() {
    assert!(check_random(random::PLAIN, 1000) > 200);
}

#[test]
fn random_grammars_with_cycles() {
    assert!(check_random(random::CYCLIC, 600) > 200);
}

#[test]
fn random_grammars_with_precedence() {
    assert!(check_random(random::PRECEDENCE, 300) > 100);
}

#[test]
fn random_grammars_with_ebnf() {
    assert!(check_random(Flavor { cycles: true, ..random::EBNF }, 200) > 50);
    assert!(check_random(random::MIXED, 100) > 20);
}

#[test]
fn many_productions_that_end_at_one_place() {
    let names = Vec::from_iter((0..40).map(|number| format!("t{number}")));
    let rules: String = names.iter().map(|name| format!("{name} = s s;")).collect();
    let driver = Driver::new(&format!(r#"skip " "; s = {} | s s s | "b"; {rules}"#, names.join(" | ")));
    let (cfg, text) = (&driver.cfg, "b b b b b");
    assert_eq!(
        forest(&driver, text).unwrap().count(),
        oracle::count(cfg, cfg.entries[0], &support::tokens_of(cfg, text))
    );
}
