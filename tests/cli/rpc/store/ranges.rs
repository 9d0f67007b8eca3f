//! Ranges of blocks, from the last one backwards.

use super::*;

#[test]
fn it_reads_like_the_saved_reply() {
    let node = Chain::sample().serve(|request| is_wider(request, 4).then(|| refuse(TOO_WIDE)));
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE, "--events"]);
}

#[test]
fn too_much_halves_the_range_with_no_second_try() {
    let refusals: [fn() -> Answer; 10] = [
        || refuse(TOO_WIDE),
        || refuse((200, -32005, "query returned more than 10000 results")),
        || refuse((400, -32600, "up to a 500 block range")),
        || refuse((413, -32614, "limited to a 10,000 range")),
        || refuse((503, -32005, "Too many logs requested")),
        || refuse((500, -32020, "backend response too large")),
        || refuse((200, 1, "words that nobody has seen")),
        || Answer::body(408, ""),
        || Answer::body(504, "<html>Gateway Time-out</html>"),
        || Answer::CutShort,
    ];
    for refusal in refusals {
        let node = Chain::sample().serve(move |request| is_wider(request, 101).then(refusal));
        assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
        assert_eq!(ranges_asked_of(&node), [0..=200, 100..=200, 0..=99]);
    }
}

#[test]
fn not_now_repeats_the_same_range() {
    let refusals: [Refusal; 9] = [
        (429, -32090, "call limit exhausted, retry in 10s"),
        (200, 429, "compute units per second capacity"),
        (200, -32007, "25/second"),
        (200, -32012, "6000/sec"),
        (200, -32000, "Request limit reached"),
        (200, -32005, "project ID request rate exceeded"),
        (200, -32602, "block range extends beyond current head block"),
        (400, -32602, "block is out of range"),
        (400, -32019, "not there yet"),
    ];
    for refusal in refusals {
        let node = Chain::sample().serve(move |it| (it.number == 2).then(|| refuse(refusal)));
        assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);
        assert_eq!(ranges_asked_of(&node), [0..=200, 0..=200], "{refusal:?}");
    }
}

#[test]
fn a_refusal_of_access_or_of_the_method_ends_the_fetch() {
    let refusals = [
        ((200, -32601, "method not found"), 1),
        ((401, -32000, "unknown key"), 2),
        ((403, -32000, "not on this plan"), 2),
    ];
    for (refusal, status) in refusals {
        let node = Chain::sample().serve(refuse_up_to(LATEST_BLOCK, refusal));
        assert_fails(fetch(&node.url(), &[]), status, refusal.2);
        assert_eq!(ranges_asked_of(&node), [0..=200]);
    }
}

#[test]
fn a_page_of_exactly_1000_logs_is_asked_for_in_halves() {
    let chain = Chain::sample().with_many_logs(100);
    chain.assert_is_fetched(&chain.serve_capped());
}

#[test]
fn one_block_of_exactly_1000_logs_is_kept_with_a_warning() {
    let node = Chain::sample().with_many_logs(1200).serve_capped();
    let outcome = fetch(&node.url(), &["--events"]).exits(0);
    assert!(outcome.stderr.contains("block 100 may be cut off"), "{}", outcome.stderr);
    assert_eq!(outcome.json().as_array().unwrap().len(), Chain::sample().logs.len() + 1000);
}

#[test]
fn a_doubling_that_is_refused_makes_the_next_one_rarer() {
    let node = Chain::sample().serve(|request| is_wider(request, 4).then(|| refuse(TOO_WIDE)));
    fetch(&node.url(), &["--from-block", "73"]).exits(0);
    let widths: Vec<u64> = ranges_asked_of(&node).iter().map(width).collect();
    let runs: Vec<usize> = widths.split(|&width| width > 4).map(<[_]>::len).collect();
    assert_eq!(runs, [0, 0, 0, 0, 0, 3, 6, 12, 11]);
}

#[test]
fn ranges_grow_again_past_a_crowded_stretch() {
    let is_too_much = |blocks: &RangeInclusive<u64>| *blocks.end() > 190 && width(blocks) > 2;
    let node = Chain::sample()
        .serve(move |request| is_too_much(&blocks_of(request)?).then(|| refuse(TOO_WIDE)));
    assert_reads_like(|options| fetch(&node.url(), options), &["store", SAMPLE]);

    let mut served = ranges_asked_of(&node);
    served.retain(|blocks| !is_too_much(blocks));
    assert!(served.iter().any(|blocks| width(blocks) > 10), "{served:?}");
    assert!(served.iter().rev().cloned().flatten().eq(0..=LATEST_BLOCK), "{served:?}");
}

