//! The engine `lr` for a guided lexer, which asks the parser's own stack. It alone can ask Rust's tests.

use crate::diagnosis::{diagnose, first_failure};
use crate::emitted::{EmittedNext, LexerCache};
use crate::error::Error;
use crate::event::{Event, Halt};
use crate::guide::Lexing;
use crate::input::{Answers, Cursor, Input};
use crate::lr::{Expect, ProbedStack};
use crate::prefix::extent;
use crate::recovery::derive_or_repair;
use crate::source::Scanner;
use crate::tables::Tables;
use crate::token::Token;
use alloc::vec::Vec;
use grammar_tables::guide::Trait;
use grammar_tables::lr::Action;
use grammar_tables::{END, INVALID, TokenKind};

/// What this driver wants of the user's code. It is all one closure, since each part borrows the contexts.
pub enum Request<'input> {
    /// To hear of a step. The answer means nothing.
    Tell(Event<'input>),
    /// To say whether the text of this token is of its kind.
    Test(Token),
}

/// Parses all of the input as an entry. A lexer that asks the parser nothing may be `emitted`.
///
/// # Errors
/// If it is no sentence, or `user` fails.
#[inline]
pub fn parse_guided<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    (entry, emitted): (usize, Option<EmittedNext>),
    user: impl FnMut(Request<'i>) -> Result<bool, Halt<E>>,
) -> Result<(), Error<E>> {
    let mut answers = Answers::new();
    run::<false, E>(tables, input, (entry, emitted), &mut answers, user)
        .map_or_else(|halt| Err(error(tables, input, entry, &answers, halt)), |_| Ok(()))
}

/// The same for the sentence that the input starts with, whose end it gives.
///
/// # Errors
/// If there is none, or `user` fails.
#[inline]
pub fn prefix_guided<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    (entry, emitted): (usize, Option<EmittedNext>),
    user: impl FnMut(Request<'i>) -> Result<bool, Halt<E>>,
) -> Result<usize, Error<E>> {
    let mut answers = Answers::new();
    run::<true, E>(tables, input, (entry, emitted), &mut answers, user).map_err(|halt| {
        let extent = extent(tables, Input { answers: Some(&answers), ..input }, entry);
        error(
            tables,
            Input { extent: extent.filter(|_| !matches!(halt, Halt::Syntax)), ..input },
            entry,
            &answers,
            halt,
        )
    })
}

#[cold]
fn error<E>(tables: &Tables, input: Input, entry: usize, answers: &Answers, halt: Halt<E>) -> Error<E> {
    if !tables.lexer.guide().has_tests() {
        return diagnose(tables, input, entry, halt);
    }
    let input = Input { answers: Some(answers), ..input };
    first_failure(tables, input, entry, halt).unwrap_or_else(|| diagnose(tables, input, entry, Halt::Syntax))
}

/// Recovery for a grammar with tests. No Rust runs after the first error, so there is a value only if there is none.
pub fn recover_tested<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    (entry, emitted): (usize, Option<EmittedNext>),
    user: impl FnMut(Request<'i>) -> Result<bool, Halt<E>>,
) -> (bool, Vec<Error<E>>) {
    let mut answers = Answers::new();
    let Err(halt) = run::<false, E>(tables, input, (entry, emitted), &mut answers, user) else {
        return (true, Vec::new());
    };
    let input = Input { answers: Some(&answers), ..input };
    let mut errors = Vec::from_iter(first_failure(tables, input, entry, halt));
    errors.extend(derive_or_repair(Scanner::new(tables, input, entry)).reports.into_iter().map(Error::of_report));
    (false, errors)
}

/// Gives the end of the last token. For a prefix, the input ends at the first token that cannot stand.
#[inline]
fn run<'i, const IS_PREFIX: bool, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    (entry, emitted): (usize, Option<EmittedNext>),
    answers: &mut Answers,
    mut user: impl FnMut(Request<'i>) -> Result<bool, Halt<E>>,
) -> Result<usize, Halt<E>> {
    let (guide, mut stack) = (tables.lexer.guide(), ProbedStack::new(&tables.lr, entry));
    let (mut tokens, mut open, mut end) = (Tokens::new(tables, input, emitted), Vec::new(), 0);
    loop {
        let mut token = tokens.next(input.text, &mut stack);
        let (lexed, stops) = (token.kind, IS_PREFIX && (token.kind == END || !stack.can_stand(token.kind)));
        if stops && stack.can_stand(END) {
            token.kind = END;
        }
        if guide.has(lexed, Trait::Tested) {
            open.clear();
            open.extend(guide.tested(lexed).filter(|&answer| stack.can_stand(answer)));
            if !open.is_empty() {
                token.kind = decide(&mut stack, token, &open, &mut user)?;
                answers.push((token.start, if token.kind == END { lexed } else { token.kind }));
            }
        }
        if IS_PREFIX && token.kind == END {
            token.start = end;
        }
        stack.take(
            token.kind,
            #[inline(always)]
            |production| user(Request::Tell(Event::Reduce { production, next: token.start })).map(drop),
        )?;
        if token.kind == END {
            return Ok(end);
        }
        end = token.end;
        user(Request::Tell(Event::Shift { token, sample: None }))?;
    }
}

/// Where the tokens come from.
enum Tokens<'a> {
    Emitted { next: EmittedNext, cache: LexerCache, offset: usize },
    Tables(Lexing<'a>, Cursor),
}

impl<'a> Tokens<'a> {
    #[inline(always)]
    fn new(tables: &'a Tables<'a>, input: Input<'a, 'a>, emitted: Option<EmittedNext>) -> Self {
        let Tables { lexer, grammar, .. } = tables;
        match emitted {
            Some(next) => {
                Self::Emitted { next, cache: LexerCache::new(input.text), offset: lexer.first_offset(input.text) }
            }
            None => Self::Tables(Lexing::new(lexer, grammar, input), Cursor::start(&lexer.tables)),
        }
    }

    #[inline(always)]
    fn next(&mut self, text: &[u8], stack: &mut ProbedStack) -> Token {
        let token;
        match self {
            Self::Emitted { next, cache, offset } => {
                token = next(cache, text, *offset);
                *offset = token.end;
            }
            Self::Tables(lexing, cursor) => {
                (token, *cursor) = lexing.next(*cursor, stack);
                if token.kind == END && lexing.modes.unclosed(cursor.frame).is_some() {
                    return Token { kind: INVALID, ..token };
                }
            }
        }
        token
    }
}

/// Asks the tests of the tokens that are `open` in turn, each after the reductions that all the answers left call for.
#[inline(never)]
fn decide<'i, E>(
    stack: &mut ProbedStack,
    token: Token,
    open: &[TokenKind],
    user: &mut impl FnMut(Request<'i>) -> Result<bool, Halt<E>>,
) -> Result<TokenKind, Halt<E>> {
    let mut plain_can_stand = None;
    for (position, &tested) in open.iter().enumerate() {
        while let action @ Action::Reduce(production) = stack.action(tested)
            && open[position + 1..].iter().all(|&other| stack.action(other) == action)
            && (stack.action(token.kind) == action
                || !*plain_can_stand.get_or_insert_with(|| stack.can_stand(token.kind)))
        {
            user(Request::Tell(Event::Reduce { production, next: token.start }))?;
            stack.reduce(production);
        }
        if user(Request::Test(Token { kind: tested, ..token }))? {
            return Ok(tested);
        }
    }
    Ok(token.kind)
}
