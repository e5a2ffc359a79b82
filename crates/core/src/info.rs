//! The table of names and shapes from which the runtime makes errors, repairs and trees.
//!
//! `grammar-runtime/src/info.rs` reads these sections in the same order.

use grammar_automata::lr::{Automaton, Item, State};
use grammar_cfg::analysis::Shortest;
use grammar_cfg::blob::BlobWriter;
use grammar_cfg::cfg::{Cfg, Meaning, Production, Rule, Step, Symbol, Token, TokenId, TokenSource};
use grammar_cfg::index::IndexVec;
use grammar_cfg::sort::sort;
use grammar_cfg::values::{Build, Values};
use grammar_lexer::Lexer;
use grammar_notation::lower;

/// Stands for no kind, no token or no production.
const NONE: u32 = u32::MAX;

/// The brackets whose openers an error points at.
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

/// The table for a grammar that has been multiplied out, and its automaton.
pub fn write(cfg: &Cfg, values: &Values, lexer: &Lexer, automaton: &Automaton) -> Vec<u8> {
    let shortest = Shortest::new(cfg);
    let has_multiplied = cfg.productions.iter().any(|production| production.build().is_none());
    let error_token = cfg.error_token().map_or(NONE, |token| token.0);
    let mut blob = BlobWriter::default();
    let is_plain = automaton.conflicts.is_empty();
    let has_cycles = !is_plain && lower::has_cycles(cfg);
    let inner = map(&cfg.productions, |production| inner_nodes(cfg, production));
    let is_built_in_one_pass = is_plain && inner_nodes_are_plain(cfg, &shortest, &inner);
    let flags = [cfg.keep_bom, is_plain, has_multiplied, is_built_in_one_pass, has_cycles];
    blob.words(&[&flags.map(u32::from)[..], &[error_token]].concat());
    blob.words(&map(&cfg.entries, |rule| rule.0));

    let samples: Vec<_> = cfg.tokens.ids().map(|token| sample(cfg, lexer, token)).collect();
    blob.strings(&map(&cfg.tokens, |token| token.display.as_str()));
    blob.strings(&map(&samples, |sample| sample.unwrap_or_default()));
    blob.bytes(&cfg.tokens.iter().zip(&samples).map(|(token, sample)| role(token, *sample)).collect::<Vec<_>>());
    blob.bytes(&brackets(cfg));
    blob.words(&map(&cfg.tokens, |token| token.kind.0));

    blob.strings(&map(&cfg.rules, name_in_trees));
    blob.words(&map(&cfg.rules, |rule| rule.kind.map_or(NONE, |kind| kind.0)));
    blob.words(&map(&shortest.production, |production| production.map_or(NONE, |production| production.0)));

    let is_fallible = |build: &Build| build.action().is_some_and(|action| values.actions[action].is_fallible);
    blob.words(&map(&cfg.productions, |production| production.rule.0));
    blob.lists(&map(&cfg.productions, |production| map(&production.symbols, |&symbol| part(Step::Symbol(symbol)))));
    blob.lists(&map(&cfg.productions, steps));
    blob.lists(&map(&inner, |nodes| nodes.as_flattened()));
    blob.words(&map(&cfg.productions, action_width));
    blob.bytes(&map(&cfg.productions, |production| production.build().is_some_and(is_fallible).into()));

    blob.lists(&map(&automaton.states, |state| exits(cfg, &shortest, state)));
    blob.finish()
}

fn map<'a, T, U>(items: &'a [T], convert: impl FnMut(&'a T) -> U) -> Vec<U> {
    items.iter().map(convert).collect()
}

/// The rules that trees show and that have been multiplied out into `production`, children first. Each is a rule,
/// the position of its first symbol, and the position after its last.
fn inner_nodes(cfg: &Cfg, production: &Production) -> Vec<[u32; 3]> {
    let Meaning::Inlined(steps) = &production.meaning else { return Vec::new() };
    let (mut nodes, mut firsts, mut position) = (Vec::new(), Vec::new(), 0);
    for &step in &steps[..steps.len() - 1] {
        let mut first = position;
        match step {
            Step::Symbol(_) => position += 1,
            Step::Reduce(base) => {
                let Production { rule, symbols, .. } = &cfg.productions[base];
                first = firsts.drain(firsts.len() - symbols.len()..).next().unwrap_or(position);
                nodes.extend(cfg.rules[*rule].kind.map(|_| [rule.0, first, position]));
            }
        }
        firsts.push(first);
    }
    nodes
}

