//! What `engine(glr)` generates, as a program uses it.

use grammar_runtime::{ErrorKind, grammar};

/// Neither `Clone` nor `Debug`.
struct Number(i64);

grammar! {
    #![engine(glr)]
    mod minus;

    skip " ";
    pub e -> Number = a:e "-" b:e => { Number(a.0 - b.0) } | "(" e ")" | n:r"[0-9]+" => { Number(n.parse()?) };
}

#[test]
fn parse_needs_exactly_one_tree() {
    assert_eq!(minus::ENGINE, "glr");
    assert_eq!(minus::parse_e("(8 - 4) - 2").ok().map(|number| number.0), Some(2));
    let error = minus::parse_e("1 - (8 - 4 - 2)").err().unwrap();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 5..14));
    let readings = "(e (e `8 - 4`) `-` (e `2`)) and as (e (e `8`) `-` (e `4 - 2`))";
    assert_eq!(error.to_string(), format!("1:6: `8 - 4 - 2` is ambiguous: it reads as {readings}"));
}

#[test]
fn values_come_one_for_each_tree_and_lazily() {
    let mut values = Vec::from_iter(minus::values_e("8 - 4 - 2 - 1").map(|value| value.unwrap().0));
    values.sort();
    assert_eq!(values, [1, 3, 5, 5, 7]);
    let long = vec!["1"; 80].join("-");
    assert_eq!(minus::forest_e(&long).unwrap().count(), None);
    assert_eq!(minus::values_e(&long).take(3).flatten().count(), 3);
}

#[test]
fn errors_are_the_same_from_every_function() {
    for (text, kind, span) in [
        ("1 - 2 - - 3", ErrorKind::UnexpectedToken, 8..9),
        ("1 - 2 - ?", ErrorKind::InvalidText, 8..9),
        ("(1 - 2 - 3", ErrorKind::UnexpectedEnd, 10..10),
        ("1 - 99999999999999999999", ErrorKind::Action, 4..24),
    ] {
        let mut errors = Vec::from_iter(minus::values_e(text).map(|value| value.err().unwrap()));
        errors.extend(minus::parse_e(text).err());
        errors.extend(minus::choose_e(text, |node| node.readings().next()).err());
        errors.push(minus::recover_e(text).errors.remove(0));
        assert_eq!(errors.len(), 4, "{text}");
        assert!(errors.iter().all(|error| (error.kind(), error.span()) == (kind, span.clone())), "{errors:?}");
    }
}

#[test]
fn recovery_and_trees_go_through_forks() {
    let text = "1 - 2 - - 3 - (4 - 5";
    let (recovered, tree) = (minus::recover_e(text), minus::tree_e(text));
    assert!(recovered.value.is_some());
    assert_eq!((recovered.errors.len(), tree.errors().len()), (2, 2));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
}

#[test]
fn a_closure_chooses() {
    let mut asked = Vec::new();
    let value = minus::choose_e("8 - 4 - 2 - 1", |node| {
        asked.push(node.text());
        node.readings().max_by_key(|reading| reading.children()[0].span().len())
    });
    assert_eq!((value.unwrap().0, asked), (1, vec!["8 - 4 - 2 - 1", "8 - 4 - 2"]));

    let refused = minus::choose_e("(1 - 2 - 3)", |_| None).err().unwrap();
    assert_eq!((refused.kind(), refused.span()), (ErrorKind::Ambiguous, 1..10));
    let foreign = minus::choose_e("(1 - 2 - 3)", |node| node.forest().root().readings().next()).err().unwrap();
    assert_eq!(foreign.kind(), ErrorKind::Ambiguous);
}

grammar! {
    #![engine(glr)]
    mod logged;
    context log: &mut Vec<&'static str>;

    pub s = @{ log.push("dies"); } "x" "x" "?" | @{ log.push("first"); } x x "!" @{ log.push("last"); };
    x = "x" @{ log.push("x"); };
}

grammar! {
    #![engine(glr)]
    mod unforked;
    context log: &mut Vec<&'static str>;

    pub s = ("x" @{ log.push("x"); })* "!";
}

