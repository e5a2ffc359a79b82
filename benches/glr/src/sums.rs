//! The forest of an ambiguous sum, against rustemo's GLR.

use rustemo::{Parser, rustemo_mod};

rustemo_mod!(
    #[allow(unused_imports, clippy::all)]
    sum,
    "/src"
);

grammar_runtime::grammar! {
    #![engine(glr)]
    mod ours;

    skip " ";
    pub e = e "+" e | r"[0-9]+";
}

const TERMS: usize = 200;

pub fn run() {
    let sum_of = |terms| vec!["1"; terms].join(" + ");
    let small = sum_of(9);
    assert_eq!(ours::forest_e(&small).expect("it is a sum").count(), Some(1430));
    assert_eq!(sum::SumParser::new().parse(&small).expect("it is a sum").solutions(), 1430);

    let text = sum_of(TERMS);
    let own = crate::best(10, || ours::forest_e(&text).expect("it is a sum"));
    let peer = crate::best(2, || sum::SumParser::new().parse(&text).is_ok().then_some(()).expect("it is a sum"));
    println!("{TERMS} terms: ours {own:.1} ms, rustemo {peer:.1} ms, {:.1}×", peer / own);
}
