//! Precedence relations: Floyd's between tokens (1963), and Wirth and Weber's between all symbols (1966).
//!
//! [`TokenId::END`] marks both ends of the input. Where completing an alternative competes with taking the next
//! token, the `precedence` block decides as it does for LR.

use super::Sets;
use super::reasons::{Reasons, verdict};
use crate::precedence::{Winner, winner};
use crate::{Cfg, Collect, Diagnostic, IndexVec, Map, Pair, ProductionId, RuleId, Set, Symbol, TokenId};

/// How a symbol stands to the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `<`: the second starts an alternative.
    Yields,
    /// `=`: both are in one alternative.
    Equal,
    /// `>`: the first ends an alternative.
    Takes,
}

impl Relation {
    /// `<`, `=` or `>`.
    pub fn sign(self) -> char {
        match self {
            Relation::Yields => '<',
            Relation::Equal => '=',
            Relation::Takes => '>',
        }
    }
}

/// At most one relation for each pair of symbols.
#[derive(Clone, Debug)]
pub struct Relations {
    /// Inserted in order.
    pairs: Map<(Symbol, Symbol), Relation>,
}

impl Relations {
    /// Floyd's relations, or why the grammar is not an operator-precedence grammar.
    pub fn operator(cfg: &Cfg) -> Result<Relations, Vec<Diagnostic>> {
        let class = Reasons { cfg, class: "operator_precedence" };
        verdict(cfg.live_productions().into_iter().filter_map(|id| {
            let symbols = &cfg.productions[id].symbols;
            if symbols.is_empty() {
                return Some(class.one(id, "can be empty"));
            }
            let has_neighbours = symbols.windows(2).any(|pair| matches!(pair, [Symbol::Rule(_), Symbol::Rule(_)]));
            has_neighbours.then(|| class.one(id, "has two rules with no token between them"))
        }))?;
        Claims::gather(cfg, |symbol| matches!(symbol, Symbol::Token(_))).resolve(class)
    }

    /// Wirth and Weber's relations, or why the grammar is not a simple-precedence grammar. As only a token can
    /// come next in the input, `>` is given only before tokens.
    pub fn simple(cfg: &Cfg) -> Result<Relations, Vec<Diagnostic>> {
        let class = Reasons { cfg, class: "simple_precedence" };
        let mut right_sides = Map::default();
        verdict(cfg.live_productions().into_iter().filter_map(|id| match &cfg.productions[id].symbols[..] {
            [] => Some(class.one(id, "can be empty")),
            symbols => Some(class.two(right_sides.insert(symbols, id)?, id, "have the same symbols")),
        }))?;
        Claims::gather(cfg, |_| true).resolve(class)
    }

    /// How `left` stands to `right`. With no relation, they are never neighbours.
    pub fn get(&self, left: Symbol, right: Symbol) -> Option<Relation> {
        self.pairs.get(&(left, right)).copied()
    }

    /// Every relation, sorted by its symbols.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, Relation, Symbol)> + '_ {
        self.pairs.entries().map(|(&(left, right), &relation)| (left, relation, right))
    }
}

/// The relations that a grammar with no empty alternative asks for, each with a production that asks.
#[derive(Default)]
struct Claims {
    /// One production for each of `<` and `=`, and every production for `>`, since their levels may differ.
    pairs: Map<(Symbol, Symbol), Vec<(Relation, ProductionId)>>,
}

