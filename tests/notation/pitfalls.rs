//! Small grammars on which other parser generators have failed their users.

on_engines!(an_optional_adds_no_conflict { mod g; skip " "; token ID = r"[a-z]+"; s = "pub"? ID ":" ID | ID "!"; } {
    assert!(["x !", "x : y", "pub x : y"].iter().all(|input| g::parse_s(input).is_ok()));
});

on_engines!(optionals_are_not_all_multiplied_out {
    mod g;
    skip " ";
    s = "k1"? "k2"? "k3"? "k4"? "k5"? "k6"? "k7"? "k8"? "k9"? "k10"? "k11"? "k12"? "k13"? "k14"? "k15"? "k16"? "k17"?
        "k18"? "k19"? "k20"? "k21"? "k22"? "k23"? "k24"? "k25"? "k26"? "k27"? "k28"? "k29"? "k30"?;
} {
    assert!(g::parse_s("k2 k29").is_ok() && g::parse_s("k29 k2").is_err());
});

on_engines!(a_position_adds_no_conflict { mod g; token ID = r"[a-z]+"; s = p:@span ID | ID "!"; } {
    assert!(g::parse_s("x!").is_ok() && g::parse_s("x").is_ok());
});

on_engines!(the_last_arm_goes_to_the_inner_case {
    mod g;
    skip " ";
    token ID = r"[a-z]+";
    e = "case" x:ID #[greedy] arms:("|" _:ID "->" arm:e)+ => ["(" x arms ")"] | x:ID => [x];
} {
    assert_eq!(g::parse_e("case a | b -> case c | d -> e | f -> g").unwrap().to_string(), "(a(ceg))");
});

on_engines!(factoring_needs_no_lookahead { mod g; s = e "=" e | e ";"; e = "(" e ")" | r"[a-z]+"; } {
    assert!(g::parse_s("((x));").is_ok() && g::parse_s("(x)=y").is_ok());
});

on_engines!(nothing_is_parsed_twice { mod g; e = t "^" e | t; t = "[" e "]" | r"[0-9]+"; } {
    assert!(g::parse_e(&format!("{}1{}", "[".repeat(50), "]".repeat(50))).is_ok());
});

on_engines!(the_lexer_falls_back {
    mod g;
    s -> Vec<&'input str> = ("." | "..." | r"[0-9]+" | r"[0-9]+\.[0-9]+")*;
} {
    assert_eq!(g::parse_s("1..2").unwrap(), ["1", ".", ".", "2"]);
});

on_engines!(lazy_is_not_greedy { mod g; skip " "; s -> Vec<&'input str> = (r"<!(?s:.)*?!>" | r"[a-z]+")*; } {
    assert_eq!(g::parse_s("<!a!> x <!b!>").unwrap(), ["<!a!>", "x", "<!b!>"]);
});

on_engines!(a_keyword_is_reserved { mod g; skip " "; token ID = r"[a-z]+"; s = "get" ID | ID "=" ID; } {
    assert_eq!(["get get", "get = x", "getter = x"].map(|input| g::parse_s(input).is_ok()), [false, false, true]);
});

on_engines!(a_soft_keyword_is_not { mod g; skip " "; #[also("get")] token ID = r"[a-z]+"; s = "get" ID | ID "=" ID; } {
    assert!(["get get", "get = x", "getter = x"].iter().all(|input| g::parse_s(input).is_ok()));
});

on_engines!(comments_nest { mod g; skip " "; #[until("*)", nested)] skip "(*"; s -> Vec<&'input str> = r"[a-z]+"*; } {
    assert_eq!(g::parse_s("a (* (* b *) c *) d").unwrap(), ["a", "d"]);
});

on_engines!(expected_tokens_are_exact { mod g; token N = r"[0-9]+"; s = e "."; e = N | "[" e "]" | e "+" N; } {
    for (input, is_incomplete) in [("[1", true), ("[1.", false)] {
        let error = g::parse_s(input).unwrap_err();
        assert_eq!(error.expected(), ["`+`", "`]`"]);
        assert_eq!(error.is_incomplete(), is_incomplete);
    }
});

on_engines!(recovery_covers_lexical_errors {
    mod g;
    skip " ";
    s -> Vec<(&'input str, &'input str)> = (r"[a-z]+" "=" r"[0-9]+" ";")*;
} {
    let recovered = g::recover_s("a = § 1; b = ; c = 3;");
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().pop()), (2, Some(("c", "3"))));
});

on_engines!(entries_share_their_actions {
    mod g;
    pub file -> Vec<u8> = stmt*;
    pub stmt -> u8 = e ";";
    pub e -> u8 = n:r"[0-9]+" => { n.parse()? };
} {
    assert_eq!(g::parse_file("1;2;").unwrap(), [1, 2]);
    assert_eq!((g::parse_stmt("3;").unwrap(), g::parse_e("4").unwrap()), (3, 4));
    assert_eq!(g::parse_e("4;").unwrap_err().expected(), ["end of input"]);
});