#[test]
fn actions_run_only_on_a_finished_tree() {
    let mut log = Vec::new();
    assert!(logged::parse_s("xx!!", &mut log).is_err() && unforked::parse_s("xx!!", &mut log).is_err());
    assert!(log.is_empty());
    logged::parse_s("xx!", &mut log).unwrap();
    unforked::parse_s("x!", &mut log).unwrap();
    assert_eq!(logged::values_s("xx?", &mut log).count(), 1);
    assert_eq!(log, ["first", "x", "x", "last", "x", "dies"]);
}

grammar! {
    #![engine(glr)]
    mod shapes;

    skip " ";
    token TEXT = r"<[^>]*>";
    pub twins = TEXT | TEXT;
    pub pieces = "(" ("a" | "a" "a")+ ")";
    pub either = list<"a"> | pair<"a">;
    list<X> = X+;
    pair<X> = X X;
    pub endless -> usize = a:endless b:endless => { a + b + 1 } | => { 0 } | "a" => { 0 };
}

#[test]
fn readings_that_look_alike_are_told_apart() {
    let message = "1:1: `<>` is ambiguous: it reads as (twins `<>`) by alternative 1 and as the same by alternative 2";
    assert_eq!(shapes::parse_twins("<>").unwrap_err().to_string(), message);
    let message = "1:1: `a a` is ambiguous: it reads as (either (list `a a`)) and as (either (pair `a a`))";
    assert_eq!(shapes::parse_either("a a").unwrap_err().to_string(), message);
}

