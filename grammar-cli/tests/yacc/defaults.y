%token IF ELSE NAME
%token END 0
%left '-'
%%
program: statements END;
statements: %empty | statements statement;
statement: IF sum statement | IF sum statement ELSE statement
         | variable '=' sum end | type '=' '{' '}' | '(' variable ']' | '(' type ')' | '[' variable ')' | '[' type ']';
end: ';' | END;
type: 'i';
variable: NAME;
type: NAME;
sum: sum '-' sum %prec NONE | '1';
