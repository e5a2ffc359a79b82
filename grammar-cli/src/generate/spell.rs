//! Turns tokens into a text that lexes back to them.

use fastrand::Rng;
use grammar_core::cfg::{Cfg, IndexVec, Layout, TokenId};
use grammar_core::lexer::{DfaState, Lexer};
use grammar_interpreter::{Interpreter, extern_word, token_id};
use std::collections::{HashMap, VecDeque};

/// A token's text has up to this many characters chosen freely, and then takes the shortest way to its end.
const FREE_CHARACTERS: usize = 5;

pub struct Speller<'d> {
    interpreter: &'d Interpreter<'d>,
    /// What may stand between two tokens, the best first.
    gaps: Vec<String>,
    /// For each token, how many characters each state of the DFA is from accepting it.
    distances: HashMap<TokenId, IndexVec<DfaState, usize>>,
}

impl<'d> Speller<'d> {
    pub fn new(interpreter: &'d Interpreter<'d>) -> Self {
        let (cfg, lexer) = (interpreter.cfg(), &interpreter.compiled.lexer);
        let skipped = cfg.tokens.entries().filter(|(_, token)| token.is_skipped());
        let mut gaps = vec![" ".to_owned(), String::new()];
        gaps.extend(skipped.filter_map(|(id, _)| lexer.sample(id)).filter(|&text| text != " ").map(String::from));
        let is_skipped = |text| interpreter.tokens(&interpreter.input(text)).list.iter().all(|it| it.start == it.end);
        if cfg.modes.len() == 1 && !is_skipped(" ") {
            gaps.remove(0);
        }
        // For tokens that must open or close a line.
        gaps.extend(is_skipped("\n").then(|| "\n".to_owned()));
        Speller { interpreter, gaps, distances: HashMap::new() }
    }

    /// A text of `tokens`, if one is found. Without `rng`, each token has its shortest text.
    pub fn spell(&mut self, tokens: &[TokenId], mut rng: Option<&mut Rng>) -> Option<Vec<u8>> {
        let cfg = self.interpreter.cfg();
        // A token, the gap after it, the next token, and so on.
        let (mut texts, mut gaps) = (Vec::new(), self.gaps_after(tokens).into_iter());
        for token in tokens.iter().map(|&token| cfg.untested(token)) {
            let random = rng.as_deref_mut().and_then(|rng| self.random_text(token, rng));
            texts.extend([random.or_else(|| self.sample(token).map(String::from))?, gaps.next()?]);
        }
        while let Some(wrong) = self.first_misread(tokens, &texts) {
            self.repair(tokens, &mut texts, wrong.min(tokens.len() - 1), wrong)?;
        }
        Some(encoded(cfg, &texts.concat()))
    }

    /// Whether `token` is best left for `layout` to make. A `newline` that is written out would be followed by another.
    fn is_made(&self, token: TokenId) -> bool {
        let cfg = self.interpreter.cfg();
        let ends_each_line =
            |layout: &Layout| layout.newline == token && layout.after.is_none() && layout.when_stuck.is_none();
        cfg.tokens[token].is_virtual() || cfg.layout.as_ref().is_some_and(ends_each_line)
    }

