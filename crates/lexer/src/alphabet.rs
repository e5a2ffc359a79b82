//! Folds characters into the classes that some sets of characters tell apart.

use grammar_cfg::{Collect, Id, index_type, sort_by_key, sorted_set};
use std::ops::{Range, RangeInclusive};

index_type!(
    /// A class of characters that no pattern tells apart.
    pub ClassId
);

/// Sorted, disjoint, inclusive ranges of characters.
pub(crate) type CharSet = Vec<(char, char)>;

/// The ASCII characters that are nicest to show, best first.
const READABLE: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_";

/// A partition of all characters into classes.
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    /// The first character of each interval, ascending from `\0`.
    starts: Vec<char>,
    /// The class of each interval.
    classes: Vec<ClassId>,
    /// The most readable character of each class.
    examples: Vec<char>,
}

impl Alphabet {
    /// The coarsest partition in which each of `sets` is a union of classes.
    pub(crate) fn new(sets: &[CharSet]) -> Self {
        let mut starts = vec!['\0', '\u{80}'];
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.extend((last..=char::MAX).nth(1));
        }
        let starts = sorted_set(starts);
        let mut alphabet = Self { classes: vec![ClassId(0); starts.len()], starts, examples: Vec::new() };
        // For each class, the last set that split it, and the class that its members inside that set moved to.
        let mut splits = vec![(usize::MAX, ClassId(0))];
        for (number, set) in sets.iter().enumerate() {
            for &range in set {
                for interval in alphabet.intervals(range) {
                    let class = alphabet.classes[interval].index();
                    if splits[class].0 != number {
                        splits[class] = (number, ClassId::new(splits.len()));
                        splits.push((usize::MAX, ClassId(0)));
                    }
                    alphabet.classes[interval] = splits[class].1;
                }
            }
        }
        alphabet.renumber(splits.len());
        alphabet
    }

    /// How many classes there are.
    pub fn class_count(&self) -> usize {
        self.examples.len()
    }

    /// Every class.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + Clone + use<> {
        (0..self.class_count()).map(ClassId::new)
    }

    /// The class of `character`.
    pub fn class_of(&self, character: char) -> ClassId {
        self.classes[self.starts.partition_point(|&start| start <= character) - 1]
    }

    /// The character of `class` that is easiest to read.
    pub fn example(&self, class: ClassId) -> char {
        self.examples[class.index()]
    }

    /// All characters in ascending ranges, each with its class. No range holds both ASCII and other characters.
    pub fn ranges(&self) -> impl Iterator<Item = (RangeInclusive<char>, ClassId)> {
        (0..self.starts.len()).map(|interval| {
            let last = self.starts.get(interval + 1).and_then(|&next| ('\0'..next).next_back());
            (self.starts[interval]..=last.unwrap_or(char::MAX), self.classes[interval])
        })
    }

    /// The classes that make up `set`, in order.
    pub(crate) fn classes_in(&self, set: &[(char, char)]) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for &range in set {
            classes.extend_from_slice(&self.classes[self.intervals(range)]);
        }
        sorted_set(classes)
    }

    /// Every class, from the easiest to read.
    pub(crate) fn by_readability(&self) -> Vec<ClassId> {
        let mut classes = self.classes().collect_vec();
        sort_by_key(&mut classes, |&class| awkwardness(self.example(class)));
        classes
    }

    fn intervals(&self, (first, last): (char, char)) -> Range<usize> {
        let start = self.starts.partition_point(|&start| start < first);
        let mut end = start;
        while end < self.starts.len() && self.starts[end] <= last {
            end += 1;
        }
        start..end
    }

    /// Numbers the classes densely, and picks their examples.
    fn renumber(&mut self, old_count: usize) {
        let mut numbers = vec![None; old_count];
        for (class, &start) in self.classes.iter_mut().zip(&self.starts) {
            *class = *numbers[class.index()].get_or_insert_with(|| {
                self.examples.push(start);
                ClassId::new(self.examples.len() - 1)
            });
        }
        for candidate in (' '..='~').chain(['\n', 'é']) {
            let class = self.class_of(candidate).index();
            if awkwardness(candidate) < awkwardness(self.examples[class]) {
                self.examples[class] = candidate;
            }
        }
    }
}

fn awkwardness(character: char) -> (u8, usize) {
    match READABLE.find(character) {
        Some(position) => (0, position),
        None if character.is_ascii_graphic() => (1, character as usize),
        None if character == ' ' => (2, 0),
        None if character == 'é' => (3, 0),
        None if character == '\n' => (4, 0),
        None if !character.is_control() => (5, character as usize),
        None => (6, character as usize),
    }
}
