//! The scanners of an emitted lexer, interpreted, against the table lexer. `lexing.rs` tests the code made from them.

use crate::token_sets::random;
use grammar_core::cfg::TokenId;
use grammar_core::lexer::scanner::{
    self, ByteSet, Code, Exit, Label, Lexicon, LexiconId, Run, Scanner, Scanners, Statement, Take,
};
use grammar_drivers::emitted::{Keywords, byte_at, keyword};
use grammar_drivers::lexer::{Lexer, Memo};
use grammar_drivers::{INVALID, Token, TokenKind};

enum Jump {
    Break(Label),
    Continue(Label),
    Exit(Exit),
}

fn first_lexicon(scanners: &Scanners) -> &Lexicon {
    &scanners.lexicons[LexiconId(0)]
}

fn holds(bytes: &ByteSet, byte: u8) -> bool {
    bytes.ranges().iter().any(|&(first, last)| (first..=last).contains(&byte))
}

fn run_end(run: &Run, text: &[u8], at: usize) -> usize {
    let is_member = |byte: &u8| run.ranges.iter().any(|&(first, last)| (first..=last).contains(byte)) != run.is_negated;
    at + text.iter().copied().skip(at).take_while(is_member).count()
}

fn interpret(code: &Code, text: &[u8], at: &mut usize) -> Jump {
    for statement in code {
        match statement {
            Statement::Advance => *at += 1,
            Statement::Run(run) => *at = run_end(run, text, *at),
            Statement::Expect(bytes, _) if text[*at..].starts_with(bytes) => *at += bytes.len(),
            Statement::Expect(_, exit) | Statement::Exit(exit) => return Jump::Exit(*exit),
            Statement::Match(arms, otherwise) => {
                let arm = arms.iter().find(|(bytes, _)| holds(bytes, byte_at(text, *at)));
                return interpret(arm.map_or(otherwise, |(_, code)| code), text, at);
            }
            Statement::Block(label, body) => match interpret(body, text, at) {
                Jump::Break(target) if target == *label => {}
                jump => return jump,
            },
            Statement::Loop(label, body) => loop {
                match interpret(body, text, at) {
                    Jump::Continue(target) if target == *label => {}
                    jump => return jump,
                }
            },
            Statement::Break(label) => return Jump::Break(*label),
            Statement::Continue(label) => return Jump::Continue(*label),
        }
    }
    panic!("code must end in a jump")
}

/// The kind and the end of the token that starts `text`, unless the scanner gives up. Invalid text has no end.
fn scan(scanner: &Scanner, keywords: &[Keywords<Vec<u8>>], text: &[u8]) -> Option<(TokenKind, usize)> {
    let mut at = 0;
    let Jump::Exit(exit) = interpret(&scanner.code, text, &mut at) else { panic!("a jump has no target") };
    match exit {
        Exit::Token { token, back } => {
            let (kind, end) = (token.0 as TokenKind, at - back);
            Some((
                keywords.iter().find(|table| table.host == kind).map_or(kind, |table| keyword(table, text, 0, end)),
                end,
            ))
        }
        Exit::Invalid => Some((INVALID, 0)),
        Exit::GiveUp => None,
    }
}

