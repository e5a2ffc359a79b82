//! Finds the modes that are never entered, and the tokens that a rule has where another mode is active.

use grammar_cfg::{
    Cfg, Collect, Diagnostic, Id, IndexVec, ModeId, ModeSwitch, Pattern, RuleId, Set, Symbol, Token, TokenId,
};

/// A set of the first 64 modes, a bit each.
type Modes = u64;

pub(crate) fn warn_of_modes_never_entered(cfg: &Cfg, diagnostics: &mut Vec<Diagnostic>) {
    let patterns = cfg.tokens.iter().filter_map(Token::pattern).collect_vec();
    for (mode, name) in cfg.modes.entries().skip(1) {
        let Some(first) = patterns.iter().find(|pattern| pattern.modes == [mode]) else { continue };
        if patterns
            .iter()
            .all(|it| !matches!(it.switch, Some(ModeSwitch::Push(to) | ModeSwitch::Switch(to)) if to == mode))
        {
            let message = format!("no token enters the mode `{name}`, so this is never lexed");
            let help = format!("put `#[push({name})]` on the token that opens it");
            diagnostics.push(Diagnostic::warning(first.span, message).help(help));
        }
    }
}

/// A warning for each token of a production that no mode that can be active there has.
///
/// Which modes can be active is a fixed point over the rules. It errs towards too many: a rule ends in the same ones for
/// all its users, and a pop may go back to any mode from which the current one is pushed.
pub(crate) fn unreachable_tokens(cfg: &Cfg) -> Vec<Diagnostic> {
    if !(2..=Modes::BITS as usize).contains(&cfg.modes.len()) {
        return Vec::new();
    }
    let flow = Flow::new(cfg);
    let (mut starts, mut ends) =
        (IndexVec::<RuleId, Modes>::filled(0, cfg.rules.len()), IndexVec::filled(0, cfg.rules.len()));
    cfg.entries.iter().for_each(|&entry| starts[entry] = flow.past_skips(1));
    loop {
        let (mut has_grown, mut misplaced) = (false, Set::default());
        for (id, production) in cfg.all_productions() {
            let mut active = starts[production.rule];
            for &symbol in &production.symbols {
                active = match symbol {
                    Symbol::Rule(rule) => {
                        has_grown |= grow(&mut starts[rule], active);
                        if active == 0 { 0 } else { ends[rule] }
                    }
                    Symbol::Token(token) => {
                        let after = flow.after(cfg.untested(token), active);
                        if after == 0 && active != 0 {
                            misplaced.insert((id, token, ModeId(active.trailing_zeros())));
                        }
                        after
                    }
                };
            }
            has_grown |= grow(&mut ends[production.rule], active);
        }
        if !has_grown {
            return misplaced.iter().map_vec(|&(id, token, mode)| {
                let (written, mode) = (&cfg.tokens[token].written, &cfg.modes[mode]);
                let message = format!(
                    "{written} can never match here: the lexer is in the mode `{mode}`, which does not have it"
                );
                let help = format!(
                    "declare a token for it in `mode {mode} {{ … }}`, or for both in `mode main, {mode} {{ … }}`"
                );
                Diagnostic::warning(cfg.productions[id].origin.span, message).help(help)
            });
        }
    }
}

fn grow(modes: &mut Modes, more: Modes) -> bool {
    std::mem::replace(modes, *modes | more) != *modes
}

fn modes_of(pattern: &Pattern) -> Modes {
    pattern.modes.iter().fold(0, |modes, mode| modes | 1 << mode.index())
}

struct Flow<'c> {
    cfg: &'c Cfg,
    /// For each mode, those that leaving it can come back to.
    outer: Vec<Modes>,
    /// The skips that change the mode.
    skips: Vec<&'c Pattern>,
}

impl<'c> Flow<'c> {
    fn new(cfg: &'c Cfg) -> Self {
        let switching = cfg.tokens.iter().filter_map(Token::pattern).filter(|it| it.switch.is_some()).collect_vec();
        // A pop with nothing pushed does nothing.
        let mut outer = vec![0; cfg.modes.len()];
        outer[0] = 1;
        for _ in 0..outer.len() {
            for pattern in &switching {
                match pattern.switch {
                    Some(ModeSwitch::Push(to)) => outer[to.index()] |= modes_of(pattern),
                    Some(ModeSwitch::Switch(to)) => {
                        outer[to.index()] |=
                            pattern.modes.iter().fold(1 << to.index(), |all, from| all | outer[from.index()]);
                    }
                    _ => {}
                }
            }
        }
        Self { cfg, outer, skips: switching.into_iter().filter(|pattern| pattern.is_skipped).collect_vec() }
    }

    /// The modes in which the token after `token` may be lexed.
    fn after(&self, token: TokenId, active: Modes) -> Modes {
        match self.cfg.tokens[token].pattern() {
            Some(pattern) => self.past_skips(self.switched(pattern, active)),
            // `@error` stands for any text.
            None if Some(token) == self.cfg.error_token() && active != 0 => {
                Modes::MAX >> (Modes::BITS as usize - self.outer.len())
            }
            None => active,
        }
    }

    fn switched(&self, pattern: &Pattern, active: Modes) -> Modes {
        let own = pattern.modes.iter().filter(|mode| active >> mode.index() & 1 != 0);
        own.fold(0, |all, mode| match pattern.switch {
            Some(ModeSwitch::Push(to) | ModeSwitch::Switch(to)) => 1 << to.index(),
            Some(ModeSwitch::Pop) => all | self.outer[mode.index()],
            None => all | 1 << mode.index(),
        })
    }

    fn past_skips(&self, mut active: Modes) -> Modes {
        while self.skips.iter().any(|skip| self.switched(skip, active) & !active != 0) {
            active = self.skips.iter().fold(active, |all, skip| all | self.switched(skip, all));
        }
        active
    }
}
