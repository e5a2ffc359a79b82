//! Emitted lexers, in each style and under each kind of engine, against the table lexer.

use crate::support::lexing::LexerOnly;
use grammar_core::cfg::TokenId;
use grammar_drivers::INVALID;

/// Each token as a rule refers to it, with its text. `None` if some text is invalid.
type Tokens<'t> = Option<Vec<(&'static str, &'t str)>>;

type Parser = for<'t> fn(&'t str) -> Tokens<'t>;

/// Where each leaf of a text's tree ends.
type Leaves = fn(&str) -> Vec<usize>;

fn leaves<K>(tree: &grammar_runtime::Tree<K>) -> Vec<usize> {
    tree.leaves().map(|leaf| leaf.span().end).collect()
}

/// A module with three parsers of any list of `tokens`, and a test of them on random strings of `pieces`.
macro_rules! token_set {
    ($name:ident { $($items:tt)* } tokens [$first:tt $($token:tt)*] pieces $pieces:expr) => {
        mod $name {
            token_set!(@parser fused fused_text descent { $($items)* } [$first $($token)*]);
            token_set!(@parser pulled _pulled_text lr { $($items)* } [$first $($token)*]);
            // So many places with tokens make the lexer eager.
            token_set!(@parser eager eager_text descent {
                $($items)*
                pub padding = $first $first $first $first $first $first $first $first $first $first
                    $first $first $first $first $first $first $first $first $first $first
                    $first $first $first $first $first $first $first $first $first $first
                    $first $first $first $first $first $first $first $first $first $first
                    $first $first $first $first $first $first $first $first $first $first;
            } [$first $($token)*]);

            pub const PARSERS: [super::Parser; 3] = [
                |text| fused::parse_all(text).ok(),
                |text| pulled::parse_all(text).ok(),
                |text| eager::parse_all(text).ok(),
            ];

            pub const LEAVES: [super::Leaves; 2] =
                [|text| super::leaves(&fused::tree_all(text)), |text| super::leaves(&eager::tree_all(text))];

            #[test]
            fn agrees_with_the_tables() {
                let grammar = stringify!($($items)* all = $first $($token)*;);
                super::check(grammar, &PARSERS, &LEAVES, &$pieces);
            }

            #[test]
            fn has_the_styles_that_it_names() {
                super::check_styles([fused_text(), eager_text()]);
            }
        }
    };
    (@parser $module:ident $text:ident $engine:ident { $($items:tt)* } [$($token:tt)*]) => {
        token_set! {
            @with_text $text
            #![engine($engine)]
            mod $module;
            $($items)*
            pub all -> Vec<(&'static str, &'input str)> = one*;
            one -> (&'static str, &'input str) = $(| text:$token => { (stringify!($token), text) })*;
        }
    };
    (@with_text $text:ident $($grammar:tt)*) => {
        grammar_runtime::grammar! { $($grammar)* }

        fn $text() -> &'static str {
            stringify!($($grammar)*)
        }
    };
}

/// Checks that the first grammar's lexer is fused, and that the second one's is not.
fn check_styles(grammars: [&str; 2]) {
    let styles = grammars.map(|grammar| {
        let compiled = grammar_core::compile(&grammar_core::notation::parse_text(grammar).0).compiled.unwrap();
        compiled.plan().scanners.unwrap().is_small
    });
    assert_eq!(styles, [true, false]);
}

fn check(grammar: &str, parsers: &[Parser], trees: &[Leaves], pieces: &[&str]) {
    let cfg = grammar_core::lower_text(grammar).unwrap().cfg;
    let lexer = LexerOnly::new(&grammar_core::lexer::build(&cfg).unwrap());
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut valid_count = 0;
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let (tokens, open_mode) = lexer.lex(&text);
        let is_valid = tokens.iter().all(|token| token.kind != INVALID) && open_mode.is_none();
        let expected: Option<Vec<_>> = is_valid.then(|| {
            let tokens = tokens.iter().map(|at| (&cfg.tokens[TokenId(at.kind.into())], &text[at.start..at.end]));
            tokens.filter(|(token, _)| !token.is_skipped()).map(|(token, text)| (&*token.written, text)).collect()
        });
        valid_count += usize::from(is_valid);
        for parse in parsers {
            assert_eq!(parse(&text), expected, "{text:?}");
        }
        for leaves in trees.iter().filter(|_| is_valid) {
            let bom = text.starts_with('\u{feff}').then_some(3);
            let ends = bom.into_iter().chain(tokens.iter().map(|token| token.end));
            assert_eq!(leaves(&text), ends.collect::<Vec<_>>(), "{text:?}");
        }
    }
    assert!((400..3000).contains(&valid_count), "{valid_count} texts were valid");
}

