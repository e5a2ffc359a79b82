//! What a diagram says of an alternative beyond its symbols: its precedence, and the conflicts that it takes part in.

use crate::names::Names;
use grammar_core::cfg::{Cfg, Id, IndexVec, LevelId, ProductionId, Sets, Symbol, TokenId};
use grammar_core::ll::Refusal;
use grammar_core::lower::{self, Style};
use grammar_core::lr::{Automaton, Item, StateId};
use grammar_core::notation::{Engine, Grammar};
use grammar_core::{Choice, Failure, check_class, choose_engine};
use itertools::{Itertools, chain};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The most tokens that the label of a conflict names.
const MAX_TOKENS: usize = 6;

/// The positions of a written rule and of one of its alternatives.
pub type AlternativeAt = (usize, usize);

/// The marks of one grammar.
#[derive(Default)]
pub struct Marks {
    /// An alternative with a group of operators can have several.
    levels: BTreeMap<AlternativeAt, BTreeMap<LevelId, &'static str>>,
    conflicts: HashMap<AlternativeAt, String>,
}

impl Marks {
    /// Those of a grammar that a build accepts with this `choice`, or that it refuses. Only `glr` accepts a conflict:
    /// what `descent` settles by looking further ahead is none.
    pub fn new(grammar: &Grammar, choice: Option<&Choice>) -> Marks {
        let mut marks = Marks::default();
        if let Some(Choice { engine, cfg, automaton, .. }) = choice {
            marks.add_levels(cfg);
            if *engine == Engine::Glr {
                marks.add_conflicts(cfg, lr_conflicts(cfg, automaton));
            }
            return marks;
        }
        let outside_class = grammar.options.classes.iter().find_map(|&(class, _)| check_class(grammar, class).err());
        match outside_class.map_or_else(|| choose_engine(grammar), Err) {
            Ok(choice) => return Marks::new(grammar, Some(&choice)),
            Err(Failure::Errors(_)) => {
                lower::checked(grammar, Style::Engine).iter().for_each(|lowered| marks.add_levels(&lowered.cfg));
            }
            Err(Failure::Lr(refused)) => {
                marks.add_levels(&refused.0);
                marks.add_conflicts(&refused.0, lr_conflicts(&refused.0, &refused.1));
            }
            Err(Failure::Ll(refused)) => {
                marks.add_levels(&refused.0);
                marks.add_refusal(&refused.0, &refused.2);
            }
        }
        marks
    }

    /// Such as `left 2`, where 1 is the loosest level.
    pub fn level(&self, alternative: AlternativeAt) -> Option<String> {
        let levels = self.levels.get(&alternative)?;
        Some(levels.iter().map(|(level, keyword)| format!("{keyword} {}", level.index() + 1)).join(", "))
    }

    /// The alternatives that have the level of this line of the `precedence` block.
    pub fn on_level(&self, line: usize) -> impl Iterator<Item = AlternativeAt> {
        let has_level = move |levels: &BTreeMap<LevelId, _>| levels.keys().any(|level| level.index() == line);
        self.levels.iter().filter(move |(_, levels)| has_level(levels)).map(|(&alternative, _)| alternative)
    }

    /// Such as `conflict before + *`.
    pub fn conflict(&self, alternative: AlternativeAt) -> Option<String> {
        self.conflicts.get(&alternative).cloned()
    }

    fn add_levels(&mut self, cfg: &Cfg) {
        for (id, production) in cfg.all_productions().filter(|&(id, _)| is_written(cfg, id)) {
            if let Some(level) = production.level {
                let keyword = cfg.levels[level].associativity.keyword();
                self.levels.entry(alternative_of(cfg, id)).or_default().insert(level, keyword);
            }
        }
    }

    fn add_refusal(&mut self, cfg: &Cfg, refusal: &Refusal) {
        match refusal {
            Refusal::Conflicts(conflicts) => {
                let sides = conflicts.iter().flat_map(|it| it.productions.map(|id| (id, it.lookahead[0])));
                self.add_conflicts(cfg, sides.collect());
            }
            Refusal::LeftRecursion(cycle) => {
                self.conflicts.extend(cycle.iter().map(|&id| (alternative_of(cfg, id), "left recursion".to_owned())));
            }
            Refusal::Budget(_) => {}
        }
    }

    fn add_conflicts(&mut self, cfg: &Cfg, sides: BTreeSet<(ProductionId, TokenId)>) {
        let names = Names::new(cfg.clone());
        let grouped = sides.into_iter().map(|(id, token)| (alternative_of(cfg, id), token)).into_group_map();
        for (alternative, tokens) in grouped {
            let tokens = BTreeSet::from_iter(tokens);
            let shown = tokens.iter().take(MAX_TOKENS).map(|&token| names.token(token));
            let shown = chain(shown, (tokens.len() > MAX_TOKENS).then_some("…")).join(" ");
            self.conflicts.insert(alternative, format!("conflict before {shown}"));
        }
    }
}

/// The productions of written rules that could end or go on at a conflict, each with the token there.
fn lr_conflicts(cfg: &Cfg, automaton: &Automaton) -> BTreeSet<(ProductionId, TokenId)> {
    let (sets, predecessors) = (Sets::new(cfg), automaton.predecessors());
    let (mut sides, mut known) = (BTreeSet::new(), HashMap::new());
    for conflict in &automaton.conflicts {
        let ended = |&production: &ProductionId| Item { production, dot: cfg.productions[production].symbols.len() };
        let goes_on = |item: &Item| conflict.shifts && sets.first_of(item.rest(cfg)).contains(conflict.token);
        let kernel = automaton.states[conflict.state].kernel.iter().copied();
        for item in chain(conflict.reductions.iter().map(ended), kernel.filter(goes_on)) {
            let find = || written_around(cfg, automaton, &predecessors, (conflict.state, item));
            let productions: &Vec<_> = known.entry((conflict.state, item)).or_insert_with(find);
            sides.extend(productions.iter().map(|&production| (production, conflict.token)));
        }
    }
    sides
}

/// The production of an item, if its rule is written. The same EBNF is one helper wherever it stands, so for a helper
/// this goes back to the states that predicted it, and takes the productions that wait for it there.
fn written_around(
    cfg: &Cfg,
    automaton: &Automaton,
    predecessors: &IndexVec<StateId, Vec<StateId>>,
    start: (StateId, Item),
) -> Vec<ProductionId> {
    let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![start]);
    while let Some((state, item)) = pending.pop() {
        if is_written(cfg, item.production) {
            found.push(item.production);
        } else if !seen.insert((state, item)) {
            continue;
        } else if let Some(dot) = item.dot.checked_sub(1) {
            pending.extend(predecessors[state].iter().map(|&before| (before, Item { dot, ..item })));
        } else {
            let helper = Some(Symbol::Rule(cfg.productions[item.production].rule));
            pending
                .extend(automaton.states[state].items(cfg).filter(|it| it.next(cfg) == helper).map(|it| (state, it)));
        }
    }
    found
}

fn is_written(cfg: &Cfg, production: ProductionId) -> bool {
    cfg.rules[cfg.productions[production].rule].kind.is_some()
}

fn alternative_of(cfg: &Cfg, production: ProductionId) -> AlternativeAt {
    let origin = cfg.productions[production].origin;
    (origin.rule, origin.alternative)
}
