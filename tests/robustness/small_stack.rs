//! The library, called from a thread with little stack. Whatever it gives is dropped there too.
//! An overflow ends the whole test program.

use std::sync::Mutex;
use std::thread;

use decode::{Decoder, Epee, ErrorKind, Near, Neo, Psibase, Schema, Severity, Store};
use serde_json::{Value, json};

use crate::build::{gzip, js_contract, mud_config, near_state, nested, rust_contract, sample_text};
use crate::depth::{epee_sections, fracpack_lists, near_arrays};
use crate::support::{Scratch, project_path};

/// The default of musl, and a size that hardly any recursion fits in.
const STACKS: [usize; 2] = [128 << 10, 16 << 10];
/// Just inside the limits on a schema's types, and on JSON.
const TYPE_LEVELS: usize = 250;
const JSON_LEVELS: usize = 4_999;

fn on_small_stacks(test: impl Fn() + Sync) {
    for size in STACKS {
        let name = format!("{} in {size} bytes", thread::current().name().unwrap_or_default());
        let small = thread::Builder::new().name(name).stack_size(size);
        thread::scope(|scope| small.spawn_scoped(scope, &test).unwrap().join().unwrap());
    }
}

/// Decodes `data` to JSON that holds `innermost`, and encodes that JSON to what decodes alike.
#[track_caller]
fn round_trip(decoder: Decoder, data: impl AsRef<[u8]>, innermost: &str) {
    let decoded = decoder.decode(data).unwrap();
    assert!(decoded.json().contains(innermost), "{:?}", decoded.warnings());
    let encoded = decoder.encode(decoded.json()).unwrap();
    assert!(decoder.decode(encoded.bytes()).unwrap().json() == decoded.json());
}

/// A schema that has no error, alone or against itself.
#[track_caller]
fn checked(name: &str, text: &str) -> Schema {
    let schema = Schema::from_text(name, text);
    for findings in [schema.check().unwrap(), schema.check_against(&schema).unwrap()] {
        assert!(findings.iter().all(|it| it.severity() != Severity::Error), "{findings:?}");
    }
    schema
}

