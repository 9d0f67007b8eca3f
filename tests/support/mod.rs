//! What the tests of the binary share.

mod files;
mod json;
mod run;
#[cfg(unix)]
pub mod shell;
mod subcommands;
#[cfg(unix)]
pub mod transcript;

pub use files::{Scratch, files_in, is_updating, project_path, read_text};
pub use json::Json;
pub use run::{Outcome, PATIENCE, decode, decode_process, run};
pub use subcommands::{Subcommand, subcommands};

/// Fails with every fault at once, so that one run shows all that there is to mend.
#[track_caller]
pub fn assert_no_faults(faults: &[String]) {
    assert!(faults.is_empty(), "{} failed:\n\n{}\n", faults.len(), faults.join("\n\n"));
}