    /// The shortest text of `token`.
    fn sample(&self, token: TokenId) -> Option<&'d str> {
        let cfg = self.interpreter.cfg();
        match cfg.untested(token) {
            token if self.is_made(token) => Some(""),
            token if cfg.is_extern() => Some(extern_word(cfg, token)),
            token => self.interpreter.compiled.lexer.sample(token),
        }
    }

    /// The gap to try first after each token. A line break and an indentation come after all that `layout` makes of them.
    fn gaps_after(&self, tokens: &[TokenId]) -> Vec<String> {
        let cfg = self.interpreter.cfg();
        let indent = cfg.layout.as_ref().and_then(|layout| layout.indent);
        let (mut gaps, mut depth) = (Vec::new(), 0usize);
        for (position, &token) in tokens.iter().enumerate() {
            match indent {
                Some([opener, _]) if token == opener => depth += 1,
                Some([_, closer]) if token == closer => depth = depth.saturating_sub(1),
                _ => {}
            }
            gaps.push(match tokens.get(position + 1) {
                Some(&next) if self.is_made(next) => String::new(),
                Some(_) if self.is_made(token) => "\n".repeat(position.min(1)) + &"  ".repeat(depth),
                Some(_) => self.gaps[0].clone(),
                None => String::new(),
            });
        }
        gaps
    }

    /// Changes the text of the token at `position`, and the gaps around it, until the lexer gets past `wrong`.
    fn repair(&self, tokens: &[TokenId], texts: &mut [String], position: usize, wrong: usize) -> Option<()> {
        let spellings = [texts[2 * position].clone(), self.sample(tokens[position])?.to_owned()];
        let gap_before = (2 * position).checked_sub(1);
        let own_gap = gap_before.map(|at| texts[at].clone()).unwrap_or_default();
        for text in spellings {
            texts[2 * position] = text;
            for before in std::iter::once(&own_gap).chain(&self.gaps) {
                gap_before.into_iter().for_each(|at| texts[at].clone_from(before));
                for after in &self.gaps {
                    texts[2 * position + 1].clone_from(after);
                    if self.first_misread(tokens, texts).is_none_or(|next| next > wrong) {
                        return Some(());
                    }
                }
            }
        }
        None
    }

    /// The position of the first token that the lexer does not find as it was written.
    fn first_misread(&self, tokens: &[TokenId], texts: &[String]) -> Option<usize> {
        let cfg = self.interpreter.cfg();
        let (text, length) = (encoded(cfg, &texts.concat()), |text: &String| encoded(cfg, text).len());
        let (lexed, mut start) = (self.interpreter.tokens(&self.interpreter.input_of_bytes(&text)).list, 0);
        let misread = tokens.iter().zip(texts.chunks(2)).enumerate().position(|(position, (&token, pair))| {
            let span = (start, start + length(&pair[0]));
            start = span.1 + length(&pair[1]);
            lexed.get(position).is_none_or(|found| {
                let is_in_place = (found.start, found.end) == span || self.is_made(token);
                token_id(found).map(|id| cfg.untested(id)) != Some(cfg.untested(token)) || !is_in_place
            })
        });
        misread.or((lexed.len() > tokens.len()).then_some(tokens.len()))
    }

    /// A random walk through the DFA to a state that accepts `token`, if that has a pattern.
    fn random_text(&mut self, token: TokenId, rng: &mut Rng) -> Option<String> {
        let lexer = &self.interpreter.compiled.lexer;
        let pattern = self.interpreter.cfg().tokens[token].pattern().filter(|pattern| pattern.is_regex)?;
        let distances = self.distances.entry(token).or_insert_with(|| distances_to(lexer, token));
        let (mut text, mut state, length) = (String::new(), lexer.start_of(token), rng.usize(1..=FREE_CHARACTERS));
        while distances[state] > 0 || text.len() < length && !pattern.is_opener() {
            let next = |c: char| lexer.dfa.next(state, lexer.alphabet.class_of(c));
            let bound = if text.len() < length { usize::MAX } else { distances[state] };
            let mut choices: Vec<char> = ('!'..='~').filter(|&c| distances[next(c)] < bound).collect();
            if choices.is_empty() {
                let examples = lexer.alphabet.classes().map(|class| lexer.alphabet.example(class));
                choices.extend(examples.filter(|&c| distances[next(c)] < distances[state]));
            } else if choices.iter().any(char::is_ascii_alphanumeric) && rng.usize(..4) > 0 {
                choices.retain(char::is_ascii_alphanumeric);
            }
            let Some(choice) = rng.choice(choices) else { break };
            text.push(choice);
            state = next(choice);
        }
        (distances[state] == 0).then(|| lexer.complete(token, text))
    }
}

/// The bytes of a spelling. In a grammar of bytes, each character stands for one.
fn encoded(cfg: &Cfg, text: &str) -> Vec<u8> {
    if cfg.is_bytes { text.chars().map(|byte| byte as u8).collect() } else { text.into() }
}

fn distances_to(lexer: &Lexer, token: TokenId) -> IndexVec<DfaState, usize> {
    let (predecessors, mut distances) =
        (lexer.dfa.predecessors(), IndexVec::filled(usize::MAX, lexer.dfa.state_count()));
    let accepting = lexer.dfa.accepts.entries().filter(|(_, tokens)| tokens.contains(&token));
    let mut pending: VecDeque<_> = accepting.map(|(state, _)| (state, 0)).collect();
    while let Some((state, distance)) = pending.pop_front() {
        if distances[state] == usize::MAX {
            distances[state] = distance;
            pending.extend(predecessors[state].iter().map(|&earlier| (earlier, distance + 1)));
        }
    }
    distances
}
