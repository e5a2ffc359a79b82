//! Writes the `GrammarTables`.

use crate::groups;
use crate::nodes::{self, Reduction};
use grammar_automata::lr::{Automaton, Item, State};
use grammar_cfg::{
    Build, Cfg, Collect, IndexVec, Meaning, Production, Shortest, Step, Symbol, Token, TokenId, TokenSource, Values,
    sort,
};
use grammar_lexer::Lexer;
use grammar_notation::lower;
use grammar_tables::grammar::{self, GrammarTablesBuilder, HAS_INNER_NODES, HAS_MARKS, HAS_NODE, IS_INLINED, Role};
use grammar_tables::{NONE, ProductionId, RuleId};

/// The brackets whose openers an error points at.
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

pub(super) fn write(cfg: &Cfg, values: &Values, lexer: &Lexer, automaton: &Automaton) -> Vec<u8> {
    let (shortest, is_deterministic) = (Shortest::new(cfg), automaton.conflicts.is_empty());
    let mut tables = GrammarTablesBuilder {
        has_cycles: !is_deterministic && lower::has_cycles(cfg),
        is_built_in_one_pass: nodes::can_be_inserted(cfg, is_deterministic),
        error_token: cfg.error_token().map_or(NONE, |token| token.0),
        entries: cfg.entries.iter().map(|rule| rule.0).collect(),
        brackets: brackets(cfg).to_vec(),
        completions: automaton.states.iter().map(|state| completions(cfg, &shortest, state)).collect(),
        ..GrammarTablesBuilder::default()
    };
    groups::write(cfg, automaton, &mut tables);
    for (id, token) in cfg.tokens.entries() {
        let sample = sample(cfg, lexer, id);
        tables.token_names.push(token.display.clone());
        tables.samples.push(sample.unwrap_or_default().to_owned());
        tables.token_kinds.push(token.kind.0);
        tables.roles.push(match sample {
            _ if token.is_skipped() => Role::Skipped,
            Some(_) if token.is_virtual() => Role::LineEnd,
            Some(_) if token.literal.is_some() => Role::Literal,
            Some(_) => Role::Pattern,
            None => Role::Special,
        } as u8);
    }
    for (id, rule) in cfg.rules.entries() {
        tables.rule_names.push(rule.kind.map_or("", |_| rule.plain_name()).to_owned());
        tables.rule_kinds.push(rule.kind.map_or(NONE, |kind| kind.0));
        tables.shortest.push(shortest.production[id].map_or(NONE, |production| production.0));
    }
    for (id, production) in cfg.productions.entries() {
        let (Reduction { marks, inner, node }, action) =
            (Reduction::of(cfg, id), production.build().and_then(Build::action));
        tables.symbols.push(production.symbols.iter().map(|&symbol| encode(Step::Symbol(symbol))).collect());
        tables.steps.push(match &production.meaning {
            Meaning::Inlined(steps) => steps.iter().copied().map(encode).collect(),
            Meaning::Base(_) => Vec::new(),
        });
        tables.shapes.push(
            (HAS_NODE * u8::from(node.is_some()))
                | (HAS_MARKS * u8::from(cfg.has_marks(production)))
                | (HAS_INNER_NODES * u8::from(!inner.is_empty()))
                | (IS_INLINED * u8::from(matches!(production.meaning, Meaning::Inlined(_)))),
        );
        tables.inner_nodes.push(inner.iter().map_vec(|(key, at)| [key.0, at.start as u32, at.end as u32]).concat());
        if cfg.has_views {
            tables.alternatives.push(node.map_or(NONE, |key| key.0));
            tables.marks.push(marks.iter().map_vec(|&(position, mark)| [position as u32, mark]).concat());
        }
        tables.action_widths.push(action_width(production));
        tables.fallible.push(action.is_some_and(|action| values.actions[action].is_fallible).into());
    }
    tables.to_bytes()
}

/// The text that an inserted token has. There is none if recovery must not insert it.
fn sample<'a>(cfg: &'a Cfg, lexer: &'a Lexer, token: TokenId) -> Option<&'a str> {
    let token = cfg.untested(token);
    match cfg.tokens[token].source {
        TokenSource::Lexed(_) => lexer.sample(token),
        TokenSource::Extern(_) => Some(cfg.tokens[token].literal.as_deref().unwrap_or_default()),
        // Indentation is mended a whole line at a time.
        _ => cfg.layout.as_ref().filter(|layout| layout.newline == token).map(|_| ""),
    }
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
        let changes: IndexVec<TokenId, _> = cfg.tokens.iter().map(change).collect();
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

fn encode(step: Step) -> u32 {
    grammar::Step::encode(match step {
        Step::Symbol(Symbol::Token(token)) => grammar::Step::Token(token.0 as u16),
        Step::Symbol(Symbol::Rule(rule)) => grammar::Step::Rule(RuleId(rule.0)),
        Step::Reduce(production) => grammar::Step::Reduce(ProductionId(production.0)),
    })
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
fn completions(cfg: &Cfg, shortest: &Shortest, state: &State) -> Vec<u32> {
    const COST_OF_ERROR: usize = 1 << 20;
    let cost = |item: Item| {
        let needs_error = shortest.needs_error_in(cfg, item.rest(cfg));
        shortest.length_of(item.rest(cfg)).min(COST_OF_ERROR) + if needs_error { COST_OF_ERROR } else { 0 }
    };
    let key = |&item: &Item| (cfg.productions[item.production].rule, item.dot, cost(item), item);
    let mut items: Vec<_> = state.kernel.iter().map(key).collect();
    sort(&mut items);
    items.dedup_by_key(|&mut (rule, dot, ..)| (rule, dot));
    items.iter().flat_map(|&(_, dot, cost, item)| [item.production.0, dot as u32, cost as u32]).collect()
}
