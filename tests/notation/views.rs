//! `#![syntax]`.

use grammar_runtime::Node;

fn texts<'t, K: 't>(nodes: impl IntoIterator<Item = Node<'t, K>>) -> Vec<&'t str> {
    nodes.into_iter().map(Node::text).collect()
}

on_engines!(enums_and_structs {
    #![syntax]
    pub mod g;
    skip " ";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    precedence { left "+"; left "*"; }
    pub file = statements:statement*;
    statement = "let" name:NAME ["=" value:expr] ";" => Let | "print" values:expr ++ "," ";" => Print;
    expr = left:expr op:("+" | "*") right:expr => Binary | value:NUMBER => Number | call;
    call = NAME "(" arguments:expr ** "," ")";
} {
    use g::syntax::*;
    let tree = g::tree_file(" let x = 1 + f(2, g()); print 3 *; let; ");
    let statements: Vec<_> = File::cast(tree.root()).unwrap().statements().collect();
    let [Statement::Let(first), Statement::Print(second), Statement::Let(third)] = statements[..] else { panic!() };
    let Some(Expr::Binary(sum)) = first.value() else { panic!() };
    let (Expr::Number(one), Expr::Call(call)) = (sum.left(), sum.right()) else { panic!() };
    assert_eq!(texts([first.name(), one.value(), sum.op(), call.name()]), ["x", "1", "+", "f"]);
    assert_eq!(texts(call.arguments().map(Expr::node)), ["2", "g()"]);
    assert_eq!((sum.right().node().kind(), call.node().kind()), (g::Kind::Expr, g::Kind::Call));
    assert_eq!(format!("{:?} {one:?}", sum.right()), "Call(expr@13..22) ExprNumber(expr@9..10)");

    // What is required is there, though the text lacks it.
    let Some(Expr::Binary(product)) = second.values().next() else { panic!() };
    assert!(product.right().node().text().is_empty() && third.name().is_inserted() && third.value().is_none());

    let all = || tree.root().descendants();
    assert_eq!(texts(all().filter_map(Call::cast).map(Call::name)), ["f", "g"]);
    assert_eq!((all().filter_map(Expr::cast).count(), all().filter_map(StatementLet::cast).count()), (8, 2));
    assert!(all().next() == Some(tree.root()) && all().count() == tree.node_count());
    assert!(all().is_sorted_by_key(|node| node.span().start));
    assert!(g::parse_file("let x;").is_ok());
});

on_engines!(the_type_of_a_method_says_how_many_there_are {
    #![syntax]
    mod g;
    skip " ";
    #[also("as")]
    token N = r"[a-z]+";
    pub s = "1" both:x only:x ("," list:x)* ("+" either:x | "-" either:x) | "2" both:x list:x{2} "as" N => Second;
    x = "(" mixed:(N | x) pair:[":" _:N n:N] words:["not" "in"] ")";
} {
    use g::syntax::*;
    let tree = g::tree_s("1 (a) (b) , (c) , ((d) : e f not in) - (g)");
    let s = S::cast(tree.root()).unwrap();
    let (both, only, either, name): (X, Option<X>, Option<X>, Option<Node<_>>) = (s.both(), s.only(), s.either(), s.n());
    assert_eq!(texts([both, only.unwrap(), either.unwrap()].map(X::mixed)), ["a", "b", "g"]);
    assert!(name.is_none() && SSecond::cast(tree.root()).is_none());
    let last = s.list().last().unwrap();
    assert_eq!((texts(last.pair()), texts(last.n()), texts(last.words())), (vec!["f"], vec!["f"], vec!["not", "in"]));
    assert_eq!(X::cast(last.mixed()).unwrap().mixed().text(), "d");

    // The first `as` is the keyword, and the second a name.
    let tree = g::tree_s("2 (a) (b) (c) as as");
    let second = SSecond::cast(tree.root()).unwrap();
    assert_eq!((second.n().span(), second.list().count(), S::cast(tree.root()).unwrap().list().count()), (17..19, 2, 2));
});

on_engines!(any_name_will_do {
    #![syntax]
    mod g;
    pub option = r#type:type self the_iterator:iterator? list<kind, ","> list<node, "+"?> => Some;
    type = "t";
    self = "s";
    iterator = "i";
    kind = "k";
    node = "n";
    list<X, S> = "[" items:X ++ S "]";
} {
    use g::syntax::{Iterator as View, Kind, ListKindComma, OptionSome};
    let tree = g::tree_option("tsi[k,k][nn+n]");
    let it = OptionSome::cast(tree.root()).unwrap();
    let (list, iterator): (ListKindComma, View) = (it.list_kind_comma(), it.the_iterator().unwrap());
    assert_eq!(texts([it.r#type().node(), it.self_().node(), iterator.node()]), ["t", "s", "i"]);
    assert_eq!((texts(list.items().map(Kind::node)), it.list_node_plus_question().items().count()), (vec!["k"; 2], 3));
});

on_engines!(views_stand_beside_actions_layout_and_error_alternatives {
    #![syntax]
    mod g;
    layout { newline NEWLINE; }
    skip r"\s+";
    token N = r"[0-9]+";
    pub sums -> Vec<u8> = lines:line*;
    line -> u8 = a:N at:@span "+" b:N NEWLINE => { a.parse::<u8>()? + b.parse::<u8>()? + at.start as u8 } | lost:@error NEWLINE => { 0 };
} {
    assert_eq!(g::parse_sums("1 + 2").unwrap(), [3]);
    let tree = g::tree_sums("1 + 2\n+ +\n");
    let lines: Vec<_> = g::syntax::Sums::cast(tree.root()).unwrap().lines().collect();
    assert_eq!((texts(lines[0].b()), texts(lines[1].lost()), lines[1].newline().span()), (vec!["2"], vec!["+ +"], 9..9));
});

// Any number of `(` leave open which rule it is in, so the code of `lr` hands a part of the input to the tables.
on_engines!(views_are_whole_across_a_part_on_tables, [lr glr] {
    #![syntax]
    mod g;
    token N = r"[a-z]";
    pub s = round | square;
    round = "(" inner:round first:N second:N ")" => Nest | "1" => End;
    square = "(" inner:square first:N second:N "]" => Nest | "2" => End;
} {
    let tree = g::tree_s("((((1ab)cd)ef)gh)");
    let nests = tree.root().descendants().filter_map(g::syntax::RoundNest::cast);
    assert_eq!(texts(nests.flat_map(|it| [it.second(), it.first()])).concat(), "hgfedcba");
});

grammar_runtime::grammar! {
    #![syntax]
    #![engine(glr)]
    mod ambiguous;
    pub s = first:"a"* rest:"a"* => Split | #[prefer] "a" "b" => Preferred | "a"+ "b" => Other;
}

#[test]
fn each_tree_of_a_forest_has_its_own_views() {
    use ambiguous::syntax::S;
    let forest = ambiguous::forest_s("aa").unwrap();
    let split = |tree: grammar_runtime::Tree<_>| match S::cast(tree.root()) {
        Some(S::Split(it)) => (it.first().count(), it.rest().count()),
        other => panic!("{other:?}"),
    };
    let mut splits: Vec<_> = forest.trees().map(split).collect();
    splits.sort();
    assert_eq!(splits, [(0, 2), (1, 1), (2, 0)]);
    assert!(matches!(S::cast(ambiguous::tree_s("ab").root()), Some(S::Preferred(_))));
}

#[test]
#[allow(deprecated, reason = "the grammar is warned of")]
fn a_root_that_recovery_could_not_complete_has_no_view() {
    grammar_runtime::grammar! {
        #![syntax]
        mod g;
        // After `x <`, precedence leaves no token that can stand.
        precedence { nonassoc "<"; }
        pub stuck = left "<";
        left = "x" "<" | "x" "<" "<";
    }
    let tree = g::tree_stuck("x");
    assert_eq!(tree.root().kind(), g::Kind::Stuck);
    assert!(g::syntax::Stuck::cast(tree.root()).is_none(), "{}", tree.sexpr());
}
