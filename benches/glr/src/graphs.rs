//! Same-generation pairs, against a recursive query in the `sqlite3` program.
//!
//! Both sides start with the edges in memory. SQLite's indexes are built before its clock starts.

use std::path::Path;
use std::process::Command;

grammar_runtime::grammar! {
    #![engine(glr)]
    mod same_generation;

    pub s = "sub" s "sub_r" | "type" s "type_r" | "sub" "sub_r" | "type" "type_r";
}

const LABELS: [&str; 4] = ["sub", "sub_r", "type", "type_r"];

/// Each label has a table of its own, indexed both ways.
const QUERY: &str = "WITH RECURSIVE s(a, b) AS (
    SELECT x.a, y.b FROM sub x JOIN sub_r y ON y.a = x.b
    UNION SELECT x.a, y.b FROM type x JOIN type_r y ON y.a = x.b
    UNION SELECT x.a, y.b FROM s JOIN sub x ON x.b = s.a JOIN sub_r y ON y.a = s.b
    UNION SELECT x.a, y.b FROM s JOIN type x ON x.b = s.a JOIN type_r y ON y.a = s.b
) SELECT count(*) FROM s;\n";

/// How often SQLite runs the query.
const REPEATS: usize = 5;

pub fn run(folder: &Path) {
    for name in ["skos", "travel", "wine", "pizza"] {
        let text = std::fs::read_to_string(folder.join(format!("{name}.txt"))).expect("the folder has the graph");
        let edges: Vec<(u32, &str, u32)> = text.lines().map(|line| edge(line).expect("a line is an edge")).collect();
        let count = same_generation::paths_s(edges.iter().copied()).len();
        let own = crate::best(20, || same_generation::paths_s(edges.iter().copied()));
        let (peer_count, peer) = sqlite(&edges);
        assert_eq!(count, peer_count);
        println!("{name}: {count} pairs, ours {own:.2} ms, SQLite {peer:.2} ms, {:.1}×", peer / own);
    }
}

fn edge(line: &str) -> Option<(u32, &str, u32)> {
    let mut fields = line.split_whitespace();
    Some((fields.next()?.parse().ok()?, fields.next()?, fields.next()?.parse().ok()?))
}

/// The number of pairs, and the least processor time that the query takes, in milliseconds.
fn sqlite(edges: &[(u32, &str, u32)]) -> (usize, f64) {
    let mut script = String::from("PRAGMA temp_store = MEMORY;\n");
    for label in LABELS {
        script += &format!("CREATE TABLE {label}(a INTEGER, b INTEGER, PRIMARY KEY (a, b)) WITHOUT ROWID;\n");
        script += &format!("CREATE INDEX back_{label} ON {label}(b, a);\n");
    }
    edges
        .iter()
        .for_each(|(from, label, to)| script += &format!("INSERT OR IGNORE INTO {label} VALUES ({from}, {to});\n"));
    script += &format!("ANALYZE;\n.timer on\n{}", QUERY.repeat(REPEATS));
    let path = std::env::temp_dir().join(format!("glr-bench-{}.sql", std::process::id()));
    std::fs::write(&path, script).expect("the script can be written");
    let output = Command::new("sqlite3").stdin(std::fs::File::open(&path).expect("it was just written")).output();
    std::fs::remove_file(path).expect("it was just written");
    let output = String::from_utf8(output.expect("sqlite3 is installed").stdout).expect("it prints text");
    // Such a line is `Run Time: real 0.002 user 0.001500 sys 0.000100`.
    let seconds = |line: &str| line.split(' ').filter_map(|word| word.parse::<f64>().ok()).skip(1).sum::<f64>();
    let least = output.lines().filter(|line| line.starts_with("Run Time")).map(seconds).fold(f64::INFINITY, f64::min);
    (output.lines().next().and_then(|line| line.parse().ok()).expect("it prints the count"), least * 1000.0)
}