impl Claims {
    /// Relates the symbols that count, and looks through the others.
    fn gather(cfg: &Cfg, counts: fn(&Symbol) -> bool) -> Claims {
        let (mut claims, follow, end) = (Claims::default(), Sets::new(cfg).follow, Symbol::Token(TokenId::END));
        let mut before = IndexVec::<RuleId, _>::filled(Vec::new(), cfg.rules.len());
        cfg.entries.iter().for_each(|&entry| before[entry].push(end));
        for id in cfg.live_productions() {
            let production = &cfg.productions[id];
            let counted = production.symbols.iter().copied().filter(counts).collect_vec();
            counted.windows(2).for_each(|pair| claims.add(pair[0], Relation::Equal, pair[1], id));
            if let Some(&last) = counted.last() {
                let followers = follow[production.rule].iter();
                followers.for_each(|token| claims.add(last, Relation::Takes, Symbol::Token(token), id));
            }
            for pair in production.symbols.windows(2) {
                if let [left, Symbol::Rule(rule)] = *pair {
                    before[rule].push(left);
                }
            }
        }
        // What stands before a rule also stands before each rule that it can start with.
        let mut pending =
            before.entries().flat_map(|(rule, lefts)| lefts.iter().map(move |&left| (left, rule))).collect_vec();
        let mut seen = Set::default();
        while let Some((left, rule)) = pending.pop() {
            if !seen.insert((left, rule)) {
                continue;
            }
            for (id, production) in cfg.productions_of(rule) {
                if let Some(first) = production.symbols.iter().copied().find(counts) {
                    claims.add(left, Relation::Yields, first, id);
                }
                if let Symbol::Rule(inner) = production.symbols[0] {
                    pending.push((left, inner));
                }
            }
        }
        claims
    }

    fn add(&mut self, left: Symbol, relation: Relation, right: Symbol, production: ProductionId) {
        let claims = self.pairs.or_insert((left, right), Vec::new());
        if relation == Relation::Takes || claims.iter().all(|&(known, _)| known != relation) {
            claims.push((relation, production));
        }
    }

    fn resolve(self, class: Reasons) -> Result<Relations, Vec<Diagnostic>> {
        let (mut pairs, mut clashes) = (Map::default(), Vec::new());
        for (&pair, claims) in self.pairs.sorted() {
            let mut claims = claims.clone();
            if let Symbol::Token(token) = pair.1 {
                apply_precedence(class.cfg, token, &mut claims, Relation::Takes);
            }
            let Some(&first) = claims.first() else { continue };
            pairs.insert(pair, first.0);
            clashes.extend(claims.iter().find(|other| other.0 != first.0).map(|&other| (pair, [first, other])));
        }
        verdict(clashes.into_iter().map(|(pair, claims)| clash(class, pair, claims)))?;
        Ok(Relations { pairs })
    }
}

/// Drops the claims that lose, if all the productions that could end before `token` agree on it. Those claim `reduce`.
pub fn apply_precedence<T: PartialEq>(cfg: &Cfg, token: TokenId, claims: &mut Vec<(T, ProductionId)>, reduce: T) {
    let reduces = |claim: &(T, ProductionId)| claim.0 == reduce;
    let winners = claims.iter().filter(|claim| reduces(claim)).map_vec(|claim| winner(cfg, claim.1, token));
    if winners.len() < claims.len() && winners.windows(2).all(|pair| pair[0] == pair[1]) {
        match winners.first() {
            Some(Winner::Shift) => claims.retain(|claim| !reduces(claim)),
            Some(Winner::Reduce) => claims.retain(reduces),
            Some(Winner::Neither) => claims.clear(),
            Some(Winner::Both) | None => {}
        }
    }
}

fn clash(class: Reasons, (left, right): (Symbol, Symbol), claims: [(Relation, ProductionId); 2]) -> Diagnostic {
    let (left, right) = (class.cfg.name(left), class.cfg.name(right));
    let [first, second] = claims.map_both(|(relation, _)| format!("{left} {} {right}", relation.sign()));
    let mut error = class.at(claims[0].1, &format!("both {first} and {second} hold"));
    for ((relation, production), claim) in claims.into_iter().zip([first, second]) {
        let quoted = class.quote(production);
        let cause = match relation {
            Relation::Yields => format!("{quoted} can start after {left}"),
            Relation::Equal => format!("{quoted} has one after the other"),
            Relation::Takes => format!("{quoted} can end before {right}"),
        };
        error =
            error.note(format!("{claim}, because {cause}")).label(class.cfg.productions[production].origin.span, claim);
    }
    error
}
