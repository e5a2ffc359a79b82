//! The crate that `.ci/rust-analyzer` asks about. Each question finds its place by the text there.

use grammar_runtime::grammar;

pub struct Amount {
    pub cents: u32,
}

pub struct Ledger {
    pub entries: usize,
}

/// It has the name of a generated type.
pub struct Kind {
    pub is_mine: bool,
}

pub enum Lexeme {
    Money(Amount),
    Comma,
}

fn double(amount: Amount) -> Amount {
    Amount { cents: amount.cents * 2 }
}

grammar! {
    pub mod calc;
    use std::collections::BTreeMap;
    context ledger: &mut Ledger;

    pattern DIGIT = r"[0-9]";
    /// Some digits.
    token NUMBER = r"(?&DIGIT)+";
    #[push(quoted)] token QUOTE = "'";
    mode quoted { #[pop] token REST = r"[^']*'"; }
    precedence { left "+"; right NEGATION; }

    /// Adds amounts.
    pub sum -> Amount
        = left:sum "+" right:sum => { Amount { cents: left.cents + right.cents } }
        | #[prec(NEGATION)] "-" inner:sum => { double(inner) }
        | atom;
    atom -> Amount
        = digits:NUMBER @{ ledger.entries += digits.len() } => { Amount { cents: digits.parse()? } }
        | "[" amounts:list<sum> "]" => { Amount { cents: amounts.iter().map(|it| it.cents).sum() } }
        | QUOTE REST (<unit price>)? => { Amount { cents: 0 } };
    atom |= "(" sum ")";
    list<Item> -> Vec<Item> = first:Item => { let _ = first.cents; vec![first] };
    <unit price> = "@" NUMBER;
    pub kind -> Kind = "?" => { Kind { is_mine: BTreeMap::<u8, u8>::new().is_empty() } };
}

grammar! {
    #![engine(glr)]
    #![syntax]
    pub mod lang;
    include "src/words.grammar";

    pub file = statements:statement*;
    statement = "let" target:WORD ";" => Let | call;
    call = WORD "(" size ")";
    size -> usize = unit:WORD => { 0 };
}

grammar! {
    pub mod money<Extra: Clone>;
    context extra: &Extra;
    extern Lexeme {
        MONEY -> u32 = Lexeme::Money(paid) => { paid.cents };
        "," = Lexeme::Comma;
    }
    pub total -> u32 = all:MONEY ++ "," => { let _ = extra.clone(); all.iter().sum() };
}

grammar! {
    pub mod words;
    token NAME = r"[a-z]+";
    token SHORT = spelt:NAME if { spelt.len() < 3 };
    #[cfg(debug_assertions)]
    pub word -> usize = short:SHORT => { short.len() } | NAME "!" => { 0 };
}

pub fn run(ledger: &mut Ledger) {
    let _ = calc::parse_sum("1", ledger);
    let _ = calc::recover_sum("1", ledger);
    let _ = calc::prefix_sum("1", ledger);
    let _ = calc::tree_sum("1");
    let _: calc::SumStream = calc::stream_sum();
    let _ = calc::parse_kind("?", ledger).map(|kind| kind.is_mine);
    let _ = (calc::Kind::Atom, calc::Kind::Number);
    let _ = money::parse_total("", [(Lexeme::Comma, 0..0)], &());
    let _ = words::parse_word("");
}

pub fn walk(text: &str) {
    let _ = lang::forest_file(text);
    let _ = lang::values_file(text);
    let _ = lang::choose_file(text, |_| None);
    let _ = lang::paths_file([(0, "let", 1)]);
    let _ = lang::query_file([(0, "let", 1)]);
    let tree = lang::tree_file(text);
    for statement in lang::syntax::File::cast(tree.root()).unwrap().statements() {
        let _ = match statement {
            lang::syntax::Statement::Let(binding) => lang::syntax::StatementLet::target(binding),
            lang::syntax::Statement::Call(call) => call.size().node(),
        };
    }
}
