//! Whether more input could change the token at the end of a text.

use super::longest::advance;
use super::memo::Point;
use grammar_tables::lexer::{DEAD, LexerTables};
use grammar_tables::{TokenKind, U32s};

/// Runs the DFA on for as long as a token that `matters` could match further, and gives the point at the end of `text` if
/// it gets there. A token with a guard matters until the next character has come. If it `stops_at_opener`, it also gives
/// the point at which one that matters has matched.
pub(crate) fn follow(
    tables: &LexerTables,
    text: &[u8],
    (mut point, stops_at_opener): (Point, bool),
    matters: &mut dyn FnMut(TokenKind) -> bool,
) -> Option<Point> {
    let any = |tokens: U32s, test: &mut dyn FnMut(TokenKind) -> bool| tokens.iter().any(|it| test(it as TokenKind));
    let (mut asked, mut may_grow) = (DEAD, false);
    loop {
        let accepts = tables.accepts(point.state);
        if point.state != asked {
            (asked, may_grow) = (point.state, any(tables.candidates.get(point.state.into()), matters));
            if stops_at_opener && any(accepts, &mut |token| tables.is_opener(token) && matters(token)) {
                return Some(point);
            }
        }
        if point.position == text.len() {
            return (may_grow || any(accepts, &mut |token| tables.has_guard(token) && matters(token))).then_some(point);
        }
        point = advance(tables, text, point).filter(|_| may_grow)?;
    }
}
