//! `--tx`: one block's logs, and the records as they were before it.

use super::contract::*;
use super::*;

fn fetch_tx(node: &Node, hash: &str, options: &[&str]) -> Outcome {
    decode(&[&["store", "--rpc", &node.url(), "--tx", hash], options].concat(), "")
}

/// The hash of the sample's one transaction in `block`.
fn hash_in(block: u64) -> String {
    let logs = Chain::sample().logs;
    let log = logs.iter().find(|log| quantity(&log["blockNumber"]) == block).unwrap();
    log["transactionHash"].as_str().unwrap().to_owned()
}

#[track_caller]
fn assert_is_replayed(chain: &Chain, node: &Node, hash: &str, options: &[&str]) {
    let scratch = Scratch::new();
    let whole = chain.write(&scratch);
    let fetch =
        |options: &[&str]| decode(&[&["store", "--rpc", &node.url()], options].concat(), "");
    assert_reads_like(fetch, &[&["store", &whole, "--tx", hash], options].concat());
}

fn answer_receipt(receipt: Value) -> impl Fn(&Request) -> Option<Answer> {
    move |it| (it.method == "eth_getTransactionReceipt").then(|| Answer::result(receipt.clone()))
}

#[test]
fn every_transaction_equals_its_replay() {
    // The first is the one that makes the Store, so its old records are `0x`.
    let chain = Chain { logs: Vec::new(), latest_block: LATEST_BLOCK }.with_store(STORE, 0);
    let mut first = chain.clone();
    first.logs[0]["blockNumber"] = json!("0xa");
    first.logs[0]["logIndex"] = json!("0x9");
    assert_is_replayed(&first, &first.serve(|_| None), &hash_in(10), &[]);
    for block in 11..=18 {
        assert_is_replayed(&Chain::sample(), &Node::start(answer), &hash_in(block), &[]);
    }
}

#[test]
fn it_asks_for_one_block_and_saves_its_logs_without_the_receipt() {
    let (node, scratch) = (Node::start(answer), Scratch::new());
    let saved = scratch.path("saved.json");
    let events = fetch_tx(&node, &hash_in(14), &["--save", &saved]).succeeds_quietly().json();
    assert_eq!(events[0]["old"], json!({"level": 1, "gold": "100"}));
    let methods =
        ["eth_getTransactionReceipt", "eth_getLogs", "eth_blockNumber", "eth_call", "eth_call"];
    assert_eq!(methods_asked_of(&node), methods);
    assert_eq!(node.requests()[1].params[0]["address"], STORE);
    assert_eq!(ranges_asked_of(&node), [14..=14]);
    assert_eq!(calls_of(&node), [Call::registration(hero_id()), Call::record(hero_id(), 1, 13)]);
    assert!(!std::fs::read_to_string(saved).unwrap().contains("status"));
}

#[test]
fn an_earlier_transaction_of_the_block_counts_and_a_record_is_asked_for_once() {
    // Hero 2 gets an item in block 15; its gold and its first write are moved there too.
    let mut chain = Chain::sample();
    for log in &mut chain.logs {
        let (transaction, hash) = match quantity(&log["blockNumber"]) {
            12 => (0, hash_in(12)),
            15 => (1, hash_in(15)),
            16 => (2, hash_in(15)),
            _ => continue,
        };
        log["blockNumber"] = json!("0xf");
        log["transactionIndex"] = json!(transaction);
        log["transactionHash"] = json!(hash);
    }
    let node = chain.serve(|_| None);
    assert_is_replayed(&chain, &node, &hash_in(15), &[]);
    assert_eq!(calls_of(&node), [Call::registration(hero_id()), Call::record(hero_id(), 2, 14)]);
}

#[test]
fn an_off_chain_record_is_not_asked_for() {
    let chain = Chain::sample().with_off_chain_positions();
    let node = chain.serve(|_| None);
    assert_is_replayed(&chain, &node, &hash_in(17), &[]);
    assert_eq!(calls_of(&node)[2..], [Call::record(hero_id(), 3, 16)]);
}

#[test]
fn table_and_address_narrow_the_calls() {
    let node = Node::start(answer);
    fetch_tx(&node, &hash_in(17), &["--table", "Position"]).succeeds_quietly();
    let calls = [Call::registration(position_id()), Call::record(position_id(), 3, 16)];
    assert_eq!(calls_of(&node), calls);

    let chain = Chain::sample().with_store(OTHER_STORE, 0);
    for (options, asked) in
        [(&[][..], json!([OTHER_STORE, STORE])), (&["--address", STORE], json!(STORE))]
    {
        let node = chain.serve(|_| None);
        assert_is_replayed(&chain, &node, &hash_in(17), options);
        assert_eq!(node.requests()[1].params[0]["address"], asked);
    }
}

