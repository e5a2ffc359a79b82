//! The tree of a C file. Names, keywords, operators and constants are slices of the text.
//!
//! The parser moves each node several times, so what is large or rare is in a box.

#![allow(dead_code, reason = "this example only prints the tree")]

#[derive(Debug)]
pub enum External<'a> {
    Declaration(Declaration<'a>),
    Function(Box<Function<'a>>),
    Assembly(Assembly<'a>),
    Empty,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub specifiers: Vec<Specifier<'a>>,
    pub declarator: Declarator<'a>,
    /// The declarations of its parameters, if the declarator only names them.
    pub old_style: Vec<Declaration<'a>>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug)]
pub enum Declaration<'a> {
    Names { specifiers: Vec<Specifier<'a>>, declarators: Vec<(Declarator<'a>, Option<Initializer<'a>>)> },
    Assertion(Box<Assertion<'a>>),
}

#[derive(Debug)]
pub struct Assertion<'a> {
    pub condition: Expression<'a>,
    pub message: Vec<&'a str>,
}

#[derive(Debug)]
pub enum Specifier<'a> {
    Storage(&'a str),
    Function(&'a str),
    Qualifier(&'a str),
    Alignas(Box<Operand<'a>>),
    Attributes(Vec<Attribute<'a>>),
    /// A keyword such as `int`.
    Type(&'a str),
    /// What a `typedef` has declared.
    TypeName(&'a str),
    Atomic(Box<TypeName<'a>>),
    TypeOf(Box<Operand<'a>>),
    /// After `struct` or `union`.
    Record(&'a str, Box<Tagged<'a, Vec<Member<'a>>>>),
    Enum(Box<Tagged<'a, Vec<Enumerator<'a>>>>),
}

#[derive(Debug)]
pub struct Tagged<'a, Body> {
    pub attributes: Vec<Attribute<'a>>,
    pub tag: Option<&'a str>,
    pub body: Option<Body>,
}

#[derive(Debug)]
pub enum Member<'a> {
    Fields { specifiers: Vec<Specifier<'a>>, fields: Vec<Field<'a>> },
    Assertion(Box<Assertion<'a>>),
    Empty,
}

#[derive(Debug)]
pub struct Field<'a> {
    pub declarator: Declarator<'a>,
    pub width: Option<Expression<'a>>,
}

#[derive(Debug)]
pub struct Enumerator<'a> {
    pub name: &'a str,
    pub attributes: Vec<Attribute<'a>>,
    pub value: Option<Expression<'a>>,
}

#[derive(Debug, Default)]
pub struct Declarator<'a> {
    /// An abstract one has none.
    pub name: Option<&'a str>,
    /// From the name outwards: `*a[3]` is an array of pointers.
    pub derivations: Vec<Derivation<'a>>,
    /// Its name for the linker.
    pub symbol: Option<Box<Assembly<'a>>>,
    pub attributes: Vec<Attribute<'a>>,
}

#[derive(Debug)]
pub enum Derivation<'a> {
    Pointer(Vec<Specifier<'a>>),
    Array {
        qualifiers: Vec<Specifier<'a>>,
        length: Option<Expression<'a>>,
    },
    /// `[*]`
    VariableArray(Vec<Specifier<'a>>),
    Function {
        parameters: Vec<TypeName<'a>>,
        is_variadic: bool,
        /// All that is declared between the parentheses, enumerators too.
        names: Vec<&'a str>,
    },
    OldStyleFunction(Vec<&'a str>),
}

/// A type, and for a parameter perhaps a name.
#[derive(Debug)]
pub struct TypeName<'a> {
    pub specifiers: Vec<Specifier<'a>>,
    pub declarator: Declarator<'a>,
}

#[derive(Debug)]
pub enum Operand<'a> {
    Type(TypeName<'a>),
    Value(Expression<'a>),
}

#[derive(Debug)]
pub enum Initializer<'a> {
    Value(Expression<'a>),
    List(Vec<Designated<'a>>),
}

pub type Designated<'a> = (Vec<Designator<'a>>, Initializer<'a>);

#[derive(Debug)]
pub enum Designator<'a> {
    /// `[first]` or `[first ... last]`
    Index(Expression<'a>, Option<Expression<'a>>),
    Member(&'a str),
}

#[derive(Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    pub arguments: Vec<Expression<'a>>,
}

#[derive(Debug)]
pub struct Assembly<'a> {
    pub template: Vec<&'a str>,
    /// The outputs, inputs, clobbers and labels, as far as they are given.
    pub sections: Vec<Vec<AssemblyOperand<'a>>>,
}

#[derive(Debug)]
pub struct AssemblyOperand<'a> {
    pub name: Option<&'a str>,
    pub constraint: Vec<&'a str>,
    pub value: Option<Expression<'a>>,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Declaration(Declaration<'a>),
    Labelled(Box<(Label<'a>, Self)>),
    Block(Vec<Self>),
    Expression(Option<Expression<'a>>),
    If { condition: Expression<'a>, then: Box<Self>, otherwise: Option<Box<Self>> },
    Switch(Expression<'a>, Box<Self>),
    While(Expression<'a>, Box<Self>),
    Do(Box<Self>, Expression<'a>),
    For(Box<For<'a>>),
    Goto(&'a str),
    GotoAddress(Expression<'a>),
    Continue,
    Break,
    Return(Option<Expression<'a>>),
    Assembly(Assembly<'a>),
    Attributes(Vec<Attribute<'a>>),
}

#[derive(Debug)]
pub struct For<'a> {
    pub start: Statement<'a>,
    pub condition: Option<Expression<'a>>,
    pub step: Option<Expression<'a>>,
    pub body: Box<Statement<'a>>,
}

#[derive(Debug)]
pub enum Label<'a> {
    Name(&'a str),
    /// `case first` or `case first ... last`
    Case(Expression<'a>, Option<Expression<'a>>),
    Default,
}

#[derive(Debug)]
pub enum Expression<'a> {
    Name(&'a str),
    Constant(&'a str),
    String(Vec<&'a str>),
    /// Assignments and `,` too.
    Binary(&'a str, Box<(Self, Self)>),
    Conditional(Box<(Self, Option<Self>, Self)>),
    Cast(Box<(TypeName<'a>, Self)>),
    Prefix(&'a str, Box<Self>),
    Postfix(Box<Self>, &'a str),
    /// `sizeof` or `_Alignof` of a type.
    OfType(&'a str, Box<TypeName<'a>>),
    Index(Box<(Self, Self)>),
    Call(Box<(Self, Vec<Self>)>),
    /// With `.` or `->`.
    Member(Box<(Self, &'a str, &'a str)>),
    CompoundLiteral(Box<(TypeName<'a>, Vec<Designated<'a>>)>),
    Generic(Box<(Self, Vec<Association<'a>>)>),
    /// `({ … })`
    Block(Vec<Statement<'a>>),
    LabelAddress(&'a str),
    OffsetOf(Box<(TypeName<'a>, Vec<Designator<'a>>)>),
    /// A built-in function that takes types.
    Builtin(Box<(&'a str, Vec<Operand<'a>>)>),
}

/// A choice of `_Generic`. That with no type is the default.
pub type Association<'a> = (Option<TypeName<'a>>, Expression<'a>);

impl<'a> Declarator<'a> {
    /// The same with one more derivation around it.
    pub fn then(mut self, derivation: Derivation<'a>) -> Self {
        self.derivations.push(derivation);
        self
    }
}

impl<'a> Field<'a> {
    pub fn new(declarator: Declarator<'a>, width: Option<Expression<'a>>, attributes: Vec<Vec<Attribute<'a>>>) -> Self {
        Self { declarator: Declarator { attributes: flat(attributes), ..declarator }, width }
    }
}

/// The attributes of several `__attribute__` in a row.
pub fn flat(attributes: Vec<Vec<Attribute>>) -> Vec<Attribute> {
    // There is rarely more than one list, so the first is kept and not copied.
    let mut lists = attributes.into_iter();
    let mut all = lists.next().unwrap_or_default();
    lists.for_each(|list| all.extend(list));
    all
}
