//! Seeded random grammars with labels, as data that no code of the product has read, and inputs for them.
//!
//! The rules are `r0`, `r1`, …. A label is `l0`, `l1`, … where an action could use it, and `m0` or `m1` inside brackets.

#![allow(dead_code, reason = "the build script and the test each use a part")]

use fastrand::Rng;

/// Each token as rules write it, and its text. Those in quotes are fixed text.
pub const TOKENS: [(&str, &str); 8] =
    [("A", "a"), ("B", "b"), ("C", "c"), ("D", "d"), ("\",\"", ","), ("\";\"", ";"), ("\"-\"", "-"), ("\"k\"", "k")];

/// The position of the first literal among [`TOKENS`].
pub const LITERALS: usize = 4;

const PRELUDE: &str = r#"#![allow(unused)] skip " ";
    #[also("k")] token A = r"[aA]"; token B = r"[bB]"; token C = r"[cC]"; token D = r"[dD]";
"#;

/// The alternatives of each rule.
pub struct Grammar {
    pub seed: u64,
    pub rules: Vec<Vec<Alternative>>,
    inlined: Vec<bool>,
}

pub struct Alternative {
    pub elements: Vec<(Option<String>, Term)>,
    pub name: Option<String>,
}

pub enum Term {
    Token(usize),
    Rule(usize),
    Error,
    /// An effect, which has no node.
    Effect,
    Group(Vec<Alternative>),
    Repeat {
        item: Box<Term>,
        least: usize,
        most: usize,
        separator: Option<Box<Term>>,
        is_trailing: bool,
    },
}

/// The `most` of a repetition that has none.
pub const ANY: usize = usize::MAX;

/// An endless series. Unless it `is_wild`, it has nothing whose value actions could not compare with a node.
pub fn grammars(is_wild: bool) -> impl Iterator<Item = Grammar> {
    (0..).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        // Many rules with few alternatives make the long chains of unit rules that the tables have shortcuts for.
        let count = if rng.u8(..5) == 0 { 7 } else { rng.usize(1..=3) };
        let inlined = (0..count).map(|rule| rule > 0 && rng.u8(..5) == 0).collect();
        let mut writer = Writer { rng, count, is_wild };
        Grammar { seed, rules: (0..count).map(|rule| writer.rule(rule)).collect(), inlined }
    })
}

struct Writer {
    rng: Rng,
    count: usize,
    is_wild: bool,
}

impl Writer {
    fn rule(&mut self, rule: usize) -> Vec<Alternative> {
        let (named, is_chained) = (self.rng.choice([0, 2, 4, 4]).unwrap(), self.count > 3 && rule + 1 < self.count);
        let count = self.rng.usize(1..=if is_chained { 2 } else { 3 });
        let alternative = |position| {
            let mut elements = match position {
                0 if is_chained => vec![Term::Rule(rule + 1)],
                // The first alternative uses only later rules, so that every rule can finish.
                0 => self.sequence(rule + 1, 2),
                _ => self.sequence(0, if is_chained { 0 } else { 2 }),
            };
            let name = (self.rng.u8(..4) < named).then(|| format!("N{position}"));
            // A lone rule may be a variant, which has no method for a label.
            let is_lone = matches!(*elements, [Term::Rule(_)]) && name.is_none();
            if self.is_wild && !is_lone && self.rng.u8(..12) == 0 {
                elements.insert(
                    self.rng.usize(..=elements.len()),
                    if self.rng.bool() { Term::Effect } else { Term::Error },
                );
            }
            let is_lone = is_lone || matches!(*elements, [Term::Effect, Term::Rule(_)] | [Term::Rule(_), Term::Effect]);
            let mut labels = ["l0", "l1", "l2", "l3", "l4", "l5"];
            self.rng.shuffle(&mut labels[..elements.len().max(2)]);
            Alternative { elements: self.labelled(elements, &labels, if is_lone { 0 } else { 3 }), name }
        };
        (0..count).map(alternative).collect()
    }

