//! The grammar as written.

use super::Options;
use grammar_cfg::{Associativity, Collect, Guard, SpanRange, Until};
use proc_macro2::{Group, Ident, Span, TokenStream};

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The `#![…]` lines.
    pub options: Options,
    /// The `mod` line, which a `.grammar` file may leave out.
    pub module: Option<Module>,
    /// The `use` items, whole.
    pub uses: Vec<TokenStream>,
    /// The `context` items.
    pub contexts: Vec<Context>,
    /// The type of the `error` item.
    pub error_type: Option<TokenStream>,
    /// The `token` and `skip` items of every mode, or the arms of the `extern` block.
    pub tokens: Vec<TokenItem>,
    /// The names of the `mode` blocks.
    pub modes: Vec<Name>,
    /// The token type of the `extern` block.
    pub extern_type: Option<TokenStream>,
    /// The lines of the `precedence` block, the loosest first.
    pub precedence: Vec<PrecedenceLine>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// Whether some item could not be read.
    pub is_broken: bool,
    /// Whether such an item was no rule, and so is missing altogether.
    pub lacks_items: bool,
    /// The names that such items may have defined. Using one is no second mistake.
    pub broken_names: Vec<Name>,
}

impl Grammar {
    /// The entry rules, with their positions: the `pub` ones, or else the first.
    pub fn entries(&self) -> Vec<(usize, &Rule)> {
        let any_pub = self.rules.iter().any(|rule| rule.is_pub);
        let is_entry = |&(position, rule): &(usize, &Rule)| if any_pub { rule.is_pub } else { position == 0 };
        self.rules.iter().enumerate().filter(is_entry).filter(|(_, rule)| rule.parameters.is_empty()).collect_vec()
    }
}

/// The `mod` line.
#[derive(Clone, Debug)]
pub struct Module {
    /// Its attributes and visibility.
    pub prefix: TokenStream,
    /// Its name.
    pub name: Ident,
    /// Its generic parameters, each with its bounds, lifetimes first. `'input` is never among them.
    pub generics: Vec<TokenStream>,
    /// The same without their bounds.
    pub generic_names: Vec<TokenStream>,
    /// Its `where` clause, or nothing.
    pub where_clause: TokenStream,
}

/// `context name: Type;`
#[derive(Clone, Debug)]
pub struct Context {
    /// What actions call it.
    pub name: Ident,
    /// Its type.
    pub value_type: TokenStream,
}

/// The name of a rule, token, mode or precedence, without `r#` or `< >`.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it stands.
    pub span: SpanRange,
}

/// A literal or a pattern.
#[derive(Clone, Debug)]
pub struct Text {
    /// What is between the quotes, with escapes undone.
    pub value: String,
    /// Whether it is a raw string.
    pub is_regex: bool,
    /// Whether it has the suffix `i`.
    pub ignore_case: bool,
    /// Where it stands.
    pub span: Span,
}

/// A `token` or `skip` item, or an arm of the `extern` block.
#[derive(Clone, Debug, Default)]
pub struct TokenItem {
    /// Its doc comment.
    pub docs: String,
    /// Its name. A `skip` may have none, and an `extern` arm may have a literal instead.
    pub name: Option<Name>,
    /// Its literal or pattern. Only a named `extern` arm has none.
    pub text: Option<Text>,
    /// Whether it is a `skip`.
    pub is_skipped: bool,
    /// The `mode` block that it stands in.
    pub mode: Option<Name>,
    /// How an `extern` lexer's token is told.
    pub arm: Option<ExternArm>,
    /// `#[display]`.
    pub display: Option<String>,
    /// `#[priority]`, or 0.
    pub priority: i64,
    /// `#[before]` or `#[not_before]`.
    pub guard: Option<Guard>,
    /// `#[until]`.
    pub until: Option<Until>,
    /// `#[also]`.
    pub also: Vec<Text>,
    /// `#[push]`.
    pub push: Option<Name>,
    /// `#[pop]`.
    pub pop: bool,
    /// Its name, or else its text.
    pub span: SpanRange,
}

/// The right side of an arm of the `extern` block.
#[derive(Clone, Debug)]
pub struct ExternArm {
    /// A Rust pattern for the lexer's token.
    pub pattern: TokenStream,
    /// The type of its value and the block that makes it. Without them its value is its text.
    pub value: Option<(TokenStream, Group)>,
}

/// A line of the `precedence` block.
#[derive(Clone, Debug)]
pub struct PrecedenceLine {
    /// Its first word.
    pub associativity: Associativity,
    /// What it lists.
    pub operators: Vec<Operator>,
    /// The line.
    pub span: SpanRange,
}