#[test]
fn a_long_chain_is_read_back_only_to_the_deployment() {
    let chain = Chain { logs: Vec::new(), latest_block: 20_000_000 }.with_store(STORE, 19_980_000);
    let node = chain.serve(|request| is_wider(request, 1000).then(|| refuse(TOO_WIDE)));
    chain.assert_is_fetched(&node);
    assert!(node.requests().len() < 100, "{} requests", node.requests().len());
}

#[test]
fn several_stores_are_read_back_to_the_oldest_and_no_pruned_block_is_needed() {
    let chain = Chain { logs: Vec::new(), latest_block: LATEST_BLOCK };
    let chain = chain.with_store(STORE, 170).with_store(OTHER_STORE, 60);
    let node = chain.serve(refuse_up_to(59, (200, 4444, "pruned history unavailable")));
    let scratch = Scratch::new();
    let whole = scratch.write("whole.json", json!(chain.logs).to_string());
    let fetch =
        |options: &[&str]| fetch(&node.url(), &[options, &["--address", OTHER_STORE]].concat());
    assert_reads_like(fetch, &["store", &whole]);

    let node = chain.serve(refuse_up_to(99, (200, 4444, "pruned history unavailable")));
    let options = ["--address", OTHER_STORE, "--save", &scratch.path("saved.json")];
    let outcome = self::fetch(&node.url(), &options);
    assert!(outcome.stderr.contains("--from-block 100"), "{}", outcome.stderr);
    assert_fails(outcome, 1, &format!("--block 99 and only --address {OTHER_STORE};"));
}

#[test]
fn the_options_bound_the_range() {
    let node = Node::start(answer);
    let fetch = |options: &[&str]| fetch(&node.url(), &[options, &["--from-block", "10"]].concat());
    assert_reads_like(fetch, &["store", SAMPLE, "--block", "14"]);
    assert_eq!(ranges_asked_of(&node), [10..=14]);
}

#[test]
fn a_block_after_the_latest_is_a_wrong_call() {
    let node = Node::start(answer);
    for option in ["--from-block", "--block"] {
        assert_fails(fetch(&node.url(), &[option, &(LATEST_BLOCK + 1).to_string()]), 2, option);
    }
}

#[test]
fn an_address_without_a_contract_is_not_searched_for() {
    let node = Node::start(answer);
    let outcome = fetch(&node.url(), &["--address", OTHER_STORE]);
    assert_fails(outcome, 2, &format!("no contract at {OTHER_STORE}"));
    assert_eq!(ranges_asked_of(&node), []);
}

#[test]
fn a_node_that_gives_no_code_still_gives_logs() {
    let chain = Chain::sample();
    let no_method = || refuse((200, -32601, "method not found"));
    let node = chain.serve(move |request| (request.method == "eth_getCode").then(no_method));
    chain.assert_is_fetched(&node);
}

#[test]
fn only_one_block_is_tried_again_and_it_is_not_skipped() {
    let node = Chain::sample().serve(refuse_up_to(12, (200, -32005, "response too large")));
    assert_fails(fetch(&node.url(), &[]), 1, "12 to 12");
    let ranges = ranges_asked_of(&node);
    let repeated: Vec<_> = ranges.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).collect();
    assert_eq!(repeated, [vec![12..=12; 6]]);
}

#[test]
fn a_fetch_that_failed_goes_on_from_the_block_that_it_names() {
    let scratch = Scratch::new();
    let saved = scratch.path("saved.json");
    let fail_at = |block, options: &[&str]| {
        let node = Chain::sample().serve(refuse_up_to(block, (200, -32000, "disk failure")));
        let outcome = fetch(&node.url(), &[options, &["--save", &saved]].concat());
        assert_fails(outcome, 1, &format!("again with --block {block};"));
    };
    fail_at(13, &[]);
    fail_at(11, &["--block", "13"]);
    fetch(&Node::start(answer).url(), &["--block", "11", "--save", &saved]).succeeds_quietly();

    let (first, second) = (format!("{saved}.part"), format!("{saved}.part2"));
    let joined = decode(&["store", "--events", &first, &second, &saved], "");
    let expected = decode(&["store", "--events", SAMPLE], "");
    assert_eq!(joined.succeeds_quietly().json(), expected.json());
}
