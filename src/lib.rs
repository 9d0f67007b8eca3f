//! Shows what is inside blockchain storage.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod cli;
mod diff;
mod formats;
mod input;
mod model;
mod output;
mod syntax;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use model::{Error, ErrorKind};
