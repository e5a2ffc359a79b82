//! Advice that has been tried, and that says what it costs.

use grammar_runtime::grammar;

grammar! {
    mod the_narrower_token_should_win;
    skip " ";
    token PICK = r"(?i)pick";
    token SHORT = r"[0-9]{1,2}";
    token NAME = r"[a-zA-Z]+";
    token NUMBER = r"[0-9]+";
    pub s = PICK NAME | NAME | SHORT | NUMBER;
}

grammar! {
    mod greedy_loses_sentences;
    skip " ";
    #[also("left", "join")] token NAME = r"[a-z]+";
    pub from = table ("left"? "join" table)*;
    table = NAME NAME?;
}

grammar! {
    mod a_literal_in_another_mode;
    #[push(list)] token OPEN = "[";
    mode list { token WORD = r"[a-z]+"; #[pop] token CLOSE = "]"; }
    pub s = OPEN WORD "," WORD CLOSE;
}

grammar! {
    mod glr_would_not_build;
    token NAME = r"[a-z]+";
    token TYPE = name:NAME if { name == "t" };
    pub s = a | b;
    a = TYPE;
    b = TYPE;
}

grammar! {
    mod anchors;
    pub s = "a" r"$";
}

grammar! {
    mod layout_without_line_breaks;
    layout { newline NEWLINE; }
    skip " ";
    pub s = ("a" NEWLINE)*;
}

fn main() {}
