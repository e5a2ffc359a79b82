//! A deterministic automaton over classes of characters, as plain data.

use crate::ClassId;
use grammar_cfg::{Id, IndexVec, TokenId, TooLarge, index_type};

/// The most states that a lexer may have. The runtime numbers them in 15 bits.
pub(crate) const MAX_STATES: usize = 30_000;

/// The most cells, states times classes, that a lexer's table may have.
const MAX_CELLS: usize = 4_000_000;

index_type!(
    /// A state of a [`Dfa`].
    pub DfaState
);

impl DfaState {
    /// The state from which nothing matches.
    pub const DEAD: DfaState = DfaState(0);
}

/// A deterministic automaton. From every state but the dead one and the starts, some token can still match.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// Where matching starts.
    pub starts: Vec<DfaState>,
    /// For each state, the tokens that match there, best first. In a finished lexer, only the last is sure to take part.
    pub accepts: IndexVec<DfaState, Vec<TokenId>>,
    /// A row for each state, a column for each class.
    pub(crate) cells: Vec<DfaState>,
    pub(crate) class_count: usize,
}

impl Dfa {
    /// An automaton with only the dead state.
    pub(crate) fn new(class_count: usize) -> Self {
        let cells = vec![DfaState::DEAD; class_count];
        Self { starts: Vec::new(), accepts: vec![Vec::new()].into(), cells, class_count }
    }

    /// How many states there are, the dead one included.
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// Where `state` goes on a character of `class`.
    #[inline(always)]
    pub fn next(&self, state: DfaState, class: ClassId) -> DfaState {
        self.cells.as_slice()[state.index() * self.class_count + class.index()]
    }

    /// Where `state` goes on each class.
    pub fn row(&self, state: DfaState) -> &[DfaState] {
        &self.cells[state.index() * self.class_count..][..self.class_count]
    }

    /// For each state, the live states that have a transition to it.
    pub fn predecessors(&self) -> IndexVec<DfaState, Vec<DfaState>> {
        let mut predecessors = IndexVec::filled(Vec::new(), self.state_count());
        let mut last_source = vec![0; self.state_count()];
        let last_source = last_source.as_mut_slice();
        for source in self.accepts.ids() {
            for &target in self.row(source) {
                if target.0 != 0 && last_source[target.index()] != source.0 {
                    last_source[target.index()] = source.0;
                    predecessors[target].push(source);
                }
            }
        }
        predecessors
    }

    /// Adds the next state.
    pub(crate) fn push(&mut self, accepts: Vec<TokenId>, row: &[DfaState]) -> Result<(), TooLarge> {
        self.accepts.push(accepts);
        self.cells.extend_from_slice(row);
        if self.state_count() > MAX_STATES || self.cells.len() > MAX_CELLS { Err(TooLarge) } else { Ok(()) }
    }
}
