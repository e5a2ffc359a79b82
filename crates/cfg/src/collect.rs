//! `collect`, and `map` of a pair, as plain code. Those of `std` make hundreds of lines of generic code for each call,
//! which every user's clean build would compile, and which pay only when they are optimised.

/// Collects an iterator into a vector.
pub trait Collect: Iterator + Sized {
    /// `collect()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// `map(convert).collect()`.
    fn map_vec<T>(self, mut convert: impl FnMut(Self::Item) -> T) -> Vec<T> {
        let mut items = Vec::new();
        for item in self {
            items.push(convert(item));
        }
        items
    }
}

impl<Items: Iterator> Collect for Items {}

/// An array of two, such as the sides of a conflict.
pub trait Pair<T> {
    /// `map(convert)`.
    fn map_both<U>(self, convert: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> Pair<T> for [T; 2] {
    fn map_both<U>(self, mut convert: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [convert(first), convert(second)]
    }
}