token_set! {
    json {
        skip r"[ \t\r\n]+";
        token STRING = r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;
        token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    }
    tokens [STRING NUMBER "null" "true" "[" "," "." "e" "+"]
    pieces [
        "\"", "\"a long string with é and 語 in it\"", "\\", "\\u00e9", "\"\\n\"", "0", "12345678901234567", "-1", ".",
        "e", "+", "null", "tru", "[", ",", " ", "\n                  ", "\u{feff}",
    ]
}

token_set! {
    closers {
        skip r"[ \n]+";
        skip r"--.*";
        #[until("]$1]")] skip r"--\[(=*)\[";
        #[until("*)", nested)] skip "(*";
        #[until("]$1]")] token LONG = r"\[(=*)\[";
        #[until("`")] token RAW = "`";
        token LAZY = r"<!(?s:.)*?!>";
    }
    tokens [LONG RAW LAZY "-" "[" "]" "=" "==" "(" ")" "*" "!" ">"]
    pieces ["-", "--", "[", "[[", "]]", "[=[", "]=]", "=", "(*", "*)", "(", "`", "<!", "!>", " ", "\n", "`é`"]
}

token_set! {
    guards {
        skip " ";
        #[before(r"[>]")] token JOINED = ">";
        #[not_before(r"[.é]")] token WHOLE = r"[0-9]+";
        #[before(r"\(")] token CALL = r"[a-z]+";
        #[not_before(r"\w")] token HASH = "#";
        token NAME = r"[a-z]+";
    }
    tokens [JOINED WHOLE CALL HASH NAME ">" ">=" "1" "." "..." "(" "if" "é" "ü"]
    pieces [">", ">=", "1", "23", ".", "..", "(", "if", "x", "#", " ", "é", "ü"]
}

token_set! {
    keywords {
        skip r"\s+";
        token NAME = r"[_\p{L}]\w*";
        token SELECT = "select"i;
        token IN = "in"i;
        token CURRENT_DATE = "current_date"i;
        token CURRENT_TIME = "current_time"i;
        token CURRENT_TIMESTAMP = "current_timestamp"i;
        token IF = "если"i;
        token QUOTED = r"'[^']'";
    }
    tokens [NAME SELECT IN CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP IF QUOTED "Exact" "→" "⇒" "in+"]
    pieces [
        "select", "SeLeCt", "IN", "in", "+", "Current_", "current_date", "TIME", "stamp", "Если", "Exact", "exact", "é",
        " ", " ", " ", "\u{a0}", "→", "⇒", "'語'", "'a'", "§",
    ]
}

token_set! {
    backtracking {
        token MANY = r"a+b";
        token EITHER = r"x(y|z[yz])*w|x";
        token TANGLED = r"(p(qr)*q?|s(rq)*r?)t";
        #[before(r"e")] token GUARDED = r"d+";
    }
    tokens [MANY EITHER TANGLED GUARDED "a" "d" "e" "y" "z"]
    pieces ["a", "aaaaaaaaaaaaaaaaaaaa", "b", "x", "y", "zy", "w", "pqrqt", "srqrt", "d", "dddddddddddddddddddd", "e"]
}

token_set! {
    modes {
        skip " ";
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "'";
        #[pop] token BACK = "}";
        mode string {
            token TEXT = r"[^'{]+";
            #[push(main)] token HOLE = "{";
            #[pop] token CLOSE = "'";
        }
    }
    tokens [NAME OPEN BACK TEXT HOLE CLOSE]
    pieces ["a", " ", "'", "'b'", "'{", "}'", "}"]
}

/// Each of these takes hours if a run in vain is ever repeated.
#[test]
fn the_longest_match_is_linear() {
    for (piece, count) in [("a", 1_000_000), ("d", 100_000)] {
        let text = piece.repeat(count);
        for parse in backtracking::PARSERS {
            assert_eq!(parse(&text).map(|tokens| tokens.len()), Some(count));
        }
    }
}

grammar_runtime::grammar! {
    mod no_tokens;
    pub nothing = ();
}

grammar_runtime::grammar! {
    mod only_skips;
    skip "--";
    pub nothing = ();
}

#[test]
fn a_grammar_needs_no_tokens() {
    assert!(no_tokens::parse_nothing("").is_ok() && no_tokens::parse_nothing("é").is_err());
    assert!(only_skips::parse_nothing("----").is_ok() && only_skips::parse_nothing("---").is_err());
}
