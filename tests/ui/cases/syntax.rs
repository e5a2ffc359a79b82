//! Mistakes in the notation. Reading goes on after each.

use grammar_runtime::grammar;

grammar! {
    mod missing_semicolon;
    token N = r"[0-9]+"
    pub sum = N "+" N
    pub product = N "*" N;
}

grammar! {
    mod actions;
    pub yacc -> u8 = n:"1" { n.parse()? };
    pub no_braces -> u8 = "1" => 1;
    pub comma -> u8 = "1" => { 1 }, "2" => { 2 };
    pub in_group -> u8 = ("1" => { 1 });
}

grammar! {
    mod habits;
    pub colon : "a";
    pub arrow -> "a" | "b";
    pub slash = "a" / "b";
    pub range = 'a'..'z';
    pub bracketed_label = <a:"x">;
    pub unquoted = "a" = "b";
}

grammar! {
    #![engine(lalr)]
    #![clas(ll(1))]
    #![class(ll(99))]
    mod options;
    tokn A = "a";
    #[displai("b")] token B = "b";
    precedence { lef "+"; }
    pub s = #[greedy] "a";
}

grammar! {
    pub s = "a";
}

grammar! {
    #![skip_first_line(r"#!.*")]
    mod first_line;
    pub s = "a";
}

grammar! {
    mod named_like_a_line;
    token left = "l";
    precedence { right "^" left "x"; }
    pub e = e left e | e "^" e | "x";
}

fn main() {}