/// Checks the first token of each text, if the grammar is sound. Gives the scanners, and how often it did not give up.
fn check(grammar: &str, texts: &[impl AsRef<[u8]>]) -> Option<(Scanners, usize)> {
    let cfg = grammar_core::lower_text(grammar).ok()?.cfg;
    let lexer = grammar_core::lexer::build(&cfg).ok()?;
    let (scanners, bytes) = (scanner::build(&cfg, &lexer, &[])?, grammar_core::lexer::tables::write(&lexer));
    let mut decided = 0;
    for text in texts.iter().map(AsRef::as_ref) {
        let on_tables = Lexer::new(&bytes);
        let (kind, end) = on_tables.lex(on_tables.tables.starts.get(0), &mut Memo::default(), text, 0);
        let expected = Token { kind, start: 0, end };
        let is_announced = |token: TokenId| text.first().is_some_and(|&byte| holds(&scanners.first_bytes[token], byte));
        let found = match scanners.takes.entries().find(|&(token, take)| take.is_some() && is_announced(token)) {
            Some((token, Some(Take::Byte))) => Some((token.0 as TokenKind, 1)),
            Some((_, Some(Take::InPlace(scanner)))) => scan(scanner, &[], text),
            _ => scan(&first_lexicon(&scanners).scanner, &first_lexicon(&scanners).keywords, text),
        };
        if let Some(found) = found {
            let end = if expected.kind == INVALID { 0 } else { expected.end };
            assert_eq!(found, (expected.kind, end), "{} in:\n{grammar}", text.escape_ascii());
            decided += 1;
        }
    }
    Some((scanners, decided))
}

#[test]
fn agrees_with_the_tables_on_random_tokens() {
    let mut decided = 0;
    for seed in 0..1200 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let grammar = random::grammar(rng);
        let texts: Vec<String> = (0..100).map(|_| random::text(rng, 8)).collect();
        decided += check(&grammar, &texts).map_or(0, |(_, decided)| decided);
    }
    assert!(decided > 25_000, "the scanners decided only {decided} texts");
}

#[test]
fn agrees_with_the_tables_on_bytes() {
    let mut decided = 0;
    for seed in 0..600 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let grammar = random::of_bytes(&random::grammar(rng), rng);
        let texts: Vec<Vec<u8>> = (0..100).map(|_| random::bytes(rng)).collect();
        decided += check(&grammar, &texts).map_or(0, |(_, decided)| decided);
    }
    assert!(decided > 10_000, "the scanners decided only {decided} texts");
}

#[test]
fn hundreds_of_keywords_are_hashed() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut word = || (0..rng.usize(1..=16)).map(|_| rng.choice(['a', 'b', 'z', '_']).unwrap()).collect::<String>();
    let mut words: Vec<String> = (0..900).map(|_| word()).collect();
    words.sort();
    words.dedup();
    let literals: Vec<String> = words.iter().step_by(2).map(|word| format!("{word:?}")).collect();
    let variants = |word: &String| [word.clone(), word.to_uppercase() + " and more text", format!("{word}a;")];
    let texts: Vec<String> = words.iter().flat_map(variants).collect();
    for option in ["", "#![ignore_case]"] {
        let grammar = format!(r#"{option} s = r"\w+" | {};"#, literals.join(" | "));
        let (scanners, decided) = check(&grammar, &texts).unwrap();
        assert_eq!((first_lexicon(&scanners).keywords.len(), decided), (1, texts.len()));
        assert!(
            !scanners.is_small && format!("{:?}", first_lexicon(&scanners).scanner.code).len() < 3000,
            "keywords stayed in the code"
        );
    }
}

#[test]
fn a_keyword_is_hashed_only_where_its_pattern_would_match() {
    let grammar = r#"#[priority(1)] token EXACT = "Or"; #[not_before(r"[(]")] token UPPER = r"[A-Z]+";
        s = r"[a-z]+" | UPPER | EXACT | "or"i | "if" | "not"i | "END" | "a_very_long_keyword" | "supercalifragilistic";"#;
    let texts = ["Or", "or", "OR", "if", "If", "if\0", "not", "nOt", "END(", "END", "supercalifragilistic", "nots"];
    let (scanners, _) = check(grammar, &texts.map(String::from)).unwrap();
    assert_eq!(first_lexicon(&scanners).keywords.len(), 1);
}

#[test]
fn a_scanner_gives_up_rather_than_grow_large() {
    let texts = ["a".repeat(20) + "b", "a".repeat(300) + "b"];
    assert_eq!(check(r#"s = r"a{1,400}b";"#, &texts).unwrap().1, 1);
}
