//! Reads each token's pattern, guard and closer, and refuses those that a lexer cannot honour.

use crate::alphabet::CharSet;
use crate::nfa::{self, Nfa};
use crate::{Alphabet, ClassId, Dfa, group, subsets};
use grammar_cfg::{
    Cfg, Collect, Diagnostic, Guard, Id, IndexVec, Pattern, Set, SpanRange, Token, TokenId, TooLarge, Until,
};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// A token whose pattern is sound.
#[derive(Clone, Debug)]
pub(crate) struct Lexable {
    pub pattern: Pattern,
    pub matcher: Matcher,
    /// Whether the token counts before each class, and last before the end of input.
    pub guard: Option<Vec<bool>>,
    /// Its NFA, which finds the text of `$1`, if its closer has that.
    pub group: Option<Nfa>,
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
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub is_opener: bool,
    pub priority: i64,
    pub is_guarded: bool,
    pub is_literal: bool,
}

impl Lexable {
    pub fn rank(&self) -> Rank {
        let Pattern { until, priority, guard, is_regex, .. } = &self.pattern;
        Rank { is_opener: until.is_some(), priority: *priority, is_guarded: guard.is_some(), is_literal: !is_regex }
    }

    /// Whether its match is all there is to it: it has no guard and no closer.
    pub fn is_plain(&self) -> bool {
        self.guard.is_none() && self.pattern.until.is_none()
    }

    /// Whether a match counts before a character of the class `next`. `None` is the end of input.
    pub fn allows(&self, next: Option<ClassId>) -> bool {
        self.guard.as_ref().is_none_or(|guard| guard[next.map_or(guard.len() - 1, Id::index)])
    }
}

/// The tokens of `cfg` that are sound, and the classes of characters that they tell apart.
pub(crate) fn read_all(cfg: &Cfg, diagnostics: &mut Vec<Diagnostic>) -> (Alphabet, Lexables) {
    let mut sets = Set::default();
    let mut read = |token: &Token| {
        let pattern = token.pattern()?;
        let matcher = read_matcher(token, pattern, &mut sets).map_err(|error| diagnostics.push(error));
        let guard = pattern.guard.as_ref().map(read_guard).transpose().map_err(|error| diagnostics.push(error));
        let ((matcher, group), guard) = (matcher.ok()?, guard.ok()?);
        guard.iter().for_each(|set| _ = sets.insert(set.clone()));
        Some((Lexable { pattern: pattern.clone(), matcher, guard: None, group }, guard))
    };
    let tokens = cfg.tokens.iter().map_vec(&mut read);
    let alphabet = Alphabet::new(&sets);
    let tokens = tokens.into_iter().map(|token| token.map(|(token, guard)| classify(token, guard, &alphabet)));
    let tokens = tokens.collect();
    (alphabet, tokens)
}

/// Fills in what had to wait for the alphabet.
fn classify(mut token: Lexable, guard: Option<CharSet>, alphabet: &Alphabet) -> Lexable {
    if let Matcher::Literal(classes) = &mut token.matcher {
        *classes = literal_sets(&token.pattern).map_vec(|set| alphabet.classes_in(&set));
    }
    if let (Some(set), Some(Guard { negated, .. })) = (guard, &token.pattern.guard) {
        let mut allowed = vec![*negated; alphabet.class_count() + 1];
        alphabet.classes_in(&set).into_iter().for_each(|class| allowed[class.index()] = !negated);
        token.guard = Some(allowed);
    }
    token
}

fn read_matcher(
    token: &Token,
    pattern: &Pattern,
    sets: &mut Set<CharSet>,
) -> Result<(Matcher, Option<Nfa>), Diagnostic> {
    if !pattern.is_regex {
        if pattern.text.is_empty() {
            let help = "for an empty alternative, write nothing or `()`";
            return Err(Diagnostic::error(pattern.span, "a literal cannot be empty").help(help));
        }
        pattern.until.as_ref().map(|until| check_closer(until, 0)).transpose()?;
        literal_sets(pattern).for_each(|set| _ = sets.insert(set));
        return Ok((Matcher::Literal(Vec::new()), None));
    }
    let hir = parse(&pattern.text, pattern.ignore_case, pattern.span)?;
    check_regex(token, pattern, &hir)?;
    let groups = hir.properties().explicit_captures_len();
    let needs_group = pattern.until.as_ref().map(|until| check_closer(until, groups)).transpose()? == Some(true);
    let too_large = |TooLarge| {
        Diagnostic::error(pattern.span, "this pattern needs too many states")
            .note("A large count such as `{1000}`, or a count after a repetition as in `.*a.{20}`, has this effect.")
            .help("match more loosely here, and check the token's text in an action")
    };
    let nfa = Nfa::new(&hir).map_err(too_large)?;
    if needs_group && nfa.states.len() > group::MAX_STATES {
        return Err(too_large(TooLarge));
    }
    let alphabet = Alphabet::new(&nfa.sets);
    let dfa = subsets::determinise(&nfa, &alphabet).map_err(too_large)?;
    nfa.sets.iter().for_each(|set| _ = sets.insert(set.clone()));
    Ok((Matcher::Regex { alphabet, dfa }, needs_group.then_some(nfa)))
}

