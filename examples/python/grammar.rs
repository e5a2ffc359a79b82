//! The syntax of Python 3.11, with the rules and most of the names of its language reference.

grammar_runtime::grammar! {
    // Whether `(a, b)` is a target or a value shows only after it, and so does whether `match` is a keyword.
    #![engine(glr)]
    #![syntax]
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

    /// A module.
    pub file = statements:statement*;

    list<X> = #[trailing] items:X ++ ",";
    #[display("a name")]
    name = NAME | "_";

    // Simple statements

    #[display("a statement")]
    statement = compound_statement | simple_statements;
    /// The statements of one line.
    simple_statements = #[trailing] statements:simple_statement ++ ";" NEWLINE;
    #[display("a statement")]
    simple_statement
        = assignment
        | values
        | "return" value:[star_expressions] => Return
        | "raise" [error:expression ["from" cause:expression]] => Raise
        | "assert" test:expression message:["," expression] => Assert
        | "del" targets:list<del_target> => Del
        | keyword:("global" | "nonlocal") names:name ++ "," => Scope
        | import
        | "pass" => Pass | "break" => Break | "continue" => Continue;

    assignment
        = targets:(star_targets "=")+ values => Plain
        | target:single_target ":" annotation:expression ["=" values] => Annotated
        | target:single_target operator:augmented_operator values => Augmented;
    #[display("an operator")]
    augmented_operator = "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=";
    #[display("an expression")]
    values = star_expressions | yield_expression;

    import
        = "import" modules:alias<dotted_name> ++ "," => Modules
        | "from" source "import" (names:alias<name> ++ "," | "(" enclosed:list<alias<name>> ")" | star:"*") => From;
    source = dots:("." | "...")* dotted_name | dots:("." | "...")+;
    alias<X> = original:X alias:["as" name];
    dotted_name = parts:name ++ ".";

    // Compound statements

    compound_statement
        = function_def | class_def | if_statement | while_statement | for_statement | try_statement | with_statement
        | match_statement;
    block = NEWLINE INDENT statements:statement+ DEDENT => Indented | simple_statements;
    else_block = "else" ":" block;

    function_def
        = decorators:decorator* is_async:["async"] "def" name "(" parameters:[parameters<parameter, star_parameter>] ")"
          returns:["->" expression] ":" body:block;
    class_def = decorators:decorator* "class" name ["(" [arguments] ")"] ":" body:block;
    decorator = "@" value:named_expression NEWLINE;

    // Once one positional parameter has a default, all the later ones have.
    parameters<P, Star>
        = positional:positional<P> starred:["," [starred_parameters<P, Star>]]
        | starred:starred_parameters<P, Star>;
    positional<P>
        = required:P ++ "," required_later:["," "/" ("," P)*] optional:("," default<P>)*
        | required:(P ",")* optional:default<P> ++ "," "," "/" optional_later:("," default<P>)*
        | optional:default<P> ++ ",";
    starred_parameters<P, Star>
        = "*" (rest:Star | "," keywords:(P | default<P>)) keywords:("," (P | default<P>))* options:["," ["**" P [","]]]
        | "**" options:P [","];
    default<P> = parameter:P "=" value:expression;
    parameter = name annotation:[":" expression];
    star_parameter = name annotation:[":" star_expression];

    if_statement
        = "if" test:named_expression ":" body:block ("elif" later_tests:named_expression ":" later_bodies:block)* [else_block];
    while_statement = "while" test:named_expression ":" body:block [else_block];
    for_statement = is_async:["async"] "for" targets:star_targets "in" values:star_expressions ":" body:block [else_block];

    try_statement
        = "try" ":" body:block
          (finally:finally_block | handlers:(except_block+ | except_star_block+) [else_block] finally:[finally_block]);
    except_block = "except" error:[alias<expression>] ":" body:block;
    except_star_block = "except" "*" error:alias<expression> ":" body:block;
    finally_block = "finally" ":" block;

    // `with (a, b):` has two items, and not one tuple.
    with_statement = is_async:["async"] "with" items:with_items ":" body:block;
    with_items = #[prefer] "(" list:list<with_item> ")" => Enclosed | items:with_item ++ "," => Bare;
    with_item = value:expression target:["as" star_target];

    match_statement = "match" subject ":" NEWLINE INDENT cases:case_block+ DEDENT;
    subject = named_expression | first:star_named_expression "," rest:[list<star_named_expression>] => Tuple;
    case_block = "case" (pattern | open_sequence) guard:["if" named_expression] ":" body:block;

    // Patterns. `_` is no name to capture.

    #[display("a pattern")]
    pattern = choices:closed_pattern ++ "|" alias:["as" NAME];
    #[display("a pattern")]
    closed_pattern
        = literal_pattern
        | "_" => Wildcard
        | name:pattern_name [open:"(" arguments:[pattern_arguments] ")"] => Named
        | "(" [pattern | open_sequence] ")" => Enclosed
        | "[" items:[list<star_pattern>] "]" => Sequence
        | "{" [entries:list<key_pattern> | leading:(key_pattern ",")* "**" rest:NAME [","]] "}" => Mapping;
    literal_pattern = ["-"] (NUMBER [("+" | "-") IMAGINARY] | IMAGINARY) | strings | "None" | "True" | "False";
    pattern_name = first:NAME rest:("." name)*;
    pattern_arguments = positional:list<pattern> => Positional | positional:(pattern ",")* keywords:list<keyword_pattern> => Mixed;
    keyword_pattern = name "=" pattern;
    key_pattern = (literal_pattern | first:NAME rest:("." name)+) ":" pattern;
    open_sequence = first:star_pattern "," rest:[list<star_pattern>];
    star_pattern = "*" name => Star | pattern;

    // Targets

    star_targets = targets:list<star_target>;
    #[display("a target")]
    star_target = star:["*"] target;
    target
        = plain_target
        | "(" [target | first:star_target "," rest:[star_targets]] ")" => Enclosed
        | "[" targets:[star_targets] "]" => List;
    single_target = plain_target | "(" inner:single_target ")" => Enclosed;
    #[display("a target")]
    del_target = plain_target | "(" targets:[list<del_target>] ")" => Enclosed | "[" targets:[list<del_target>] "]" => List;
    plain_target = name | value:primary "." name => Attribute | value:primary "[" slices "]" => Subscript;

    // Expressions

    star_expressions = values:list<star_expression>;
    #[display("an expression")]
    star_expression = "*" value:operation => Star | expression;
    #[display("an expression")]
    star_named_expression = "*" value:operation => Star | named_expression;
    #[display("an expression")]
    named_expression = name ":=" value:expression => Assignment | expression;
    yield_expression = "yield" ["from" source:expression | values:star_expressions];

    #[display("an expression")]
    expression
        = value:disjunction ["if" test:disjunction "else" otherwise:expression] => Value
        | "lambda" parameters:[parameters<name, name>] ":" body:expression => Lambda;
    #[display("an expression")]
    disjunction
        = left:disjunction operator:("or" | "and") right:disjunction => Binary
        | "not" operand:disjunction => Not
        | comparison;
    comparison = first:operation (operators:comparator rest:operation)*;
    #[display("an operator")]
    comparator = "==" | "!=" | "<=" | "<" | ">=" | ">" | ["not"] "in" | "is" ["not"];
    #[display("an expression")]
    operation
        = left:operation operator:("|" | "^" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "@" | "**")
          right:operation => Binary
        | #[prec(UNARY)] operator:("+" | "-" | "~") operand:operation => Unary
        | is_awaited:["await"] primary => Operand;

    #[display("an expression")]
    primary
        = value:primary "." name => Attribute
        | function:primary "(" [arguments | generator:comprehension<named_expression>] ")" => Call
        | value:primary "[" slices "]" => Subscript
        | atom;
    slices = slices:list<slice>;
    slice
        = start:[expression] ":" stop:[expression] step:[":" [expression]] => Range
        | named_expression
        | "*" value:expression => Star;

    // Positional arguments, then keywords among `*`, and then keywords among `**`.
    arguments = list:list<argument> => Positional | positional:(argument ",")* keywords:keyword_arguments [","] => Mixed;
    #[display("an expression")]
    argument = named_expression | "*" value:expression => Star;
    keyword_arguments
        = first:keyword_argument rest:("," (keyword_argument | "*" expression))* ["," unpacked_arguments] => Named
        | unpacked_arguments;
    unpacked_arguments = "**" first:expression rest:("," (keyword_argument | "**" expression))*;
    keyword_argument = name "=" value:expression;

    atom
        = name | strings
        | value:NUMBER => Number | value:IMAGINARY => Imaginary
        | "None" => None | "True" => True | "False" => False | "..." => Ellipsis
        | "(" [yield_expression | subject | generator:comprehension<named_expression>] ")" => Enclosed
        | "[" [items:list<star_named_expression> | comprehension:comprehension<named_expression>] "]" => List
        | "{" (items:list<star_named_expression> | comprehension:comprehension<named_expression>) "}" => Set
        | "{" [entries:list<entry> | comprehension:comprehension<pair>] "}" => Dictionary;
    strings = parts:STRING+ | parts:BYTES+;
    entry = pair | "**" value:operation => Star;
    pair = key:expression ":" value:expression;
    comprehension<X> = value:X clauses:for_clause+;
    for_clause = is_async:["async"] "for" targets:star_targets "in" values:disjunction tests:("if" disjunction)*;
}
