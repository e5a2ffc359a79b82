//! Builds and runs the peer.

use crate::translate::{Translation, translate};
use harness::{Result, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// Bison's parser with Flex's scanner, as a program.
pub struct Peer {
    program: PathBuf,
}

impl Peer {
    /// `level` is an option of GCC, such as `-O2`.
    pub fn build(folder: &Path, level: &str) -> Result<Self> {
        let Translation { bison, flex } = translate();
        fs::write(folder.join("c.y"), bison)?;
        fs::write(folder.join("c.l"), flex)?;
        fs::write(folder.join("driver.c"), include_str!("driver.c"))?;
        let tool = |name, arguments: &[&str]| run(Command::new(name).args(arguments).current_dir(folder));
        let program = format!("driver{level}");
        tool("bison", &["-o", "parser.c", "c.y"])?;
        // Without `-8`, full tables have no room for bytes outside ASCII.
        tool("flex", &["-Cf", "-8", "-o", "scanner.c", "c.l"])?;
        tool("gcc", &[level, "-o", &program, "driver.c"])?;
        Ok(Self { program: folder.join(program) })
    }

    /// Where the first error of each file is, if it has one.
    pub fn first_errors(&self, files: &[PathBuf]) -> Result<Vec<Option<usize>>> {
        let (_, output) = run(Command::new(&self.program).arg("check").args(files))?;
        output.lines().map(|line| Ok(if line == "valid" { None } else { Some(line.parse()?) })).collect()
    }

    /// The time that the program itself reports, which leaves out starting it and reading the files.
    pub fn time(&self, files: &[PathBuf]) -> Result<Duration> {
        let (_, seconds) = run(Command::new(&self.program).arg("time").args(files))?;
        Ok(Duration::from_secs_f64(seconds.trim().parse()?))
    }
}
