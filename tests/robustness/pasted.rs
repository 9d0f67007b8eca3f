//! Bytes as people paste them, and what servers send in their place.

use serde_json::json;

use crate::build::{base64, epee, powershell};
use crate::capped::Verdicts;
use crate::support::{Outcome, decode};

const ERROR_PAGE: &str = "<html>\r\n<head><title>502 Bad Gateway</title></head>\r\n</html>\r\n";

/// A storage with a run of zeros, which dumps fold into `*`, and text that looks like hex.
fn storage() -> Vec<u8> {
    let entries = [epee::string_entry("zeros", &[0; 80]), epee::string_entry("face", b"ab cd|ef")];
    epee::storage(2, &entries.concat())
}

fn spaced_hex(bytes: &[u8], group: usize) -> String {
    bytes.chunks(group).map(hex::encode).collect::<Vec<_>>().join(" ")
}

fn wrapped(text: &str, width: usize) -> String {
    text.as_bytes().chunks(width).map(|line| format!("{}\n", line.escape_ascii())).collect()
}

/// A line for each 16 bytes, from its offset, bytes and characters. Repeated lines become one `*`.
fn dump(bytes: &[u8], line: impl Fn(usize, &[u8], String) -> String) -> String {
    let character = |&byte: &u8| if matches!(byte, b' '..=b'~') { byte.into() } else { '.' };
    let rows: Vec<&[u8]> = bytes.chunks(16).collect();
    let mut lines = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        lines.push(if index > 0 && *row == rows[index - 1] {
            "*".to_owned()
        } else {
            line(16 * index, row, row.iter().map(character).collect())
        });
    }
    lines.dedup();
    assert!(lines.iter().any(|line| line == "*"), "the bytes have no repeated line");
    lines.join("\n") + "\n"
}

fn xxd(bytes: &[u8]) -> String {
    dump(bytes, |offset, row, text| format!("{offset:08x}: {:39}  {text}", spaced_hex(row, 2)))
}

fn hexdump(bytes: &[u8]) -> String {
    let lines = dump(bytes, |offset, row, text| {
        let halves: Vec<String> = row.chunks(8).map(|half| spaced_hex(half, 1)).collect();
        format!("{offset:08x}  {:48}  |{text}|", halves.join("  "))
    });
    format!("{lines}{:08x}\n", bytes.len())
}

/// Reads text as one value in which any bytes are valid, so that only the input layer can object.
fn as_any_bytes(text: &str) -> Outcome {
    decode(&["neo", "--no-schema", "--type", "ByteArray"], text)
}

#[test]
fn every_spelling_gives_the_same_storage() {
    let bytes = storage();
    let expected = decode(&["epee"], &bytes).succeeds_quietly().json();
    let spellings = [
        wrapped(&base64(&bytes), 76),
        format!("\"{}\"\n", base64(&bytes)),
        wrapped(&hex::encode(&bytes), 60),
        format!("\"0x{}\"\n", hex::encode_upper(&bytes)),
        spaced_hex(&bytes, 1).replace(' ', ":"),
        format!("0x{}", spaced_hex(&bytes, 1).replace(' ', ", 0x")),
        format!("'\\x{}'", spaced_hex(&bytes, 1).replace(' ', "\\x")),
        xxd(&bytes),
        hexdump(&bytes),
    ];
    for text in spellings {
        println!("{text}");
        assert_eq!(decode(&["epee"], &text).succeeds_quietly().json(), expected);
        assert_eq!(decode(&["epee"], powershell(&text)).succeeds_quietly().json(), expected);
    }
}

#[test]
fn a_dump_that_lost_a_line_is_refused() {
    for text in [xxd(&storage()), hexdump(&storage())] {
        as_any_bytes(&text.replace("*\n", "")).refuses("lines of the dump are missing");
    }
}

#[test]
fn a_dump_that_ends_in_a_star_is_refused() {
    as_any_bytes(&xxd(&[0; 64])).refuses("length is unknown");
}

#[test]
fn other_spellings_are_not_misread_in_silence() {
    let spellings = [
        ("xxd -e", "00000000: 000041e8                             .A..\n"),
        ("xxd -b", "00000000: 11101000 01000001 00000000 00000000                    .A..\n"),
        ("hexdump", "0000000 41e8 0000\n0000004\n"),
        ("od -Ax -tx1", "000000 e8 41 00 00\n000004\n"),
        ("Wireshark", "0000   e8 41 00 00\n"),
        ("BitConverter.ToString", "E8-41-00-00\n"),
        ("typographic quotes", "“0xe8410000”\n"),
        ("a line of JSON", "\"6EEAAA==\",\n"),
    ];
    let is_misread = |text: &str| {
        let read = as_any_bytes(text);
        assert!(matches!(read.status, Some(0 | 1)), "{}", read.stderr);
        read.stderr.is_empty() && read.json() != json!("e8410000")
    };
    let misread: Vec<_> = spellings.iter().filter(|(_, text)| is_misread(text)).collect();
    assert!(misread.is_empty(), "{misread:#?}");
}

#[test]
fn prose_is_not_taken_for_a_value_in_silence() {
    as_any_bytes("Too Many Requests\n").says("--from");
}

#[test]
fn an_error_page_is_named_with_its_title() {
    let calls: [&[&str]; 5] =
        [&["epee"], &["store"], &["psibase"], &["neo", "--no-schema"], &["near"]];
    for call in calls {
        decode(call, ERROR_PAGE).refuses("HTML page titled `502 Bad Gateway`");
        decode(call, format!("HTTP/1.1 503 Busy\r\n\r\n{ERROR_PAGE}")).refuses("503 Busy");
    }
}

#[test]
fn an_error_page_after_good_pages_is_an_error() {
    for (format, page) in [("store", "[]"), ("neo", "[]"), ("near", r#"{"values": []}"#)] {
        decode(&[format], format!("{page}\n{ERROR_PAGE}")).exits(1).says("HTML page").says(":2:1");
    }
}

#[test]
fn an_error_page_is_not_taken_for_a_stored_string() {
    decode(&["neo", "--no-schema", "--type", "String"], ERROR_PAGE).refuses("HTML page");
    let field = ["store", "-s", "testdata/store/mud.config.ts", "--record=Hero", "--field=name"];
    decode(&field, ERROR_PAGE).refuses("HTML page");
}

#[test]
fn an_http_head_is_not_taken_for_a_stored_value() {
    let reply = r#"{"jsonrpc": "2.0", "id": 1, "result": "6EEAAA=="}"#;
    let read = as_any_bytes(&format!("HTTP/1.1 200 OK\r\n\r\n{reply}"));
    assert_eq!(read.succeeds_quietly().json(), json!("e8410000"));
}