    /// Each term gets the label of its position, with a chance of so many in four.
    fn labelled(&mut self, terms: Vec<Term>, labels: &[&str], chance: u8) -> Vec<(Option<String>, Term)> {
        let label = |(term, &label): (Term, &&str)| {
            let label = if self.rng.u8(..12) == 0 && self.is_wild { "_" } else { label };
            ((self.rng.u8(..4) < chance && !matches!(term, Term::Effect)).then(|| label.to_owned()), term)
        };
        terms.into_iter().zip(labels).map(label).collect()
    }

    fn sequence(&mut self, least_rule: usize, depth: usize) -> Vec<Term> {
        (0..self.rng.choice([0, 1, 2, 2, 3, 3, 4, 4]).unwrap()).map(|_| self.term(least_rule, depth)).collect()
    }

    fn term(&mut self, least_rule: usize, depth: usize) -> Term {
        match if depth == 0 { 9 } else { self.rng.u8(..9) } {
            0 => self.group(least_rule, depth),
            1..=3 => {
                let bounds = [(0, 1), (0, 1), (0, ANY), (0, ANY), (1, ANY), (1, ANY), (2, 3)];
                let (least, most) = self.rng.choice(bounds).unwrap();
                let separator = (most == ANY && self.rng.bool()).then(|| Box::new(self.part(least_rule, depth)));
                let is_trailing = separator.is_some() && self.rng.u8(..3) == 0;
                Term::Repeat { item: Box::new(self.part(least_rule, depth)), least, most, separator, is_trailing }
            }
            _ => self.symbol(least_rule),
        }
    }

    fn part(&mut self, least_rule: usize, depth: usize) -> Term {
        if self.rng.u8(..3) == 0 { self.group(least_rule, depth) } else { self.symbol(least_rule) }
    }

    fn group(&mut self, least_rule: usize, depth: usize) -> Term {
        let (count, chance) = (self.rng.usize(1..=2), self.rng.choice([0, 2, 4]).unwrap());
        let alternative = |_| {
            let length = self.rng.usize(3 - count..=2);
            let mut terms: Vec<_> = (0..length).map(|_| self.term(least_rule, depth - 1)).collect();
            // An action is given only the whole text of several literals.
            if !self.is_wild && !matches!(*terms, [Term::Token(_)]) && terms.iter().all(Term::is_fixed_text) {
                terms[0] = Term::Token(self.rng.usize(..LITERALS));
            }
            let labels = if self.rng.bool() { ["m0", "m1"] } else { ["m1", "m0"] };
            Alternative { elements: self.labelled(terms, &labels, chance), name: None }
        };
        Term::Group((0..count).map(alternative).collect())
    }

    fn symbol(&mut self, least_rule: usize) -> Term {
        if least_rule < self.count && self.rng.u8(..3) == 0 {
            return Term::Rule(self.rng.usize(least_rule..self.count));
        }
        // The fewer there are, the more often one stands twice.
        let token = self.rng.usize(..TOKENS.len());
        Term::Token(if self.rng.bool() { token % 2 * LITERALS } else { token })
    }
}

impl Term {
    /// Whether it has no label, and nothing but literals.
    pub fn is_fixed_text(&self) -> bool {
        match self {
            Term::Token(token) => *token >= LITERALS,
            Term::Rule(_) | Term::Error => false,
            Term::Effect => true,
            Term::Group(alternatives) => {
                alternatives.iter().flat_map(|it| &it.elements).all(|it| it.0.is_none() && it.1.is_fixed_text())
            }
            Term::Repeat { item, separator, .. } => {
                item.is_fixed_text() && separator.iter().all(|it| it.is_fixed_text())
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Term::Token(token) => TOKENS[*token].0.to_owned(),
            Term::Rule(rule) => format!("r{rule}"),
            Term::Error => "@error".to_owned(),
            Term::Effect => "@{}".to_owned(),
            Term::Group(alternatives) => format!("({})", join(alternatives.iter().map(Alternative::text), " | ")),
            Term::Repeat { item, least, most, separator, .. } => match (least, *most, separator) {
                (0, 1, _) => format!("{}?", item.text()),
                (_, ANY, None) => item.text() + ["*", "+"][*least],
                (_, _, None) => format!("{}{{{least},{most}}}", item.text()),
                (_, _, Some(separator)) => format!("{} {} {}", item.text(), ["**", "++"][*least], separator.text()),
            },
        }
    }
}

impl Alternative {
    fn text(&self) -> String {
        let element = |(label, term): &(Option<String>, Term)| {
            let attribute = if let Term::Repeat { is_trailing: true, .. } = term { "#[trailing] " } else { "" };
            format!("{attribute}{}{}", label.as_ref().map_or(String::new(), |label| format!("{label}:")), term.text())
        };
        join(self.elements.iter().map(element), " ")
    }
}

impl Grammar {
    /// In the notation, with views.
    pub fn with_views(&self) -> String {
        let ending = |_, it: &Alternative| it.name.as_ref().map_or(String::new(), |name| format!(" => {name}"));
        format!("#![syntax] {}", self.text("", &ending))
    }

