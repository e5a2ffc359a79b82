//! Patterns that cannot work.

use grammar_runtime::grammar;

grammar! {
    mod patterns;
    token BROKEN = r"[0-9";
    token EMPTY = r"[a-z]*";
    token ANCHORED = r"#^";
    token WORD = r"\bif";
    pub s = BROKEN EMPTY ANCHORED WORD "";
}

grammar! {
    mod tie;
    token ID = r"[a-z]+";
    pub s = "#" r"[0-9a-f]+" | "$" ID;
}

grammar! {
    mod never_wins;
    #[priority(1)] token ID = r"[a-z]+";
    pub s = ID | "if";
}

grammar! {
    mod modes;
    #[push(strng)] token OPEN = "'";
    mode string { #[pop] token CLOSE = "'"; }
    pub s = OPEN CLOSE;
}

pub enum Tok {
    Plus,
}

grammar! {
    mod external;
    extern Tok { "+" = Tok::Plus; }
    pub s = "+" "-";
}

fn main() {}
