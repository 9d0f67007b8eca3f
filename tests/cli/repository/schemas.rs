//! Small schemas of each format. Most have a `u32` or a `uint32` for a test to change.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub const EPEE: &str = r#"{"epee": 1, "root": "Vote", "types": {"Vote": {"weight": "u32"}}}"#;

/// It has several lines, since git sees a rename by the lines that stay.
pub const MUD: &str = r#"import { defineWorld } from "@latticexyz/world";
export default defineWorld({
  tables: {
    Score: {
      schema: { player: "address", points: "uint32" },
      key: ["player"],
    },
  },
});
"#;

pub const MUD_WITH_IMPORT: &str = r#"import { defineWorld } from "@latticexyz/world";
import { tables } from "../common/tables";
export default defineWorld({ tables });
"#;

pub const MUD_TABLES: &str = r#"export const tables = {
  Score: { schema: { player: "address", points: "uint32" }, key: ["player"] },
};
"#;

pub const PSIBASE: &str = r#"{"service": "bank", "types": {}, "actions": {"credit":
  {"params": {"Object": {"amount": {"Int": {"bits": 32, "isSigned": false}}}}}}}"#;

pub const NEO: &str = r#"{"storage": {"Supply": {"key": {"prefix": 1}, "value": "Integer"}}}"#;

pub const NEAR_JS: &str = r#"import { NearBindgen } from "near-sdk-js";
@NearBindgen({})
class Counter { count: number = 0; }
"#;

/// The source of a Rust contract whose state holds an `Account`, which `header` brings in.
pub fn near_rust(header: &str) -> String {
    format!(
        "use near_sdk::near;\n{header}\n\
         #[near(contract_state)]\npub struct Vault {{ owner: Account }}\n"
    )
}

pub const ACCOUNT: &str = "#[derive(BorshSerialize, BorshDeserialize)]
pub struct Account { balance: u32 }
";

pub fn manifest(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"1.0.0\"\nedition = \"2021\"\n")
}

pub fn contract_manifest(dependencies: &str) -> String {
    let library = "[lib]\ncrate-type = [\"cdylib\"]";
    format!("{}{library}\n[dependencies]\nnear-sdk = \"5\"\n{dependencies}\n", manifest("vault"))
}

/// A psibase package with the one service `bank`.
pub fn package(schema: &str) -> Vec<u8> {
    let service = format!(r#"{{"flags": [], "schema": {schema}}}"#);
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("meta.json", r#"{"name": "Bank"}"#), ("service/bank.json", &service)] {
        zip.start_file(name, options).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
