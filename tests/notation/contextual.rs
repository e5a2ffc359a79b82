//! Tokens that take part only where they can stand, `@end`, and preferences.

use grammar_runtime::ErrorKind;
use std::collections::BTreeSet;

on_engines!(a_slash_divides_or_opens_a_regular_expression {
    mod g;
    skip " ";
    token NAME = r"[a-z]+";
    token REGEX = r"/[^/\n]+/[a-z]*";
    contextual REGEX;
    precedence { left "/"; }
    pub e = a:e "/" b:e => ["(" a " div " b ")"] | "(" e:e ")" => [e] | n:NAME => [n] | r:REGEX => ["<" r ">"];
} {
    let read = |text| g::parse_e(text).unwrap().to_string();
    assert_eq!(read("a / b / c"), "((a div b) div c)");
    assert_eq!(read("a / /b/g / c"), "((a div </b/g>) div c)");
    assert_eq!(read("(/ a /) /b/ c"), "((</ a /> div b) div c)");
    assert_eq!(g::tree_e("/a/ / b").sexpr(), r#"(e (e "/a/") "/" (e "b"))"#);
    let long = "a /".repeat(100_000) + "a";
    assert!(g::tree_e(&long).errors().is_empty());
});

on_engines!(shifts_stand_beside_generics {
    mod g;
    skip " ";
    token NAME = r"[A-Za-z]+";
    contextual ">>" ">>=" ">=";
    pub statement
        = "let" NAME ":" t:ty "=" e:e => [t " is " e]
        | a:NAME ">>=" b:e => [a " shifted by " b];
    ty = n:NAME inner:["<" ty ">"] => [n "[" inner "]"];
    e = a:NAME rest:(op:(">>" | ">=" | ">") b:NAME)* => [a rest];
} {
    let read = |text| g::parse_statement(text).unwrap().to_string();
    assert_eq!(read("let x: A<B<C>>= a>>b>=c"), "A[B[C[]]] is a>>b>=c");
    assert_eq!(read("x>>=y>>z"), "x shifted by y>>z");
    assert_eq!(g::parse_statement("let x: A<B>>= a").unwrap_err().to_string(), "1:12: expected `=`, found `>`");
});

on_engines!(merged_states_do_not_merge_what_can_stand {
    #![contextual]
    mod g;
    pub s -> usize = "a" x ">" ">" => { 2 } | "b" x ">>" => { 1 };
    x = "c";
} {
    assert_eq!((g::parse_s("ac>>").unwrap(), g::parse_s("bc>>").unwrap()), (2, 1));
    assert_eq!(g::parse_s("bc>").unwrap_err().kind(), ErrorKind::UnexpectedToken);
    assert_eq!(g::parse_s("bc?").unwrap_err().kind(), ErrorKind::InvalidText);
});

on_engines!(keywords_are_whole_words_and_reserved_ones_are_never_names {
    #![contextual]
    mod g;
    skip " ";
    token NAME = r"[a-z]+";
    reserved "for" "goto";
    pub s -> (&'input str, &'input str) = "for" NAME "in" NAME;
} {
    assert_eq!(g::parse_s("for in in inrange").unwrap(), ("in", "inrange"));
    assert_eq!(g::parse_s("for x inrange").unwrap_err().to_string(), "1:7: expected `in`, found `inrange`");
    assert_eq!(g::parse_s("for goto in x").unwrap_err().to_string(), "1:5: expected NAME, found `goto`");
});

on_engines!(after_a_repair_the_text_is_lexed_for_the_repaired_parse {
    #![contextual]
    mod g;
    token KEY = r"[a-z]+";
    token VALUE = r"[a-z0-9 ]+";
    pub s -> Vec<(&'input str, &'input str)> = (KEY "=" VALUE ";")*;
} {
    let recovered = g::recover_s("a1 x;b=2;");
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec![("a", "1 x"), ("b", "2")], 1));
});

on_engines!(the_end_is_taken_once_and_only_if_it_is_needed {
    mod g;
    token FIELD = r"[a-z]+";
    pub file -> Vec<&'input str> = record*;
    record -> &'input str = FIELD? ("," FIELD?)* ("\n" | @end) text:@text;
    pub twice = "." @end @end;
} {
    for (text, records) in [("", &[][..]), ("a", &["a"]), ("a\n", &["a\n"]), ("a\n,b", &["a\n", ",b"]), ("\n", &["\n"])] {
        assert_eq!(g::parse_file(text).unwrap(), records);
        assert!(g::tree_file(text).leaves().all(|leaf| !leaf.is_inserted()));
    }
    assert_eq!(g::parse_file("a.").unwrap_err().to_string(), "1:2: expected `,`, `\\n` or end of input, found `.`");
    assert_eq!(g::parse_twice(".").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
});

on_engines!(a_preference_picks_among_the_readings_of_one_rule, [glr] {
    mod g;
    skip " ";
    token NAME = r"[a-z]+";
    pub statement -> &'input str
        = #[prefer(-1)] NAME r"[*+&]" NAME => { "operation" }
        | NAME star NAME => { "declaration" }
        | #[prefer] "tie" star => { "first" }
        | #[prefer] "tie" r"[*+&]" => { "second" }
        | "tie" r"[*+&]" r"[.]"? => { "third" };
    star = r"[*+&]";
} {
    assert_eq!(g::parse_statement("t * x").unwrap(), "declaration");
    assert_eq!(g::forest_statement("t * x").unwrap().count(), Some(1));
    assert_eq!(g::tree_statement("t * x").sexpr(), r#"(statement "t" (star "*") "x")"#);
    assert_eq!(g::recover_statement("t * x x").value, Some("declaration"));
    assert_eq!(g::values_statement("tie *").map(Result::unwrap).collect::<BTreeSet<_>>(), ["first", "second"].into());
});
