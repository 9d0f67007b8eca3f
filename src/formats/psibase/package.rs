//! A package, `X.psi`: a zip with a file for each of its services, which holds that one's schema.
//!
//! ```text
//! meta.json              the package's name, version and dependencies
//! service/NAME.json      the account NAME
//! service/NAME/N.json    the subaccount NAME+N
//! ```
//!
//! Only the services' files are unpacked, and only in memory.

use std::fmt::Display;
use std::io::{Cursor, Read};

use foldhash::HashSet;
use zip::CompressionMethod::{Deflated, Stored};
use zip::ZipArchive;
use zip::read::{ArchiveOffset, Config};
use zip::result::ZipResult;

use super::rules;
use crate::diagnostic::{Error, Findings, Locate, Result};
use crate::input::SchemaFile;
use crate::limits::PACKAGE_BYTES;
use crate::syntax::jsonc;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// A service's file in a package.
pub(super) struct Entry {
    /// The account that the file's path gives. The schema may name another, since one program can
    /// be installed many times.
    pub(super) account: String,
    pub(super) file: SchemaFile,
}

/// Whether `bytes` are a whole zip that has what every package has.
pub(crate) fn is_package(bytes: &[u8]) -> bool {
    open(bytes).is_ok_and(|archive| archive.index_for_name("meta.json").is_some())
}

/// The services of a package that have a schema.
pub(super) fn entries(package: &SchemaFile) -> Result<Vec<Entry>> {
    let archive = open(&package.bytes).map_err(damaged).in_file(&package.name)?;
    let listed = service_files(&archive).map_err(damaged).in_file(&package.name)?;
    let repeated_names = repeated_names(&archive, &package.bytes);
    let mut unpacker = Unpacker { archive, position: 0, allowance: PACKAGE_BYTES };
    let mut entries = Vec::new();
    for Listed { index, path, account, .. } in listed {
        let name = format!("{}!{path}", package.name);
        if repeated_names.contains(path.as_bytes()) {
            return Err(Error::invalid("the zip has two entries of this name").in_file(&name));
        }
        let bytes = unpacker.unpack(index).in_file(&name)?;
        let file = SchemaFile { name, bytes, ..SchemaFile::default() };
        if !lacks_schema(&file) {
            entries.push(Entry { account, file });
        }
    }
    Ok(entries)
}

/// Whether a zip is sound, and yet no service in it has a schema.
pub(crate) fn has_no_schema(package: &SchemaFile) -> bool {
    entries(package).is_ok_and(|entries| entries.is_empty())
}

/// Like [`entries`], for a package that the user has named, and so expects a schema in.
pub(super) fn required_entries(package: &SchemaFile) -> Result<Vec<Entry>> {
    let entries = entries(package)?;
    if !entries.is_empty() {
        return Ok(entries);
    }
    let help = if is_package(&package.bytes) {
        "a package holds a schema for each of its own services, from psibase 0.16 on"
    } else {
        "this zip is no psibase package; unpack it first: unzip FILE"
    };
    Err(Error::invalid(format!("{} has no schema", package.name)).help(help))
}

fn open(bytes: &[u8]) -> ZipResult<Archive<'_>> {
    // Otherwise a package that is cut short could pass for a zip that is stored inside it.
    let config = Config { archive_offset: ArchiveOffset::Known(0) };
    ZipArchive::with_config(config, Cursor::new(bytes))
}

fn damaged(cause: impl Display) -> Error {
    let cause = cause.to_string();
    let cause = cause.trim_start_matches("invalid Zip archive: ").trim_start_matches("i/o error: ");
    let cause = cause.replace("Could not find EOCD", "it does not end with a list of its entries");
    Error::invalid(format!("the zip is damaged or cut short: {cause}"))
}

/// A service's file, as the zip's central directory lists it.
struct Listed {
    index: usize,
    offset: u64,
    path: String,
    account: String,
}

