//! Every independent mistake comes in one build, and none of them reaches the code that calls the parser.

use grammar_runtime::grammar;

grammar! {
    mod calc;
    token N = r"[0-9";
    pub sum -> u32 = a:sum "+" b:sum => { a + b } | n:N => { n.parse()? };
    pub misspelt -> u32 = "=" smu;
    pub endless = "(" endless ")";
    pub unfinished -> String = "a" => ;
}

grammar! {
    mod only_a_conflict;
    context scale: u32;
    pub sum -> u32 = a:sum "+" b:sum => { a + b } | "1" => { scale };
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let total: u32 = calc::parse_sum("1+2")? + calc::parse_misspelt("=1")? + only_a_conflict::parse_sum("1", 2)?;
    let text: Option<String> = calc::recover_unfinished("a").value;
    println!("{total} {text:?} {} {:?} {}", calc::tree_endless("()").sexpr(), calc::Kind::Sum, calc::ENGINE);
    Ok(())
}
