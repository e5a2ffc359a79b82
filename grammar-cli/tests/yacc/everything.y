%{
/* %} in a comment */
static const char *closer = "%}";
%}
%require "3.2"
%define api.pure full
%define api.token.prefix {TOKEN_}
%name-prefix="calc_"
%code requires { struct pair { int a, b; }; }
%union value { int number; struct { char *text; } name; }
%destructor { free($$.text); } <name> NAME
%printer { print($$); } <*> <>
%expect 0

%left '-' "+"
%token END 0 "end of file"
%token <number> NUMBER 300 _("a number")
%token <name> NAME "name"
       PLUS "+" ASSIGN ":=";
%token IF ELSE
%nterm <std::map<int, std::function<auto()->int>>> table
%type <number> expr
%nonassoc '<'
%precedence NEGATE
%right '^'
%precedence THEN
%precedence ELSE
%start lines

%%

table: '{' lines '}'

lines: %empty | lines line '\n' ;
     | lines error '\n' { yyerrok; /* } */ }
     ;

line[result]
    : NAME[target] { declare($target, '}'); } ":=" expr { store("\"}", '\''); // }
      }
    | IF expr ':' line %prec THEN
    | IF expr ':' line ELSE <number>{ $$ = 1'0'0; }[mark] { if (x) <% y(); %> } line
    | table

// A rule may be given in several places, and declarations may stand between rules.
expr: "a number" | "name" | expr "+" expr | expr '-' expr ;
%type <number> line;
expr: expr '<' expr | expr '\136' expr | '-' expr { $$ = -$2; } %prec NEGATE | '\x28' expr ')'

%%
int main(void) { return '{'; }