    /// With an action for each alternative, which writes down what it is given.
    pub fn with_actions(&self) -> String {
        let ending = |rule, alternative: &Alternative| {
            let labels = alternative.elements.iter().filter_map(|element| element.0.as_ref());
            let labels = join(labels.map(|label| format!("({label:?}, &{label})")), ", ");
            format!(" => {{ log.add({rule}, {:?}, &[{labels}]) }}", alternative.name)
        };
        self.text(" -> &'input str", &ending) + "context log: &mut crate::log::Log;"
    }

    fn text(&self, value_type: &str, ending: &dyn Fn(usize, &Alternative) -> String) -> String {
        let rule = |(rule, alternatives): (usize, &Vec<Alternative>)| {
            let alternatives = join(alternatives.iter().map(|it| it.text() + &ending(rule, it)), "\n    | ");
            format!("{}r{rule}{value_type} = | {alternatives};\n", if self.inlined[rule] { "#[inline] " } else { "" })
        };
        PRELUDE.to_owned() + &join(self.rules.iter().enumerate().map(rule), "")
    }

    /// Sentences, and as many again with a few tokens changed.
    pub fn inputs(&self, count: usize) -> Vec<String> {
        let mut rng = Rng::with_seed(self.seed);
        let input = |number| {
            let mut words = Vec::new();
            self.spell(&Term::Rule(0), &mut rng, &mut 14, &mut words);
            for _ in 0..number % 2 * rng.usize(1..=3) {
                let (start, stray) = (rng.usize(..=words.len()), rng.choice(["a", "b", ",", ";", "k", "?", ""]));
                words.splice(start..words.len().min(start + rng.usize(..=2)), stray);
            }
            words.join(" ") + ["", " "][rng.usize(..2)]
        };
        (0..count).map(input).collect()
    }

    /// Once it has no `freedom` left, it takes the way that ends.
    fn spell(&self, term: &Term, rng: &mut Rng, freedom: &mut usize, words: &mut Vec<&str>) {
        let mut choose = |count: usize| if *freedom == 0 { 0 } else { (*freedom -= 1, rng.usize(..count)).1 };
        let alternatives = match term {
            Term::Token(0) => return words.push(if rng.u8(..4) == 0 { "k" } else { "a" }),
            Term::Token(token) => return words.push(TOKENS[*token].1),
            Term::Error => return words.push("?"),
            Term::Effect => return,
            Term::Rule(rule) => &self.rules[*rule],
            Term::Group(alternatives) => alternatives,
            Term::Repeat { item, least, most, separator, is_trailing } => {
                let count = (least + choose(4)).min(*most);
                for position in 1..=count {
                    self.spell(item, rng, freedom, words);
                    let is_due = position < count || *is_trailing && rng.bool();
                    separator.iter().filter(|_| is_due).for_each(|it| self.spell(it, rng, freedom, words));
                }
                return;
            }
        };
        let elements = &alternatives[choose(alternatives.len())].elements;
        elements.iter().for_each(|(_, term)| self.spell(term, rng, freedom, words));
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
