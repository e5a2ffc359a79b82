//! One line for each rule's node, children first, with what each label has. Actions write it, and so do views.

use grammar_runtime::{Node, Tree, Visit};
use std::fmt::Debug;

#[derive(Default, Debug, PartialEq)]
pub struct Log(pub Vec<String>);

/// A value that an action is given, as the tokens and the rules in it.
pub trait Flat {
    fn flat(&self) -> Vec<String>;
}

impl Flat for &str {
    fn flat(&self) -> Vec<String> {
        vec![self.to_lowercase()]
    }
}

impl Flat for Vec<String> {
    fn flat(&self) -> Vec<String> {
        self.clone()
    }
}

impl<T: Flat> Flat for Option<T> {
    fn flat(&self) -> Vec<String> {
        self.iter().flat_map(T::flat).collect()
    }
}

impl<T: Flat> Flat for Vec<T> {
    fn flat(&self) -> Vec<String> {
        self.iter().flat_map(T::flat).collect()
    }
}

impl<A: Flat, B: Flat> Flat for (A, B) {
    fn flat(&self) -> Vec<String> {
        [self.0.flat(), self.1.flat()].concat()
    }
}

impl Log {
    /// Adds the line of a node, and gives what stands for that node in later ones.
    pub fn add(&mut self, rule: usize, name: Option<&str>, labels: &[(&str, &dyn Flat)]) -> &'static str {
        let mut labels: Vec<_> = labels.iter().map(|(label, value)| (label, value.flat())).collect();
        labels.retain(|(_, parts)| !parts.is_empty());
        labels.sort();
        self.0.push(format!("r{rule} {name:?} {labels:?}"));
        format!("#{}", self.0.len() - 1).leak()
    }
}

/// What the views of a node give: the name of its alternative, and the children for each method.
pub struct Seen<'t, K> {
    pub name: Option<String>,
    pub methods: Vec<(String, Vec<Node<'t, K>>)>,
}

/// The log of `tree` by its views, with the methods that `is_wanted`. There is none if recovery could not complete it.
pub fn of_views<'t, K: Copy + Debug>(
    tree: &'t Tree<K>,
    is_wanted: fn(&str) -> bool,
    see: impl Fn(Node<'t, K>) -> Option<Seen<'t, K>>,
) -> Option<Log> {
    let (mut log, mut nodes) = (Log::default(), Vec::new());
    for visit in tree.walk() {
        let Visit::Leave(node) = visit else { continue };
        let Some(rule) = rule_of(node) else { continue };
        let Seen { name, methods } = see(node)?;
        let word = |child: &Node<K>| {
            nodes.iter().position(|it| it == child).map_or_else(|| word(*child), |at| format!("#{at}"))
        };
        let methods: Vec<(_, Vec<_>)> =
            methods.iter().map(|(name, children)| (name, children.iter().map(word).collect())).collect();
        let wanted =
            methods.iter().filter(|it| is_wanted(it.0)).map(|(name, words)| (name.as_str(), words as &dyn Flat));
        log.add(rule, name.as_deref(), &wanted.collect::<Vec<_>>());
        nodes.push(node);
    }
    Some(log)
}

/// The number of a node's rule, if it has one.
pub fn rule_of<K: Copy + Debug>(node: Node<K>) -> Option<usize> {
    format!("{:?}", node.kind()).trim_matches('"').strip_prefix('R')?.parse().ok()
}

/// The name of a node's rule, the text that its token has or would have, or `@error`.
pub fn word<K: Copy + Debug>(node: Node<K>) -> String {
    match rule_of(node) {
        Some(rule) => format!("r{rule}"),
        None if node.is_error() => "@error".to_owned(),
        None if node.is_inserted() => {
            node.sexpr().trim_start_matches("(MISSING ").replace(['`', ')'], "").to_lowercase()
        }
        None => node.text().to_lowercase(),
    }
}
