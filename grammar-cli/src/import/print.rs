//! Writes the tokens, precedences and rules of a Yacc grammar in this notation.

use super::names;
use super::yacc::{Alternative, Next, Role, SymbolId, Winner, Yacc};
use crate::notation;
use grammar_core::cfg::{Associativity, IndexVec};
use grammar_core::spelling::as_operator;
use itertools::{Itertools, chain};

/// What the `#![…]` lines ask for.
#[derive(Clone, Copy)]
pub(super) struct Options {
    pub is_glr: bool,
    pub is_lalr: bool,
}

const LALR: &str = "\
// Bison settles some conflict in a state that LALR(1) has merged, so it may parse otherwise than LR(1) would.
#![lalr]
";

pub(super) fn grammar(yacc: &Yacc, Options { is_glr, is_lalr }: Options) -> String {
    let options = format!("#![engine({})]\n{}", if is_glr { "glr" } else { "lr" }, if is_lalr { LALR } else { "" });
    let mut is_used = IndexVec::filled(false, yacc.symbols.len());
    yacc.alternatives().flat_map(|(_, alternative)| &alternative.symbols).for_each(|&id| is_used[id] = true);
    let printer = Printer { yacc, names: names::names(yacc), literals: names::literals(yacc), is_used };
    let rules = yacc.rules.iter().map(|&rule| printer.rule(rule));
    let paragraphs = [options, printer.skip(), printer.tokens(), printer.precedence()].into_iter().chain(rules);
    paragraphs.filter(|paragraph| !paragraph.is_empty()).join("\n")
}

struct Printer<'y> {
    yacc: &'y Yacc,
    names: IndexVec<SymbolId, Option<String>>,
    literals: IndexVec<SymbolId, Option<String>>,
    /// Whether an alternative holds the symbol.
    is_used: IndexVec<SymbolId, bool>,
}

impl Printer<'_> {
    /// Skips the white space that is no token, so that the placeholders can be told apart.
    fn skip(&self) -> String {
        let used = self.literals.entries().filter(|&(id, _)| self.is_used[id]);
        let is_free = |space: &&str| !used.clone().any(|(_, literal)| literal.as_deref() == Some(space));
        let spaces: String = [" ", "\t", "\r", "\n"].into_iter().filter(is_free).collect();
        if spaces.is_empty() { spaces } else { format!("skip r\"[{}]+\";\n", spaces.escape_debug()) }
    }

    fn tokens(&self) -> String {
        let declaration = |id: SymbolId| {
            let is_only_a_level = self.yacc.symbols[id].has_level && !self.is_used[id];
            let (name, literal) = (self.names[id].as_ref()?, self.literals[id].as_ref()?);
            (!is_only_a_level).then(|| format!("token {name} = {literal:?};\n"))
        };
        self.yacc.symbols.ids().filter_map(declaration).collect()
    }

    fn precedence(&self) -> String {
        let line = |(associativity, tokens): &(Associativity, Vec<SymbolId>)| {
            let operators = tokens.iter().map(|&id| as_operator(&self.symbol(id))).join(" ");
            format!("    {} {operators};\n", associativity.keyword())
        };
        let lines: String = self.yacc.levels.iter().map(line).collect();
        if lines.is_empty() { lines } else { format!("precedence {{\n{lines}}}\n") }
    }

    fn rule(&self, rule: SymbolId) -> String {
        let alternatives = self.yacc.symbols[rule].alternatives.iter().map(|each| self.alternative(each)).collect_vec();
        let comment = self.yacc.symbols[rule].moved_from.map_or(String::new(), |owner| {
            format!("// An alternative of `{}`, moved here to keep its place in Yacc's order.\n", self.symbol(owner))
        });
        comment + &notation::rule(self.yacc.starts.contains(&rule), &self.symbol(rule), &alternatives) + "\n"
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let prefer = (alternative.preference != 0).then(|| format!("#[prefer({})]", alternative.preference));
        let attributes = chain!(prefer, self.prec(alternative), self.yields(alternative));
        let word = |&id: &SymbolId| match self.yacc.symbols[id].role {
            Role::Error => "@error".to_owned(),
            Role::End => "@end".to_owned(),
            _ => self.symbol(id),
        };
        let words = alternative.symbols.iter().map(word).pad_using(1, |_| "()".into());
        let end = alternative.implies_end.then(|| "/* and the end of the input */".to_owned());
        chain!(attributes, words, end, self.defaults(alternative)).join(" ")
    }

    /// `#[prec]`, where Yacc has `%prec` or the last token would give another level. `@error` and `@end` give none.
    fn prec(&self, alternative: &Alternative) -> Option<String> {
        let gives_level = |&id: &SymbolId| self.yacc.symbols[id].has_level && self.yacc.symbols[id].role == Role::Token;
        let is_implied = alternative.level == self.yacc.last_token(alternative).filter(gives_level);
        match alternative.level {
            Some(level) if !is_implied || alternative.prec.is_some() => {
                Some(format!("#[prec({})]", self.symbol(level)))
            }
            _ => (!is_implied).then(|| "#[prec(())]".to_owned()),
        }
    }

    fn yields(&self, alternative: &Alternative) -> Option<String> {
        let word = |next| match next {
            Next::Token(token) => self.symbol(token),
            Next::Error => "@error".to_owned(),
            Next::End => "@end".to_owned(),
        };
        let tokens = alternative.losses.iter().map(|&(next, _)| next).sorted().dedup().map(word).join(", ");
        (!tokens.is_empty()).then(|| format!("#[yields({tokens})]"))
    }

    /// The comment that marks a default. It names no token, whose text could close it.
    fn defaults(&self, alternative: &Alternative) -> Option<String> {
        let words = |winner| match winner {
            Winner::Shift => "a shift".to_owned(),
            Winner::Earlier(rule) => format!("the earlier `{}`", self.symbol(rule)),
        };
        let winners = alternative.losses.iter().map(|&(_, winner)| winner).sorted().dedup().map(words).join(" or ");
        (!winners.is_empty()).then(|| format!("/* Yacc's default: {winners} wins */"))
    }

    /// By its name, unless it has none or it is punctuation.
    fn symbol(&self, id: SymbolId) -> String {
        match (&self.names[id], &self.literals[id]) {
            (Some(_), Some(literal)) if self.is_used[id] && !literal.contains(char::is_alphanumeric) => {
                format!("{literal:?}")
            }
            (Some(name), _) => name.clone(),
            (None, literal) => format!("{:?}", literal.as_deref().unwrap_or_default()),
        }
    }
}
