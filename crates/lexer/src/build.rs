//! The passes that make a lexer, in order.

use crate::{Lexer, accepts, check, first_bytes, literals, minimise, pattern, product};
use grammar_cfg::{Cfg, Diagnostic, Id, TooLarge};

/// Builds the lexer of `cfg`, or gives every independent mistake in its tokens.
pub fn build(cfg: &Cfg) -> Result<Lexer, Vec<Diagnostic>> {
    let mut lexer = Lexer {
        keeps_bom: cfg.keep_bom,
        skip_first_line: cfg.skip_first_line.clone(),
        mode_count: cfg.modes.len(),
        ..Lexer::default()
    };
    if cfg.is_extern() {
        return Ok(lexer);
    }
    let mut diagnostics = Vec::new();
    (lexer.alphabet, lexer.tokens) = pattern::read_all(cfg, &mut diagnostics);
    if let Err(TooLarge) = determinise(&mut lexer) {
        diagnostics.push(check::too_large(&lexer));
        return Err(diagnostics);
    }
    lexer.samples = check::check(cfg, &lexer, &mut diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    accepts::drop_losers(&mut lexer.dfa, &lexer.tokens);
    lexer.candidates = accepts::candidates(&lexer.dfa, &lexer.tokens);
    lexer.first_bytes = first_bytes::of_simple_tokens(&lexer);
    lexer.warnings = diagnostics;
    Ok(lexer)
}

fn determinise(lexer: &mut Lexer) -> Result<(), TooLarge> {
    let mut starts = vec![Vec::new(); lexer.mode_count];
    lexer.lexables().for_each(|(id, token)| starts[token.pattern.mode.index()].push(id));
    starts.extend(lexer.nested_openers().map(|id| vec![id]));
    lexer.patterns = minimise::minimise(product::product(lexer, &starts)?);
    lexer.dfa = literals::overlay(lexer, &starts)?;
    Ok(())
}
