//! Named pieces, anchors, counts, and the ways to change modes.

use grammar_runtime::ErrorKind;

on_engines!(pieces_keep_their_own_flags {
    mod g;
    pattern HEX = r"[0-9a-f]"i;
    pattern DOT = ".";
    token BYTE = r"x(?&HEX){2}";
    token PAIR = r"(?&BYTE)(?&DOT)(?&BYTE)";
    pub s -> Vec<&'input str> = (BYTE | PAIR)*;
} {
    assert_eq!(g::parse_s("xFfx0a.xB1").unwrap(), ["xFf", "x0a.xB1"]);
    assert!(g::parse_s("XFF").is_err() && g::parse_s("x00-x00").is_err());
});

on_engines!(anchors_look_at_the_line_and_the_next_character {
    mod g;
    skip r"\s";
    pub s = parts:part* => [parts];
    part = r"^#" => ["H"] | "#" => ["#"] | r"---$" => ["R"] | "-" => ["-"] | r"if\b" => ["I"] | r"[a-zé]" => ["."];
} {
    let read = |text| g::parse_s(text).unwrap().to_string();
    assert_eq!(read("# #\n#\r#"), "H#HH");
    assert_eq!(read("\u{feff}#"), "H");
    assert_eq!(read("--- ---\r\n---"), "---RR");
    assert_eq!(read("if ifé if"), "I...I");
});

on_engines!(a_here_document_ends_at_a_whole_line {
    mod g;
    skip r"\s";
    #[until("$1", line)] token HERE = r"<<([A-Z]+)\n";
    pub s -> Vec<&'input str> = HERE*;
} {
    assert_eq!(g::parse_s("<<E\n E\nEE\nE\n<<F\nF").unwrap(), ["<<E\n E\nEE\nE", "<<F\nF"]);
    assert!(g::parse_s("<<E\naE").unwrap_err().is_incomplete());
});

on_engines!(counts_give_vectors {
    mod g;
    token D = r"[0-9]";
    pub s -> (Vec<&'input str>, Vec<&'input str>, Vec<&'input str>) = D{3} "-" D{0,2} "-" D{2,};
} {
    let lengths = |text| g::parse_s(text).map(|(a, b, c)| [a.concat(), b.concat(), c.concat()]).map_err(|it| it.span().start);
    assert_eq!(lengths("123--45").unwrap(), ["123", "", "45"]);
    assert_eq!(lengths("123-45-6789").unwrap(), ["123", "45", "6789"]);
    assert_eq!([lengths("12-"), lengths("1234"), lengths("123-456"), lengths("123--4")].map(Result::unwrap_err), [2, 3, 6, 6]);
    assert_eq!(g::tree_s("123--45").sexpr(), r#"(s "1" "2" "3" "-" "-" "4" "5")"#);
});

on_engines!(a_mode_may_be_switched_shared_or_never_left {
    mod g;
    #[switch(body)] token BLANK = "\n\n";
    #[push(rest)] token STOP = "!";
    mode main, quoted { token WORD = r"[a-z]+"; }
    mode body { token LINE = r"[^'!]+"; #[push(quoted)] token OPEN = "'"; }
    mode quoted { #[pop] token CLOSE = "'"; }
    mode rest { token REST = r".+"; }
    pub s -> Vec<&'input str> = (WORD | BLANK | STOP | LINE | OPEN | CLOSE | REST)*;
} {
    assert_eq!(g::parse_s("a\n\nb c'd'e").unwrap(), ["a", "\n\n", "b c", "'", "d", "'", "e"]);
    assert_eq!(g::parse_s("a!b!").unwrap(), ["a", "!", "b!"]);
    assert_eq!(g::parse_s("\n\n'd").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
});

on_engines!(an_opener_competes_like_any_other_token {
    mod g;
    skip " ";
    #[until("[$1]")] token HERE = r"<<([A-Z]+)";
    #[until("$1")] token FENCE = r"x(?:a){0}(`+)";
    #[until("*/")] token COMMENT = "/*";
    #[until("**/")] token DOC = "/**";
    #[priority(1)] token PATH = r"/\*\.[a-z]+";
    token LINE = r"/[^\n]*";
    pub s = parts:part* => [parts];
    part = HERE => ["H"] | FENCE => ["F"] | COMMENT => ["C"] | DOC => ["D"] | PATH => ["P"] | "/*!" => ["!"] | LINE => ["L"];
} {
    let read = |text| g::parse_s(text).unwrap().to_string();
    assert_eq!(read("<<AB x [A] [AB] x`` ` `` x` `"), "HFF");
    assert_eq!(read("/* a */ /** b */ **/ /*.rs /*! /*. */ / c"), "CDP!CL");
    assert_eq!(g::parse_s("/*. ").unwrap_err().to_string(), "1:1: unclosed `/*`: expected `*/`, found end of input");
});

on_engines!(a_contextual_opener_competes_in_the_same_way {
    #![contextual]
    mod g;
    #[until("$1", line)] token HERE = r"<<([A-Z]+)";
    token REST = r"[^\n]+";
    pub s -> Vec<&'input str> = (HERE | "<<AB!" | REST | "\n")*;
} {
    assert_eq!(g::parse_s("<<AB c\nA\nAB\n<<AB!d\n<<a").unwrap(), ["<<AB c\nA\nAB", "\n", "<<AB!", "d", "\n", "<<a"]);
});

on_engines!(a_group_that_is_repeated_no_times_is_none {
    mod g;
    #[until("$1")] token T = r"x(a){0}(b)";
    pub s = T;
} {
    assert!(g::parse_s("xb..b").is_ok());
});
