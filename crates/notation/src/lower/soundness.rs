//! Finds rules that never finish, cycles, and repetitions of what can be empty.

use grammar_cfg::{Cfg, Collect, Diagnostic, Id, RuleId, Shape, Shortest, Symbol, analysis, graph, sorted_set};

pub(super) fn check(cfg: &Cfg, allows_cycles: bool) -> Vec<Diagnostic> {
    let errors = endless_rules(cfg);
    if errors.is_empty() && !allows_cycles { cycles(cfg) } else { errors }
}

/// The positions of the written rules and alternatives that keep a rule from ending, or else that make a cycle.
pub fn unsound_alternatives(cfg: &Cfg) -> Vec<(usize, usize)> {
    let endless = loops(&unfinished_needs(cfg));
    let mut found = Vec::new();
    for members in if endless.is_empty() { loops(&lone_rules(cfg)) } else { endless } {
        for &member in &members {
            for (_, production) in cfg.productions_of(member) {
                if production.rules().any(|rule| members.binary_search(&rule).is_ok()) {
                    found.push((production.origin.rule, production.origin.alternative));
                }
            }
        }
    }
    found
}

/// For each rule that never finishes, the rules like it that it uses.
fn unfinished_needs(cfg: &Cfg) -> Vec<Vec<usize>> {
    let shortest = Shortest::new(cfg);
    let is_endless = |rule: RuleId| shortest.production[rule].is_none();
    let mut needs = vec![Vec::new(); cfg.rules.len()];
    for production in cfg.productions.iter().filter(|production| is_endless(production.rule)) {
        needs[production.rule.index()].extend(production.rules().filter(|&rule| is_endless(rule)).map(Id::index));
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
        let help = "add an alternative that stops, such as a single token or `()`";
        Some(Diagnostic::error(first.span, message).help(help))
    };
    loops(&unfinished_needs(cfg)).into_iter().filter_map(error).collect_vec()
}

/// Whether some rule can derive itself alone, which only `engine(glr)` allows.
pub fn has_cycles(cfg: &Cfg) -> bool {
    !loops(&lone_rules(cfg)).is_empty()
}

/// For each rule, those that can be all that one of its productions matches.
fn lone_rules(cfg: &Cfg) -> Vec<Vec<usize>> {
    let nullable = analysis::nullable(cfg);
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
        let message = format!("the rule `{0}` is a cycle: it can be just `{0}` again{through}", first.name);
        Diagnostic::error(first.span, message)
            .label(step.map_or(first.span, |step| step.origin.span), "the cycle starts here")
            .note("Going round takes no token, so whatever the rule matches has endlessly many trees.")
            .help("remove the alternative that goes round, or add a token to it")
    };
    loops(&becomes).into_iter().map_vec(error)
}

/// The sets of rules that lead to each other, in the order of their first rules.
fn loops(edges: &[Vec<usize>]) -> Vec<Vec<RuleId>> {
    let cycles = graph::cycles(edges, &graph::components(edges));
    sorted_set(cycles.iter().map_vec(|members| members.iter().map_vec(|&rule| RuleId::new(rule))))
}

fn written_names(cfg: &Cfg, rules: &[RuleId]) -> Vec<String> {
    let written = rules.iter().filter(|&&rule| cfg.rules[rule].kind.is_some());
    written.map_vec(|&rule| format!("`{}`", cfg.rules[rule].name))
}
