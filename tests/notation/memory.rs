//! What is allocated, and what is dropped.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn allocations(run: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    run();
    ALLOCATIONS.get() - before
}

on_engines!(a_check_of_json_allocates_no_values {
    mod g;
    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    pub value = "{" (STRING ":" value) ** "," "}" | "[" value ** "," "]" | STRING | NUMBER | "true" | "false" | "null";
} {
    let item = r#"{"é\n": [1, -2.5e3, true, null], "b": {}}"#;
    let (short, long) = (format!("[{item}]"), format!("[{}]", [item; 500].join(", ")));
    let count = |text| allocations(|| g::parse_value(text).unwrap());
    // A table needs its stack.
    assert_eq!(count(&long), if g::ENGINE == "descent" { 0 } else { count(&short) });
});

on_engines!(an_unused_repetition_allocates_nothing {
    mod g;
    pub s -> u8 = item* "," _:item ++ "." "!" n:item;
    item -> u8 = "1" => { 1 };
} {
    let long = format!("{},1{}!1", "1".repeat(5000), ".1".repeat(5000));
    let count = |text| allocations(|| assert_eq!(g::parse_s(text).unwrap(), 1));
    assert_eq!(count(&long), if g::ENGINE == "descent" { 0 } else { count("1,1.1!1") });
});

/// Counts how many of its kind are alive. It is not `Clone`, `Debug` or `Default`.
pub struct Tracked<'a>(&'a Cell<isize>);

impl<'a> Tracked<'a> {
    fn new(alive: &'a Cell<isize>) -> Self {
        alive.set(alive.get() + 1);
        Self(alive)
    }
}

impl Drop for Tracked<'_> {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

on_engines!(values_are_dropped_exactly_once {
    mod g<'a>;
    context alive: &'a Cell<isize>;
    pub e -> Tracked<'a> = a:item "^" _b:e => { a } | item;
    item -> Tracked<'a>
        = "x" => { Tracked::new(alive) }
        | "[" xs:e ** "," "]" => { drop(xs); Tracked::new(alive) }
        | "<" a:e @{ assert!(a.0.get() > 0) } ";" e? ">"
        | "?" => { Err("refused")? }
        | "!" => { resume_unwind(Box::new(())) };
} {
    let alive = Cell::new(0);
    for start in ["x^[x,<x;x^".to_owned(), format!("{}[x,<x;x^", "x^".repeat(20_000))] {
        for (end, is_sentence) in [("x>]", true), ("x>", false), ("?>]", false), ("!>]", false), ("§", false)] {
            let text = format!("{start}{end}");
            let value = catch_unwind(AssertUnwindSafe(|| g::parse_e(&text, &alive).ok())).ok().flatten();
            assert_eq!((value.is_some(), alive.get()), (is_sentence, is_sentence.into()), "{end}");
            drop((value, catch_unwind(AssertUnwindSafe(|| g::recover_e(&text, &alive)))));
            assert_eq!(alive.get(), 0, "{end}");
        }
    }
});
