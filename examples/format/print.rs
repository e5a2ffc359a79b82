//! Writes a tree in one style. The views give the code, and the leaves between them give the comments.
//!
//! A comment stays after the statement whose line it ends. Any other gets a line of its own: one from inside a line of
//! code goes above that line, or into the next block. One blank line is kept wherever there were some.

use super::grammar::script::Kind;
use super::grammar::script::syntax::{Block, Call, Expr, File, Statement};
use std::collections::VecDeque;

type Node<'t> = grammar_runtime::Node<'t, Kind>;

const INDENT: &str = "    ";

pub fn file(file: File) -> String {
    let is_comment = |leaf: &Node| matches!(leaf.kind(), Kind::Comment | Kind::BlockComment);
    let (text, comments) = (file.node().text(), file.node().leaves().filter(is_comment).collect());
    let mut printer = Printer { text, comments, out: String::new(), depth: 0, is_first: true };
    printer.statements(file.statements(), text.len());
    if printer.out.is_empty() { printer.out } else { printer.out + "\n" }
}

struct Printer<'t> {
    text: &'t str,
    /// Those that have not been written.
    comments: VecDeque<Node<'t>>,
    out: String,
    depth: usize,
    /// Whether no line has been written in this block.
    is_first: bool,
}

impl<'t> Printer<'t> {
    /// Writes them, and the comments up to the byte `end`.
    fn statements(&mut self, statements: impl Iterator<Item = Statement<'t>>, end: usize) {
        for statement in statements {
            let span = statement.node().span();
            self.comments_before(span.start, true);
            self.keep_blank_line(span.start);
            self.statement(statement);
            let ends_line =
                |comment: &Node| self.text[span.end..comment.span().start].trim_matches([' ', '\t']).is_empty();
            if let Some(comment) = self.comments.front().copied().filter(ends_line) {
                self.out += &format!(" {}", comment.text());
                self.comments.pop_front();
            }
        }
        self.comments_before(end, true);
    }

    fn statement(&mut self, statement: Statement<'t>) {
        let (code, body) = match statement {
            Statement::Function(it) => {
                let parameters: Vec<_> = it.parameters().map(Node::text).collect();
                (format!("fn {}({})", it.name().text(), parameters.join(", ")), Some(it.body()))
            }
            Statement::While(it) => (format!("while {}", expr(it.condition())), Some(it.body())),
            Statement::Let(it) => (format!("let {}{};", it.name().text(), after(" = ", it.value())), None),
            Statement::Assign(it) => (format!("{} = {};", it.target().text(), expr(it.value())), None),
            Statement::Return(it) => (format!("return{};", after(" ", it.value())), None),
            Statement::Call(it) => (format!("{};", call(it.call())), None),
            Statement::If(it) => {
                for (position, branch) in it.branches().enumerate() {
                    let head = format!("if {}", expr(branch.condition()));
                    match position {
                        0 => self.code(&head, branch.body().node().span().start),
                        _ => self.out += &format!(" else {head}"),
                    }
                    self.block(branch.body());
                }
                return it.otherwise().into_iter().for_each(|body| {
                    self.out += " else";
                    self.block(body);
                });
            }
        };
        self.code(&code, body.map_or(statement.node().span().end, |body| body.node().span().start));
        body.into_iter().for_each(|body| self.block(body));
    }

    fn block(&mut self, block: Block<'t>) {
        self.out += " {";
        (self.depth, self.is_first) = (self.depth + 1, true);
        self.statements(block.statements(), block.close().span().start);
        self.depth -= 1;
        if std::mem::take(&mut self.is_first) { self.out += "}" } else { self.line("}") }
    }

    /// Writes a line whose code ends at the byte `end`, under the comments that were inside it.
    fn code(&mut self, code: &str, end: usize) {
        self.comments_before(end, false);
        self.line(code);
    }

    fn comments_before(&mut self, end: usize, keeps_blank_lines: bool) {
        while let Some(comment) = self.comments.front().copied().filter(|comment| comment.span().start < end) {
            if keeps_blank_lines {
                self.keep_blank_line(comment.span().start);
            }
            self.line(comment.text());
            self.comments.pop_front();
        }
    }

    /// Writes one if there is one right before the byte `start`.
    fn keep_blank_line(&mut self, start: usize) {
        let gap = &self.text[self.text[..start].trim_end().len()..start];
        if !self.is_first && gap.replace("\r\n", "\n").matches(['\n', '\r']).count() > 1 {
            self.out += "\n";
        }
    }

    fn line(&mut self, text: &str) {
        let start = if self.out.is_empty() { "" } else { "\n" };
        self.out += &format!("{start}{}{text}", INDENT.repeat(self.depth));
        self.is_first = false;
    }
}

fn expr(whole: Expr) -> String {
    match whole {
        Expr::Binary(it) => format!("{} {} {}", expr(it.left()), it.operator().text(), expr(it.right())),
        Expr::Prefix(it) => format!("{}{}", it.operator().text(), expr(it.operand())),
        Expr::Enclosed(it) => format!("({})", expr(it.inner())),
        Expr::Atom(it) => it.text().text().to_owned(),
        Expr::Call(it) => call(it),
    }
}

fn call(call: Call) -> String {
    format!("{}({})", call.name().text(), call.arguments().map(expr).collect::<Vec<_>>().join(", "))
}

/// An optional expression, with the text that leads to it.
fn after(lead: &str, value: Option<Expr>) -> String {
    value.map_or(String::new(), |value| format!("{lead}{}", expr(value)))
}
