//! psibase packages whose zip is damaged, or made to exhaust its reader.

use std::io::Write;

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

use crate::capped::{Verdicts, capped};
use crate::support::{Outcome, Scratch};

const SERVICE: &str = r#"{"flags": [], "schema": {"service": "a", "types": {},
    "actions": {"ping": {"params": {"Int": {"bits": 8, "isSigned": false}}}}}}"#;
const MIB: usize = 1 << 20;

/// An entry of a zip, whose fields a test may falsify.
#[derive(Clone)]
struct Entry {
    path: String,
    deflated: Vec<u8>,
    method: u16,
    checksum: u32,
    size: u32,
    /// Where the central directory says that the entry is, if not where it was written.
    offset: Option<u32>,
}

impl Entry {
    fn new(account: &str, content: impl AsRef<[u8]>) -> Entry {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(content.as_ref()).unwrap();
        let mut crc = Crc::new();
        crc.update(content.as_ref());
        let (deflated, checksum, size) = (encoder.finish().unwrap(), crc.sum(), crc.amount());
        let path = format!("service/{account}.json");
        Entry { path, deflated, method: 8, checksum, size, offset: None }
    }

    /// What the local header and the central one share, from the version to the extra field's size.
    fn header(&self) -> Vec<u8> {
        let start = [20, 0, self.method, 0, 0x21].map(u16::to_le_bytes);
        let sizes = [self.checksum, self.deflated.len() as u32, self.size].map(u32::to_le_bytes);
        let lengths = [self.path.len() as u16, 0].map(u16::to_le_bytes);
        [start.concat(), sizes.concat(), lengths.concat()].concat()
    }
}

fn zip(entries: &[Entry]) -> Vec<u8> {
    let (mut body, mut directory) = (Vec::new(), Vec::new());
    for entry in entries {
        let offset = entry.offset.unwrap_or(body.len() as u32).to_le_bytes();
        let (header, path) = (entry.header(), entry.path.as_bytes());
        body.extend([b"PK\x03\x04", &header[..], path, &entry.deflated].concat());
        directory.extend([b"PK\x01\x02\x14\0", &header[..], &[0; 10], &offset, path].concat());
    }
    let counts = [0, 0, entries.len() as u16, entries.len() as u16].map(u16::to_le_bytes).concat();
    let place = [directory.len() as u32, body.len() as u32].map(u32::to_le_bytes).concat();
    [&body[..], &directory, b"PK\x05\x06", &counts, &place, &[0, 0]].concat()
}

/// Decodes a byte as the arguments of `a::ping`, by the package `P.psi`.
fn ping(package: &[u8]) -> Outcome {
    let scratch = Scratch::new();
    let package = scratch.write("P.psi", package);
    capped(&["psibase", "0x07", "--action", "a::ping", "-s", &package], "")
}

#[test]
fn a_bomb_is_refused_whatever_size_it_claims() {
    let bomb = Entry::new("a", vec![0; 129 * MIB]);
    ping(&zip(std::slice::from_ref(&bomb))).refuses("128 MiB").says("P.psi!service/a.json");
    ping(&zip(&[Entry { size: 100, ..bomb }])).refuses("damaged").says("P.psi!service/a.json");
}

#[test]
fn the_limit_is_for_all_entries_together() {
    let second = Entry { size: 128 * MIB as u32, ..Entry::new("b", SERVICE) };
    ping(&zip(&[Entry::new("a", SERVICE), second])).refuses("128 MiB").says("service/b.json");
}

#[test]
fn other_entries_are_not_unpacked() {
    let path = "service/a.wasm".to_owned();
    let program = Entry { path, size: u32::MAX - 1, checksum: 0, ..Entry::new("a", "code") };
    assert_eq!(ping(&zip(&[program, Entry::new("a", SERVICE)])).succeeds_quietly().json(), 7);
}

#[test]
fn a_false_field_names_its_entry() {
    let sound = || Entry::new("b", SERVICE);
    let falsified = [
        Entry { size: 0, ..sound() },
        Entry { size: sound().size - 1, ..sound() },
        Entry { size: sound().size + 1, ..sound() },
        Entry { size: u32::MAX - 1, ..sound() },
        Entry { checksum: 0, ..sound() },
        Entry { method: 93, ..sound() },
        Entry { deflated: vec![0xff; 40], ..sound() },
        Entry { deflated: sound().deflated[..40].to_vec(), ..sound() },
        Entry { offset: Some(1), ..sound() },
    ];
    for entry in falsified {
        ping(&zip(&[Entry::new("a", SERVICE), entry])).refuses("zip").says("P.psi!service/b.json");
    }
}

#[test]
fn entries_may_not_overlap() {
    let twin = Entry { offset: Some(0), ..Entry::new("b", SERVICE) };
    ping(&zip(&[Entry::new("a", SERVICE), twin])).refuses("overlaps").says("service/b.json");
}

#[test]
fn only_a_service_file_may_not_come_twice() {
    let service = || Entry::new("a", SERVICE);
    ping(&zip(&[service(), service()])).refuses("two entries").says("service/a.json");
    let page = || Entry { path: "data/a/index.html".to_owned(), ..service() };
    assert_eq!(ping(&zip(&[page(), page(), service()])).succeeds_quietly().json(), 7);
}

#[test]
fn many_entries_are_read() {
    let first = Entry::new("a", SERVICE);
    let other = |number| Entry { path: format!("service/s{number}.json"), ..first.clone() };
    let entries: Vec<Entry> = (0..20_000).map(other).chain([first.clone()]).collect();
    assert_eq!(ping(&zip(&entries)).succeeds_quietly().json(), 7);
}

#[test]
fn a_package_that_is_cut_short_is_not_taken_for_a_zip_inside_it() {
    let inner = zip(&[Entry::new("a", SERVICE)]);
    let stored = Entry { deflated: inner, method: 0, ..Entry::new("b", "") };
    let package = zip(&[stored]);
    for length in [4, 30, package.len() - 30, package.len() - 3] {
        ping(&package[..length]).refuses("zip").says("P.psi");
    }
}
