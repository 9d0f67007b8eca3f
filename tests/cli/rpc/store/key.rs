//! `--key`: a row from `getRecord`, with no logs.

use super::contract::*;
use super::*;

fn fetch_hero(node: &Node, options: &[&str]) -> Outcome {
    fetch(&node.url(), &[&["--table", "app__Hero", "--key", "2"], options].concat())
}

#[test]
fn a_row_takes_four_requests_and_equals_the_replayed_one() {
    let node = Node::start(answer);
    let from_file = ["store", SAMPLE, "--table", "app__Hero", "--key", "2"];
    assert_reads_like(|options| fetch(&node.url(), options), &from_file);
    assert_eq!(methods_asked_of(&node), ["eth_blockNumber", "eth_call", "eth_call", "eth_call"]);
    let data = format!("0xcc49db7e{}{}{}{}", hero_id(), word(0x40), word(1), word(2));
    assert_eq!(node.requests()[3].params, json!([{"to": STORE, "data": data}, "0xc8"]));
}

#[test]
fn each_key_is_read_once_at_the_block_and_the_registration_at_the_latest() {
    let node = Node::start(answer);
    let options = ["--table", "Hero", "-s", CONFIG, "--block", "14"];
    let keys = ["--key", "3", "--key", "1", "--key", "0x3"];
    let from_file = [&["store", SAMPLE][..], &options, &keys].concat();
    assert_reads_like(|options| fetch(&node.url(), options), &from_file);
    let record = |key| Call::record(hero_id(), key, 14);
    assert_eq!(calls_of(&node), [Call::registration(hero_id()), record(1), record(3)]);
}

#[test]
fn a_name_gives_the_ids_to_ask_for() {
    let both = |namespace, name| ["ot", "tb"].map(|kind| table_id(kind, namespace, name)).to_vec();
    let unknown = table_id("tb", "a", "b");
    let names = [
        ("Hero", both("", "Hero")),
        ("a__b__c", both("a", "b__c")),
        ("aVeryLongNamespace__AnEvenLongerTableName", both("aVeryLongNames", "AnEvenLongerTabl")),
        (&format!("0x{unknown}"), vec![unknown.clone()]),
        ("Balances", vec![table_id("tb", "world", "Balances")]),
    ];
    for (name, ids) in names {
        let node = Node::start(answer);
        let outcome = fetch(&node.url(), &["--table", name, "--key", "1"]);
        assert!(outcome.stderr.contains("`namespace__Name`"), "{}", outcome.stderr);
        assert_fails(outcome, 2, "no such table");
        assert_eq!(calls_of(&node), Vec::from_iter(ids.into_iter().map(Call::registration)));
    }
}

#[test]
fn a_pattern_that_the_config_settles_is_one_table() {
    let node = Node::start(answer);
    let from_file = ["store", SAMPLE, "--table", "app__H*", "-s", CONFIG, "--key", "2"];
    assert_reads_like(|options| fetch(&node.url(), options), &from_file);
}

#[test]
fn a_wrong_call_fails_before_any_request() {
    let calls: [(&[&str], &str); 8] = [
        (&[], "--key needs one table"),
        (&["--events"], "--key needs one table"),
        (&["--table", "app__*"], "--key needs one table"),
        (&["--table", "app__*", "-s", CONFIG], "--key needs one table"),
        (&["--table", "app__*", "-s", CONFIG, "--events"], "--key needs one table"),
        (&["--table", "app__Hero", "--table", "app__Position"], "--key needs one table"),
        (&["--table", "app__Hero", "--from-block", "10"], "--from-block"),
        (&["--table", "app__Hero", "--address", OTHER_STORE], "one --address"),
    ];
    let node = Node::start(answer);
    for (options, words) in calls {
        assert_fails(fetch(&node.url(), &[options, &["--key", "1"]].concat()), 2, words);
    }
    let no_address = ["store", "--rpc", &node.url(), "--table", "app__Hero", "--key", "1"];
    assert_fails(decode(&no_address, ""), 2, "--address");
    assert_eq!(node.requests().len(), 0);
}

#[test]
fn a_bad_key_fails_before_any_record_or_log_is_asked_for() {
    let scratch = Scratch::new();
    for mode in [&[][..], &["--events"], &["--events", "--save", &scratch.path("saved.json")]] {
        let node = Node::start(answer);
        assert_fails(fetch_hero(&node, &[mode, &["--key", "seven"]].concat()), 2, "uint32");
        assert!(calls_of(&node).iter().all(|call| call.table == tables_id()));
        assert_eq!(ranges_asked_of(&node), []);
    }
}

