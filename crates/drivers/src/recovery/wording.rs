//! Makes a repair, and says what it assumes and where the mistake may be.

use super::edit::{Edit, Reason, Repair};
use super::parse::Parse;
use super::text;
use crate::error::wording::{Quoted, without_article};
use crate::error::{Locator, Note, Report};
use crate::token::Token;
use alloc::{format, string::String, vec::Vec};
use core::fmt::Write;
use grammar_tables::grammar::{Bracket, GrammarTables};
use grammar_tables::{INVALID, MISALIGNED, TokenKind};

/// The most inserted tokens that a message names in a row.
const NAMED_LIMIT: usize = 8;

/// How many tokens before a bracket its keyword may be, as `function` is.
const KEYWORD_DISTANCE: usize = 8;

/// Makes `repair`, and gives what it assumes. `report` gets a note for each place that bears on it.
pub(super) fn make(parse: &mut Parse, repair: &Repair, report: &mut Report, locator: &mut Locator) -> String {
    let (text, grammar, at) = (parse.sentence.text, &parse.tables.grammar, parse.taken() - repair.back);
    if repair.back > 0 {
        parse.go_back(repair.back);
    }
    let mut place = parse.input.scanner.blame(parse.next, parse.cursor_after(0)).token;
    if let Some(&Edit::Cut { end, .. }) = repair.edits.first() {
        place = Token { start: parse.first_text_from(at), end, ..place };
    }
    let last = (0..at).rev().take(KEYWORD_DISTANCE).map(|at| parse.token_at(at)).find(|token| token.start < token.end);
    let inserted = if let Some(&Edit::Insert(token)) = repair.edits.first() { Some(token) } else { None };
    let opener = match repair.reason {
        Reason::Unfinished { opener } | Reason::Ended { opener } => {
            opener.and_then(|at| unclosed(parse, at, last?, inserted))
        }
        _ => None,
    };
    let is_after_line = inserted.is_some() && parse.ends_line(at);
    let mut assumed = apply(parse, &repair.edits);
    let is_elsewhere = repair.back > 0 || place.start != report.span.start;
    let mut note = |report: &mut Report, token: Token, message: String| {
        report.notes.push(Note::new(Some(token.span()), message, locator))
    };
    match (repair.reason, opener, last) {
        (Reason::Spelling(meant), ..) => {
            let question = format!("did you mean {}?", grammar.token_name(meant));
            assumed = format!("replaced {}", Quoted(place.text(text), parse.tables.encoding()));
            report.notes.clear();
            if is_elsewhere {
                note(report, place, question.clone());
                _ = write!(assumed, " at {}", locator.position(place.start));
            }
            return assumed + "; " + &question;
        }
        (Reason::Malformed, ..) if is_elsewhere || text::breaks_between(text, place.start, place.end) => {
            let name = repair.edits.last().map_or("", |&edit| name_of(grammar, edit).unwrap_or_default());
            report.notes.clear();
            let (opener, line) =
                (locator.position(place.start), text::line(text, place.end).map_or(place.start, |it| it.start));
            let message = format!("the {} that starts at {opener} may lack a closing quote", without_article(name));
            report.notes.push(Note::new(Some(place.start.max(line)..place.end), message, locator));
        }
        (_, Some(opener), _) => {
            report.notes.retain(|note| note.span().is_none());
            note(
                report,
                opener,
                format!("this {} is never closed", Quoted(opener.text(text), parse.tables.encoding())),
            );
            if repair.back > 0 {
                note(report, place, String::from("by its indentation, this lies outside it"));
            }
        }
        (_, _, Some(last)) if is_after_line && text::breaks_between(text, last.end, report.span.start) => {
            note(report, last, String::from("something may be missing after this"));
            place.start = last.end;
        }
        _ if repair.back > 0 => note(report, place, String::from("the mistake may be here")),
        _ => {}
    }
    if repair.back > 0 {
        _ = write!(assumed, " at {}", locator.position(place.start));
    }
    assumed
}

