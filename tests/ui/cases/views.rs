use grammar_runtime::grammar;

grammar! {
    #![syntax]
    mod clashes;
    token NAME = r"[a-z]";
    pub s = node:"1" => Same | "2" cast => Same | "3" name:"!" NAME => Other | cast | "4" s_other => Cast;
    cast = "5";
    s_other = "6";
}

grammar! {
    #![syntax]
    #![engine(glr)]
    mod cycle;
    pub a = b | "a" => A;
    b = a | "b" => B;
}

grammar! {
    mod endings;
    pub a = "a" => Expr::Nil;
    b = ("b" => B);
}

grammar! {
    mod tuples;
    pub a = (x, y, z):(r"a" r"b") => { } | (x, y):"c"? => { };
    pub b -> u8 = (x, _):c;
    c -> Pair = "c" => { (1, 2) };
}

fn main() {}
