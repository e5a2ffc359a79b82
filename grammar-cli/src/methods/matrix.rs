//! Samelson and Bauer's transition matrix, built from an operator grammar in the manner of Gries (1968).
//!
//! One stack holds operands. The other holds *heads*: the start of a production, up to a token. The head on top
//! picks the row; the next token, and whether an operand has come since the head, pick the column.

use super::left_corner::corners;
use super::operands::{Operand, Phrases, Skeleton, skeleton};
use super::run::stack_text;
use super::{Algorithm, Forest, Run, Stop};
use crate::names::{Names, number};
use crate::table::{Table, row};
use grammar_core::cfg::analysis::{Sets, apply_precedence, classes::verdict};
use grammar_core::cfg::{Cfg, Diagnostic, IndexVec, Interner, ProductionId, RuleId, Symbol, TokenId, index_type};
use itertools::{Itertools, chain, iproduct};
use std::collections::{BTreeMap, BTreeSet};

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
    heads: Interner<HeadId, Skeleton>,
    /// What the productions ask of each cell. Once the matrix is made, they agree.
    cells: BTreeMap<Cell, Vec<(Action, ProductionId)>>,
}

impl Matrix {
    /// Fails unless the grammar is an operator grammar that asks one thing of each cell.
    pub fn new(names: &Names, root: RuleId) -> Result<Matrix, Vec<Diagnostic>> {
        verdict(names.cfg.live_productions().into_iter().filter_map(|id| misfit(names, id)))?;
        let mut matrix = Matrix::gather(&names.cfg, root);
        matrix.cells.retain(|&(_, _, token), claims| {
            apply_precedence(&names.cfg, token, claims, Action::Reduce);
            !claims.is_empty()
        });
        verdict(matrix.cells.iter().filter_map(|(&cell, claims)| {
            let rival = claims.iter().find(|other| other.0 != claims[0].0)?;
            Some(matrix.clash(names, cell, [claims[0], *rival]))
        }))?;
        Ok(matrix)
    }

    /// The rows, and all that the productions ask of each cell.
    fn gather(cfg: &Cfg, root: RuleId) -> Matrix {
        let (mut heads, mut cells) = (Interner::from_iter([vec![Some(TokenId::END)]]), BTreeMap::<_, Vec<_>>::new());
        let mut claim = |cell, action, production| cells.entry(cell).or_default().push((action, production));
        let (follow, mut awaited) = (Sets::new(cfg).follow, BTreeSet::from([(BOTTOM, root)]));
        let mut openings = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
        for id in cfg.live_productions() {
            let production = &cfg.productions[id];
            let (mut head, mut has_operand) = (None, false);
            for (position, &symbol) in production.symbols.iter().enumerate() {
                match symbol {
                    Symbol::Rule(rule) => awaited.extend(head.map(|head| (head, rule))),
                    Symbol::Token(token) => {
                        let longer = heads.intern(skeleton(&production.symbols[..=position]));
                        match head.replace(longer) {
                            Some(shorter) => claim((shorter, has_operand, token), Action::Extend(longer), id),
                            None => openings[production.rule].push((has_operand, token, longer, id)),
                        }
                    }
                }
                has_operand = matches!(symbol, Symbol::Rule(_));
            }
            if let Some(head) = head {
                follow[production.rule].iter().for_each(|token| claim((head, has_operand, token), Action::Reduce, id));
            }
        }
        let corners = corners(cfg);
        for (head, rule) in awaited {
            for &(has_operand, token, opened, id) in corners[rule].iter().flat_map(|&corner| &openings[corner]) {
                claim((head, has_operand, token), Action::Push(opened), id);
            }
        }
        Matrix { heads, cells }
    }

    fn clash(
        &self,
        names: &Names,
        (head, has_operand, token): Cell,
        claims: [(Action, ProductionId); 2],
    ) -> Diagnostic {
        let place = |production| names.cfg.productions[production].origin.span;
        let (row, column) = (self.head_text(names, head), column_text(names, has_operand, token));
        let message = format!("the transition matrix has two actions in the row `{row}`, before `{column}`");
        claims.into_iter().fold(Diagnostic::error(place(claims[0].1), message), |error, (action, production)| {
            let verb = match action {
                Action::Push(_) => "start",
                Action::Extend(_) => "go on with",
                Action::Reduce => "finish",
            };
            error.label(place(production), format!("{verb} {}", names.production(production)))
        })
    }

    fn head_text(&self, names: &Names, head: HeadId) -> String {
        self.heads[head].iter().map(|part| part.map_or("◊", |token| names.token(token))).join(" ")
    }
}

impl Algorithm for Matrix {
    fn parse(&self, run: &mut Run) -> Result<Forest, Stop> {
        run.head(["Operators", "Operands", "Input", "Action"]);
        let (names, mut phrases) = (run.names, Phrases::new(&run.names.cfg));
        let (mut heads, mut operands, mut has_operand) = (vec![BOTTOM], Vec::<Operand>::new(), false);
        loop {
            let (top, token) = (heads[heads.len() - 1], run.peek(0));
            run.note(|| {
                let heads = stack_text(heads.iter().rev().map(|&head| format!("[{}]", self.head_text(names, head))));
                [heads, stack_text(operands.iter().rev().map(|operand| operand.name(names)))]
            });
            match self.cells.get(&(top, has_operand, token)).map(|claims| claims[0].0) {
                Some(action @ (Action::Push(head) | Action::Extend(head))) => {
                    let is_new = action == Action::Push(head);
                    run.act(|| if is_new { "push" } else { "extend" }.to_owned());
                    heads.truncate(heads.len() - usize::from(!is_new));
                    heads.push(head);
                    has_operand = false;
                    run.advance();
                }
                Some(Action::Reduce) => {
                    let mut phrase = self.heads[top].clone();
                    phrase.extend(has_operand.then_some(None));
                    let taken = operands.split_off(operands.len() - phrase.iter().filter(|it| it.is_none()).count());
                    let operand = phrases.reduce(&phrase, &taken).ok_or_else(|| run.reject())?;
                    run.act(|| operand.action(names));
                    heads.pop();
                    operands.push(operand);
                    has_operand = true;
                }
                None => {
                    let whole = operands.pop().filter(|_| top == BOTTOM && token == TokenId::END);
                    return run.finish(phrases.into_forest(whole, run.root()));
                }
            }
        }
    }

    fn table(&self, names: &Names) -> Table {
        let accept = (BOTTOM, true, TokenId::END);
        let used: BTreeSet<_> = chain(self.cells.keys(), [&accept]).map(|cell| (cell.1, cell.2)).collect();
        let columns = iproduct!([false, true], names.columns()).filter(|column| used.contains(column)).collect_vec();
        let text = |cell| match self.cells.get(&cell).map(|claims| claims[0]) {
            Some((Action::Push(_), _)) => "push".to_owned(),
            Some((Action::Extend(_), _)) => "extend".to_owned(),
            Some((Action::Reduce, production)) => format!("r{}", number(production)),
            None => if cell == accept { "accept" } else { "" }.to_owned(),
        };
        let titles = row("", columns.iter().map(|&(has_operand, token)| column_text(names, has_operand, token)));
        let line = |head| row(self.head_text(names, head), columns.iter().map(|it| text((head, it.0, it.1))));
        let rows = chain([titles], self.heads.ids().map(line));
        Table::default().productions(names).section("Transition matrix, in which ◊ is an operand", rows)
    }
}

fn column_text(names: &Names, has_operand: bool, token: TokenId) -> String {
    format!("{}{}", if has_operand { "◊ " } else { "" }, names.token(token))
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
