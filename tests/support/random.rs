//! Seeded random grammars, as text, and inputs for them.
//!
//! The rules are `r0`, `r1`, …, and `r0` is the entry. None has a type or an action. Each token is a literal of
//! one character, and spaces are skipped.

use fastrand::Rng;
use grammar_core::cfg::{Cfg, RuleId, Shortest, Symbol, TokenId};
use std::fmt::Write;

/// What a grammar may use beyond plain alternatives.
#[derive(Clone, Copy, Debug)]
pub struct Flavor {
    /// A `precedence` block, operators and `#[prec]`.
    pub precedence: bool,
    /// Optionals, repetitions, groups and `#[greedy]`.
    pub ebnf: bool,
    /// `#![engine(glr)]`, under which a rule may derive itself alone.
    pub cycles: bool,
}

pub const PLAIN: Flavor = Flavor { precedence: false, ebnf: false, cycles: false };
pub const PRECEDENCE: Flavor = Flavor { precedence: true, ..PLAIN };
pub const EBNF: Flavor = Flavor { ebnf: true, ..PLAIN };
pub const MIXED: Flavor = Flavor { precedence: true, ..EBNF };
pub const CYCLIC: Flavor = Flavor { cycles: true, ..PLAIN };

/// A grammar with no mistake and no unused rule. It may have conflicts.
pub struct Case {
    pub seed: u64,
    pub text: String,
    /// As lowered: not multiplied out.
    pub cfg: Cfg,
}

/// An endless series of grammars, always the same.
pub fn grammars(flavor: Flavor) -> impl Iterator<Item = Case> {
    (0..).filter_map(move |seed| {
        let text = grammar_text(seed, flavor);
        let cfg = grammar_core::lower_text(&text).ok()?.cfg;
        let reachable = cfg.reachable();
        let is_all_used = cfg.rules.entries().all(|(id, rule)| reachable[id] || rule.kind.is_none());
        is_all_used.then_some(Case { seed, text, cfg })
    })
}

const LETTERS: [&str; 5] = ["\"a\"", "\"b\"", "\"c\"", "\"d\"", "\"e\""];
const OPERATORS: [&str; 3] = ["\"+\"", "\"*\"", "\"-\""];

/// One grammar, which may have mistakes such as a cycle.
pub fn grammar_text(seed: u64, flavor: Flavor) -> String {
    let mut rng = Rng::with_seed(seed);
    let (rules, letters) = (rng.usize(1..=if flavor.ebnf { 3 } else { 5 }), rng.usize(2..=LETTERS.len()));
    let mut writer = Writer { rng, flavor, rules, letters, levelled: Vec::new() };
    let mut text = String::from(if flavor.cycles { "#![engine(glr)]\n" } else { "" }) + "skip \" \";\n";
    if flavor.precedence {
        text += &writer.precedence();
    }
    for rule in 0..rules {
        let mut alternatives = Vec::new();
        for position in 0..writer.rng.usize(1..=if flavor.precedence { 4 } else { 3 }) {
            let alternative = writer.alternative(rule, position == 0);
            if !alternatives.contains(&alternative) {
                alternatives.push(alternative);
            }
        }
        writer.rng.shuffle(&mut alternatives);
        writeln!(text, "{}r{rule} = {};", if rule == 0 { "pub " } else { "" }, alternatives.join(" | ")).unwrap();
    }
    text
}

struct Writer {
    rng: Rng,
    flavor: Flavor,
    rules: usize,
    letters: usize,
    /// The names in the `precedence` block.
    levelled: Vec<&'static str>,
}

impl Writer {
    fn precedence(&mut self) -> String {
        let letters = LETTERS[..self.letters].iter().filter(|_| self.rng.u8(..3) > 0);
        self.levelled = letters.chain(&OPERATORS).chain(&["P"]).copied().collect();
        self.rng.shuffle(&mut self.levelled);
        let mut text = String::from("precedence {");
        for line in self.levelled.chunks(self.rng.usize(1..=2)) {
            let associativity = self.rng.choice(["left", "left", "left", "right", "right", "nonassoc", "level"]);
            write!(text, " {} {};", associativity.unwrap(), line.join(" ")).unwrap();
        }
        text + " }\n"
    }

    /// The first alternative of a rule uses only later rules, so that every rule can finish.
    fn alternative(&mut self, rule: usize, is_first: bool) -> String {
        let body = if self.flavor.precedence && !is_first && self.rng.bool() {
            self.operation(rule)
        } else {
            let length = self.rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
            self.sequence(length, if is_first { rule + 1 } else { 0 }, 2)
        };
        if self.flavor.precedence && self.rng.u8(..6) == 0 {
            format!("#[prec({})] {body}", self.rng.choice(&self.levelled).unwrap())
        } else {
            body
        }
    }

