//! What the actions of the generated grammars call.

use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hash, Hasher};

/// A longer node is replaced by its hash, so that a deep tree takes linear time.
const LONGEST_NODE: usize = 400;

/// A value, as it prints.
#[derive(Clone, PartialEq)]
pub struct Node(pub String);

impl Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The error of an action that would have made this node.
#[derive(Debug, PartialEq)]
pub struct Refusal(pub Node);

/// Each action and effect that has run, with what it was given.
#[derive(Debug, Default, PartialEq)]
pub struct Trace(pub Vec<Node>, pub Origin);

/// If there is one, spans are written as if so many bytes came before the text.
pub type Origin = Option<usize>;

impl Trace {
    pub fn act(&mut self, name: &str, values: &[&dyn Debug]) -> Node {
        let mut text = format!("({name}");
        values.iter().for_each(|value| write!(text, " {value:?}").unwrap());
        while let Some((origin, (before, after))) = self.1.zip(text.split_once("..")) {
            let is_digit = |it: char| it.is_ascii_digit();
            let (head, tail) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
            let [start, end] =
                [&before[head.len()..], &after[..after.len() - tail.len()]].map(|it| it.parse::<usize>().unwrap());
            text = format!("{head}{}–{}{tail}", start + origin, end + origin);
        }
        let node = Node(if text.len() > LONGEST_NODE { format!("#{:x}", hash(&text)) } else { text + ")" });
        self.0.push(node.clone());
        node
    }

    /// Fails on one node in eight, but only early in a parse, so that long inputs can still succeed.
    pub fn attempt(&mut self, name: &str, values: &[&dyn Debug]) -> Result<Node, Refusal> {
        let node = self.act(name, values);
        if self.0.len() < 12 && hash(&node.0).is_multiple_of(8) { Err(Refusal(node)) } else { Ok(node) }
    }
}

fn hash(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}
