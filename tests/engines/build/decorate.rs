//! Gives a bare grammar actions that write to a `Trace`.

use fastrand::Rng;
use grammar_core::notation::{self, Alternative, Count, Repeat, Rule, Term, TermKind};
use std::fmt::Write;

const HEADER: &str = "#![allow(unused)]\nmod parser;\ncontext trace: &mut Trace;\nerror Refusal;\n";

/// Rules with parameters, which [`at_random`] wraps around symbols.
const WRAPPERS: &str = r#"same<X> -> X = x:X;
noted<X> -> Node = x:X p:@span => { trace.act("noted", &[&x, &p]) };
maybe<X> -> Option<X> = x:X => { trace.act("some", &[&x]); Some(x) } | => { trace.act("none", &[]); None };
"#;

/// A mode makes the lexer run ahead of the parser, as an `extern` one does.
const MODE: &str = "#[push(inner)] skip \"<\";\nmode inner { #[pop] skip \">\"; }\n";

/// A grammar of plain alternatives, with actions that build its trees.
pub fn with_trees(text: &str) -> String {
    let mut decorated = format!("{HEADER}skip \" \";\n");
    for rule in notation::parse_text(text).0.rules {
        let name = &rule.name.text;
        let alternative = |alternative: &Alternative| {
            let terms = alternative.elements.iter().map(|it| it.term.to_string()).filter(|term| term != "()");
            let labelled = terms.enumerate().map(|(at, term)| (format!("v{at}:{term} "), format!("&v{at},")));
            let (symbols, labels): (String, String) = labelled.unzip();
            format!("{symbols}=> {{ trace.act({name:?}, &[{labels}]) }}")
        };
        let alternatives: Vec<String> = rule.alternatives.iter().map(alternative).collect();
        writeln!(decorated, "{}{name} -> Node = {};", visibility(&rule), alternatives.join("\n    | ")).unwrap();
    }
    decorated
}

/// A random grammar with labels, actions, effects, spans, `#[inline]`, parameters and options strewn over it.
pub fn at_random(text: &str, seed: u64) -> String {
    let mut decorator = Decorator { rng: Rng::with_seed(!seed), action_count: 0 };
    let rng = &mut decorator.rng;
    let mut decorated = if rng.u8(..5) == 0 { format!("#![max_depth({})]\n", rng.u8(2..7)) } else { String::new() };
    decorated += HEADER;
    decorated += if rng.u8(..6) == 0 { MODE } else { "" };
    let declarations = text.lines().filter(|line| line.starts_with("skip") || line.starts_with("precedence"));
    declarations.for_each(|line| writeln!(decorated, "{line}").unwrap());
    // Spans change how symbols are kept, so half of the grammars do without.
    let has_spans = rng.bool();
    for rule in notation::parse_text(text).0.rules {
        decorated += &decorator.rule(&rule, has_spans);
    }
    let wrappers = wrappers_of(&decorated);
    decorated + &wrappers
}

/// The same for a grammar of `support::guided`, whose other items stay as they are.
pub fn guided(text: &str, seed: u64) -> String {
    let mut decorator = Decorator { rng: Rng::with_seed(!seed), action_count: 0 };
    let (option, text) = text.split_at(if text.starts_with("#!") { text.find('\n').unwrap() + 1 } else { 0 });
    let rules: String = notation::parse_text(text).0.rules.iter().map(|rule| decorator.rule(rule, true)).collect();
    format!("{option}{HEADER}{}{rules}{}", &text[..text.find("pub r0").unwrap()], wrappers_of(&rules))
}

fn wrappers_of(rules: &str) -> String {
    WRAPPERS.lines().filter(|line| rules.contains(&line[..5])).map(|line| line.to_owned() + "\n").collect()
}

/// The grammar with a second entry of so many tokens, which no text has.
pub fn padded(text: &str, count: usize) -> String {
    format!("{text}pub padding = {};\n", "\"§\" ".repeat(count))
}

fn visibility(rule: &Rule) -> &'static str {
    if rule.is_pub { "pub " } else { "" }
}

struct Decorator {
    rng: Rng,
    action_count: usize,
}

impl Decorator {
    fn rule(&mut self, rule: &Rule, has_spans: bool) -> String {
        let is_typed = rule.is_pub || self.rng.u8(..6) > 0;
        let inline = if !rule.is_pub && self.rng.u8(..3) == 0 { "#[inline] " } else { "" };
        let alternative = |alternative: &Alternative| {
            let (symbols, labels) = self.sequence(alternative, has_spans, is_typed);
            if is_typed { format!("{symbols}=> {{ {} }}", self.call(&labels)) } else { symbols }
        };
        let alternatives: Vec<String> = rule.alternatives.iter().map(alternative).collect();
        let (name, value) = (&rule.name.text, if is_typed { " -> Node" } else { "" });
        format!("{inline}{}{name}{value} = {};\n", visibility(rule), alternatives.join("\n    | "))
    }

