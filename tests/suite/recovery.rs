//! Repairs, `@error` and skipping, and the trees that come of them.

use crate::support;
use crate::support::driver::Driver;
use grammar_drivers::{Event, External, Halt, Input, Scanner, recover, tree};
use grammar_runtime::{Error, ErrorKind, Recovery, Visit};

const TOKENS: &str = r##"skip r"\s+"; skip COMMENT = r"#.*"; token ID = r"[a-z]+"; token N = r"[0-9]+";"##;

const STATEMENTS: &str = r#"
    file = statement*;
    statement = ID "=" e ";" | "{" statement* "}";
    e = e "+" atom | atom;
    atom = N | "(" e ")" | "[" e ** "," "]";
"#;

fn driver(rules: &str) -> Driver {
    Driver::new(&format!("{TOKENS} {rules}"))
}

fn with_error_alternative() -> Driver {
    driver(&STATEMENTS.replace(r#""}";"#, r#""}" | @error ";";"#))
}

/// Checks the tokens that actions see, and what each error assumed.
#[track_caller]
fn check(driver: &Driver, text: &str, repaired: &str, assumed: &[&str]) {
    let (actual, errors) = driver.recover(text);
    assert_eq!(errors.iter().filter_map(Error::assumed).collect::<Vec<_>>(), assumed);
    assert_eq!(actual.as_deref(), Some(repaired));
}

#[test]
fn each_error_says_what_was_assumed() {
    let driver = driver(STATEMENTS);
    check(&driver, "a = (1 + 2; b = 3;", "a = ( 1 + 2 ) ; b = 3 ;", &["missing `)`"]);
    check(&driver, "a = 1); b = 3;", "a = 1 ; b = 3 ;", &["skipped `)`"]);
    check(&driver, "a + 1; b = 3;", "a = 1 ; b = 3 ;", &["replaced `+` by `=`"]);
    check(&driver, "a 1 b = 3;", "a = 1 ; b = 3 ;", &["missing `=`, missing `;` after `1`"]);
    check(&driver, "{ a = [(", "{ a = [ ( 1 ) ] ; }", &["missing N, `)`, `]`, `;` and `}`"]);
    let error = &driver.recover("a = (1;").1[0];
    assert_eq!(error.to_string(), "1:7: expected `)` or `+`, found `;` (missing `)`)");
    assert_eq!((error.recovery(), error.notes()[0].span()), (Some(Recovery::Repair), Some(4..5)));
}

#[test]
fn of_equal_repairs_the_one_that_gets_furthest_wins() {
    let driver = driver(r#"s = "x" ("(" N* ")" | "[" N* "]");"#);
    let numbers = "1 ".repeat(400);
    check(&driver, &format!("x {numbers}]"), &format!("x [ {numbers}]"), &["missing `[`"]);
    check(&driver, &format!("x {numbers})"), &format!("x ( {numbers})"), &["missing `(`"]);
}

#[test]
fn a_mistake_is_looked_for_before_the_place_where_it_shows() {
    let driver = driver(r#"s = "{" item* "}" "."; item = ID ";" | "{" item* "}";"#);
    let text = "{ a; } b; c; d; } .";
    check(&driver, text, "{ a ; { } b ; c ; d ; } .", &["missing `{` at 1:6"]);
    let error = &driver.recover(text).1[0];
    assert_eq!((error.span(), error.notes()[0].span()), (7..8, Some(5..6)));
}

#[test]
fn invalid_text_is_recovered_from() {
    let driver = driver(r#"s = (ID "=" N ";")*;"#);
    check(&driver, "a = § 1; b = ; c = 3;", "a = 1 ; b = 1 ; c = 3 ;", &["skipped `§`", "missing N"]);
    check(
        &driver,
        "a = § § §; b § = § 2;",
        "a = 1 ; b = 2 ;",
        &["replaced `§ § §` by N", "skipped `§`", "skipped `§`"],
    );
}

#[test]
fn skipping_takes_over_where_no_repair_is_found() {
    let text = format!("a = (1 {} ; b = 2;", "= + ".repeat(40));
    let (repaired, errors) = driver(STATEMENTS).recover(&text);
    assert_eq!(errors[0].recovery(), Some(Recovery::Fallback));
    assert!(repaired.unwrap().ends_with(") ; b = 2 ;"));
}

#[test]
fn an_error_alternative_comes_first() {
    let driver = with_error_alternative();
    check(&driver, "a = 1; b = (2 + ; c = 3;", "a = 1 ; b = (2 + ; c = 3 ;", &["skipped `b = (2 +`"]);
    check(&driver, "{ a = § 1; } ;", "{ a = § 1 ; }  ;", &["skipped `a = § 1`", "something is missing"]);
    let tree = driver.tree("a = 1 2; b");
    let sexpr = r#"(file (statement (ERROR "a" "=" "1" "2") ";") (statement "b" (MISSING `=`) (e"#;
    assert!(tree.sexpr().starts_with(sexpr), "{tree:?}");
    let ways: Vec<_> = tree.errors().iter().filter_map(Error::recovery).collect();
    assert_eq!(ways, [Recovery::ErrorAlternative, Recovery::Repair]);
}

#[test]
fn an_error_alternative_is_never_expected_or_taken_by_a_parse() {
    assert_eq!(with_error_alternative().error(";").expected(), ["ID", "`{`", "end of input"]);
}

#[test]
fn an_error_after_a_block_does_not_reopen_it() {
    let driver = driver(r#"s = (ID block "." | @error ".")*; block = "{" (N | @error ";")* "}";"#);
    check(&driver, "a { 1 } ; b { } .", "a { 1 } ; b { } .", &["skipped `a { 1 } ; b { }`"]);
}

#[test]
fn a_parse_that_precedence_leaves_no_end_gives_no_value() {
    let driver = driver(r#"s = #[greedy] ID* ID;"#);
    let (value, errors) = driver.recover("a b");
    assert_eq!((value, errors.len()), (None, 1));
    assert_eq!(driver.tree("a b").sexpr(), r#"(s (ERROR "a" "b"))"#);
}

#[test]
fn a_failed_action_ends_the_errors() {
    let driver = driver(STATEMENTS);
    let listener = |step| match step {
        Event::Reduce { .. } => Err(Halt::Action { ordinal: 0, error: "no" }),
        Event::Shift { .. } => Ok(()),
    };
    let (has_finished, errors) = recover(&driver.tables, Input::text(b"a = 1"), 0, &mut { listener });
    let errors: Vec<_> = errors.iter().map(|error| (error.kind(), error.span())).collect();
    assert_eq!((has_finished, errors), (false, vec![(ErrorKind::UnexpectedEnd, 5..5), (ErrorKind::Action, 4..5)]));
}

#[test]
fn a_tree_marks_what_was_skipped_inserted_and_given_up() {
    let driver = driver(STATEMENTS);
    let tree = driver.tree("\u{feff}a = § 1 # one\n");
    assert_eq!(tree.sexpr(), r#"(file (statement "a" "=" (ERROR "§") (e (atom "1")) (MISSING `;`)))"#);
    let marks = |node: grammar_runtime::Node<_>| (node.is_skipped(), node.is_inserted(), node.is_error());
    let leaves: Vec<_> =
        tree.leaves().filter(|leaf| leaf.text() != " ").map(|leaf| (leaf.kind(), marks(leaf))).collect();
    let (plain, skipped) = ((false, false, false), (true, false, false));
    let expected = [
        ("Skipped_", skipped),
        ("Id", plain),
        ("Literal_", plain),
        ("Error_", (false, false, true)),
        ("N", plain),
        ("Literal_", (false, true, false)),
        ("Comment", skipped),
        ("Skipped_", skipped),
    ];
    assert_eq!(leaves, expected);
    let one = tree.node_at(tree.text().find('1').unwrap()).unwrap();
    assert_eq!(
        format!("{:?}", one.ancestors().collect::<Vec<_>>()),
        "[atom@10..11, e@10..11, statement@3..11, file@0..18]"
    );
    assert_eq!(tree.node_at(tree.text().len()), None);
}

#[test]
fn a_tree_keeps_the_rules_that_were_multiplied_out() {
    let driver = driver(r#"s = maybe<"pub"> ID ":" | ID "!"; maybe<X> = X?;"#);
    assert!(driver.automaton.conflicts.is_empty());
    let tree = driver.tree(" x :");
    assert_eq!(tree.sexpr(), r#"(s (maybe) "x" ":")"#);
    assert_eq!(format!("{:?}", tree.root().children().nth(1).unwrap()), "maybe@1..1");
}

#[test]
fn inlined_rules_change_no_tree() {
    let rules = r#"s = e*; e = head "(" e* ")" | "!" head; head = name | head2 "."; head2 = N N; name = ID;"#;
    let (plain, inlined) = (driver(rules), driver(&rules.replace("; head", "; #[inline] head")));
    let deep = format!("{}{}", "f (".repeat(500), ")".repeat(500));
    for text in [" f # c\n ( 1 2 . § ( ) ! g ) ! 1 2 . ", "f 1 2 (", &deep] {
        let nodes = |driver: &Driver| format!("{:?}", driver.tree(text).walk().collect::<Vec<_>>());
        assert_eq!(nodes(&plain), nodes(&inlined));
    }
}

#[test]
fn the_gaps_of_an_extern_lexer_are_skipped_leaves() {
    let driver = Driver::new(r#"extern Tok { "a" = Tok::A; "b" = Tok::B; } s = "a" "b";"#);
    let (text, a) = (" a ?", support::tokens_of(&driver.cfg, "a")[0].0 as u16);
    let (external, _) =
        External::collect((text.as_bytes(), grammar_drivers::Encoding::Utf8), [(a, 1..2)], |&kind: &u16| kind);
    let tree = tree(
        &driver.tables,
        Scanner::new(&driver.tables, Input::new(text.as_bytes(), Some(&external)), 0),
        &driver.kinds,
    )
    .of(text);
    let leaves: Vec<_> = tree.leaves().map(|leaf| (leaf.text(), leaf.is_skipped())).collect();
    assert_eq!(leaves, [(" ", true), ("a", false), ("", false), (" ?", true)]);
}

// These are large enough not to end, or to overflow the stack, if something is quadratic or recursive.

#[test]
fn deep_nesting_is_closed_walked_and_printed() {
    let (driver, text) = (driver(STATEMENTS), format!("a = {}", "(".repeat(50_000)));
    let tree = driver.tree(&text);
    assert_eq!(tree.errors()[0].assumed(), Some("missing N, `)`, `)`, `)`, `)`, `)`, `)`, `)` and 49994 more"));
    assert_eq!(tree.walk().filter(|visit| matches!(visit, Visit::Leave(_))).count(), tree.node_count());
    assert!(format!("{tree:?}").len() > 1_000_000);
}

#[test]
fn errors_all_along_a_right_recursive_list_are_each_found() {
    for rules in [r#"s = ID "=" N ";" s | ();"#, r#"s = ID "=" N ";" s | "!" @error "!" | ();"#] {
        assert_eq!(driver(rules).tree(&"a = 1; ; ".repeat(5_000)).errors().len(), 5_000);
    }
}

#[test]
fn forks_that_die_deep_in_a_list_stay_cheap() {
    let driver = driver(r#"s = list "a" "b"; list = x "a" "c" list | (); x = ();"#);
    assert!(!driver.automaton.conflicts.is_empty());
    let text = "a c ".repeat(30_000);
    assert!(driver.derive(&format!("{text} a b")).is_ok());
    assert_eq!(driver.error(&format!("{text} a a")).expected(), ["`b`", "`c`"]);
}

#[test]
fn garbage_ends_in_a_sentence() {
    let mut rng = fastrand::Rng::with_seed(7);
    let text: String = (0..3_000).filter_map(|_| rng.choice(b"a1=;+,()[]{} ?".map(char::from))).collect();
    assert!(driver(STATEMENTS).recover(&text).0.is_some());
    assert!(with_error_alternative().recover(&text).0.is_some());
}

/// The children of a small node find it in another way than those of a large one.
#[test]
fn a_node_of_any_size_is_the_parent_of_its_children() {
    let driver = Driver::new(r#"skip " "; list = "(" (list | "a")* ")";"#);
    for count in 0..70 {
        let text = format!(" (({0}) a {0} (a)) ", "a ".repeat(count / 2) + &"a".repeat(count % 2));
        let tree = driver.tree(&text);
        assert!(
            tree.root().descendants().all(|node| node.children().all(|child| child.parent() == Some(node))),
            "{text}"
        );
        assert_eq!(tree.root().parent(), None);
    }
}
