//! Looks for `storage-schema.json`, as the Neo debugger does.

use std::path::{Path, PathBuf};

const FILE_NAME: &str = "storage-schema.json";

/// The nearest schema in `folder` or above it, up to the first folder that holds `.git`.
pub(crate) fn search_schema(folder: &Path) -> Option<PathBuf> {
    let current = Path::new(".").canonicalize().ok()?;
    for folder in current.join(folder).canonicalize().ok()?.ancestors() {
        let candidate = folder.join(FILE_NAME);
        if candidate.is_file() {
            return Some(candidate.strip_prefix(&current).unwrap_or(&candidate).to_owned());
        }
        if folder.join(".git").exists() {
            break;
        }
    }
    None
}
