//! The Language Server Protocol, as far as both servers share it. Nothing here knows of grammars.

mod answers;
mod documents;
mod router;
mod session;
mod text;
mod transport;
mod uri;

pub use answers::{completion, navigation_capabilities, symbol};
pub use documents::Documents;
pub use router::{Answer, Router, refusal};
pub use session::{Service, serve};
pub use text::Text;
pub use uri::{path_of, uri_of};
