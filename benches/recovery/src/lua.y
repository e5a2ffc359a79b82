/* Lua 5.4 for lrpar. A "(" after a call or a name goes on with the expression, as Yacc's defaults have it. */
%start chunk
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
chunk: block;
block: statements | statements "return" maybe_expressions | statements "return" maybe_expressions ";";
statements: | statements statement;
prefix: variable | call | "(" expression ")";
variable: "a name" | prefix "[" expression "]" | prefix "." "a name";
call: prefix arguments | prefix ":" "a name" arguments;
arguments: "(" maybe_expressions ")" | table | "a string";
statement: ";"
    | variables "=" expressions
    | call
    | "::" "a name" "::"
    | "break"
    | "goto" "a name"
    | "do" block "end"
    | "while" expression "do" block "end"
    | "repeat" block "until" expression
    | "if" expression "then" block elseifs "end"
    | "if" expression "then" block elseifs "else" block "end"
    | "for" "a name" "=" expression "," expression "do" block "end"
    | "for" "a name" "=" expression "," expression "," expression "do" block "end"
    | "for" names "in" expressions "do" block "end"
    | "function" path body
    | "function" path ":" "a name" body
    | "local" "function" "a name" body
    | "local" locals
    | "local" locals "=" expressions;
elseifs: | elseifs "elseif" expression "then" block;
path: "a name" | path "." "a name";
names: "a name" | names "," "a name";
locals: local | locals "," local;
local: "a name" | "a name" "<" "a name" ">";
variables: variable | variables "," variable;
maybe_expressions: | expressions;
expressions: expression | expressions "," expression;
body: "(" parameters ")" block "end";
parameters: | "..." | names | names "," "...";
table: "{" "}" | "{" fields "}" | "{" fields separator "}";
fields: field | fields separator field;
separator: "," | ";";
field: "[" expression "]" "=" expression | "a name" "=" expression | expression;
expression: "nil" | "true" | "false" | "a number" | "a string" | "..." | "function" body | prefix | table
    | expression "or" expression
    | expression "and" expression
    | expression "<" expression
    | expression ">" expression
    | expression "<=" expression
    | expression ">=" expression
    | expression "~=" expression
    | expression "==" expression
    | expression "|" expression
    | expression "~" expression
    | expression "&" expression
    | expression "<<" expression
    | expression ">>" expression
    | expression ".." expression
    | expression "+" expression
    | expression "-" expression
    | expression "*" expression
    | expression "/" expression
    | expression "//" expression
    | expression "%" expression
    | expression "^" expression
    | "not" expression
    | "#" expression
    | "-" expression %prec "not"
    | "~" expression %prec "not";
