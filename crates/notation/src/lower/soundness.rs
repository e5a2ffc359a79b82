//! Finds rules that never finish, cycles, and repetitions of what can be empty.

use grammar_cfg::cfg::{Cfg, RuleId, Shape, Symbol};
use grammar_cfg::diagnostic::Diagnostic;
use grammar_cfg::graph;
use grammar_cfg::index::{Id, IndexVec};
use grammar_cfg::sort::sort;

pub(super) fn check(cfg: &Cfg, allows_cycles: bool) -> Vec<Diagnostic> {
    let mut errors = endless_rules(cfg);
    if errors.is_empty() && !allows_cycles {
        errors = cycles(cfg);
    }
    errors
}

/// The positions of the written rules and alternatives that keep a rule from ending, or else that make a cycle.
pub fn unsound_alternatives(cfg: &Cfg) -> Vec<(usize, usize)> {
    let endless = loops(&unfinished_needs(cfg));
    let mut found = Vec::new();
    for members in if endless.is_empty() { loops(&lone_rules(cfg)) } else { endless } {
        let productions = members.iter().flat_map(|&rule| cfg.productions_of(rule));
        let inside =
            productions.filter(|(_, production)| production.rules().any(|rule| members.binary_search(&rule).is_ok()));
        found.extend(inside.map(|(_, production)| (production.origin.rule, production.origin.alternative)));
    }
    found
}

/// The rules that derive some text; or without `with_tokens`, the empty text.
fn deriving(cfg: &Cfg, with_tokens: bool) -> IndexVec<RuleId, bool> {
    let mut derives = IndexVec::filled(false, cfg.rules.len());
    let mut users = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
    let (mut unproven, mut proven) = (IndexVec::filled(0, cfg.productions.len()), Vec::new());
    for (id, production) in cfg.productions.entries() {
        production.rules().for_each(|rule| users[rule].push(id));
        unproven[id] = if with_tokens { production.rules().count() } else { production.symbols.len() };
        proven.extend((unproven[id] == 0).then_some(production.rule));
    }
    while let Some(rule) = proven.pop() {
        if !std::mem::replace(&mut derives[rule], true) {
            for &user in &users[rule] {
                unproven[user] -= 1;
                proven.extend((unproven[user] == 0).then_some(cfg.productions[user].rule));
            }
        }
    }
    derives
}

/// For each rule that never finishes, the rules like it that it uses.
fn unfinished_needs(cfg: &Cfg) -> Vec<Vec<usize>> {
    let finishes = deriving(cfg, true);
    let mut needs = vec![Vec::new(); cfg.rules.len()];
    for production in cfg.productions.iter().filter(|production| !finishes[production.rule]) {
        needs[production.rule.index()].extend(production.rules().filter(|&rule| !finishes[rule]).map(Id::index));
    }
    needs
}

fn endless_rules(cfg: &Cfg) -> Vec<Diagnostic> {
    let error = |members: Vec<RuleId>| {
        let first = &cfg.rules[*members.iter().find(|&&rule| cfg.rules[rule].kind.is_some())?];
        let needed = match &*written_names(cfg, &members) {
            [only] => format!("{only} again"),
            several => format!("one of {}", several.join(", ")),
        };
        let message = format!("the rule `{}` never ends: every alternative needs {needed}", first.name);
        Some(
            Diagnostic::error(first.span, message)
                .help("add an alternative that stops, such as a single token or `()`"),
        )
    };
    loops(&unfinished_needs(cfg)).into_iter().filter_map(error).collect()
}

/// Whether some rule can derive itself alone, which only `engine(glr)` allows.
pub fn has_cycles(cfg: &Cfg) -> bool {
    !loops(&lone_rules(cfg)).is_empty()
}

/// For each rule, those that can be all that one of its productions matches.
fn lone_rules(cfg: &Cfg) -> Vec<Vec<usize>> {
    let nullable = deriving(cfg, false);
    let mut becomes = vec![Vec::new(); cfg.rules.len()];
    for production in cfg.productions.iter() {
        let mut solid =
            production.symbols.iter().filter(|symbol| !matches!(symbol, Symbol::Rule(rule) if nullable[*rule]));
        match (solid.next(), solid.next()) {
            (None, _) => becomes[production.rule.index()].extend(production.rules().map(Id::index)),
            (Some(Symbol::Rule(rule)), None) => becomes[production.rule.index()].push(rule.index()),
            _ => {}
        }
    }
    becomes
}

fn cycles(cfg: &Cfg) -> Vec<Diagnostic> {
    let becomes = lone_rules(cfg);
    let error = |members: Vec<RuleId>| {
        let repeats_nothing =
            |&&rule: &&RuleId| cfg.rules[rule].shape == Shape::List && becomes[rule.index()].contains(&rule.index());
        if let Some(&list) = members.iter().find(repeats_nothing) {
            let list = &cfg.rules[list];
            return Diagnostic::error(list.span, format!("`{}` repeats something that can be empty", list.name))
                .note("Any number of empty items fit between two tokens, so the repetition would never have to stop.")
                .help("make the item match at least one token: write `x*` for `(x?)*` or `(x*)*`");
        }
        let first = &cfg.rules[members[0]];
        let is_member = |rule| members.contains(&rule);
        let step = first.productions.iter().map(|&id| &cfg.productions[id]).find(|p| p.rules().any(is_member));
        let through = match &written_names(cfg, &members[1..])[..] {
            [] => String::new(),
            others => format!(", by way of {}", others.join(" and ")),
        };
        Diagnostic::error(
            first.span,
            format!("the rule `{0}` is a cycle: it can be just `{0}` again{through}", first.name),
        )
        .label(step.map_or(first.span, |step| step.origin.span), "the cycle starts here")
        .note("Going round takes no token, so whatever the rule matches has endlessly many trees.")
        .help("remove the alternative that goes round, or add a token to it")
    };
    loops(&becomes).into_iter().map(error).collect()
}

/// The sets of rules that lead to each other, in the order of their first rules.
fn loops(edges: &[Vec<usize>]) -> Vec<Vec<RuleId>> {
    let component = graph::components(edges);
    let mut members = vec![Vec::new(); edges.len()];
    for (rule, _) in graph::on_cycle(edges, &component).into_iter().enumerate().filter(|&(_, is_on)| is_on) {
        members[component[rule]].push(RuleId::new(rule));
    }
    members.retain(|members| !members.is_empty());
    sort(&mut members);
    members
}

fn written_names(cfg: &Cfg, rules: &[RuleId]) -> Vec<String> {
    rules
        .iter()
        .map(|&rule| &cfg.rules[rule])
        .filter(|rule| rule.kind.is_some())
        .map(|rule| format!("`{}`", rule.name))
        .collect()
}
