//! Tokens that match the same text: whether the parser can tell them apart, and how to let it.

use super::Subject;
use super::wording::wrapped;
use grammar_automata::lr::{Automaton, MEETING_BUDGET, Meetings};
use grammar_cfg::{Cfg, Collect, Diagnostic, Pair, Set, Shortest, Symbol, TokenId, TooLarge, sorted_set};
use grammar_lexer::{Lexer, Tie};
use grammar_notation::lower::{self, Style};
use grammar_notation::{Grammar, parse_text};

/// How many tokens before the point an example shows.
const MAX_SHOWN: usize = 30;

/// Adds to the `diagnostics` of `lexer` an error for the contextual tokens that tie where both can stand, and to its
/// errors for other ties the advice that settles them.
pub(crate) fn explain(subject: &Subject, automaton: &Automaton, lexer: &Lexer, diagnostics: &mut Vec<Diagnostic>) {
    if lexer.ties.is_empty() {
        return;
    }
    let (cfg, mut meetings) = (subject.cfg, Meetings::new(subject.cfg, automaton));
    let mut blamed = Set::default();
    for tie in lexer.ties.iter().filter(|tie| tie.tokens.iter().all(|&token| is_contextual(cfg, token))) {
        if blamed.contains(&tie.tokens[1]) {
            continue;
        }
        match meeting(cfg, &mut meetings, tie) {
            Ok(None) => {}
            Ok(Some(stack)) => {
                blamed.insert(tie.tokens[1]);
                diagnostics.push(error(subject, tie, &stack));
            }
            Err(TooLarge) => {
                let message = "too many contextual tokens match the same text to check that they never meet";
                let note = format!("The check stopped after {MEETING_BUDGET} steps.");
                let error = Diagnostic::error(cfg.tokens[tie.tokens[1]].span, message).note(note);
                return diagnostics.push(error.help("use one token for those that have the same pattern"));
            }
        }
    }
    offer_contextual(subject, &mut meetings, lexer, diagnostics);
}

fn is_contextual(cfg: &Cfg, token: TokenId) -> bool {
    cfg.tokens[token].pattern().is_some_and(|pattern| pattern.is_contextual)
}

/// A stack on which both tokens can stand, as themselves or as what a test makes of them.
fn meeting(cfg: &Cfg, meetings: &mut Meetings, tie: &Tie) -> Result<Option<Vec<Symbol>>, TooLarge> {
    let [firsts, seconds] =
        tie.tokens.map_both(|base| cfg.tokens.ids().filter(|&id| cfg.untested(id) == base).collect_vec());
    for &first in &firsts {
        for &second in &seconds {
            if let Some(stack) = meetings.find([first, second])? {
                return Ok(Some(stack));
            }
        }
    }
    Ok(None)
}

fn error(subject: &Subject, Tie { tokens, text, .. }: &Tie, stack: &[Symbol]) -> Diagnostic {
    let [first, second] = tokens.map_both(|token| &subject.cfg.tokens[token]);
    let place = match last_tokens(subject.cfg, stack) {
        tokens if tokens.is_empty() => "at the start of the input".to_owned(),
        tokens if tokens.len() > MAX_SHOWN => format!("after `… {}`", subject.input(&tokens[1..], None)),
        tokens => format!("after `{}`", subject.input(&tokens, None)),
    };
    let message = format!("{} and {} both match {text}, and both can stand {place}", first.written, second.written);
    Diagnostic::error(second.span, message)
        .label(first.span, format!("this matches {text}"))
        .label(second.span, "and so does this")
        .help("change one so that they share no text; or put `#[priority(1)]` on the one that should win where both can stand")
}

/// The end of a shortest sentence of `symbols`: one token more than is shown, if it has so many.
fn last_tokens(cfg: &Cfg, symbols: &[Symbol]) -> Vec<TokenId> {
    let (shortest, mut pending, mut tokens) = (Shortest::new(cfg), symbols.to_vec(), Vec::new());
    while let Some(symbol) = pending.pop().filter(|_| tokens.len() <= MAX_SHOWN) {
        match symbol {
            Symbol::Token(token) => tokens.insert(0, token),
            Symbol::Rule(rule) => {
                if let Some(production) = shortest.production[rule].filter(|_| shortest.length[rule] > 0) {
                    pending.extend_from_slice(&cfg.productions[production].symbols);
                }
            }
        }
    }
    tokens
}

fn offer_contextual(subject: &Subject, meetings: &mut Meetings, lexer: &Lexer, diagnostics: &mut [Diagnostic]) {
    let cfg = subject.cfg;
    let is_open = |tie: &&Tie| {
        let is_parsed = tie.tokens.iter().all(|&token| !cfg.tokens[token].is_skipped());
        tie.error.is_some() && is_parsed && matches!(meeting(cfg, meetings, tie), Ok(None))
    };
    let ties = lexer.ties.iter().filter(is_open).collect_vec();
    if ties.is_empty() {
        return;
    }
    let tokens = sorted_set(ties.iter().flat_map(|tie| tie.tokens).collect_vec());
    let line = format!("contextual {};", tokens.iter().map_vec(|&token| &*cfg.tokens[token].written).join(" "));
    let (mut listing, mut wholly) = (subject.grammar.clone(), subject.grammar.clone());
    listing.contextual.append(&mut parse_text(&line).0.contextual);
    wholly.options.contextual = true;
    let [listing, wholly] = [listing, wholly].map_both(|changed| still_tied(cfg, &changed, meetings));
    for tie in ties {
        let settles =
            |tied: &Option<Vec<TokenId>>| tied.as_ref().is_some_and(|it| !it.iter().any(|id| tie.tokens.contains(id)));
        let helps = &mut diagnostics[tie.error.unwrap_or_default()].helps;
        if settles(&listing) {
            let lead = "the two can never stand at the same point, so let the parser tell them apart:";
            helps[0].insert_str(0, "or ");
            helps.insert(0, format!("{}\n    {line}", wrapped(lead)));
            if settles(&wholly) {
                let lead = "or let it choose among all tokens, which suits a format whose tokens overlap freely:";
                helps.insert(1, format!("{}\n    #![contextual]", wrapped(lead)));
            }
        }
    }
}

/// The tokens that still tie in `changed`, which has the rules and tokens of `cfg`, unless it has a mistake elsewhere.
fn still_tied(cfg: &Cfg, changed: &Grammar, meetings: &mut Meetings) -> Option<Vec<TokenId>> {
    let lowered = lower::checked(changed, Style::Engine).ok()?.cfg;
    let is_left =
        |tie: &&Tie| !is_contextual(&lowered, tie.tokens[0]) || !matches!(meeting(cfg, meetings, tie), Ok(None));
    Some(grammar_lexer::analyse(&lowered).0.ties.iter().filter(is_left).flat_map(|tie| tie.tokens).collect_vec())
}
