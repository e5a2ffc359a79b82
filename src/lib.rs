//! Holds the tests and examples of the workspace, and runs the manual's examples as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    engines: "../docs/engines.md",
    errors: "../docs/errors.md",
    glr: "../docs/glr.md",
    input: "../docs/input.md",
    languages: "../docs/languages.md",
    large: "../docs/large.md",
    limits: "../docs/limits.md",
    migrating: "../docs/migrating.md",
    notation: "../docs/notation.md",
    recipes: "../docs/recipes.md",
    tutorial: "../docs/tutorial.md",
    views: "../docs/views.md",
}