    /// The elements of an alternative, and its labels. Each action and effect uses every label that it sees.
    fn sequence(&mut self, alternative: &Alternative, has_spans: bool, has_labels: bool) -> (String, Vec<String>) {
        let mut text = alternative.prec.as_ref().map_or_else(String::new, |level| format!("#[prec({level})] "));
        let mut labels = Vec::new();
        for element in alternative.elements.iter().map(Some).chain([None]) {
            match self.rng.u8(..14) {
                0 => write!(text, "@{{ {}; }} ", self.call(&labels)).unwrap(),
                1..=3 if has_spans && has_labels => {
                    labels.push(format!("v{}", labels.len()));
                    write!(text, "v{}:{} ", labels.len() - 1, if self.rng.bool() { "@span" } else { "@text" }).unwrap();
                }
                _ => {}
            }
            let Some(element) = element else { break };
            let (attributes, term, has_one_type) = self.term(&element.term, has_spans);
            text += attributes;
            if has_labels && has_one_type && self.rng.u8(..5) > 0 {
                labels.push(format!("v{}", labels.len()));
                write!(text, "v{}:", labels.len() - 1).unwrap();
            }
            write!(text, "{term} ").unwrap();
        }
        (text, labels)
    }

    /// A term's attributes, its text, and whether it can be labelled.
    fn term(&mut self, term: &Term, has_spans: bool) -> (&'static str, String, bool) {
        match &term.kind {
            TermKind::Repeat(repeat) => self.repeat(repeat, has_spans),
            TermKind::Group(alternatives) if alternatives.len() == 1 => {
                ("", format!("({})", self.sequence(&alternatives[0], has_spans, true).0), term_has_one_type(term))
            }
            TermKind::Group(alternatives) if has_spans && !term_has_one_type(term) => {
                let with_text = |alternative| self.sequence(alternative, false, false).0 + "t:@text";
                ("", format!("({})", alternatives.iter().map(with_text).collect::<Vec<_>>().join(" | ")), true)
            }
            TermKind::Group(_) => ("", term.to_string(), term_has_one_type(term)),
            _ => match self.rng.u8(..16) {
                0 => ("", format!("same<{term}>"), true),
                1 if has_spans => ("", format!("noted<{term}>"), true),
                _ => ("", term.to_string(), true),
            },
        }
    }

    fn repeat(&mut self, repeat: &Repeat, has_spans: bool) -> (&'static str, String, bool) {
        let (_, item, has_one_type) = self.term(&repeat.item, has_spans);
        let text = match (repeat.count, &repeat.separator) {
            (Count::ZeroOrOne, _) if !repeat.greedy && has_one_type && self.rng.u8(..3) == 0 => {
                format!("maybe<{item}>")
            }
            (Count::Between(..), _) => unreachable!("the random grammars have no counts"),
            (Count::ZeroOrOne, _) => format!("{item}?"),
            (Count::ZeroOrMore, None) => format!("{item}*"),
            (Count::OneOrMore, None) => format!("{item}+"),
            (Count::ZeroOrMore, Some(separator)) => format!("{item} ** {separator}"),
            (Count::OneOrMore, Some(separator)) => format!("{item} ++ {separator}"),
        };
        let attributes = if repeat.greedy { "#[greedy] " } else { "" };
        (if repeat.trailing { "#[trailing] " } else { attributes }, text, has_one_type)
    }

    fn call(&mut self, labels: &[String]) -> String {
        self.action_count += 1;
        let arguments: String = labels.iter().map(|label| format!("&{label},")).collect();
        let (method, mark) = if self.rng.u8(..5) == 0 { ("attempt", "?") } else { ("act", "") };
        format!("trace.{method}(\"n{}\", &[{arguments}]){mark}", self.action_count)
    }
}

/// Whether each choice within `term` is between fixed texts.
fn term_has_one_type(term: &Term) -> bool {
    let is_text = |term: &&Term| matches!(term.kind, TermKind::Text(_));
    match &term.kind {
        TermKind::Group(alternatives) if alternatives.len() > 1 => term.children().iter().all(is_text),
        _ => term.children().into_iter().all(term_has_one_type),
    }
}
