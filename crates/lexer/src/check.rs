//! Finds the tokens that tie and those that can never win, and a sample of each of the others.

use crate::dfa::MAX_STATES;
use crate::pattern::{Lexable, Matcher};
use crate::witness::Witnesses;
use crate::{ClassId, DfaState, Lexer, Tie, modes};
use grammar_cfg::{Cfg, Collect, Diagnostic, IndexVec, Map, Pair, Pattern, Severity, TokenId};

/// A text for each token that can win.
type Samples = IndexVec<TokenId, Option<String>>;

/// Reports what is wrong with the DFA, which must still list the tokens that lose.
pub(crate) fn check(cfg: &Cfg, lexer: &Lexer, diagnostics: &mut Vec<Diagnostic>) -> (Samples, Vec<Tie>) {
    let witnesses = Witnesses::new(&lexer.alphabet, &lexer.dfa, lexer.mode_starts());
    let mut any_next = lexer.alphabet.by_readability().into_iter().map_vec(Some);
    any_next.insert(0, None);

    let mut samples = IndexVec::filled(None, cfg.tokens.len());
    // Where each token wins if the contextual ones above it cannot stand.
    let mut second_choices = IndexVec::filled(None, cfg.tokens.len());
    let mut is_tied = IndexVec::filled(false, cfg.tokens.len());
    let (mut first_match, mut ties) = (IndexVec::filled(None, cfg.tokens.len()), Map::default());
    for &state in &witnesses.states {
        let accepts = &lexer.dfa.accepts[state];
        accepts.iter().for_each(|&token| first_match[token] = first_match[token].or(Some(state)));
        let has_guard = accepts.iter().any(|&token| lexer.token(token).guard.is_some());
        for &next in if has_guard { &any_next[..] } else { &any_next[..1] } {
            let matching = accepts.iter().copied().filter(|&token| can_end(lexer, state, token, next)).collect_vec();
            for (position, &winner) in matching.iter().enumerate() {
                let rank = lexer.token(winner).rank;
                second_choices[winner] = second_choices[winner].or(Some(state));
                if position == 0 && samples[winner].is_none() {
                    samples[winner] = Some(sample(lexer, winner, witnesses.text(state)));
                }
                for &other in matching[position + 1..].iter().take_while(|&&other| lexer.token(other).rank == rank) {
                    let tokens = [winner, other];
                    let tie = ties.or_insert_with(tokens, || Tie {
                        tokens,
                        text: shared(lexer, &witnesses.text(state), next),
                        error: None,
                    });
                    // Each token is blamed for one tie at most, so that n tokens alike are not n² errors.
                    if !rank.is_contextual && !std::mem::replace(&mut is_tied[other], true) {
                        tie.error = Some(diagnostics.len());
                        diagnostics.push(tie_error(cfg, lexer, tie));
                    }
                }
                if !rank.is_contextual {
                    break;
                }
            }
        }
    }
    for (token, state) in second_choices.entries() {
        if let (None, Some(state)) = (&samples[token], *state) {
            samples[token] = Some(sample(lexer, token, witnesses.text(state)));
        }
    }

    for (id, token) in lexer.lexables().filter(|&(id, _)| samples[id].is_none() && !is_tied[id]) {
        let matched = first_match[id].map(|state| (state, witnesses.text(state)));
        let mut diagnostic = never_wins(cfg, lexer, id, matched);
        if token.pattern.is_skipped {
            diagnostic.severity = Severity::Warning;
        }
        diagnostics.push(diagnostic);
    }
    modes::warn_of_modes_never_entered(cfg, diagnostics);
    (samples, ties.into_values())
}

/// Whether `token`, which `state` accepts, counts before `next` and is not at once outdone by a longer match.
fn can_end(lexer: &Lexer, state: DfaState, token: TokenId, next: Option<ClassId>) -> bool {
    let outdoes = |&longer: &TokenId| longer == token || lexer.token(longer).is_sure();
    lexer.token(token).allows(next)
        && next.is_none_or(|class| !lexer.dfa.accepts[lexer.dfa.next(state, class)].iter().any(outdoes))
}

/// A whole text for `token`, which wins on `witness`. A literal keeps the case that it was written in if it can.
fn sample(lexer: &Lexer, token: TokenId, witness: String) -> String {
    let pattern = &lexer.token(token).pattern;
    let step = |state, character| lexer.dfa.next(state, lexer.alphabet.class_of(character));
    let wins_as_written = || lexer.winner(pattern.text.chars().fold(lexer.start_of(token), step), None);
    let is_written = pattern.ignore_case && !pattern.is_regex && wins_as_written() == Some(token);
    lexer.complete(token, if is_written { pattern.text.clone() } else { witness })
}

/// A text that two tokens match, and the character after it if that matters.
fn shared(lexer: &Lexer, text: &str, next: Option<ClassId>) -> String {
    let next = next.map(|class| format!(" before {}", quoted(&lexer.alphabet.example(class).to_string())));
    quoted(text) + &next.unwrap_or_default()
}

