use super::*;
use support::messages;

/// Whether the last `T * x;` of `text` declares `x`. Before `text`, `T` is a type.
fn declares(text: &str) -> bool {
    let text = format!("typedef int T; {text}");
    let tree = format!("{:?}", parse(&text).unwrap_or_else(|errors| panic!("{} in {text}", errors[0])));
    assert!(c::tree_translation_unit(&text).errors().is_empty(), "{text}");
    !tree.contains(r#"Binary("*", (Name("T"), Name("x")))"#)
}

#[test]
fn the_sample_has_its_tree() {
    let unit = parse(SAMPLE).unwrap();
    let name =
        |external: &External<'static>| if let External::Function(it) = external { it.declarator.name } else { None };
    assert_eq!(unit.iter().map(name).collect::<Vec<_>>(), [None, None, None, Some("push"), Some("total")]);
}

#[test]
fn a_variable_a_parameter_or_an_enumerator_hides_a_type() {
    for text in [
        "void f() { int T; T * x; }",
        "void f() { T T; T * x; }",
        "void f() { unsigned T; T * x; }",
        "void f() { int (T); T * x; }",
        "void f() { int T = (T * x); }",
        "void f() { int a, T, b[T * x]; }",
        "void f() { enum { T }; T * x; }",
        "void f() { struct { enum { T } e; } s; T * x; }",
        "void f() { sizeof (enum { T }); T * x; }",
        "void f(int T) { T * x; }",
        "void f(int T, int a[T * x]);",
        "void f(enum { T } e) { T * x; }",
        "void (*f(int T))(int a) { T * x; }",
        "void f(a) int a, T; { T * x; }",
        "void f() { for (int T;;) T * x; }",
        "void f() { for (int T;;) if (a); else T * x; }",
        "void f() { if (sizeof (enum { T })); else T * x; }",
        "void f() { switch (sizeof (enum { T })) T * x; }",
    ] {
        assert!(!declares(text), "{text}");
    }
}

#[test]
fn a_type_is_back_where_the_scope_ends_and_other_names_never_hide_it() {
    for text in [
        "T * x;",
        "void f() { { int T; } T * x; }",
        "void f(int T); T * x;",
        "void f(int T) {} T * x;",
        "void f(int (T)) { T * x; }",
        "void f(void g(int T)) { T * x; }",
        "void (*f(int a))(int T) { T * x; }",
        "void f() { for (int T;;); T * x; }",
        "void f() { for (int T;;) if (a); T * x; }",
        "void f() { if (sizeof (enum { T })); T * x; }",
        "void f() { if (a) sizeof (enum { T }); else { T * x; } }",
        "void f() { while (sizeof (enum { T })); T * x; }",
        "void f() { do sizeof (enum { T }); while (({ T * x; })); }",
        "void f() { enum { T = sizeof (T) }; { typedef int T; T * x; } }",
        "void f() { T: goto T; T * x; }",
        "void f() { struct T { T T; unsigned T: 1; } s = { .T = s.T }; T * x; }",
        "void f() { typedef struct { int a; } U[sizeof (int (*)(int b))], T; T * x; }",
    ] {
        assert!(declares(text), "{text}");
    }
}

#[test]
fn the_rarer_forms_parse() {
    let text = r#"
        _Static_assert(_Generic(1, int: 1, default: 0), "a" "b");
        _Atomic(int) a; _Atomic int _Alignas(8) b<:2:> = <% [0 ... 1] = 0x1p-2f %>;
        __extension__ extern int f(int n, int m[static n][*], ...) __asm__("g") __attribute__((__nonnull__(2), const));
        int g(__builtin_va_list list) {
            __asm__ __volatile__("" : [x] "=r" (a) :: "memory");
            switch (a ?: 1) { case 1: __attribute__((fallthrough)); default: ; }
            return __builtin_va_arg(list, __typeof__(a)) + __builtin_offsetof(struct s, m.n[1]);
        }"#;
    assert_eq!(parse(text).map(|unit| unit.len()).map_err(|errors| errors[0].to_string()), Ok(5));
}

#[test]
fn every_error_is_reported() {
    let errors = parse("typedef int T;\nT a = ;\nT b;\nT f(T c { return 1 }\n").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [2, 4, 4]);
    assert_eq!(messages(parse("typedef int T; int a = 1 + T;")), ["1:28: expected a value, but `T` is a type here"]);
}
