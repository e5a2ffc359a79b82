//! Makes the views of `#![syntax]` from the outlines of the rules, and finds the names that clash.

use super::children::{Bounds, Child, Children, Outline};
use crate::spelling::{snake_case, spelt_out, upper_camel_case};
use crate::{Ending, Grammar, definition};
use grammar_cfg::{
    Cfg, Collect, Diagnostic, Field, Id, IndexVec, MAX_MARK, Map, Members, RuleId, Set, SpanRange, Symbol, Variant,
    View, ViewId, graph, sorted_set,
};

/// The methods that every view has.
const BUILT_IN: [&str; 2] = ["cast", "node"];

/// The views, unless there are errors. That of each rule has the position of its outline.
pub(super) fn build(
    grammar: &Grammar,
    cfg: &Cfg,
    outlines: &[Outline],
) -> Result<IndexVec<ViewId, View>, Vec<Diagnostic>> {
    let mut builder = Builder {
        cfg,
        views: IndexVec::default(),
        of_rules: Map::default(),
        types: Map::default(),
        errors: Vec::new(),
    };
    for Outline { rule, position, alternatives, .. } in outlines {
        let (written, name) = (&grammar.rules[*position], &cfg.rules[*rule].name);
        let definition = definition(name, &alternatives.iter().map_vec(|it| &it.0));
        let docs = docs_or(&written.docs, format!("The rule {}.", code(name)));
        let (name, owner) = (upper_camel_case(&spelt_out(name)), format!("the rule `{name}`"));
        let view = builder.add_view(
            View { name, docs, definition, rule: *rule, alternative: None, members: Members::Fields(Vec::new()) },
            owner,
            written.name.span,
        );
        builder.of_rules.insert(*rule, view);
    }
    for (position, outline) in outlines.iter().enumerate() {
        builder.views[ViewId::new(position)].members = builder.members(ViewId::new(position), outline);
    }
    builder.check_cycles();
    let Builder { views, mut errors, .. } = builder;
    // The instances of a rule, and a rule and its named alternatives, may each find the same mistake.
    let mut messages = Set::default();
    errors.retain(|error| messages.insert(error.message.clone()));
    if errors.is_empty() { Ok(views) } else { Err(errors) }
}

struct Builder<'a> {
    cfg: &'a Cfg,
    views: IndexVec<ViewId, View>,
    of_rules: Map<RuleId, ViewId>,
    /// What each name of a type was made for, and where that is written.
    types: Map<String, (String, SpanRange)>,
    errors: Vec<Diagnostic>,
}

/// What a method is asked for by.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Selector {
    Label(String),
    /// A rule or a named token that has no label.
    Bare(Symbol),
}

impl Selector {
    fn selects(&self, child: &Child) -> bool {
        match self {
            Selector::Label(label) => child.labels.iter().any(|(name, _)| name == label),
            Selector::Bare(symbol) => child.symbols[0] == *symbol,
        }
    }
}

