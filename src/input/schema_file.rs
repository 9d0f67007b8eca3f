//! A schema file, read whole.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Input, text};
use crate::diagnostic::{Findings, Result, Rule, SourceFile};

#[derive(Clone, Debug)]
pub(crate) struct SchemaFile {
    pub(crate) name: String,
    /// Where the file is, so that the files which it imports can be found.
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Vec<u8>,
}

impl SchemaFile {
    pub(crate) fn open(path: &Path) -> Result<SchemaFile> {
        SchemaFile::read(Input::open(path)?)
    }

    pub(crate) fn read(mut input: Input) -> Result<SchemaFile> {
        let bytes = input.read_all()?.to_vec();
        Ok(SchemaFile { name: input.name, path: input.path, bytes })
    }

    /// A schema that is not on disk, and so can import nothing.
    pub(crate) fn from_text(name: &str, text: &str) -> SchemaFile {
        SchemaFile { name: name.to_owned(), path: None, bytes: text.into() }
    }

    /// The folder that the file's imports start from. A pipe's is the current one.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        let path = self.path.as_ref()?;
        Some(path.parent().filter(|_| path.is_file()).unwrap_or(Path::new("")).to_owned())
    }

    pub(crate) fn extension(&self) -> Option<String> {
        let name = self.name.strip_suffix(".gz").unwrap_or(&self.name);
        Some(Path::new(name).extension()?.to_string_lossy().to_ascii_lowercase())
    }

    /// The file's text. If it is not text, that is a finding of `syntax_rule`.
    pub(crate) fn source(
        &self,
        syntax_rule: &'static Rule,
        findings: &mut Findings,
    ) -> Option<Arc<SourceFile>> {
        match text::decode(&self.bytes) {
            Ok(text) => Some(SourceFile::new(&self.name, text)),
            Err(error) => {
                let place = SourceFile::derived(&self.name, "").start();
                findings
                    .add(syntax_rule, &place, error.to_string())
                    .help("save it as UTF-8".to_owned());
                None
            }
        }
    }
}
