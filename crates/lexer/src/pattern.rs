//! Reads each token's pattern, guard and closer, and refuses those that a lexer cannot honour.

use crate::alphabet::CharSet;
use crate::nfa::{self, Nfa};
use crate::syntax::{self, Anchors, Pieces, WORD};
use crate::{Alphabet, ClassId, Dfa, counted, subsets};
use grammar_cfg::{
    Cfg, Collect, Diagnostic, Id, IndexVec, Map, Pattern, Set, SpanRange, Token, TokenId, TooLarge, Until,
};
use grammar_tables::count::Count;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// A token whose pattern is sound.
#[derive(Clone, Debug)]
pub(crate) struct Lexable {
    pub pattern: Pattern,
    pub matcher: Matcher,
    pub rank: Rank,
    /// Whether the token counts before each class, and last before the end of input.
    pub guard: Option<Vec<bool>>,
    /// Its NFA, which finds its group, if it is counted or its closer has `$1`.
    pub group: Option<Nfa>,
    pub count: Option<Count>,
}

/// What the lexer matches for each token. It has nothing for the end of input, `@error` or a bad pattern.
pub(crate) type Lexables = IndexVec<TokenId, Option<Lexable>>;

/// What a token matches.
#[derive(Clone, Debug)]
pub(crate) enum Matcher {
    /// For each character in turn, the classes that it may be in.
    Literal(Vec<Vec<ClassId>>),
    /// A DFA over the pattern's own few classes.
    Regex { alphabet: Alphabet, dfa: Dfa },
}

/// Of two tokens that match the same text, the one of greater rank wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub priority: i64,
    pub is_opener: bool,
    pub is_guarded: bool,
    pub is_literal: bool,
    pub is_contextual: bool,
    pub opens_line: bool,
}

impl Lexable {
    /// Whether it takes part wherever it matches, so that no token of a lesser rank can win there.
    pub fn is_sure(&self) -> bool {
        self.guard.is_none() && !self.pattern.is_contextual
    }

    /// Whether its match is all there is to it: it is sure, and is no opener.
    pub fn is_plain(&self) -> bool {
        self.is_sure() && !self.rank.is_opener
    }

    /// Whether it is an opener that takes part everywhere. A contextual one can only end others in the run that it is in.
    pub fn opens_in_dfa(&self) -> bool {
        self.rank.is_opener && !self.pattern.is_contextual
    }

    /// Whether it may go on after an opener of this priority has matched. A plain pattern may not, so that `--[[` opens a
    /// long comment though a line comment would be longer.
    pub fn outlasts(&self, priority: i64) -> bool {
        self.rank.is_opener || !self.pattern.is_regex || self.rank.priority > priority
    }

    /// Whether a match counts before a character of the class `next`. `None` is the end of input.
    pub fn allows(&self, next: Option<ClassId>) -> bool {
        self.guard.as_ref().is_none_or(|guard| guard[next.map_or(guard.len() - 1, Id::index)])
    }
}

/// The tokens of `cfg` that are sound, and the classes of characters that they tell apart.
pub(crate) fn read_all(cfg: &Cfg, diagnostics: &mut Vec<Diagnostic>) -> (Alphabet, Lexables) {
    let mut reader = Reader {
        pieces: Pieces::new(cfg),
        sets: Set::default(),
        guards: Map::default(),
        diagnostics: Vec::new(),
        is_bytes: cfg.is_bytes,
    };
    for piece in &cfg.pieces {
        let checked = reader.pieces.group(&piece.name, piece.pattern.span);
        reader.keep(checked);
    }
    let tokens = cfg.tokens.iter().map_vec(|token| reader.token(token));
    diagnostics.append(&mut reader.diagnostics);

    let (alphabet, mut classes) = (Alphabet::new(&reader.sets), Map::default());
    let mut classify = |(mut token, conditions): (Lexable, Vec<Condition>)| {
        if let Matcher::Literal(classes) = &mut token.matcher {
            *classes = literal_sets(&token.pattern, cfg.is_bytes).map_vec(|set| alphabet.classes_in(&set));
        }
        for (set, negated) in conditions {
            let mut holds = vec![negated; alphabet.class_count() + 1];
            let members: &Vec<_> = classes.or_insert_with(set, || alphabet.classes_in(&reader.sets[set]));
            members.iter().for_each(|class: &ClassId| holds[class.index()] = !negated);
            token.guard.iter().flatten().zip(&mut holds).for_each(|(other, holds)| *holds &= other);
            token.guard = Some(holds);
        }
        token
    };
    let tokens = tokens.into_iter().map(|token| token.map(&mut classify)).collect();
    (alphabet, tokens)
}

