//! C11 in the shape of the standard's Annex A: plain BNF, with one rule for each level of operators, and no actions.
//!
//! Bison and Flex get the same rules and tokens, which `translate` reads from this file. So it keeps to what all three
//! understand: a pattern is on one line, and in a rule each symbol stands between spaces.

grammar_runtime::grammar! {
    #![engine(lr)]
    pub mod c;

    skip r#"[ \t\r\n]+"#;
    token NAME = r#"[A-Za-z_][A-Za-z0-9_]*"#;
    token TYPE_NAME = r#"\$[A-Za-z0-9_]+"#;
    token INTEGER = r#"([0-9]+|0[xX][0-9a-fA-F]+)[uUlL]*"#;
    token FLOAT = r#"(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)[fFlL]?"#;
    token HEX_FLOAT = r#"0[xX]([0-9a-fA-F]+\.?|[0-9a-fA-F]*\.[0-9a-fA-F]+)[pP][-+]?[0-9]+[fFlL]?"#;
    token CHARACTER = r#"[LuU]?'([^'\\\n]|\\.)+'"#;
    token STRING = r#"([LuU]|u8)?\"([^"\\\n]|\\.)*\""#;

    // External definitions

    pub unit = external | unit external;
    external = function | declaration;
    function = specifiers declarator block | specifiers declarator declarations block;
    declarations = declaration | declarations declaration;

    // Declarations

    declaration = specifiers ";" | specifiers init_declarators ";" | assertion;
    assertion = "_Static_assert" "(" constant "," strings ")" ";";
    specifiers
        = storage | storage specifiers
        | type_specifier | type_specifier specifiers
        | qualifier | qualifier specifiers
        | function_specifier | function_specifier specifiers
        | alignment | alignment specifiers;
    init_declarators = init_declarator | init_declarators "," init_declarator;
    init_declarator = declarator | declarator "=" initializer;

    storage = "typedef" | "extern" | "static" | "_Thread_local" | "auto" | "register";
    type_specifier
        = "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Bool" | "_Complex"
        | "_Atomic" "(" type_name ")" | record | enumeration | TYPE_NAME;
    qualifier = "const" | "restrict" | "volatile" | #[yields("(")] "_Atomic";
    function_specifier = "inline" | "_Noreturn";
    alignment = "_Alignas" "(" type_name ")" | "_Alignas" "(" constant ")";

    record = record_kind "{" members "}" | record_kind NAME "{" members "}" | record_kind NAME;
    record_kind = "struct" | "union";
    members = member | members member;
    member = type_parts ";" | type_parts fields ";" | assertion;
    type_parts = type_specifier | type_specifier type_parts | qualifier | qualifier type_parts;
    fields = field | fields "," field;
    field = declarator | ":" constant | declarator ":" constant;

    enumeration
        = "enum" "{" enumerators "}" | "enum" "{" enumerators "," "}"
        | "enum" NAME "{" enumerators "}" | "enum" NAME "{" enumerators "," "}"
        | "enum" NAME;
    enumerators = enumerator | enumerators "," enumerator;
    enumerator = NAME | NAME "=" constant;

    declarator = direct | pointer direct;
    direct
        = NAME | "(" declarator ")" | direct bounds
        | direct "(" ")" | direct "(" signature ")" | direct "(" names ")";
    bounds
        = "[" "]" | "[" assignment "]" | "[" "*" "]"
        | "[" qualifiers "]" | "[" qualifiers assignment "]" | "[" qualifiers "*" "]"
        | "[" "static" assignment "]" | "[" "static" qualifiers assignment "]" | "[" qualifiers "static" assignment "]";
    pointer = "*" | "*" qualifiers | "*" pointer | "*" qualifiers pointer;
    qualifiers = qualifier | qualifiers qualifier;
    signature = parameters | parameters "," "...";
    parameters = parameter | parameters "," parameter;
    parameter = specifiers | specifiers declarator | specifiers abstract_declarator;
    names = NAME | names "," NAME;

    type_name = type_parts | type_parts abstract_declarator;
    abstract_declarator = pointer | abstract_direct | pointer abstract_direct;
    abstract_direct
        = "(" abstract_declarator ")"
        | bounds | "(" ")" | "(" signature ")"
        | abstract_direct bounds | abstract_direct "(" ")" | abstract_direct "(" signature ")";

    initializer = assignment | "{" initializers "}" | "{" initializers "," "}";
    initializers
        = initializer | designation initializer
        | initializers "," initializer | initializers "," designation initializer;
    designation = designators "=";
    designators = designator | designators designator;
    designator = "[" constant "]" | "." NAME;

    // Statements

    statement = labelled | block | expression_statement | selection | iteration | jump;
    labelled = NAME ":" statement | "case" constant ":" statement | "default" ":" statement;
    block = "{" "}" | "{" block_items "}";
    block_items = block_item | block_items block_item;
    block_item = declaration | statement;
    expression_statement = ";" | expression ";";
    selection
        = #[yields("else")] "if" "(" expression ")" statement
        | "if" "(" expression ")" statement "else" statement
        | "switch" "(" expression ")" statement;
    iteration
        = "while" "(" expression ")" statement
        | "do" statement "while" "(" expression ")" ";"
        | "for" "(" expression_statement expression_statement ")" statement
        | "for" "(" expression_statement expression_statement expression ")" statement
        | "for" "(" declaration expression_statement ")" statement
        | "for" "(" declaration expression_statement expression ")" statement;
    jump = "goto" NAME ";" | "continue" ";" | "break" ";" | "return" ";" | "return" expression ";";

    // Expressions

    expression = assignment | expression "," assignment;
    assignment = conditional | unary assignment_operator assignment;
    assignment_operator = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
    constant = conditional;
    conditional = logical_or | logical_or "?" expression ":" conditional;
    logical_or = logical_and | logical_or "||" logical_and;
    logical_and = bit_or | logical_and "&&" bit_or;
    bit_or = bit_xor | bit_or "|" bit_xor;
    bit_xor = bit_and | bit_xor "^" bit_and;
    bit_and = equality | bit_and "&" equality;
    equality = relation | equality "==" relation | equality "!=" relation;
    relation = shift | relation "<" shift | relation ">" shift | relation "<=" shift | relation ">=" shift;
    shift = sum | shift "<<" sum | shift ">>" sum;
    sum = product | sum "+" product | sum "-" product;
    product = cast | product "*" cast | product "/" cast | product "%" cast;
    cast = unary | "(" type_name ")" cast;
    unary
        = postfix | "++" unary | "--" unary | unary_operator cast
        | "sizeof" unary | "sizeof" "(" type_name ")" | "_Alignof" "(" type_name ")";
    unary_operator = "&" | "*" | "+" | "-" | "~" | "!";
    postfix
        = primary | postfix "[" expression "]" | postfix "(" ")" | postfix "(" arguments ")"
        | postfix "." NAME | postfix "->" NAME | postfix "++" | postfix "--"
        | "(" type_name ")" "{" initializers "}" | "(" type_name ")" "{" initializers "," "}";
    arguments = assignment | arguments "," assignment;
    primary = NAME | INTEGER | FLOAT | HEX_FLOAT | CHARACTER | strings | "(" expression ")" | generic;
    strings = STRING | strings STRING;
    generic = "_Generic" "(" assignment "," associations ")";
    associations = association | associations "," association;
    association = type_name ":" assignment | "default" ":" assignment;
}
