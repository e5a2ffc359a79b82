//! The lexer's DFA, run by the table lexer.

use crate::support::lexing::LexerOnly;
use crate::token_sets::{oracle::Oracle, random};
use grammar_core::cfg::{Cfg, TokenId};
use grammar_core::lexer::{self, Lexer};
use grammar_drivers::lexer::{Candidates, LexicalError};
use grammar_drivers::{END, INVALID, Input, Scanner, Token, TokenSource};

struct Built {
    cfg: Cfg,
    lexer: Lexer,
    tables: LexerOnly,
}

impl Built {
    fn new(grammar: &str) -> Self {
        let cfg = grammar_core::lower_text(grammar).unwrap().cfg;
        let lexer = lexer::build(&cfg).unwrap();
        Self { tables: LexerOnly::new(&lexer), cfg, lexer }
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        self.tables.lex(text).0
    }

    fn names(&self, candidates: Candidates) -> String {
        candidates
            .iter()
            .map(|kind| self.cfg.tokens[TokenId(kind.into())].written.as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// Each token that is not skipped: a literal as its text, another token with its name, invalid text with its error.
    fn show(&self, text: &str) -> String {
        let (tables, mut shown) = (self.tables.tables(), Vec::new());
        let mut scanner = Scanner::new(&tables, Input::text(text.as_bytes()), 0);
        let mut cursor = scanner.start();
        loop {
            let token @ Token { kind, start, end } = scanner.next_in_any_mode(&mut cursor);
            let name = match scanner.error_in(token, cursor) {
                Some(LexicalError::Stray | LexicalError::External(_)) => "stray".into(),
                Some(LexicalError::Unfinished { candidates }) => format!("unfinished[{}]", self.names(candidates)),
                Some(LexicalError::Broken { at, candidates }) => format!("broken@{at}[{}]", self.names(candidates)),
                Some(LexicalError::Unclosed { opener, closer, .. }) => {
                    format!("unclosed[{} {}]", &text[opener.span()], String::from_utf8(closer).unwrap())
                }
                Some(LexicalError::Miscounted { .. }) => "miscounted".into(),
                None if kind == END => return shown.join(" "),
                None => match &self.cfg.tokens[TokenId(kind.into())] {
                    token if token.is_skipped() => continue,
                    token if token.written.ends_with(['"', 'i']) => String::new(),
                    token => token.written.clone(),
                },
            };
            shown.push(if name.is_empty() {
                text[start..end].into()
            } else {
                format!("{name}({})", &text[start..end])
            });
        }
    }
}

const ID: &str = r#"skip r"\s+"; token ID = r"[a-z]+";"#;

#[track_caller]
fn check(grammar: &str, cases: &[(&str, &str)]) {
    let built = Built::new(grammar);
    for (text, expected) in cases {
        assert_eq!(built.show(text), *expected);
    }
}

#[test]
fn agrees_with_the_regex_crate_on_random_tokens() {
    let mut built_count = 0;
    for seed in 0..400 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let grammar = random::grammar(rng);
        let Ok(cfg) = grammar_core::lower_text(&grammar).map(|lowered| lowered.cfg) else { continue };
        let Ok(lexer) = lexer::build(&cfg) else { continue };
        let (oracle, built) = (Oracle::new(&cfg), Built { tables: LexerOnly::new(&lexer), cfg, lexer });
        built_count += 1;
        for text in (0..8).map(|_| random::text(rng, 14)) {
            let mut position = 0;
            for token in built.tokens(&text) {
                let found = Some(token).filter(|token| token.kind != INVALID);
                assert_eq!(found, oracle.lex(&text, position), "seed {seed}, {text:?} at {position}:\n{grammar}");
                assert!(token.start == position && token.end > position && text.is_char_boundary(token.end));
                position = token.end;
            }
            assert_eq!(position, text.len());
        }
    }
    assert!(built_count > 150, "only {built_count} token sets were sound");
}

#[test]
fn the_longest_match_falls_back() {
    let grammar = r#"token N = r"[0-9]+"; token F = r"[0-9]+\.[0-9]+"; s = ("." | "..." | N | F)*;"#;
    check(grammar, &[("1..2", "N(1) . . N(2)"), ("1.2...", "F(1.2) ...")]);
}

#[test]
fn a_lazy_repetition_stays_lazy() {
    let grammar = format!(r#"{ID} token C = r"<!(?s:.)*?!>"; s = (C | ID)*;"#);
    check(&grammar, &[("<!a!> x <!b\n!!>", "C(<!a!>) ID(x) C(<!b\n!!>)")]);
}

#[test]
fn a_repetition_that_prefers_an_empty_round_stops() {
    check(r#"token T = r"x(?:|a)*b??"; token A = "a"; s = (T | A)*;"#, &[("xaa", "T(x) A(a) A(a)")]);
    check(r#"#[until("$1]")] token T = r"<((?:|a)*)a*>"; s = T*;"#, &[("<aa>]", "T(<aa>])")]);
}

#[test]
fn ties_go_to_priority_then_a_guard_then_a_literal() {
    let grammar = format!(
        r#"{ID} #[before(r"[(:]")] token CALL = r"[a-z]+"; #[priority(1)] token HEX = r"[a-f]+";
           s = (ID | CALL | HEX | "get" | "(")*;"#
    );
    check(&grammar, &[("get getter get( cafe(", "get ID(getter) CALL(get) ( HEX(cafe) (")]);
}

#[test]
fn a_guard_judges_only_its_tokens_longest_match() {
    let grammar = r#"#[not_before(r"[.]")] token N = r"[0-9]+"; s = (N | "1" | "." | " ")*;"#;
    check(grammar, &[("112 12", "N(112)   N(12)"), ("112.", "1 1 broken@3[N](2) .")]);
}

#[test]
fn literals_can_ignore_case() {
    let grammar = r#"skip " "; token W = r"\w+"; s = (W | "ask"i | "привет"i)*;"#;
    check(grammar, &[("AsK ПриВет asks aſk", "AsK ПриВет W(asks) W(aſk)")]);
}

#[test]
fn an_opener_runs_on_through_its_closer() {
    let grammar = format!(
        r#"{ID} #[until("*)", nested)] skip "(*"; skip r"--.*"; #[until("]$1]")] skip r"--\[(=*)\[";
           #[until("\n$1")] token HERE = r"<<-? *([A-Z]+)\n"; s = (ID | HERE)*;"#
    );
    let cases = [
        ("a (* (* b *) c *) d", "ID(a) ID(d)"),
        ("a --[==[ ]] \n ]==] b --[= c", "ID(a) ID(b)"),
        ("<<- END\nx\nEN\nEND y", "HERE(<<- END\nx\nEN\nEND) ID(y)"),
        ("a (* (* b *)", "ID(a) unclosed[(* *)]((* (* b *))"),
        ("--[=[ ]]", "unclosed[--[=[ ]=]](--[=[ ]])"),
    ];
    check(&grammar, &cases);
}

#[test]
fn modes_nest() {
    let built = Built::new(&format!(
        r#"{ID} #[push(string)] token OPEN = "'"; #[pop] token BACK = "}}";
           mode string {{ token TEXT = r"[^'{{]+"; #[push(main)] token HOLE = "{{"; #[pop] token CLOSE = "'"; }}
           s = (ID | OPEN | BACK | TEXT | HOLE | CLOSE)*;"#
    ));
    let expected = "BACK(}) OPEN(') TEXT(a ) HOLE({) ID(b) OPEN(') TEXT(}) CLOSE(') BACK(}) CLOSE(') ID(c)";
    assert_eq!(built.show("} 'a { b '}'}' c"), expected);
    assert_eq!(built.tables.lex("'a{b 'c'").1.map(|opener| opener.start), Some(2));
}

#[test]
fn invalid_text_is_explained_and_passed() {
    let grammar = format!(r#"{ID} token S = r"'([^'\\\n]|\\[n'])*'"; s = (ID | S | "!=")*;"#);
    let cases = [
        ("a §§? b", "ID(a) stray(§§?) ID(b)"),
        ("a !b", r#"ID(a) broken@3["!="](!) ID(b)"#),
        (r"'a\q b\'' c", r"broken@3[S]('a\q b\'') ID(c)"),
        ("'a b\nc", "broken@4[S]('a b) ID(c)"),
        ("a 'b", "ID(a) unfinished[S]('b)"),
    ];
    check(&grammar, &cases);
}

#[test]
fn a_token_near_the_end_could_grow() {
    let built = Built::new(r#"token F = r"[0-9]+(\.[0-9]+)?"; s = (F | "." | ";")*;"#);
    let tables = built.tables.tables();
    let mut scanner = Scanner::new(&tables, Input::text(b"1;2."), 0);
    let mut cursor = scanner.start();
    let growth = [(); 4].map(|()| {
        let (before, token) = (cursor, scanner.next(&mut cursor));
        // An emitted lexer leaves no record of how far it has looked, as one that has not run at all.
        let mut emitted = Scanner::new(&tables, Input::text(b"1;2."), 0).with_emitted(|_, _, _| unreachable!());
        [&mut scanner, &mut emitted].map(|scanner| {
            let mut names = String::new();
            scanner.could_grow(before, token, |kind| {
                names += &built.cfg.tokens[TokenId(kind.into())].written;
                false
            });
            names
        })
    });
    assert_eq!(growth, ["", "", "F", ""].map(|names| [names; 2]));
}

#[test]
fn a_byte_order_mark_is_passed_over_unless_kept() {
    check(r#"s = "a";"#, &[("\u{feff}a", "a")]);
    check(r#"#![keep_bom] s = "a";"#, &[("\u{feff}a", "stray(\u{feff}) a")]);
}

#[test]
fn only_a_first_line_is_passed_over() {
    let cases = [("#!a\r\na", "a"), ("\u{feff}#!\ra", "a"), ("#! a", ""), ("#a", "# a"), ("#!\n#!", "# stray(!)")];
    check(r##"#![skip_first_line("#!")] s = "#" "a";"##, &cases);
}

/// Each of these takes hours if a run in vain is ever repeated.
#[test]
fn hostile_input_is_lexed_in_linear_time() {
    let count = |grammar: &str, text: String| Built::new(grammar).tokens(&text).len();
    assert_eq!(count(r#"s = ("a" | r"a+b")*;"#, "a".repeat(1_000_000)), 1_000_000);
    assert_eq!(count(r#"s = ("é" | r"(ééé)+b")*;"#, "é".repeat(100_000)), 100_000);
    assert_eq!(count(r#"#[before(r"b")] token A = r"a+"; s = (A | "a")*;"#, "a".repeat(200_000)), 200_000);
    assert_eq!(count(r#"s = r"a+b"*;"#, "a".repeat(200_000) + "?"), 2);
    assert_eq!(count(r#"#[until("*/", nested)] token C = "/*"; s = C*;"#, "/* ".repeat(200_000) + "*/"), 1);
    assert_eq!(count(r#"#[until(")", nested)] token C = r"a+\("; s = C*;"#, format!("a({})", "a".repeat(200_000))), 1);
}

#[test]
fn samples_are_short_and_readable() {
    let built = Built::new(&format!(
        r#"{ID} token N = r"[0-9]+"; token S = r"'[^']+'"; #[until("]$1]")] token L = r"\[(=+)\[";
           s = ID N S L "a" "Select"i;"#
    ));
    let tokens = built.cfg.tokens.entries().filter(|(_, token)| !token.is_skipped());
    let mut samples: Vec<_> = tokens.filter_map(|(id, _)| built.lexer.sample(id)).collect();
    samples.sort_unstable();
    assert_eq!(samples, ["'a'", "1", "Select", "[=[]=]", "a", "b"]);
}

#[test]
fn each_mistake_is_named() {
    let cases = [
        (r#"s = r"(a";"#, "this is not a regular expression: unclosed group"),
        (r#"s = r"a(?=b)";"#, "`#[before("),
        (r#"s = r"[a-z]*"*;"#, "matches the empty text"),
        (r#"s = r"a^b";"#, "has a `^` that does not open all of it"),
        (r#"s = r"i\bf";"#, "has a word boundary"),
        (r##"token ID = r"[a-z]+"; s = "#" r"[0-9a-f]+" | "$" ID;"##, "both match `a`"),
        (r#"s = "if"i | "if";"#, "both match `if`"),
        (r#"#[before(r"[xy]")] token A = "a"; #[not_before(r"x")] token B = "a"; s = A B;"#, "`a` before `y`"),
        (r#"s = "a" | "b" | r"[ab]";"#, "can never win: another token takes every text"),
        (r#"#[until("*/")] skip "/*"; s = r"/\*\*+";"#, "can never win: it starts with the opener"),
        (r#"#[before(r"a")] token A = r"a+"; s = A;"#, "its guard never holds"),
        (r#"s = r"a[b&&c]";"#, "matches no text"),
        (r#"#[before(r"ab")] token A = "a"; s = A;"#, "a guard must be one class"),
        (r#"#[until("$1")] token A = r"(a)(b)"; s = A;"#, "the opener has 2"),
        (r#"#[until("")] token A = "a"; s = A;"#, "the closing text cannot be empty"),
        (r#"s = r"[ab]*a[ab]{24}";"#, "needs too many states"),
        (r#"s = r"((a{999}){999}){999}";"#, "needs too many states"),
        (r#"s = r"(a{97})+b" | r"(a{101})+c" | r"(a{103})+d";"#, "too large a lexer"),
    ];
    for (grammar, expected) in cases {
        let errors = grammar_core::lower_text(grammar).and_then(|lowered| lexer::build(&lowered.cfg)).unwrap_err();
        assert!(errors.len() == 1 && errors[0].to_string().contains(expected), "{grammar}: {errors:#?}");
    }
}

#[test]
fn independent_mistakes_are_all_reported() {
    let cfg = grammar_core::lower_text(r#"s = r"(" r"x*" r"[ab]" r"[bc]";"#).unwrap().cfg;
    assert_eq!(lexer::build(&cfg).unwrap_err().len(), 3);
}
