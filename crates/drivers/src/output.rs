//! The result of a translation template.

use alloc::{rc::Rc, string::String, vec::Vec};
use core::fmt::{self, Debug, Display, Formatter};

/// Text that a template such as `=> [b a "+"]` has put together, without copying any of it.
///
/// Joining and cloning take constant time. Get the text with [`Display`], for instance by `to_string()`.
/// However deep it is, it prints and drops without recursion.
///
/// ```
/// use grammar_runtime::Output;
///
/// let twice = Output::from("ab");
/// let output: Output = [twice.clone(), "-".into(), twice].into_iter().collect();
/// assert_eq!(output.to_string(), "ab-ab");
/// ```
#[derive(Clone, Default)]
pub struct Output<'input> {
    /// Empty if there are `parts`.
    text: &'input str,
    /// Two or more, none empty, so that printing takes no more steps than there are bytes.
    parts: Option<Rc<[Output<'input>]>>,
}

impl<'input> From<&'input str> for Output<'input> {
    #[inline]
    fn from(text: &'input str) -> Self {
        Self { text, parts: None }
    }
}

impl<'input> FromIterator<Output<'input>> for Output<'input> {
    fn from_iter<Parts: IntoIterator<Item = Self>>(parts: Parts) -> Self {
        let mut parts: Vec<Self> =
            parts.into_iter().filter(|part| part.parts.is_some() || !part.text.is_empty()).collect();
        if parts.len() < 2 { parts.pop().unwrap_or_default() } else { Self { text: "", parts: Some(parts.into()) } }
    }
}

impl Output<'_> {
    fn write(&self, mut write: impl FnMut(&str) -> fmt::Result) -> fmt::Result {
        let mut pending = alloc::vec![self];
        while let Some(output) = pending.pop() {
            match &output.parts {
                Some(parts) => pending.extend(parts.iter().rev()),
                None => write(output.text)?,
            }
        }
        Ok(())
    }
}

impl Display for Output<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.width().is_none() && f.precision().is_none() {
            return self.write(|text| f.write_str(text));
        }
        let mut whole = String::new();
        self.write(|text| fmt::Write::write_str(&mut whole, text))?;
        f.pad(&whole)
    }
}

impl Debug for Output<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Output(\"")?;
        self.write(|text| write!(f, "{}", text.escape_debug()))?;
        f.write_str("\")")
    }
}

impl Drop for Output<'_> {
    fn drop(&mut self) {
        let (mut next, mut pending) = (self.parts.take(), Vec::new());
        while let Some(mut parts) = next {
            if let Some(parts) = Rc::get_mut(&mut parts) {
                pending.extend(parts.iter_mut().filter_map(|part| part.parts.take()));
            }
            next = pending.pop();
        }
    }
}

/// The result of a template.
pub fn join_outputs<const N: usize>(parts: [Output<'_>; N]) -> Output<'_> {
    parts.into_iter().collect()
}

/// What a label in a template may be.
#[diagnostic::on_unimplemented(
    message = "a template cannot print `{Self}`",
    label = "this must be text, an `Output`, or an `Option`, `Vec` or tuple of them",
    note = "a rule gives an `Output` if one of its alternatives ends in a template, such as `=> [a]`"
)]
pub trait IntoOutput<'input> {
    /// Its text, in order.
    fn into_output(self) -> Output<'input>;
}

impl<'input> IntoOutput<'input> for Output<'input> {
    #[inline]
    fn into_output(self) -> Self {
        self
    }
}

impl<'input, 'text: 'input> IntoOutput<'input> for &'text str {
    #[inline]
    fn into_output(self) -> Output<'input> {
        self.into()
    }
}

impl<'input, T: IntoOutput<'input>> IntoOutput<'input> for Option<T> {
    fn into_output(self) -> Output<'input> {
        self.map(T::into_output).unwrap_or_default()
    }
}

impl<'input, T: IntoOutput<'input>> IntoOutput<'input> for Vec<T> {
    fn into_output(self) -> Output<'input> {
        self.into_iter().map(T::into_output).collect()
    }
}

macro_rules! tuples {
    ($(($($item:ident $position:tt),+))*) => {$(
        impl<'input, $($item: IntoOutput<'input>),+> IntoOutput<'input> for ($($item,)+) {
            fn into_output(self) -> Output<'input> {
                [$(self.$position.into_output()),+].into_iter().collect()
            }
        }
    )*};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4) (A 0, B 1, C 2, D 3, E 4, F 5));