impl Builder<'_> {
    fn add_view(&mut self, view: View, owner: String, span: SpanRange) -> ViewId {
        if let Some((first, first_span)) = self.types.insert(view.name.clone(), (owner.clone(), span)) {
            let owners =
                if first == owner { format!("two alternatives with {owner}") } else { format!("{first} and {owner}") };
            let error = Diagnostic::error(span, format!("{owners} would both become `syntax::{}`", view.name));
            self.errors.push(error.label(first_span, "the other name").help("rename one of them"));
        }
        self.views.push(view)
    }

    /// Those of the `view` of a rule. It adds the views of its named alternatives.
    fn members(&mut self, view: ViewId, outline: &Outline) -> Members {
        let (rule, mut variants) = (&self.cfg.rules[outline.rule].name, Vec::new());
        for (position, (alternative, children)) in outline.alternatives.iter().enumerate() {
            self.check_marks(children);
            let docs = docs_or(&alternative.docs, code(&format!("{alternative:#}")));
            if let Ending::Named(name) = &alternative.ending {
                let own = View {
                    name: format!("{}{}", self.views[view].name, name.text),
                    docs: docs_or(&alternative.docs, format!("The alternative `{}` of {}.", name.text, code(rule))),
                    definition: definition(rule, &[alternative]),
                    rule: outline.rule,
                    alternative: Some(position),
                    members: Members::Fields(self.fields(rule, &[children])),
                };
                let own = self.add_view(own, format!("`=> {}` in `{rule}`", name.text), name.span);
                variants.push((Variant { name: name.text.clone(), docs, view: own }, name.span));
            } else if let Some(&view) = children.only().and_then(|only| self.of_rules.get(&only.symbols[0].rule()?)) {
                variants.push((Variant { name: self.views[view].name.clone(), docs, view }, alternative.span));
            }
        }
        if !outline.is_enum {
            return Members::Fields(self.fields(rule, &outline.alternatives.iter().map_vec(|it| &it.1)));
        }
        let mut seen = Map::default();
        for (Variant { name, view: own, .. }, span) in &variants {
            // Two that are both named have been reported as types.
            let is_named = self.views[*own].alternative.is_some();
            if let Some((first, _)) = seen.insert(name, (*span, is_named)).filter(|first| !(first.1 && is_named)) {
                let message =
                    format!("two alternatives of `{rule}` would both become `{}::{name}`", self.views[view].name);
                let error = Diagnostic::error(*span, message).label(first, "the other one");
                self.errors.push(error.help("give one of them another name, by `=> Name`"));
            }
        }
        Members::Variants(variants.into_iter().map_vec(|(variant, _)| variant))
    }

    /// The methods of a struct for these `alternatives` of `rule`.
    fn fields(&mut self, rule: &str, alternatives: &[&Children]) -> Vec<Field> {
        let (mut fields, mut names) = (Vec::new(), Map::default());
        let mentions = alternatives.iter().map_vec(|children| children.mentions()).concat();
        for (selector, span) in selectors(alternatives) {
            let (name, owner) = match &selector {
                Selector::Label(label) => (label.clone(), format!("the label `{label}`")),
                Selector::Bare(symbol) => {
                    (snake_case(&spelt_out(self.cfg.name(*symbol))), format!("`{}`", self.cfg.name(*symbol)))
                }
            };
            let other = names.insert(name.clone(), owner.clone());
            let other = other.or_else(|| BUILT_IN.contains(&&*name).then(|| "one that every view has".to_owned()));
            if let Some(other) = other {
                let message = format!("in the view of `{rule}`, the method `{name}` for {owner} clashes with {other}");
                self.errors.push(Diagnostic::error(span, message).help(match selector {
                    Selector::Label(_) => format!("change {owner}"),
                    Selector::Bare(_) => format!("give {owner} a label, or `_:` for no method"),
                }));
            }
            let selected = mentions.iter().filter(|child| selector.selects(child)).collect_vec();
            let symbols = sorted_set(selected.iter().map_vec(|child| child.symbols[0]));
            let counts = alternatives.iter().map_vec(|children| children.count(&|child| selector.selects(child)));
            let marked = selected.iter().map_vec(|child| child.symbols.iter().map_vec(|&symbol| (symbol, child.mark)));
            let around = alternatives.iter().filter_map(|children| children.around(&|child| selector.selects(child)));
            let [before, after] = around.fold([0, 0], |sum, [before, after]| [sum[0] + before, sum[1] + after]);
            fields.push(Field {
                is_near_end: after <= before,
                name,
                symbols: symbols.iter().map_vec(|&symbol| code(self.cfg.name(symbol))),
                arity: Bounds::of_any(&counts).arity(),
                view: if let [Symbol::Rule(rule)] = *symbols { self.of_rules.get(&rule).copied() } else { None },
                children: marked.concat(),
            });
        }
        fields
    }

    fn check_marks(&mut self, children: &Children) {
        if let Some(child) = children.mentions().into_iter().find(|child| child.mark > MAX_MARK) {
            let name = self.cfg.name(child.symbols[0]);
            let message = format!("a view can tell apart only {} places of `{name}` in one rule", MAX_MARK + 1);
            self.errors.push(Diagnostic::error(child.span, message).help("make a part of this rule a rule of its own"));
        }
    }

    /// An enum holds the view of a lone rule in place, so it cannot hold itself. Only `glr` lets a grammar get here.
    fn check_cycles(&mut self) {
        let held = self.views.iter().map_vec(|view| match &view.members {
            Members::Variants(variants) => variants.iter().map_vec(|variant| variant.view.index()),
            Members::Fields(_) => Vec::new(),
        });
        for cycle in graph::cycles(&held, &graph::components(&held)) {
            let rule = &self.cfg.rules[self.views[ViewId::new(cycle[0])].rule];
            let error = Diagnostic::error(rule.span, format!("the view of `{}` would hold itself", rule.name));
            self.errors.push(error.help("name the alternative by which it can be just itself again, with `=> Name`"));
        }
    }
}

/// The labels of `alternatives`, and then the bare names that none has twice, each with its first place.
fn selectors(alternatives: &[&Children]) -> Vec<(Selector, SpanRange)> {
    let (mut labels, mut names) = (Map::default(), Map::default());
    for children in alternatives {
        let mut seen = Set::default();
        for child in children.mentions() {
            child
                .labels
                .iter()
                .for_each(|(name, span)| _ = labels.or_insert(name, (Selector::Label(name.clone()), *span)));
            let is_first = seen.insert(child.symbols[0]);
            names.or_insert(child.symbols[0], (Selector::Bare(child.symbols[0]), child.span, true)).2 &=
                is_first && child.is_bare_name;
        }
    }
    let names = names.into_values().into_iter().filter(|name| name.2).map(|(selector, span, _)| (selector, span));
    labels.into_values().into_iter().chain(names).collect_vec()
}

fn docs_or(docs: &str, otherwise: String) -> String {
    if docs.is_empty() { otherwise } else { docs.to_owned() }
}

/// `text` as code in Markdown.
fn code(text: &str) -> String {
    if text.contains('`') { format!("``` {text} ```") } else { format!("`{text}`") }
}