/// Whether each inner node ends in a token of the input, which tells where it goes among skipped text.
fn inner_nodes_are_plain(cfg: &Cfg, shortest: &Shortest, inner: &[Vec<[u32; 3]>]) -> bool {
    let has_error = cfg.error_token().is_some();
    cfg.productions.iter().zip(inner).all(|(production, nodes)| {
        let last =
            |&[_, from, to]: &[u32; 3]| &production.symbols[to.saturating_sub(1).max(from) as usize..to as usize];
        nodes.iter().all(|node| !has_error && shortest.length_of(last(node)) > 0)
    })
}

/// The text that an inserted token has. There is none if recovery must not insert it.
fn sample<'a>(cfg: &'a Cfg, lexer: &'a Lexer, token: TokenId) -> Option<&'a str> {
    match cfg.tokens[token].source {
        TokenSource::Lexed(_) => lexer.sample(token),
        TokenSource::Extern(_) => Some(cfg.tokens[token].literal.as_deref().unwrap_or_default()),
        TokenSource::End | TokenSource::Error => None,
    }
}

/// 2 for skipped text, 1 for a token that may be inserted, and 0 for the rest.
fn role(token: &Token, sample: Option<&str>) -> u8 {
    if token.is_skipped() { 2 } else { sample.is_some().into() }
}

/// For each token, the bracket character that it acts as, or 0.
///
/// A literal such as `${` or `#[` counts too. A pair counts only if it is balanced in every production: in a
/// grammar of half-open intervals, a `]` says nothing about a `[`.
fn brackets(cfg: &Cfg) -> IndexVec<TokenId, u8> {
    let mut brackets = IndexVec::filled(0, cfg.tokens.len());
    for (opener, closer) in BRACKETS {
        let change = |token: &Token| {
            let literal = token.literal.as_deref().unwrap_or_default();
            literal.matches(opener).count().cmp(&literal.matches(closer).count()) as isize
        };
        let changes: IndexVec<TokenId, _> = map(&cfg.tokens, change).into();
        let is_balanced = |production: &Production| {
            let depth = production.symbols.iter().try_fold(0usize, |depth, &symbol| match symbol {
                Symbol::Token(token) => depth.checked_add_signed(changes[token]),
                Symbol::Rule(_) => Some(depth),
            });
            depth == Some(0)
        };
        if cfg.productions.iter().all(is_balanced) {
            for (token, &change) in changes.entries().filter(|&(_, &change)| change != 0) {
                brackets[token] = if change > 0 { opener } else { closer } as u8;
            }
        }
    }
    brackets
}

/// `list` for `list<item>`, and nothing for a helper.
fn name_in_trees(rule: &Rule) -> &str {
    rule.kind.and_then(|_| rule.name.split('<').next()).unwrap_or_default()
}

fn steps(production: &Production) -> Vec<u32> {
    match &production.meaning {
        Meaning::Inlined(steps) => map(steps, |&step| part(step)),
        Meaning::Base(_) => Vec::new(),
    }
}

/// A number, over two bits that say what it is the number of.
fn part(step: Step) -> u32 {
    match step {
        Step::Symbol(Symbol::Token(token)) => token.0 << 2,
        Step::Symbol(Symbol::Rule(rule)) => rule.0 << 2 | 1,
        Step::Reduce(production) => production.0 << 2 | 2,
    }
}

/// How many symbols the span of its action covers.
fn action_width(production: &Production) -> u32 {
    match production.build() {
        Some(Build::Effect(_, _, left)) => left.len() as u32,
        _ => production.symbols.len() as u32,
    }
}

/// The production, dot and cost of the kernel items that finish in the fewest tokens: one for each rule and dot,
/// since those decide where finishing leads. Items that need `@error` cost more than any others.
fn exits(cfg: &Cfg, shortest: &Shortest, state: &State) -> Vec<u32> {
    const COST_OF_ERROR: usize = 1 << 20;
    let cost = |item: Item| {
        let needs_error = item.rest(cfg).iter().any(|&symbol| match symbol {
            Symbol::Token(token) => matches!(cfg.tokens[token].source, TokenSource::Error),
            Symbol::Rule(rule) => shortest.needs_error[rule],
        });
        shortest.length_of(item.rest(cfg)).min(COST_OF_ERROR) + if needs_error { COST_OF_ERROR } else { 0 }
    };
    let mut exits = map(&state.kernel, |&item| (cfg.productions[item.production].rule, item.dot, cost(item), item));
    sort(&mut exits);
    exits.dedup_by_key(|&mut (rule, dot, ..)| (rule, dot));
    exits.into_iter().flat_map(|(_, dot, cost, item)| [item.production.0, dot as u32, cost as u32]).collect()
}
