//! Writes a `precedence` block for a group of conflicts. Well-known operators get their usual places.

use super::Fix;
use super::edit::{AlternativeAt, Edit};
use crate::explain::Subject;
use grammar_automata::lr::Conflict;
use grammar_cfg::{
    Associativity, Cfg, Collect, IndexVec, Map, Production, ProductionId, RuleId, Shape, Symbol, TokenId, TokenSource,
    sort_by_key, sorted_set,
};
use grammar_notation::spelling::as_operator;
use grammar_notation::{Grammar, PrecedenceLine};

/// The part that a token plays, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It opens something that reaches as far right as it can, as `then` does.
    Open,
    Sequence,
    Assignment,
    Conditional,
    Or,
    And,
    Not,
    Comparison,
    BitOr,
    BitAnd,
    Shift,
    OtherInfix,
    Sum,
    Product,
    Prefix,
    Power,
    /// Two operands side by side.
    Application,
    /// It continues what is just before it, as `(` or `else` does.
    Suffix,
}

impl Rank {
    fn of_infix(text: &str) -> Rank {
        match &*text.to_lowercase() {
            "," | ";" => Rank::Sequence,
            "->" | "=>" => Rank::Assignment,
            "?" | ":" => Rank::Conditional,
            "||" | "or" => Rank::Or,
            "&&" | "and" => Rank::And,
            "==" | "!=" | "===" | "!==" | "<>" | "~=" | "<" | ">" | "<=" | ">=" => Rank::Comparison,
            "|" => Rank::BitOr,
            "&" => Rank::BitAnd,
            "<<" | ">>" => Rank::Shift,
            "+" | "-" => Rank::Sum,
            "*" | "/" | "%" => Rank::Product,
            "^" | "**" => Rank::Power,
            text if text.ends_with('=') => Rank::Assignment,
            _ => Rank::OtherInfix,
        }
    }

    fn of_prefix(text: &str) -> Rank {
        match &*text.to_lowercase() {
            "not" => Rank::Not,
            _ if text.chars().any(char::is_alphabetic) => Rank::Open,
            _ => Rank::Prefix,
        }
    }

    fn associativity(self) -> Associativity {
        use Rank::*;
        match self {
            Open | Assignment | Conditional | Not | Prefix | Power | Suffix => Associativity::Right,
            _ => Associativity::Left,
        }
    }
}

/// What the block lacks.
struct Needs {
    tokens: IndexVec<TokenId, Option<Rank>>,
    /// The alternatives that need `#[prec]`, since they have no token of their own to take a level from.
    precs: Map<AlternativeAt, (Rank, ProductionId)>,
    /// The rules that only list operators, which get their levels once the rule is inlined.
    inlined: Vec<usize>,
}

/// A line of the block.
struct Line {
    associativity: Associativity,
    operators: Vec<String>,
    rank: Option<Rank>,
    is_changed: bool,
}

pub(super) fn propose(subject: &Subject, conflicts: &[&Conflict]) -> Option<Fix> {
    let (cfg, grammar) = (subject.cfg, subject.grammar);
    let conflicts = conflicts.iter().copied().filter(|conflict| conflict.shifts).collect_vec();
    let needs = needs(cfg, &conflicts);
    let mut lines = existing_lines(cfg, grammar, &conflicts);
    let (mut edits, mut pasted) = (Vec::new(), Vec::new());
    for (id, token) in cfg.tokens.entries() {
        let can_have_level = !matches!(token.source, TokenSource::End | TokenSource::Error);
        let Some(rank) = needs.tokens[id].filter(|_| can_have_level && token.level.is_none()) else { continue };
        add(&mut lines, rank, token.written.clone());
    }
    for (&at, &(rank, production)) in needs.precs.sorted() {
        let name = unused_name(grammar, rank);
        add(&mut lines, rank, name.clone());
        pasted.push(subject.production(production).replacen(" = ", &format!(" = … | #[prec({name})] "), 1));
        edits.push(Edit::Prec(at, name));
    }
    for rule in sorted_set(needs.inlined) {
        pasted.push(format!("#[inline] {} = …", grammar.rules[rule].name.text));
        edits.push(Edit::Inline(rule));
    }
    let is_changed = lines.iter().any(|line| line.is_changed);
    let block = if is_changed { block(&lines, !grammar.precedence.is_empty()) } else { Vec::new() };
    edits.extend(is_changed.then(|| Edit::Precedence(block.join("\n"))));
    let replaces = is_changed && !grammar.precedence.is_empty();
    let advice = if replaces { "extend the `precedence` block" } else { "say what binds tighter" };
    let mut fix = Fix::new(edits, advice, [block, pasted].concat());
    fix.remark = is_changed.then_some(
        "A line binds tighter than those above it. Within a line, `left` ends what came first and `right` goes \
         on. Arrange the lines as your language needs.",
    );
    (!fix.edits.is_empty()).then_some(fix)
}

