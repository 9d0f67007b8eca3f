//! Random storages and Levin frames come back byte for byte through `--typed`, and a capture
//! gives the same frames wherever it is cut into files.

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value, json};

use super::{assert_prints, bytes, for_all, text};
use crate::support::{Scratch, decode};

const STORAGE_SIGNATURE: [u8; 9] = [1, 0x11, 1, 1, 1, 1, 2, 1, 1];
const LEVIN_SIGNATURE: [u8; 8] = [1, 0x21, 1, 1, 1, 1, 1, 1];
/// In the order of their type bytes, which count from 1.
const TYPES: [&str; 12] =
    ["i64", "i32", "i16", "i8", "u64", "u32", "u16", "u8", "f64", "string", "bool", "object"];
const ARRAY_FLAG: u8 = 0x80;
const ARRAY_WRAPPER: u8 = 13;

/// Something in its typed JSON and on the wire.
#[derive(Clone, Debug)]
struct Sample {
    json: Value,
    wire: Vec<u8>,
    /// Its own length or count, if it has one.
    varint: Option<Varint>,
}

#[derive(Clone, Copy, Debug)]
struct Varint {
    value: usize,
    least_width: usize,
}

impl Varint {
    fn needed_width(self) -> usize {
        [1, 2, 4, 8].into_iter().find(|width| self.value < 1 << (width * 8 - 2)).unwrap()
    }

    fn width(self) -> usize {
        self.needed_width().max(self.least_width)
    }

    fn wire(self) -> Vec<u8> {
        let marked = (self.value as u64) << 2 | u64::from(self.width().ilog2());
        marked.to_le_bytes()[..self.width()].to_vec()
    }
}

fn least_width() -> impl Strategy<Value = usize> {
    prop_oneof![9 => Just(1), 1 => select(&[2, 4, 8][..])]
}

fn counted(json: Value, varint: Varint, content: &[u8]) -> Sample {
    Sample { json, wire: [&varint.wire(), content].concat(), varint: Some(varint) }
}

/// A string is text unless that would hide something or pass for hex.
fn spelling(string: &[u8]) -> String {
    let is_hidden = |character: char| character.is_control() && !"\t\r\n".contains(character);
    match str::from_utf8(string) {
        Ok(text) if !text.starts_with("0x") && !text.contains(is_hidden) => text.to_owned(),
        _ => format!("0x{}", hex::encode(string)),
    }
}

fn key_spelling(key: &[u8]) -> String {
    if key.starts_with(b"$") { format!("0x{}", hex::encode(key)) } else { spelling(key) }
}

fn strings() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![4 => text().prop_map(String::into_bytes), 2 => bytes(0..8), 1 => bytes(62..66)]
}

fn fixed(size: usize, json: impl Fn(&[u8]) -> Value + 'static) -> BoxedStrategy<Sample> {
    bytes(size).prop_map(move |wire| Sample { json: json(&wire), wire, varint: None }).boxed()
}

fn element(type_name: &'static str, depth: u32) -> BoxedStrategy<Sample> {
    match type_name {
        "object" => section(depth - 1),
        "string" => (strings(), least_width())
            .prop_map(|(string, least_width)| {
                let length = Varint { value: string.len(), least_width };
                counted(spelling(&string).into(), length, &string)
            })
            .boxed(),
        "bool" => any::<bool>()
            .prop_map(|flag| Sample { json: flag.into(), wire: vec![flag.into()], varint: None })
            .boxed(),
        "f64" => fixed(8, |wire| match f64::from_le_bytes(wire.try_into().unwrap()) {
            finite if finite.is_finite() => finite.into(),
            _ => format!("0x{}", hex::encode(wire)).into(),
        }),
        integer => fixed(integer[1..].parse::<usize>().unwrap() / 8, move |wire| {
            let is_negative = integer.starts_with('i') && wire[wire.len() - 1] >= 0x80;
            let mut wide = [if is_negative { 0xff } else { 0 }; 16];
            wide[..wire.len()].copy_from_slice(wire);
            json!(i128::from_le_bytes(wide))
        }),
    }
}

