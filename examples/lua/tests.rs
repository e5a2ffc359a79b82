use super::ast::{Attribute, Expr, Statement, Variable};
use super::support::messages;
use super::*;
use grammar_runtime::ErrorKind;

/// An expression of names and operators, with each operation in parentheses.
fn grouped(expr: &Expr) -> String {
    match expr {
        Expr::Name(name) => name.to_string(),
        Expr::Unary(op, operand) => format!("({op:?} {})", grouped(operand)),
        Expr::Binary(op, operands) => format!("({} {op:?} {})", grouped(&operands[0]), grouped(&operands[1])),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_sample_parses_by_recursive_descent() {
    assert_eq!(parse(SAMPLE).unwrap().statements.len(), 3);
    assert_eq!(lua::ENGINE, "descent");
}

#[test]
fn operators_bind_as_in_the_manual() {
    for (text, expected) in [
        ("a or b and c < d", "(a Or (b And (c Less d)))"),
        ("a | b ~ c & d << e .. f", "(a BitOr (b BitXor (c BitAnd (d ShiftLeft (e Concat f)))))"),
        ("a .. b .. c + d // e", "(a Concat (b Concat (c Add (d FloorDivide e))))"),
        ("a - b - ~c % d", "((a Subtract b) Subtract ((BitNot c) Modulo d))"),
        ("-a ^ -b ^ c", "(Negate (a Power (Negate (b Power c))))"),
        ("not a == #b", "((Not a) Equal (Length b))"),
    ] {
        assert_eq!(grouped(&parse(&format!("return {text}")).unwrap().returned.unwrap()[0]), expected);
    }
}

#[test]
fn a_parenthesis_on_the_next_line_goes_on_with_a_call() {
    for (text, count) in [("a = b\n(f)()", 1), ("f()\n(g)()", 1), ("f();(g)()", 3), ("a = 1\n(f)()", 2)] {
        assert_eq!(parse(text).unwrap().statements.len(), count, "{text}");
    }
}

#[test]
fn long_strings_and_attributes_are_in_the_tree() {
    let variables = vec![Variable { name: "a", attribute: Some(Attribute::Close) }];
    let expected = Statement::Local { variables, values: vec![Expr::String("[=[ ]] ]=]")] };
    assert_eq!(parse("local a <close> = --[[ ]=] ]] [=[ ]] ]=]").unwrap().statements, [expected]);
    assert_eq!(messages(parse("local a <final>")), ["1:9: unknown attribute `final`: expected `const` or `close`"]);
}

#[test]
fn odd_but_valid_text_is_accepted() {
    for text in ["", "#", "x = 0xA.8p-1 + .5e3 + 3.", "x = 'a\\z \n b\\\r\n\\255'", "--[=x\nreturn;", "x = {a; b = 1,}"]
    {
        assert_eq!(messages(parse(text)), [""; 0], "{text}");
    }
}

#[test]
fn what_lua_refuses_is_refused() {
    for text in ["a.b", "f() = 1", "(a) = 1", "x = 1..2", "x = 3y()", "x = '\\q'", "return 1 f()", "x = {,}", "\n#x"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn every_error_is_reported_on_its_line() {
    let errors = parse("#!/bin/lua\nlocal a = = 1\nprint(a)\nif a f() end\nprint(a)\nx = {1 2}").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [2, 4, 6]);
    assert_eq!(errors[0].span(), 21..22);
}

#[test]
fn what_is_unclosed_is_reported_at_its_opener() {
    for opener in ["[==[", "--[[", "\""] {
        let errors = parse(&format!("f()\nx = {opener} text")).unwrap_err();
        assert_eq!((errors[0].line(), errors[0].column()), (2, 5), "{}", errors[0]);
    }
}

#[test]
fn nesting_has_a_limit_beyond_that_of_lua() {
    let nested = |depth| format!("x = {}1{}", "f(function() return ".repeat(depth), " end)".repeat(depth));
    assert!(parse(&nested(100)).is_ok());
    for text in [nested(10_000), format!("x = a{}", ".b".repeat(100_000))] {
        assert_eq!(parse(&text).unwrap_err()[0].kind(), ErrorKind::TooDeep);
    }
}

/// A tree is lexed by the emitted lexer, and recovery by the tables.
#[test]
fn trees_and_recovery_find_the_same_errors() {
    let pieces = ["x", "end", " ", "\n", "--", "[[", "]]", "[=", "\"", "\\", "1", ".", "e", "=", "(", "é", "#"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let text: String = (0..rng.usize(..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let lines = |errors: &[grammar_runtime::Error]| errors.iter().map(ToString::to_string).collect::<Vec<_>>();
        let tree = lua::tree_chunk(&text);
        assert_eq!(lines(tree.errors()), lines(&lua::recover_chunk(&text).errors), "{text:?}");
        assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

#[test]
fn the_first_error_of_recovery_is_that_of_parsing_wherever_the_text_is_cut() {
    let text = "x = 1e+5 .. y ~= 0x.8 --[==[ c ]==]\nfor i in f(...) do ::l:: t[ [[s]] ] = 'a\\z b' end";
    let essence = |error: &grammar_runtime::Error| (error.span(), error.expected().to_vec(), error.is_incomplete());
    for text in (0..=text.len()).map(|end| &text[..end]) {
        let first = lua::parse_chunk(text).err().as_ref().map(essence);
        assert_eq!(lua::tree_chunk(text).errors().first().map(essence), first, "{text:?}");
        assert_eq!(lua::recover_chunk(text).errors.first().map(essence), first, "{text:?}");
    }
}