/// The token that opens the construct at the terminal `at`, unless that is just a line that stops at `last`.
fn unclosed(parse: &Parse, at: usize, last: Token, inserted: Option<TokenKind>) -> Option<Token> {
    let (text, grammar, first) = (parse.sentence.text, &parse.tables.grammar, parse.token_at(at));
    let starts_word =
        |token: &Token| parse.tables.encoding().char_at(token.text(text), 0).is_some_and(char::is_alphabetic);
    let is_keyword = |token: &Token| grammar.is_literal(token.kind) && starts_word(token);
    let is_closed_by_word =
        inserted.is_some_and(|token| grammar.samples.get(token.into()).starts_with(char::is_alphabetic));
    let is_block = text::breaks_between(text, first.start, last.start);
    match (grammar.bracket(first.kind), inserted.and_then(|token| grammar.bracket(token))) {
        _ if first.start == first.end => None,
        (Some(Bracket::Opens(_)), Some(Bracket::Closes(_))) => Some(first),
        (Some(_), _) if is_closed_by_word && (is_block || grammar.is_literal(inserted?)) => {
            (0..at).rev().take(KEYWORD_DISTANCE).map(|at| parse.token_at(at)).find(is_keyword).or(Some(first))
        }
        _ => (grammar.is_literal(first.kind) && (is_block || is_keyword(&first) && grammar.is_literal(inserted?)))
            .then_some(first),
    }
}

/// Makes edits that are known to fit, and says what they assume.
pub(super) fn apply(parse: &mut Parse, edits: &[Edit]) -> String {
    let (grammar, mut assumed) = (&parse.tables.grammar, String::new());
    for (index, run) in edits.split(|&edit| edit == Edit::Keep).enumerate() {
        let kept = (index > 0).then_some(parse.next);
        if kept.is_some() {
            parse.keep();
        }
        let deleted =
            run.iter().filter_map(|&edit| parse.make(edit)).reduce(|first, last| Token { start: first.start, ..last });
        let (names, deleted) = (names(grammar, run), deleted.map(|token| describe(parse, token)));
        let mut say = |phrase: core::fmt::Arguments| {
            _ = write!(assumed, "{}{phrase}", if assumed.is_empty() { "" } else { ", " })
        };
        if run.iter().any(|edit| matches!(edit, Edit::Reindent(_))) {
            say(format_args!("corrected the indentation"));
        }
        match (names.is_empty(), deleted, kept) {
            (true, None, _) => {}
            (true, Some(deleted), _) => say(format_args!("skipped {deleted}")),
            (false, Some(deleted), _) => say(format_args!("replaced {deleted} by {names}")),
            (false, None, None) => say(format_args!("missing {names}")),
            (false, None, Some(kept)) => say(format_args!("missing {names} after {}", describe(parse, kept))),
        }
    }
    parse.kept = 0;
    if assumed.is_empty() { String::from("gave up the whole input") } else { assumed }
}

/// The text of `token`, or if it has none, its name.
fn describe(parse: &Parse, token: Token) -> String {
    match token.kind {
        _ if token.start < token.end || parse.input.scanner.guide.is_none() => {
            format!("{}", Quoted(token.text(parse.sentence.text), parse.tables.encoding()))
        }
        INVALID | MISALIGNED => String::from("the indentation"),
        kind => parse.tables.grammar.token_name(kind).into(),
    }
}

fn name_of<'t>(grammar: &GrammarTables<'t>, edit: Edit) -> Option<&'t str> {
    if let Edit::Insert(token) = edit { Some(grammar.token_name(token)) } else { None }
}

/// The tokens that `edits` insert: `a, b and c`.
fn names(grammar: &GrammarTables, edits: &[Edit]) -> String {
    let all: Vec<_> = edits.iter().filter_map(|&edit| name_of(grammar, edit)).collect();
    let mut list = String::new();
    for (index, name) in all.iter().enumerate().take(NAMED_LIMIT) {
        list += [", ", " and ", ""][if index == 0 { 2 } else { usize::from(index + 1 == all.len()) }];
        list += name;
    }
    if all.len() > NAMED_LIMIT {
        _ = write!(list, " and {} more", all.len() - NAMED_LIMIT);
    }
    list
}
