//! Generated code that asks the tables at a fork or for a part, against the forest, with each kind of lexer.

use grammar_runtime::{ErrorKind, grammar};

/// Large, so that the pass with actions runs out of native stack long before the one that checks.
type Value = (String, [u64; 8]);

fn value(text: String) -> Value {
    (text, [0; 8])
}

/// No routine can tell `round` from `square` until its innermost item. With `$fork`, the last token tells a marker's rule.
macro_rules! nested {
    ($name:ident, { $($lexer:tt)* }, $end:tt, { $($fork:tt)* }) => {
        grammar! {
            #![engine(glr)]
            #![allow(unused)]
            mod $name;

            skip r"[ \n]+";
            $($lexer)*

            pub file -> Vec<String> = line*;
            line -> String = it:item $end => { it.0 };
            item -> Value
                = "{" it:item "}" at:@span => { value(format!("{}{}", it.0, at.end % 10)) }
                | round | square | n:"n" => { value(n.into()) } $($fork)*;
            round -> Value = "(" it:round ")" => { value(it.0 + "r") } | "r" it:item => { it };
            square -> Value = "(" it:square "]" => { value(it.0 + "s") } | "s" it:item => { it };
            one = "@";
            other = "@";
        }
    };
}

nested!(forking, { skip "#"; }, ";", { | one it:item "!" => { value(it.0 + "1") } | other it:item "?" => { value(it.0 + "2") } });
nested!(with_modes, { #[push(remark)] skip "#"; mode remark { #[pop] skip " "; } }, ";", {});
nested!(with_layout, { skip "#"; layout { newline NEWLINE; } }, NEWLINE, {});

/// Checks `parse_*`, `recover_*` and `tree_*` of a module against its forest.
macro_rules! check {
    ($name:ident, $text:expr) => {{
        let text: &str = &$text;
        let expected = $name::values_file(text).next().unwrap().unwrap();
        assert_eq!($name::parse_file(text).unwrap(), expected);
        assert_eq!($name::recover_file(text).value, Some(expected));
        let tree = $name::forest_file(text).unwrap().trees().next().unwrap();
        assert_eq!(format!("{:?}", $name::tree_file(text)), format!("{tree:?}"));
    }};
}

#[test]
fn parts_run_at_any_depth_and_with_any_lexer() {
    for depth in [0, 1, 20, 100, 400] {
        let (open, close) = ("{ ".repeat(depth), "}".repeat(depth));
        let line = format!("{open}((( # r {{((s n]]}} ))) # {close}");
        check!(forking, format!("{line}; n; {line};"));
        check!(with_modes, format!("{line}; n; {line};"));
        check!(with_layout, format!("{line}\nn\n\n{line}"));
    }
}

#[test]
fn forks_are_decided_in_code_in_parts_and_past_the_native_stack() {
    for depth in [0, 1, 20, 100, 400] {
        let (open, close) = ("{".repeat(depth), "}".repeat(depth));
        check!(forking, format!("@n!; {open} @ (((s @@n!? ]]] # ! {close}; @ {open} @n? {close} !; @n?;"));
    }
}

#[test]
fn errors_inside_parts_and_forks_are_found() {
    for (text, at) in [("(((r n))];", 8), ("@ {n} ;", 6), ("(((s @n]]];", 7), ("@n!; @ (((r n)) ?;", 16)] {
        let error = forking::parse_file(text).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, at), "{text}");
    }
}

grammar! {
    #![engine(glr)]
    #![max_forest(20)]
    mod limited;

    pub s = (a "x" "!" | b "x" "?" | "y")*;
    a = "@";
    b = "@";
}

#[test]
fn a_lowered_limit_holds_though_code_could_decide_the_forks() {
    assert!(limited::parse_s(&"y".repeat(100)).is_ok());
    assert_eq!(limited::parse_s(&"@x?".repeat(100)).unwrap_err().kind(), ErrorKind::ForestTooLarge);
}
