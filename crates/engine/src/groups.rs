//! Finds the names by which a syntax error stands for several expected tokens.

use crate::displayed;
use grammar_automata::lr::{Automaton, State};
use grammar_cfg::{Cfg, Collect, IndexVec, RuleId, Sets, Symbol, TokenSet, sort_by_key};
use grammar_tables::grammar::{GrammarTablesBuilder, LONGEST_LIST, SMALLEST_GROUP};

/// How many rules give their name to their first tokens.
const MOST_RULES: usize = 24;

pub(super) fn write(cfg: &Cfg, automaton: &Automaton, tables: &mut GrammarTablesBuilder) {
    let mut add = |name: String, tokens: Vec<u32>| {
        tables.group_names.push(name);
        tables.groups.push(tokens);
    };
    let hosts = cfg.tokens.entries().filter(|(_, token)| !token.soft_keywords.is_empty()).collect_vec();
    for &(id, token) in &hosts {
        add(token.display.clone(), [id].iter().chain(&token.soft_keywords).map_vec(|token| token.0));
    }
    let displayed = cfg.rules.entries().filter_map(|(id, rule)| Some((id, rule.display.clone()?))).collect_vec();
    if !displayed.is_empty() {
        let sets = Sets::new(cfg);
        displayed.iter().for_each(|(rule, name)| add(name.clone(), sets.first[*rule].iter().map_vec(|token| token.0)));
        let group = |rule: &RuleId| (hosts.len() + displayed.partition_point(|(other, _)| other < rule)) as u32;
        tables.displayed = displayed::by_state(cfg, automaton).iter().map_vec(|rules| rules.iter().map_vec(group));
    }
    let count = |state: &State| {
        let shifts = state.transitions.iter().filter(|(symbol, _)| symbol.token().is_some()).count();
        shifts + state.reductions.iter().map(|reduction| reduction.lookahead.len()).sum::<usize>()
    };
    let may_be_long = automaton.states.iter().any(|state| count(state) > LONGEST_LIST);
    if may_be_long {
        add("an operator".to_owned(), operators(cfg).iter().map_vec(|token| token.0));
        for (rule, tokens) in much_used_rules(cfg) {
            let name = cfg.rules[rule].plain_name().replace('_', " ");
            let article = if name.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O']) { "an" } else { "a" };
            let article = if name.ends_with('s') && !name.ends_with("ss") { "the" } else { article };
            add(format!("{article} {name}"), tokens.iter().map_vec(|token| token.0));
        }
    }
    (tables.soft_groups, tables.displayed_groups) = (hosts.len() as u32, displayed.len() as u32);
    tables.needs_abridging = may_be_long || !hosts.is_empty() || !displayed.is_empty();
}

/// The literals that stand between a rule that starts with itself and another.
fn operators(cfg: &Cfg) -> TokenSet {
    let mut operators = TokenSet::empty();
    for (_, production) in cfg.all_productions().filter(|(_, it)| cfg.rules[it.rule].kind.is_some()) {
        let &[Symbol::Rule(left), middle, Symbol::Rule(_)] = &production.symbols[..] else { continue };
        let choices = middle.rule().map_or(vec![&production.symbols[1..2]], |rule| {
            cfg.productions_of(rule).map_vec(|(_, it)| &it.symbols[..])
        });
        for choice in choices.into_iter().filter(|_| left == production.rule) {
            if let [Symbol::Token(token)] = *choice
                && cfg.tokens[token].literal.as_ref().is_some_and(|text| text != "," && text != ";")
            {
                operators.insert(token);
            }
        }
    }
    operators
}

/// The written rules that start with many tokens, with those. Of two with the same, the one that others name more wins.
fn much_used_rules(cfg: &Cfg) -> Vec<(RuleId, TokenSet)> {
    let (sets, mut uses) = (Sets::new(cfg), IndexVec::<RuleId, usize>::filled(0, cfg.rules.len()));
    cfg.productions.iter().filter(|it| it.build().is_some()).for_each(|it| it.rules().for_each(|rule| uses[rule] += 1));
    let is_suited =
        |&id: &RuleId| cfg.rules[id].kind.is_some() && !sets.nullable[id] && sets.first[id].len() >= SMALLEST_GROUP;
    let mut rules = cfg.rules.ids().filter(is_suited).collect_vec();
    sort_by_key(&mut rules, |&rule| (usize::MAX - uses[rule], rule));
    let mut chosen: Vec<(RuleId, TokenSet)> = Vec::new();
    for rule in rules {
        if chosen.len() < MOST_RULES && chosen.iter().all(|(_, first)| *first != sets.first[rule]) {
            chosen.push((rule, sets.first[rule].clone()));
        }
    }
    chosen
}
