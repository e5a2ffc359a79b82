//! A Yacc grammar shaped like PostgreSQL's: hundreds of statements over one expression rule, and hundreds of
//! keywords that may also be names. Those make the tables dense. It has no conflict.

use fastrand::Rng;

/// Keywords that open a statement or a clause.
const RESERVED: usize = 80;
/// Keywords that may also be names.
const UNRESERVED: usize = 420;
const STATEMENTS: usize = 300;
const CLAUSES: usize = 520;

const COMMON: &str = "\
%token NAME NUMBER STRING SELECT FROM WHERE CASE WHEN THEN END
%left OR
%left AND
%right NOT
%nonassoc '<' '>' '='
%left '+' '-'
%left '*' '/' '%'
%right SIGN
%%
script: statement | script ';' statement;
name: NAME | unreserved;
path: name | path '.' name;
paths: path | paths ',' path;
exprs: expr | exprs ',' expr;
query: SELECT exprs | SELECT exprs FROM paths | SELECT exprs FROM paths WHERE expr;
whens: WHEN expr THEN expr | whens WHEN expr THEN expr;
expr: expr OR expr | expr AND expr | NOT expr | expr '<' expr | expr '>' expr | expr '=' expr | expr '+' expr
    | expr '-' expr | expr '*' expr | expr '/' expr | expr '%' expr | '-' expr %prec SIGN | NUMBER | STRING | path
    | path '(' exprs ')' | '(' expr ')' | '(' query ')' | CASE whens END;
";

const OPERANDS: [&str; 8] = ["name", "path", "paths", "expr", "'(' exprs ')'", "'(' query ')'", "STRING", "NUMBER"];

pub fn yacc() -> String {
    let mut rng = Rng::with_seed(1);
    let numbered = |prefix: &str, count| (0..count).map(|number| format!("{prefix}{number}")).collect::<Vec<_>>();
    let (reserved, unreserved) = (numbered("R", RESERVED), numbered("U", UNRESERVED));
    let mut text = format!("%token {} {}\n{COMMON}", reserved.join(" "), unreserved.join(" "));
    let mut rule = |name: &str, alternatives: &[String]| text += &format!("{name}: {};\n", alternatives.join(" | "));

    rule("unreserved", &unreserved);
    rule("statement", &numbered("statement", STATEMENTS));
    // A statement's clauses are neighbours, and so open with different keywords.
    for number in 0..STATEMENTS {
        let first = number * CLAUSES / STATEMENTS;
        let clauses: Vec<_> = (first..first + rng.usize(2..5)).map(|it| format!("clause{}", it % CLAUSES)).collect();
        let (opening, clauses) = (format!("R{} U{number}", number % RESERVED), clauses.join(" "));
        rule(&format!("statement{number}"), &[format!("{opening} path {clauses}"), format!("{opening} '*' {clauses}")]);
    }
    for number in 0..CLAUSES {
        let (first, mut alternatives) = (rng.usize(..UNRESERVED), vec!["%empty".to_owned()]);
        for keyword in first..first + rng.usize(1..=5) {
            let operand = OPERANDS[rng.usize(..OPERANDS.len())];
            alternatives.push(format!("R{} U{} {operand}", number % RESERVED, keyword % UNRESERVED));
        }
        rule(&format!("clause{number}"), &alternatives);
    }
    text
}
