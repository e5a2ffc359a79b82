//! Random grammars whose tokens overlap, with `@end` and layout, and a lexer for them that asks Earley at every step.

use super::oracle;
use super::random::{self, EBNF, PLAIN};
use fastrand::Rng;
use grammar_core::cfg::{Cfg, Diagnostic, Layout, Pattern, TokenId, TokenSource};
use std::ops::Range;

const OVERLAPPING: [&str; 8] = ["\">\"", "\">>\"", "\">>=\"", "\"=\"", "\"if\"", "\"iffy\"", "WORD", "CODE"];

/// Each `layout` block, with the symbols that it needs in the rules.
const LAYOUTS: [(&str, &[&str]); 8] = [
    ("", &[]),
    ("", &["@end"]),
    ("", &["(\";\" | @end)"]),
    ("layout { newline NL; not_within \"(\" \")\"; within \"=\" \">\"; }", &["NL", "(\"(\" | \")\")"]),
    ("layout { newline NL; indent IN OUT; }", &["(NL IN WORD NL OUT)", "NL"]),
    ("layout { newline NL; indent IN OUT; } contextual NL;", &["NL", "IN", "OUT"]),
    ("layout { newline \";\"; after WORD \">\"; }", &["\";\"", "@end"]),
    ("layout { newline \";\"; after \"if\"; when_stuck \">\"; }", &["\";\""]),
];

/// In the first two, LALR has one state after `x`, where only what came before tells how to lex.
const MERGING: [&str; 3] = [
    r#"pub r0 = "if" x ">" ">" | "=" x ">>"; x = WORD;"#,
    r#"pub r0 = ("=" x "if" | ">" x CODE | ">>" x @end)*; x = ">>=" | ">>=" x;"#,
    r#"pub r0 = x ">" ">" "if" | y ">>" "=" | y ">" "="; x = WORD; y = WORD;"#,
];

/// An endless series of grammars that the engine `glr` accepts, always the same, each with its seed.
pub fn grammars() -> impl Iterator<Item = (u64, String)> {
    let tokens = "skip r\"[ \\n]+\";\ntoken WORD = r\"[a-z]+\";\ntoken CODE = r\"[a-z]*[0-9][a-z0-9]*|z+\";\n";
    let merging = MERGING.map(|rules| format!("#![contextual]\n{tokens}{rules}\n"));
    let random = (0..).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let (mut pool, (layout, needed)) = (OVERLAPPING, LAYOUTS[seed as usize % LAYOUTS.len()]);
        rng.shuffle(&mut pool);
        let mut rules = random::grammar_text(seed, if rng.bool() { PLAIN } else { EBNF }).replace("skip \" \";\n", "");
        let symbols = pool[..1].iter().chain(needed).chain(&pool[1..]);
        for (letter, symbol) in ('a'..='e').zip(symbols) {
            rules = rules.replace(&format!("\"{letter}\""), symbol);
        }
        let listed: Vec<_> = OVERLAPPING.into_iter().filter(|_| rng.u8(..3) > 0).collect();
        match rng.u8(..3) {
            0 => format!("{tokens}contextual CODE {};\n{layout}\n{rules}", listed.join(" ")),
            1 => format!("#![contextual]\n{tokens}reserved \"if\";\n{layout}\n{rules}"),
            _ => format!("#![contextual]\n{tokens}{layout}\n{rules}"),
        }
    });
    (0..).zip(merging.into_iter().chain(random)).filter(|(_, text)| {
        if grammar_core::lower_text(text).is_err() {
            return false;
        }
        let (grammar, _) = grammar_core::notation::parse_text(&format!("#![engine(glr)] {text}"));
        let compilation = grammar_core::compile(&grammar);
        let is_sound = !compilation.diagnostics.iter().any(Diagnostic::is_error);
        // Earley knows nothing of `#[greedy]`.
        is_sound && compilation.compiled.is_some_and(|compiled| !compiled.choice.automaton.has_resolved())
    })
}

/// Texts for the first entry: sentences and near misses, with gaps that may join tokens or break lines.
pub fn texts(cfg: &Cfg, seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let spell = |tokens: Vec<TokenId>| {
        let (mut text, mut depth, mut is_new_line) = (String::new(), 0usize, false);
        for token in tokens {
            let word = match super::word(cfg, token) {
                "WORD" => rng.choice(["a", "if", "iffy", "ifs", "z"]).unwrap(),
                "CODE" => rng.choice(["1", "if1", "zz"]).unwrap(),
                made @ ("NL" | "IN" | "OUT" | "@end") => {
                    depth = (depth + usize::from(made == "IN")).saturating_sub(usize::from(made == "OUT"));
                    is_new_line |= made == "NL";
                    continue;
                }
                ";" if rng.bool() => "\n",
                literal => literal,
            };
            match std::mem::take(&mut is_new_line) {
                true => text += &format!("\n{}", " ".repeat(2 * depth + usize::from(rng.u8(..12) == 0))),
                false => text += rng.choice(["", "", " ", " ", " ", " ", " ", " ", " ", "\n", "\n\n "]).unwrap(),
            }
            text += if rng.u8(..80) == 0 { "?" } else { word };
        }
        text + rng.choice(["", " ", "\n"]).unwrap()
    };
    random::inputs(cfg, seed, count).into_iter().map(spell).collect()
}

/// The tokens of a text, as far as they fit.
pub struct Lexed {
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
    /// Where the error starts and what it expects, if the text is no sentence.
    pub error: Option<(usize, Vec<String>)>,
}

