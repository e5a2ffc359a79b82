//! The check itself, on small crates.

use crate::{circles, modules, resolve};
use std::collections::BTreeSet;
use std::path::Path;

fn edges(files: &[(&str, &str)]) -> BTreeSet<resolve::Edge> {
    let read = |file: &Path| files.iter().find(|(name, _)| file == Path::new(name)).map(|(_, text)| text.to_string());
    resolve::edges(&modules::load(&read))
}

fn circles_in(files: &[(&str, &str)]) -> Vec<String> {
    circles::find(&edges(files)).iter().map(circles::Circle::title).collect()
}

/// Whether the text of `a` closes a circle with `b`, which uses it.
fn uses_b(a: &str) -> bool {
    let lib = "mod a; mod b; pub use b::{B as Renamed, run}; pub use b::*; pub mod inline { pub use crate::b::B; }";
    let b = "use crate::a::A; pub struct B; pub fn run() {} pub const MAX: u8 = 1; id!(pub Made);
        #[macro_export] macro_rules! exported { () => {} }";
    let circles = circles_in(&[("lib.rs", lib), ("a.rs", &format!("pub struct A; {a}")), ("b.rs", b)]);
    assert!(circles.is_empty() || circles == ["crate::{a, b}"], "{a}: {circles:?}");
    !circles.is_empty()
}

#[test]
fn every_way_to_name_an_item_is_an_edge() {
    for a in [
        "use crate::b::B;",
        "use super::b::{self as other};",
        "use crate::b::*;",
        "use crate::{b::{B as _}};",
        "fn f() { use crate::b::B; }",
        "fn f(_: Vec<crate::b::B>) {}",
        "fn f() { self::super::b::B::new(); }",
        "impl super::b::Trait for A {}",
        "fn f() { format!(\"{}\", crate::b::MAX); }",
        "fn f() { vec![(0..super::b::MAX, 1)]; }",
        "macro_rules! m { () => { $crate::b::run() } }",
        "#[cfg(any(test, unix))] use crate::b::B;",
        "#[cfg(not(test))] use crate::b::B;",
        "mod inner { use super::super::b::B; }",
    ] {
        assert!(uses_b(a), "{a}");
    }
}

#[test]
fn a_name_is_followed_to_its_definition() {
    for a in [
        "use crate::Renamed;",
        "use crate::MAX;",
        "use crate::Made;",
        "use crate::inline::B;",
        "use crate::exported;",
        "fn f() { crate::exported!(); }",
        "use crate::*; fn f() { run() }",
        "pub use crate::b; fn f() { b::run() }",
        "pub use crate::b::run; fn f() { let run = run(); }",
        "pub use crate::b::run; fn f() { (|run| run)(1); run() }",
        "pub use crate::b::MAX; fn f() { format!(\"{MAX:3}\"); }",
        "pub use crate::b::MAX; fn f() { match 1 { MAX => {} } }",
    ] {
        assert!(uses_b(a), "{a}");
    }
}

#[test]
fn what_the_module_does_not_run_is_no_edge() {
    for a in [
        "pub use crate::b::B;",
        "pub(crate) use crate::b::*;",
        "/// See [`crate::b::B`].\nfn f() {}",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "#[cfg(test)] mod in_a_file;",
        "#[cfg(all(unix, test))] use crate::b::B;",
        "impl A { #[cfg(test)] fn f(_: crate::b::B) {} }",
        "fn f() { quote!(crate::b::B); quote::quote_spanned!(span=> super::b::B); }",
        "fn f() { vec![quote!(crate::b::B), quote::quote!(crate::b::B)]; }",
        "use other::b::B; fn f() { ::b::run(); \"crate::b::B\"; }",
        "pub use crate::b::run; fn f(run: u8) { g(run); vec![run]; }",
        "pub use crate::b::run; fn f() { vec![x.run(), S { run: 1 }]; }",
    ] {
        assert!(!uses_b(a), "{a}");
    }
}

#[test]
fn a_parent_and_its_child_make_a_circle() {
    let with = |parent: &str, child: &str| {
        let parent = format!("mod child; pub struct Shared; macro_rules! shared {{ () => {{}} }} {parent}");
        let child = format!("pub(super) fn child() {{}} {child}");
        circles_in(&[("lib.rs", "mod parent;"), ("parent/mod.rs", &parent), ("parent/child.rs", &child)])
    };
    let circle = ["crate::parent::{child, self}"];
    assert_eq!(with("fn f() { child::child() }", "use super::Shared;"), circle);
    assert_eq!(with("pub use child::child; fn f() { child() }", "use super::*;"), circle);
    assert_eq!(with("pub use child::*; fn f() { child() }", "shared!();"), circle);
    assert_eq!(with("pub use child::child;", "use super::Shared;"), [""; 0]);
    assert_eq!(with("fn f() { child::child() }", ""), [""; 0]);
}

#[test]
fn folders_make_a_circle_where_no_files_do() {
    let files = [
        ("lib.rs", "mod a; mod b;"),
        ("a.rs", "pub mod high; pub mod low;"),
        ("a/high.rs", "use crate::b::{One, Two};"),
        ("a/low.rs", "pub struct Low;"),
        ("b/mod.rs", "use crate::a::low::Low; pub struct One; pub struct Two;"),
    ];
    let report = "crate::{a, b}
  a -> b
      a/high.rs uses b/mod.rs: One, Two
  b -> a
      b/mod.rs uses a/low.rs: Low
";
    assert_eq!(circles::find(&edges(&files)).iter().map(ToString::to_string).collect::<String>(), report);
}

#[test]
fn each_circle_is_found_with_only_its_members() {
    let files = [
        ("lib.rs", "mod a; mod b; mod c; mod d; #[macro_use] #[path = \"other.rs\"] mod e; mod f;"),
        ("a.rs", "use crate::b::B;"),
        ("b.rs", "use crate::c::C;"),
        ("c.rs", "use crate::{a::A, d::D};"),
        ("d.rs", "use crate::e::E;"),
        ("other.rs", "use crate::f::F; macro_rules! m { () => {} }"),
        ("f.rs", "m!();"),
    ];
    assert_eq!(circles_in(&files), ["crate::{a, b, c}", "crate::{e, f}"]);
}

#[test]
fn a_layered_crate_passes() {
    let files = [
        ("lib.rs", "mod base; mod top; pub use base::*; pub use top::*; pub fn run() { top::top() }"),
        ("base/mod.rs", "mod id; mod set; pub use id::Id; pub use set::*; pub use crate::*;"),
        ("base/id.rs", "pub struct Id;"),
        ("base/set.rs", "use super::Id; pub struct Set(Vec<Id>);"),
        ("top.rs", "use crate::{Id, Set}; pub fn top() {}"),
    ];
    assert_eq!(edges(&files).len(), 4);
    assert_eq!(circles_in(&files), [""; 0]);
}
