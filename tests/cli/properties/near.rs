//! Random states, with collections inside collections, come back the same through `--tagged`.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::{assert_prints, for_all, text};
use crate::support::decode;

#[derive(Clone, Debug)]
enum Node {
    Scalar(Value),
    BigInt(i128),
    Date(String),
    Array(Vec<Node>),
    Object(BTreeMap<String, Node>),
    /// A Vector or a set, with its elements in the order in which they print.
    Sequence(&'static str, Vec<Node>),
    /// A map, with its entries in the order in which they print.
    Map(&'static str, Vec<(String, Node)>),
}

fn nodes() -> impl Strategy<Value = Node> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i32>().prop_map(|eighths| json!(f64::from(eighths) / 8.0)),
        text().prop_map(Value::from),
    ];
    let shuffled = set_elements().prop_map(Vec::from_iter).prop_shuffle();
    let leaf = prop_oneof![
        4 => scalar.prop_map(Node::Scalar),
        1 => any::<i128>().prop_map(Node::BigInt),
        1 => "20[0-9]{2}-0[1-9]-1[0-9]T12:00:00\\.[0-9]{3}Z".prop_map(Node::Date),
        1 => set_elements().prop_map(lookup_set),
        1 => shuffled.prop_map(|elements| set("UnorderedSet", elements)),
    ];
    leaf.prop_recursive(4, 96, 3, |inner| {
        // Lookup keys that are all in quotes draw a warning, as they suggest an early SDK.
        let key = text().prop_filter("not quoted", |key| !key.starts_with('"'));
        let entries = btree_map(key, inner.clone(), 0..4).prop_map(Vec::from_iter);
        prop_oneof![
            vec(inner.clone(), 0..3).prop_map(Node::Array),
            btree_map("[ab$]{1,2}", inner.clone(), 0..3).prop_map(Node::Object),
            vec(inner, 0..4).prop_map(|elements| Node::Sequence("Vector", elements)),
            entries.clone().prop_map(|entries| Node::Map("LookupMap", entries)),
            entries.prop_shuffle().prop_map(|entries| Node::Map("UnorderedMap", entries)),
        ]
    })
}

/// As JSON text. There is at least one, since an empty LookupSet looks like a LookupMap.
fn set_elements() -> impl Strategy<Value = BTreeSet<String>> {
    let element = prop_oneof![text().prop_map(Value::from), (-9..300).prop_map(Value::from)];
    btree_set(element.prop_map(|element| element.to_string()), 1..4)
}

fn set(kind: &'static str, elements: Vec<String>) -> Node {
    let parse = |element: &String| Node::Scalar(serde_json::from_str(element).unwrap());
    Node::Sequence(kind, elements.iter().map(parse).collect())
}

/// Its elements print in the order of their keys, which spell each byte of the JSON in decimal.
fn lookup_set(elements: BTreeSet<String>) -> Node {
    let mut elements = Vec::from_iter(elements);
    elements
        .sort_by_key(|it| it.bytes().map(|byte| byte.to_string()).collect::<Vec<_>>().join(","));
    set("LookupSet", elements)
}

impl Node {
    /// `path` is the node's own, and makes a prefix that starts no other collection's.
    fn tagged(&self, path: &str) -> Value {
        let inner = |at: usize, node: &Node| node.tagged(&format!("{path}#{at}:"));
        let all = |nodes: &[Node]| nodes.iter().enumerate().map(|(at, it)| inner(at, it)).collect();
        let collection = |kind: &str, entries: Value| {
            let prefix = format!("{path}/");
            json!({"$collection": kind, "prefix": prefix, "entries": entries})
        };
        match self {
            Node::Scalar(value) => value.clone(),
            Node::BigInt(number) => json!({"$bigint": number.to_string()}),
            Node::Date(date) => json!({"$date": date}),
            Node::Array(elements) => all(elements),
            Node::Object(members) => {
                let numbered = members.iter().enumerate();
                let object: Value =
                    numbered.map(|(at, (name, it))| (name, inner(at, it))).collect();
                let needs_wrapping = members.keys().any(|name| name.starts_with('$'));
                if needs_wrapping { json!({"$object": object}) } else { object }
            }
            Node::Sequence(kind, elements) => collection(kind, all(elements)),
            Node::Map(kind, entries) => {
                let numbered = entries.iter().enumerate();
                collection(
                    kind,
                    numbered.map(|(at, (key, it))| json!([key, inner(at, it)])).collect(),
                )
            }
        }
    }

    fn plain(&self) -> Value {
        match self {
            Node::Scalar(value) => value.clone(),
            Node::BigInt(number) => number.to_string().into(),
            Node::Date(date) => json!(date),
            Node::Array(elements) | Node::Sequence(_, elements) => {
                elements.iter().map(Node::plain).collect()
            }
            Node::Object(members) => members.iter().map(|(name, it)| (name, it.plain())).collect(),
            Node::Map(_, entries) => entries.iter().map(|(key, it)| (key, it.plain())).collect(),
        }
    }
}

#[test]
fn states_round_trip() {
    for_all(btree_map("[a-z]{1,3}", nodes(), 1..8).prop_map(Node::Object), |state| {
        let tagged = state.tagged("");
        let mut storage = decode(&["encode", "near"], tagged.to_string()).succeeds_quietly().json();
        assert_prints(
            &decode(&["near", "--tagged"], storage.to_string()).succeeds_quietly(),
            &tagged,
        );

        // The order in which the keys come must not matter.
        storage.as_array_mut().unwrap().reverse();
        assert_prints(&decode(&["near"], storage.to_string()).succeeds_quietly(), &state.plain());
    });
}
