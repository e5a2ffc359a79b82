//! Reads a regular expression, with what this notation adds to the syntax: named pieces, and anchors at its two ends.

use grammar_cfg::{Cfg, Collect, Diagnostic, Map, Pattern, SpanRange};
use regex_syntax::ast::{ErrorKind, parse::Parser};
use regex_syntax::hir::{self, Hir, HirKind, Look};

/// The most bytes that a pattern may have with its pieces written out, and how deep those may lie in each other.
const MAX_LENGTH: usize = 1_000_000;
const MAX_DEPTH: usize = 64;

/// The flags that a regular expression starts with.
#[derive(Clone, Copy)]
struct Flags {
    ignore_case: bool,
    /// Whether it matches bytes, with Unicode off until it says `(?u)`.
    is_bytes: bool,
}

/// `^` and `$` are those of a line.
fn parse(text: &str, flags: Flags, span: SpanRange) -> Result<Hir, Diagnostic> {
    parse_as(text, text, flags, span)
}

/// An error quotes `written`, which has its characters in the same places as `text`.
fn parse_as(text: &str, written: &str, flags: Flags, span: SpanRange) -> Result<Hir, Diagnostic> {
    use regex_syntax::Error;
    let mut builder = regex_syntax::ParserBuilder::new();
    builder.case_insensitive(flags.ignore_case).multi_line(true).unicode(!flags.is_bytes).utf8(!flags.is_bytes);
    builder.build().parse(text).map_err(|error| {
        let (cause, wrong) = match &error {
            Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
            _ => (error.to_string(), None),
        };
        let mut diagnostic = Diagnostic::error(span, format!("this is not a regular expression: {cause}"));
        if let Some(span) = wrong {
            let line = written.lines().nth(span.start.line - 1).unwrap_or_default();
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
            Error::Translate(error) if *error.kind() == hir::ErrorKind::UnicodeNotAllowed && flags.is_bytes => {
                r"among bytes, write a byte as `\xe9`, or put `(?u)` first to match characters in UTF-8".into()
            }
            _ if text.chars().count() <= 3 => format!("to match this very text, write a plain string: {text:?}"),
            _ => r"a raw string is a regular expression: put `\` before punctuation that stands for itself".into(),
        };
        diagnostic.help(help)
    })
}

/// What `(?&NAME)` can name.
pub(crate) struct Pieces<'g> {
    by_name: Map<&'g str, &'g Pattern>,
    /// Each that has been used, as a group.
    groups: Map<&'g str, Result<String, Diagnostic>>,
    /// Those that are being written out, the outermost first.
    open: Vec<&'g str>,
    has_repeated: bool,
    is_bytes: bool,
}

impl<'g> Pieces<'g> {
    pub fn new(cfg: &'g Cfg) -> Self {
        let mut by_name = Map::default();
        for token in cfg.tokens.iter() {
            token.pattern().into_iter().for_each(|pattern| _ = by_name.insert(&*token.written, pattern));
        }
        cfg.pieces.iter().for_each(|piece| _ = by_name.insert(&*piece.name, &piece.pattern));
        Self { by_name, groups: Map::default(), open: Vec::new(), has_repeated: false, is_bytes: cfg.is_bytes }
    }

    /// Reads a regular expression, with its pieces.
    pub fn parse(&mut self, text: &'g str, ignore_case: bool, span: SpanRange) -> Result<Hir, Diagnostic> {
        let flags = Flags { ignore_case, is_bytes: self.is_bytes };
        parse(&self.expand(text, flags, span)?, flags, span)
    }

    /// The text of a regular expression, with each piece written out.
    fn expand(&mut self, text: &'g str, flags: Flags, span: SpanRange) -> Result<String, Diagnostic> {
        let (mut expanded, mut done) = (String::new(), 0);
        for start in references(text, flags, span)? {
            let (name, _) = text[start + "(?&".len()..].split_once(')').unwrap_or_default();
            expanded += &text[done..start];
            expanded += &self.group(name, span)?;
            done = start + "(?&)".len() + name.len();
            if expanded.len() > MAX_LENGTH {
                let message = format!("with its pieces written out, this pattern has more than {MAX_LENGTH} bytes");
                return Err(Diagnostic::error(span, message));
            }
        }
        Ok(expanded + &text[done..])
    }

    /// Whether the last error had been given before.
    pub fn take_repeated(&mut self) -> bool {
        std::mem::take(&mut self.has_repeated)
    }

    /// The piece `name` as a group with its own flags. `span` is where it is used.
    pub fn group(&mut self, name: &'g str, span: SpanRange) -> Result<String, Diagnostic> {
        if let Some(known) = self.groups.get(name) {
            self.has_repeated |= known.is_err();
            return known.clone();
        }
        let Some(&pattern) = self.by_name.get(name) else {
            let error = Diagnostic::error(span, format!("there is no pattern or token `{name}`"));
            return Err(error.help(format!("declare it with `pattern {name} = r\"…\";`")));
        };
        if let Some(first) = self.open.iter().position(|open| *open == name) {
            let way = self.open[first..].iter().chain([&name]).map_vec(|name| format!("`{name}`")).join(" uses ");
            let error = Diagnostic::error(pattern.span, format!("the pattern `{name}` is a cycle: {way}"));
            return Err(error.help("a pattern cannot nest: write a rule, or `#[until(…, nested)]`"));
        } else if self.open.len() == MAX_DEPTH {
            return Err(Diagnostic::error(span, format!("patterns use each other more than {MAX_DEPTH} deep")));
        }
        self.open.push(name);
        let flags = Flags { ignore_case: pattern.ignore_case, is_bytes: self.is_bytes };
        let text = match pattern.is_regex {
            true => self
                .expand(&pattern.text, flags, pattern.span)
                .and_then(|it| parse(&it, flags, pattern.span).map(|_| it)),
            false if self.is_bytes => {
                Ok(pattern.text.chars().map_vec(|byte| format!(r"\x{:02x}", byte as u32)).concat())
            }
            false => Ok(regex_syntax::escape(&pattern.text)),
        };
        self.open.pop();
        // The line break ends a comment that the piece may end in, and is otherwise ignored.
        let flags = match (pattern.ignore_case, self.is_bytes) {
            (true, false) => "ium-sxUR",
            (false, false) => "um-isxUR",
            (true, true) => "im-usxUR",
            (false, true) => "m-iusxUR",
        };
        self.groups.or_insert(name, text.map(|text| format!("(?{flags}:{text}(?x)\n)"))).clone()
    }
}