/// What each character of a literal matches. An ASCII letter has only its two ASCII cases, so that a keyword
/// cannot be spelt with the Kelvin sign or the long s.
fn literal_sets(pattern: &Pattern) -> impl Iterator<Item = CharSet> {
    pattern.text.chars().map(|character| {
        if pattern.ignore_case && character.is_ascii_alphabetic() {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            vec![(upper, upper), (lower, lower)]
        } else if pattern.ignore_case && !character.is_ascii() {
            let mut class = ClassUnicode::new(vec![ClassUnicodeRange::new(character, character)]);
            class.case_fold_simple();
            class.iter().map_vec(|range| (range.start(), range.end()))
        } else {
            vec![(character, character)]
        }
    })
}

fn parse(text: &str, ignore_case: bool, span: SpanRange) -> Result<Hir, Diagnostic> {
    use regex_syntax::Error;
    use regex_syntax::ast::ErrorKind;
    regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(text).map_err(|error| {
        let (cause, wrong) = match &error {
            Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
            _ => (error.to_string(), None),
        };
        let mut diagnostic = Diagnostic::error(span, format!("this is not a regular expression: {cause}"));
        if let Some(span) = wrong {
            let line = text.lines().nth(span.start.line - 1).unwrap_or_default();
            let carets = "^".repeat(span.end.column.saturating_sub(span.start.column).max(1));
            diagnostic = diagnostic.note(format!("    {line}\n    {}{carets}", " ".repeat(span.start.column - 1)));
        }
        let help = match &error {
            Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedLookAround => {
                r#"to test the next character, put `#[before(r"[…]")]` or `#[not_before(r"[…]")]` on the token"#.into()
            }
            Error::Parse(error) if *error.kind() == ErrorKind::UnsupportedBackreference => {
                r#"to close a token with text from its opener, use `#[until("…$1…")]`"#.into()
            }
            _ if text.chars().count() <= 3 => format!("to match this very text, write a plain string: {text:?}"),
            _ => r"a raw string is a regular expression: put `\` before punctuation that stands for itself".into(),
        };
        diagnostic.help(help)
    })
}

fn check_regex(token: &Token, pattern: &Pattern, hir: &Hir) -> Result<(), Diagnostic> {
    let error = |problem: &str| Diagnostic::error(pattern.span, format!("the pattern of {} {problem}", token.written));
    if let Some(look) = hir.properties().look_set().iter().next() {
        let error = match look {
            Look::Start | Look::StartLF | Look::StartCRLF => error("has an anchor, which a token cannot have").help(
                "leave it out: a pattern always matches from where the last token ended. For the character, write `\\^`",
            ),
            Look::End | Look::EndLF | Look::EndCRLF => error("has an anchor, which a token cannot have").help(
                "leave it out; for the end of a line, put `#[not_before(r\"[^\\r\\n]\")]` on the token. \
                 For the character, write `\\$`",
            ),
            _ => error("has a word boundary, which a token cannot have").help(
                "leave it out, since the longest match already keeps a keyword from splitting a name; \
                 or put `#[not_before(r\"\\w\")]` on the token",
            ),
        };
        return Err(error);
    }
    if nfa::matches_empty(hir) {
        let help = if pattern.is_skipped {
            "make it take at least one character, with `+` for `*`: skipped text is optional already"
        } else {
            "make it take at least one character, with `+` for `*`, and put `?` after the token in the rule"
        };
        return Err(error("matches the empty text").help(help));
    }
    Ok(())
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

fn read_guard(guard: &Guard) -> Result<CharSet, Diagnostic> {
    let hir = parse(&guard.class, false, guard.span)?;
    let set = match hir.kind() {
        HirKind::Class(class) => Some(nfa::class_set(class)),
        HirKind::Literal(literal) => {
            let mut characters = nfa::characters(literal);
            characters.next().filter(|_| characters.next().is_none()).map(|only| vec![(only, only)])
        }
        _ => None,
    };
    set.ok_or_else(|| {
        Diagnostic::error(guard.span, "a guard must be one class of characters")
            .help(r#"a guard sees only the next character: write a class such as r"[a-z]" or r"\w""#)
    })
}
