//! Imports, modules and definitions that lead back to themselves.

use serde_json::json;

use crate::build::{js_contract, mud_config, near_state, rust_contract};
use crate::capped::{Verdicts, capped};
use crate::support::Scratch;

#[test]
fn a_name_is_found_through_files_that_export_each_other() {
    let scratch = Scratch::new();
    scratch.write("a.ts", "export * from './b'; export * from './c';");
    scratch.write("b.ts", "export * from './a'; export * from './b';");
    scratch.write("c.ts", "export * from './a'; export const tables = { Flag: 'bool' };");
    let config = mud_config("import { tables } from './a';", "tables");
    let config = scratch.write("mud.config.ts", config);
    let listed = capped(&["store", "-s", &config, "--list-tables"], "[]").exits(0).json();
    assert_eq!(listed[0]["table"], "Flag");
}

#[test]
fn a_name_that_only_goes_round_is_reported() {
    let cycles = [("*", "does not export `tables`"), ("{ tables }", "refers to itself")];
    for (exported, complaint) in cycles {
        let scratch = Scratch::new();
        scratch.write("a.ts", format!("export {exported} from './b';"));
        scratch.write("b.ts", format!("export {exported} from './a';"));
        let config = mud_config("import { tables } from './a';", "tables");
        capped(&["check", &scratch.write("mud.config.ts", config)], "").finds(complaint);
    }
}

#[test]
fn a_file_that_many_paths_lead_to_is_searched_once() {
    let scratch = Scratch::new();
    for level in 1..=60 {
        let exports = format!("export * from './m{level}'; export * from './m{level}.js';");
        scratch.write(&format!("m{}.ts", level - 1), exports);
    }
    scratch.write("m60.ts", "export const other = 1;");
    let config = mud_config("import { tables } from './m0';", "tables");
    capped(&["check", &scratch.write("mud.config.ts", config)], "").finds("does not export");
}

#[test]
fn constants_that_spread_each_other_are_reported() {
    let config = mud_config("const a = { ...b }; const b = { ...a };", "tables: a");
    capped(&["check", "-"], config).finds("refers to itself");
}

#[test]
fn classes_and_aliases_in_a_circle_do_not_stop_decoding() {
    let circles = "class A extends B {} class B extends A {} type X = Y; type Y = X;";
    let scratch = Scratch::new();
    let contract = scratch.write("contract.ts", js_contract(circles, "a = new A(); x: X;"));
    let state = json!({"a": {}, "x": 1});
    let shown = capped(&["near", "-s", &contract], near_state([("STATE", state.to_string())]));
    assert_eq!(shown.exits(0).json(), state);
}

#[test]
fn rust_names_that_only_go_round_are_reported() {
    let cycles = [
        ("type X = Y; type Y = X;", "expands without end"),
        ("use Y as X; use X as Y;", "cannot be resolved"),
        ("mod a { pub use super::b::*; } mod b { pub use super::a::*; } use a::*;", "`X`"),
        ("type X = [u8; A]; const A: usize = B; const B: usize = A;", "cannot be worked out"),
        (r#"#[path = "lib.rs"] mod again; pub use again::*;"#, "cannot load `mod again`"),
    ];
    let scratch = Scratch::new();
    for (items, complaint) in cycles {
        let source = scratch.write("lib.rs", rust_contract(items, "a: X"));
        capped(&["check", &source], "").finds(complaint);
    }
}

#[test]
fn a_rust_struct_that_holds_itself_meets_the_limit_of_depth() {
    let scratch = Scratch::new();
    let source = scratch.write("lib.rs", rust_contract("struct X(Box<X>);", "a: X"));
    capped(&["near", "-s", &source], near_state([("STATE", [1])])).refuses("limit of 512");
}

#[test]
fn psibase_types_that_hold_themselves_are_reported() {
    for schema in [json!({"A": "B", "B": "A"}), json!({"A": {"Struct": {"a": "A"}}})] {
        let report = capped(&["check", "-", "--format", "psibase"], schema.to_string());
        report.finds("psibase/infinite-type");
    }
}

#[test]
fn encoding_ends_for_a_type_that_wraps_only_itself() {
    let scratch = Scratch::new();
    for wrapper in [json!({"Option": "A"}), json!({"Variant": {"@again": "A"}})] {
        let schema = scratch.write("schema.json", json!({"A": wrapper}).to_string());
        capped(&["encode", "psibase", "--type", "A", "-s", &schema], "1").refuses("error:");
    }
}
