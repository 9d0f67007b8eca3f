//! `decode near --rpc` with `--table` and `--key`: only what is shown is asked for.

use std::collections::BTreeMap;

use base64_simd::STANDARD as BASE64;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::assert_fails;
use super::near::fetch;
use super::node::{Answer, Node, Request};
use crate::support::{Scratch, decode};

const BLOCK: &str = "Block1";
const ITEMS_PER_PAGE: usize = 3;

const RUST_SOURCE: &str = "
use near_sdk::{collections, near, store::{self, key::Sha256}};
#[near(contract_state)]
struct Bank {
    motto: collections::LazyOption<String>,
    hashed: store::LookupMap<String, u8, Sha256>,
    unordered: collections::UnorderedMap<u8, u8>,
    iterable: store::IterableMap<u8, u8>,
    members: store::IterableSet<u8>,
    tree: collections::TreeMap<u8, u8>,
    nested: store::LookupMap<u8, store::IterableMap<u8, u8>>,
}";

/// A contract's storage, and the options that it is read with.
struct Contract {
    storage: BTreeMap<Vec<u8>, Vec<u8>>,
    options: Vec<String>,
    scratch: Scratch,
}

/// What a request asks for: one key, or all keys with a prefix.
#[derive(Debug, PartialEq)]
enum Asked {
    Key(Vec<u8>),
    Prefix(Vec<u8>),
}

fn key(bytes: impl AsRef<[u8]>) -> Asked {
    Asked::Key(bytes.as_ref().into())
}

fn prefix(bytes: impl AsRef<[u8]>) -> Asked {
    Asked::Prefix(bytes.as_ref().into())
}

fn hash(bytes: &[u8]) -> Vec<u8> {
    Sha256::digest(bytes).to_vec()
}