#[test]
fn a_table_that_the_transaction_leaves_alone_is_told_from_a_mistyped_one() {
    let node = Node::start(answer);
    let outcome = fetch_tx(&node, &hash_in(14), &["--table", "app__Position"]);
    assert_eq!(assert_warns(outcome, &[&hash_in(14)]), json!([]));
    assert_fails(fetch_tx(&node, &hash_in(14), &["--table", "app__Positon"]), 2, "app__Positon");
}

#[test]
fn a_wrong_call_fails_before_any_request() {
    let node = Node::start(answer);
    assert_fails(fetch_tx(&node, "0x1234", &[]), 2, "--tx");
    for option in ["--from-block", "--block"] {
        assert_fails(fetch_tx(&node, &hash_in(14), &[option, "14"]), 2, option);
    }
    assert_eq!(node.requests().len(), 0);
}

#[test]
fn an_unknown_or_pending_transaction_is_an_error() {
    assert_fails(fetch_tx(&Node::start(answer), &word(7), &[]), 1, "null");
    let node = Chain::sample().serve(answer_receipt(json!({"blockNumber": null, "logs": []})));
    assert_fails(fetch_tx(&node, &word(7), &[]), 2, "pending");
}

#[test]
fn a_transaction_that_reverted_or_wrote_nothing_gives_an_empty_result() {
    let transfer = json!({"address": STORE, "topics": [format!("0x{}", word(1))], "data": "0x"});
    for (status, logs, words) in
        [("0x0", json!([]), "reverted"), ("0x1", json!([transfer]), &word(7))]
    {
        let receipt = json!({"status": status, "blockNumber": "0xe", "logs": logs});
        let (node, scratch) = (Chain::sample().serve(answer_receipt(receipt)), Scratch::new());
        let saved = scratch.path("saved.json");
        let outcome = fetch_tx(&node, &word(7), &["--table", "app__Hero", "--save", &saved]);
        assert_eq!(assert_warns(outcome, &[words]), json!([]));
        assert_eq!(node.requests().len(), 1);
        assert_eq!(decode(&["store", &saved, "--tx", &word(7)], "").exits(0).json(), json!([]));
    }
}

#[test]
fn a_node_without_old_state_is_asked_once_and_gives_the_new_values() {
    for refusal in [NO_OLD_STATE, (403, -32000, "archive requests are not on this plan")] {
        let node = Chain::sample().serve(for_records(move || refuse(refusal)));
        let outcome = fetch_tx(&node, &hash_in(18), &[]);
        let events = assert_warns(outcome, &[refusal.2, "archive node", "old values"]);
        assert_eq!((&events[0]["old"], &events[0]["value"]["name"]), (&json!({}), &json!("Wren")));
        assert_eq!(calls_of(&node)[2..], [Call::record(hero_id(), 4, 17)]);
    }
}

#[test]
fn not_now_is_waited_for_and_is_never_taken_for_a_refusal() {
    let node =
        Chain::sample().serve(|it| (it.number == 4).then(|| refuse((429, 429, "slow down"))));
    assert_is_replayed(&Chain::sample(), &node, &hash_in(14), &[]);
    let node = Chain::sample().serve(for_records(|| Answer::body(429, "").retry_after(86_400)));
    assert_fails(fetch_tx(&node, &hash_in(14), &[]), 2, "try later");
}

#[test]
fn an_old_record_that_does_not_fit_is_unknown() {
    let node =
        Chain::sample().serve(for_records(|| Answer::result(json!(returned("01", ZERO, "")))));
    let events = assert_warns(fetch_tx(&node, &hash_in(14), &[]), &["does not fit"]);
    assert_eq!(events[0]["old"], json!({}));
}

#[test]
fn the_zeros_of_a_table_that_is_not_registered_are_no_old_values() {
    let zeros = || Answer::result(json!(returned("", ZERO, "")));
    let node = Chain::sample().serve(for_calls(zeros));
    let events = assert_warns(fetch_tx(&node, &hash_in(14), &["-s", CONFIG]), &["old values"]);
    assert_eq!(events[0]["old"], json!({}));
}

#[test]
fn a_block_without_the_logs_of_the_receipt_is_reported() {
    let node = Chain::sample().serve(|it| blocks_of(it).map(|_| Answer::result(json!([]))));
    assert_warns(fetch_tx(&node, &hash_in(14), &[]), &["fewer logs in block 14"]);
    let node = Chain::sample().serve(refuse_up_to(14, (200, 4444, "pruned history unavailable")));
    assert_fails(fetch_tx(&node, &hash_in(14), &[]), 1, "ask an archive node");
}
