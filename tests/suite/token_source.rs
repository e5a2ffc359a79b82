//! What every driver relies on in a token source: it lexes on demand, and goes on from any cursor that it has given.

use crate::support::driver::Driver;
use grammar_core::notation::MAX_LOOKAHEAD;
use grammar_drivers::{END, Event, Halt, INVALID, Input, Scanner, Token, TokenSource, Window, run_lr};
use std::cell::Cell;

/// Strings that nest, so that what a byte lexes as depends on a whole stack of modes.
const STRINGS: &str = r#"
    skip " ";
    token NAME = r"[a-z]+";
    #[push(string)] token OPEN = "'";
    #[pop] token END_HOLE = "}";
    mode string {
        token TEXT = r"[a-z ]+";
        #[push(main)] token HOLE = "{";
        #[pop] token CLOSE = "'";
    }
    pub items = (NAME | OPEN (TEXT | HOLE items END_HOLE)* CLOSE)*;
"#;

fn random_texts() -> impl Iterator<Item = String> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..200).map(move |_| (0..rng.usize(..150)).map(|_| rng.choice(['a', ' ', '\'', '{', '}', '?']).unwrap()).collect())
}

/// Each token with the cursor before it. The last is the end, which is invalid inside a mode.
fn read_all<Source: TokenSource>(source: &mut Source, text: &str) -> Vec<(Source::Cursor, Token)> {
    let (mut cursor, mut read) = (source.start(), Vec::<(_, Token)>::new());
    while read.last().is_none_or(|(_, token)| token.start < text.len()) {
        read.push((cursor, source.next(&mut cursor)));
    }
    read
}

#[test]
fn a_scanner_goes_on_from_any_cursor_in_any_order() {
    let (driver, mut rng, mut ends) = (Driver::new(STRINGS), fastrand::Rng::with_seed(2), Vec::new());
    for text in random_texts() {
        let mut scanner = Scanner::new(&driver.tables, Input::text(text.as_bytes()), 0);
        let read = read_all(&mut scanner, &text);
        for _ in 0..read.len() {
            let at = rng.usize(..read.len());
            let (mut cursor, token) = read[at];
            assert_eq!(scanner.next(&mut cursor), token, "{text:?}");
            assert!(read.get(at + 1).is_none_or(|next| next.0 == cursor), "equal points have equal cursors: {text:?}");
        }
        ends.push(read[read.len() - 1].1.kind);
    }
    assert!(ends.contains(&END) && ends.contains(&INVALID));
}

#[test]
fn a_window_goes_back_as_far_as_a_parser_looks_ahead() {
    let driver = Driver::new(STRINGS);
    for text in random_texts() {
        let scanner = || Scanner::new(&driver.tables, Input::text(text.as_bytes()), 0);
        let mut window = Window::new(scanner());
        for (position, (_, token)) in read_all(&mut scanner(), &text).into_iter().enumerate() {
            window.get(position + MAX_LOOKAHEAD);
            assert_eq!(window.get(position), token, "{text:?}");
        }
    }
}

/// Counts the tokens that a driver asks for.
struct Counted<'c, Source>(Source, &'c Cell<usize>);

impl<Source: TokenSource> TokenSource for Counted<'_, Source> {
    type Cursor = Source::Cursor;

    fn start(&mut self) -> Self::Cursor {
        self.0.start()
    }

    fn next(&mut self, cursor: &mut Self::Cursor) -> Token {
        self.1.set(self.1.get() + 1);
        self.0.next(cursor)
    }
}

#[test]
fn a_driver_asks_for_each_token_only_when_it_needs_it() {
    let (driver, text) = (Driver::new(STRINGS), format!("a 'b{{c}}' }} {}", "d ".repeat(1000)));
    let (asked, mut shifted) = (Cell::new(0), 0);
    let mut source = Counted(Scanner::new(&driver.tables, Input::text(text.as_bytes()), 0), &asked);
    let result = run_lr::<()>(&driver.tables.lr, 0, &mut source, |event| {
        assert_eq!(asked.get(), shifted + 1);
        shifted += usize::from(matches!(event, Event::Shift { .. }));
        Ok(())
    });
    assert!(matches!(result, Err(Halt::Syntax)));
    assert_eq!(asked.get(), 8, "nothing after the stray bracket is lexed");
}