fn javascript() -> Contract {
    let state = r#"{"scores":{"keyPrefix":"s"},"log":{"prefix":"g","length":2},"banned":{"keyPrefix":"x"},
        "users":{"prefix":"u","_keys":{"prefix":"uu","length":2},"values":{"keyPrefix":"um"}}}"#;
    let pairs = [
        ("STATE", state),
        ("STATE2", "unclaimed"),
        ("g\0\0\0\0", "10"),
        ("g\x01\0\0\0", "11"),
        ("x34,97,34", ""),
        ("uu\0\0\0\0", r#""ann""#),
        ("uu\x01\0\0\0", r#""bob""#),
        ("umann", r#"["{\"prefix\":\"pa\",\"length\":1}",0]"#),
        ("umbob", r#"["{\"prefix\":\"pb\",\"length\":1}",1]"#),
        ("pa\0\0\0\0", "20"),
        ("pb\0\0\0\0", "21"),
        ("sa", "1"),
    ];
    let mut storage = BTreeMap::from(pairs.map(|(key, value)| (key.into(), value.into())));
    storage.extend((10..30).map(|number| (format!("sab{number}").into(), "2".into())));
    Contract { storage, options: Vec::new(), scratch: Scratch::new() }
}

fn rust() -> Contract {
    let bytes = |text: &str| [&(text.len() as u32).to_le_bytes(), text.as_bytes()].concat();
    let vector64 = |prefix| [1u64.to_le_bytes().into(), bytes(prefix)].concat();
    let vector32 = |prefix| [1u32.to_le_bytes().into(), bytes(prefix)].concat();
    let state = [
        bytes("o"),
        bytes("h"),
        [bytes("ui"), vector64("uk"), vector64("uv")].concat(),
        [vector32("iv"), bytes("im")].concat(),
        [vector32("mv"), bytes("mm")].concat(),
        [vec![0; 8], bytes("tv"), vector64("tn")].concat(),
        bytes("n"),
    ];
    let storage = BTreeMap::from([
        ("STATE".into(), state.concat()),
        ("o".into(), bytes("save")),
        (hash(b"h\x03\0\0\0ann"), vec![1]),
        ("ui\x07".into(), vec![0; 8]),
        ("uk\0\0\0\0\0\0\0\0".into(), vec![7]),
        ("uv\0\0\0\0\0\0\0\0".into(), vec![2]),
        ("iv\0\0\0\0".into(), vec![7]),
        (hash(b"im\x07"), vec![3, 0, 0, 0, 0]),
        ("mv\0\0\0\0".into(), vec![7]),
        (hash(b"mm\x07"), vec![0; 4]),
        ("tn\0\0\0\0\0\0\0\0".into(), [&[0; 8][..], &[7, 0, 0], &1u64.to_le_bytes()].concat()),
        ("tv\x07".into(), vec![4]),
        ("n\x07".into(), [vector32("zv"), bytes("zm")].concat()),
        ("zv\0\0\0\0".into(), vec![8]),
        (hash(b"zm\x08"), vec![5, 0, 0, 0, 0]),
    ]);
    let scratch = Scratch::new();
    Contract { storage, options: vec!["-s".into(), scratch.write("lib.rs", RUST_SOURCE)], scratch }
}

fn bytes_in(request: &Request, member: &str) -> Option<Vec<u8>> {
    Some(BASE64.decode_to_vec(request.params[member].as_str()?).unwrap())
}

fn items<'s>(pairs: impl IntoIterator<Item = (&'s Vec<u8>, &'s Vec<u8>)>) -> Vec<Value> {
    let encode = |bytes| BASE64.encode_to_string(bytes);
    pairs
        .into_iter()
        .map(|(key, value)| json!({"key": encode(key), "value": encode(value)}))
        .collect()
}

impl Contract {
    /// A node that pages, or else one from before nearcore 2.13, which ignores `limit`.
    fn node(&self, can_page: bool) -> Node {
        let storage = self.storage.clone();
        Node::start(move |request| {
            let prefix = bytes_in(request, "prefix_base64").unwrap();
            let after = bytes_in(request, "after_key_base64");
            let is_wanted = |key: &Vec<u8>| key.starts_with(&prefix) && Some(key) > after.as_ref();
            let mut values = items(storage.iter().filter(|(key, _)| is_wanted(key)));
            let limit = ITEMS_PER_PAGE.min(request.params["limit"].as_u64().unwrap() as usize);
            let mut page = json!({"block_hash": BLOCK, "block_height": 1});
            if can_page && values.len() > limit {
                values.truncate(limit);
                page["last_key"] = values[limit - 1]["key"].clone();
            }
            page["values"] = values.into();
            Answer::result(page)
        })
    }

    /// Asserts that a fetch with these `options` asks for STATE and then for `expected`, all at one
    /// block, and prints what a file of the whole storage gives. Returns the values and the warnings.
    #[track_caller]
    fn asks(&self, options: &str, expected: &[Asked]) -> (Value, String) {
        let own = self.options.iter().map(String::as_str);
        let options = Vec::from_iter(own.chain(options.split(' ')));
        let node = self.node(true);
        let outcome = fetch(&node.url(), &options).exits(0);

        let requests = node.requests();
        assert_eq!(requests[0].params["finality"], "final");
        for Request { params, .. } in &requests[1..] {
            assert_eq!((&params["block_id"], params.get("finality")), (&json!(BLOCK), None));
        }
        let mut asked = Vec::new();
        for request in &requests {
            let bytes = bytes_in(request, "prefix_base64").unwrap();
            if request.params["limit"] == 1 {
                asked.push(key(bytes));
            } else if request.params.get("after_key_base64").is_none() {
                asked.push(prefix(bytes));
            }
        }
        assert_eq!((&asked[0], &asked[1..]), (&key("STATE"), expected));

        let file = self.scratch.write("state.json", json!(items(&self.storage)).to_string());
        let records = decode(&[&["near", &file], &options[..]].concat(), "").exits(0).json();
        assert_eq!(outcome.json(), records);
        let values = records.as_array().unwrap().iter().map(|record| record["value"].clone());
        (values.collect(), outcome.stderr)
    }

    #[track_caller]
    fn gives(&self, options: &str, expected: &[Asked], values: Value) {
        assert_eq!(self.asks(options, expected), (values, String::new()));
    }
}

#[test]
fn a_key_of_a_javascript_contract_takes_state_and_the_entry() {
    let contract = javascript();
    contract.gives("--table scores --key ab10", &[key("sab10")], json!([2]));
    contract.gives("--table log --key 1", &[key("g\x01\0\0\0")], json!([11]));
    contract.gives("--table users --key bob", &[key("umbob")], json!([{"$table": "users[]"}]));
    // Only its keys tell a LookupSet from a LookupMap.
    contract.gives("--table banned --key a", &[key("xa"), key("x34,97,34")], json!([true]));
}

#[test]
fn a_key_of_a_rust_contract_takes_state_and_the_entry() {
    let contract = rust();
    contract.gives("--table hashed --key ann", &[key(hash(b"h\x03\0\0\0ann"))], json!([1]));
    let index_and_value = [key("ui\x07"), key("uv\0\0\0\0\0\0\0\0")];
    contract.gives("--table unordered --key 7", &index_and_value, json!([2]));
    contract.gives("--table iterable --key 7", &[key(hash(b"im\x07"))], json!([3]));
    contract.gives("--table members --key 7", &[key(hash(b"mm\x07"))], json!([true]));
    contract.gives("--table tree --key 7", &[key("tv\x07")], json!([4]));
}

#[test]
fn a_short_key_does_not_page_through_the_longer_ones() {
    let contract = javascript();
    contract.gives("--table scores --key a", &[key("sa")], json!([1]));

    let spellings = [key("sab"), key("s34,97,98,34"), key("s\"ab\"")];
    let (values, warnings) = contract.asks("--table scores --key ab", &spellings);
    assert_eq!(values, json!([]));
    assert_eq!(warnings, "warning: scores: no entry has the key `ab`\n");
}

#[test]
fn the_longer_keys_that_an_old_node_sends_are_not_shown() {
    let node = javascript().node(false);
    let outcome = fetch(&node.url(), &["--table", "scores", "--key", "a"]).succeeds_quietly();
    assert_eq!(outcome.json(), json!([{"table": "scores", "key": "a", "value": 1}]));
}

#[test]
fn a_nested_table_takes_the_collections_of_that_entry_alone() {
    javascript().gives(
        "--table users --table users[] --key bob",
        &[key("umbob"), prefix("pb")],
        json!([{"$table": "users[]"}, 21]),
    );
    rust().gives(
        "--table nested --table nested[] --key 7",
        &[key("n\x07"), prefix("zv"), key(hash(b"zm\x08"))],
        json!([{"$table": "nested[]"}, 5]),
    );
}

#[test]
fn a_table_takes_its_prefixes_and_those_on_the_way_to_it() {
    let contract = javascript();
    contract.gives("--table scores", &[prefix("s")], json!([&[1][..], &[2; 20]].concat()));
    contract.gives("--table users[]", &["um", "uu", "pa", "pb"].map(prefix), json!([20, 21]));

    let contract = rust();
    contract.gives("--table unordered", &["ui", "uk", "uv"].map(prefix), json!([2]));
    contract.gives(
        "--table tree --table members",
        &["mv", "tn", "tv"].map(prefix),
        json!([true, 4]),
    );
}

#[test]
fn the_table_of_the_state_takes_only_the_lazy_values_that_it_shows() {
    assert_eq!(javascript().asks("--table STATE", &[]).1, "");
    let (values, warnings) = rust().asks("--table STATE", &[key("o")]);
    assert_eq!((&values[0], warnings.as_str()), (&json!("save"), ""));
}

#[test]
fn fixed_keys_are_fetched_without_any_source() {
    let mut contract = rust();
    let items = r#"
        #[at(b"o")] type motto = String;
        #[at(b"tv")] type values = collections::LookupMap<u8, u8>;
        #[at(b"n\x07")] type inner = store::IterableMap<u8, u8>;"#;
    contract.options = vec!["--with".into(), contract.scratch.write("with.rs", items)];
    contract.gives("--table values --key 7", &[key("tv\x07")], json!([4]));
    contract.gives("--table inner --key 8", &[key("n\x07"), key(hash(b"zm\x08"))], json!([5]));
    let fields = json!(["save", {"$table": "values"}, {"$table": "inner"}]);
    contract.gives("--table STATE", &[key("n\x07"), key("o")], fields);
}

#[test]
fn values_under_hashed_keys_take_everything() {
    assert_eq!(rust().asks("--table iterable", &[prefix("")]).0, json!([3]));
}

#[test]
fn unclaimed_keys_and_a_saved_file_take_everything() {
    let contract = javascript();
    let saved = contract.scratch.path("saved.json");
    for options in
        [&["--table", "$unclaimed"][..], &["--table", "log", "--key", "1", "--save", &saved]]
    {
        let node = contract.node(true);
        let outcome = fetch(&node.url(), options).exits(0);
        assert_eq!(outcome.json().as_array().unwrap().len(), 1);
        assert!(node.requests().iter().all(|request| request.params["prefix_base64"] == ""));
    }
}

#[test]
fn a_key_without_its_table_is_refused_before_any_request() {
    let node = javascript().node(true);
    assert_fails(fetch(&node.url(), &["--key", "a"]), 2, "--key needs one table");
    assert!(node.requests().is_empty());
}

#[test]
fn a_mistyped_table_is_refused_after_state_alone() {
    let node = javascript().node(true);
    assert_fails(fetch(&node.url(), &["--table", "score"]), 2, "did you mean `scores`?");
    assert_eq!(node.requests().len(), 1);
}

#[test]
fn an_entry_of_another_block_is_an_error() {
    let state = items(javascript().storage.first_key_value());
    let node = Node::start(move |request| {
        Answer::result(json!({"values": state, "block_hash": format!("Block{}", request.number)}))
    });
    assert_fails(fetch(&node.url(), &["--table", "log", "--key", "0"]), 2, "another block");
}
