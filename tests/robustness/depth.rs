//! Nesting: what the limits allow is shown in every view, and 100,000 levels overflow no stack.

use serde_json::json;

use crate::build::{epee, js_contract, mud_config, near_state, nested, rust_contract};
use crate::capped::{VIEWS, Verdicts, capped, capped_for_source, within};
use crate::support::{Scratch, decode_process, run};

const LEVELS: usize = 100_000;

/// A storage of this many sections, the root included, each inside the last.
pub fn epee_sections(sections: usize) -> Vec<u8> {
    let level = epee::entry("a", epee::OBJECT, &epee::varint(1));
    let innermost = epee::string_entry("a", b"bottom");
    epee::storage(1, &[level.repeat(sections - 1), innermost].concat())
}

/// Lists of one element each, around an empty one.
pub fn fracpack_lists(lists: usize) -> Vec<u8> {
    let (holder, last_holder) = ([4, 0, 0, 0, 4, 0, 0, 0], [4, 0, 0, 0, 0, 0, 0, 0]);
    [holder.repeat(lists - 2), last_holder.to_vec()].concat()
}

pub fn near_arrays(levels: usize) -> String {
    near_state([("STATE", format!(r#"{{"a":{}}}"#, nested("[", r#""bottom""#, "]", levels)))])
}

#[test]
fn epee_sections_stop_at_the_limit() {
    for view in VIEWS {
        let shown = capped(&["epee", "-o", view], epee_sections(100)).succeeds_quietly();
        assert!(shown.text().contains("bottom"), "{view}");
        for sections in [101, LEVELS] {
            capped(&["epee", "-o", view], epee_sections(sections)).exits(1).says("limit of 100");
        }
    }
}

#[test]
fn epee_sections_inside_arrays_count_too() {
    let one_section_of_one_entry = [epee::varint(1), epee::varint(1)].concat();
    let level = epee::entry("a", epee::ARRAY_OF | epee::OBJECT, &one_section_of_one_entry);
    capped(&["epee"], epee::storage(1, &level.repeat(LEVELS))).refuses("limit of 100");
}

#[test]
fn a_levin_body_that_is_too_deep_is_shown_raw() {
    let body = epee_sections(LEVELS);
    let frame = [epee::levin_header(body.len() as u64), body.clone()].concat();
    let records = capped(&["epee"], frame).exits(0).says("limit of 100").json();
    assert!(records[0]["value"] == format!("0x{}", hex::encode(body)));
}

#[test]
fn fracpack_stops_at_the_limit() {
    let scratch = Scratch::new();
    let schema = scratch.write("schema.json", json!({"Lists": {"List": "Lists"}}).to_string());
    let call = |view| ["psibase", "-s", &schema, "--type", "Lists", "-o", view];
    let deepest = capped(&call("jsonl"), fracpack_lists(1_000)).succeeds_quietly();
    assert_eq!(deepest.text().trim(), nested("[", "", "]", 1_000));
    for view in VIEWS {
        capped(&call(view), fracpack_lists(1_000)).succeeds_quietly();
        capped(&call(view), fracpack_lists(LEVELS)).exits(1).says("limit of 1000");
    }
}

#[test]
fn a_neo_item_beyond_the_limit_is_shown_raw() {
    let arrays = |levels| nested("4001", "00", "", levels);
    let entry = |levels| format!("0x01: 0x{}\n", arrays(levels));
    let deepest = capped(&["neo", "--no-schema", "-c"], entry(2_047)).succeeds_quietly();
    assert_eq!(deepest.text().matches(r#""type":"Array""#).count(), 2_047);
    for view in ["csv", "sql", "table", "hexdump"] {
        capped(&["neo", "--no-schema", "-o", view], entry(2_047)).succeeds_quietly();
    }
    let typed = ["neo", "--no-schema", "--type", "Array<Unspecified>"];
    let shown = capped(&typed, format!("0x{}", arrays(LEVELS))).exits(0).says("2048").json();
    assert!(shown["$hex"] == arrays(LEVELS));
}

#[test]
fn a_near_object_stops_at_the_limit() {
    for view in VIEWS {
        let shown = capped(&["near", "-o", view], near_arrays(500)).succeeds_quietly();
        assert!(shown.text().contains("bottom"), "{view}");
        capped(&["near", "-o", view], near_arrays(600)).exits(1).says("limit of 512");
    }
}

#[test]
fn a_near_value_that_is_far_too_deep_is_named() {
    capped(&["near"], near_arrays(LEVELS)).refuses("limit").says("STATE");
}

#[test]
fn near_collections_count_as_levels() {
    let descriptor = |level: usize| json!({"keyPrefix": format!("{level}:")});
    let root = ("STATE".to_owned(), json!({"a": descriptor(0)}).to_string());
    let chain = (0..2_000).map(|level| (format!("{level}:k"), descriptor(level + 1).to_string()));
    capped(&["near"], near_state(chain.chain([root]))).refuses("limit of 512");
}

#[test]
fn deep_json_is_refused_by_every_reader() {
    let readers: [&[&str]; 9] = [
        &["store"],
        &["neo", "--no-schema"],
        &["near"],
        &["psibase"],
        &["encode", "epee"],
        &["encode", "store"],
        &["encode", "neo", "--native", "gas"],
        &["encode", "near"],
        &["encode", "psibase", "--type", "Transaction"],
    ];
    for reader in readers {
        println!("{reader:?}");
        capped(reader, nested("[", "", "]", LEVELS)).refuses("limit");
    }
}

#[test]
fn deep_json_in_a_member_that_is_ignored_does_no_harm() {
    let reply = format!(r#"{{"extra": {}, "results": []}}"#, nested("[", "", "]", LEVELS));
    assert_eq!(capped(&["neo", "--no-schema"], reply).succeeds_quietly().json(), json!([]));
}

#[test]
fn deep_json_is_refused_as_a_schema_of_every_format() {
    for format in ["epee", "store", "psibase", "neo", "near"] {
        let schema = nested(r#"{"a":"#, "1", "}", LEVELS);
        capped(&["check", "-", "--format", format], schema).finds("nest");
    }
}

#[test]
fn a_deep_neo_type_is_refused() {
    let value = nested("Array<", "Integer", ">", LEVELS);
    let schema = json!({"storage": {"Deep": {"key": {"prefix": 1}, "value": value}}});
    capped(&["check", "-"], schema.to_string()).finds("256");
}

#[test]
fn typescript_brackets_stop_at_the_limit() {
    for (open, close) in [("[", "]"), ("(", ")"), ("{a:", "}")] {
        let config = mud_config(&format!("const deep = {};", nested(open, "1", close, LEVELS)), "");
        capped(&["check", "-"], config).finds("limit of 256");
    }
}

#[test]
fn typescript_that_nests_without_brackets_overflows_no_stack() {
    let scratch = Scratch::new();
    let chains = [
        nested("!", "x", "", LEVELS),
        nested("", "x", "&x", LEVELS),
        nested("", "a", ".a", LEVELS),
        nested("a?b:", "c", "", LEVELS / 2),
        nested("a=>", "a", "", LEVELS),
        format!("x as {}", nested("A|", "A", "", LEVELS)),
    ];
    for chain in chains {
        let config = scratch.write("mud.config.ts", mud_config("", &format!("namespace: {chain}")));
        capped_for_source(&["check", &config]).finds("store/not-static");
    }
}

#[test]
fn typescript_that_makes_the_parser_backtrack_is_refused() {
    let expressions = [
        nested("f<(a=", "1", ")", 40),
        nested("a<", "a", "", LEVELS),
        // What looks like closing brackets, but is a regular expression.
        nested("f<(a=/[)>]/,b=", "1", ")", 40),
        nested("x as ({a=", "1", "})", 40),
        format!("x as {}", nested("(infer U extends ", "A", "?1:2)", 40)),
        nested("a?(b):c=>", "1", "", 20_000),
    ];
    for expression in expressions {
        let scratch = Scratch::new();
        let contract = js_contract(&format!("const x = {expression};"), "");
        capped_for_source(&["check", &scratch.write("contract.ts", contract)]).finds("steps");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_want_of_memory_is_not_the_fault_of_a_schema() {
    let scratch = Scratch::new();
    let long = format!("export const tables = {{}}; {}", "a;".repeat(190_000));
    scratch.write("long.ts", &long);
    let schemas = [
        ("first.ts", mud_config(&long, "")),
        ("importing.ts", mud_config("import { tables } from './long';", "tables")),
        ("lib.rs", rust_contract("", &format!("a: {}", nested("&", "u8", "", 29_900)))),
    ];
    for (name, text) in schemas {
        let check = decode_process(&["check", &scratch.write(name, text)]);
        run(within(200, check), "").exits(2).says("cannot reserve a stack");
    }
}

#[test]
fn deep_rust_is_refused() {
    let scratch = Scratch::new();
    let contracts = [
        rust_contract("", &format!("a: {}", nested("(", "u8", ")", LEVELS))),
        rust_contract("", &format!("a: {}", nested("&", "u8", "", LEVELS))),
        rust_contract("", &format!("a: {}", nested("Box<", "u8", ">", LEVELS))),
        rust_contract(&format!("const K: u8 = {};", nested("!", "1", "", LEVELS)), ""),
        rust_contract(&format!("fn f() {{ {} }}", nested("", "a", ".a", LEVELS)), ""),
        rust_contract(&format!("fn f() {{ {} }}", nested("||", "1", "", LEVELS)), ""),
    ];
    for contract in contracts {
        capped_for_source(&["check", &scratch.write("lib.rs", contract)]).finds("limit");
    }
}

#[test]
fn rust_just_inside_the_limit_overflows_no_stack() {
    let scratch = Scratch::new();
    // Of all constructs, a reference type takes the most stack for one token.
    let contract = rust_contract("", &format!("a: {}", nested("&", "u8", "", 29_900)));
    capped_for_source(&["check", &scratch.write("lib.rs", contract)]).finds("near/unknown-class");
}
