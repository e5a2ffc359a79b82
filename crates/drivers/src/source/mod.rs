//! The token source that runs on any grammar's tables, and what it reads from.

mod external;
mod scanner;
mod window;

pub use external::{External, Lexed};
pub use scanner::{Cursor, Input, Scanner};
pub use window::Window;