/// What a `precedence` line or `#[prec]` can name.
#[derive(Clone, Debug)]
pub enum Operator {
    /// A token by its text.
    Text(Text),
    /// A named token, or a name that exists only in the `precedence` block.
    Name(Name),
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its doc comment.
    pub docs: String,
    /// Whether it is an entry point by `pub`.
    pub is_pub: bool,
    /// Whether it has `#[inline]`.
    pub is_inline: bool,
    /// Its name.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Name>,
    /// The type after `->`.
    pub value_type: Option<TokenStream>,
    /// Its alternatives. There are none if they could not be read.
    pub alternatives: Vec<Alternative>,
}

/// An alternative of a rule or of a group.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its sequence.
    pub elements: Vec<Element>,
    /// `#[prec]`.
    pub prec: Option<Operator>,
    /// What follows `=>`.
    pub ending: Ending,
    /// Its sequence, or if that is empty, the token nearest to it.
    pub span: SpanRange,
}

/// How an alternative ends.
#[derive(Clone, Debug)]
pub enum Ending {
    /// With no `=>`: it passes on its values.
    Pass,
    /// `=> { … }`.
    Action(Group),
    /// `=> [ … ]`.
    Template(Vec<TemplateItem>),
}

/// A part of a template.
#[derive(Clone, Debug)]
pub enum TemplateItem {
    /// A string.
    Text(String),
    /// A label.
    Label(Ident),
}

/// A term with its label.
#[derive(Clone, Debug)]
pub struct Element {
    /// What stands before `:`.
    pub label: Option<Ident>,
    /// The `mut` before the label.
    pub mutability: Option<Ident>,
    /// What is matched.
    pub term: Term,
}

/// A symbol, with any suffix.
#[derive(Clone, Debug)]
pub struct Term {
    /// What it is.
    pub kind: TermKind,
    /// Where it stands.
    pub span: SpanRange,
}

/// The forms of a term.
#[derive(Clone, Debug)]
pub enum TermKind {
    /// A literal or a pattern.
    Text(Text),
    /// A rule, token or parameter, and its arguments.
    Name(Name, Vec<Term>),
    /// `(a | b)`, and the inside of `[…]` and `{…}`.
    Group(Vec<Alternative>),
    /// `x?`, `x*`, `x+`, `x ** y`, `x ++ y`, `[…]` or `{…}`.
    Repeat(Box<Repeat>),
    /// `@span`.
    Span,
    /// `@text`.
    Matched,
    /// `@error`.
    Error,
    /// `@{ … }`.
    Effect(Group),
}

/// An optional or a repetition.
#[derive(Clone, Debug)]
pub struct Repeat {
    /// What is repeated.
    pub item: Term,
    /// How often.
    pub count: Count,
    /// What stands between the items.
    pub separator: Option<Term>,
    /// Whether it has `#[trailing]`.
    pub trailing: bool,
    /// Whether it has `#[greedy]`.
    pub greedy: bool,
    /// Whether it is written `[…]` or `{…}`.
    pub is_bracketed: bool,
}

/// How often an item may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `?`.
    ZeroOrOne,
    /// `*` or `**`.
    ZeroOrMore,
    /// `+` or `++`.
    OneOrMore,
}

impl Operator {
    /// Where it stands.
    pub fn span(&self) -> SpanRange {
        match self {
            Operator::Text(text) => text.span.into(),
            Operator::Name(name) => name.span,
        }
    }
}

impl Rule {
    /// Whether some alternative ends in a template, which makes the rule's type `Output`.
    pub fn has_template(&self) -> bool {
        self.alternatives.iter().any(|alternative| matches!(alternative.ending, Ending::Template(_)))
    }
}

impl Alternative {
    /// Calls `visit` on its elements at any depth, each before those inside it.
    pub fn walk_elements(&mut self, visit: &mut dyn FnMut(&mut Element)) {
        fn inside(term: &mut Term, visit: &mut dyn FnMut(&mut Element)) {
            match &mut term.kind {
                TermKind::Group(alternatives) => alternatives.iter_mut().for_each(|inner| inner.walk_elements(visit)),
                _ => term.children_mut().into_iter().for_each(|child| inside(child, visit)),
            }
        }
        for element in &mut self.elements {
            visit(element);
            inside(&mut element.term, visit);
        }
    }
}

impl Term {
    /// The terms directly inside this one.
    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Name(_, arguments) => arguments.iter().collect_vec(),
            TermKind::Group(alternatives) => alternatives.iter().flat_map(|a| &a.elements).map_vec(|e| &e.term),
            TermKind::Repeat(repeat) => std::iter::once(&repeat.item).chain(&repeat.separator).collect_vec(),
            _ => Vec::new(),
        }
    }

    /// The terms directly inside this one, to change.
    pub fn children_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            TermKind::Name(_, arguments) => arguments.iter_mut().collect_vec(),
            TermKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|a| &mut a.elements).map_vec(|e| &mut e.term)
            }
            TermKind::Repeat(repeat) => std::iter::once(&mut repeat.item).chain(&mut repeat.separator).collect_vec(),
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this term and on every term inside it, parents first.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Term)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }
}
