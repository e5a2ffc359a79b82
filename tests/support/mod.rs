//! What the tests share: grammars to try, and slow, obvious programs that know the answers.

#![allow(dead_code, reason = "each test program uses its own part")]

pub mod canonical;
pub mod cuts;
pub mod driver;
pub mod guided;
pub mod lexing;
pub mod oracle;
pub mod random;
pub mod textbook;

use grammar_core::cfg::{Cfg, RuleId, Shortest, Step, Symbol, TokenId};

/// The productions of a grammar that must have no mistake. Conflicts are not looked for.
pub fn cfg_of(text: &str) -> Cfg {
    match grammar_core::lower_text(text) {
        Ok(lowered) => lowered.cfg,
        Err(errors) => panic!("{}\nin\n{text}", errors[0]),
    }
}

/// The sentence of `symbols` that `shortest` describes.
pub fn shortest_sentence(cfg: &Cfg, shortest: &Shortest, symbols: &[Symbol]) -> Vec<TokenId> {
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Token(token) => vec![token],
        Symbol::Rule(rule) => {
            shortest_sentence(cfg, shortest, &cfg.productions[shortest.production[rule].unwrap()].symbols)
        }
    };
    symbols.iter().flat_map(spell).collect()
}

/// The rule of this name.
pub fn rule(cfg: &Cfg, name: &str) -> RuleId {
    cfg.rules.ids().find(|&id| cfg.rules[id].name == name).unwrap_or_else(|| panic!("no rule {name}"))
}

/// A literal's text, another token's name, or `<end>`.
pub fn word(cfg: &Cfg, token: TokenId) -> &str {
    match &cfg.tokens[token] {
        _ if token == TokenId::END => "<end>",
        token => token.literal.as_ref().unwrap_or(&token.written),
    }
}

/// The tokens of [`word`]s with spaces between.
pub fn tokens_of(cfg: &Cfg, text: &str) -> Vec<TokenId> {
    let token = |text| cfg.tokens.ids().find(|&id| word(cfg, id) == text).unwrap_or_else(|| panic!("no token {text}"));
    text.split_whitespace().map(token).collect()
}

/// The [`word`]s of tokens, with one space between.
pub fn text_of(cfg: &Cfg, tokens: &[TokenId]) -> String {
    tokens.iter().map(|&token| word(cfg, token)).collect::<Vec<_>>().join(" ")
}

/// A derivation in which each multiplied production is replaced by the base productions that it stands for.
pub fn base_steps(cfg: &Cfg, derivation: &[Step]) -> Vec<Step> {
    let mut subtrees: Vec<Vec<Step>> = Vec::new();
    for &step in derivation {
        let Step::Reduce(production) = step else {
            subtrees.push(vec![step]);
            continue;
        };
        let mut children = subtrees.split_off(subtrees.len() - cfg.productions[production].symbols.len()).into_iter();
        let expand = |step| match step {
            Step::Symbol(_) => children.next().expect("a step for each symbol"),
            Step::Reduce(_) => vec![step],
        };
        subtrees.push(cfg.steps(production).into_iter().flat_map(expand).collect());
    }
    subtrees.concat()
}

/// A derivation as a tree's `sexpr()` prints it: helper rules give their children to the rule around them.
pub fn sexpr(cfg: &Cfg, derivation: &[Step]) -> String {
    let mut subtrees: Vec<String> = Vec::new();
    for step in base_steps(cfg, derivation) {
        let text = match step {
            Step::Symbol(Symbol::Token(token)) => format!(" {:?}", word(cfg, token)),
            Step::Symbol(Symbol::Rule(rule)) => format!(" {}", cfg.rules[rule].name),
            Step::Reduce(production) => {
                let production = &cfg.productions[production];
                let children = subtrees.split_off(subtrees.len() - production.symbols.len()).concat();
                let rule = &cfg.rules[production.rule];
                if rule.kind.is_some() { format!(" ({}{children})", rule.name) } else { children }
            }
        };
        subtrees.push(text);
    }
    subtrees.concat().trim_start().to_owned()
}