/// `{TYPE: VALUE}`, with the widths of its varints if one is wider than needed.
fn node(type_name: &str, value: Value, varints: Vec<Varint>) -> Value {
    let mut node = json!({type_name: value});
    if varints.iter().any(|varint| varint.width() > varint.needed_width()) {
        node["widths"] = varints.into_iter().map(Varint::width).collect();
    }
    node
}

/// An entry's node, and its bytes from the type byte on.
fn entry(depth: u32) -> impl Strategy<Value = (Value, Vec<u8>)> {
    let last_type = if depth == 0 { 11 } else { 12_u8 };
    prop_oneof![3 => 1..=last_type, 1 => Just(last_type)].prop_flat_map(move |type_byte| {
        let name = TYPES[usize::from(type_byte) - 1];
        let single = element(name, depth).prop_map(move |Sample { json, wire, varint }| {
            (node(name, json, Vec::from_iter(varint)), [vec![type_byte], wire].concat())
        });
        let array = (vec(element(name, depth), 0..4), least_width(), prop::bool::weighted(0.1))
            .prop_map(move |(elements, least_width, is_wrapped)| {
                let count = Varint { value: elements.len(), least_width };
                array(type_byte, count, &elements, is_wrapped)
            });
        prop_oneof![single, array]
    })
}

fn array(type_byte: u8, count: Varint, elements: &[Sample], is_wrapped: bool) -> (Value, Vec<u8>) {
    let varints = [count].into_iter().chain(elements.iter().filter_map(|it| it.varint)).collect();
    let values = elements.iter().map(|element| element.json.clone()).collect();
    let mut node = node(&format!("{}[]", TYPES[usize::from(type_byte) - 1]), values, varints);
    let mut wire = [vec![type_byte | ARRAY_FLAG], count.wire()].concat();
    wire.extend(elements.iter().flat_map(|element| &element.wire));
    if is_wrapped {
        node["wrapped"] = true.into();
        wire.insert(0, ARRAY_WRAPPER);
    }
    (node, wire)
}

fn section(depth: u32) -> BoxedStrategy<Sample> {
    let key = strings().prop_filter("a key is not empty", |key| !key.is_empty());
    let entries = btree_map(key, entry(depth), 0..6).prop_map(Vec::from_iter);
    (entries.prop_shuffle(), least_width())
        .prop_map(|(entries, least_width)| {
            let count = Varint { value: entries.len(), least_width };
            let (mut members, mut content) = (Map::new(), Vec::new());
            for (key, (node, wire)) in entries {
                members.insert(key_spelling(&key), node);
                content.extend([vec![key.len() as u8], key, wire].concat());
            }
            counted(members.into(), count, &content)
        })
        .boxed()
}

fn storage() -> impl Strategy<Value = (Value, Vec<u8>)> {
    section(3).prop_map(|Sample { json, wire, varint }| {
        let mut root = node("object", json, Vec::from_iter(varint));
        root["$epee"] = 1.into();
        (root, [&STORAGE_SIGNATURE[..], &wire].concat())
    })
}

/// A frame's record, without its `key`, and its bytes.
fn frame() -> impl Strategy<Value = (Value, Vec<u8>)> {
    let kind =
        select(&[("request", true, 1_u32), ("notification", false, 1), ("response", false, 2)][..]);
    let padding = prop_oneof![Just(0), 1..40_usize];
    (kind, 3000..=u32::MAX, any::<i32>(), storage(), padding).prop_map(
        |((kind, expects_response, flags), command, return_code, (value, storage), padding)| {
            let length = (storage.len() + padding) as u64;
            let mut record = json!({
                "table": format!("command_{command}"), "kind": kind, "command": command,
                "expect_response": expects_response, "return_code": return_code, "flags": flags,
                "version": 1, "length": length, "value": value,
            });
            if padding > 0 {
                record["padding"] = padding.into();
            }
            let header = [
                &LEVIN_SIGNATURE[..],
                &length.to_le_bytes(),
                &[expects_response.into()],
                &command.to_le_bytes(),
                &return_code.to_le_bytes(),
                &flags.to_le_bytes(),
                &1_u32.to_le_bytes(),
            ];
            (record, [header.concat(), storage, vec![0; padding]].concat())
        },
    )
}

