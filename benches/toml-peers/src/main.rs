//! The TOML example beside the `toml` crate, each building a document that borrows from the text, and dropping it.
//!
//! `cargo run --release -p toml-peers -- [--rounds N] FILES OR FOLDERS…`. Files must end in `.toml` or `.lock`.

#[path = "../../../examples/toml"]
mod example {
    pub mod document;
    pub mod grammar;
    pub mod scalar;
}

use example::document::{Document, Table, Value};
use example::scalar::Moment;
use harness::{Arguments, Corpus, Race, Result, Verdict};
use toml::de::{DeTable, DeValue};

fn main() -> Result {
    let arguments = Arguments::read(25)?;
    let mut files = arguments.texts("toml").unwrap_or_default();
    files.extend(arguments.texts("lock").unwrap_or_default());
    let corpus = Corpus::agreed(files, judge)?;
    let mut race = Race::default();
    race.enter("grammar!", corpus.each(parse))
        .enter("toml's DeTable::parse", corpus.each(DeTable::parse))
        .remark("It also keeps the span of each key and value, and sorts keys, but leaves numbers as text.");
    corpus.run(&mut race, "TOML to a document", arguments.rounds);
    Ok(())
}

// A function of its own, for a profiler to find.
#[inline(never)]
fn parse(text: &str) -> Option<Table<'_>> {
    let mut document = Document::default();
    example::grammar::toml::parse_file(text, &mut document).ok()?;
    Some(document.root)
}

fn judge(text: &str) -> Verdict {
    match (parse(text), DeTable::parse(text)) {
        (None, _) => Verdict::RefusedBy("grammar!"),
        (_, Err(_)) => Verdict::RefusedBy("toml"),
        (Some(ours), Ok(theirs)) if same_table(&ours, theirs.get_ref()) => Verdict::Agreed,
        _ => Verdict::Disputed("the documents differ".into()),
    }
}

fn same_table(ours: &Table, theirs: &DeTable) -> bool {
    ours.entries().len() == theirs.len()
        && ours.entries().iter().all(|(key, ours)| theirs.get(key.as_ref()).is_some_and(|it| same(ours, it.get_ref())))
}

fn same(ours: &Value, theirs: &DeValue) -> bool {
    match (ours, theirs) {
        (Value::String(ours), DeValue::String(theirs)) => ours == theirs,
        (Value::Integer(ours), DeValue::Integer(it)) => i64::from_str_radix(it.as_str(), it.radix()) == Ok(*ours),
        (Value::Float(ours), DeValue::Float(it)) => it.as_str().parse().is_ok_and(|it| ours.total_cmp(&it).is_eq()),
        (Value::Bool(ours), DeValue::Boolean(theirs)) => ours == theirs,
        (Value::Moment(ours), DeValue::Datetime(theirs)) => written(ours).parse().is_ok_and(|ours| theirs.eq(&ours)),
        (Value::Table(ours), DeValue::Table(theirs)) => same_table(ours, theirs),
        (Value::Array(ours), DeValue::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| same(ours, theirs.get_ref()))
        }
        (Value::Tables(ours), DeValue::Array(theirs)) => {
            let tables = theirs.iter().map(|it| it.get_ref().as_table());
            ours.len() == theirs.len()
                && ours.iter().zip(tables).all(|(ours, it)| it.is_some_and(|it| same_table(ours, it)))
        }
        _ => false,
    }
}

fn written(&Moment { date, time, offset }: &Moment) -> String {
    [date, date.and(time).and(Some("T")), time, offset].map(Option::unwrap_or_default).concat()
}
