//! Each rule as a regular expression over the children of its node, with its marks as groups that capture.
//!
//! The expressions are Thompson's programs. They come from the grammar as written, and not from its productions: those
//! share a helper among equal EBNF, whatever its marks, so that a mark can never cause a conflict.

use crate::places::{Place, place_of};
use grammar_core::cfg::{Cfg, IndexVec, KindId, Token, TokenId, index_type};
use grammar_core::lower::MAX_INSTANCES;
use grammar_core::notation::{Alternative, Count, Grammar, Repeat, Role, Rule, Term, TermKind, Text};
use std::collections::HashMap;

index_type!(
    /// A rule, with its arguments if it has parameters.
    pub ShapeId
);

/// Past this many steps, `x{2,5}` is no longer written out, and counts as `x*`.
const MAX_STEPS: usize = 10_000;

/// How long a use of a rule with parameters may be, written out. Beyond it, that rule's marks are not seen.
const MAX_USE: usize = 10_000;

/// What a mark says of some children.
#[derive(Clone, Copy, PartialEq)]
pub enum Capture {
    Marked(Role),
    /// It is a token that has soft keywords, so here none of them is a keyword.
    Soft(TokenId),
}

/// A step of a program. Unless it says otherwise, the next follows, and after the last the children must be over.
pub enum Step {
    /// Takes a child that is one of these tokens.
    Token(Vec<TokenId>),
    /// Takes a child of this kind, whose own children have that shape.
    Rule(Option<KindId>, Option<ShapeId>),
    /// Goes on, or if that fails, goes there.
    Fork(usize),
    Jump(usize),
    Open(Capture),
    /// Ends the innermost capture.
    Close,
}

#[derive(Default)]
pub struct Shape {
    pub steps: Vec<Step>,
    /// Whether running it tells more than the children's kinds do.
    pub is_telling: bool,
    /// Whether the rule has `#[scope]`.
    pub is_scope: bool,
}

#[derive(Default)]
pub struct Shapes {
    pub all: IndexVec<ShapeId, Shape>,
    /// Those of the rules with no parameters.
    pub of_kinds: HashMap<KindId, ShapeId>,
    /// The tokens that have `#[refers]` somewhere.
    pub referring: Vec<TokenId>,
}

/// The marks of a grammar, by the place of what they are on.
pub struct Roles(HashMap<Place, Vec<Role>>);

impl Roles {
    pub fn new(grammar: &Grammar) -> Roles {
        let mut roles: HashMap<_, Vec<_>> = HashMap::new();
        grammar.marks.iter().for_each(|mark| roles.entry(place_of(mark.target)).or_default().push(mark.role));
        Roles(roles)
    }

    pub fn at(&self, place: &Place) -> &[Role] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }
}

impl Shapes {
    pub fn new(grammar: &Grammar, cfg: &Cfg, roles: &Roles) -> Shapes {
        let kind = |name| cfg.rules.iter().find(|rule| rule.kind.is_some() && rule.plain_name() == name)?.kind;
        let rules = grammar.rules.iter().map(|rule| (&*rule.name.text, (rule, kind(&rule.name.text)))).collect();
        let (shapes, instances, pending, steps) = Default::default();
        let mut writer = Writer { cfg, roles, rules, shapes, instances, pending, steps, is_telling: false };
        for rule in grammar.rules.iter().filter(|rule| rule.parameters.is_empty()) {
            let shape = writer.add(rule, &[]);
            writer.shapes.of_kinds.extend(writer.rules[&*rule.name.text].1.map(|kind| (kind, shape)));
        }
        while let Some((shape, alternatives)) = writer.pending.pop() {
            writer.choice(&alternatives);
            let shape = &mut writer.shapes.all[shape];
            (shape.steps, shape.is_telling) =
                (std::mem::take(&mut writer.steps), std::mem::take(&mut writer.is_telling));
        }
        writer.shapes
    }
}

struct Writer<'g> {
    cfg: &'g Cfg,
    roles: &'g Roles,
    rules: HashMap<&'g str, (&'g Rule, Option<KindId>)>,
    shapes: Shapes,
    /// By a use of a rule with parameters, and the marks in its arguments.
    instances: HashMap<String, ShapeId>,
    pending: Vec<(ShapeId, Vec<Alternative>)>,
    /// Those of the shape that is being written.
    steps: Vec<Step>,
    is_telling: bool,
}

