//! A grammar that is ready to be served, and a text that it has parsed.

use super::shapes::{Roles, Shapes};
use crate::places::place_of;
use grammar_core::Compiled;
use grammar_core::cfg::{Cfg, IndexVec, KindId, TokenId};
use grammar_core::notation::{Grammar, Role};
use grammar_drivers::{Error, Tree};
use grammar_interpreter::Interpreter;

pub(super) type Node<'t> = grammar_drivers::Node<'t, KindId>;

/// A parser, and the marks of its grammar.
pub struct Language {
    parser: grammar_interpreter::Language,
    entry: usize,
    pub(super) shapes: Shapes,
    /// The `#[highlight]` on the declaration of each token.
    pub(super) highlights: IndexVec<TokenId, Option<&'static str>>,
}

impl Language {
    /// That of the `entry` at this position of a `grammar` that was read on this thread, unless it cannot be served.
    pub fn new(grammar: &Grammar, compiled: Compiled, entry: usize) -> Result<Language, String> {
        let (cfg, roles) = (&compiled.choice.cfg, Roles::new(grammar));
        if cfg.is_extern() {
            return Err("a grammar with an `extern` lexer cannot be served, since that lexer is Rust".to_owned());
        }
        if cfg.is_bytes {
            return Err("a grammar with `#![bytes]` cannot be served, since an editor holds text".to_owned());
        }
        let highlight = |role: &Role| if let Role::Highlight(kind) = *role { Some(kind) } else { None };
        let highlights = cfg.tokens.iter().map(|it| roles.at(&place_of(it.span)).iter().find_map(highlight));
        // An undeclared token has the span of its first use, whose marks are only for that use.
        let is_declared = (0..).map(|id| (1..=grammar.tokens.len()).contains(&id));
        let highlights = highlights.zip(is_declared).map(|(kind, is_declared)| kind.filter(|_| is_declared)).collect();
        let shapes = Shapes::new(grammar, cfg, &roles);
        Ok(Language {
            parser: grammar_interpreter::Language::new(compiled, &grammar.options),
            entry,
            shapes,
            highlights,
        })
    }

    pub(super) fn interpreter(&self) -> Interpreter<'_> {
        self.parser.interpreter(self.entry)
    }

    /// Parses `text` for `work`.
    pub(super) fn parse<T>(&self, text: &str, work: impl FnOnce(&Parsed) -> T) -> T {
        let interpreter = &self.interpreter();
        work(&Parsed { language: self, interpreter, text, tree: interpreter.tree(&interpreter.input(text)).of(text) })
    }
}

/// A text and its tree, which is whole even where the text has errors.
pub(super) struct Parsed<'a> {
    pub language: &'a Language,
    interpreter: &'a Interpreter<'a>,
    pub text: &'a str,
    pub tree: Tree<'a, KindId>,
}

impl Parsed<'_> {
    pub fn cfg(&self) -> &Cfg {
        self.interpreter.cfg()
    }

    /// Why `parse_*` refuses a text that needs no repair: it is ambiguous, or past a limit. A tree does not say.
    pub fn refusal(&self) -> Option<Error> {
        self.tree.errors().is_empty().then(|| self.interpreter.parse(&self.interpreter.input(self.text)).err())?
    }

    /// Which token or `skip` of the grammar `node` is.
    pub fn token(&self, node: Node) -> Option<TokenId> {
        self.interpreter.token_of(node)
    }

    /// Whether `node` is text that `@error` stands for.
    pub fn is_error_token(&self, node: Node) -> bool {
        self.interpreter.is_error_token(node)
    }
}

/// Whether a literal is a keyword, and not punctuation.
pub(super) fn is_keyword(literal: &str) -> bool {
    literal.contains(char::is_alphabetic)
}
