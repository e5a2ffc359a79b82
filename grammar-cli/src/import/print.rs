//! Writes the tokens, precedences and rules of a Yacc grammar in this notation.

use super::names;
use super::yacc::{Alternative, Role, SymbolId, Yacc};
use crate::notation;
use grammar_core::cfg::{Associativity, IndexVec};
use grammar_core::spelling::as_operator;
use itertools::{Itertools, chain};

pub(super) fn items(yacc: &Yacc) -> String {
    let mut is_used = IndexVec::filled(false, yacc.symbols.len());
    yacc.alternatives().flat_map(|(_, alternative)| &alternative.symbols).for_each(|&id| is_used[id] = true);
    let printer = Printer { yacc, names: names::names(yacc), literals: names::literals(yacc), is_used };
    let rules = yacc.rules.iter().map(|&rule| printer.rule(rule));
    let paragraphs = [printer.skip(), printer.tokens(), printer.precedence()].into_iter().chain(rules);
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
        let is_free = |space: &&str| !self.literals.iter().any(|literal| literal.as_deref() == Some(space));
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
        notation::rule(self.yacc.starts.contains(&rule), &self.symbol(rule), &alternatives) + "\n"
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let is_error = |id: SymbolId| self.yacc.symbols[id].role == Role::Error;
        let prec = self.yacc.level_giver(alternative).filter(|&id| alternative.prec.is_some() || is_error(id));
        let words = alternative.symbols.iter().map(|&id| if is_error(id) { "@error".into() } else { self.symbol(id) });
        chain(prec.map(|id| format!("#[prec({})]", self.symbol(id))), words.pad_using(1, |_| "()".into())).join(" ")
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
