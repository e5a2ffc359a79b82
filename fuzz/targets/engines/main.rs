//! On any text, the four engines give the same value, order of actions and error, and so do recovery and trees.
//! The tool, which makes its tables from the grammar's text, agrees with them.

#![no_main]

mod tool;

use grammar_runtime::{Error, ErrorKind};

/// All that a program can see of a parse.
#[derive(Debug, PartialEq)]
enum Answer {
    Value(String, Vec<String>),
    Error(ErrorKind, std::ops::Range<usize>, String, bool),
}

fn answer(result: Result<String, &Error>, log: Vec<String>) -> Answer {
    match result {
        Ok(value) => Answer::Value(value, log),
        Err(error) => Answer::Error(error.kind(), error.span(), error.to_string(), error.is_incomplete()),
    }
}

/// A module for each engine, in which `parse` and `recover` run one grammar, and `check` for them all.
macro_rules! language {
    ($name:ident $grammar:tt) => {
        mod $name {
            language!(@on descent $grammar);
            language!(@on ll $grammar);
            language!(@on lr $grammar);
            language!(@on glr $grammar);

            thread_local!(static TOOL: crate::tool::Tool = crate::tool::Tool::new(stringify!($name), lr::TEXT));

            pub fn check(text: &str) {
                let expected = ll::parse(text);
                for found in [descent::parse(text), lr::parse(text), glr::parse(text)] {
                    assert_eq!(found, expected);
                }
                // Recovery from many errors is slow, and would starve the rest.
                if matches!(expected, crate::Answer::Error(..)) && !text.len().is_multiple_of(16) {
                    return;
                }
                let recovered = ll::recover(text);
                assert_eq!(glr::recover(text), recovered);
                assert_eq!(matches!(expected, crate::Answer::Value(..)), recovered.1.is_empty());
                if let crate::Answer::Value(value, _) = expected {
                    assert_eq!(recovered.0, Some(value));
                }
                let tree = ll::parser::tree_all(text);
                assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
                TOOL.with(|tool| tool.check(text, &tree.sexpr(), tree.errors()));
            }
        }
    };
    (@on $engine:ident { $($grammar:tt)* }) => {
        #[allow(dead_code, reason = "recovery runs on one driver, so not every engine's is called")]
        mod $engine {
            grammar_runtime::grammar! { #![engine($engine)] $($grammar)* }

            pub const TEXT: &str = stringify!(#![engine($engine)] $($grammar)*);

            pub fn parse(text: &str) -> crate::Answer {
                let mut log = Vec::new();
                let result = parser::parse_all(text, &mut log);
                if let Err(error) = &result {
                    assert!(error.render("input", text).contains("input"));
                }
                crate::answer(result.as_ref().cloned(), log)
            }

            pub fn recover(text: &str) -> (Option<String>, Vec<String>) {
                let recovered = parser::recover_all(text, &mut Vec::new());
                (recovered.value, recovered.errors.iter().map(ToString::to_string).collect())
            }
        }
    };
}

// A lexer that is fused into the parser.
language!(statements {
    #![max_depth(24)]
    pub mod parser;
    context log: &mut Vec<String>;

    skip r"\s+";
    skip r"#.*";
    #[until("*/", nested)] skip "/*";
    #[also("get")] token NAME = r"[\p{L}_]\w*";
    token NUMBER = r"[0-9]+";
    token REAL = r"[0-9]+\.[0-9]+(e[+-]?[0-9]+)?";
    token STRING = r#""([^"\\\n]|\\.)*""#;
    #[until("]$1]")] token LONG = r"<(=*)\[";

    precedence { nonassoc "<" "<="; right ".."; left "+" "-"; left "*"; right NEGATE; left "(" "."; }

    pub all -> String = items:statement* => { items.join(";") };
    statement -> String
        = "let" n:NAME p:@span @{ log.push(format!("{n}{p:?}")) } "=" e:expr ";" => { format!("{n}={e}") }
        | "if"i c:expr "then" a:statement #[greedy] b:["else" statement] => { format!("if({c},{a},{})", b.unwrap_or_default()) }
        | "get" "!" t:@text => { t.to_owned() }
        | "{" all "}"
        | e:@error ";" => { format!("bad({e})") };
    expr -> String
        = a:expr op:("<" | "<=" | ".." | "+" | "-" | "*") b:expr => { log.push(op.into()); format!("({a}{op}{b})") }
        | #[prec(NEGATE)] "-" a:expr => { format!("(-{a})") }
        | #[prec("(")] f:expr "(" xs:expr ** "," ")" => { format!("{f}({})", xs.join(",")) }
        | #[prec(".")] a:expr "." n:NAME => { format!("{a}.{n}") }
        | "[" #[trailing] xs:expr ** "," "]" p:@span => { format!("[{}]{p:?}", xs.join(",")) }
        | "(" expr ")"
        | n:NUMBER => { n.parse::<u8>()?.to_string() }
        | t:(NAME | REAL | STRING | LONG) => { t.to_owned() };
});

// A lexer with modes, and a decision that takes two tokens.
language!(templates {
    pub mod parser;
    context log: &mut Vec<String>;

    skip " ";
    token WORD = r"[a-z]+";
    #[push(string)] token OPEN = "'";
    #[push(main)] token BEGIN = "{";
    #[pop] token END = "}";
    #[before(r"[>]")] token FIRST = ">";
    mode string {
        token TEXT = r"[^'$]+";
        #[push(main)] token HOLE = "${";
        #[pop] token CLOSE = "'";
    }

    pub all -> String = a:item b:all => { a + &b } | t:@text => { t.to_owned() };
    item -> String
        = k:key ":" v:item => { format!("{k}:{v}") }
        | w:WORD => { log.push(w.into()); w.to_owned() }
        | OPEN parts:part* CLOSE => { parts.concat() }
        | BEGIN all END
        | FIRST ">" t:@text => { t.to_owned() };
    key -> usize = w:WORD => { log.push(w.to_uppercase()); w.len() };
    part -> String = t:TEXT => { t.to_owned() } | HOLE all END;
});

// Indentation, tokens that overlap, named pieces, anchors, counts and the end of input.
language!(blocks {
    #![contextual]
    pub mod parser;
    context log: &mut Vec<String>;

    layout {
        newline NEWLINE;
        indent INDENT DEDENT;
        not_within "(" ")";
        within "{" "}";
    }
    skip r"[ \t\r\n]+";
    skip r"#.*";
    #[joins_lines] skip r"\\\r?\n";
    reserved "if" "else";
    token NAME = r"[a-z]+";
    pattern DIGIT = r"[0-9]";
    token HEX = r"((?&DIGIT)|[a-f])+";
    token CUT = r"^\.\.\.";

    pub all -> String = lines:line* last:[CUT @end] => { format!("{}{}", lines.join(";"), last.is_some()) };
    line -> String
        = "if" v:value b:block e:["else" block] p:@span => { format!("if({v},{b},{},{p:?})", e.unwrap_or_default()) }
        | "set" n:NAME @{ log.push(n.to_string()) } "=" v:value NEWLINE => { format!("{n}={v}") };
    block -> String = ":" NEWLINE INDENT lines:line+ DEDENT => { lines.join(";") };
    value -> String
        = n:NAME => { n.to_owned() }
        | "$" bytes:HEX{1,3} ";" => { bytes.concat() }
        | "(" values:value ** "," ")" t:@text => { format!("({}){}", values.join(","), t.len()) }
        | "{" lines:line* "}" => { lines.concat() };
});

// Semicolons that may be left out, and `/` and `>>` that depend on their place.
language!(scripts {
    pub mod parser;
    context log: &mut Vec<String>;

    layout { newline ";"; after "return"; when_stuck "}"; }
    skip r"\s+";
    #[until("*/")] skip "/*";
    token NAME = r"[a-z]+";
    token REGEX = r"/[^/*\n][^/\n]*/";
    contextual REGEX ">>" "get";

    precedence { left ">>"; left "/"; }

    pub all -> String = items:statement* => { items.join(";") };
    statement -> String
        = "return" e:expr? ";" => { format!("return({e:?})") }
        | "get" ":" t:kind ";" => { log.push(t.clone()); t }
        | "=" expr ";"
        | "{" all "}";
    kind -> String = n:NAME a:["<" kind ">"] => { format!("{n}<{}>", a.unwrap_or_default()) };
    expr -> String
        = a:expr op:("/" | ">>") b:expr => { log.push(op.into()); format!("({a}{op}{b})") }
        | t:(NAME | REGEX) => { t.to_owned() };
});

// Tokens that Rust code decides, which only `lr` has.
mod typedefs {
    macro_rules! with_text {
        ($($grammar:tt)*) => {
            grammar_runtime::grammar! { $($grammar)* }
            thread_local!(static TOOL: crate::tool::Tool = crate::tool::Tool::new("typedefs", stringify!($($grammar)*)));
        };
    }

    with_text! {
        mod parser;
        context types: &mut Vec<&'input str>;

        skip " ";
        token NAME = r"[a-z]+";
        token TYPE = name:NAME if { types.contains(&name) };

        pub all = statement*;
        statement = "typedef" n:NAME ";" => { types.push(n) } | TYPE "*"* NAME ";" | expr ";" | "{" all "}";
        expr = NAME | "(" TYPE ")" expr | "(" expr ")" | "[" expr "*" expr "]";
    }

    pub fn check(text: &str) {
        let is_valid = parser::parse_all(text, &mut Vec::new()).is_ok();
        assert_eq!(parser::recover_all(text, &mut Vec::new()).errors.is_empty(), is_valid);
        let tree = parser::tree_all(text);
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        TOOL.with(|tool| tool.check(text, &tree.sexpr(), tree.errors()));
    }
}

// The first character chooses the language, so that each has inputs of its own.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let checks = [statements::check, templates::check, blocks::check, scripts::check, typedefs::check];
    let mut rest = text.chars();
    if let Some(first) = rest.next() {
        checks[first as usize % checks.len()](rest.as_str());
    }
});
