//! The parser that decides forks by looking ahead and remembers chains of unit reductions, held against the forest.

use crate::support::driver::Driver;
use crate::support::{random, text_of};
use fastrand::Rng;
use grammar_drivers::lr::{Stop, only_derivation};
use grammar_drivers::{END, Event, Halt, Input, Scanner, TokenSource, parse_deferred, run_lr, tree_of_tokens};
use grammar_glr::{Glr, MAX_FOREST};
use grammar_runtime::{ErrorKind, Tree, Visit};
use std::ops::Range;

#[test]
fn forks_are_decided_as_the_forest_has_it() {
    let (mut decided, mut undecided) = (0, 0);
    for flavor in [random::PLAIN, random::EBNF, random::MIXED, random::CYCLIC] {
        for case in random::grammars(flavor).take(120) {
            let Ok(driver) = Driver::try_new(&case.text) else { continue };
            for tokens in random::inputs(&case.cfg, case.seed, 12) {
                match check(&driver, &format!(" {} ", text_of(&driver.cfg, &tokens)), &case.text) {
                    Ok(tried) => decided += usize::from(tried > 0),
                    Err(stop) => undecided += usize::from(stop == Stop::Undecided),
                }
            }
        }
    }
    assert!(decided > 200 && undecided > 200, "{decided} inputs with forks were decided, and {undecided} were not");
}

#[test]
fn preferences_drop_the_branches_that_the_forest_drops() {
    let (mut rng, mut settled) = (Rng::with_seed(1), 0);
    for case in random::grammars(random::PLAIN).take(300).chain(random::grammars(random::MIXED).take(100)) {
        let mut rank = |piece: &str| match rng.u8(..3) {
            rank @ 1.. if piece.ends_with('|') => format!("{piece} #[prefer({rank})]"),
            _ => piece.to_owned(),
        };
        let grammar =
            String::from("#![engine(glr)]") + &case.text.split_inclusive('|').map(&mut rank).collect::<String>();
        let (Ok(driver), Ok(unranked)) = (Driver::try_new(&grammar), Driver::try_new(&case.text)) else { continue };
        for tokens in random::inputs(&case.cfg, case.seed, 12) {
            let text = text_of(&case.cfg, &tokens);
            settled += usize::from(check(&driver, &text, &grammar).is_ok() && check(&unranked, &text, "").is_err());
        }
    }
    assert!(settled > 50, "only {settled} ambiguities were settled");
}

