//! The passes that make a lexer, in order.

use crate::pattern::Lexable;
use crate::{Lexer, accepts, check, group, guide, literals, minimise, modes, pattern, product};
use grammar_cfg::{Cfg, Diagnostic, Id, ModeId, TokenId, TooLarge};

/// Builds the lexer of `cfg`, or gives every independent mistake in its tokens.
pub fn build(cfg: &Cfg) -> Result<Lexer, Vec<Diagnostic>> {
    let (lexer, diagnostics) = analyse(cfg);
    if diagnostics.iter().any(Diagnostic::is_error) { Err(diagnostics) } else { Ok(lexer) }
}

/// The same, with the warnings too. After an error, only the lexer's `ties` can be relied on.
pub fn analyse(cfg: &Cfg) -> (Lexer, Vec<Diagnostic>) {
    let mut lexer = Lexer {
        is_bytes: cfg.is_bytes,
        keeps_bom: cfg.keep_bom,
        skip_first_line: cfg.skip_first_line.clone(),
        mode_count: cfg.modes.len(),
        ..Lexer::default()
    };
    let mut diagnostics = Vec::new();
    if !cfg.is_extern() {
        (lexer.alphabet, lexer.tokens) = pattern::read_all(cfg, &mut diagnostics);
        for (_, token) in lexer.lexables() {
            if token.group.as_ref().is_some_and(|nfa| group::moves(nfa, &lexer.alphabet).is_err()) {
                let error =
                    Diagnostic::error(token.pattern.span, "this pattern needs too many states to find its group");
                diagnostics.push(error.help("match more loosely here, and check the token's text in an action"));
            }
        }
        match determinise(&mut lexer) {
            Ok(()) => (lexer.samples, lexer.ties) = check::check(cfg, &lexer, &mut diagnostics),
            Err(TooLarge) => diagnostics.push(check::too_large(&lexer)),
        }
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return (lexer, diagnostics);
    }
    accepts::drop_losers(&mut lexer.dfa, &lexer.tokens);
    lexer.candidates = accepts::candidates(&lexer.dfa, &lexer.tokens);
    lexer.guide = guide::write(cfg, &lexer);
    if !cfg.is_extern() {
        diagnostics.append(&mut modes::unreachable_tokens(cfg));
        diagnostics.extend(check::layout_without_line_breaks(cfg, &lexer));
    }
    lexer.warnings.clone_from(&diagnostics);
    (lexer, diagnostics)
}

/// The lexer of only those tokens that `take_part`: it has one mode, and none of them is contextual.
pub(crate) fn restrict(lexer: &Lexer, take_part: &dyn Fn(TokenId, &Lexable) -> bool) -> Result<Lexer, TooLarge> {
    let mut part =
        Lexer { alphabet: lexer.alphabet.clone(), mode_count: 1, is_bytes: lexer.is_bytes, ..Lexer::default() };
    for (id, token) in lexer.tokens.entries() {
        let mut token = token.as_ref().filter(|token| take_part(id, token)).cloned();
        if let Some(Lexable { pattern, .. }) = &mut token {
            (pattern.modes, pattern.is_contextual) = (vec![ModeId(0)], false);
        }
        part.tokens.push(token);
    }
    determinise(&mut part)?;
    accepts::drop_losers(&mut part.dfa, &part.tokens);
    part.candidates = accepts::candidates(&part.dfa, &part.tokens);
    Ok(part)
}

fn determinise(lexer: &mut Lexer) -> Result<(), TooLarge> {
    let in_modes = |at_line_start: bool| {
        let mut starts = vec![Vec::new(); lexer.mode_count];
        for (id, token) in lexer.lexables().filter(|(_, token)| at_line_start || !token.rank.opens_line) {
            token.pattern.modes.iter().for_each(|mode| starts[mode.index()].push(id));
        }
        starts
    };
    let mut starts = in_modes(false);
    if lexer.has_line_starts() {
        starts.append(&mut in_modes(true));
    }
    starts.extend(lexer.lone_openers().map(|id| vec![id]));
    lexer.patterns = minimise::minimise(product::product(lexer, &starts)?);
    lexer.dfa = literals::overlay(lexer, &starts)?;
    Ok(())
}