fn tie_error(cfg: &Cfg, lexer: &Lexer, Tie { tokens, text, .. }: &Tie) -> Diagnostic {
    let [first_name, second_name] = tokens.map_both(|token| &cfg.tokens[token].written);
    let [first, second] = tokens.map_both(|token| &lexer.token(token).pattern);
    let priority = first.priority.saturating_add(1);
    // Whether a token has a text that the other has not, and so can still win if that is raised.
    let is_wider =
        |own, other| lexer.dfa.accepts.iter().any(|accepts| accepts.contains(own) && !accepts.contains(other));
    let raise = |name| format!("declare {name} with a higher priority, as in `#[priority({priority})] token … = …;`");
    let narrower = |name, pattern: &Pattern| {
        let word = pattern.text.strip_prefix("(?i)").unwrap_or(&pattern.text);
        match pattern.is_regex && word.chars().all(char::is_alphanumeric) {
            true => format!(
                "write {name} as the literal `{word:?}{}`, which wins over a pattern",
                if pattern.ignore_case || word != pattern.text { "i" } else { "" }
            ),
            false => {
                format!("{}. It matches nothing that the other does not, so it must be the one to win", raise(name))
            }
        }
    };
    let help = match [is_wider(&tokens[0], &tokens[1]), is_wider(&tokens[1], &tokens[0])] {
        [false, false] => "use one token for both, since they match all the same texts".to_owned(),
        [false, true] => narrower(first_name, first),
        [true, false] => narrower(second_name, second),
        [true, true] => format!(
            "change one so that they share no text; or {}. Then {text} is never {second_name}",
            raise(first_name)
        ),
    };
    Diagnostic::error(second.span, format!("{first_name} and {second_name} both match {text}"))
        .label(first.span, format!("this matches {text}"))
        .label(second.span, "and so does this")
        .note("Unless a token is `contextual`, the lexer does not ask what the parser expects, so one text is always one token.")
        .help(help)
}

/// `matched` is a state that accepts `token`, and its text.
fn never_wins(cfg: &Cfg, lexer: &Lexer, token: TokenId, matched: Option<(DfaState, String)>) -> Diagnostic {
    let lexable = lexer.token(token);
    let name = |token: TokenId| &cfg.tokens[token].written;
    let error =
        |cause: &str| Diagnostic::error(lexable.pattern.span, format!("{} can never win: {cause}", name(token)));
    let Some((state, text)) = matched else {
        return match opener_before(lexer, token) {
            Some(opener) => error(&format!("it starts with the opener of {}", name(opener)))
                .label(lexer.token(opener).pattern.span, "a pattern ends where this has matched")
                .help(format!(
                    "declare it with `#[priority({})]`",
                    lexer.token(opener).rank.priority.saturating_add(1)
                )),
            None => error("its pattern matches no text").help("look for a class with no characters in it"),
        };
    };
    let mut rivals = lexer.dfa.accepts[state].iter().copied();
    let other = rivals.find(|&other| other == token || !lexer.token(other).pattern.is_contextual).unwrap_or(token);
    if other == token {
        return error("its guard never holds after its longest match")
            .help("allow a next character that the token itself would not take");
    }
    let rank = lexer.token(other).rank;
    let help = format!("remove it, or declare it with `#[priority({})]`", rank.priority.saturating_add(1));
    error("another token takes every text that it matches")
        .label(lexer.token(other).pattern.span, format!("this takes {}", quoted(&text)))
        .note(format!("For example, {} is {}.", quoted(&text), name(other)))
        .help(help)
}

/// The opener that stops the lexer on the way to a match of `token`.
fn opener_before(lexer: &Lexer, id: TokenId) -> Option<TokenId> {
    let token = lexer.token(id);
    let text = match &token.matcher {
        Matcher::Literal(_) => token.pattern.text.clone(),
        Matcher::Regex { alphabet, dfa } => {
            let witnesses = Witnesses::new(alphabet, dfa, &dfa.starts);
            witnesses.text(*witnesses.states.iter().find(|&&state| !dfa.accepts[state].is_empty())?)
        }
    };
    let (mut state, mut opener) = (lexer.start_of(id), None);
    for character in text.chars() {
        state = lexer.dfa.next(state, lexer.alphabet.class_of(character));
        opener = lexer.dfa.accepts[state].iter().rfind(|&&id| lexer.token(id).opens_in_dfa()).or(opener);
    }
    opener.copied()
}

/// Layout sees only the line breaks that are skipped.
pub(crate) fn layout_without_line_breaks(cfg: &Cfg, lexer: &Lexer) -> Option<Diagnostic> {
    let newline = &cfg.tokens[cfg.layout.as_ref()?.newline];
    let step = |state, character| lexer.dfa.next(state, lexer.alphabet.class_of(character));
    let skips = |start, text: &str| {
        lexer.winner(text.chars().fold(start, step), None).is_some_and(|it| cfg.tokens[it].is_skipped())
    };
    let is_skipped =
        lexer.mode_starts().iter().any(|&start| ["\n", "\r\n", "\r"].iter().any(|text| skips(start, text)));
    let warning =
        Diagnostic::warning(newline.span, "no line break is skipped, so `layout` sees no line end but the last");
    (!is_skipped).then(|| warning.help(r#"skip them, as `skip r"\s+";` does, and give `newline` a name of its own"#))
}

/// The error for tokens that each fit the budgets, but not together. It is placed on the largest.
pub(crate) fn too_large(lexer: &Lexer) -> Diagnostic {
    let size = |token: &&Lexable| match &token.matcher {
        Matcher::Literal(characters) => characters.len(),
        Matcher::Regex { dfa, .. } => dfa.state_count(),
    };
    let largest = lexer.lexables().map(|(_, token)| token).max_by_key(size);
    let span = largest.map(|token| token.pattern.span).unwrap_or_default();
    Diagnostic::error(span, "the tokens together need too large a lexer")
        .note(format!(
            "A lexer may have {MAX_STATES} states, and fewer if it tells many characters apart. This token is the \
             largest. Patterns that can match the same long text multiply each other's states."
        ))
        .help("match more loosely, and check the token's text in an action")
}

/// `text` in backticks, with what cannot be seen escaped.
pub fn quoted(text: &str) -> String {
    let show = |c: char| if c.is_ascii_graphic() { c.to_string() } else { c.escape_debug().to_string() };
    format!("`{}`", text.chars().map_vec(show).concat())
}
