//! Tells a listener of a derivation that is already complete.

use crate::derivation::Move;
use crate::diagnosis::diagnose;
use crate::error::Error;
use crate::event::{Event, Halt};
use crate::input::Input;
use crate::sentence::Sentence;
use crate::source::Scanner;
use crate::tables::Tables;

/// Parses all of the input, and only then tells `listener`. Of several derivations it takes one.
///
/// # Errors
/// If it is no sentence, or `listener` fails.
pub fn parse_deferred<'i, E>(
    tables: &Tables<'i>,
    input: Input<'i, '_>,
    entry: usize,
    listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<(), Error<E>> {
    match Sentence::derive(&mut Scanner::new(tables, input, entry)) {
        Some((sentence, moves)) => replay(tables, &sentence, &moves, listener),
        None => Err(diagnose(tables, input, entry, Halt::Syntax)),
    }
}

/// Tells `listener` of the `moves` of base productions that derive `sentence`, which has had no repair.
pub fn replay<'i, E>(
    tables: &Tables<'i>,
    sentence: &Sentence<'i>,
    moves: &[Move],
    listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<(), Error<E>> {
    let replayed = replay_repaired(tables, sentence, moves, listener);
    replayed.map_err(|error| error.unwrap_or_else(|| Error::disagreement(tables, sentence.text)))
}

/// The same for any sentence. It fails with no error if `listener` needs the value of an inserted `extern` token.
pub(crate) fn replay_repaired<'i, E>(
    tables: &Tables<'i>,
    sentence: &Sentence<'i>,
    moves: &[Move],
    mut listener: impl FnMut(Event<'i>) -> Result<(), Halt<E>>,
) -> Result<(), Option<Error<E>>> {
    let (text, mut position, mut token) = (sentence.text, 0, sentence.token_at(0));
    for (index, next) in moves.iter().enumerate() {
        let event = match next.production() {
            Some(production) => Event::Reduce { production, next: token.start },
            None => {
                let terminal = sentence.terminals[position];
                let sample = (terminal.from == terminal.to).then(|| tables.grammar.samples.get(token.kind.into()));
                position += 1;
                Event::Shift { token: core::mem::replace(&mut token, sentence.token_at(position)), sample }
            }
        };
        let span = || sentence.action_span(tables, &moves[..=index]);
        listener(event).map_err(|halt| match halt {
            Halt::Action { error, .. } => Some(Error::of_action(tables, text, span(), error)),
            Halt::TooHigh(_) => Some(Error::too_deep(tables, text, span())),
            Halt::OutOfStack(at) => Some(Error::too_deep(tables, text, at..at)),
            Halt::Syntax | Halt::MissingValue => None,
        })?;
    }
    Ok(())
}
