use super::support::messages;
use super::*;

/// What a program writes, or why it stops.
fn run(text: &str, input: &str) -> String {
    let mut output = Vec::new();
    let stopped = compile(text).unwrap().run(input.as_bytes(), &mut output).err();
    stopped.map_or_else(|| String::from_utf8(output).unwrap().trim_end().replace('\n', " "), |error| error.to_string())
}

/// A program with these statements on its second line.
fn with(statements: &str) -> String {
    format!("program var i: int, b: bool begin\n{statements}\nend")
}

#[test]
fn the_samples_run() {
    assert_eq!(run(include_str!("gcd.model"), "1071\n 462"), "21");
    assert_eq!(run(PRIMES, ""), "2 3 5 7 11 13 17 19 23 29");
}

#[test]
fn the_code_is_reverse_polish_with_jumps() {
    let code = compile(&with("while b do if not b then i := 1 + i * 2 else read(b)")).unwrap().to_string();
    let expected = "0: b, 1: jump 15 if false, 2: b, 3: not, 4: jump 12 if false, 5: 1, 6: i, 7: 2, 8: *, 9: +, \
                    10: store i, 11: jump 14, 12: read bool, 13: store b, 14: jump 0, 15: end";
    assert_eq!(code.replace('\n', ", "), expected);
}

#[test]
fn operators_bind_as_declared() {
    assert_eq!(run(&with("write((6 + 7) * (8 - 7) * 1 + 5 + (2 - 1)); write(9 - 4 - 8 / 2 / 2)"), ""), "19 3");
    assert_eq!(run(&with("write(true or false and false); write(not true and false = 1 >= 2)"), ""), "true false");
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let text = with("read(b); if b then if false then write(1) else write(2)");
    assert_eq!([run(&text, "true"), run(&text, "false")], ["2", ""]);
}

#[test]
fn each_static_error_has_its_place() {
    assert_eq!(messages(compile("program var a, b: int, a: bool begin read(a) end")), ["1:24: `a` is declared twice"]);
    for (statement, message) in [
        ("i := 1 + x", "2:10: `x` is not declared"),
        ("read(x)", "2:6: `x` is not declared"),
        ("b := i", "2:1: `b` is bool, but the value is int"),
        ("i := i + b", "2:6: `+` needs int and int, not int and bool"),
        ("b := b < b", "2:6: `<` needs int and int, not bool and bool"),
        ("b := b = i", "2:6: `=` needs bool and bool, not bool and int"),
        ("b := i or b", "2:6: `or` needs bool and bool, not int and bool"),
        ("b := not i", "2:6: `not` needs bool, not int"),
        ("if i then i := 0", "2:4: a condition must be bool, not int"),
        ("while 1 do i := 0", "2:7: a condition must be bool, not int"),
        ("i := 9223372036854775808", "2:6: number too large to fit in target type"),
    ] {
        assert_eq!(messages(compile(&with(statement))), [message]);
    }
}

#[test]
fn syntax_errors_do_not_hide_a_static_one() {
    let errors = compile(&with("write(1;\nif b write(2);\ni := b")).err().unwrap();
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [2, 3, 4]);
}

#[test]
fn the_machine_says_why_it_stops() {
    assert_eq!(run(&with("write(1 / i)"), ""), "1 / 0 has no 64-bit value");
    assert_eq!(run(&with("read(i)"), "ten"), "`read` expected int, found `ten`");
    assert_eq!(run(&with("read(b)"), ""), "`read` expected bool, found the end of the input");
}
