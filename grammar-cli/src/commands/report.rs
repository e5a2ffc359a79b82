//! `grammar report`.

use crate::console::Console;
use crate::failure::{CommandResult, Failure};
use crate::grammar_file::GrammarFile;
use crate::report;
use crate::report::diagram::Diagrams;
use crate::report::marks::Marks;
use clap::{ArgMatches, Command, ValueHint, arg, value_parser};
use grammar_core::lower::Style;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  grammar report calc.grammar -o calc.html
  grammar report src/json.rs --diagram object -o object.svg

A grammar with conflicts has a report too, which shows them.";

pub fn command() -> Command {
    let output = arg!(-o --output <PAGE> "The file to write [default: standard output]").value_name("PAGE.html");
    Command::new("report")
        .about("Write one self-contained page about the grammar: diagrams, sets, tables and conflicts")
        .args(GrammarFile::arguments())
        .arg(output.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath))
        .arg(arg!(--diagram <RULE> "Write only this rule's diagram, as SVG"))
        .after_help(EXAMPLES)
}

pub fn run(arguments: &ArgMatches, console: &mut Console) -> CommandResult {
    let file = GrammarFile::load(arguments)?;
    let output = arguments.get_one::<PathBuf>("output").filter(|&path| path != Path::new("-"));
    let target = output.and_then(|path| path.canonicalize().ok());
    let mut sources = [&file.source].into_iter().chain(file.source.included.iter());
    if let Some(source) = sources.find(|it| target.is_some() && Path::new(&it.name).canonicalize().ok() == target) {
        return Err(Failure::Usage(format!("the report would overwrite the grammar, {}", source.name)));
    }
    file.lower(Style::Engine, console)?;
    let text = if let Some(name) = arguments.get_one::<String>("diagram") {
        let (grammar, rule) = (&file.grammar, file.rule(name)?);
        let position = grammar.rules.iter().take_while(|other| other.name.text != rule.name.text).count();
        let marks = console.progress("analysing the grammar", || Marks::new(grammar, None));
        Diagrams::for_files(grammar, &marks).draw(position) + "\n"
    } else {
        let page = console.progress("analysing the grammar", || report::page(&file));
        let (html, has_errors) = page.map_err(|errors| console.refuse(&file.source, &errors))?;
        if has_errors {
            console.warn("a build would refuse this grammar; the report shows why");
        }
        html
    };
    let Some(path) = output else { return Ok(console.out.write_all(text.as_bytes())?) };
    std::fs::write(path, text).map_err(|error| Failure::Usage(format!("cannot write {}: {error}", path.display())))
}
