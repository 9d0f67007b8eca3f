//! `-o sql`, loaded into a real SQLite and compared with `-o jsonl`.

use std::collections::BTreeMap;

use rusqlite::Connection;
use rusqlite::types::Value as Cell;
use serde_json::json;
use serde_json::value::RawValue;

use crate::support::{decode, project_path, read_text};

pub type Members<'j> = BTreeMap<String, &'j RawValue>;

pub struct Table {
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

pub fn load(sql: &str) -> Connection {
    let database = Connection::open_in_memory().unwrap();
    database.execute_batch(sql).unwrap_or_else(|fault| panic!("{fault} in:\n{sql}"));
    assert!(database.is_autocommit(), "the transaction is still open");
    database
}

fn query(database: &Connection, sql: &str) -> Vec<Vec<Cell>> {
    let mut statement = database.prepare(sql).unwrap();
    let width = statement.column_count();
    let rows = statement.query_map([], |row| (0..width).map(|index| row.get(index)).collect());
    rows.unwrap().map(Result::unwrap).collect()
}

/// In the order in which they were created.
pub fn tables(database: &Connection) -> Vec<Table> {
    let read = |row: &Vec<Cell>| {
        let Cell::Text(name) = row[0].clone() else { panic!("a table has no name") };
        let select = format!("SELECT * FROM main.\"{}\"", name.replace('"', "\"\""));
        let statement = database.prepare(&select).unwrap();
        let columns = statement.column_names().map(String::from).collect();
        Table { name, columns, rows: query(database, &select) }
    };
    query(database, "SELECT name FROM sqlite_master ORDER BY rowid").iter().map(read).collect()
}

/// What the manual promises for a JSON value.
pub fn cell(json: &RawValue) -> Cell {
    let json = json.get();
    match json.as_bytes()[0] {
        b'n' => Cell::Null,
        b't' => Cell::Integer(1),
        b'f' => Cell::Integer(0),
        b'"' => Cell::Text(serde_json::from_str(json).unwrap()),
        b'[' | b'{' => Cell::Text(json.to_owned()),
        _ if json.contains(['.', 'e', 'E']) => Cell::Real(json.parse().unwrap()),
        _ => json.parse().map_or(Cell::Text(json.to_owned()), Cell::Integer),
    }
}

pub fn members(json: &str) -> Option<Members<'_>> {
    serde_json::from_str(json).ok()
}

fn elements(json: &str) -> Option<Vec<&RawValue>> {
    serde_json::from_str(json).ok()
}

/// The cells that a record's `key` or `value` is spread over, by their unqualified names.
fn parts<'j>(member: &str, json: &'j RawValue) -> Members<'j> {
    match (members(json.get()), elements(json.get())) {
        (Some(members), _) if member == "key" || !members.is_empty() => members,
        (_, Some(parts)) if member == "key" && parts.len() <= 4 => {
            (1..).map(|number| format!("key{number}")).zip(parts).collect()
        }
        _ => [(member.to_owned(), json)].into(),
    }
}

/// The row for `record`. It fails if a member has no column.
fn expected_row(record: &Members<'_>, columns: &[String], found: &[Cell]) -> Vec<Cell> {
    let position = |name: &str| columns.iter().position(|column| column == name);
    let mut row = vec![Cell::Null; columns.len()];
    for (member, &json) in record.iter().filter(|(member, _)| *member != "table") {
        // JSON does not tell a setting, whose value stays whole, from other records.
        let is_whole = position(member).is_some_and(|index| found[index] == cell(json));
        let is_spread = ["key", "value"].contains(&member.as_str()) && !is_whole;
        let cells = if is_spread { parts(member, json) } else { [(member.clone(), json)].into() };
        for (name, json) in cells {
            let index = position(&format!("{member}.{name}")).or(position(&name));
            row[index.unwrap_or_else(|| panic!("no {name} in {columns:?}"))] = cell(json);
        }
    }
    row
}

/// The SQL of a `call` and its JSON Lines.
fn both_views(call: &str) -> [String; 2] {
    let status = call.starts_with("diff").into();
    ["sql", "jsonl"].map(|view| {
        let args: Vec<&str> = call.split(' ').chain(["-o", view]).collect();
        decode(&args, "").exits(status).text()
    })
}

