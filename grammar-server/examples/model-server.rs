//! A language server for the model language, with its compiler's checks: `cargo run --example model-server`.

#[allow(dead_code, reason = "no program is run here")]
#[path = "../../examples/model"]
mod model {
    pub mod compiler;
    pub mod grammar;
    pub mod machine;
}

use grammar_server::{Document, Server};
use model::{compiler::Compiler, grammar::model::recover_program};

fn main() -> std::io::Result<()> {
    Server::new(include_str!("../../examples/model/grammar.rs")).check(compile).check(find_unused).run()
}

/// The compiler's actions check names and types.
fn compile(document: &mut Document) {
    for error in recover_program(document.text(), &mut Compiler::default()).errors {
        error.action_error().inspect(|message| document.error(error.span(), message));
    }
}

fn find_unused(document: &mut Document) {
    let (declarations, references): (Vec<_>, Vec<_>) = document.names().iter().partition(|name| name.is_declaration());
    for name in declarations.iter().filter(|it| references.iter().all(|other| other.text() != it.text())) {
        document.warning(name.span(), format!("`{}` is never used", name.text()));
    }
}
