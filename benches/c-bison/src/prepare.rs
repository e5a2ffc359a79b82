//! Turns preprocessed GNU C into standard C in which a type's name starts with `$`, so that no parser needs a table of
//! names.

use harness::{Result, run};
use lang_c::ast::TypeSpecifier;
use lang_c::driver::{Config, parse_preprocessed};
use lang_c::span::Span;
use lang_c::visit::{Visit, visit_type_specifier};
use std::path::Path;
use std::process::Command;

/// Macros that drop GCC's extensions, or put something standard in their place.
const EXTENSIONS: [&str; 9] = [
    "__attribute__(list)=",
    "__asm__(name)=",
    "__extension__=",
    "__inline=inline",
    "__inline__=inline",
    "__restrict=restrict",
    "_Float128=long double",
    "__builtin_va_arg(list,type)=(type)(list)",
    "__builtin_offsetof(type,member)=sizeof(type)",
];

pub fn prepare(path: &Path) -> Result<String> {
    let mut gcc = Command::new("gcc");
    gcc.args(["-E", "-P", "-undef", "-std=c11", "-x", "c"]).args(EXTENSIONS.map(|it| format!("-D{it}"))).arg(path);
    let text: String = run(&mut gcc)?.1.split_inclusive('\n').filter(|line| !line.starts_with("#pragma")).collect();

    let parse =
        parse_preprocessed(&Config::with_gcc(), text).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut uses = TypeUses(Vec::new());
    uses.visit_translation_unit(&parse.unit);
    uses.0.sort_unstable();
    let (mut marked, mut copied) = (String::new(), 0);
    for start in uses.0 {
        marked.extend([&parse.source[copied..start], "$"]);
        copied = start;
    }
    Ok(marked + &parse.source[copied..])
}

/// The offsets at which a name is used as a type.
struct TypeUses(Vec<usize>);

impl<'ast> Visit<'ast> for TypeUses {
    fn visit_type_specifier(&mut self, specifier: &'ast TypeSpecifier, span: &'ast Span) {
        if let TypeSpecifier::TypedefName(name) = specifier {
            self.0.push(name.span.start);
        }
        visit_type_specifier(self, specifier, span);
    }
}
