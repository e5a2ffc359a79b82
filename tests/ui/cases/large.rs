use grammar_runtime::grammar;

grammar! {
    mod extensions;
    pub start = list<"a"> other;
    list<X> = X*;
    strat |= "b";
    list<Y> |= "(" Y;
    pub start |= "c";
    other = #[cfg(miri)] "d";
}

grammar! {
    mod conditions;
    #[cfg(unix, windows)] skip " ";
    #[cfg(either(unix))] skip "!";
    pub a = "a" #[cfg(unix)] "b";
    pub b = (#[cfg(miri)] "b");
}

fn main() {}
