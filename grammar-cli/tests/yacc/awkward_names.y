%token pub mut IF If token_list Token-List SAME "+" EMPTY "" Self
%left "only a level" '#'
%%
start.rule: start-rule | start_rule "pub" | if | skip token use mod type extern mode precedence context | _ self ;
start-rule: pub mut '+' "+" ' ' '"' '\\' '\t' ;
start_rule: IF If token_list Token-List EMPTY "two words" %prec "only a level" ;
if: 'i' { first(); } 'f' { second(); } if_action ;
if_action: Self ;
skip: 's' ; token: 't' ; use: 'u' ; mod: 'm' ; type: 'y' ; extern: 'e' ; mode: 'o' ; precedence: 'p' ; context: 'c' ;
_: '_' ; self: crate ; crate: super ; super: fn ; fn: 'n' ;
unused: 'x' ;
