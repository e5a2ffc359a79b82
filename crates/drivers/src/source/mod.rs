//! The token source that runs on any grammar's tables.

mod scanner;
mod window;

pub use scanner::Scanner;
pub use window::Window;