fn assert_rows(table: &Table, records: &[Members<'_>]) {
    assert_eq!(table.rows.len(), records.len(), "rows of {}", table.name);
    for (row, record) in table.rows.iter().zip(records) {
        assert_eq!(*row, expected_row(record, &table.columns, row), "in {}", table.name);
    }
}

#[test]
fn every_member_of_every_record_is_a_cell() {
    for call in [
        "epee testdata/epee/p2p.pcap",
        "store testdata/store/logs.json",
        "store testdata/store/logs.json --events",
        "store testdata/store/logs.json --raw",
        "psibase testdata/psibase/snapshot.bin",
        "neo testdata/neo/findstorage.json",
        "neo testdata/neo/findstorage.json -s testdata/neo/token.schema.json",
        "neo testdata/neo/gas.txt --native gas",
        "near testdata/near/state.json",
        "near testdata/near/rust-state.json -s testdata/near/lib.rs",
        "diff near testdata/near/state.json testdata/near/state-later.json",
        "diff store testdata/store/logs.json testdata/store/logs-later.json",
    ] {
        let [sql, lines] = both_views(call);
        let mut expected: BTreeMap<String, Vec<Members<'_>>> = BTreeMap::new();
        for record in lines.lines().map(|line| members(line).unwrap()) {
            let table = serde_json::from_str(record["table"].get()).unwrap();
            expected.entry(table).or_default().push(record);
        }
        let tables = tables(&load(&sql));
        assert!(!tables.is_empty() && tables.len() == expected.len(), "tables of {call}");
        tables.iter().for_each(|table| assert_rows(table, &expected[&table.name]));
    }
}

#[test]
fn values_are_the_rows_of_one_table() {
    for call in [
        "epee testdata/epee/get_outs.bin",
        "epee testdata/epee/vote.bin testdata/epee/get_blocks.bin",
        "psibase testdata/psibase/credit.hex --action credit -s testdata/psibase/bank.json",
    ] {
        let [sql, lines] = both_views(call);
        let as_record = |line| [("value".to_owned(), serde_json::from_str(line).unwrap())].into();
        let [table] = &tables(&load(&sql))[..] else { panic!("{call} is not one table") };
        assert_eq!(table.name, "value");
        assert_rows(table, &lines.lines().map(as_record).collect::<Vec<_>>());
    }
}

/// The SQL for a NEAR contract with one vector, `list`, whose only element is this JSON.
fn sql_of_element(json: &str) -> String {
    let entries = [("STATE", r#"{"list":{"prefix":"p","length":1}}"#), ("p\0\0\0\0", json)];
    let base64 = |text| base64_simd::STANDARD.encode_to_string(text);
    let entries = entries.map(|(key, value)| json!({"key": base64(key), "value": base64(value)}));
    decode(&["near", "-o", "sql"], json!({"values": entries}).to_string()).exits(0).text()
}

#[test]
fn no_number_is_rounded() {
    let text = |digits: &'static str| (digits, Cell::Text(digits.to_owned()));
    for (json, expected) in [
        ("-9223372036854775808", Cell::Integer(i64::MIN)),
        ("9223372036854775807", Cell::Integer(i64::MAX)),
        text("9223372036854775808"),
        text("-9223372036854775809"),
        ("2.0", Cell::Real(2.0)),
        ("0.1", Cell::Real(0.1)),
        ("5e-324", Cell::Real(5e-324)),
        ("-1.7976931348623157e308", Cell::Real(f64::MIN)),
        text("1e400"),
        text("1e-400"),
        text("0.12345678901234567890123"),
        (r#""007""#, Cell::Text("007".to_owned())),
    ] {
        let database = load(&sql_of_element(&format!(r#"{{"n":{json}}}"#)));
        assert_eq!(query(&database, "SELECT n FROM list"), [[expected]]);
    }
}

#[test]
fn a_float_that_is_no_number_is_text_as_in_json() {
    let storage = "0x011101010101020101 04 016e 09 000000000000f87f".replace(' ', "");
    let database = load(&decode(&["epee", &storage, "-o", "sql"], "").exits(0).text());
    assert_eq!(query(&database, "SELECT n FROM value"), [[Cell::Text("NaN".to_owned())]]);
}

#[test]
fn more_members_than_sqlite_has_columns_are_kept() {
    let members: Vec<String> = (0..2_500).map(|n| format!("\"m{n}\":\"\u{202e}{n}\"")).collect();
    let database = load(&sql_of_element(&format!("{{{}}}", members.join(","))));
    let cells = query(&database, r#"SELECT m0, "$more" ->> 'm2499' FROM list"#);
    assert_eq!(cells, [["\u{202e}0", "\u{202e}2499"].map(|text| Cell::Text(text.to_owned()))]);
}

#[test]
fn long_lists_and_empty_ones_load() {
    for count in [0, 20_000] {
        let field = format!("0x{}", "0000002a".repeat(count));
        let call = "store -s testdata/store/mud.config.ts --record Hero --field items -o sql";
        let sql = decode(&call.split(' ').collect::<Vec<_>>(), field).exits(0).text();
        assert_eq!(query(&load(&sql), "SELECT * FROM value"), vec![[Cell::Integer(42)]; count]);
    }
}

#[test]
fn an_input_that_fails_prints_no_sql() {
    let args = ["epee", "testdata/epee/vote.bin", "0x0111010101010201010401", "-o", "sql"];
    assert_eq!(decode(&args, "").exits(1).text(), "");
}

#[test]
fn lines_are_committed_only_if_all_decode() {
    let args = ["psibase", "--type", "u8", "--lines", "-o", "sql"];
    let sound = load(&decode(&args, "0x07\n0x08\n").exits(0).text());
    assert_eq!(query(&sound, "SELECT * FROM value"), [[Cell::Integer(7)], [Cell::Integer(8)]]);
    assert!(tables(&load(&decode(&args, "0x07\n0x0809\n").exits(1).text())).is_empty());
}

#[test]
fn a_warning_stops_the_load_only_with_strict() {
    let (args, joined) =
        (["psibase", "--type", "u32", "-o", "sql", "--strict"], "0x0700\n0x0000\n");
    assert_eq!(tables(&load(&decode(&args[..5], joined).exits(0).text())).len(), 1);
    assert!(tables(&load(&decode(&args, joined).exits(1).text())).is_empty());
}

#[test]
fn a_database_that_is_in_the_way_stays_as_it_was() {
    let [sql, _] = both_views("near testdata/near/state.json");
    for (setup, rows) in [
        ("CREATE TABLE LOG (key, value); INSERT INTO LOG VALUES (7, 'mine')", 1),
        ("PRAGMA encoding = 'UTF-16'; CREATE TABLE mine (a)", 0),
    ] {
        let database = load(setup);
        // As the `sqlite3` shell does, this goes on after an error.
        let faults: Vec<String> = sql
            .split_inclusive(";\n")
            .filter_map(|statement| Some(database.execute_batch(statement).err()?.to_string()))
            .collect();
        assert!(faults.iter().any(|fault| fault.contains("nothing was loaded")), "{faults:?}");
        let row_counts: Vec<_> = tables(&database).iter().map(|table| table.rows.len()).collect();
        assert_eq!(row_counts, [rows]);
    }
}

#[test]
fn the_manuals_join_gives_what_it_shows() {
    let page = read_text(&project_path("docs/store.md"));
    let mut lines = page.lines().skip_while(|line| !line.starts_with("sqlite3 world.db"));
    let join = lines.next().unwrap().split('\'').nth(1).unwrap();
    let shown: Vec<&str> = lines.map_while(|line| line.strip_prefix("# ")).collect();
    let [sql, _] = both_views("store testdata/store/logs.json");
    let printed = query(&load(&sql), &format!("SELECT concat_ws('|', name, x, y) FROM ({join})"));
    assert!(!shown.is_empty());
    assert_eq!(printed, Vec::from_iter(shown.iter().map(|&line| [Cell::Text(line.to_owned())])));
}
