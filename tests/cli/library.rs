//! The library as programs call it: writers, their own types, raw bytes and wrong options.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};

use decode::{Decoded, Decoder, Encoding, Epee, ErrorKind, Near, Neo, Psibase, Schema, Store};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::{decode, project_path};

#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync>() {}
    fn unwinds<T: Clone + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    shared::<Decoder>();
    unwinds::<(Epee, Store, Psibase, Neo, Near, Schema, Decoded, decode::Error)>();
}

#[test]
fn raw_bytes_are_taken_for_neither_hex_nor_gzip() {
    let schema = Schema::open(project_path("testdata/psibase/bank.json")).unwrap();
    let psibase = Psibase::new().schema(schema).type_name("u32").compile().unwrap();
    assert_eq!(psibase.encoding(Encoding::Raw).decode("0x12").unwrap().json(), "842102832");

    let neo = Neo::new().type_name("ByteArray").compile().unwrap().encoding(Encoding::Raw);
    let gzip = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0";
    for bytes in [b"0x12".to_vec(), gzip.to_vec(), gzip.repeat(1_000)] {
        let shown: String = neo.decode(&bytes).unwrap().deserialize().unwrap();
        assert_eq!(shown.trim_start_matches("0x"), hex::encode(bytes));
    }
}

/// Keeps what it is given, and fails once it has had `room` writes.
struct Blocks {
    blocks: Vec<Vec<u8>>,
    room: usize,
}

impl io::Write for Blocks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.blocks.push(bytes.to_vec());
        if self.blocks.len() > self.room {
            return Err(io::ErrorKind::StorageFull.into());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Inputs whose JSON is over a megabyte: records, a validated value, and one that is not validated.
fn large_inputs() -> [(&'static str, Decoder, Vec<u8>); 3] {
    let (epee, near) = (Epee::new().compile().unwrap(), Near::new().compile().unwrap());
    let lines: String = (0..40_000).map(|key| format!("0x{key:08x}: 0x0102030405\n")).collect();
    let rows = json!({"rows": vec![json!({"name": "a row among very many"}); 40_000]}).to_string();
    let [storage, state] = [&epee, &near].map(|format| format.encode(&rows).unwrap());
    [
        ("neo", Neo::new().compile().unwrap(), lines.into()),
        ("epee", epee, storage.bytes().into()),
        ("near", near, state.bytes().into()),
    ]
}

#[test]
fn large_output_is_the_commands_and_comes_in_blocks() {
    for (format, decoder, input) in large_inputs() {
        let mut out = Blocks { blocks: Vec::new(), room: usize::MAX };
        decoder.decode_to(&input, &mut out).unwrap();
        let printed = decode(&[format, "-o", "json", "-c"], &input).exits(0).text();
        assert!(out.blocks.concat() == printed.as_bytes(), "{format}");
        assert!(out.blocks.iter().all(|block| block.len() < printed.len() / 2), "{format}");
    }
}

#[test]
fn a_writer_that_fails_ends_the_call_with_its_error() {
    for (format, decoder, input) in large_inputs() {
        let mut out = Blocks { blocks: Vec::new(), room: 1 };
        let error = decoder.decode_to(&input, &mut out).unwrap_err();
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>()).unwrap();
        assert_eq!(
            (error.kind(), cause.kind()),
            (ErrorKind::Unwritable, io::ErrorKind::StorageFull)
        );
        assert_eq!(out.blocks.len(), 2, "{format}");
    }
}

#[test]
fn encode_gives_the_commands_bytes() {
    let state = r#"{"count": 1}"#;
    let word = Store::new().decode(format!("0x7462{}", "61".repeat(30))).unwrap();
    let integer = Neo::new().type_name("Integer").compile();
    let calls: [(&[&str], _, _); 4] = [
        (&["epee"], Epee::new().compile(), state),
        (&["near"], Near::new().compile(), state),
        (&["neo", "--type", "Integer"], integer, "1000"),
        (
            &["store", "--word", "resource-id"],
            Store::new().word("resource-id").compile(),
            word.json(),
        ),
    ];
    for (args, decoder, json) in calls {
        let (args, decoder) = ([&["encode"], args].concat(), decoder.unwrap());
        assert_eq!(decoder.encode(json).unwrap().bytes(), decode(&args, json).exits(0).stdout);
        for (to, encoding) in [("raw", Encoding::Raw), ("hex", Encoding::Hex)] {
            let written = decode(&[&args[..], &["--to", to]].concat(), json).exits(0).stdout;
            assert_eq!(decoder.clone().encoding(encoding).encode(json).unwrap().bytes(), written);
        }
    }
}

/// A JavaScript contract's state is shown as it is written, so it can stand for any JSON.
fn shown(json: &str) -> Decoded {
    Near::new().compile().unwrap().encoding(Encoding::Raw).decode(json).unwrap()
}

#[test]
fn integers_are_deserialized_whole_from_numbers_and_strings() {
    #[derive(Debug, Deserialize, PartialEq)]
    enum Variant {
        Unit,
        Wide(u64),
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct All {
        unsigned: (u128, u128),
        signed: Option<i128>,
        by_key: BTreeMap<u64, Vec<Variant>>,
        any: Value,
    }
    let (big, least, wide) = (u128::MAX, i128::MIN, u64::MAX);
    let json = format!(
        r#"{{"unsigned":[{big},"{big}"],"signed":"{least}","any":[{wide},{big},0.5],
        "by_key":{{"{wide}":["Unit",{{"Wide":"{wide}"}}]}}}}"#
    );
    let expected = All {
        unsigned: (big, big),
        signed: Some(least),
        by_key: [(wide, vec![Variant::Unit, Variant::Wide(wide)])].into(),
        any: json!([wide, big.to_string(), 0.5]),
    };
    assert_eq!(shown(&json).deserialize::<All>().unwrap(), expected);
}

#[test]
fn a_value_that_does_not_fit_its_type_is_an_error_with_a_path() {
    for (elements, path) in
        [("1,\"256\"", "a[1]"), ("-1,1", "a[0]"), ("1,1.5", "a[1]"), ("1,2,3", "a")]
    {
        let decoded = shown(&format!(r#"{{"a":[{elements}]}}"#));
        assert_eq!(decoded.deserialize::<BTreeMap<&str, [u8; 2]>>().unwrap_err().path(), path);
    }
    let nested = |depth| shown(&format!(r#"{{"a":{}{}}}"#, "[".repeat(depth), "]".repeat(depth)));
    assert!(nested(127).deserialize::<Value>().is_ok());
    assert!(nested(128).deserialize::<Value>().unwrap_err().to_string().contains("128 levels"));
}

#[test]
fn wrong_options_are_refused_by_compile() {
    for (decoder, words) in [
        (Epee::new().typed().open().compile(), "`typed()` cannot be used with `open()`"),
        (Store::new().address("0x12").compile(), "`address()` is wrong"),
        (Store::new().events().word("schema").compile(), "`word()` cannot be used with `events()`"),
        (Store::new().list_tables().key("1").compile(), "`key()` cannot be used with"),
        (Psibase::new().account_names("old").compile(), "there is no code of account names `old`"),
        (Neo::new().native("gaz").compile(), "there is no native contract `gaz`"),
        (Neo::new().infer().key("00").compile(), "`infer()` cannot be used with `key()`"),
        (Near::new().tagged().table("a").compile(), "`table()` cannot be used with `tagged()`"),
        (Near::new().key("a").compile(), "`key()`"),
    ] {
        let error = decoder.unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(words), "{error}");
    }
}
