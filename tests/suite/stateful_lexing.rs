//! Emitted lexers with layout, modes, `^`, `@end` and contextual tokens, against the drivers on their tables.

use crate::support::driver::Driver;
use grammar_core::{Form, Plan};
use grammar_runtime::{Tree, Visit};

/// The functions of one compiled grammar.
struct Parser {
    grammar: &'static str,
    accepts: fn(&str) -> bool,
    outline: fn(&str) -> Vec<String>,
}

fn outline<K>(tree: &Tree<K>) -> Vec<String> {
    tree.walk().map(|visit| if let Visit::Enter(node) = visit { format!("{node:?}") } else { String::new() }).collect()
}

/// A test of a grammar with the entry `all`: on random strings of `pieces`, and on a sentence nested past the native stack.
macro_rules! language {
    ($name:ident { $($items:tt)* } pieces $pieces:expr; deep $deep:expr) => {
        mod $name {
            language!(@parser small lr { $($items)* });
            language!(@parser predictive ll { $($items)* });
            language!(@parser large lr {
                $($items)*
                pub padding = "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§"
                    "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§" "§";
            });

            #[test]
            fn agrees_with_the_tables() {
                super::check(&[small::PARSER, large::PARSER, predictive::PARSER], &$pieces, $deep);
            }
        }
    };
    (@parser $module:ident $engine:ident { $($items:tt)* }) => {
        mod $module {
            grammar_runtime::grammar! { #![engine($engine)] $($items)* }

            pub const PARSER: crate::stateful_lexing::Parser = crate::stateful_lexing::Parser {
                grammar: stringify!(#![engine($engine)] $($items)*),
                accepts: |text| parser::parse_all(text).is_ok(),
                outline: |text| crate::stateful_lexing::outline(&parser::tree_all(text)),
            };
        }
    };
}

fn check(parsers: &[Parser], pieces: &[&str], [opening, middle, closing]: [&str; 3]) {
    for parser in parsers {
        let plan =
            grammar_core::compile(&grammar_core::notation::parse_text(parser.grammar).0).compiled.unwrap().plan();
        assert!(
            matches!(plan, Plan { form: Form::Ascent(_) | Form::LlTables(_), scanners: Ok(_), .. }),
            "it is on tables"
        );
    }
    let (driver, rng) = (Driver::new(parsers[0].grammar), &mut fastrand::Rng::with_seed(1));
    let random = (0..1500).map(|_| (0..rng.usize(..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>());
    let deep = opening.repeat(5000) + middle + &closing.repeat(5000);
    assert!(driver.derive(&deep).is_ok());
    let mut valid_count = 0;
    for text in random.chain([deep]) {
        let expected = driver.derive(&text).is_ok().then(|| outline(&driver.tree(&text)));
        valid_count += usize::from(expected.is_some());
        for parser in parsers {
            let found = (parser.accepts)(&text).then(|| (parser.outline)(&text));
            assert!(found == expected, "{text:.200?} in\n{}\n{found:.40?}\n{expected:.40?}", parser.grammar);
        }
    }
    assert!((150..1400).contains(&valid_count), "{valid_count} texts were valid");
}

language! {
    blocks {
        mod parser;
        layout { newline NL; indent IN OUT; not_within "(" ")"; within "{" "}"; }
        skip r"\s+";
        skip r"#.*";
        #[until("*/")] skip "/*";
        #[joins_lines] skip r"\\\r?\n";
        pub all = item*;
        item = r"[a-z]+" | NL | IN item* OUT | "(" item* ")" | "{" item* "}";
    }
    pieces [
        "a", "a", "(a\n a)", "{a\n}", "(", ")", " ", "\t", "\n", "\n", "\n  ", "\n ", "\n\t", "\r\n  ", "\r", "\u{c}", "\u{a0}",
        "# c", "/*\n */", "\\\n", " \\\n ", "\u{feff}",
    ];
    deep ["(\n", "a", ")"]
}

language! {
    semicolons {
        mod parser;
        layout { newline ";"; after NAME ")"; }
        skip r"[ \n]";
        token NAME = r"[a-z]+";
        pub all = (item ";")* ["!" @end];
        item = NAME | "+" item | "(" item [";"] ")";
    }
    pieces ["a", "a\n", "a;", "+", "(a)", "(a\n)", ";", " ", "\n", "!"];
    deep ["(+\n", "a", "\n)"]
}

language! {
    templates {
        mod parser;
        skip r"[ \n]+";
        skip r"^#.*";
        #[push(comment)] skip "<";
        #[push(string)] token OPEN = "'";
        #[pop] token BACK = "}";
        mode string { token TEXT = r"[^'{]+"; #[push(main)] token HOLE = "{"; #[pop] token CLOSE = "'"; }
        mode comment { skip r"[^>]+"; #[pop] skip ">"; }
        pub all = item*;
        item = r"[a-z]+" | "#" | r"^=" | OPEN (TEXT | HOLE item* BACK)* CLOSE;
    }
    pieces ["a", " ", "\n", "#", "\n#", "\n=", "=", "'", "' a '", "'{ a }'", "'#{\n#\n}'", "<", "< ' >", "}", "\u{feff}"];
    deep ["'x{ ", "a", "} '"]
}

language! {
    generics {
        #![contextual]
        mod parser;
        skip r"[ \n]+";
        token NAME = r"[a-z]+";
        token REST = r"=[^;]*";
        pub all = (item (";" | @end))*;
        item = "let" kind [REST] | "[" item "]" | "[[" NAME "]]" | "shift" NAME (">>" | ">" | "=") NAME;
        kind = NAME ["<" kind ">"];
    }
    pieces ["let a;", "let let<a<b>>;", "let a<b>=c >> d;", "shift a>>b;", "shift a=let;", "let a", "[ [let a]];", "[[a]];", "let", ">", "=", ";", " ", "é"];
    deep ["[ ", "let a<b<c>>", "]"]
}