#[test]
fn chains_of_unit_reductions_make_the_same_moves_and_nodes() {
    let mut rng = Rng::with_seed(1);
    for round in 0..30 {
        // Every other grammar forks before each call, on whether it is one.
        let fork = if round % 2 == 0 { "" } else { r#"| name "(" level0 ")" "!"; name = "x""# };
        let mut grammar = format!(r#"skip " "; pub all = (level0 ";")*; level9 = "x" ["(" level0 ")"] {fork};"#);
        for (level, operator) in ('a'..='i').enumerate() {
            let (this, next) = (format!("level{level}"), format!("level{}", level + 1));
            grammar += &match rng.u8(..4) {
                0 => format!(r#"{this} = {this} "{operator}" {next} | {next};"#),
                1 => format!(r#"{this} = {next} ("{operator}" {next})*;"#),
                2 => format!(r#"{this} = {next} tail{level}; tail{level} = ("{operator}" {next})*;"#),
                _ => format!(r#"{this} = {next} ++ "{operator}";"#),
            };
        }
        let driver = Driver::new(&grammar);
        let text: String = (0..100).map(|_| expression(&mut rng, 2, !fork.is_empty()) + " ; ").collect();
        assert_eq!(check(&driver, &text, &grammar).map(|tried| tried > 0), Ok(!fork.is_empty()), "{grammar}");
    }
}

#[test]
fn a_branch_that_dies_deep_in_a_list_is_given_up_in_linear_time() {
    let driver = Driver::new(r#"pub all = list "x" "!"; list = "x" list | "x";"#);
    assert!(check(&driver, "xxxxx!", "").is_ok());
    assert_eq!(check(&driver, &("x".repeat(5000) + "!"), ""), Err(Stop::Undecided));
}

fn expression(rng: &mut Rng, depth: usize, may_exclaim: bool) -> String {
    let operand = |rng: &mut Rng| match rng.u8(..if depth == 0 { 1 } else { 4 }) {
        0 | 1 => String::from("x"),
        kind => {
            format!("x({}){}", expression(rng, depth - 1, may_exclaim), if kind == 3 && may_exclaim { "!" } else { "" })
        }
    };
    (0..rng.u8(..3)).fold(operand(rng), |left, _| format!("{left} {} {}", rng.char('a'..='i'), operand(rng)))
}

/// Checks all that is built on one path, and gives the steps that its forks took.
fn check(driver: &Driver, text: &str, grammar: &str) -> Result<usize, Stop> {
    let (tables, context) = (&driver.tables, format!("{text:?} in\n{grammar}"));
    let glr = |limit| Glr { tables, input: Input::text(text.as_bytes()), entry: 0, limit };
    let scanner = || Scanner::new(tables, Input::text(text.as_bytes()), 0);
    let (mut source, forest) = (scanner(), glr(MAX_FOREST).forest(text, &driver.kinds));
    let mut cursor = source.start();
    let outcome = only_derivation(&tables.lr, &tables.grammar, 0, &mut || source.next(&mut cursor).kind);
    let tried = outcome.map(|it| it.tried).inspect_err(|&stop| {
        assert!(stop == Stop::Undecided || forest.is_err(), "{context}");
    })?;
    let forest = forest.unwrap();
    assert_eq!(forest.count(), Some(1), "{context}");

    let expected = events(|listener| glr(MAX_FOREST).each_tree().tell(listener).unwrap().is_ok());
    assert_eq!(events(|listener| glr(MAX_FOREST).parse(&mut scanner(), listener).is_ok()), expected, "{context}");
    assert_eq!(
        events(|listener| parse_deferred(tables, Input::text(text.as_bytes()), 0, listener).is_ok()),
        expected,
        "{context}"
    );
    if tables.lr.is_deterministic() && !tables.grammar.has_inlined() {
        let told = events(|listener| run_lr(&tables.lr, 0, &mut scanner(), listener).is_ok());
        assert_eq!(told, expected, "{context}");
    }
    for limit in [1, 10, 30, 100] {
        let refusal = glr(limit).parse::<()>(&mut scanner(), |_| Ok(())).err().map(|error| error.kind());
        assert_eq!(
            refusal,
            glr(limit).forest(text, &driver.kinds).err().map(|_| ErrorKind::ForestTooLarge),
            "{context}"
        );
    }

    // One token at a time, so that the buffer runs out everywhere.
    let mut cursor = source.start();
    let tree = tree_of_tokens(tables, 0, text.as_bytes(), &driver.kinds, &mut |tokens| {
        assert!(tokens.last().is_none_or(|last| last.kind != END), "{context}");
        tokens.push(source.next_raw(&mut cursor));
    });
    assert_eq!(tree.is_some(), tables.grammar.is_built_in_one_pass, "{context}");
    let expected = outline(&forest.trees().next().unwrap());
    assert!(
        tree.map(|it| it.of(text)).iter().chain([&driver.tree(text)]).all(|tree| outline(tree) == expected),
        "{context}"
    );
    Ok(tried)
}

type Listener<'a> = &'a mut dyn FnMut(Event) -> Result<(), Halt<()>>;

fn events(parse: impl FnOnce(Listener) -> bool) -> Vec<String> {
    let mut events = Vec::new();
    assert!(parse(&mut |event| {
        events.push(format!("{event:?}"));
        Ok(())
    }));
    events
}

/// The kind, span and depth of each node, in order.
fn outline<'k>(tree: &Tree<&'k str>) -> Vec<(&'k str, Range<usize>, usize)> {
    let entered = tree.walk().filter_map(|visit| if let Visit::Enter(node) = visit { Some(node) } else { None });
    entered.map(|node| (node.kind(), node.span(), node.ancestors().take(50).count())).collect()
}
