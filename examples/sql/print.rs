//! The normal form: keywords in upper case, plain names in lower case, and each operation in parentheses.

use super::ast::*;
use std::fmt::{Display, Formatter, Result};

impl Display for Query<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        list(f, "WITH ", self.with.iter().map(|(name, query)| format!("{name} AS ({query})")))?;
        write!(f, "{}{}", if self.with.is_empty() { "" } else { " " }, self.rows)?;
        list(f, " ORDER BY ", &self.order_by)?;
        list(f, " LIMIT ", &self.limit)?;
        list(f, " OFFSET ", &self.offset)
    }
}

impl Display for Rows<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Rows::Select(select) => {
                list(f, if select.is_distinct { "SELECT DISTINCT " } else { "SELECT " }, &select.columns)?;
                list(f, " FROM ", &select.from)?;
                list(f, " WHERE ", &select.filter)?;
                list(f, " GROUP BY ", &select.group_by)?;
                list(f, " HAVING ", &select.having)
            }
            Rows::Combined { operator, is_all, sides } => {
                write!(f, "{} {}{} {}", sides[0], operator.to_uppercase(), if *is_all { " ALL" } else { "" }, sides[1])
            }
        }
    }
}

impl Display for Column<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Column::All(table) => table.iter().try_for_each(|name| write!(f, "{name}.")).and_then(|()| write!(f, "*")),
            Column::Value(value, alias) => value.fmt(f).and_then(|()| list(f, " AS ", alias)),
        }
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Table::Named(path, alias) => write!(f, "{}", dotted(path)).and_then(|()| list(f, " AS ", alias)),
            Table::Subquery(query, alias) => write!(f, "({query})").and_then(|()| list(f, " AS ", alias)),
            Table::Join(kind, sides, constraint) => {
                let kind = match kind {
                    JoinKind::Inner => "INNER",
                    JoinKind::Left => "LEFT",
                    JoinKind::Right => "RIGHT",
                    JoinKind::Full => "FULL",
                    JoinKind::Cross => "CROSS",
                };
                write!(f, "({} {kind} JOIN {}", sides[0], sides[1])?;
                match constraint {
                    Some(Constraint::On(condition)) => write!(f, " ON {condition})"),
                    Some(Constraint::Using(columns)) => list(f, " USING (", columns).and_then(|()| write!(f, "))")),
                    None => write!(f, ")"),
                }
            }
        }
    }
}

impl Display for Ordering<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{}{}", self.key, if self.is_descending { " DESC" } else { "" })?;
        list(f, " NULLS ", self.are_nulls_first.map(|are_first| if are_first { "FIRST" } else { "LAST" }))
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expr::Literal(text) => f.write_str(text),
            Expr::Bool(value) => f.write_str(if *value { "TRUE" } else { "FALSE" }),
            Expr::Null => f.write_str("NULL"),
            Expr::Column(path) => f.write_str(&dotted(path)),
            Expr::Unary(operator, a) => write!(f, "({} {a})", operator.to_uppercase()),
            Expr::Binary(operator, sides) => write!(f, "({} {} {})", sides[0], operator.to_uppercase(), sides[1]),
            Expr::IsNull(a) => write!(f, "({a} IS NULL)"),
            Expr::Between(parts) => write!(f, "({} BETWEEN {} AND {})", parts[0], parts[1], parts[2]),
            Expr::InList(a, values) => list(f, &format!("({a} IN ("), values).and_then(|()| write!(f, "))")),
            Expr::InQuery(a, query) => write!(f, "({a} IN ({query}))"),
            Expr::Exists(query) => write!(f, "EXISTS ({query})"),
            Expr::Subquery(query) => write!(f, "({query})"),
            Expr::Call(function, Arguments::Star) => write!(f, "{}(*)", dotted(function)),
            Expr::Call(function, Arguments::List { is_distinct, values }) => {
                write!(f, "{}(", dotted(function))?;
                list(f, if *is_distinct { "DISTINCT " } else { "" }, values)?;
                write!(f, ")")
            }
            Expr::Cast(a, to, sizes) if sizes.is_empty() => write!(f, "CAST({a} AS {to})"),
            Expr::Cast(a, to, sizes) => write!(f, "CAST({a} AS {to}({}))", sizes.join(", ")),
            Expr::Case(case) => {
                write!(f, "CASE")?;
                list(f, " ", &case.subject)?;
                case.branches.iter().try_for_each(|(when, then)| write!(f, " WHEN {when} THEN {then}"))?;
                list(f, " ELSE ", &case.otherwise)?;
                write!(f, " END")
            }
        }
    }
}

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Name::Plain(text) => f.write_str(&text.to_lowercase()),
            Name::Quoted(text) => write!(f, "\"{}\"", text.replace('"', "\"\"")),
        }
    }
}

/// Writes `lead` and the items with commas between them, or nothing if there are none.
fn list(f: &mut Formatter, lead: &str, items: impl IntoIterator<Item: Display>) -> Result {
    items.into_iter().enumerate().try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { lead } else { ", " }))
}

fn dotted(path: &[Name]) -> String {
    path.iter().map(Name::to_string).collect::<Vec<_>>().join(".")
}
