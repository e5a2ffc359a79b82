//! Mistakes with contextual tokens, layout, tests and pieces.

use grammar_runtime::grammar;

grammar! {
    #![contextual]
    mod both_can_stand;
    skip " ";
    token KEY = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    pub s = "#" HEX | "set" KEY "to" (KEY | HEX);
}

grammar! {
    mod no_advice_that_would_fail;
    token KEY = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    pub s = KEY | HEX;
}

grammar! {
    mod lists;
    skip SPACE = " ";
    token NAME = r"[a-z]+";
    contextual NAEM SPACE s "if";
    reserved "if";
    pub s = "if" NAME;
}

grammar! {
    mod layout_lines;
    layout { indent IN; not_within "("; }
    pub s = "(" ")";
}

grammar! {
    mod pieces;
    pattern A = r"a(?&B)";
    pattern B = r"b(?&A)?";
    pattern DIGIT = r"[0-9]";
    pub s = r"(?&A)" r"(?&DIGT)+" r"a$b";
}

grammar! {
    mod counts;
    pub s = "a"{3,2} "b"{1001};
}

grammar! {
    #![engine(glr)]
    mod tests_on_glr;
    token NAME = r"[a-z]+";
    token TYPE = name:NAME if { name == "t" };
    pub s = TYPE | NAME;
}

grammar! {
    mod tests_when_deferred;
    token NAME = r"[a-z]+";
    token TYPE = name:NAME if { name == "t" };
    #[inline] one -> u8 = "1" => { 1 };
    two -> u8 = "2" => { 2 };
    pub s -> u8 = a:one b:two TYPE => { a + b } | "1" two NAME => { 0 };
}

grammar! {
    mod the_layout_in_a_conflict;
    layout { newline NEWLINE; indent IN OUT; }
    skip r"\s+";
    pub s = line*;
    line = "a" NEWLINE [IN s OUT] | "a" NEWLINE IN s OUT;
}

fn main() {}
