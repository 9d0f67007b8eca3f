//! Small inputs that stand for huge ones: gzip, repeated lines, and schemas that double.

use serde_json::{Map, Value, json};

use crate::build::{epee, gzip, js_contract, mud_config, near_state, psibase_byte, rust_contract};
use crate::capped::{Verdicts, capped};
use crate::support::Scratch;

const DOUBLINGS: usize = 64;

/// The types `T0` to `T64` of a JSON schema. Each but the last is `pair` of the next one's name.
fn doubling_types(pair: impl Fn(&str) -> Value, last: Value) -> Map<String, Value> {
    let level = |level| (format!("T{level}"), pair(&format!("T{}", level + 1)));
    (0..DOUBLINGS).map(level).chain([(format!("T{DOUBLINGS}"), last)]).collect()
}

/// Source in which `line` is repeated, with each level's number for `THIS` and the next for `NEXT`.
fn doubling_source(line: &str, last: &str) -> String {
    let numbered = |line: &str, level: usize| {
        line.replace("THIS", &level.to_string()).replace("NEXT", &(level + 1).to_string()) + "\n"
    };
    (0..DOUBLINGS).map(|level| numbered(line, level)).chain([numbered(last, DOUBLINGS)]).collect()
}

/// Constants `s0` to `s64`, each twice as long as the next.
fn doubling_strings() -> String {
    let last = format!("const sTHIS = '{}';", "a".repeat(10_000));
    doubling_source("const sTHIS = `${sNEXT}${sNEXT}`;", &last)
}

/// A NEAR state in which each lookup holds two that have one prefix. The last holds `value`.
fn doubling_lookups(levels: usize, value: &str) -> String {
    let descriptor = |level: usize| json!({"keyPrefix": format!("{level}:")});
    let root = ("STATE".to_owned(), json!({"a": descriptor(0)}).to_string());
    let twins = (0..levels).flat_map(|level| {
        ["a", "b"].map(|key| (format!("{level}:{key}"), descriptor(level + 1).to_string()))
    });
    near_state(twins.chain([root, (format!("{levels}:last"), value.to_owned())]))
}

/// Asserts that a schema passes, alone and against itself, and that a change at its bottom is found.
#[track_caller]
fn assert_compared(schema: &Value, (old, new): (&str, &str), rule: &str) {
    let scratch = Scratch::new();
    let before = scratch.write("before.json", schema.to_string());
    let after = scratch.write("after.json", schema.to_string().replace(old, new));
    // A NEAR schema with this many paths gets a warning that not all prefixes are compared.
    let unchanged = ["check", &before, "--against", &before, "--allow", "near/prefix-overlap"];
    assert_eq!(capped(&unchanged, "").exits(0).text(), "");
    capped(&["check", &after, "--against", &before], "").finds(rule);
}

#[test]
fn a_gzip_bomb_is_refused() {
    let four_gibibytes = gzip(vec![0; 1 << 20]).repeat(4_096);
    let bomb = [gzip(epee::levin_header(1 << 40)), four_gibibytes].concat();
    capped(&["epee", "-o", "jsonl"], bomb).refuses("expands more than 200 times");
}

#[test]
fn the_repeated_lines_of_a_dump_are_bounded() {
    let dump = "00000000  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|\n\
                *\n\
                fffffffffff0\n";
    capped(&["epee"], dump).refuses("limit of 128 MiB").says(":3:");
}

#[test]
fn near_collections_that_share_prefixes_do_not_multiply_without_end() {
    capped(&["near"], doubling_lookups(DOUBLINGS, "1")).refuses("share prefixes");
}

#[test]
fn near_collections_that_share_prefixes_do_not_multiply_a_large_value() {
    let megabyte = json!("a".repeat(1 << 20)).to_string();
    capped(&["near"], doubling_lookups(18, &megabyte)).refuses("share prefixes");
}

#[test]
fn an_epee_schema_that_doubles_is_used_and_compared() {
    let types = doubling_types(|next| json!({"a": next, "b": next}), json!({"a": "u64"}));
    let schema = json!({"epee": 1, "root": "T0", "types": types});
    assert_compared(&schema, ("u64", "u8"), "epee/integer-narrowed");

    let scratch = Scratch::new();
    let file = scratch.write("schema.json", schema.to_string());
    let value = json!({"a": {"b": {}}});
    let storage = capped(&["encode", "epee", "-s", &file], value.to_string()).succeeds_quietly();
    assert_eq!(capped(&["epee", "-s", &file], storage.stdout).succeeds_quietly().json(), value);
}

