//! Rules: each symbol's value, and each way for an alternative to end.

use std::ops::Range;

on_engines!(bnf_from_a_book {
    mod g;
    <signed number> ::= <sign-mark> <digit string>;
    <sign mark> ::= | "+" | '-' | ();
    <digit-string> ::= <digit> | digit_string <digit>;
    <digit> ::= "0" | "1";
} {
    let () = g::parse_signed_number("-10").unwrap();
    assert_eq!(g::tree_signed_number("1").sexpr(), r#"(signed_number (sign_mark) (digit_string (digit "1")))"#);
});

on_engines!(ebnf_values {
    mod g;
    token W = r"[a-z]";
    token N = r"[0-9]";
    pub options -> (Option<&'input str>, Option<(&'input str, &'input str)>) = W? ["=" N W];
    pub lists -> (Vec<&'input str>, Vec<&'input str>, Vec<(&'input str, &'input str)>) = W* N+ {"," W N};
    pub separated -> (Vec<&'input str>, Vec<&'input str>) = W ** "," ";" N ++ ("," | ".");
    pub trailing -> (Vec<&'input str>, Vec<&'input str>) = #[trailing] W ** "," ";" #[trailing] N ++ ",";
    pub groups -> Vec<&'input str> = (W | "<" N ">" | "[" _:W n:N "]" | "+" "+")*;
    pub nested -> Vec<Vec<Option<&'input str>>> = ("(" (W? ".")* ")")+;
} {
    assert_eq!(g::parse_options("").unwrap(), (None, None));
    assert_eq!(g::parse_options("a=1b").unwrap(), (Some("a"), Some(("1", "b"))));
    assert_eq!(g::parse_lists("1").unwrap(), (vec![], vec!["1"], vec![]));
    assert_eq!(g::parse_lists("ab12,c3").unwrap(), (vec!["a", "b"], vec!["1", "2"], vec![("c", "3")]));
    assert_eq!(g::parse_separated(";1.2,3").unwrap(), (vec![], vec!["1", "2", "3"]));
    assert_eq!(g::parse_trailing("a,b,;1,").unwrap(), (vec!["a", "b"], vec!["1"]));
    assert!(g::parse_separated("a,;1").is_err() && g::parse_trailing(",;1").is_err());
    assert_eq!(g::parse_groups("a<1>[b2]++").unwrap(), ["a", "1", "2", "++"]);
    assert_eq!(g::parse_nested("(a..)()").unwrap(), [vec![Some("a"), None], vec![]]);
});

on_engines!(what_no_action_passes_on {
    mod g;
    skip " ";
    token W = r"[a-z]";
    token ARROW = "->";
    pub labelled -> (&'input str, &'input str) = a:"(" W b:W ")";
    pub unlabelled -> (&'input str, u8) = "(" W ARROW untyped ("," | ";")* one "!"? ")";
    pub fixed -> &'input str = "(" ARROW "!"* ")";
    pub unit -> ((), &'input str) = u:untyped op:("+" | "-");
    pub nothing = W one;
    pub changed -> Vec<&'input str> = mut xs:W* "." x:W => { xs.insert(0, x); xs };
    one -> u8 = "1" => { 1 };
    untyped = "#";
} {
    assert_eq!(g::parse_labelled("(a b)").unwrap(), ("(", "b"));
    assert_eq!(g::parse_unlabelled("(a -> # , ; 1 !)").unwrap(), ("a", 1));
    assert_eq!(g::parse_fixed(" ( -> !! ) ").unwrap(), "( -> !! )");
    assert_eq!(g::parse_unit("# -").unwrap(), ((), "-"));
    let () = g::parse_nothing("a 1").unwrap();
    assert_eq!(g::parse_changed("a b . c").unwrap(), ["c", "a", "b"]);
});

on_engines!(parameters {
    mod g;
    token W = r"[a-z]";
    pub s -> Vec<(&'input str, Vec<u8>)> = list<pair<W, list<digit>>>;
    pub t -> Vec<Option<&'input str>> = list<("<" W? ">")>;
    list<X> -> Vec<X> = "[" xs:X ** "," "]";
    pair<K, V> -> (K, V) = K ":" V;
    digit -> u8 = n:r"[0-9]" => { n.parse()? };
} {
    assert_eq!(g::parse_s("[a:[1,2],b:[]]").unwrap(), [("a", vec![1, 2]), ("b", vec![])]);
    assert_eq!(g::parse_t("[<a>,<>]").unwrap(), [Some("a"), None]);
});

on_engines!(types_of_every_shape {
    mod g;
    pub boxed -> Box<dyn Iterator<Item = u8> + 'input> = w:r"[a-z]+" => { Box::new(w.bytes()) };
    pub function -> fn(&str) -> usize ::= "+" => { str::len };
    pub array -> [&'input str; 2] = a:"1" b:"2" => { [b, a] };
    pub result -> Result<Vec<Vec<u8>>, ()>= "?" => { Err(()) };
    pub never -> u8 = "!" => { unreachable!() } | "0" => { 0 };
} {
    assert_eq!(g::parse_boxed("ab").unwrap().collect::<Vec<_>>(), b"ab");
    assert_eq!(g::parse_function("+").unwrap()("abc"), 3);
    assert_eq!(g::parse_array("12").unwrap(), ["2", "1"]);
    assert_eq!((g::parse_result("?").unwrap(), g::parse_never("0").unwrap()), (Err(()), 0));
});

on_engines!(spans_and_text {
    mod g;
    skip " ";
    pub s -> (Range<usize>, &'input str, Range<usize>, &'input str) = a:@span "a"? "b" t:@text "c"* b:@span "d" u:@text;
    pub inner -> Vec<Range<usize>> = "(" ("a" "b"? @span)* ")";
    pub empty -> Range<usize> = "(" blank ")";
    blank -> Range<usize> = "a"* @span;
} {
    assert_eq!(g::parse_s("  a b  c d ").unwrap(), (2..2, "a b", 2..8, "a b  c d"));
    assert_eq!(g::parse_s(" b  d").unwrap(), (1..1, "b", 1..2, "b  d"));
    assert_eq!(g::parse_inner("( a b a )").unwrap(), [2..5, 6..7]);
    assert_eq!(g::parse_empty("(  )").unwrap(), 3..3);
});

on_engines!(effects_run_where_they_stand {
    mod g;
    context log: &mut Vec<String>;
    skip " ";
    token NAME = r"[a-z]";
    pub declaration -> usize
        = @{ log.push("start".into()) } n:NAME @{ log.push((*n).into()); }
          { "," n:NAME @{ log.push(n.to_uppercase()); } } ":" t:type p:@span @{ log.push(format!("{n}{t}{p:?}")); }
          => { log.push("end".into()); t };
    type -> usize = n:r"[0-9]+" @{ n.parse::<u8>()?; } => { log.push("type".into()); n.len() };
} {
    let mut log = Vec::new();
    assert_eq!(g::parse_declaration("a, b, c: 12", &mut log).unwrap(), 2);
    assert_eq!(log, ["start", "a", "B", "C", "type", "a20..11", "end"]);
    assert_eq!(g::parse_declaration("a: 999", &mut log).unwrap_err().span(), 3..6);
});

on_engines!(inlining_keeps_the_order_of_actions {
    mod g;
    context log: &mut String;
    pub s = left middle "x" "x" "x" "1" | right middle "x" "x" "x" "2";
    #[inline] left = "a" => { log.push('l') };
    #[inline] right = "a" => { log.push('r') };
    middle = "m" => { log.push('m') };
} {
    let mut log = String::new();
    assert!(g::parse_s("amxxx1", &mut log).is_ok() && g::parse_s("amxxx2", &mut log).is_ok());
    assert_eq!(log, "lmrm");
});

on_engines!(left_recursion_keeps_the_order_of_actions {
    mod g;
    context log: &mut String;
    pub a = b "x" => { log.push('1') } | "a" => { log.push('2') };
    b = a @{ log.push('3') } "y" => { log.push('4') } | "b" => { log.push('5') };
} {
    let mut log = String::new();
    g::parse_a("bxyx", &mut log).unwrap();
    assert_eq!(log, "51341");
});

on_engines!(soft_keywords_keep_their_text {
    mod g;
    skip " ";
    #[also("get", "set")] token NAME = r"[a-z]+";
    pub s -> (Option<&'input str>, Vec<&'input str>) = k:("get" | "set")? xs:NAME ++ "." ";";
} {
    assert_eq!(g::parse_s("get set.x;").unwrap(), (Some("get"), vec!["set", "x"]));
    assert_eq!(g::parse_s("get.get;").unwrap(), (None, vec!["get", "get"]));
});
