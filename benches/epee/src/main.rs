//! Portable Storage to compact JSON, streamed, with the allocation-free `monero-epee` reader.
//! With `--open`, the `monero` crate parses and hashes its blocks and transactions.

mod blobs;

use monero_epee::{Epee, EpeeEntry, EpeeError, Type};
use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::os::fd::AsFd;

type Outcome = Result<(), Box<dyn Error>>;
type Entry<'a, 'p> = EpeeEntry<'a, 'p, &'a [u8]>;

fn ok<T>(result: Result<T, EpeeError>) -> Result<T, Box<dyn Error>> {
    result.map_err(|error| format!("{error:?}").into())
}

struct Printer<'a, W> {
    input: &'a [u8],
    out: W,
    hex: Vec<u8>,
    opens_blobs: bool,
    /// The key of the entry that is being printed.
    key: &'a [u8],
}

impl<'a, W: Write> Printer<'a, W> {
    fn put(&mut self, bytes: &[u8]) -> Outcome {
        Ok(self.out.write_all(bytes)?)
    }

    fn integer(&mut self, value: Result<impl itoa::Integer, EpeeError>) -> Outcome {
        self.put(itoa::Buffer::new().format(ok(value)?).as_bytes())
    }

    fn string(&mut self, bytes: &[u8]) -> Outcome {
        let printable =
            |text: &str| text.chars().all(|c| !c.is_control() || matches!(c, '\t' | '\r' | '\n'));
        if bytes.starts_with(b"0x") || !std::str::from_utf8(bytes).is_ok_and(printable) {
            self.hex.resize(bytes.len() * 2, 0);
            const_hex::encode_to_slice(bytes, &mut self.hex)?;
            self.put(b"\"0x")?;
            self.out.write_all(&self.hex)?;
        } else {
            self.put(b"\"")?;
            for &byte in bytes {
                match byte {
                    b'"' | b'\\' => self.put(&[b'\\', byte])?,
                    b'\t' | b'\r' | b'\n' => write!(self.out, "\\u{byte:04x}")?,
                    _ => self.put(&[byte])?,
                }
            }
        }
        self.put(b"\"")
    }

    fn value(&mut self, entry: Entry<'a, '_>) -> Outcome {
        match entry.kind() {
            Type::Int64 => self.integer(entry.to_i64()),
            Type::Int32 => self.integer(entry.to_i32()),
            Type::Int16 => self.integer(entry.to_i16()),
            Type::Int8 => self.integer(entry.to_i8()),
            Type::Uint64 => self.integer(entry.to_u64()),
            Type::Uint32 => self.integer(entry.to_u32()),
            Type::Uint16 => self.integer(entry.to_u16()),
            Type::Uint8 => self.integer(entry.to_u8()),
            Type::Double => Ok(write!(self.out, "{:?}", ok(entry.to_f64())?)?),
            Type::Bool => self.put(if ok(entry.to_bool())? { b"true" } else { b"false" }),
            Type::String => match (ok(entry.to_str())?.consume(), self.opens_blobs, self.key) {
                (blob, true, b"block") => blobs::block(blob, &mut self.out),
                (blob, true, b"txs") => blobs::transaction(blob, &mut self.out),
                (bytes, ..) => self.string(bytes),
            },
            Type::Object => self.object(entry),
        }
    }

    fn object(&mut self, entry: Entry<'a, '_>) -> Outcome {
        let mut fields = ok(entry.fields())?;
        let mut separator: &[u8] = b"";
        self.put(b"{")?;
        while let Some(field) = fields.next() {
            let (key, entry) = ok(field)?;
            let key = key.consume();
            self.put(separator)?;
            separator = b",";
            self.string(key)?;
            self.key = key;
            self.put(b":")?;
            // The crate reports a scalar and an array of one alike; the type byte after the key
            // tells them apart.
            let type_at = key.as_ptr_range().end as usize - self.input.as_ptr() as usize;
            if self.input[type_at] & 0x80 == 0 {
                self.value(entry)?;
            } else {
                self.array(entry)?;
            }
        }
        self.put(b"}")
    }

    fn array(&mut self, entry: Entry<'a, '_>) -> Outcome {
        let mut items = ok(entry.iterate())?;
        let mut separator: &[u8] = b"";
        self.put(b"[")?;
        while let Some(item) = items.next() {
            self.put(separator)?;
            separator = b",";
            self.value(ok(item)?)?;
        }
        self.put(b"]")
    }
}

fn main() -> Outcome {
    let file = std::env::args().skip(1).next_back().ok_or("usage: epee-peer [--open] FILE")?;
    let opens_blobs = std::env::args().any(|argument| argument == "--open");
    let input = std::fs::read(file)?;
    let mut epee = ok(Epee::new(input.as_slice()))?;
    // Not through `Stdout`, which would search every byte for a line end.
    let out =
        BufWriter::with_capacity(1 << 16, File::from(io::stdout().as_fd().try_clone_to_owned()?));
    let mut printer = Printer { input: &input, out, hex: Vec::new(), opens_blobs, key: &[] };
    printer.value(ok(epee.entry())?)?;
    printer.put(b"\n")?;
    Ok(printer.out.flush()?)
}
