//! The syntax of SELECT in the dialects of this build. Both include `core.grammar`, which is read once.

use super::ast::*;

grammar_runtime::grammar! {
    pub mod sql;

    include "examples/sql/postgres.grammar";
    #[cfg(feature = "mysql")]
    include "examples/sql/mysql.grammar";
}
