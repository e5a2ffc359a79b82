//! The syntax of SELECT.

use super::ast::*;

grammar_runtime::grammar! {
    #![ignore_case]
    // The tree prints and drops recursively.
    #![max_depth(500)]
    pub mod sql;

    skip r"\s+";
    skip COMMENT = r"--[^\r\n]*";
    #[until("*/", nested)]
    skip BLOCK_COMMENT = "/*";

    // Soft keywords, which can still name a column or a table.
    #[also("first", "last", "nulls", "offset")]
    #[display("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[display("a quoted name")]
    token QUOTED_NAME = r#""([^"]|"")+"|`([^`]|``)+`"#;
    #[display("a number")]
    #[not_before(r"[A-Za-z_.]")]
    token NUMBER = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    #[display("a string")]
    token STRING = r"'([^']|'')*'";
    #[display("a parameter")]
    token PARAMETER = r"\?|\$[0-9]+";

    precedence {
        left "union" "except";
        left "intersect";
        left "or";
        left "and";
        right "not";
        left "||";
        left "+" "-";
        left "*" "/" "%";
        right SIGN;
    }

    pub script -> Vec<Query<'input>> = #[trailing] query ** ";";

    query -> Query<'input>
        = with:["with" (name "as" "(" query ")") ++ ","]
          rows:rows
          order_by:["order" "by" ordering ++ ","]
          limit:["limit" expr ["offset" expr]]
        => {
            let (limit, offset) = limit.unzip();
            let (with, order_by) = (with.unwrap_or_default(), order_by.unwrap_or_default());
            Query { with, rows, order_by, limit, offset: offset.flatten() }
        };

    rows -> Rows<'input>
        = select:select => { Rows::Select(Box::new(select)) }
        | combined<("union" | "except")>
        | combined<"intersect">;

    combined<OPERATOR> -> Rows<'input> = a:rows operator:OPERATOR all:["all"] b:rows
        => { Rows::Combined { operator, is_all: all.is_some(), sides: Box::new([a, b]) } };

    select -> Select<'input>
        = "select" is_distinct:distinct columns:column ++ ","
          from:["from" table ++ ","]
          filter:["where" expr]
          group_by:["group" "by" expr ++ ","]
          having:["having" expr]
        => {
            let (from, group_by) = (from.unwrap_or_default(), group_by.unwrap_or_default());
            Select { is_distinct, columns, from, filter, group_by, having }
        };

    distinct -> bool = "distinct" => { true } | ["all"] => { false };

    column -> Column<'input>
        = table:[path "."] "*" => { Column::All(table.unwrap_or_default()) }
        | value:expr alias:alias? => { Column::Value(value, alias) };

    table -> Table<'input>
        = source
        | a:table "cross" "join" b:source => { Table::Join(JoinKind::Cross, Box::new([a, b]), None) }
        | a:table kind:join b:source on:constraint => { Table::Join(kind, Box::new([a, b]), Some(on)) };

    source -> Table<'input>
        = path:path alias:alias? => { Table::Named(path, alias) }
        | query:subquery alias:alias? => { Table::Subquery(query, alias) }
        | "(" table ")";

    join -> JoinKind
        = ["inner"] "join" => { JoinKind::Inner }
        | "left" ["outer"] "join" => { JoinKind::Left }
        | "right" ["outer"] "join" => { JoinKind::Right }
        | "full" ["outer"] "join" => { JoinKind::Full };

    constraint -> Constraint<'input>
        = "on" condition:expr => { Constraint::On(condition) }
        | "using" "(" columns:name ++ "," ")" => { Constraint::Using(columns) };

    ordering -> Ordering<'input> = key:expr is_descending:descending are_nulls_first:nulls_first?
        => { Ordering { key, is_descending, are_nulls_first } };

    descending -> bool = "desc" => { true } | ["asc"] => { false };
    nulls_first -> bool = "nulls" "first" => { true } | "nulls" "last" => { false };

    expr -> Expr<'input>
        = a:expr op:("or" | "and") b:expr => { Expr::binary(a, op, b) }
        | op:"not" a:expr => { Expr::Unary(op, Box::new(a)) }
        | a:value op:("=" | "<>" | "!=" | "<" | "<=" | ">" | ">=") b:value => { Expr::binary(a, op, b) }
        | a:value "is" not:["not"] "null" => { Expr::IsNull(Box::new(a)).negated_by(not) }
        | a:value not:["not"] op:"like" b:value => { Expr::binary(a, op, b).negated_by(not) }
        | a:value not:["not"] "between" low:value "and" high:value
            => { Expr::Between(Box::new([a, low, high])).negated_by(not) }
        | a:value not:["not"] "in" "(" list:expr ++ "," ")" => { Expr::InList(Box::new(a), list).negated_by(not) }
        | a:value not:["not"] "in" query:subquery => { Expr::InQuery(Box::new(a), query).negated_by(not) }
        | value;

    value -> Expr<'input>
        = a:value op:("||" | "+" | "-" | "*" | "/" | "%") b:value => { Expr::binary(a, op, b) }
        | #[prec(SIGN)] op:("+" | "-") a:value => { Expr::Unary(op, Box::new(a)) }
        | text:(NUMBER | STRING | PARAMETER) => { Expr::Literal(text) }
        | "true" => { Expr::Bool(true) }
        | "false" => { Expr::Bool(false) }
        | "null" => { Expr::Null }
        | path:path => { Expr::Column(path) }
        | function:path "(" arguments:arguments ")" => { Expr::Call(function, arguments) }
        | "cast" "(" a:expr "as" to:name sizes:["(" NUMBER ++ "," ")"] ")"
            => { Expr::Cast(Box::new(a), to, sizes.unwrap_or_default()) }
        | "case" subject:expr? branches:("when" expr "then" expr)+ otherwise:["else" expr] "end"
            => { Expr::Case(Box::new(Case { subject, branches, otherwise })) }
        | "exists" query:subquery => { Expr::Exists(query) }
        | query:subquery => { Expr::Subquery(query) }
        | "(" expr ")";

    arguments -> Arguments<'input>
        = "*" => { Arguments::Star }
        | is_distinct:distinct values:expr ** "," => { Arguments::List { is_distinct, values } };

    subquery -> Box<Query<'input>> = "(" query:query ")" => { Box::new(query) };

    alias -> Name<'input> = ["as"] name;

    #[inline]
    path -> Vec<Name<'input>> = name ++ ".";

    name -> Name<'input> = text:NAME => { Name::Plain(text) } | text:QUOTED_NAME => { Name::unquote(text) };
}
