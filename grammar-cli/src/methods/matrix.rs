//! Samelson and Bauer's transition matrix, built from an operator grammar in the manner of Gries (1968).
//!
//! One stack holds operands. The other holds *heads*: the start of a production, up to a token. The head on top
//! picks the row; the next token, and whether an operand has come since the head, pick the column.

use super::forest::Nodes;
use super::left_corner::corners;
use super::operands::{Operand, Phrases, Skeleton, skeleton};
use super::run::stack_text;
use super::{Forest, Parser, Run, Stop};
use crate::names::{Names, number, spaced};
use crate::table::{Table, row};
use grammar_core::cfg::analysis::{Sets, apply_precedence, classes};
use grammar_core::cfg::{Cfg, Diagnostic, IndexVec, ProductionId, RuleId, Symbol, TokenId, index_type};
use std::collections::{BTreeMap, BTreeSet, HashMap};

index_type!(
    /// A row of the matrix.
    HeadId
);

/// The head under all others.
const BOTTOM: HeadId = HeadId(0);

/// A row, whether an operand has come since it, and the next token.
type Cell = (HeadId, bool, TokenId);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    /// The token starts a new head.
    Push(HeadId),
    /// The token makes the head on top longer.
    Extend(HeadId),
    /// The head on top is a whole phrase.
    Reduce,
}

pub struct Matrix {
    names: Names,
    entry: RuleId,
    heads: IndexVec<HeadId, Skeleton>,
    /// Each action with a production that asks for it.
    cells: BTreeMap<Cell, (Action, ProductionId)>,
}

/// The rows, and all that the productions ask of each cell.
struct Claims {
    heads: IndexVec<HeadId, Skeleton>,
    ids: HashMap<Skeleton, HeadId>,
    cells: BTreeMap<Cell, Vec<(Action, ProductionId)>>,
}

impl Matrix {
    /// Fails unless `cfg` is an operator grammar that asks one thing of each cell.
    pub fn new(cfg: Cfg, entry: usize) -> Result<Matrix, Vec<Diagnostic>> {
        let (entry, names) = (cfg.entries[entry], Names::new(cfg));
        let misfits = names.cfg.live_productions().into_iter().filter_map(|id| misfit(&names, id));
        let mut errors: Vec<_> = misfits.take(classes::MAX_REASONS).collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        let Claims { heads, cells, .. } = Claims::gather(&names.cfg, entry);
        let mut matrix = Matrix { names, entry, heads, cells: BTreeMap::new() };
        for (cell, mut claims) in cells {
            apply_precedence(&matrix.names.cfg, cell.2, &mut claims, Action::Reduce);
            let Some(&first) = claims.first() else { continue };
            matrix.cells.insert(cell, first);
            let rival = claims.iter().find(|other| other.0 != first.0).filter(|_| errors.len() < classes::MAX_REASONS);
            errors.extend(rival.map(|&rival| matrix.clash(cell, [first, rival])));
        }
        if errors.is_empty() { Ok(matrix) } else { Err(errors) }
    }

    fn clash(&self, (head, has_operand, token): Cell, claims: [(Action, ProductionId); 2]) -> Diagnostic {
        let place = |production| self.names.cfg.productions[production].origin.span;
        let column = self.column_text(has_operand, token);
        let message =
            format!("the transition matrix has two actions in the row `{}`, before `{column}`", self.head_text(head));
        claims.into_iter().fold(Diagnostic::error(place(claims[0].1), message), |error, (action, production)| {
            let verb = match action {
                Action::Push(_) => "start",
                Action::Extend(_) => "go on with",
                Action::Reduce => "finish",
            };
            error.label(place(production), format!("{verb} {}", self.names.production(production)))
        })
    }

    fn head_text(&self, head: HeadId) -> String {
        spaced(self.heads[head].iter().map(|part| part.map_or("◊", |token| self.names.token(token))))
    }

    fn column_text(&self, has_operand: bool, token: TokenId) -> String {
        format!("{}{}", if has_operand { "◊ " } else { "" }, self.names.token(token))
    }
}

