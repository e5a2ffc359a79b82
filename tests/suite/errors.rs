//! What an error says, and how it is shown.

use crate::support;
use crate::support::driver::Driver;
use grammar_drivers::{External, Halt, Input, Lines, Locator, Position, diagnose, parse_deferred};
use grammar_runtime::{Error, ErrorKind};
use std::ops::Range;

const SUM: &str = r##"
    skip r"\s+";
    #[until("*/", nested)] skip "/*";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\["\\n])*""#;
    precedence { left "+"; left "*"; }
    e = e "+" e | e "*" e | "-" atom | atom;
    atom = "(" e ")" | NUMBER | STRING;
"##;

const TEMPLATE: &str = r#"
    skip " ";
    #[push(text)] token OPEN = "'";
    mode text { token TEXT = r"[^'{]+"; #[push(main)] token HOLE = "{"; #[pop] token CLOSE = "'"; }
    #[pop] token END = "}";
    e = r"[a-z]+" | OPEN (TEXT | HOLE e END)* CLOSE?;
"#;

fn notes(error: &Error) -> Vec<(&str, Option<Range<usize>>)> {
    error.notes().iter().map(|note| (note.message(), note.span())).collect()
}

#[test]
fn one_line_names_what_was_expected_and_found() {
    let sum = Driver::new(SUM);
    let error = sum.error("2 * * 3");
    assert_eq!(error.to_string(), "1:5: expected `(`, `-`, NUMBER or STRING, found `*`");
    assert_eq!(format!("{error:?}"), error.to_string());
    assert_eq!(error.expected(), ["NUMBER", "STRING", "`(`", "`-`"]);
    assert_eq!((error.kind(), error.span(), error.assumed()), (ErrorKind::UnexpectedToken, 4..5, None));
    assert_eq!(sum.error("1 2").to_string(), "1:3: expected `*`, `+` or end of input, found `2`");

    let error = sum.error("- ");
    assert_eq!(error.to_string(), "1:3: expected `(`, NUMBER or STRING, found end of input");
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedEnd, 2..2));

    let long = sum.error(&format!("1 \"{}\"", "x".repeat(1000))).to_string();
    assert!(long.ends_with("xxx…`") && long.len() < 120, "{long}");
}

#[test]
fn an_error_is_small_and_goes_into_a_box() {
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
    let boxed: Box<dyn std::error::Error + Send + Sync> = Driver::new(SUM).error("§").into();
    assert!(boxed.to_string().ends_with("found `§`"));
}

#[test]
fn lines_end_three_ways_and_columns_count_characters() {
    let sum = Driver::new(SUM);
    let place = |text: &str| Some(sum.error(text)).map(|error| (error.line(), error.column())).unwrap();
    assert_eq!(place("1\n+\r\n2\r+ \"é漢\" )"), (4, 8));
    assert_eq!(place("1 +\r\n"), (2, 1));
    assert_eq!(place(&format!("{}1 \"é\"", "/*é*/\r\n".repeat(500))), (501, 3));
    assert_eq!((place("\u{feff})"), sum.error("\u{feff})").span()), ((1, 1), 3..4));
}

