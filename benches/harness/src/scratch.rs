//! Timing builds and other programs.

use crate::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this package is benches/harness")
}

/// Runs a program. Gives how long it took by the clock, and its standard output, or fails with its standard error.
pub fn run(command: &mut Command) -> Result<(Duration, String)> {
    let name = command.get_program().to_string_lossy().into_owned();
    let start = Instant::now();
    let output = command.output().map_err(|error| format!("{name}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{name}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok((start.elapsed(), String::from_utf8(output.stdout)?))
}

/// A user's crate: it depends on `grammar-runtime` and has no profile settings. It lies under benches/target.
pub struct UserCrate {
    /// Where its manifest is.
    pub folder: PathBuf,
}

impl UserCrate {
    /// Writes the manifest. `main` is the path of the crate's root file in its folder.
    pub fn new(name: &str, main: &str) -> Result<Self> {
        let user = Self { folder: repository().join("benches/target/users").join(name) };
        let runtime = "grammar-runtime.path = '../../../../grammar-runtime'";
        let manifest = format!(
            "[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n\
             [[bin]]\nname = '{name}'\npath = '{main}'\n[dependencies]\n{runtime}\n"
        );
        user.write("Cargo.toml", &manifest)?;
        Ok(user)
    }

    /// Writes a file at this path in the crate's folder.
    pub fn write(&self, path: &str, text: &str) -> Result {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        Ok(fs::write(path, text)?)
    }

    /// Makes a debug build. Gives its time and, by GNU time, the peak memory in bytes of its largest process.
    pub fn build(&self) -> Result<(Duration, usize)> {
        let mut command = Command::new("time");
        command.args(["--format=%M", "--output=peak", "cargo", "build", "--quiet", "--target-dir=../target"]);
        let (took, _) = run(command.current_dir(&self.folder))?;
        Ok((took, fs::read_to_string(self.folder.join("peak"))?.trim().parse::<usize>()? * 1024))
    }
}