impl Writer<'_> {
    fn add(&mut self, rule: &Rule, arguments: &[Term]) -> ShapeId {
        let is_scope = self.roles.at(&place_of(rule.name.span)).contains(&Role::Scope);
        let shape = self.shapes.all.push(Shape { is_scope, ..Shape::default() });
        self.pending.push((shape, rule.instantiate(arguments)));
        shape
    }

    fn choice(&mut self, alternatives: &[Alternative]) {
        let mut exits = Vec::new();
        for (position, alternative) in alternatives.iter().enumerate() {
            let fork = (position + 1 < alternatives.len()).then(|| self.forwards(Step::Fork));
            for element in &alternative.elements {
                let roles = self.roles.at(&place_of(element.term.span)).iter().map(|&role| Capture::Marked(role));
                // A scope holds a whole repetition. Any other mark is on each item, and on no separator.
                let (scope, others): (Vec<_>, Vec<_>) = roles.partition(|&it| it == Capture::Marked(Role::Scope));
                self.capturing(&scope, |writer| writer.term(&element.term, &others));
            }
            exits.extend(fork.map(|_| self.forwards(Step::Jump)));
            self.land(fork);
        }
        self.land(exits);
    }

    fn term(&mut self, term: &Term, captures: &[Capture]) {
        match &term.kind {
            TermKind::Repeat(repeat) => self.repeat(repeat, captures),
            TermKind::Group(alternatives) => self.capturing(captures, |writer| writer.choice(alternatives)),
            TermKind::Text(text) => self.token(&|token| is_written(token, text), captures),
            TermKind::Name(name, arguments) => match self.rules.get(&*name.text) {
                None => self.token(&|token| token.written == name.text, captures),
                Some(&(rule, kind)) => {
                    let shape = if arguments.is_empty() { None } else { self.instance(rule, term, arguments) };
                    self.capturing(captures, |writer| writer.steps.push(Step::Rule(kind, shape)));
                }
            },
            TermKind::End => self.token(&|token| token.written == "@end", &[]),
            // What `@error` stands for is no child here, as nothing is that recovery gives up.
            TermKind::Error | TermKind::Span | TermKind::Matched | TermKind::Effect(_) => {}
        }
    }

    fn token(&mut self, is_meant: &dyn Fn(&Token) -> bool, captures: &[Capture]) {
        let (mut tokens, mut soft) = (Vec::new(), None);
        for (id, token) in self.cfg.tokens.entries().filter(|(_, token)| is_meant(token)) {
            tokens.push(id);
            tokens.extend(&token.soft_keywords);
            soft = soft.or((!token.soft_keywords.is_empty()).then_some(Capture::Soft(id)));
            if captures.contains(&Capture::Marked(Role::Refers)) && !self.shapes.referring.contains(&id) {
                self.shapes.referring.push(id);
            }
        }
        self.capturing(&[captures, soft.as_slice()].concat(), |writer| writer.steps.push(Step::Token(tokens)));
    }

    fn instance(&mut self, rule: &Rule, term: &Term, arguments: &[Term]) -> Option<ShapeId> {
        let mut key = term.to_string();
        for argument in arguments {
            argument.walk(&mut |inner| key += &format!("{:?}", self.roles.at(&place_of(inner.span))));
        }
        if !self.instances.contains_key(&key) && key.len() <= MAX_USE && self.instances.len() < MAX_INSTANCES {
            let shape = self.add(rule, arguments);
            self.instances.insert(key.clone(), shape);
        }
        self.is_telling = true;
        self.instances.get(&key).copied()
    }

    fn repeat(&mut self, repeat: &Repeat, captures: &[Capture]) {
        let (least, most) = match repeat.count {
            Count::ZeroOrOne => (0, Some(1)),
            Count::ZeroOrMore => (0, None),
            Count::OneOrMore => (1, None),
            Count::Between(least, most) => (least, most),
        };
        let (mut exits, last) = (Vec::new(), most.unwrap_or(least).max(1));
        for count in 1..=last {
            let is_cut_short = count < last && self.steps.len() > MAX_STEPS;
            exits.extend((count > least).then(|| self.forwards(Step::Fork)));
            let start = self.steps.len();
            self.term(&repeat.item, captures);
            if is_cut_short || count == last && most.is_none() {
                exits.push(self.forwards(Step::Fork));
                repeat.separator.iter().for_each(|separator| self.term(separator, &[]));
                exits.extend(repeat.trailing.then(|| self.forwards(Step::Fork)));
                self.steps.push(Step::Jump(start));
                break;
            }
        }
        self.land(exits);
    }

    fn capturing(&mut self, captures: &[Capture], write: impl FnOnce(&mut Self)) {
        self.is_telling |= !captures.is_empty();
        self.steps.extend(captures.iter().map(|&capture| Step::Open(capture)));
        write(self);
        self.steps.extend(captures.iter().map(|_| Step::Close));
    }

    /// Adds a fork or a jump whose target is not yet known, and gives its position.
    fn forwards(&mut self, step: fn(usize) -> Step) -> usize {
        self.steps.push(step(usize::MAX));
        self.steps.len() - 1
    }

    /// Makes the forks and jumps at these positions go to the next step.
    fn land(&mut self, positions: impl IntoIterator<Item = usize>) {
        let here = self.steps.len();
        for position in positions {
            if let Step::Fork(target) | Step::Jump(target) = &mut self.steps[position] {
                *target = here;
            }
        }
    }
}

/// Whether `token` has this literal or pattern. Several may, in other modes, but only one is ever found in its place.
fn is_written(token: &Token, text: &Text) -> bool {
    token.pattern().is_some_and(|pattern| {
        let is_same = pattern.text == text.value
            || pattern.ignore_case && pattern.text.to_lowercase() == text.value.to_lowercase();
        is_same && pattern.is_regex == text.is_regex
    })
}