/// The number of a set of characters, and whether the character after a token must be outside it, or else inside.
type Condition = (usize, bool);

struct Reader<'g> {
    pieces: Pieces<'g>,
    /// Every set of characters that the lexer must tell from the rest.
    sets: Set<CharSet>,
    /// The numbers of the sets of guards, by their texts. Hundreds of keywords may share one.
    guards: Map<&'g str, usize>,
    diagnostics: Vec<Diagnostic>,
    is_bytes: bool,
}

impl<'g> Reader<'g> {
    fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        // A mistake in a piece is met again by each pattern that uses it.
        let is_known = self.pieces.take_repeated();
        result.map_err(|error| self.diagnostics.extend((!is_known).then_some(error))).ok()
    }

    /// A token, but for what has to wait for the alphabet.
    fn token(&mut self, token: &'g Token) -> Option<(Lexable, Vec<Condition>)> {
        let pattern = token.pattern()?;
        let lexable = if pattern.is_regex { self.regex(token, pattern) } else { self.literal(pattern) };
        let lexable = self.keep(lexable);
        let guard = pattern.guard.as_ref().map(|guard| Ok((self.guard(&guard.class, guard.span)?, guard.negated)));
        let (mut conditions, (lexable, anchors)) = (Vec::from_iter(self.keep(guard.transpose())?), lexable?);
        for class in anchors.not_before.into_iter().chain(pattern.is_whole_word.then_some(WORD)) {
            conditions.push((self.guard(class, pattern.span).ok()?, true));
        }
        Some((lexable, conditions))
    }

    fn literal(&mut self, pattern: &Pattern) -> Result<(Lexable, Anchors), Diagnostic> {
        if pattern.text.is_empty() {
            let help = "for an empty alternative, write nothing or `()`";
            return Err(Diagnostic::error(pattern.span, "a literal cannot be empty").help(help));
        }
        pattern.until.as_ref().map(|until| check_closer(until, 0)).transpose()?;
        pattern.counted.map(|way| counted::check(way, None, pattern.span)).transpose()?;
        literal_sets(pattern, self.is_bytes).for_each(|set| _ = self.sets.insert(set));
        Ok((lexable(pattern, Matcher::Literal(Vec::new()), Anchors::default()), Anchors::default()))
    }

    fn regex(&mut self, token: &Token, pattern: &'g Pattern) -> Result<(Lexable, Anchors), Diagnostic> {
        let hir = self.pieces.parse(&pattern.text, pattern.ignore_case, pattern.span)?;
        let error = |(problem, help)| {
            Diagnostic::error(pattern.span, format!("the pattern of {} {problem}", token.written)).help(help)
        };
        let anchors = syntax::anchors(&hir).map_err(error)?;
        if nfa::matches_empty(&hir) {
            let help = match hir.kind() {
                HirKind::Look(_) if pattern.text == "$" => {
                    r#"for the character, write `"$"`; for the end of input, `@end`"#
                }
                HirKind::Look(_) if pattern.text == "^" => {
                    r#"for the character, write `"^"`; as an anchor, it opens the next token's pattern"#
                }
                _ if pattern.is_skipped => {
                    "make it take at least one character, with `+` for `*`: skipped text is optional already"
                }
                _ => "make it take at least one character, with `+` for `*`, and put `?` after the token in the rule",
            };
            return Err(error(("matches the empty text", help)));
        }
        let groups = hir.properties().explicit_captures_len();
        let needs_group = pattern.until.as_ref().map(|until| check_closer(until, groups)).transpose()? == Some(true);
        let count = pattern.counted.map(|way| counted::check(way, Some(&hir), pattern.span)).transpose()?;
        self.diagnostics.extend(count.and_then(|count| counted::lint(count, &hir, pattern.span)));

        let too_large = |TooLarge| {
            Diagnostic::error(pattern.span, "this pattern needs too many states")
                .note(
                    "A large count such as `{1000}`, or a count after a repetition as in `.*a.{20}`, has this effect.",
                )
                .help("match more loosely here, and check the token's text in an action")
        };
        let nfa = Nfa::new(&hir, self.is_bytes).map_err(too_large)?;
        let alphabet = Alphabet::new(&nfa.sets);
        let dfa = subsets::determinise(&nfa, &alphabet).map_err(too_large)?;
        nfa.sets.iter().for_each(|set| _ = self.sets.insert(set.clone()));
        let mut lexable = lexable(pattern, Matcher::Regex { alphabet, dfa }, anchors);
        // So `r"^#"` can win over `"#"`, which has no way to say where it stands.
        lexable.rank.is_literal = anchors.opens_line && syntax::is_fixed_text(&hir);
        (lexable.group, lexable.count) = ((needs_group || count.is_some()).then_some(nfa), count);
        Ok((lexable, anchors))
    }

    /// The number of the set that `class` matches.
    fn guard(&mut self, class: &'g str, span: SpanRange) -> Result<usize, Diagnostic> {
        if let Some(&known) = self.guards.get(class) {
            return Ok(known);
        }
        let set = match self.pieces.parse(class, false, span)?.kind() {
            HirKind::Class(Class::Unicode(class)) if self.is_bytes && !class.is_ascii() => None,
            HirKind::Class(class) => Some(nfa::class_set(class)),
            HirKind::Literal(literal) => {
                let text = nfa::characters(literal, self.is_bytes);
                let mut characters = text.chars();
                characters.next().filter(|_| characters.next().is_none()).map(|only| vec![(only, only)])
            }
            _ => None,
        };
        let set = set.ok_or_else(|| {
            Diagnostic::error(span, "a guard must be one class of characters")
                .help(r#"a guard sees only the next character: write a class such as r"[a-z]" or r"\w""#)
        })?;
        Ok(*self.guards.or_insert(class, self.sets.intern(set)))
    }
}

