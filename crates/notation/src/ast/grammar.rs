//! The grammar as written.

use super::{EditorMark, Layout, Name, Operator, Options, Piece, Text, TokenItem};
use grammar_cfg::{Associativity, Collect, Diagnostic, FileId, IndexVec, Label, SpanRange};
use proc_macro2::{Group, Ident, TokenStream};
use std::path::PathBuf;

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
    /// The `token` and `skip` items of every mode, the arms of the `extern` block, and the tokens that `layout` declares.
    pub tokens: Vec<TokenItem>,
    /// The names of the `mode` blocks, each once.
    pub modes: Vec<Name>,
    /// The `pattern` items.
    pub pieces: Vec<Piece>,
    /// What the `contextual` items list.
    pub contextual: Vec<Operator>,
    /// What the `reserved` items list.
    pub reserved: Vec<Operator>,
    /// The `layout` block.
    pub layout: Option<Layout>,
    /// The token type of the `extern` block.
    pub extern_type: Option<TokenStream>,
    /// The lines of the `precedence` block, the loosest first.
    pub precedence: Vec<PrecedenceLine>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The name before each `|=`.
    pub extended: Vec<Name>,
    /// The marks for editors.
    pub marks: Vec<EditorMark>,
    /// The files that it includes, directly or not.
    pub files: IndexVec<FileId, IncludedFile>,
    /// Those that it names, but that could not be read.
    pub missing_files: Vec<PathBuf>,
    /// The options that its `#[cfg]`s ask about, each once, and with the tokens of its first mention.
    pub cfg_options: Vec<(CfgOption, TokenStream)>,
    /// Whether some `include` could not be read. Nothing can then be said about the rest.
    pub lacks_files: bool,
    /// Whether some item could not be read.
    pub is_broken: bool,
    /// Whether such an item was no rule, and so is missing altogether.
    pub lacks_items: bool,
    /// The names that such items may have defined. Using one is no second mistake.
    pub broken_names: Vec<Name>,
    /// The alternatives of such items, less what could not be read. They are only for an editor.
    pub salvaged: Vec<Alternative>,
}

impl Grammar {
    /// The error that the macro gives if there is no `mod` line.
    pub fn lacks_module(&self) -> Option<Diagnostic> {
        if self.module.is_some() || self.is_broken {
            return None;
        }
        let span = self.rules.first().map(|rule| rule.name.span).unwrap_or_default();
        let error = Diagnostic::error(span, "the grammar has no `mod` line");
        Some(error.help("start it with the name of the module to generate, as in `pub mod parser;`"))
    }

    /// The entry rules, with their positions: the `pub` ones, or else the first.
    pub fn entries(&self) -> Vec<(usize, &Rule)> {
        let any_pub = self.rules.iter().any(|rule| rule.is_pub);
        let is_entry = |&(position, rule): &(usize, &Rule)| if any_pub { rule.is_pub } else { position == 0 };
        self.rules.iter().enumerate().filter(is_entry).filter(|(_, rule)| rule.parameters.is_empty()).collect_vec()
    }
}

/// A file that `include` names.
#[derive(Clone, Debug)]
pub struct IncludedFile {
    /// The path by which it was opened.
    pub path: PathBuf,
    /// Its text, with LF at the ends of its lines.
    pub text: String,
}

/// What `#[cfg]` can ask about: `unix`, or `feature = "json"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CfgOption {
    /// What stands before any `=`.
    pub name: String,
    /// The string after it.
    pub value: Option<String>,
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
    /// Where its name stands.
    pub span: SpanRange,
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

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its doc comment.
    pub docs: String,
    /// Whether it is an entry point by `pub`.
    pub is_pub: bool,
    /// Whether it has `#[inline]`.
    pub is_inline: bool,
    /// `#[display]`.
    pub display: Option<String>,
    /// Its name.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Name>,
    /// The type after `->`.
    pub value_type: Option<TokenStream>,
    /// Its alternatives, and then those that `|=` adds. There are none if they could not be read.
    pub alternatives: Vec<Alternative>,
}

/// An alternative of a rule or of a group.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its doc comment.
    pub docs: String,
    /// Its sequence.
    pub elements: Vec<Element>,
    /// `#[prec]`.
    pub prec: Option<Operator>,
    /// `#[yields]` and `#[prec(())]`.
    pub settling: Settling,
    /// `#[prefer]`, and where it stands.
    pub preference: Option<(i32, SpanRange)>,
    /// What follows `=>`.
    pub ending: Ending,
    /// Its sequence, or if that is empty, the token nearest to it.
    pub span: SpanRange,
}

/// What an alternative needs to settle its conflicts as Yacc does.
#[derive(Clone, Debug, Default)]
pub struct Settling {
    /// The tokens that `#[yields]` lists.
    pub yields: Vec<Lookahead>,
    /// `#[prec(())]`: it has no level, whatever its last token has.
    pub has_no_level: bool,
}

/// What `#[yields]` can list.
#[derive(Clone, Debug)]
pub enum Lookahead {
    /// A token, by its name or text.
    Token(Operator),
    /// `@end`.
    End,
    /// `@error`.
    Error,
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
    /// `=> Name`: it passes on its values too, and has a view of its own.
    Named(Name),
}

/// A part of a template.
#[derive(Clone, Debug)]
pub enum TemplateItem {
    /// A string.
    Text(String),
    /// A label.
    Label(Ident, SpanRange),
}

/// A term with its label.
#[derive(Clone, Debug)]
pub struct Element {
    /// What stands before `:`.
    pub label: Option<Label>,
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
    /// `x?`, `x*`, `x+`, `x ** y`, `x ++ y`, `x{2,5}`, `[…]` or `{…}`.
    Repeat(Box<Repeat>),
    /// `@span`.
    Span,
    /// `@text`.
    Matched,
    /// `@error`.
    Error,
    /// `@end`.
    End,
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
    /// `{2,5}`: the least and the most. With no most, the least is two or more.
    Between(usize, Option<usize>),
}

impl Rule {
    /// Its alternatives, with `arguments` in place of its parameters.
    pub fn instantiate(&self, arguments: &[Term]) -> Vec<Alternative> {
        fn substitute(term: &mut Term, parameters: &[Name], arguments: &[Term]) {
            if let TermKind::Name(name, _) = &term.kind
                && let Some(position) = parameters.iter().position(|parameter| parameter.text == name.text)
            {
                term.kind = arguments[position].kind.clone();
            } else {
                term.children_mut().into_iter().for_each(|child| substitute(child, parameters, arguments));
            }
        }
        let mut alternatives = self.alternatives.clone();
        for element in alternatives.iter_mut().flat_map(|alternative| &mut alternative.elements) {
            substitute(&mut element.term, &self.parameters, arguments);
        }
        alternatives
    }

    /// Whether some alternative ends in a template, which makes the rule's type `Output`.
    pub fn has_template(&self) -> bool {
        self.alternatives.iter().any(|alternative| matches!(alternative.ending, Ending::Template(_)))
    }
}

impl Element {
    /// Whether its label gives a name to anything.
    pub fn is_bound(&self) -> bool {
        self.label.as_ref().is_some_and(|label| !label.bindings().is_empty())
    }
}

impl Alternative {
    /// One with no elements, attributes or ending.
    pub fn empty(span: SpanRange) -> Self {
        let (docs, elements, settling) = Default::default();
        Self { docs, elements, prec: None, settling, preference: None, ending: Ending::Pass, span }
    }

    /// Whether it has neither an action nor a template.
    pub fn passes(&self) -> bool {
        matches!(self.ending, Ending::Pass | Ending::Named(_))
    }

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
