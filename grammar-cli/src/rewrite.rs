//! Writes a top-down program as a grammar in the notation.

use crate::lexical;
use crate::markup::printable;
use crate::notation::{self, first_free, identifier};
use grammar_core::cfg::{Cfg, IndexVec, RuleId, Shape, SpanRange, TokenId, TokenSet};
use grammar_core::notation::{Derived, Grammar};
use grammar_core::routines::{Alternative, Decision, Op, Program, Routine, RoutineId};
use grammar_core::spelling::upper_camel_case;
use grammar_interpreter::first_numbers;
use itertools::{Itertools, chain};
use std::collections::HashSet;

/// A program, and the grammar that it was made from.
pub struct Rewritten<'r> {
    pub grammar: &'r Grammar,
    pub cfg: Cfg,
    pub program: Program,
    /// Whether the program's decisions settle conflicts, which `#[greedy]` must then do in the text.
    pub has_resolved: bool,
}

impl Rewritten<'_> {
    /// The text. It asks for `glr` unless `is_deterministic`.
    pub fn text(&self, is_deterministic: bool) -> String {
        let mut lines =
            vec!["// A comment such as /* 2 */ marks where the action of that alternative runs:".to_owned()];
        let alternatives =
            self.grammar.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
        lines.extend((1..).zip(alternatives).map(|(number, (rule, alternative))| {
            printable(&format!("// {number:>3}: {} = {alternative}", rule.name.text))
        }));
        lines.push(String::new());
        let (options, unused) = (&self.grammar.options, self.unused_tokens());
        let flags = [
            (!is_deterministic, "engine(glr)"),
            (options.ignore_case, "ignore_case"),
            (options.contextual, "contextual"),
            (options.bytes, "bytes"),
            (options.keep_bom, "keep_bom"),
            (!unused.is_empty(), "allow(unused)"),
        ];
        lines.extend(flags.iter().filter(|(is_set, _)| *is_set).map(|(_, option)| format!("#![{option}]")));
        lines.extend(options.skip_first_line.iter().map(|start| format!("#![skip_first_line({start:?})]")));
        // Names must differ from those of tokens, and in the variants of `Kind` that they give.
        let tokens: HashSet<_> = self.grammar.tokens.iter().flat_map(|it| &it.name).map(|name| &*name.text).collect();
        let tested = self.grammar.tokens.iter().filter(|token| matches!(token.derived, Some(Derived::Tested(_))));
        let as_rules = tested.filter(|_| !is_deterministic).flat_map(|token| &token.name);
        let mut kinds: HashSet<_> = as_rules.map(|name| upper_camel_case(&name.text)).collect();
        let mut is_free = |name: &str| !tokens.contains(name) && kinds.insert(upper_camel_case(name));
        let mut claim = |wanted: &str| identifier(&first_free(wanted, &mut is_free));
        let names = self.routine_names(&mut claim);
        lines.extend(chain!(
            lexical::pieces(self.grammar),
            lexical::declarations(self.grammar, is_deterministic),
            lexical::guides(self.grammar)
        ));
        // A literal that only an unused rule has is still a token: as a keyword, it keeps its text from being a name.
        let is_inline = |token: &&TokenId| self.cfg.tokens[**token].written.contains('"') && !self.is_declared(**token);
        let inline = unused.iter().filter(is_inline).map(|&token| &self.cfg.tokens[token].written);
        lines.extend(inline.map(|text| format!("token {} = {text};", claim("UNUSED"))));
        lines.push(String::new());
        let firsts = first_numbers(self.grammar);
        let key = |(id, it): &(_, &Routine)| (it.output, !self.program.entries.contains(id), !it.inputs.is_empty());
        let routines = self.program.routines.entries().sorted_by_key(key);
        lines.extend(routines.map(|(id, routine)| self.rule(id, routine, &names, &firsts)));
        lines.join("\n") + "\n"
    }

    fn rule(&self, id: RoutineId, routine: &Routine, names: &IndexVec<RoutineId, String>, firsts: &[usize]) -> String {
        let rule = |bodies: &[String]| notation::rule(self.program.entries.contains(&id), &names[id], bodies);
        let mut bodies: Vec<_> = routine.alternatives.iter().map(|it| self.sequence(it, names, firsts)).collect();
        let Some(exit) = self.greedy_exit(routine) else { return rule(&bodies) };
        let marks = bodies.remove(exit).replace("()", "");
        let option = match &*bodies {
            [only] => format!("#[greedy] [{only}]"),
            _ => format!("#[greedy] [\n      {}\n]", bodies.join("\n    | ")),
        };
        rule(&[option])
            + &if marks.trim().is_empty() { String::new() } else { format!("  // otherwise {}", marks.trim()) }
    }

    /// The empty alternative of a routine that never takes it where the next token lets it go on.
    fn greedy_exit(&self, routine: &Routine) -> Option<usize> {
        let is_empty = |alternative: &Alternative| alternative.ops.iter().all(|item| matches!(item, Op::Reduce(_)));
        let Decision::Switch { cases, .. } = &routine.decision else { return None };
        let is_by_one_token = cases.iter().all(|(_, decision)| matches!(decision, Decision::Take(_)));
        routine.alternatives.iter().position(is_empty).filter(|_| self.has_resolved && is_by_one_token)
    }

    fn sequence(&self, alternative: &Alternative, names: &IndexVec<RoutineId, String>, firsts: &[usize]) -> String {
        let word = |&item: &Op| match item {
            Op::Token(token) => Some(self.cfg.tokens[token].written.clone()),
            Op::Call(callee) => Some(names[callee].clone()),
            Op::Forbid(ban) => Some(self.refusal(&self.program.bans[ban])),
            Op::Reduce(production) => {
                let production = &self.cfg.productions[production];
                let (rule, number) =
                    (&self.cfg.rules[production.rule], firsts[production.origin.rule] + production.origin.alternative);
                let effect = (rule.shape == Shape::Effect).then(|| format!("/* effect of {number} */"));
                rule.kind.map(|_| format!("/* {number} */")).or(effect)
            }
        };
        let is_empty = alternative.ops.iter().all(|item| matches!(item, Op::Reduce(_)));
        chain(is_empty.then(|| "()".to_owned()), alternative.ops.iter().filter_map(word)).join(" ")
    }

    /// What `nonassoc` comes to: once one of `tokens` is next, the parse needs `@error`, which is never lexed.
    fn refusal(&self, tokens: &TokenSet) -> String {
        let choices: Vec<_> = tokens.iter().map(|token| format!("{} @error", self.cfg.tokens[token].written)).collect();
        format!("#[greedy] [{}]", choices.join(" | "))
    }

    fn routine_names(&self, mut claim: impl FnMut(&str) -> String) -> IndexVec<RoutineId, String> {
        let mut names = IndexVec::filled(String::new(), self.program.routines.len());
        let is_helper = |routine: &Routine| self.cfg.rules[routine.output].kind.is_none();
        let key = |(id, it): &(_, &Routine)| (!self.program.entries.contains(id), is_helper(it), !it.inputs.is_empty());
        for (id, routine) in self.program.routines.entries().sorted_by_key(key) {
            let suffix = if routine.inputs.is_empty() { "" } else { "_rest" };
            names[id] = claim(&format!("{}{suffix}", self.stem(routine.output)));
        }
        names
    }

    /// The name of a written rule, and for a helper that of the rule that holds it with a word for its shape.
    fn stem(&self, rule: RuleId) -> String {
        let rule = &self.cfg.rules[rule];
        let owner = &self.grammar.rules[self.cfg.productions[rule.productions[0]].origin.rule].name.text;
        let suffix = match rule.shape {
            Shape::Plain | Shape::Inline | Shape::Instance => "",
            Shape::Group | Shape::Ranked | Shape::Effect => "_group",
            Shape::Optional | Shape::Greedy => "_option",
            Shape::List => "_list",
        };
        format!("{owner}{suffix}")
    }

    fn unused_tokens(&self) -> Vec<TokenId> {
        let items = self.program.routines.iter().flat_map(|routine| &routine.alternatives).flat_map(|it| &it.ops);
        let (used, tokens) = (HashSet::<&Op>::from_iter(items), &self.cfg.tokens);
        tokens.ids().skip(1).filter(|&id| !used.contains(&Op::Token(id)) && !tokens[id].is_skipped()).collect()
    }

    fn is_declared(&self, token: TokenId) -> bool {
        let place = |span: SpanRange| (span.first.byte_range(), span.excerpt);
        self.grammar.tokens.iter().any(|item| place(item.span) == place(self.cfg.tokens[token].span))
    }
}
