//! Which symbols a parser must keep the span of. One `@span` then costs nothing in the rest of a grammar.

use crate::{Build, Cfg, IndexVec, Meaning, Operand, Production, RuleId, Step, Symbol, TokenId};

/// The symbols that some `@span`, `@text` or matched text is made from.
pub struct Spanned {
    tokens: IndexVec<TokenId, bool>,
    rules: IndexVec<RuleId, bool>,
}

impl Spanned {
    /// Finds them.
    pub fn new(cfg: &Cfg) -> Self {
        // For each rule, the symbols that its own span is made from.
        let mut parts = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
        let mut pending = Vec::new();
        for production in cfg.productions.iter() {
            parts[production.rule].extend_from_slice(&production.symbols);
            pending.extend_from_slice(measured(production).unwrap_or_default());
            // An empty part stands where the next symbol starts, which an inlined production has read by then.
            let (Meaning::Inlined(steps), mut following) = (&production.meaning, None) else { continue };
            for &step in steps.iter().rev() {
                match step {
                    Step::Symbol(symbol) => following = Some(symbol),
                    Step::Reduce(base) if cfg.productions[base].symbols.is_empty() => {
                        parts[cfg.productions[base].rule].extend(following);
                        pending.extend(measured(&cfg.productions[base]).and(following));
                    }
                    Step::Reduce(_) => {}
                }
            }
        }
        let (mut tokens, mut rules) =
            (IndexVec::filled(false, cfg.tokens.len()), IndexVec::filled(false, cfg.rules.len()));
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => tokens[token] = true,
                Symbol::Rule(rule) => {
                    rules[rule] = true;
                    pending.append(&mut parts[rule]);
                }
            }
        }
        Self { tokens, rules }
    }

    /// Whether `symbol` is one.
    pub fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.tokens[token],
            Symbol::Rule(rule) => self.rules[rule],
        }
    }
}

/// The symbols that the operands of `production` measure, if any is a span or a text.
fn measured(production: &Production) -> Option<&[Symbol]> {
    let build = production.build()?;
    let symbols = if let Build::Effect(.., left) = build { left } else { &production.symbols };
    let count = |operand: &Operand| match *operand {
        // The span of no symbols stands where the first one starts.
        Operand::Span(count) | Operand::Text(count) => Some(count.max(1)),
        Operand::Symbol(_) => None,
    };
    Some(&symbols[..build.operands().iter().filter_map(count).max()?.min(symbols.len())])
}
