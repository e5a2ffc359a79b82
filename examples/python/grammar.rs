//! The syntax of Python 3.11, with the rules and most of the names of its language reference.

grammar_runtime::grammar! {
    // Whether `(a, b)` is a target or a value shows only after it, and so does whether `match` is a keyword.
    #![engine(glr)]
    pub mod python;

    layout {
        newline NEWLINE;
        indent INDENT DEDENT;
        not_within "(" ")" "[" "]" "{" "}";
    }
    skip r"[ \t\f\r\n]+";
    skip COMMENT = r"#[^\r\n]*";
    #[joins_lines]
    skip r"\\(\r\n?|\n)";

    #[display("a name")]
    #[also("match", "case")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"[1-9](_?[0-9])*|0(_?0)*|0b(_?[01])+|0o(_?[0-7])+|0x(_?[0-9a-f])+"i;
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern FLOAT = r"((?&DIGITS)?\.(?&DIGITS)|(?&DIGITS)\.)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    #[display("a number")]
    token NUMBER = r"(?&INTEGER)|(?&FLOAT)";
    #[display("a number")]
    token IMAGINARY = r"((?&FLOAT)|(?&DIGITS))[jJ]";

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    pattern QUOTED = r#"(?x)
          '    ( [^\\'\r\n] | (?&ESCAPE) )* '
        | "    ( [^\\"\r\n] | (?&ESCAPE) )* "
        | '{3} ( '{0,2} ([^\\'] | (?&ESCAPE)) )* '{3}
        | "{3} ( "{0,2} ([^\\"] | (?&ESCAPE)) )* "{3}"#;
    #[display("a string")]
    token STRING = r"(?i:r|u|f|fr|rf)?(?&QUOTED)";
    #[display("a string")]
    token BYTES = r"(?i:b|br|rb)(?&QUOTED)";
    // Three quotes always open a long string. They are never an empty one and the start of another.
    #[display("a string that is never closed")]
    token UNCLOSED = r#"(?i:r|u|f|fr|rf|b|br|rb)?('''|""")"#;
    reserved UNCLOSED;

    precedence {
        left "or";
        left "and";
        level "not";
        left "|";
        left "^";
        left "&";
        left "<<" ">>";
        left "+" "-";
        left "*" "/" "//" "%" "@";
        level UNARY;
        right "**";
    }

    pub file = statement*;

    list<X> = #[trailing] X ++ ",";
    name = NAME | "_";

    // Simple statements

    statement = compound_statement | simple_statements;
    simple_statements = #[trailing] simple_statement ++ ";" NEWLINE;
    simple_statement
        = assignment
        | values
        | "return" [star_expressions]
        | "raise" [expression ["from" expression]]
        | "assert" expression ["," expression]
        | "del" list<del_target>
        | ("global" | "nonlocal") name ++ ","
        | import
        | "pass" | "break" | "continue";

    assignment
        = (star_targets "=")+ values
        | single_target ":" expression ["=" values]
        | single_target augmented_operator values;
    augmented_operator = "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=";
    values = star_expressions | yield_expression;

    import
        = "import" alias<dotted_name> ++ ","
        | "from" source "import" (alias<name> ++ "," | "(" list<alias<name>> ")" | "*");
    source = ("." | "...")* dotted_name | ("." | "...")+;
    alias<X> = X ["as" name];
    dotted_name = name ++ ".";

    // Compound statements

    compound_statement
        = function_def | class_def | if_statement | while_statement | for_statement | try_statement | with_statement
        | match_statement;
    block = NEWLINE INDENT statement+ DEDENT | simple_statements;
    else_block = "else" ":" block;

    function_def = decorator* ["async"] "def" name "(" [parameters<parameter, star_parameter>] ")" ["->" expression] ":" block;
    class_def = decorator* "class" name ["(" [arguments] ")"] ":" block;
    decorator = "@" named_expression NEWLINE;

    // Once one positional parameter has a default, all the later ones have.
    parameters<P, Star>
        = positional<P> ["," [starred_parameters<P, Star>]]
        | starred_parameters<P, Star>;
    positional<P>
        = P ++ "," ["," "/" ("," P)*] ("," default<P>)*
        | (P ",")* default<P> ++ "," "," "/" ("," default<P>)*
        | default<P> ++ ",";
    starred_parameters<P, Star>
        = "*" (Star | "," (P | default<P>)) ("," (P | default<P>))* ["," ["**" P [","]]]
        | "**" P [","];
    default<P> = P "=" expression;
    parameter = name [":" expression];
    star_parameter = name [":" star_expression];

    if_statement = "if" named_expression ":" block ("elif" named_expression ":" block)* [else_block];
    while_statement = "while" named_expression ":" block [else_block];
    for_statement = ["async"] "for" star_targets "in" star_expressions ":" block [else_block];

    try_statement = "try" ":" block (finally_block | (except_block+ | except_star_block+) [else_block] [finally_block]);
    except_block = "except" [alias<expression>] ":" block;
    except_star_block = "except" "*" alias<expression> ":" block;
    finally_block = "finally" ":" block;

    // `with (a, b):` has two items, and not one tuple.
    with_statement = ["async"] "with" with_items ":" block;
    with_items = #[prefer] "(" list<with_item> ")" | with_item ++ ",";
    with_item = expression ["as" star_target];

    match_statement = "match" subject ":" NEWLINE INDENT case_block+ DEDENT;
    subject = named_expression | star_named_expression "," [list<star_named_expression>];
    case_block = "case" (pattern | open_sequence) ["if" named_expression] ":" block;

    // Patterns. `_` is no name to capture.

    pattern = closed_pattern ++ "|" ["as" NAME];
    closed_pattern
        = literal_pattern
        | "_"
        | pattern_name ["(" [pattern_arguments] ")"]
        | "(" [pattern | open_sequence] ")"
        | "[" [list<star_pattern>] "]"
        | "{" [list<key_pattern> | (key_pattern ",")* "**" NAME [","]] "}";
    literal_pattern = ["-"] (NUMBER [("+" | "-") IMAGINARY] | IMAGINARY) | strings | "None" | "True" | "False";
    pattern_name = NAME ("." name)*;
    pattern_arguments = list<pattern> | (pattern ",")* list<keyword_pattern>;
    keyword_pattern = name "=" pattern;
    key_pattern = (literal_pattern | NAME ("." name)+) ":" pattern;
    open_sequence = star_pattern "," [list<star_pattern>];
    star_pattern = "*" name | pattern;

    // Targets

    star_targets = list<star_target>;
    star_target = ["*"] target;
    target = plain_target | "(" [target | star_target "," [star_targets]] ")" | "[" [star_targets] "]";
    single_target = plain_target | "(" single_target ")";
    del_target = plain_target | "(" [list<del_target>] ")" | "[" [list<del_target>] "]";
    plain_target = name | primary "." name | primary "[" slices "]";

    // Expressions

    star_expressions = list<star_expression>;
    star_expression = "*" operation | expression;
    star_named_expression = "*" operation | named_expression;
    named_expression = name ":=" expression | expression;
    yield_expression = "yield" ["from" expression | star_expressions];

    expression
        = disjunction ["if" disjunction "else" expression]
        | "lambda" [parameters<name, name>] ":" expression;
    disjunction = disjunction ("or" | "and") disjunction | "not" disjunction | comparison;
    comparison = operation (comparator operation)*;
    comparator = "==" | "!=" | "<=" | "<" | ">=" | ">" | ["not"] "in" | "is" ["not"];
    operation
        = operation ("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "@" | "**") operation
        | #[prec(UNARY)] ("+" | "-" | "~") operation
        | ["await"] primary;

    primary
        = primary "." name
        | primary "(" [arguments | comprehension<named_expression>] ")"
        | primary "[" slices "]"
        | atom;
    slices = list<slice>;
    slice = [expression] ":" [expression] [":" [expression]] | named_expression | "*" expression;

    // Positional arguments, then keywords among `*`, and then keywords among `**`.
    arguments = list<argument> | (argument ",")* keyword_arguments [","];
    argument = named_expression | "*" expression;
    keyword_arguments
        = keyword_argument ("," (keyword_argument | "*" expression))* ["," unpacked_arguments]
        | unpacked_arguments;
    unpacked_arguments = "**" expression ("," (keyword_argument | "**" expression))*;
    keyword_argument = name "=" expression;

    atom
        = name | NUMBER | IMAGINARY | strings | "None" | "True" | "False" | "..."
        | "(" [yield_expression | subject | comprehension<named_expression>] ")"
        | "[" [list<star_named_expression> | comprehension<named_expression>] "]"
        | "{" (list<star_named_expression> | comprehension<named_expression>) "}"
        | "{" [list<entry> | comprehension<pair>] "}";
    strings = STRING+ | BYTES+;
    entry = pair | "**" operation;
    pair = expression ":" expression;
    comprehension<X> = X for_clause+;
    for_clause = ["async"] "for" star_targets "in" disjunction ("if" disjunction)*;
}