#[test]
fn epee() {
    on_small_stacks(|| {
        round_trip(Epee::new().compile().unwrap(), epee_sections(100), "bottom");

        let link = |level| format!(r#""T{level}": {{"a": "T{}"}},"#, level + 1);
        let links: String = (1..100).map(link).collect();
        let types = format!(r#"{{{links} "T100": {{"a": "string"}}}}"#);
        let schema =
            checked("e.json", &format!(r#"{{"epee": 1, "root": "T1", "types": {types}}}"#));
        round_trip(Epee::new().schema(schema).compile().unwrap(), epee_sections(100), "bottom");
    });
}

#[test]
fn psibase() {
    on_small_stacks(|| {
        let long = nested(r#"{"List":"#, r#""Lists""#, "}", TYPE_LEVELS);
        let types = format!(r#"{{"Lists": {long}}}"#);
        let lists = Psibase::new().schema(checked("p.json", &types)).type_name("Lists");
        round_trip(lists.compile().unwrap(), fracpack_lists(1_000), &"[".repeat(1_000));
    });
}

#[test]
fn a_deep_value_is_written_but_not_deserialized() {
    on_small_stacks(|| {
        let schema = Schema::from_text("p.json", r#"{"Lists": {"List": "Lists"}}"#);
        let lists = Psibase::new().schema(schema).type_name("Lists").compile().unwrap();
        let (deepest, mut written) = (fracpack_lists(1_000), Vec::new());
        lists.decode_to(&deepest, &mut written).unwrap();
        assert!(written.trim_ascii() == nested("[", "", "]", 1_000).as_bytes());
        let error = lists.decode(&deepest).unwrap().deserialize::<Value>().unwrap_err();
        assert!(error.to_string().contains("nested deeper"), "{error}");
    });
}

#[test]
fn the_deepest_value_that_is_deserialized_takes_no_stack_of_the_caller() {
    let schema = Schema::from_text("p.json", r#"{"Lists": {"List": "Lists"}}"#);
    let decoded = Psibase::new().schema(schema).type_name("Lists").decode(fracpack_lists(128));
    let (decoded, values) = (decoded.unwrap(), Mutex::new(Vec::new()));
    // What it takes to drop its own type is the program's affair.
    on_small_stacks(|| values.lock().unwrap().push(decoded.deserialize::<Value>().unwrap()));
    assert_eq!(values.into_inner().unwrap()[0].to_string(), decoded.json());
}

#[test]
fn neo() {
    on_small_stacks(|| {
        for levels in [1, TYPE_LEVELS] {
            let value = nested("Array<", "Unspecified", ">", levels);
            let schema = json!({"storage": {"Deep": {"key": {"prefix": 1}, "value": value}}});
            let neo = Neo::new().schema(checked("n.json", &schema.to_string()));
            let entry = format!("0x01: 0x{}\n", nested("4001", "00", "", 2_047));
            round_trip(neo.compile().unwrap(), entry, r#"{"type":"Any""#);
        }
    });
}

#[test]
fn near_in_javascript() {
    on_small_stacks(|| {
        round_trip(Near::new().compile().unwrap(), near_arrays(511), "bottom");
        let deepest = nested(r#"{"a":"#, "[]", "}", JSON_LEVELS);
        let stored = Near::new().compile().unwrap().encode(deepest).unwrap();
        let error = Near::new().decode(stored.bytes()).unwrap_err();
        assert!(error.to_string().contains("limit of 512"), "{error}");

        let field = format!("a: {};", nested("Array<", "string", ">", TYPE_LEVELS));
        let near = Near::new().schema(checked("contract.ts", &js_contract("", &field)));
        round_trip(near.compile().unwrap(), near_arrays(TYPE_LEVELS), "bottom");
    });
}

#[test]
fn near_in_rust() {
    on_small_stacks(|| {
        let recursive = ("#[near] struct Link(Vec<Link>);", "Link".to_owned());
        for (items, field) in [recursive, ("", nested("Vec<", "u32", ">", TYPE_LEVELS))] {
            let source = rust_contract(items, &format!("a: {field}"));
            let near = Near::new().schema(checked("lib.rs", &source));
            let lengths = [[1, 0, 0, 0].repeat(TYPE_LEVELS - 1), vec![0; 4]].concat();
            let state = near_state([("STATE", lengths)]);
            round_trip(near.compile().unwrap(), state, &"[".repeat(TYPE_LEVELS));
        }
    });
}

#[test]
fn store() {
    let deep = nested("[", "1", "]", TYPE_LEVELS);
    let config = format!("{}\nconst deep = {deep};", sample_text("store/mud.config.ts"));
    let logs = nested("[", &sample_text("store/logs.json"), "]", 60);
    on_small_stacks(|| {
        let store = Store::new().schema(checked("mud.config.ts", &config));
        round_trip(store.compile().unwrap(), &logs, "Hero");
    });
}

#[test]
fn deep_json_that_is_not_of_the_format_is_refused() {
    let packed = gzip(nested("[", "", "]", 100_000));
    on_small_stacks(|| {
        let decoders = [
            Epee::new().compile(),
            Store::new().compile(),
            Psibase::new().type_name("Transaction").compile(),
            Neo::new().compile(),
        ];
        for decoder in decoders.map(Result::unwrap) {
            let deepest = nested(r#"{"a":"#, "[]", "}", JSON_LEVELS);
            for error in
                [decoder.encode(deepest).unwrap_err(), decoder.decode(&packed).unwrap_err()]
            {
                assert_ne!(error.kind(), ErrorKind::Unreadable, "{error}");
            }
        }
    });
}

#[test]
fn source_that_nests_without_brackets_is_checked() {
    let chain = format!("namespace: {}", nested("!", "x", "", 100_000));
    let references = format!("a: {}", nested("&", "u8", "", 29_900));
    let sources = [
        ("mud.config.ts", mud_config("", &chain), "store/not-static"),
        ("lib.rs", rust_contract("", &references), "near/unknown-class"),
    ];
    on_small_stacks(|| {
        for (name, text, rule) in &sources {
            let findings = Schema::from_text(name, text).check().unwrap();
            assert!(findings.iter().any(|finding| finding.rule() == *rule), "{findings:?}");
        }
    });
}

#[test]
fn schemas_are_opened_from_packages_and_manifests() {
    let scratch = Scratch::new();
    scratch.write("lib.rs", rust_contract("", "a: u8"));
    let deep = nested("[", "", "]", 70);
    let manifest = format!("[package]\nname = 'a'\nmetadata = {deep}\n[lib]\npath = 'lib.rs'\n");
    let manifest = scratch.write("Cargo.toml", manifest);
    on_small_stacks(|| {
        let near = Near::new().schema(Schema::open(&manifest).unwrap());
        assert_eq!(near.decode(near_state([("STATE", [7])])).unwrap().json(), r#"{"a":7}"#);
        let package = Schema::open(project_path("testdata/psibase/Bank.psi")).unwrap();
        let bank = Psibase::new().schema(package).action("open");
        assert_eq!(bank.decode("040007000000").unwrap().json(), r#"{"token":7}"#);
    });
}