fn needs(cfg: &Cfg, conflicts: &[&Conflict]) -> Needs {
    let text = |token: TokenId| cfg.tokens[token].literal.as_ref().unwrap_or(&cfg.tokens[token].written);
    let reduced = conflicts.iter().map_vec(|conflict| &conflict.reductions[..]).concat();
    let mut reduced = sorted_set(reduced.into_iter().map_vec(|id| level_bearer(cfg, id)));
    sort_by_key(&mut reduced, |&id| !is_infix(&cfg.productions[id]));
    let mut needs =
        Needs { tokens: IndexVec::filled(None, cfg.tokens.len()), precs: Map::default(), inlined: Vec::new() };
    for id in reduced {
        let production = &cfg.productions[id];
        let (is_infix, at) = (is_infix(production), (production.origin.rule, production.origin.alternative));
        let is_prefix = matches!(production.symbols[..], [_, Symbol::Rule(operand)] if operand == production.rule);
        let is_open = production.symbols.last() == Some(&Symbol::Rule(production.rule)) && !is_infix;
        let found = production.symbols.iter().rev().find_map(|&symbol| Some((symbol, operators(cfg, symbol)?)));
        let Some((symbol, last)) = found else {
            let rank = if is_infix { Rank::Application } else { Rank::Open };
            if production.level.is_none() {
                needs.precs.insert(at, (rank, id));
            }
            continue;
        };
        if let Symbol::Rule(rule) = symbol
            && cfg.rules[rule].shape == Shape::Plain
        {
            needs.inlined.append(&mut cfg.productions_of(rule).map_vec(|(_, listed)| listed.origin.rule));
        }
        let first = production.symbols.get(1).and_then(|&symbol| operators(cfg, symbol)).filter(|_| is_infix);
        for token in [last, first.unwrap_or_default()].concat() {
            let rank = match (is_infix, is_prefix) {
                (true, _) => Rank::of_infix(text(token)),
                (_, true) => Rank::of_prefix(text(token)),
                _ => Rank::Open,
            };
            // A token such as `-` cannot give its one level to both of its uses.
            if *needs.tokens[token].get_or_insert(rank) != rank && is_open && !production.has_prec {
                needs.precs.insert(at, (rank, id));
            }
        }
    }
    let is_applied = needs.precs.entries().any(|(_, &(rank, _))| rank == Rank::Application);
    for &&Conflict { token, .. } in conflicts {
        let is_operator =
            |production: &Production| is_infix(production) && production.symbols[1] == Symbol::Token(token);
        needs.tokens[token].get_or_insert_with(|| match cfg.productions.iter().any(is_operator) {
            true => Rank::of_infix(text(token)),
            false if is_applied => Rank::Application,
            false => Rank::Suffix,
        });
    }
    needs
}