/// Where each `(?&` starts. Those are the ones that the parser stumbles on, and so not those in a class or a comment.
fn references(written: &str, flags: Flags, span: SpanRange) -> Result<Vec<usize>, Diagnostic> {
    let (mut starts, mut text) = (Vec::new(), written.to_owned());
    while text.contains("(?&")
        && let Err(error) = Parser::new().parse(&text)
        && *error.kind() == ErrorKind::FlagUnrecognized
        && let Some(start) = error.span().start.offset.checked_sub("(?".len())
        && text.get(start..).is_some_and(|rest| rest.starts_with("(?&"))
    {
        starts.push(start);
        text.replace_range(start..start + "(?&".len(), "(?:");
    }
    if !starts.is_empty() {
        parse_as(&text, written, flags, span)?;
    }
    Ok(starts)
}

/// What a pattern asks of the text around its match.
#[derive(Clone, Copy, Default)]
pub(crate) struct Anchors {
    /// `^`.
    pub opens_line: bool,
    /// For `$` or `\b`, the class that must not follow.
    pub not_before: Option<&'static str>,
}

/// The characters of words.
pub(crate) const WORD: &str = r"\w";

/// The anchors of `hir`, or what is wrong with one and what to do about it.
pub(crate) fn anchors(hir: &Hir) -> Result<Anchors, (&'static str, &'static str)> {
    let ([first, last], mut anchors) = ([edge(hir, 0), edge(hir, 1)], Anchors::default());
    let mut allowed = 0;
    if let Some((Look::StartLF | Look::StartCRLF, count)) = first {
        (anchors.opens_line, allowed) = (true, count);
    }
    if let Some((look, count)) = last {
        anchors.not_before = match look {
            Look::EndLF | Look::EndCRLF => Some(r"[^\r\n]"),
            Look::WordUnicode | Look::WordEndUnicode => Some(WORD),
            Look::WordAscii | Look::WordEndAscii => Some("[0-9A-Za-z_]"),
            _ => None,
        };
        allowed += if anchors.not_before.is_some() { count } else { 0 };
    }
    let mut looks = Vec::new();
    list_looks(hir, &mut looks);
    if looks.len() == allowed {
        return Ok(anchors);
    }
    let is_stray = |look: &&Look| [first, last].iter().all(|edge| edge.is_none_or(|(at_edge, _)| at_edge != **look));
    let is_start = |look: &&Look| anchors.opens_line && matches!(look, Look::StartLF | Look::StartCRLF);
    Err(match looks.iter().find(is_stray).or(looks.iter().find(|look| !is_start(look))).unwrap_or(&looks[0]) {
        Look::StartLF | Look::StartCRLF => (
            "has a `^` that does not open all of it",
            r"`^` may only open a whole pattern, as in `^(a|b)`. For the character, write `\^`",
        ),
        Look::EndLF | Look::EndCRLF => (
            "has a `$` that does not close all of it",
            r"`$` may only close a whole pattern, as in `(a|b)$`. For the character, write `\$`",
        ),
        Look::Start => (r"has `\A`, which a token cannot have", "for the start of a line, write `^`"),
        Look::End => (r"has `\z`, which a token cannot have", "for the end of input, write `@end` in the rule"),
        _ => (
            "has a word boundary that does not close all of it",
            r"`\b` may only close a whole pattern, as in `(if|else)\b`. A token starts where the last one ended",
        ),
    })
}

/// The assertion at the start (0) or the end (1) of every match of `hir`, and how many times it is written.
fn edge(hir: &Hir, side: usize) -> Option<(Look, usize)> {
    match hir.kind() {
        HirKind::Look(look) => Some((*look, 1)),
        HirKind::Capture(group) => edge(&group.sub, side),
        HirKind::Concat(parts) => edge(&parts[side * (parts.len() - 1)], side),
        HirKind::Alternation(choices) => {
            choices[1..].iter().try_fold(edge(&choices[0], side)?, |(look, count), choice| {
                edge(choice, side).filter(|other| other.0 == look).map(|other| (look, count + other.1))
            })
        }
        _ => None,
    }
}

fn list_looks(hir: &Hir, looks: &mut Vec<Look>) {
    match hir.kind() {
        HirKind::Look(look) => looks.push(*look),
        kind => kind.subs().iter().for_each(|sub| list_looks(sub, looks)),
    }
}

/// Whether `hir` is one fixed text, apart from its anchors.
pub(crate) fn is_fixed_text(hir: &Hir) -> bool {
    let is_fixed = |part: &Hir| matches!(part.kind(), HirKind::Look(_) | HirKind::Literal(_));
    matches!(hir.kind(), HirKind::Concat(parts) if parts.iter().all(is_fixed))
}