    fn operation(&mut self, rule: usize) -> String {
        let mut operators = OPERATORS;
        self.rng.shuffle(&mut operators);
        let [first, second, _] = operators;
        let operator =
            if self.flavor.ebnf && self.rng.u8(..3) == 0 { format!("({first} | {second})") } else { first.to_owned() };
        match self.rng.u8(..8) {
            0 | 1 => format!("{operator} r{rule}"),
            2 => format!("r{rule} {operator}"),
            3 => format!("r{rule} {} r{rule} {operator} r{rule}", self.letter()),
            _ => format!("r{rule} {operator} r{rule}"),
        }
    }

    fn sequence(&mut self, length: usize, least_rule: usize, depth: usize) -> String {
        let items: Vec<String> = (0..length).map(|_| self.item(least_rule, depth)).collect();
        if items.is_empty() { "()".to_owned() } else { items.join(" ") }
    }

    fn item(&mut self, least_rule: usize, depth: usize) -> String {
        if !self.flavor.ebnf || depth == 0 || self.rng.u8(..5) > 1 {
            return self.symbol(least_rule);
        }
        let greedy = if self.rng.u8(..5) == 0 { "#[greedy] " } else { "" };
        let symbol = self.symbol(least_rule);
        match self.rng.u8(..10) {
            0..=2 => format!("{greedy}{symbol}?"),
            3 => format!("{greedy}{symbol}*"),
            4 => format!("{greedy}{symbol}+"),
            5 => format!("{greedy}[{} {symbol}]", self.item(least_rule, depth - 1)),
            6 => format!("{greedy}{{{symbol} {}}}", self.item(least_rule, depth - 1)),
            7 => {
                let trailing = if self.rng.u8(..3) == 0 { "#[trailing] " } else { "" };
                format!("{trailing}{symbol} {} {}", self.rng.choice(["**", "++"]).unwrap(), self.letter())
            }
            _ => format!("({symbol} | {})", self.sequence(2, least_rule, depth - 1)),
        }
    }

    fn symbol(&mut self, least_rule: usize) -> String {
        if least_rule < self.rules && self.rng.u8(..9) < 4 {
            format!("r{}", self.rng.usize(least_rule..self.rules))
        } else {
            self.letter().to_owned()
        }
    }

    fn letter(&mut self) -> &'static str {
        LETTERS[self.rng.usize(..self.letters)]
    }
}

/// The tokens that the rules use, `@error` aside.
pub fn alphabet(cfg: &Cfg) -> Vec<TokenId> {
    let live = cfg.live_productions();
    let is_used = |token| live.iter().any(|&id| cfg.productions[id].symbols.contains(&Symbol::Token(token)));
    cfg.tokens.ids().filter(|&token| is_used(token) && Some(token) != cfg.error_token()).collect()
}

/// Up to `count` different inputs for the first entry: sentences, and as many again with a token or two changed.
pub fn inputs(cfg: &Cfg, seed: u64, count: usize) -> Vec<Vec<TokenId>> {
    let (mut rng, shortest, alphabet) = (Rng::with_seed(seed), Shortest::new(cfg), alphabet(cfg));
    let mut inputs = Vec::new();
    for attempt in 0..count {
        let mut tokens = sentence(cfg, &shortest, cfg.entries[0], &mut rng);
        for _ in 0..attempt % 2 * rng.usize(1..=2) {
            let start = rng.usize(..=tokens.len());
            let end = tokens.len().min(start + rng.usize(..=1));
            let inserted = rng.choice(&alphabet).filter(|_| start == end || rng.bool());
            tokens.splice(start..end, inserted.copied());
        }
        if !inputs.contains(&tokens) {
            inputs.push(tokens);
        }
    }
    inputs
}

/// A sentence of `rule`: a few free choices, and the shortest way from there.
pub fn sentence(cfg: &Cfg, shortest: &Shortest, rule: RuleId, rng: &mut Rng) -> Vec<TokenId> {
    let mut form = vec![Symbol::Rule(rule)];
    for _ in 0..rng.usize(1..=12) {
        let rules = form.iter().enumerate().filter_map(|(position, &symbol)| match symbol {
            Symbol::Rule(rule) => Some((position, rule)),
            Symbol::Token(_) => None,
        });
        let Some((position, rule)) = rng.choice(rules.collect::<Vec<_>>()) else { break };
        let production = *rng.choice(&cfg.rules[rule].productions).unwrap();
        form.splice(position..=position, cfg.productions[production].symbols.iter().copied());
        if shortest.length_of(&form) >= 8 {
            break;
        }
    }
    super::shortest_sentence(cfg, shortest, &form)
}

/// Every string of up to `length` tokens of the [`alphabet`], shortest first.
pub fn all_strings(cfg: &Cfg, length: usize) -> Vec<Vec<TokenId>> {
    let (alphabet, mut strings, mut done) = (alphabet(cfg), vec![Vec::new()], 0);
    while let Some(start) = strings.get(done).filter(|start| start.len() < length).cloned() {
        strings.extend(alphabet.iter().map(|&token| [&start[..], &[token]].concat()));
        done += 1;
    }
    strings
}