#[test]
fn a_neo_schema_that_doubles_is_used_and_compared() {
    let pair = |next: &str| json!([{"name": "a", "type": next}, {"name": "b", "type": next}]);
    let structs = doubling_types(pair, json!([{"name": "a", "type": "Integer"}]));
    let storage = json!({"Root": {"key": {"prefix": 1}, "value": "T0"}});
    let schema = json!({"storage": storage, "struct": structs});
    assert_compared(&schema, ("Integer", "String"), "neo/type-changed");

    let scratch = Scratch::new();
    let file = scratch.write("schema.json", schema.to_string());
    let records = json!([{"table": "Root", "key": {}, "value": {"a": null, "b": null}}]);
    let lines = capped(&["encode", "neo", "-s", &file], records.to_string()).succeeds_quietly();
    assert_eq!(capped(&["neo", "-s", &file], lines.stdout).exits(0).json(), records);
}

#[test]
fn a_psibase_schema_that_doubles_is_compared() {
    let types = doubling_types(|next| json!({"Object": {"a": next, "b": next}}), psibase_byte());
    assert_compared(&types.into(), ("false", "true"), "psibase/type-changed");
}

#[test]
fn psibase_structs_that_double_are_too_large() {
    let types = doubling_types(|next| json!({"Struct": {"a": next, "b": next}}), psibase_byte());
    capped(&["check", "-"], Value::from(types).to_string()).finds("psibase/too-large");
}

#[test]
fn empty_psibase_structs_that_double_are_not_all_printed() {
    let pair = |next: &str| json!({"Struct": {"a": next, "b": next}});
    let schema = Value::from(doubling_types(pair, json!({"Struct": {}})));
    capped(&["psibase", "0x", "--type", "T0", "-s", "-"], schema.to_string()).refuses("limit");
}

#[test]
fn the_search_for_an_untagged_alternative_ends() {
    let pair = |next: &str| json!({"Variant": {"@a": next, "@b": next}});
    let schema = Value::from(doubling_types(pair, psibase_byte()));
    let scratch = Scratch::new();
    let file = scratch.write("schema.json", schema.to_string());
    capped(&["encode", "psibase", "--type", "T0", "-s", &file], "true").refuses("alternative");
}

#[test]
fn a_near_schema_that_doubles_is_compared() {
    let classes = doubling_types(|next| json!({"a": next, "b": next}), json!({"a": "string"}));
    let schema = json!({"contract": "T0", "classes": classes});
    assert_compared(&schema, ("string", "number"), "near/type-changed");
}

#[test]
fn typescript_constants_that_double_run_out_of_steps() {
    let config = mud_config(&doubling_strings(), "namespace: s0");
    capped(&["check", "-"], config).finds("limit of 10000000 steps");
}

#[test]
fn typescript_spreads_that_double_run_out_of_steps() {
    let last = format!("const sTHIS = [{}];", "'a',".repeat(1_000));
    let constants = doubling_source("const sTHIS = [...sNEXT, ...sNEXT];", &last);
    let config = mud_config(&constants, "tables: { T: { schema: { a: 'bool' }, key: s0 } }");
    capped(&["check", "-"], config).finds("limit of 10000000 steps");
}

#[test]
fn a_contract_that_runs_out_of_steps_does_not_pass_unread() {
    let contract = js_contract(&doubling_strings(), "log = new Vector(s0);");
    capped(&["check", "-"], contract).finds("limit of 10000000 steps");
}

#[test]
fn typescript_types_that_double_are_compared() {
    let aliases = doubling_source("type TTHIS = { a: TNEXT; b: TNEXT };", "type TTHIS = string;");
    let contract = js_contract(&aliases, "a: T0;");
    let scratch = Scratch::new();
    let before = scratch.write("before.ts", &contract);
    let after = scratch.write("after.ts", contract.replace("string", "number"));
    capped(&["check", &after, "--against", &before], "").finds("near/type-changed");
}

#[test]
fn rust_types_that_double_are_read_only_as_far_as_the_data_goes() {
    let scratch = Scratch::new();
    let doubled = |last| {
        let aliases = doubling_source("type TTHIS = (TNEXT, TNEXT);", last);
        scratch.write("lib.rs", rust_contract(&aliases, "a: T0"))
    };
    let state = near_state([("STATE", [1])]);
    capped(&["near", "-s", &doubled("type TTHIS = ();")], &state).refuses("size 0");
    let source = doubled("type TTHIS = u8;");
    capped(&["near", "-s", &source], &state).refuses("ends too soon");
    capped(&["encode", "near", "-s", &source], r#"{"a": [1, 2]}"#).refuses("a[0]");
    capped(&["check", &source, "--against", &source], "").finds("too large to compare");
}

#[test]
fn rust_generics_that_grow_without_end_are_refused() {
    let squaring = doubling_source("type TTHIS<X> = TNEXT<TNEXT<X>>;", "type TTHIS<X> = (X, X);");
    let scratch = Scratch::new();
    for items in [&squaring, "struct T0<X>(Option<Box<T0<(X, X)>>>);"] {
        let source = scratch.write("lib.rs", rust_contract(items, "a: T0<u8>"));
        capped(&["check", &source], "").finds("expands without end");
    }
}
