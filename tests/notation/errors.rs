//! Errors and recovery, as a program sees them.

use grammar_runtime::{Error, ErrorKind, Recovery};

fn is_owned(_: &(impl Send + Sync + 'static)) {}

on_engines!(what_an_error_offers {
    mod g;
    skip r"\s+";
    #[display("a number")] token NUMBER = r"[0-9]+";
    token STRING = r#""[^"]*""#;
    pub s -> Vec<u8> = item ** ",";
    item -> u8 = "+" n:NUMBER => { n.parse()? } | (NUMBER | STRING | r"[a-zé]+") => { 0 };
} {
    let error: Error = g::parse_s(&String::from("1,\r\né,\r\té ,,")).unwrap_err();
    is_owned(&error);
    assert_eq!((error.kind(), error.span(), error.line(), error.column()), (ErrorKind::UnexpectedToken, 13..14, 3, 5));
    assert_eq!(error.expected(), ["/[a-zé]+/", "STRING", "`+`", "a number"]);
    assert_eq!(error.to_string(), "3:5: expected `+`, /[a-zé]+/, STRING or a number, found `,`");
    let facts = |input| g::parse_s(input).map_err(|error| (error.kind(), error.span(), error.is_incomplete()));
    assert_eq!(facts("1, "), Err((ErrorKind::UnexpectedEnd, 3..3, true)));
    assert_eq!(facts("1,\"ab"), Err((ErrorKind::InvalidText, 2..5, true)));
    assert_eq!(facts("1,§"), Err((ErrorKind::InvalidText, 2..4, false)));
    assert_eq!(facts("1, + 300 ,2"), Err((ErrorKind::Action, 3..8, false)));
    assert_eq!(facts("1, + 300 2"), Err((ErrorKind::UnexpectedToken, 9..10, false)));
    let boxed = || -> Result<Vec<u8>, Box<dyn std::error::Error + Send + Sync>> { Ok(g::parse_s("+300")?) };
    assert_eq!(boxed().unwrap_err().to_string(), "1:1: number too large to fit in target type");
});

on_engines!(recovery_inserts_a_shortest_text {
    mod g;
    skip " ";
    pub s -> Vec<(&'input str, u8)> = (r"[a-z]+" "=" number ";")*;
    number -> u8 = n:r"[0-9]+" => { n.parse()? };
} {
    let recovered = g::recover_s("a = 1; = 2; c = 3;");
    assert_eq!(recovered.value.unwrap(), [("a", 1), ("a", 2), ("c", 3)]);
    assert!(matches!(&recovered.errors[..], [error] if error.assumed().is_some()));
    let failed = g::recover_s("a = 1 b = 300;");
    assert_eq!(failed.value, None);
    assert_eq!(failed.errors.iter().map(Error::kind).collect::<Vec<_>>(), [ErrorKind::UnexpectedToken, ErrorKind::Action]);
});

on_engines!(an_error_alternative_is_used_first {
    mod g;
    skip " ";
    pub s -> Vec<Result<&'input str, &'input str>> = statement*;
    statement -> Result<&'input str, &'input str> = n:r"[a-z]" "!" ";" => { Ok(n) } | text:@error ";" => { Err(text) };
} {
    let recovered = g::recover_s("a!; b c ! ; d!;");
    assert_eq!(recovered.value.unwrap(), [Ok("a"), Err("b c !"), Ok("d")]);
    assert_eq!(recovered.errors[0].recovery(), Some(Recovery::ErrorAlternative));
    assert_eq!(g::parse_s(";").unwrap_err().expected(), ["/[a-z]/", "end of input"]);
});