#[test]
fn an_ambiguous_repetition_is_a_part_of_its_rule() {
    let forest = shapes::forest_pieces("( a a )").unwrap();
    let [part] = &Vec::from_iter(forest.ambiguities())[..] else { panic!("{forest:?}") };
    assert_eq!((part.kind(), part.is_part(), part.span()), (shapes::Kind::Pieces, true, 2..5));
    assert_eq!(format!("{forest:?}"), r#"Forest { count: Some(2), first: (pieces "(" "a" "a" ")") }"#);
}

#[test]
fn with_a_cycle_every_tree_has_its_turn() {
    let forest = shapes::forest_endless("a").unwrap();
    assert_eq!(forest.count(), None);
    let trees = Vec::from_iter(forest.trees().take(10).map(|tree| tree.sexpr()));
    for tree in [r#"(endless "a")"#, r#"(endless (endless) (endless "a"))"#, r#"(endless (endless "a") (endless))"#] {
        assert!(trees.iter().any(|other| other == tree), "{tree} is not in {trees:?}");
    }
    assert!(
        shapes::choose_endless("a", |node| node.readings().find(|reading| reading.alternative() == 0)).unwrap() > 0
    );
    assert_eq!(shapes::parse_endless("").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn graphviz_shares_nodes_and_escapes_text() {
    let expected = r#"digraph forest {
  ordering=out;
  n0 [label="twins 0..7", color=red];
  n1 [shape=point, color=red];
  n0 -> n1 [color=red];
  n2 [label="<\"\\N&amp;\\n>", shape=box];
  n1 -> n2;
  n3 [shape=point, color=red];
  n0 -> n3 [color=red];
  n3 -> n2;
}
"#;
    assert_eq!(shapes::forest_twins("<\"\\N&\n>").unwrap().dot().to_string(), expected);
}

grammar! {
    #![engine(glr)]
    #![max_forest(1000)]
    #![max_depth(5)]
    mod limited;

    pub s = s s s | s s | "b";
    pub nested = "(" nested ")" | "x";
    pub list = "x"*;
}

#[test]
fn limits_hold_from_both_sides() {
    assert!(limited::forest_s(&"b".repeat(12)).is_ok());
    for length in [13, 100_000] {
        let error = limited::parse_s(&"b".repeat(length)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::ForestTooLarge);
        assert!(error.to_string().contains("more than 1000 nodes") && error.to_string().contains("max_forest"));
    }
    assert_eq!(limited::forest_list(&"x".repeat(10_000)).unwrap().count(), Some(1));
    assert!(limited::parse_nested("((((x))))").is_ok());
    assert_eq!(limited::parse_nested("(((((x)))))").unwrap_err().kind(), ErrorKind::TooDeep);
}

grammar! {
    #![engine(glr)]
    mod deep;

    // Two stacks live side by side until the last token.
    pub s -> usize = a "!" | b "?";
    a -> usize = one n:a => { n + 1 } | => { 0 };
    b -> usize = other n:b => { n + 1 } | => { 0 };
    one = "x";
    other = "x";
}

#[test]
fn a_deep_forest_needs_no_native_stack() {
    let work = || {
        let text = "x".repeat(30_000) + "?";
        assert_eq!(deep::parse_s(&text).unwrap(), 30_000);
        let forest = deep::forest_s(&text).unwrap();
        assert_eq!((forest.count(), forest.ambiguities().len()), (Some(1), 0));
        assert!(format!("{forest:?}").len() > text.len() && forest.dot().to_string().len() > text.len());
    };
    std::thread::Builder::new().stack_size(256 * 1024).spawn(work).unwrap().join().unwrap();
}

#[derive(Clone)]
enum Tok {
    Plus,
    Word(String),
}

grammar! {
    #![engine(glr)]
    mod external;

    extern Tok {
        "+" = Tok::Plus;
        WORD -> String = Tok::Word(word) => { word };
    }
    pub e -> String = a:e "+" b:e => { format!("({a}{b})") } | WORD;
}

#[test]
fn an_extern_lexer() {
    let token = |text: &str| if text == "+" { Tok::Plus } else { Tok::Word(text.into()) };
    let tokens = |text: &'static str| (0..text.len()).map(move |at| (token(&text[at..=at]), at..at + 1));
    assert_eq!(external::parse_e("a+b", tokens("a+b")).unwrap(), "(ab)");
    let text = "a+b+c";
    assert_eq!(external::parse_e(text, tokens(text)).unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(external::forest_e(text, tokens(text)).unwrap().count(), Some(2));
    let mut values = Vec::from_iter(external::values_e(text, tokens(text)).flatten());
    values.sort();
    assert_eq!(values, ["((ab)c)", "(a(bc))"]);
    assert!(values.contains(&external::choose_e(text, tokens(text), |node| node.readings().next()).unwrap()));
    assert_eq!(external::paths_e([(1, token("a"), 2), (2, token("+"), 1)]), [(1, 2)]);
}

#[test]
fn paths_take_any_vertices() {
    let edges = [("p", "1", "q"), ("q", "-", "r"), ("r", "23", "s"), ("s", "no token", "p")];
    assert_eq!(minus::paths_e(edges), [("p", "q"), ("p", "s"), ("r", "s")]);
    let query = minus::query_e(edges).sources(["p"]);
    assert_eq!(Vec::from_iter(query.witnesses().map(|witness| witness.edges)), [vec![0], vec![0, 1, 2]]);
}

grammar! {
    #![engine(glr)]
    mod unforked_external;
    context log: &mut Vec<String>;

    extern Tok {
        "+" = Tok::Plus;
        WORD -> String = Tok::Word(word) => { word };
    }
    pub e = word:WORD @{ log.push(word.clone()); } "+";
}

#[test]
fn extern_tokens_are_recognised_before_any_action_too() {
    let (mut log, word) = (Vec::new(), || (Tok::Word("a".into()), 0..1));
    assert!(unforked_external::parse_e("a", [word()], &mut log).is_err());
    unforked_external::parse_e("a+", [word(), (Tok::Plus, 1..2)], &mut log).unwrap();
    assert_eq!(log, ["a"]);
}

grammar! {
    #![engine(glr)]
    mod generic<'a, T: From<&'input str> + std::ops::Add<Output = T>>;
    context runs: &mut usize;
    context weights: &'a [u8];
    error std::fmt::Error;

    #[push(quoted)]
    token OPEN = "<";
    mode quoted {
        token TEXT = r"[a-z]+";
        #[pop]
        token CLOSE = ">";
    }
    pub e -> T = a:e b:e => { *runs += weights.len(); a + b } | OPEN text:TEXT CLOSE => { text.into() };
}

#[test]
fn generics_contexts_and_modes() {
    use std::borrow::Cow;
    let mut runs = 0;
    assert!(generic::values_e::<Cow<str>>("<a><b><c>", &mut runs, &[1]).all(|value| value.unwrap() == "abc"));
    let chosen: Cow<str> = generic::choose_e("<a><b><c>", |node| node.readings().next(), &mut runs, &[1]).unwrap();
    assert_eq!((&*chosen, runs), ("abc", 6));
    assert!(generic::parse_e::<Cow<str>>("<a><b", &mut runs, &[]).unwrap_err().is_incomplete());
}