fn lexable(pattern: &Pattern, matcher: Matcher, anchors: Anchors) -> Lexable {
    let rank = Rank {
        is_opener: pattern.is_opener(),
        priority: pattern.priority,
        is_guarded: pattern.guard.is_some() || anchors.not_before.is_some(),
        is_literal: !pattern.is_regex,
        is_contextual: pattern.is_contextual,
        opens_line: anchors.opens_line,
    };
    Lexable { pattern: pattern.clone(), matcher, rank, guard: None, group: None, count: None }
}

/// What each character of a literal matches. An ASCII letter has only its two ASCII cases, so that a keyword
/// cannot be spelt with the Kelvin sign or the long s.
fn literal_sets(pattern: &Pattern, is_bytes: bool) -> impl Iterator<Item = CharSet> {
    pattern.text.chars().map(move |character| {
        if pattern.ignore_case && character.is_ascii_alphabetic() {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            vec![(upper, upper), (lower, lower)]
        } else if pattern.ignore_case && !character.is_ascii() && !is_bytes {
            let mut class = ClassUnicode::new(vec![ClassUnicodeRange::new(character, character)]);
            class.case_fold_simple();
            class.iter().map_vec(|range| (range.start(), range.end()))
        } else {
            vec![(character, character)]
        }
    })
}

/// Whether the closer needs the opener's group.
fn check_closer(until: &Until, groups: usize) -> Result<bool, Diagnostic> {
    if until.closer.is_empty() {
        let help = r#"give the text that ends the token, as in `#[until("*/")]`"#;
        return Err(Diagnostic::error(until.span, "the closing text cannot be empty").help(help));
    }
    let needs_group = until.closer.contains("$1");
    if needs_group && groups != 1 {
        let (has, help) = match groups {
            0 => ("none".into(), r#"make the opener a pattern, and put `( )` around the part to repeat: r"\[(=*)\[""#),
            _ => (groups.to_string(), "write the other groups as `(?: )`"),
        };
        let message = format!("`$1` stands for the opener's one group, but the opener has {has}");
        return Err(Diagnostic::error(until.span, message).help(help));
    }
    Ok(needs_group)
}
