//! A debug rebuild after an edit to the grammar: the Lua example against the JSON one, and the Python grammar with
//! `#![syntax]` against the same without. Each is a user's crate.
//!
//! `cargo run --release -p rebuild -- [--rounds N]`. The edit adds an alternative, and the next takes it out again.

use harness::{Arguments, Race, Result, UserCrate, repository};
use std::fs;

fn main() -> Result {
    let rounds = Arguments::read(5)?.rounds;
    let mut race = Race::default();
    for (name, file, alternative) in [
        ("json", "json/main.rs", r#"| "true" => { Value::Bool(true) }"#),
        ("lua", "lua/grammar.rs", r#"| "break" => { Statement::Break }"#),
    ] {
        enter(&mut race, name, copy_of_example(name)?, file, alternative)?;
    }
    race.run("Debug rebuild after an edit to the grammar", None, rounds);

    let (mut race, python) = (Race::default(), fs::read_to_string(repository().join("examples/python/grammar.rs"))?);
    assert!(python.contains("#![syntax]"));
    for (name, option) in [("python", ""), ("python_with_syntax", "#![syntax]")] {
        let user = UserCrate::new(name, "main.rs")?;
        let main = "fn main() { println!(\"{}\", python::tree_file(\"\").sexpr()) }";
        user.write("main.rs", &(python.replace("#![syntax]", option) + main))?;
        enter(&mut race, name, user, "main.rs", r#"| "pass" => Pass"#)?;
    }
    race.run("The same for Python", None, rounds);
    Ok(())
}

/// Enters the builds of a crate whose `file` gains and loses a copy of an `alternative`, with another keyword and name.
fn enter(race: &mut Race, name: &'static str, user: UserCrate, file: &'static str, alternative: &str) -> Result {
    user.build()?;
    let original = fs::read_to_string(user.folder.join(file))?;
    let added = alternative.replacen('"', "\"other_", 1).replace("=> Pass", "=> Other");
    let mut versions = [original.replace(alternative, &format!("{alternative} {added}")), original];
    assert_ne!(versions[0], versions[1], "{file} has no `{alternative}`");
    race.enter_timed(name, move || {
        user.write(file, &versions[0]).expect("it has been written before");
        versions.swap(0, 1);
        user.build().expect("the edit is sound").0
    });
    Ok(())
}

fn copy_of_example(name: &str) -> Result<UserCrate> {
    let user = UserCrate::new(name, &format!("{name}/main.rs"))?;
    for folder in [name, "support"] {
        for entry in fs::read_dir(repository().join("examples").join(folder))? {
            let entry = entry?;
            user.write(&format!("{folder}/{}", entry.file_name().display()), &fs::read_to_string(entry.path())?)?;
        }
    }
    Ok(user)
}
