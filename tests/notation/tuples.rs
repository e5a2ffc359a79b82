//! Labels that take a tuple apart.

type Alias<'a> = (&'a str, (&'a str, &'a str));

on_engines!(in_every_ending_and_in_effects {
    mod g;
    context seen: &mut Vec<&'input str>;
    token W = r"[a-z]";
    three -> (&str, (&str, &str)) = W (W W);
    aliased -> Alias<'_> = three;
    pub action -> String = (mut a, (_, c)):aliased (d):W => { a = &a[..0]; format!("{a}{c}{d}") };
    pub effect -> &str = (a, (b, _)):three @{ seen.push(b) } "." => { a };
    pub template = (a, (b, c)):aliased (x, y):(W "," W) => [c b a y x];
    pub passed -> (&str, Vec<&str>) = (_, (b, _)):three rest:("," (_, (_, c)):three)*;
    pub lone -> &str = (a,):single => { a };
    single -> (&str,) = w:W => { (w,) };
} {
    let seen = &mut Vec::new();
    assert_eq!(g::parse_action("abcd", seen).unwrap(), "cd");
    assert_eq!((g::parse_effect("abc.", seen).unwrap(), &seen[..]), ("a", &["b"][..]));
    assert_eq!(g::parse_template("abcx,y", seen).unwrap().to_string(), "cbayx");
    assert_eq!(g::parse_passed("abc,def,ghi", seen).unwrap(), ("b", vec!["f", "i"]));
    assert_eq!(g::parse_lone("a", seen).unwrap(), "a");
});
