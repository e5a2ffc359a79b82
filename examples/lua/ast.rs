//! The typed tree of a Lua program. Names, numbers and strings are slices of the source, as written.

/// Statements, of which only the last may be a `return`.
#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub returned: Option<Vec<Expr<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Empty,
    /// Each target is a name, a field or an index.
    Assign {
        targets: Vec<Expr<'a>>,
        values: Vec<Expr<'a>>,
    },
    /// It holds an `Expr::Call`.
    Call(Expr<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Box<Guarded<'a>>),
    Repeat(Box<Guarded<'a>>),
    If {
        branches: Vec<Guarded<'a>>,
        otherwise: Option<Box<Block<'a>>>,
    },
    NumericFor(Box<NumericFor<'a>>),
    GenericFor(Box<GenericFor<'a>>),
    Function {
        path: Vec<&'a str>,
        method: Option<&'a str>,
        function: Box<Function<'a>>,
    },
    LocalFunction {
        name: &'a str,
        function: Box<Function<'a>>,
    },
    Local {
        variables: Vec<Variable<'a>>,
        values: Vec<Expr<'a>>,
    },
}

/// A block, and the condition that decides whether it runs or runs again.
#[derive(Debug, PartialEq)]
pub struct Guarded<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub name: &'a str,
    pub start: Expr<'a>,
    pub limit: Expr<'a>,
    pub step: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<Expr<'a>>,
    pub body: Block<'a>,
}

/// A name that `local` declares.
#[derive(Debug, PartialEq)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub attribute: Option<Attribute>,
}

#[derive(Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(&'a str),
    /// With its quotes or long brackets.
    String(&'a str),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a str),
    Field(Box<Expr<'a>>, &'a str),
    Index(Box<[Expr<'a>; 2]>),
    Call(Box<Call<'a>>),
    /// Kept because it cuts a call or `...` down to one value.
    Parenthesized(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(BinaryOp, Box<[Expr<'a>; 2]>),
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expr<'a>>,
}

/// An entry in a table constructor.
#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Named(&'a str, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl UnaryOp {
    pub fn of(self, operand: Expr) -> Expr {
        Expr::Unary(self, Box::new(operand))
    }
}

impl BinaryOp {
    pub fn of<'a>(self, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        Expr::Binary(self, Box::new([left, right]))
    }
}
