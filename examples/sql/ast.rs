//! The typed tree of a query.

pub struct Query<'a> {
    pub with: Vec<(Name<'a>, Query<'a>)>,
    pub rows: Rows<'a>,
    pub order_by: Vec<Ordering<'a>>,
    pub limit: Option<Expr<'a>>,
    pub offset: Option<Expr<'a>>,
}

pub enum Rows<'a> {
    Select(Box<Select<'a>>),
    /// The operator is `UNION`, `INTERSECT` or `EXCEPT`, as written. `is_all` keeps duplicates.
    Combined {
        operator: &'a str,
        is_all: bool,
        sides: Box<[Rows<'a>; 2]>,
    },
}

pub struct Select<'a> {
    pub is_distinct: bool,
    pub columns: Vec<Column<'a>>,
    pub from: Vec<Table<'a>>,
    pub filter: Option<Expr<'a>>,
    pub group_by: Vec<Expr<'a>>,
    pub having: Option<Expr<'a>>,
}

pub enum Column<'a> {
    /// `*`, of one table if there is a path.
    All(Vec<Name<'a>>),
    Value(Expr<'a>, Option<Name<'a>>),
}

pub enum Table<'a> {
    Named(Vec<Name<'a>>, Option<Name<'a>>),
    Subquery(Box<Query<'a>>, Option<Name<'a>>),
    Join(JoinKind, Box<[Table<'a>; 2]>, Option<Constraint<'a>>),
}

pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    Cross,
}

pub enum Constraint<'a> {
    On(Expr<'a>),
    Using(Vec<Name<'a>>),
}

pub struct Ordering<'a> {
    pub key: Expr<'a>,
    pub is_descending: bool,
    pub are_nulls_first: Option<bool>,
}

pub enum Expr<'a> {
    /// A number, a string with its quotes, or a parameter.
    Literal(&'a str),
    Bool(bool),
    Null,
    Column(Vec<Name<'a>>),
    /// Operators are as written, in any case.
    Unary(&'a str, Box<Expr<'a>>),
    Binary(&'a str, Box<[Expr<'a>; 2]>),
    IsNull(Box<Expr<'a>>),
    Between(Box<[Expr<'a>; 3]>),
    InList(Box<Expr<'a>>, Vec<Expr<'a>>),
    InQuery(Box<Expr<'a>>, Box<Query<'a>>),
    Exists(Box<Query<'a>>),
    Subquery(Box<Query<'a>>),
    Call(Vec<Name<'a>>, Arguments<'a>),
    Cast(Box<Expr<'a>>, Name<'a>, Vec<&'a str>),
    Case(Box<Case<'a>>),
}

pub enum Arguments<'a> {
    /// As in `count(*)`.
    Star,
    List {
        is_distinct: bool,
        values: Vec<Expr<'a>>,
    },
}

pub struct Case<'a> {
    pub subject: Option<Expr<'a>>,
    pub branches: Vec<(Expr<'a>, Expr<'a>)>,
    pub otherwise: Option<Expr<'a>>,
}

pub enum Name<'a> {
    /// Its case does not matter.
    Plain(&'a str),
    /// Without its quotes.
    Quoted(String),
}

impl<'a> Name<'a> {
    /// Inside quotes, a doubled quote stands for one.
    pub fn unquote(token: &str) -> Self {
        let quote = &token[..1];
        Self::Quoted(token[1..token.len() - 1].replace(&quote.repeat(2), quote))
    }
}

impl<'a> Expr<'a> {
    pub fn binary(left: Self, operator: &'a str, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// `a NOT IN b` is `NOT (a IN b)`, and so on.
    pub fn negated_by(self, not: Option<&'a str>) -> Self {
        match not {
            Some(not) => Self::Unary(not, Box::new(self)),
            None => self,
        }
    }
}
