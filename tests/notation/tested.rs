//! Tokens that Rust code decides.

use grammar_runtime::ErrorKind;
use std::cell::RefCell;

#[derive(Default)]
pub struct Names<'a> {
    types: Vec<&'a str>,
    /// Each test that was asked.
    asked: RefCell<Vec<String>>,
}

impl Names<'_> {
    fn ask(&self, test: &str, name: &str, answer: bool) -> bool {
        self.asked.borrow_mut().push(format!("{test} {name}"));
        answer
    }
}

on_engines!(a_test_sees_what_the_actions_before_it_did, [lr] {
    mod g;
    context names: &mut Names<'input>;
    context limit: usize;
    error String;
    skip " ";
    token NAME = r"[a-z]+";
    token TYPE = name:NAME if { names.ask("type", name, names.types.contains(&name)) };
    token LONG = name:NAME if { names.ask("long", name, name.len() > *limit) };
    pub file -> String = all:statement* => { all.concat() };
    statement -> &'input str
        = "typedef" name:NAME ";" => { if name == "no" { Err("refused")? } names.types.push(name); "t" }
        | TYPE "*" NAME ";" => { "d" }
        | TYPE NAME ";" => { "v" }
        | LONG "*" NAME ";" => { "l" }
        | NAME "*" NAME ";" => { "e" };
} {
    let mut names = Names::default();
    assert_eq!(g::parse_file("a * b; typedef a; a * b; abc * d;", &mut names, 2).unwrap(), "etdl");
    assert_eq!(names.asked.take(), ["type a", "long a", "type a", "type abc", "long abc"]);
    let parse = |text| g::parse_file(text, &mut Names::default(), 2).unwrap_err();
    assert_eq!(parse("a b;").to_string(), "1:3: expected `*`, found `b`");
    assert_eq!((parse("typedef no; ; ;").kind(), parse("typedef no; ; ;").span()), (ErrorKind::Action, 0..11));

    // With no Rust, a name is whatever lets the parse go on.
    let tree = g::tree_file("a b; a * b;");
    let kinds = tree.leaves().map(|leaf| leaf.kind()).filter(|kind| [g::Kind::Name, g::Kind::Type].contains(kind));
    assert!(tree.errors().is_empty() && kinds.eq([g::Kind::Type, g::Kind::Name, g::Kind::Name, g::Kind::Name]));
    let recovered = g::recover_file("a b; c d; e * ;", &mut Names::default(), 2);
    assert_eq!(recovered.errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [3, 15]);
    assert_eq!(g::recover_file("typedef a; a b;", &mut Names::default(), 2).value.unwrap(), "tv");
});

on_engines!(an_extern_token_may_have_a_test, [lr] {
    mod g;
    context odd: bool;
    extern u8 { DIGIT = 0..=9; }
    token CHOSEN = digit:DIGIT if { "13579".contains(digit) == *odd };
    pub s = parts:part* => [parts];
    part = d:CHOSEN => ["<" d ">"] | d:DIGIT => [d];
} {
    let tokens = || [(1, 0..1), (2, 1..2)];
    assert_eq!(g::parse_s("12", tokens(), true).unwrap().to_string(), "<1>2");
    assert_eq!(g::parse_s("12", tokens(), false).unwrap().to_string(), "1<2>");
});