impl Parser for Matrix {
    fn names(&self) -> &Names {
        &self.names
    }

    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Operators", "Operands", "Input", "Action"]);
        let (names, phrases, mut nodes) = (&self.names, Phrases::new(&self.names.cfg), Nodes::default());
        let (mut heads, mut operands, mut has_operand, mut position) = (vec![BOTTOM], Vec::<Operand>::new(), false, 0);
        loop {
            let (top, token) = (heads[heads.len() - 1], run.token(position));
            run.note(|run| {
                let heads = stack_text(heads.iter().rev().map(|&head| format!("[{}]", self.head_text(head))));
                [heads, stack_text(operands.iter().rev().map(|operand| operand.name(names))), run.rest(names, position)]
            });
            match self.cells.get(&(top, has_operand, token)).map(|&(action, _)| action) {
                Some(action @ (Action::Push(head) | Action::Extend(head))) => {
                    let is_new = action == Action::Push(head);
                    run.act(|| if is_new { "push" } else { "extend" }.to_owned());
                    heads.truncate(heads.len() - usize::from(!is_new));
                    heads.push(head);
                    (has_operand, position) = (false, position + 1);
                }
                Some(Action::Reduce) => {
                    let mut phrase = self.heads[top].clone();
                    phrase.extend(has_operand.then_some(None));
                    let taken = operands.split_off(operands.len() - phrase.iter().filter(|it| it.is_none()).count());
                    let operand =
                        phrases.reduce(&names.cfg, &phrase, &taken, &mut nodes).ok_or_else(|| run.reject())?;
                    run.act(|| operand.action(names));
                    heads.pop();
                    operands.push(operand);
                    has_operand = true;
                }
                None => {
                    let whole = operands.pop().filter(|_| top == BOTTOM && token == TokenId::END);
                    return run.finish(whole.and_then(|whole| whole.into_forest(self.entry, nodes)));
                }
            }
        }
    }

    fn table(&self) -> Table {
        let accept = (BOTTOM, true, TokenId::END);
        let used: BTreeSet<_> =
            self.cells.keys().chain([&accept]).map(|&(_, has_operand, token)| (has_operand, token)).collect();
        let tokens = self.names.columns();
        let columns =
            [false, true].into_iter().flat_map(|has_operand| tokens.iter().map(move |&token| (has_operand, token)));
        let columns: Vec<_> = columns.filter(|column| used.contains(column)).collect();
        let text = |cell| match self.cells.get(&cell) {
            Some((Action::Push(_), _)) => "push".to_owned(),
            Some((Action::Extend(_), _)) => "extend".to_owned(),
            Some(&(Action::Reduce, production)) => format!("r{}", number(production)),
            None => if cell == accept { "accept" } else { "" }.to_owned(),
        };
        let head = row("", columns.iter().map(|&(has_operand, token)| self.column_text(has_operand, token)));
        let line = |head| row(self.head_text(head), columns.iter().map(|column| text((head, column.0, column.1))));
        let rows = std::iter::once(head).chain(self.heads.ids().map(line));
        Table::default().productions(&self.names).section("Transition matrix, in which ◊ is an operand", rows)
    }
}

impl Claims {
    fn gather(cfg: &Cfg, entry: RuleId) -> Claims {
        let heads = vec![vec![Some(TokenId::END)]].into();
        let mut claims = Claims { heads, ids: HashMap::new(), cells: BTreeMap::new() };
        let (follow, mut awaited) = (Sets::new(cfg).follow, BTreeSet::from([(BOTTOM, entry)]));
        let mut openings = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
        for id in cfg.live_productions() {
            let production = &cfg.productions[id];
            let (mut head, mut has_operand) = (None, false);
            for (position, &symbol) in production.symbols.iter().enumerate() {
                match symbol {
                    Symbol::Rule(rule) => awaited.extend(head.map(|head| (head, rule))),
                    Symbol::Token(token) => {
                        let longer = claims.head(skeleton(&production.symbols[..=position]));
                        match head.replace(longer) {
                            Some(shorter) => claims.add((shorter, has_operand, token), Action::Extend(longer), id),
                            None => openings[production.rule].push((has_operand, token, longer, id)),
                        }
                    }
                }
                has_operand = matches!(symbol, Symbol::Rule(_));
            }
            if let Some(head) = head {
                follow[production.rule]
                    .iter()
                    .for_each(|token| claims.add((head, has_operand, token), Action::Reduce, id));
            }
        }
        let corners = corners(cfg);
        for (head, rule) in awaited {
            for &(has_operand, token, opened, id) in corners[rule].iter().flat_map(|&corner| &openings[corner]) {
                claims.add((head, has_operand, token), Action::Push(opened), id);
            }
        }
        claims
    }

    fn head(&mut self, skeleton: Skeleton) -> HeadId {
        *self.ids.entry(skeleton).or_insert_with_key(|skeleton| self.heads.push(skeleton.clone()))
    }

    fn add(&mut self, cell: Cell, action: Action, production: ProductionId) {
        self.cells.entry(cell).or_default().push((action, production));
    }
}

/// Why `production` cannot be in an operator grammar, if it cannot.
fn misfit(names: &Names, id: ProductionId) -> Option<Diagnostic> {
    let production = &names.cfg.productions[id];
    let fault = match skeleton(&production.symbols) {
        parts if parts.is_empty() => "is empty",
        parts if parts.windows(2).any(|pair| pair == [None, None]) => "has two rules with no token between them",
        _ => return None,
    };
    let message = format!("a transition matrix needs an operator grammar, but {} {fault}", names.production(id));
    Some(Diagnostic::error(production.origin.span, message))
}
