//! Precedence and `#[greedy]`.

on_engines!(every_kind_of_operator {
    mod g;
    precedence {
        right "?" ":";
        nonassoc "<";
        left "+" "-";
        left "*" "/";
        level NEGATE;
        right "^";
        level "!" "(";
    }
    pub e -> String
        = a:e "?" b:e ":" c:e => { format!("({a}?{b}:{c})") }
        | a:e "<" b:e => { format!("({a}<{b})") }
        | a:e op:("+" | "-") b:e => { format!("({a}{op}{b})") }
        | binary<"*"> | binary<"/"> | binary<"^">
        | #[prec(NEGATE)] "-" a:e => { format!("(-{a})") }
        | a:e "!" => { format!("({a}!)") }
        | f:e "(" xs:e ** "," ")" => { format!("{f}[{}]", xs.join(",")) }
        | n:r"[0-9]" => { n.to_owned() };
    binary<OP> -> String = a:e op:OP b:e => { format!("({a}{op}{b})") };
} {
    for (input, grouped) in [
        ("1-2+3*4/5", "((1-2)+((3*4)/5))"),
        ("-1^2^-3*4", "((-(1^(2^(-3))))*4)"),
        ("1?2?3:4:5?6:7<8", "(1?(2?3:4):(5?6:(7<8)))"),
        ("-1(2+3,4)!()", "(-(1[(2+3),4]!)[])"),
    ] {
        assert_eq!(g::parse_e(input).unwrap(), grouped);
    }
    let error = g::parse_e("1<2<3").unwrap_err();
    assert_eq!(error.span(), 3..4);
    assert_eq!(error.expected(), ["`!`", "`(`", "`*`", "`+`", "`-`", "`/`", "`?`", "`^`", "end of input"]);
});

on_engines!(a_loose_prefix_takes_all_that_follows {
    mod g;
    precedence { right "~"; left "+"; left "*"; }
    pub e = a:e op:("+" | "*") b:e => ["(" a op b ")"] | "~" a:e => ["(~" a ")"] | n:r"[0-9]" => [n];
} {
    assert_eq!(g::parse_e("1*~2+3").unwrap().to_string(), "(1*(~(2+3)))");
});

on_engines!(the_dangling_else {
    mod g;
    pub greedy = "i" a:greedy #[greedy] b:["e" greedy] => ["(" a b ")"] | "x" => ["x"];
    pub yacc = "t" a:yacc => ["(" a ")"] | "t" a:yacc "l" b:yacc => ["(" a b ")"] | "x" => ["x"];
    precedence { level "t"; level "l"; }
} {
    assert_eq!(g::parse_greedy("iixex").unwrap().to_string(), "((xx))");
    assert_eq!(g::parse_yacc("ttxlx").unwrap().to_string(), "((xx))");
});
