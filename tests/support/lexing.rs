//! A scanner on a lexer's tables alone, to which no text is skipped.

use grammar_core::lexer::{self, Lexer};
use grammar_drivers::{END, Input, Scanner, Tables, Token, TokenSource};
use grammar_tables::grammar::GrammarTablesBuilder;
use grammar_tables::lr::LrTablesBuilder;

pub struct LexerOnly([Vec<u8>; 3]);

impl LexerOnly {
    pub fn new(lexer: &Lexer) -> Self {
        Self([
            lexer::tables::write(lexer),
            LrTablesBuilder::default().to_bytes(),
            GrammarTablesBuilder::default().to_bytes(),
        ])
    }

    pub fn tables(&self) -> Tables<'_> {
        Tables::new(&self.0[0], &self.0[1], &self.0[2])
    }

    /// The tokens of `text` without the end, and the opener of the mode that it ends in.
    pub fn lex(&self, text: &str) -> (Vec<Token>, Option<Token>) {
        let tables = self.tables();
        let mut scanner = Scanner::new(&tables, Input::text(text.as_bytes()), 0);
        let mut cursor = scanner.start();
        let tokens = std::iter::repeat_with(|| scanner.next_in_any_mode(&mut cursor));
        (tokens.take_while(|token| token.kind != END).collect(), scanner.open_mode(cursor))
    }
}
