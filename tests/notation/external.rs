//! `extern` lexers.

use grammar_runtime::ErrorKind;
use logos::Logos;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Flaw {
    #[default]
    Stray,
    TooLarge,
}

#[derive(Logos, Clone, Debug)]
#[logos(skip " +", error = Flaw)]
pub enum Tok<'input> {
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("?")]
    Unheard,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().or(Err(Flaw::TooLarge)))]
    Number(i8),
    #[regex("[a-z]+")]
    Name(&'input str),
}

on_engines!(logos_plugs_in {
    mod g;
    extern Tok<'input> {
        "+" = Tok::Plus;
        "(" = Tok::Open;
        ")" = Tok::Close;
        "len" = Tok::Name("len");
        #[display("a number")] NUMBER -> i8 = Tok::Number(n) => { n };
        NAME = Tok::Name(_);
    }
    precedence { right "+"; }
    pub e -> i64
        = a:e "+" b:e => { a + b }
        | "(" e ")"
        | n:NUMBER => { n.into() }
        | "len" w:NAME p:@span => { i64::try_from(w.len() * 100 + p.len())? };
} {
    let tokens = |text| Tok::lexer(text).spanned();
    let parse = |text| g::parse_e(text, tokens(text));
    assert_eq!(parse("1 + (2 + len  abc)").unwrap(), 311);
    assert_eq!(parse("1 + )").unwrap_err().to_string(), "1:5: expected `(`, `len` or a number, found `)`");
    assert_eq!(parse("1 ?").unwrap_err().span(), 2..3);
    let error = parse("1 + 300").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidText, 4..7));
    assert!(error.to_string().contains("TooLarge"), "{error}");

    let recover = |text| g::recover_e(text, tokens(text));
    assert_eq!((recover("(1 + § 2 + 3 + 4").value, recover("(1 + § 2 + 3 + 4").errors.len()), (Some(10), 2));
    assert_eq!((recover("").value, recover("").errors.len()), (None, 1));
    let tree = g::tree_e(" (1 § ", tokens(" (1 § "));
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), " (1 § ");
    assert_eq!(g::tree_e("1 + 2", tokens("1 + 2")).sexpr(), r#"(e (e "1") "+" (e "2"))"#);

    let long = "1+".repeat(50_000) + "1";
    assert_eq!(g::parse_e(&long, Tok::lexer(&long).spanned()).unwrap(), 50_001);
});

/// Neither `Clone` nor `Debug`.
pub enum Layout {
    Indent,
    Dedent,
    Line(String),
}

on_engines!(tokens_may_be_empty_and_own_their_values {
    mod g;
    extern Layout {
        INDENT = Layout::Indent;
        DEDENT = Layout::Dedent;
        LINE -> String = Layout::Line(text) => { text };
    }
    pub block -> String = items:item* => { items.concat() };
    item -> String = LINE | INDENT b:block DEDENT p:@span => { format!("[{b} {p:?}]") };
} {
    use Layout::*;
    let line = |text: &str, at: usize| (Line(text.to_owned()), at..at + 1);
    let tokens = [line("a", 0), (Indent, 2..2), (Indent, 2..2), line("b", 2), (Dedent, 3..3), (Dedent, 3..3)];
    assert_eq!(g::parse_block("a b", tokens).unwrap(), "a[[b 2..3] 2..3]");
});

on_engines!(tokens_may_be_plain_values {
    mod g;
    extern char { "-" = '-'; DIGIT -> u32 = digit @ '0'..='9' => { u32::from(digit) - 48 }; SIGN = '<' | '>'; }
    s -> (Vec<u32>, &'input str) = DIGIT ++ "-" SIGN;
} {
    let tokens = "1-2>".char_indices().map(|(at, character)| (character, at..at + 1));
    assert_eq!(g::parse_s("1-2>", tokens).unwrap(), (vec![1, 2], ">"));
});
