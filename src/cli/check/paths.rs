//! One file has several paths: from the current folder for people, from the top of its repository
//! for GitHub and SARIF, and an absolute one to compare.

use std::path::{Component, Path, PathBuf};

/// `path` without its `.`, so that the current folder is the empty path.
pub(super) fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|component| *component != Component::CurDir).collect()
}

pub(super) fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

/// The nearest folder that exists at or above `path`, as a canonical path, and the way from there.
fn split_at_folder(path: &Path) -> Option<(PathBuf, &Path)> {
    let folder = path.ancestors().find(|folder| or_current(folder).is_dir())?;
    Some((or_current(folder).canonicalize().ok()?, path.strip_prefix(folder).ok()?))
}

/// The absolute path of a file that need not exist. A link to a file keeps its own name.
pub(super) fn absolute(path: &Path) -> PathBuf {
    split_at_folder(path).map_or_else(|| path.to_owned(), |(folder, rest)| folder.join(rest))
}

pub(super) fn nearest_folder(path: &Path) -> PathBuf {
    split_at_folder(path).map(|(folder, _)| folder).unwrap_or_default()
}

/// The top folder of the work tree that holds `path`.
pub(super) fn repository_of(path: &Path) -> Option<PathBuf> {
    nearest_folder(path).ancestors().find(|folder| folder.join(".git").exists()).map(Path::to_owned)
}

/// An `absolute` path as it is reached from the current folder.
pub(super) fn from_current(absolute: &Path) -> PathBuf {
    let current = nearest_folder(Path::new(""));
    let way = current.ancestors().enumerate().find_map(|(steps_up, shared)| {
        Some(PathBuf::from_iter(vec![".."; steps_up]).join(absolute.strip_prefix(shared).ok()?))
    });
    way.unwrap_or_else(|| absolute.to_owned())
}

/// The path of a file from the top of the current repository, which holds its submodules too, or
/// else from the top of its own.
pub(super) fn from_repository(path: &Path) -> Option<String> {
    let absolute = absolute(path);
    let inner = [Path::new(""), path]
        .into_iter()
        .find_map(|start| absolute.strip_prefix(repository_of(start)?).ok())?;
    Some(Vec::from_iter(inner.iter().map(|name| name.to_string_lossy())).join("/"))
}