/// The production whose level decides when `id` is reduced: for an optional, the alternative that it is in.
fn level_bearer(cfg: &Cfg, id: ProductionId) -> ProductionId {
    let (origin, is_written) = (cfg.productions[id].origin, |rule: RuleId| cfg.rules[rule].kind.is_some());
    if is_written(cfg.productions[id].rule) {
        return id;
    }
    let is_around = |(_, other): &(_, &Production)| {
        is_written(other.rule) && (other.origin.rule, other.origin.alternative) == (origin.rule, origin.alternative)
    };
    cfg.productions.entries().find(is_around).map_or(id, |(around, _)| around)
}

fn is_infix(production: &Production) -> bool {
    matches!(production.symbols[..], [Symbol::Rule(first), .., Symbol::Rule(last)] if first == last || first == production.rule)
}

/// The tokens that `symbol` can be, if it is always one token.
fn operators(cfg: &Cfg, symbol: Symbol) -> Option<Vec<TokenId>> {
    let only_token = |(_, it): (_, &Production)| if let [only] = it.symbols[..] { only.token() } else { None };
    match symbol {
        Symbol::Token(token) => Some(vec![token]),
        Symbol::Rule(rule) => {
            let tokens = cfg.productions_of(rule).filter_map(only_token).collect_vec();
            (tokens.len() == cfg.rules[rule].productions.len()).then_some(tokens)
        }
    }
}

/// The block as it is, except that a `level` line whose operators meet becomes `left`.
fn existing_lines(cfg: &Cfg, grammar: &Grammar, conflicts: &[&Conflict]) -> Vec<Line> {
    let line = |(level, line): (_, &PrecedenceLine)| {
        let meets = |conflict: &&Conflict| {
            cfg.tokens[conflict.token].level == Some(level)
                && conflict.reductions.iter().any(|&id| cfg.productions[id].level == Some(level))
        };
        let is_changed = line.associativity == Associativity::Unspecified && conflicts.iter().any(meets);
        let texts = cfg.tokens.iter().filter(|token| token.level == Some(level)).filter_map(|it| it.literal.as_ref());
        Line {
            associativity: if is_changed { Associativity::Left } else { line.associativity },
            operators: line.operators.iter().map_vec(ToString::to_string),
            rank: texts.map(|text| Rank::of_infix(text)).find(|&rank| rank != Rank::OtherInfix),
            is_changed,
        }
    };
    cfg.levels.ids().zip(&grammar.precedence).map_vec(line)
}

fn add(lines: &mut Vec<Line>, rank: Rank, operator: String) {
    let position = lines.iter().position(|line| line.rank.is_some_and(|other| other >= rank) || rank == Rank::Open);
    let position = position.unwrap_or(lines.len());
    if lines.get(position).is_none_or(|line| line.rank != Some(rank)) {
        let associativity = rank.associativity();
        lines.insert(position, Line { associativity, operators: Vec::new(), rank: Some(rank), is_changed: true });
    }
    let line = &mut lines[position];
    if !line.operators.contains(&operator) {
        line.operators.push(operator);
        line.is_changed = true;
    }
}

fn unused_name(grammar: &Grammar, rank: Rank) -> String {
    let mut name = String::from(match rank {
        Rank::Prefix => "PREFIX",
        Rank::Application => "SIDE_BY_SIDE",
        _ => "LOOSEST",
    });
    let is_taken = |name: &str| {
        grammar.rules.iter().any(|rule| rule.name.text == name)
            || grammar.tokens.iter().any(|token| token.name.as_ref().is_some_and(|it| it.text == name))
            || grammar.precedence.iter().any(|line| line.operators.iter().any(|it| it.to_string() == name))
    };
    while is_taken(&name) {
        name.push('_');
    }
    name
}

fn block(lines: &[Line], marks_changes: bool) -> Vec<String> {
    let text = |line: &Line| {
        let mark = if marks_changes && line.is_changed { " // new or changed" } else { "" };
        let operators = line.operators.iter().map_vec(|operator| as_operator(operator));
        format!("    {} {};{mark}", line.associativity.keyword(), operators.join(" "))
    };
    [vec!["precedence {".to_owned()], lines.iter().map_vec(text), vec!["}".to_owned()]].concat()
}
