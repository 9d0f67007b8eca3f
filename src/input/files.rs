//! Where a schema's files come from: the disk, or an earlier state of it.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Input;
use crate::diagnostic::Result;

/// An earlier state of the disk. A file has the path that it would have on the disk, and symbolic
/// links are followed as they were then.
pub(crate) trait Snapshot: Debug + Send + Sync + RefUnwindSafe {
    fn read(&self, path: &Path) -> Result<Vec<u8>>;
    fn is_file(&self, path: &Path) -> bool;
    /// What is the same for all the paths of one file or folder, if it exists.
    fn identity(&self, path: &Path) -> Option<PathBuf>;
    /// What messages call the file, so that nobody takes it for the one on the disk.
    fn name(&self, path: &Path) -> String;
}

/// All that a schema imports is read from the same `Files` as the schema.
#[derive(Clone, Debug, Default)]
pub(crate) enum Files {
    #[default]
    Disk,
    Snapshot(Arc<dyn Snapshot>),
}

impl Files {
    pub(super) fn open(&self, path: &Path) -> Result<Input> {
        let Files::Snapshot(snapshot) = self else { return Input::open(path) };
        let mut input = Input::from_bytes(&snapshot.name(path), snapshot.read(path)?)?;
        input.path = Some(path.to_owned());
        Ok(input)
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        match self {
            Files::Disk => path.is_file(),
            Files::Snapshot(snapshot) => snapshot.is_file(path),
        }
    }

    /// What is the same for all the paths of one file or folder.
    pub(crate) fn identity(&self, path: &Path) -> PathBuf {
        let identity = match self {
            Files::Disk if path.as_os_str().is_empty() => Path::new(".").canonicalize().ok(),
            Files::Disk => path.canonicalize().ok(),
            Files::Snapshot(snapshot) => snapshot.identity(path),
        };
        identity.unwrap_or_else(|| path.to_owned())
    }

    /// What messages call the file at `path`.
    pub(crate) fn name(&self, path: &Path) -> String {
        match self {
            Files::Disk => path.to_string_lossy().into_owned(),
            Files::Snapshot(snapshot) => snapshot.name(path),
        }
    }
}