/// The services' files, in the order in which they lie in the zip.
fn service_files(archive: &Archive<'_>) -> ZipResult<Vec<Listed>> {
    let mut listed = Vec::new();
    for (index, path) in archive.file_names_raw().enumerate() {
        let path = String::from_utf8_lossy(path);
        if let Some(account) = account_of(&path) {
            let offset = archive.by_index_data(index)?.header_start();
            listed.push(Listed { index, offset, path: path.into_owned(), account });
        }
    }
    listed.sort_by_key(|file| file.offset);
    Ok(listed)
}

fn account_of(path: &str) -> Option<String> {
    let stem = path.strip_prefix("service/")?.strip_suffix(".json")?;
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match stem.split_once('/') {
        None if !stem.is_empty() => Some(stem.to_owned()),
        Some((name, number)) if !name.is_empty() && is_number(number) => {
            Some(format!("{name}+{number}"))
        }
        _ => None,
    }
}

/// The names that the central directory has more than once. The crate `zip` keeps one entry of each
/// name, and tells only that there were others.
fn repeated_names<'a>(archive: &Archive<'_>, bytes: &'a [u8]) -> HashSet<&'a [u8]> {
    const NAME_LENGTH_AT: usize = 28;
    const NAME_AT: usize = 46;
    if !archive.has_duplicate_names() {
        return HashSet::default();
    }
    let directory = bytes.get(archive.central_directory_start() as usize..).unwrap_or_default();
    let names = memchr::memmem::find_iter(directory, b"PK\x01\x02").filter_map(|header| {
        let length = u16::from_le_bytes(*directory.get(header + NAME_LENGTH_AT..)?.first_chunk()?);
        directory.get(header + NAME_AT..)?.get(..usize::from(length))
    });
    let mut seen = HashSet::default();
    names.filter(|name| !seen.insert(*name)).collect()
}

/// Unpacks entries from the first in the file to the last, and so reads no byte twice.
struct Unpacker<'a> {
    archive: Archive<'a>,
    /// Where the entry before ended.
    position: u64,
    /// How many more bytes may be unpacked.
    allowance: usize,
}

impl Unpacker<'_> {
    fn unpack(&mut self, index: usize) -> Result<Vec<u8>> {
        let listed = self.archive.by_index_data(index).map_err(damaged)?;
        if listed.encrypted() {
            return Err(Error::invalid("this entry of the zip is encrypted"));
        }
        if !matches!(listed.compression(), Stored | Deflated) {
            return Err(Error::invalid("this entry of the zip is neither stored nor deflated"));
        }
        let mut entry = self.archive.by_index(index).map_err(damaged)?;
        if entry.header_start() < self.position {
            return Err(damaged("this entry overlaps another"));
        }
        let start = entry.data_start().unwrap_or(entry.header_start());
        self.position = start.saturating_add(entry.compressed_size());

        let size = entry.size();
        if size > self.allowance as u64 {
            return Err(Error::invalid(format!(
                "the services' files in this zip expand to more than {} MiB, which is the limit",
                PACKAGE_BYTES >> 20
            )));
        }
        self.allowance -= size as usize;
        // Asking for one more byte reaches the end, where the checksum is verified.
        let mut bytes = Vec::new();
        entry.by_ref().take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 != size {
            return Err(damaged(format_args!(
                "this entry is not of the {size} bytes that it claims"
            )));
        }
        Ok(bytes)
    }
}

/// Whether a service's file is sound, but has no schema. A broken one is left for the compiler to
/// report.
fn lacks_schema(file: &SchemaFile) -> bool {
    jsonc::read(file, rules::MALFORMED, &mut Findings::default())
        .is_some_and(|root| root.as_object().is_some() && root.get_non_null("schema").is_none())
}

#[cfg(test)]
mod tests {
    use super::account_of;

    #[test]
    fn only_a_service_file_has_an_account() {
        assert_eq!(account_of("service/auth-sig.json").as_deref(), Some("auth-sig"));
        assert_eq!(account_of("service/events/3.json").as_deref(), Some("events+3"));
        let others = ["service/a.wasm", "service/a/b.json", "service/a/1/2.json", "service/.json"];
        for path in others.into_iter().chain(["meta.json", "data/a/service/b.json"]) {
            assert_eq!(account_of(path), None, "{path}");
        }
    }
}
