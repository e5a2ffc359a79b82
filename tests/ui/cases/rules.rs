//! Rules that cannot work.

use grammar_runtime::grammar;

grammar! {
    mod rules;
    pub endless = "(" endless ")";
    pub value = atom | "x";
    atom = value;
    pub repeats_nothing = ("a"?)*;
}

grammar! {
    mod precedences;
    precedence { left "+" "+"; right NEGATE; }
    pub e = "n";
}

grammar! {
    mod unknown_level;
    precedence { right NEGATE; }
    pub e = #[prec(NEGATED)] "-" e | "n";
}

grammar! {
    mod inline;
    pub s = nest;
    #[inline] nest = "(" nest ")" | "x";
}

fn main() {}
