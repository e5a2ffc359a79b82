//! lrpar, with CPCT+, on the tokens of our lexer.

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use harness::time;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};
use std::ops::Range;
use std::time::Duration;

pub struct Lrpar {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
}

/// What came of parsing one text.
pub struct Outcome {
    pub errors: usize,
    /// Whether every error had a repair. lrpar stops at one that has none after half a second.
    pub is_repaired: bool,
    pub time: Duration,
}

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, include_str!("lua.y")).expect("lua.y is sound");
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).expect("lua.y has a table");
        Self { grammar, table }
    }

    /// The time leaves out lexing, and it builds no tree.
    pub fn parse(&self, text: &str, tokens: &[Range<usize>]) -> Outcome {
        let lexeme = |span: &Range<usize>| DefaultLexeme::new(self.token(&text[span.clone()]), span.start, span.len());
        let lexemes = tokens.iter().map(lexeme).map(Ok).collect();
        let lexer = LRNonStreamingLexer::<DefaultLexerTypes<u32>>::new(text, lexemes, NewlineCache::from_iter([text]));
        let parser = RTParserBuilder::new(&self.grammar, &self.table);
        let (time, (_, errors)) = time(|| parser.parse_map(&lexer, &|_| (), &|_, _| ()));
        let has_repair = |error: &_| matches!(error, LexParseError::ParseError(error) if !error.repairs().is_empty());
        Outcome { errors: errors.len(), is_repaired: errors.iter().all(has_repair), time }
    }

    fn token(&self, text: &str) -> u32 {
        let class = match text.as_bytes()[0] {
            b'0'..=b'9' | b'.' => "a number",
            b'"' | b'\'' | b'[' => "a string",
            _ => "a name",
        };
        self.grammar.token_idx(text).or_else(|| self.grammar.token_idx(class)).expect("lua.y has each class").0
    }
}
