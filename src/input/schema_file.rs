//! A schema file, read whole.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Files, Input, gzip, text};
use crate::diagnostic::{Findings, Result, Rule, SourceFile};

#[derive(Clone, Debug, Default)]
pub(crate) struct SchemaFile {
    pub(crate) name: String,
    /// Where the file is, so that the files which it imports can be found.
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Vec<u8>,
    /// Where the file came from, and so where its imports do.
    pub(crate) files: Files,
    pub(crate) is_piped: bool,
}

impl SchemaFile {
    /// Why a file that a piped schema refers to is not found.
    pub(crate) const PIPE_HAS_NO_FOLDER: &str = "the schema came from a pipe, which has no files \
        beside it; name its file, or compare with a git revision by `decode check --since REV`";

    pub(crate) fn open_in(files: &Files, path: &Path) -> Result<SchemaFile> {
        Ok(SchemaFile { files: files.clone(), ..SchemaFile::read(files.open(path)?)? })
    }

    pub(crate) fn read(mut input: Input) -> Result<SchemaFile> {
        input.refuse_other_compression()?;
        SchemaFile::read_with_zip(input)
    }

    /// Like [`SchemaFile::open_in`] on the disk, where the file may be a zip of schemas.
    pub(crate) fn open_with_zip(path: &Path) -> Result<SchemaFile> {
        SchemaFile::open_with_zip_in(&Files::Disk, path)
    }

    pub(crate) fn open_with_zip_in(files: &Files, path: &Path) -> Result<SchemaFile> {
        Ok(SchemaFile { files: files.clone(), ..SchemaFile::read_with_zip(files.open(path)?)? })
    }

    pub(crate) fn read_with_zip(mut input: Input) -> Result<SchemaFile> {
        if !gzip::is_zip(input.fill(gzip::HEADER_SIZE)?) {
            input.refuse_other_compression()?;
        }
        let (bytes, is_piped) = (input.read_all()?.to_vec(), input.is_piped());
        Ok(SchemaFile { name: input.name, path: input.path, bytes, files: Files::Disk, is_piped })
    }

    pub(crate) fn is_zip(&self) -> bool {
        gzip::is_zip(&self.bytes)
    }

    /// Fails for a zip, on behalf of a format that reads none.
    pub(crate) fn refuse_zip(&self) -> Result<()> {
        gzip::other_compression(&self.bytes, &self.name).map_or(Ok(()), Err)
    }

    /// Stands for a folder of schemas, which the format lists itself.
    pub(crate) fn of_folder(path: &Path) -> SchemaFile {
        let name = path.to_string_lossy().into_owned();
        SchemaFile { name, path: Some(path.to_owned()), ..SchemaFile::default() }
    }

    pub(crate) fn as_folder(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| path.is_dir())
    }

    /// A schema that is not on disk, and so can import nothing.
    pub(crate) fn from_text(name: &str, text: &str) -> SchemaFile {
        SchemaFile { name: name.to_owned(), bytes: text.into(), ..SchemaFile::default() }
    }

    /// Whether this is a regular file, and not a pipe or text in memory.
    pub(crate) fn is_file(&self) -> bool {
        self.path.as_ref().is_some_and(|path| self.files.is_file(path))
    }

    /// The folder that the file's imports start from. A pipe's is the current one.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        let path = self.path.as_ref()?;
        Some(path.parent().filter(|_| self.is_file()).unwrap_or(Path::new("")).to_owned())
    }

    pub(crate) fn extension(&self) -> Option<String> {
        let name = self.name.strip_suffix(".gz").unwrap_or(&self.name);
        Some(Path::new(name).extension()?.to_string_lossy().to_ascii_lowercase())
    }

    /// The file's text. Editors still save source code in legacy code pages, which does no harm
    /// while all that is not ASCII stands in comments.
    pub(crate) fn text(&self) -> Result<Cow<'_, str>> {
        self.refuse_zip()?;
        text::decode(&self.bytes).or_else(|_| {
            text::decode(&with_ascii_comments(&self.bytes)).map(|text| text.into_owned().into())
        })
    }

    /// The file's text, for findings to point into. If it is not text, that is a finding of `syntax_rule`.
    pub(crate) fn source(
        &self,
        syntax_rule: &'static Rule,
        findings: &mut Findings,
    ) -> Option<Arc<SourceFile>> {
        match self.text() {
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

/// `source` with `?` for each byte in a comment that is not ASCII. Comments and strings are told
/// as TypeScript, Rust and JSON with comments all have them.
fn with_ascii_comments(source: &[u8]) -> Vec<u8> {
    let mut source = source.to_vec();
    let mut at = 0;
    while at < source.len() {
        let rest = &mut source[at..];
        let comment_end: &[u8] = match rest {
            [b'/', b'/', ..] => b"\n",
            [b'/', b'*', ..] => b"*/",
            _ => {
                at += string_length(rest).unwrap_or(1);
                continue;
            }
        };
        let length = memchr::memmem::find(rest, comment_end).unwrap_or(rest.len());
        rest[..length].iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        at += length + comment_end.len();
    }
    source
}

/// The length of the string that `source` starts with. A `'` may also be a lifetime of Rust, so
/// that string must end on its line.
fn string_length(source: &[u8]) -> Option<usize> {
    let quote = source.first().filter(|first| b"\"'`".contains(first))?;
    let mut at = 1;
    while let Some(byte) = source.get(at).filter(|&byte| byte != quote) {
        if (*quote, *byte) == (b'\'', b'\n') {
            return None;
        }
        at += if *byte == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}