#[test]
fn zeros_of_any_length_are_no_row_and_are_saved_as_a_delete() {
    let zeros = [returned(&"00".repeat(19), ZERO, ""), returned("", ZERO, ""), "0x00".to_owned()];
    for zeros in zeros {
        let node = Chain::sample().serve(for_records(move || Answer::result(json!(zeros))));
        let scratch = Scratch::new();
        let saved = scratch.path("saved.json");
        let rows = assert_warns(fetch_hero(&node, &["--save", &saved]), &["no row", "zeros"]);
        assert_eq!(rows, json!([]));

        let text = std::fs::read_to_string(saved).unwrap();
        let last_line: Value = serde_json::from_str(text.lines().last().unwrap()).unwrap();
        let args =
            json!({"tableId": format!("0x{}", hero_id()), "keyTuple": [format!("0x{}", word(2))]});
        let delete = json!({"address": STORE, "eventName": "Store_DeleteRecord", "args": args});
        assert_eq!(last_line, json!({"blockNumber": "200", "records": [delete]}));
    }
}

#[test]
fn a_record_that_does_not_fit_is_an_error() {
    let results = [
        (returned("01", ZERO, ""), "does not fit the schema of app__Hero"),
        (format!("0x{}", word(1)), "staticData"),
    ];
    for (result, words) in results {
        let node = Chain::sample().serve(for_records(move || Answer::result(json!(result))));
        assert_fails(fetch_hero(&node, &[]), 1, words);
    }
}

#[test]
fn an_off_chain_table_is_read_from_its_events() {
    let (chain, scratch) = (Chain::sample().with_off_chain_positions(), Scratch::new());
    let (node, whole) = (chain.serve(|_| None), chain.write(&scratch));
    let from_file = ["store", &whole, "--table", "app__Position", "--key", "3", "--events"];
    assert_fails(fetch(&node.url(), &from_file[2..6]), 2, "add --events");
    assert_reads_like(|options| fetch(&node.url(), options), &from_file);
}

#[test]
fn an_address_or_a_block_without_the_contract_is_named() {
    let node = Node::start(answer);
    let wrong = ["--address", OTHER_STORE, "--table", "app__Hero", "--key", "1"];
    let outcome = decode(&[&["store", "--rpc", &node.url()], &wrong[..]].concat(), "");
    assert_fails(outcome, 2, &format!("no contract at {OTHER_STORE} in block 200"));
    let too_early = format!("no contract at {STORE} in block 9");
    assert_fails(fetch_hero(&node, &["--block", "9"]), 2, &too_early);
    assert_fails(fetch_hero(&node, &["--block", "201"]), 2, "after the node's last block");
}

#[test]
fn a_contract_without_get_record_is_no_store() {
    let answers: [fn() -> Answer; 3] = [
        || Answer::error(3, "0x1234"),
        || Answer::error(-32000, "execution reverted"),
        || Answer::result(json!(format!("0x{}", word(1)))),
    ];
    for answer in answers {
        assert_fails(fetch_hero(&Chain::sample().serve(for_calls(answer)), &[]), 2, "is no Store");
    }
    let node = Chain::sample().serve(for_calls(|| Answer::error(-32601, "method not found")));
    assert_fails(fetch_hero(&node, &[]), 1, "method not found");
}

#[test]
fn only_an_old_block_needs_an_archive_node() {
    let node = Chain::sample().serve(for_records(|| refuse(NO_OLD_STATE)));
    for (block, is_old) in [("14", true), ("200", false)] {
        let outcome = fetch_hero(&node, &["--block", block]);
        assert_eq!(outcome.stderr.contains("archive node"), is_old, "{}", outcome.stderr);
        assert_fails(outcome, 1, NO_OLD_STATE.2);
    }
}

#[test]
fn not_now_repeats_a_call() {
    let node =
        Chain::sample().serve(|it| (it.number == 3).then(|| refuse((429, 429, "slow down"))));
    let from_file = ["store", SAMPLE, "--table", "app__Hero", "--key", "2"];
    assert_reads_like(|options| fetch(&node.url(), options), &from_file);
    let record = || Call::record(hero_id(), 2, LATEST_BLOCK);
    assert_eq!(calls_of(&node)[2..], [record(), record()]);
}
