//! What the benchmarks share: arguments, input files, timing and ratios.
//!
//! A machine's speed drifts, so contestants take turns in rounds, and only ratios within one race mean much.

mod corpus;
mod scratch;

pub use corpus::{Corpus, Verdict};
pub use scratch::{UserCrate, repository, run};
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs, io};

/// What a benchmark's `main` gives.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A turn repeats the work until it has lasted this long, and counts the best time.
const TURN: Duration = Duration::from_millis(20);

/// The command line of a benchmark: `[--rounds N] [PATH…]`.
pub struct Arguments {
    /// How many turns each contestant gets.
    pub rounds: usize,
    /// The other arguments.
    pub paths: Vec<PathBuf>,
}

impl Arguments {
    /// Reads the command line. `rounds` is the default.
    pub fn read(mut rounds: usize) -> Result<Self> {
        let (mut arguments, mut paths) = (env::args().skip(1), Vec::new());
        while let Some(argument) = arguments.next() {
            if argument == "--rounds" {
                let count = arguments.next().and_then(|count| count.parse().ok());
                rounds = count.filter(|&count| count > 0).ok_or("--rounds needs a number from 1")?;
            } else if Path::new(&argument).exists() {
                paths.push(argument.into());
            } else {
                return Err(format!("{argument}: no such file; the arguments are [--rounds N] [PATH…]").into());
            }
        }
        Ok(Self { rounds, paths })
    }

    /// The files named, and those with this extension under the folders named, sorted. Links in folders are left out.
    pub fn files(&self, extension: &str) -> io::Result<Vec<PathBuf>> {
        let (mut folders, mut files): (Vec<_>, Vec<_>) = self.paths.iter().cloned().partition(|path| path.is_dir());
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(folder)? {
                let entry = entry?;
                let (path, kind) = (entry.path(), entry.file_type()?);
                if kind.is_dir() {
                    folders.push(path);
                } else if kind.is_file() && path.extension().is_some_and(|it| it == extension) {
                    files.push(path);
                }
            }
        }
        files.sort();
        Ok(files)
    }

    /// Those [`files`](Self::files) that are UTF-8, with their texts. There must be some.
    pub fn texts(&self, extension: &str) -> Result<Vec<(PathBuf, String)>> {
        let mut texts = Vec::new();
        for path in self.files(extension)? {
            match String::from_utf8(fs::read(&path)?) {
                Ok(text) => texts.push((path, text)),
                Err(_) => println!("Left out, as it is not UTF-8: {}", path.display()),
            }
        }
        if texts.is_empty() {
            return Err(format!("name some .{extension} files, or a folder that holds them").into());
        }
        Ok(texts)
    }
}

/// Contestants that do the same work. The first is the one that the others are compared with.
#[derive(Default)]
pub struct Race<'a> {
    contestants: Vec<Contestant<'a>>,
}

struct Contestant<'a> {
    name: String,
    remark: Option<&'a str>,
    timed_run: Box<dyn FnMut() -> Duration + 'a>,
    best: Duration,
}

impl<'a> Race<'a> {
    /// Adds a contestant. What `work` returns is dropped after the clock stops.
    pub fn enter<T>(&mut self, name: impl Into<String>, mut work: impl FnMut() -> T + 'a) -> &mut Self {
        self.enter_timed(name, move || time(&mut work).0)
    }

    /// Adds a contestant that keeps its own time, such as another process.
    pub fn enter_timed(&mut self, name: impl Into<String>, run: impl FnMut() -> Duration + 'a) -> &mut Self {
        self.contestants.push(Contestant {
            name: name.into(),
            remark: None,
            timed_run: Box::new(run),
            best: Duration::MAX,
        });
        self
    }

    /// Says how the work of the contestant just entered differs from the others'. It is printed with its time.
    pub fn remark(&mut self, remark: &'a str) -> &mut Self {
        self.contestants.last_mut().expect("a contestant has been entered").remark = Some(remark);
        self
    }

    /// Runs the race, and prints each one's best time, its speed if the work has a size in `bytes`, and how many
    /// times as long as the first it takes. Gives the best times.
    pub fn run(&mut self, title: &str, bytes: Option<usize>, rounds: usize) -> Vec<Duration> {
        for _ in 0..rounds {
            self.contestants.iter_mut().for_each(Contestant::take_turn);
        }
        println!("\n{title}{}", bytes.map(|bytes| format!(" ({:.2} MB)", megabytes(bytes))).unwrap_or_default());
        let width = self.contestants.iter().map(|it| it.name.chars().count()).max().unwrap_or(0);
        for Contestant { name, remark, best, .. } in &self.contestants {
            let (seconds, ratio) = (best.as_secs_f64(), best.div_duration_f64(self.contestants[0].best));
            let speed = bytes.map(|bytes| format!(" {:8.1} MB/s", megabytes(bytes) / seconds)).unwrap_or_default();
            println!("  {name:width$} {:10.2} ms{speed} {ratio:7.2}× the time of the first", seconds * 1e3);
            if let Some(remark) = remark {
                println!("      {remark}");
            }
        }
        self.contestants.iter().map(|it| it.best).collect()
    }
}

impl Contestant<'_> {
    fn take_turn(&mut self) {
        let start = Instant::now();
        while start.elapsed() < TURN {
            self.best = self.best.min((self.timed_run)());
        }
    }
}

/// The processor time that `work` takes, which other programs disturb less than the clock's, and what it gives.
pub fn time<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = cpu_time::ThreadTime::now();
    let result = black_box(work());
    (start.elapsed(), result)
}

/// Bytes in millions.
pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