#[test]
fn every_position_of_a_long_text_is_that_of_counting_byte_by_byte() {
    let (driver, mut rng) = (Driver::new(SUM), fastrand::Rng::with_seed(1));
    for rarity in [2, 40, 3000] {
        let piece = |_| {
            if rng.u32(..rarity) == 0 {
                ["\n", "\r", "\r\n"][rng.usize(..3)]
            } else {
                ["a", "é", "😀"][rng.usize(..3)]
            }
        };
        let text = (0..2500).map(piece).collect::<String>() + "\r";
        let (mut locator, mut line, mut column) = (Locator::new(&driver.tables, text.as_bytes()), 1, 1);
        let lines = Lines::new(&text);
        for (at, byte) in text.bytes().enumerate() {
            if rng.u8(..50) == 0 {
                locator.position(rng.usize(..text.len()));
            }
            assert_eq!(locator.position(at), Position { line, column }, "at {at}");
            assert_eq!(lines.line_column(at), (line, column), "at {at}");
            if byte == b'\n' || byte == b'\r' && !text[at..].starts_with("\r\n") {
                (line, column) = (line + 1, 1);
            } else {
                column += usize::from(text.is_char_boundary(at));
            }
        }
        assert_eq!(locator.position(text.len()), Position { line, column });
        assert_eq!([text.len(), usize::MAX].map(|at| lines.line_column(at)), [(line, column); 2]);
    }
    assert_eq!([0, 3, 4].map(|at| Lines::new("\u{feff}ab").line_column(at)), [(1, 1), (1, 1), (1, 2)]);
    assert_eq!(Lines::new("").line_column(0), (1, 1));
}

grammar_runtime::grammar! {
    mod lists;

    skip r"\s+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    pub e = NUMBER | "(" e* ")" | "[" e* "]";
}