fn assert_round_trip(json: &Value, wire: &[u8]) {
    let decoded = decode(&["epee", "--typed"], wire).exits(0);
    assert_prints(&decoded, json);
    let encoded = decode(&["encode", "epee"], &decoded.stdout).exits(0);
    assert_eq!(hex::encode(encoded.stdout), hex::encode(wire));
}

#[test]
fn storages_round_trip() {
    for_all((storage(), prop::option::of(bytes(1..4))), |((mut json, mut wire), trailing)| {
        if let Some(trailing) = trailing {
            json["$trailing"] = format!("0x{}", hex::encode(&trailing)).into();
            wire.extend(trailing);
        }
        assert_round_trip(&json, &wire);
    });
}

#[test]
fn levin_frames_round_trip() {
    for_all(vec(frame(), 1..8), |frames| {
        let (mut records, wires): (Vec<Value>, Vec<Vec<u8>>) = frames.into_iter().unzip();
        for (key, record) in records.iter_mut().enumerate() {
            record["key"] = key.into();
        }
        assert_round_trip(&records.into(), &wires.concat());
    });
}

/// A packet of a pcap file of raw IPv4. It carries the bytes at `offset` of one TCP stream.
fn packet(offset: usize, payload: &[u8]) -> Vec<u8> {
    let (offset, size) = (offset as u32, 40 + payload.len() as u32);
    // Seconds, microseconds, the size that was captured, and the size that was sent.
    let record = [0, offset, size, size].map(u32::to_le_bytes);
    let ip = [0x4500_0000 | size, 0, 0x4006_0000, 0xc000_0201, 0xc000_0202].map(u32::to_be_bytes);
    let tcp = [40112 << 16 | 18080, offset, 0, 0x5018_ffff, 0].map(u32::to_be_bytes);
    [record.as_flattened(), ip.as_flattened(), tcp.as_flattened(), payload].concat()
}

fn pcap(packets: &[Vec<u8>]) -> Vec<u8> {
    const RAW_IP: u32 = 101;
    let header = [0xa1b2_c3d4, 0x0004_0002, 0, 0, 0xffff, RAW_IP].map(u32::to_le_bytes);
    [header.as_flattened(), &packets.concat()].concat()
}

#[test]
fn rotated_files_lose_no_frame() {
    for_all((vec(frame(), 1..5), 5..200_usize, 1..12_usize), |(frames, size, per_file)| {
        let stream: Vec<u8> = frames.into_iter().flat_map(|(_, wire)| wire).collect();
        let segments = stream.chunks(size).enumerate();
        let packets: Vec<_> = segments.map(|(index, part)| packet(index * size, part)).collect();
        let scratch = Scratch::new();
        let files = packets.chunks(per_file).enumerate();
        let paths: Vec<_> =
            files.map(|(index, part)| scratch.write(&index.to_string(), pcap(part))).collect();

        let mut args = vec!["epee", "--typed"];
        args.extend(paths.iter().map(String::as_str));
        let decoded = decode(&args, "").exits(0);
        let encoded = decode(&["encode", "epee"], &decoded.stdout).exits(0);
        assert!(!decoded.stderr.contains("unparsed"), "{}", decoded.stderr);
        assert_eq!(hex::encode(encoded.stdout), hex::encode(stream));
    });
}