/// Lexes `text`, in a grammar that [`grammars`] gives.
pub fn lex(cfg: &Cfg, text: &str) -> Lexed {
    let lexed = Lexed { tokens: Vec::new(), spans: Vec::new(), error: None };
    let mut lexer = Lexer { cfg, text, lexed, levels: vec![0], openers: Vec::new() };
    if let Err(at) = lexer.run() {
        let expected = cfg.tokens.ids().filter(|&token| lexer.can_stand(token)).collect();
        lexer.lexed.error = Some((at, oracle::Rejection { at, expected }.expected_names(cfg)));
    }
    lexer.lexed
}

struct Lexer<'a> {
    cfg: &'a Cfg,
    text: &'a str,
    lexed: Lexed,
    levels: Vec<usize>,
    openers: Vec<TokenId>,
}

impl Lexer<'_> {
    fn run(&mut self) -> Result<(), usize> {
        let (mut last, mut end) = (None, 0);
        loop {
            let start = self.text.len() - self.text[end..].trim_start().len();
            if let Some(layout) = &self.cfg.layout {
                self.layout(layout, last, end..start)?;
            }
            let (token, length) = self.longest(start).ok_or(start)?;
            if token == TokenId::END {
                if let Some(marker) = self.cfg.end_marker().filter(|_| !self.can_stand(token)) {
                    self.push(marker, start..start, start)?;
                }
                return if self.can_stand(token) { Ok(()) } else { Err(start) };
            }
            (last, end) = (Some(token), start + length);
            self.push(token, start..end, start)?;
            let pairs = || self.cfg.layout.iter().flat_map(|layout| &layout.brackets);
            if pairs().any(|pair| pair.closer == token && self.openers.last() == Some(&pair.opener)) {
                self.openers.pop();
            } else if pairs().any(|pair| pair.opener == token) {
                self.openers.push(token);
            }
        }
    }

    fn layout(&mut self, layout: &Layout, last: Option<TokenId>, gap: Range<usize>) -> Result<(), usize> {
        let (is_at_end, next) = (gap.end == self.text.len(), self.longest(gap.end).map(|(token, _)| token));
        let is_line_end = is_at_end || self.text[gap.clone()].contains('\n');
        let has =
            |list: &Option<Vec<TokenId>>, token: Option<TokenId>| list.iter().flatten().any(|&it| Some(it) == token);
        let is_hidden =
            layout.brackets.iter().any(|pair| pair.hides_lines && self.openers.last() == Some(&pair.opener));
        let is_due = is_line_end && (layout.after.is_none() && layout.when_stuck.is_none() || has(&layout.after, last));
        let can_end = is_at_end && self.cfg.end_marker().is_some_and(|marker| self.can_stand(marker));
        let is_stuck = layout.when_stuck.is_some()
            && (is_line_end || has(&layout.when_stuck, next))
            && !(can_end || next.is_some_and(|next| self.can_stand(next)));
        let ends_line = last.is_some()
            && !is_hidden
            && (is_due && !layout.is_contextual || (is_due || is_stuck) && self.can_stand(layout.newline));
        if ends_line {
            self.push(layout.newline, gap.start..gap.start, gap.start)?;
        }
        let Some([indent, dedent]) = layout.indent.filter(|_| ends_line || last.is_none() || is_at_end) else {
            return Ok(());
        };
        let width = if is_at_end { 0 } else { gap.end - self.text[..gap.end].rfind('\n').map_or(0, |at| at + 1) };
        if self.levels.last() < Some(&width) {
            self.levels.push(width);
            self.push(indent, gap.end..gap.end, gap.end)?;
        } else if !self.levels.contains(&width) {
            return Err(gap.end - width);
        }
        while self.levels.pop_if(|level| *level > width).is_some() {
            self.push(dedent, gap.start..gap.start, gap.end)?;
        }
        Ok(())
    }

    /// Takes `token`, or else fails at `place`.
    fn push(&mut self, token: TokenId, span: Range<usize>, place: usize) -> Result<(), usize> {
        self.can_stand(token).then_some(()).ok_or(place)?;
        self.lexed.tokens.push(token);
        self.lexed.spans.push(span);
        Ok(())
    }

    fn can_stand(&self, token: TokenId) -> bool {
        let mut tokens = self.lexed.tokens.clone();
        tokens.extend((token != TokenId::END).then_some(token));
        let must_end = token == TokenId::END || Some(token) == self.cfg.end_marker();
        oracle::parse(self.cfg, self.cfg.entries[0], &tokens).err().is_none_or(|it| it.at == tokens.len() && !must_end)
    }

    /// The token at `start`, and its length. If none takes part, it is any that matches.
    fn longest(&self, start: usize) -> Option<(TokenId, usize)> {
        let rest = &self.text[start..];
        let matches = self.cfg.tokens.entries().filter_map(|(id, token)| {
            let TokenSource::Lexed(pattern) = &token.source else { return None };
            let length = (1..=rest.len()).rfind(|&length| is_match(&token.written, pattern, rest, length))?;
            let takes_part = !pattern.is_contextual || self.can_stand(id);
            Some(((takes_part, length, !pattern.is_regex, pattern.is_contextual), id))
        });
        if rest.is_empty() { Some((TokenId::END, 0)) } else { matches.max().map(|((_, length, ..), id)| (id, length)) }
    }
}

fn is_match(name: &str, pattern: &Pattern, rest: &str, length: usize) -> bool {
    let (text, next) = rest.split_at(length);
    let is_word = |c: char| c.is_ascii_alphanumeric();
    match name {
        "WORD" => text.chars().all(|c| c.is_ascii_lowercase()),
        "CODE" => {
            text.chars().all(is_word) && text.contains(|c: char| c.is_ascii_digit()) || text.chars().all(|c| c == 'z')
        }
        _ => !pattern.is_regex && text == pattern.text && !(pattern.is_whole_word && next.starts_with(is_word)),
    }
}
