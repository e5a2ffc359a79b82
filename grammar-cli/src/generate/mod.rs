//! Sentences of a grammar, as text. Each is lexed and parsed before it is given out.

mod every;
mod random;
mod sentences;
mod spell;

pub use every::EverySentence;
pub use random::RandomSentences;
pub use sentences::{MAX_TOKENS, Sentences};
