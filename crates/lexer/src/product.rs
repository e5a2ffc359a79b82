//! Runs the DFAs of all regular expressions side by side, as one.

use crate::pattern::Matcher;
use crate::{ClassId, Dfa, DfaState, Lexer};
use grammar_cfg::{Budget, Collect, Id, IndexVec, Interner, TokenId, TooLarge};

/// The most transitions of single patterns that making the product may look at.
const MAX_STEPS: usize = 20_000_000;

/// The product of the regular expressions, with a start state for each list of tokens in `starts`.
pub(crate) fn product(lexer: &Lexer, starts: &[Vec<TokenId>]) -> Result<Dfa, TooLarge> {
    let parts: IndexVec<TokenId, Option<Part>> = lexer.tokens.ids().map(|token| Part::new(lexer, token)).collect();
    let part = |token: TokenId| parts[token].as_ref().expect("only regular expressions are in the product");
    let class_count = lexer.alphabet.class_count();
    let mut dfa = Dfa::new(class_count);
    // A state stands for the patterns that are still alive, each with its own state.
    let mut found = Interner::<DfaState, Vec<(TokenId, DfaState)>>::from_iter([Vec::new()]);
    for tokens in starts {
        let alive = tokens.iter().filter_map(|&token| Some((token, parts[token].as_ref()?.dfa.starts[0])));
        dfa.starts.push(found.intern(alive.collect_vec()));
    }
    let mut budget = Budget(MAX_STEPS);
    let mut targets = vec![Vec::new(); class_count];
    while let Some(alive) = found.get(dfa.state_count()).cloned() {
        budget.spend(alive.len() * class_count)?;
        let mut accepts = Vec::new();
        for &(token, state) in &alive {
            let Part { dfa, own_classes } = part(token);
            if !dfa.accepts[state].is_empty() {
                accepts.push(token);
            }
            let row = dfa.row(state);
            for (target, own_class) in targets.iter_mut().zip(own_classes) {
                if row[own_class.index()] != DfaState::DEAD {
                    target.push((token, row[own_class.index()]));
                }
            }
        }
        let mut row = vec![DfaState::DEAD; class_count];
        for class in (0..class_count).filter(|&class| !targets[class].is_empty()) {
            let is_like_last = class > 0 && targets[class] == targets[class - 1];
            row[class] = if is_like_last { row[class - 1] } else { found.intern(targets[class].clone()) };
        }
        targets.iter_mut().for_each(Vec::clear);
        dfa.push(accepts, &row)?;
    }
    Ok(dfa)
}

/// One regular expression.
struct Part<'l> {
    dfa: &'l Dfa,
    /// For each class of the lexer, the class of the pattern that holds it.
    own_classes: Vec<ClassId>,
}

impl<'l> Part<'l> {
    fn new(lexer: &'l Lexer, token: TokenId) -> Option<Self> {
        let Matcher::Regex { alphabet, dfa } = &lexer.tokens[token].as_ref()?.matcher else { return None };
        let own_classes = lexer.alphabet.classes().map(|class| alphabet.class_of(lexer.alphabet.example(class)));
        Some(Self { dfa, own_classes: own_classes.collect_vec() })
    }
}
