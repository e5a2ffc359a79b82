//! Any text is refused, or gives edges that read back as they are printed.

#![no_main]

use grammar_cli::edge_list::{Field, read};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for edge in read(text).unwrap_or_default() {
        let [from, label, to] = edge.fields.each_ref().map(|field| Field(field));
        // Only a first line can be a heading.
        let printed = format!("a b c\n{from} {label} {to}");
        assert_eq!(read(&printed).unwrap()[1].fields, edge.fields);
    }
});
