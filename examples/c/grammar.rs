//! The syntax of C11 after preprocessing, as in Annex A of the standard, with the extensions of GCC that headers use.
//!
//! `T * x;` declares `x` if `T` names a type, and else multiplies. So the actions keep the scopes, and a test asks them.
//! Where no type can stand, as after `int`, `.`, `struct` or `goto`, the test is not asked and a name is just a name.

use super::ast::*;
use super::scopes::Scopes;

grammar_runtime::grammar! {
    // The tree drops recursively. Each `else if` and each `case` in a row nests.
    #![max_depth(5000)]
    pub mod c;
    context scopes: &mut Scopes<'input>;

    skip r"[ \t\r\n\v\f]+";
    // Line markers and pragmas.
    skip DIRECTIVE = r"^#.*";

    pattern LETTER = r"[A-Za-z_$\x{a0}-\x{10ffff}]|\\u[[:xdigit:]]{4}|\\U[[:xdigit:]]{8}";
    #[display("a name")]
    token NAME = r"(?&LETTER)((?&LETTER)|[0-9])*";
    #[display("a type's name")]
    token TYPE_NAME = name:NAME if { scopes.is_type(name) };

    pattern INTEGER = r"([1-9][0-9]*|0[0-7]*|0x[0-9a-f]+|0b[01]+)(ul{0,2}|l{1,2}u?)?"i;
    pattern DECIMAL_FLOAT = r"([0-9]*\.[0-9]+|[0-9]+\.)(e[+-]?[0-9]+)?|[0-9]+e[+-]?[0-9]+"i;
    pattern HEX_FLOAT = r"0x([0-9a-f]*\.[0-9a-f]+|[0-9a-f]+\.?)p[+-]?[0-9]+"i;
    pattern FLOAT_SUFFIX = r"[flqwi]{1,2}|f(16|32|64|128)x?"i;
    #[display("a number")]
    #[not_before(r"[A-Za-z0-9_.]")]
    token NUMBER = r"(?&INTEGER)|((?&DECIMAL_FLOAT)|(?&HEX_FLOAT))(?&FLOAT_SUFFIX)?";
    #[display("a character")]
    token CHARACTER = r"[LuU]?'([^'\\\n]|\\.)+'";
    #[display("a string")]
    token STRING = r#"([LuU]|u8)?"([^"\\\n]|\\.)*""#;

    // The digraphs.
    #[also("<%")] token OPEN_BRACE = "{";
    #[also("%>")] token CLOSE_BRACE = "}";
    #[also("<:")] token OPEN_BRACKET = "[";
    #[also(":>")] token CLOSE_BRACKET = "]";

    precedence {
        left "||";
        left "&&";
        left "|";
        left "^";
        left "&";
        left "==" "!=";
        left "<" ">" "<=" ">=";
        left "<<" ">>";
        left "+" "-";
        left "*" "/" "%";
        // `_Atomic` right before `(` is a type, and no qualifier.
        level "_Atomic";
        level "(";
    }

    // External definitions

    pub translation_unit -> Vec<External<'input>> = external*;

    #[display("a declaration")]
    external -> External<'input>
        = declaration:declaration => { External::Declaration(declaration) }
        | function:function => { External::Function(function) }
        | assembly:assembly ";" => { External::Assembly(assembly) }
        | ";" => { External::Empty };

    function -> Box<Function<'input>>
        = specifiers:declaration_specifiers declarator:declared @{ scopes.reopen(declarator) }
          old_style:declaration* body:block => {
            scopes.close();
            Box::new(Function { specifiers, declarator, old_style, body })
        }
        | "__extension__" function;

    // Declarations

    #[display("a declaration")]
    declaration -> Declaration<'input>
        = specifiers:declaration_specifiers declarators:init_declarator ** "," ";" => {
            Declaration::Names { specifiers, declarators }
        }
        | assertion:static_assertion => { Declaration::Assertion(assertion) }
        | "__extension__" declaration;
    static_assertion -> Box<Assertion<'input>>
        = "_Static_assert" "(" condition:conditional "," message:STRING+ ")" ";" => {
            Box::new(Assertion { condition, message })
        };

    declaration_specifiers -> Vec<Specifier<'input>>
        = specifiers:specifiers<modifier> => { scopes.begin_declaration(&specifiers); specifiers };
    init_declarator -> (Declarator<'input>, Option<Initializer<'input>>) = declared ["=" initializer];
    // A name is in scope from the end of its declarator, so in its own initializer too.
    declared -> Declarator<'input>
        = mut declarator:declarator symbol:[assembly] #[greedy] attributes:attributes* => {
            scopes.declare(declarator.name);
            declarator.symbol = symbol.map(Box::new);
            declarator.attributes = flat(attributes);
            declarator
        };

    // A type's name cannot stand beside another type, so in `unsigned T` and `T T` the last `T` is being declared.
    specifiers<Other> -> Vec<Specifier<'input>>
        = before:Other* name:TYPE_NAME after:Other* => { joined(before, Specifier::TypeName(name), after) }
        | before:Other* first:type_specifier after:(Other | type_specifier)* => { joined(before, first, after) };

    modifier -> Specifier<'input>
        = word:("typedef" | "extern" | "static" | "_Thread_local" | "__thread" | "auto" | "register") => {
            Specifier::Storage(word)
        }
        | word:("inline" | "__inline" | "__inline__" | "_Noreturn") => { Specifier::Function(word) }
        | qualifier;

    qualifier -> Specifier<'input>
        = word:( "const" | "__const" | "__const__" | "restrict" | "__restrict" | "__restrict__"
               | "volatile" | "__volatile" | "__volatile__" | "_Atomic" ) => { Specifier::Qualifier(word) }
        | "_Alignas" "(" operand:type_or<conditional> ")" => { Specifier::Alignas(Box::new(operand)) }
        | attributes:attributes => { Specifier::Attributes(attributes) };

    type_specifier -> Specifier<'input>
        = word:( "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "__signed" | "__signed__"
               | "unsigned" | "_Bool" | "_Complex" | "__complex__" | "__int128" | "__auto_type"
               | "_Float16" | "_Float32" | "_Float32x" | "_Float64" | "_Float64x" | "_Float128" ) => {
            Specifier::Type(word)
        }
        | "_Atomic" "(" name:type_name ")" => { Specifier::Atomic(Box::new(name)) }
        | ("__typeof" | "__typeof__") "(" operand:type_or<expression> ")" => { Specifier::TypeOf(Box::new(operand)) }
        | keyword:("struct" | "union") record:tagged<member*> => { Specifier::Record(keyword, record) }
        | "enum" enumeration:tagged<enumerators> => { Specifier::Enum(enumeration) };

    tagged<Body> -> Box<Tagged<'input, Body>>
        = attributes:attributes* tag:NAME => {
            Box::new(Tagged { attributes: flat(attributes), tag: Some(tag), body: None })
        }
        | attributes:attributes* tag:NAME? OPEN_BRACE body:Body CLOSE_BRACE => {
            Box::new(Tagged { attributes: flat(attributes), tag, body: Some(body) })
        };

    member -> Member<'input>
        = specifiers:specifiers<qualifier> fields:field ** "," ";" => { Member::Fields { specifiers, fields } }
        | assertion:static_assertion => { Member::Assertion(assertion) }
        | "__extension__" member
        | ";" => { Member::Empty };
    field -> Field<'input>
        = declarator:declarator attributes:attributes* => { Field::new(declarator, None, attributes) }
        | declarator:declarator? ":" width:conditional attributes:attributes* => {
            Field::new(declarator.unwrap_or_default(), Some(width), attributes)
        };

    enumerators -> Vec<Enumerator<'input>> = #[trailing] enumerator ++ ",";
    enumerator -> Enumerator<'input> = name:NAME attributes:attributes* value:["=" conditional] => {
        scopes.declare_value(Some(name));
        Enumerator { name, attributes: flat(attributes), value }
    };

    // Declarators

    declarator -> Declarator<'input>
        = pointer:pointer inner:declarator => { inner.then(pointer) }
        | direct_declarator;
    direct_declarator -> Declarator<'input>
        = name:NAME => { Declarator { name: Some(name), ..Declarator::default() } }
        | "(" declarator ")"
        | inner:direct_declarator suffix:suffix => { inner.then(suffix) }
        | inner:direct_declarator "(" names:NAME ++ "," ")" => { inner.then(Derivation::OldStyleFunction(names)) };

    abstract_declarator -> Declarator<'input>
        = pointer:pointer inner:abstract_declarator? => { inner.unwrap_or_default().then(pointer) }
        | direct_abstract_declarator;
    direct_abstract_declarator -> Declarator<'input>
        = "(" abstract_declarator ")"
        | inner:direct_abstract_declarator? suffix:suffix => { inner.unwrap_or_default().then(suffix) };

    pointer -> Derivation<'input> = "*" #[greedy] qualifiers:qualifier* => { Derivation::Pointer(qualifiers) };
    suffix -> Derivation<'input>
        = OPEN_BRACKET qualifiers:array_qualifier* length:assignment? CLOSE_BRACKET => {
            Derivation::Array { qualifiers, length }
        }
        | OPEN_BRACKET qualifiers:array_qualifier* "*" CLOSE_BRACKET => { Derivation::VariableArray(qualifiers) }
        | "(" ")" => { Derivation::OldStyleFunction(Vec::new()) }
        | "(" @{ scopes.open() } parameters:parameter ++ "," more:["," "..."] ")" => {
            Derivation::Function { parameters, is_variadic: more.is_some(), names: scopes.close_parameters() }
        };
    array_qualifier -> Specifier<'input> = qualifier | word:"static" => { Specifier::Storage(word) };

    parameter -> TypeName<'input>
        = specifiers:specifiers<modifier> mut declarator:declarator attributes:attributes* => {
            scopes.declare_value(declarator.name);
            declarator.attributes = flat(attributes);
            TypeName { specifiers, declarator }
        }
        | specifiers:specifiers<modifier> declarator:abstract_declarator? => {
            TypeName { specifiers, declarator: declarator.unwrap_or_default() }
        };

    #[display("a type")]
    type_name -> TypeName<'input> = specifiers:specifiers<qualifier> declarator:abstract_declarator? => {
        TypeName { specifiers, declarator: declarator.unwrap_or_default() }
    };
    type_or<Expression> -> Operand<'input>
        = name:type_name => { Operand::Type(name) }
        | value:Expression => { Operand::Value(value) };

    initializer -> Initializer<'input>
        = value:assignment => { Initializer::Value(value) }
        | list:initializer_list => { Initializer::List(list) };
    initializer_list -> Vec<Designated<'input>> = OPEN_BRACE #[trailing] items:designated ** "," CLOSE_BRACE;
    designated -> Designated<'input> = path:[designator+ "="] value:initializer => { (path.unwrap_or_default(), value) };
    designator -> Designator<'input>
        = OPEN_BRACKET first:conditional last:["..." conditional] CLOSE_BRACKET => { Designator::Index(first, last) }
        | "." name:NAME => { Designator::Member(name) };

    // What GCC adds

    attributes -> Vec<Attribute<'input>>
        = ("__attribute" | "__attribute__") "(" "(" list:[attribute] ++ "," ")" ")" => { list.into_iter().flatten().collect() };
    attribute -> Attribute<'input> = name:(NAME | "const" | "__const" | "__const__") arguments:["(" attribute_arguments ")"] => {
        Attribute { name, arguments: arguments.unwrap_or_default() }
    };
    attribute_arguments -> Vec<Expression<'input>> = assignment ** ",";

    assembly -> Assembly<'input>
        = ("__asm" | "__asm__") ("volatile" | "__volatile" | "__volatile__" | "inline" | "__inline__" | "goto")*
          "(" template:STRING+ sections:(":" assembly_operand ** ",")* ")" => { Assembly { template, sections } };
    assembly_operand -> AssemblyOperand<'input>
        = name:[OPEN_BRACKET name:NAME CLOSE_BRACKET] constraint:STRING+ value:["(" expression ")"] => {
            AssemblyOperand { name, constraint, value }
        }
        | label:NAME => { AssemblyOperand { name: Some(label), constraint: Vec::new(), value: None } };

    // Statements. A choice or a loop is a scope, and so is each statement directly inside one.

    scoped<X> -> X = @{ scopes.open() } inner:X => { scopes.close(); inner };
    body -> Box<Statement<'input>> = statement:scoped<statement> => { Box::new(statement) };
    block -> Vec<Statement<'input>> = OPEN_BRACE items:block_item* CLOSE_BRACE;
    block_item -> Statement<'input> = declaration:declaration => { Statement::Declaration(declaration) } | statement;

    #[display("a statement")]
    statement -> Statement<'input>
        = label:label ":" statement:statement => { Statement::Labelled(Box::new((label, statement))) }
        | items:scoped<block> => { Statement::Block(items) }
        | expression_statement
        | scoped<choice_or_loop>
        | "goto" label:NAME ";" => { Statement::Goto(label) }
        | "goto" "*" address:expression ";" => { Statement::GotoAddress(address) }
        | "continue" ";" => { Statement::Continue }
        | "break" ";" => { Statement::Break }
        | "return" value:expression? ";" => { Statement::Return(value) }
        | assembly:assembly ";" => { Statement::Assembly(assembly) }
        | attributes:attributes ";" => { Statement::Attributes(attributes) };
    expression_statement -> Statement<'input> = value:expression? ";" => { Statement::Expression(value) };

    label -> Label<'input>
        = name:(NAME | TYPE_NAME) => { Label::Name(name) }
        | "case" first:conditional last:["..." conditional] => { Label::Case(first, last) }
        | "default" => { Label::Default };

    choice_or_loop -> Statement<'input>
        = "if" "(" condition:expression ")" then:body #[greedy] otherwise:["else" body] => {
            Statement::If { condition, then, otherwise }
        }
        | "switch" "(" value:expression ")" body:body => { Statement::Switch(value, body) }
        | "while" "(" condition:expression ")" body:body => { Statement::While(condition, body) }
        | "do" body:body "while" "(" condition:expression ")" ";" => { Statement::Do(body, condition) }
        | "for" "(" start:for_start condition:expression? ";" step:expression? ")" body:body => {
            Statement::For(Box::new(For { start, condition, step, body }))
        };
    for_start -> Statement<'input>
        = declaration:declaration => { Statement::Declaration(declaration) }
        | expression_statement;

    // Expressions

    #[display("an expression")]
    expression -> Expression<'input> = left:expression op:"," right:assignment => { binary(left, op, right) } | assignment;
    #[display("an expression")]
    assignment -> Expression<'input>
        = left:unary op:("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=") right:assignment => {
            binary(left, op, right)
        }
        | conditional;
    #[display("an expression")]
    conditional -> Expression<'input>
        = condition:operation "?" then:expression? ":" otherwise:conditional => {
            Expression::Conditional(Box::new((condition, then, otherwise)))
        }
        | operation;
    #[display("an expression")]
    operation -> Expression<'input>
        = left:operation
          op:( "||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>"
             | "+" | "-" | "*" | "/" | "%" )
          right:operation => { binary(left, op, right) }
        | cast;
    #[display("an expression")]
    cast -> Expression<'input> = "(" name:type_name ")" value:cast => { Expression::Cast(Box::new((name, value))) } | unary;

    #[display("an expression")]
    unary -> Expression<'input>
        = op:("++" | "--" | "sizeof" | "__alignof" | "__alignof__") operand:unary => { Expression::Prefix(op, Box::new(operand)) }
        | op:("&" | "*" | "+" | "-" | "~" | "!" | "__extension__" | "__real__" | "__imag__") operand:cast => {
            Expression::Prefix(op, Box::new(operand))
        }
        | op:("sizeof" | "_Alignof" | "__alignof" | "__alignof__") "(" name:type_name ")" => {
            Expression::OfType(op, Box::new(name))
        }
        | "&&" label:NAME => { Expression::LabelAddress(label) }
        | postfix;

    postfix -> Expression<'input>
        = array:postfix OPEN_BRACKET index:expression CLOSE_BRACKET => { Expression::Index(Box::new((array, index))) }
        | callee:postfix "(" arguments:assignment ** "," ")" => { Expression::Call(Box::new((callee, arguments))) }
        | record:postfix op:("." | "->") name:NAME => { Expression::Member(Box::new((record, op, name))) }
        | operand:postfix op:("++" | "--") => { Expression::Postfix(Box::new(operand), op) }
        | "(" name:type_name ")" list:initializer_list => { Expression::CompoundLiteral(Box::new((name, list))) }
        | primary;

    primary -> Expression<'input>
        = name:NAME => { Expression::Name(scopes.value(name)?) }
        | text:(NUMBER | CHARACTER) => { Expression::Constant(text) }
        | parts:STRING+ => { Expression::String(parts) }
        | "(" expression ")"
        | "(" items:scoped<block> ")" => { Expression::Block(items) }
        | "_Generic" "(" value:assignment "," choices:association ++ "," ")" => {
            Expression::Generic(Box::new((value, choices)))
        }
        | "__builtin_offsetof" "(" name:type_name "," member:NAME path:designator* ")" => {
            Expression::OffsetOf(Box::new((name, joined(Vec::new(), Designator::Member(member), path))))
        }
        | name:("__builtin_va_arg" | "__builtin_types_compatible_p" | "__builtin_convertvector")
          "(" arguments:type_or<assignment> ++ "," ")" => { Expression::Builtin(Box::new((name, arguments))) };
    association -> Association<'input>
        = name:type_name ":" value:assignment => { (Some(name), value) }
        | "default" ":" value:assignment => { (None, value) };
}

fn joined<T>(mut before: Vec<T>, middle: T, mut after: Vec<T>) -> Vec<T> {
    // A list that has room already saves an allocation.
    if before.is_empty() {
        after.insert(0, middle);
        return after;
    }
    before.push(middle);
    before.extend(after);
    before
}

fn binary<'a>(left: Expression<'a>, operator: &'a str, right: Expression<'a>) -> Expression<'a> {
    Expression::Binary(operator, Box::new((left, right)))
}