/// Recovery finds its first error on a recognizer from the start, with no copies of a stack to go back to.
#[test]
fn an_error_far_into_a_text_is_the_first_that_recovery_finds() {
    let essence = |error: &Error| {
        let opener = notes(error).into_iter().find(|note| note.0.contains("open"));
        format!("{:?}", (error.span(), error.line(), error.expected(), error.is_incomplete(), opener))
    };
    let (template, mut rng) = (Driver::new(TEMPLATE), fastrand::Rng::with_seed(1));
    let guided = Driver::new(r#"#![contextual] skip " "; e = ("let" r"[a-z]+" ";" | "(" e ")")*;"#);
    for length in [0, 255, 256, 257, 520, 1300] {
        let (mut text, mut closers) = (String::from("\u{feff}("), Vec::new());
        for _ in 0..length {
            match rng.u8(..5) {
                kind @ (0 | 1) => {
                    text.push(['(', '['][usize::from(kind)]);
                    closers.push([')', ']'][usize::from(kind)]);
                }
                2 if !closers.is_empty() => text.extend(closers.pop()),
                _ => text += "1\n",
            }
        }
        for text in ["", "1.", "§"].map(|end| format!("{text}{end}")) {
            assert_eq!(essence(&lists::parse_e(&text).unwrap_err()), essence(&lists::tree_e(&text).errors()[0]));
        }
        let text = "(let let;".repeat(length / 4) + "let let let";
        assert_eq!(essence(&guided.error(&text)), essence(&guided.tree(&text).errors()[0]));
        for text in ["", "x x"].map(|end| "'{'a{b}".repeat(length / 7) + "'{" + end) {
            assert_eq!(essence(&template.error(&text)), essence(&template.tree(&text).errors()[0]));
        }
    }
}

#[test]
fn expected_is_exact_whatever_the_tables_reduce_by_default() {
    let driver = Driver::new(r#"token N = r"[0-9]+"; s = e "."; e = N | "[" e "]" | e "+" N;"#);
    for (text, is_incomplete) in [("[1", true), ("[1.", false)] {
        let error = driver.error(text);
        assert_eq!(error.expected(), ["`+`", "`]`"]);
        assert_eq!(error.is_incomplete(), is_incomplete);
    }
}

#[test]
fn incomplete_means_that_more_input_could_make_it_valid() {
    let sum = Driver::new(SUM);
    for text in ["", "1 +", "(1", "\"ab", "\"ab\\", "1.", "1 + 2 /", "1 /* /* */"] {
        assert!(sum.error(text).is_incomplete(), "{text}");
    }
    for text in [")", "1 1", "1 \"ab", "\"ab\n", "1. ", "1 1.", "§", "\"\\q"] {
        assert!(!sum.error(text).is_incomplete(), "{text}");
    }
    let words = Driver::new(r#"skip " "; s = r"[a-z]+" "then" | "-" "->";"#);
    assert!(words.error("x the").is_incomplete() && words.error("- -").is_incomplete());
    assert!(!words.error("x thy").is_incomplete() && !words.error("x the ").is_incomplete());
}

#[test]
fn a_token_that_does_not_end_is_invalid_at_its_start() {
    let sum = Driver::new(SUM);
    let error = sum.error("-\"ab");
    assert_eq!(error.to_string(), "1:2: expected `(`, NUMBER or STRING, found `\"ab` (unfinished STRING)");
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidText, 1..4));

    let error = sum.error(r#"-"a\qb" + 1"#);
    assert_eq!(error.to_string(), r#"1:2: expected `(`, NUMBER or STRING, found `"a\qb"` (malformed STRING)"#);
    assert_eq!(notes(&error), [("STRING cannot go on with `q`", Some(4..5))]);

    let error = sum.error("1 /* a /* b */\nc");
    assert_eq!(error.to_string(), "1:3: unclosed `/*`: expected `*/`, found end of input");
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidText, 2..4));
}

#[test]
fn an_open_mode_is_an_error_even_where_the_rules_could_end() {
    let error = Driver::new(TEMPLATE).error("'a{ 'b");
    assert!(error.to_string().ends_with("found end of input inside the `'` opened at 1:5"), "{error}");
    assert_eq!((error.span(), error.is_incomplete()), (6..6, true));

    let (driver, text) = (Driver::new(TEMPLATE), "'a");
    assert!(!driver.error(text).expected().contains(&"end of input".into()));
    assert_eq!(driver.tree(text).errors().len(), 1);
}

#[test]
fn an_open_bracket_is_pointed_at() {
    let sum = Driver::new(SUM);
    assert_eq!(notes(&sum.error("(1 + (2) * (3)")), [("this `(` is never closed", Some(0..1))]);
    assert_eq!(notes(&sum.error("((1) 2")), [("this `(` is still open", Some(0..1))]);
    assert_eq!(notes(&sum.error("(1 + * 2)")), []);
    assert_eq!(notes(&sum.error(&format!("-({}1", "1 + ".repeat(500))))[0].1, Some(1..2));
    let intervals = Driver::new(r#"s = ("[" "1" ")")* "x";"#);
    assert_eq!(notes(&intervals.error("[1)")), []);
}

#[test]
fn whitespace_that_nothing_skips_gets_a_hint() {
    let error = Driver::new(r#"s = "a" "b";"#).error("a\tb");
    let rendered = r#"f:1:2: expected `b`, found `\t`
  |
1 | a    b
  |  ^^^^
  = hint: the grammar does not skip this whitespace; `skip r"[ \t]+";` would"#;
    assert_eq!(error.render("f", "a\tb"), rendered);
    let error = Driver::new(r#"skip " "; s = "a" "b";"#).error("a\nb");
    assert!(notes(&error)[0].0.starts_with("no token takes this line break; if lines mean nothing"));
}

#[test]
fn rendering_shows_each_place_under_its_line() {
    let text = format!("(1 +{}\t\"漢e\u{301}\" 22 + 3\r\n", "\r\n".repeat(10));
    let rendered = "\
sum.txt:11:8: expected `)`, `*` or `+`, found `22`
   |
11 |     \"漢e\u{301}\" 22 + 3
   |           ^^
sum.txt:1:1: note: this `(` is still open
   |
 1 | (1 +
   | -";
    assert_eq!(Driver::new(SUM).error(&text).render("sum.txt", &text), rendered);
}

#[test]
fn rendering_tames_long_lines_and_control_characters() {
    let sum = Driver::new(SUM);
    let text = format!("{}){}", "1+".repeat(5000), "+1".repeat(5000));
    let rendered = sum.error(&text).render("f", &text);
    let [.., source, caret] = rendered.lines().collect::<Vec<_>>()[..] else { panic!("{rendered}") };
    assert!(source.starts_with("1 | …1+") && source.ends_with('…') && source.len() < 200, "{source}");
    assert_eq!(source.chars().position(|character| character == ')'), caret.find('^'));

    let text = "\"\u{1b}[2J\u{202e}\" \0";
    let rendered = sum.error(text).render("f", text);
    assert!(rendered.ends_with("found `\\u{0}`\n  |\n1 | \"␛[2J\u{fffd}\" ␀\n  |         ^"), "{rendered}");
}

#[test]
fn rendering_over_another_text_does_not_panic() {
    let error = Driver::new(SUM).error("(1 + 2 3");
    for other in ["", "é", "漢漢漢漢", "\r\n\r\n\r\n\r\n"] {
        assert!(error.render("f", other).starts_with("f:1:8: "));
    }
}

#[test]
fn a_failed_action_has_the_span_of_its_alternative() {
    let driver = Driver::new(
        r#"skip " ";
        s = "k" "l" @{ f()?; } item+ | "k" "m";
        item -> u8 = "(" none "n" ")" => { f()? } | "x" => { 0 };
        none -> u8 = => { f()? };"#,
    );
    let failure = |text, ordinal| diagnose(&driver.tables, Input::text(text), 0, Halt::Action { ordinal, error: "no" });
    let text = " k l x ( n ) ";
    assert_eq!([0, 1, 2].map(|ordinal| failure(text.as_bytes(), ordinal).span()), [1..4, 9..9, 7..12]);
    let error = failure(text.as_bytes(), 2);
    assert_eq!((error.to_string(), error.kind()), ("1:8: no".into(), ErrorKind::Action));
    assert_eq!(error.into_action_error(), Some("no"));
    assert_eq!(failure(b"k l x )", 0).kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn a_syntax_error_wins_over_max_depth_but_not_over_the_stack() {
    let sum = Driver::new(SUM);
    let kind = |text, halt: Halt<()>| diagnose(&sum.tables, Input::text(text), 0, halt).kind();
    assert_eq!(kind(b"((1))", Halt::TooHigh(2)), ErrorKind::TooDeep);
    assert_eq!(kind(b"((1))(", Halt::TooHigh(2)), ErrorKind::UnexpectedToken);
    assert_eq!(kind(b"((1))(", Halt::OutOfStack(1)), ErrorKind::TooDeep);
}

#[test]
fn an_extern_lexer_has_its_errors_passed_on_and_its_spans_made_sound() {
    #[derive(Debug)]
    struct Overflow;
    let driver = Driver::new(r#"extern Tok { "a" = Tok::A; } s = "a"*;"#);
    let a = support::tokens_of(&driver.cfg, "a")[0].0 as u16;

    let text = "a 99";
    let (external, values) = External::collect(
        (text.as_bytes(), grammar_drivers::Encoding::Utf8),
        [(Ok(a), 0..1), (Err(Overflow), 2..4)],
        |&kind: &u16| kind,
    );
    let error = parse_deferred::<String>(&driver.tables, Input::new(text.as_bytes(), Some(&external)), 0, |_| Ok(()))
        .unwrap_err();
    assert_eq!(error.to_string(), "1:3: expected `a` or end of input, found `99`: Overflow");
    assert_eq!((error.kind(), values), (ErrorKind::InvalidText, vec![Some(a), None]));

    let spans = [1..3, 0..1, Range { start: 5, end: 4 }, 7..usize::MAX];
    let (external, _) = External::collect(
        ("éééé".as_bytes(), grammar_drivers::Encoding::Utf8),
        spans.clone().map(|span| (a, span)),
        |&kind: &u16| kind,
    );
    let tokens = Vec::from_iter((0..spans.len()).map(|position| external.get(position)));
    let spans: Vec<_> = tokens.iter().map(|token| token.span()).collect();
    assert_eq!(spans, [2..4, 4..4, 6..6, 8..8]);
    let mut cursor = 0;
    let positions = tokens.iter().map(|&token| external.position(&mut cursor, token));
    assert!(positions.eq((0..4).map(Some)));
}
