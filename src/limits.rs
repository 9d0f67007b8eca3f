//! Every bound on depth, size and expansion. `docs/limits.md` lists them for users.

use std::time::Duration;

const MIB: usize = 1 << 20;

/// Gzip may expand to this size whatever its own. Real dumps compress by up to 50 times.
pub(crate) const GZIP_FREE_EXPANSION: usize = 128 * MIB;
/// Beyond that, gzip may expand by this factor. The format itself allows about 1,030.
pub(crate) const GZIP_RATIO: usize = 200;
/// The bytes that all `*` lines of one `hexdump -C` dump may stand for.
pub(crate) const REPEATED_DUMP_BYTES: usize = 128 * MIB;

/// Lines that may fail before a table or CSV stops waiting to learn whether lines give records.
pub(crate) const LINES_LOOKED_AHEAD: usize = 1_000;

/// Levels of JSON to encode or compare. Neo's 2,047 nested items take two levels each.
pub(crate) const JSON_DEPTH: usize = 5_000;
/// Levels of JSON that become a program's own types, which it drops on its own stack.
pub(crate) const DESERIALIZED_DEPTH: usize = 128;
/// Levels of brackets in TypeScript and Rust, of references followed, and of one type expression.
pub(crate) const SOURCE_DEPTH: usize = 256;

/// Warnings with different causes that are printed; the others are counted.
pub(crate) const DISTINCT_WARNINGS: usize = 200;
/// Columns of one table. Members beyond them share a last column, as JSON.
pub(crate) const TABLE_COLUMNS: usize = 256;
/// One statement of `-o sql`, and so one row. The limit is SQLite's own.
pub(crate) const SQL_STATEMENT_BYTES: usize = 1_000_000_000;

/// Nested sections of a Portable Storage, the root included. monerod itself stops near 32.
pub(crate) const EPEE_DEPTH: usize = 100;
/// Zeros that one encoded Levin frame may be asked to hold: monerod's own limit on a body.
pub(crate) const LEVIN_ZEROS: usize = 100_000_000;
/// Zeros that all the frames of one input may be asked to hold.
pub(crate) const LEVIN_TOTAL_ZEROS: usize = 256 * MIB;
/// A hole in a captured stream is given up on after this many seconds of capture time, or when
/// this many bytes wait behind it. Linux's largest default receive window is 6 MiB.
pub(crate) const CAPTURE_HOLE_SECONDS: i128 = 60;
pub(crate) const CAPTURE_HELD_BYTES: usize = 16 * MIB;
/// Bytes kept of a captured stream that has shown no Levin signature yet.
pub(crate) const CAPTURE_FOREIGN_BYTES: usize = 4 * MIB;

/// Levels of wrappers around the logs, entries or pages of a dump.
pub(crate) const DUMP_DEPTH: usize = 64;
/// Words and punctuation marks in one statement of Rust and those around it.
pub(crate) const RUST_STATEMENT_TOKENS: usize = 30_000;
/// Words and punctuation marks in one file of TypeScript: about 40,000 lines.
pub(crate) const SOURCE_TOKENS: usize = 400_000;
/// Tokens that the parser of TypeScript may have to read in one file, counting each time that it
/// goes back to try another reading.
pub(crate) const PARSE_STEPS: u64 = 20_000_000;
/// Symbolic links on the way to one file of a git revision, as on Linux.
pub(crate) const SYMBOLIC_LINKS: usize = 40;
/// Files that one schema may import.
pub(crate) const SOURCE_FILES: usize = 2_000;
/// Levels of folders that are searched for a repository's Rust contract.
pub(crate) const CONTRACT_FOLDER_DEPTH: usize = 4;
/// How much of a source file a search of `check` reads to see whether it is a schema.
pub(crate) const SEARCHED_SOURCE_BYTES: usize = 1 << 20;
/// How much of a JSON file must show the members of a schema, for a search to read the rest.
pub(crate) const SEARCHED_START_BYTES: usize = 64 << 10;
/// Steps that evaluating one schema may take. Constants that double each other run out of them.
pub(crate) const SOURCE_STEPS: usize = 10_000_000;

/// All the services' files of one psibase package, unpacked.
pub(crate) const PACKAGE_BYTES: usize = GZIP_FREE_EXPANSION;
/// Nested composites of a fracpack value, actions inside actions included.
pub(crate) const FRACPACK_DEPTH: usize = 1_000;
/// Nested composites of a psibase table's key. A node's default limit on a key is 128 bytes.
pub(crate) const TABLE_KEY_DEPTH: usize = 200;
/// Values that take no bytes, in one such key beyond one for each of its bytes.
pub(crate) const TABLE_KEY_EMPTY_VALUES: usize = 64;
/// Values that take no bytes, in one input beyond one for each of its bytes. Nothing else bounds
/// them, and a small schema can describe 2^64.
pub(crate) const EMPTY_VALUES: usize = 1_000_000;
/// Values that an encoder may write in vain while it looks for the alternative that fits.
pub(crate) const WASTED_STEPS: usize = 2_000_000;

/// Items in one stored Neo value, containers and map keys included. The limit is the VM's own.
pub(crate) const NEO_ITEMS: usize = 2_048;
/// Prefixes that start alike in one guessed Neo schema. The decoder tries each for each key.
pub(crate) const NEO_GUESSED_PREFIXES: usize = 64;
/// Fields of all structs in one guessed Neo schema. One byte of a value can call for a field.
pub(crate) const NEO_GUESSED_FIELDS: usize = 10_000;

/// Levels of a NEAR contract's object, collections included.
pub(crate) const NEAR_DEPTH: usize = 512;
/// Entries that a NEAR state may show: this many, and that many more for each of its keys.
/// Collections that share a prefix multiply each other.
pub(crate) const NEAR_FREE_ENTRIES: usize = 1_000_000;
pub(crate) const NEAR_ENTRIES_PER_KEY: usize = 100;
/// On both sides of that sum, each run of this many bytes counts as one more entry.
pub(crate) const NEAR_ENTRY_BYTES: usize = 64;
/// Types that one Rust schema may reach, and paths to the collections of one contract class.
pub(crate) const SCHEMA_TYPES: usize = 100_000;

/// One reply of a node, once it is unpacked, and all replies of one fetch.
pub(crate) const REPLY_BYTES: usize = 128 * MIB;
pub(crate) const FETCHED_BYTES: u64 = 4 << 30;
/// Tries of one request to a node that is failing.
pub(crate) const REQUEST_TRIES: u32 = 6;
/// All waits of one request for a node that is busy, and one wait that a node states.
pub(crate) const BUSY_WAIT: Duration = Duration::from_secs(120);
pub(crate) const STATED_WAIT: Duration = Duration::from_secs(300);

/// What the browser copies or shows of one value. Terminals drop a much longer text to copy.
pub(crate) const BROWSED_VALUE: usize = 256 << 10;
/// The size of NEAR's `STATE` times the number of its fields whose bytes the browser shows.
pub(crate) const BROWSED_STATE_BYTES: usize = 16 << 20;
