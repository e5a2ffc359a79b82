//! Names and labels used wrongly.

use grammar_runtime::grammar;

grammar! {
    mod names;
    skip SPACE = " ";
    token NUMBER = r"[0-9]+";
    pub misspelt = expresion NUMBRE;
    pub undefined = begin STRING EOF;
    pub skipped = SPACE;
    pub arguments = list list<NUMBER, NUMBER>;
    expression = NUMBER;
    expression = "(" expression ")";
    list<X> = X+;
}

grammar! {
    mod labels;
    context depth: u8;
    pub twice = a:"x" a:"y";
    pub as_symbol = a:"x" a;
    pub on_effect = "x" a:@{};
    pub hides_context = depth:"x";
    pub in_template = left:"x" => [lefft];
}

grammar! {
    mod clash;
    pub if_stmt = "a";
    pub IfStmt = "b";
}

fn main() {}
