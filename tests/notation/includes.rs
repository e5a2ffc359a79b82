//! `include` and `|=`.

on_engines!(a_dialect_extends_its_core {
    mod g;
    context calls: &mut u8;
    // This comes before the file that declares `sum` and `list`.
    sum |= "[" items:list<sum> "]" => { items.iter().sum() };
    include "tests/notation/included/core.grammar";
    include "tests/notation/included/../included/tokens.grammar";
    #[cfg(test)]
    include "tests/notation/included/powers.grammar";
    hook |= "zero" => { 0 };
    include -> i64 = "include" => { -1 };
    sum |= include;
} {
    let mut calls = 0;
    assert_eq!(g::parse_sum("1 + 2 * 3 ^ 2 - [4, zero, include]", &mut calls).unwrap(), 16);
    assert_eq!((calls, g::parse_sum("ZERO + two", &mut calls).unwrap()), (5, 2));
});
