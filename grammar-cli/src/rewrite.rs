//! Writes a top-down program as a grammar in the notation.

use crate::markup::printable;
use crate::notation::{self, first_free};
use grammar_core::cfg::{Cfg, Guard, IndexVec, RuleId, Shape, TokenId, TokenSet};
use grammar_core::notation::{Grammar, Text, TokenItem};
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
            (options.keep_bom, "keep_bom"),
            (!unused.is_empty(), "allow(unused)"),
        ];
        lines.extend(flags.iter().filter(|(is_set, _)| *is_set).map(|(_, option)| format!("#![{option}]")));
        lines.extend(options.skip_first_line.iter().map(|start| format!("#![skip_first_line({start:?})]")));
        // Names must differ from those of tokens, and in the variants of `Kind` that they give.
        let tokens: HashSet<_> = self.grammar.tokens.iter().flat_map(|it| &it.name).map(|name| &*name.text).collect();
        let mut kinds = HashSet::new();
        let mut is_free = |name: &str| !tokens.contains(name) && kinds.insert(upper_camel_case(name));
        let mut claim = |wanted: &str| identifier(&first_free(wanted, &mut is_free));
        let names = self.routine_names(&mut claim);
        lines.extend(self.token_lines());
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
            Shape::Group | Shape::Effect => "_group",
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
        let place = self.cfg.tokens[token].span.first.byte_range();
        self.grammar.tokens.iter().any(|item| item.span.first.byte_range() == place)
    }

    fn token_lines(&self) -> Vec<String> {
        let tokens = &self.grammar.tokens;
        if let Some(token_type) = &self.grammar.extern_type {
            let arms = tokens.iter().map(|token| format!("    {}", token_item(token)));
            return [format!("extern {token_type} {{")].into_iter().chain(arms).chain(["}".to_owned()]).collect();
        }
        let mut lines: Vec<_> = tokens.iter().filter(|token| token.mode.is_none()).map(token_item).collect();
        for mode in &self.grammar.modes {
            let own = tokens.iter().filter(|token| token.mode.as_ref().is_some_and(|it| it.text == mode.text));
            lines.push(format!("mode {} {{", identifier(&mode.text)));
            lines.extend(own.map(|token| format!("    {}", token_item(token))).chain(["}".to_owned()]));
        }
        lines
    }
}

/// A declaration without its `#[also]`, which the rules now spell out, and without its value.
fn token_item(token: &TokenItem) -> String {
    let pattern =
        |value: &str| Text { value: value.to_owned(), is_regex: true, ignore_case: false, span: token.span.first };
    let guard = |it: &Guard| format!("{}before({})", if it.negated { "not_" } else { "" }, pattern(&it.class));
    let attributes = [
        token.display.as_ref().map(|name| format!("display({name:?})")),
        (token.priority != 0).then(|| format!("priority({})", token.priority)),
        token.guard.as_ref().map(guard),
        token.until.as_ref().map(|it| format!("until({:?}{})", it.closer, if it.nested { ", nested" } else { "" })),
        token.push.as_ref().map(|mode| format!("push({})", identifier(&mode.text))),
        token.pop.then(|| "pop".to_owned()),
    ];
    let (name, text) =
        (token.name.as_ref().map(|name| identifier(&name.text)), token.text.as_ref().map(Text::to_string));
    let item = match &token.arm {
        Some(arm) => format!("{} = {}", name.or(text).unwrap_or_default(), arm.pattern),
        None => {
            let keyword = if token.is_skipped { "skip" } else { "token" };
            format!("{keyword} {}{}", name.map_or(String::new(), |name| name + " = "), text.unwrap_or_default())
        }
    };
    attributes.into_iter().flatten().map(|attribute| format!("#[{attribute}]")).chain([item + ";"]).join(" ")
}

fn identifier(name: &str) -> String {
    if matches!(name, "pub" | "mut") { format!("r#{name}") } else { name.to_owned() }
}
