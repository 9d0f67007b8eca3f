use super::build::Builder;
use super::*;
use crate::diagnostic::{Error, Span};
use crate::event::{Scalar, Sink};

/// One array of `{"n": INDEX}`, each from one byte of its source.
fn long_array(length: usize) -> Model {
    let mut sink = Builder::new(Shape::Value);
    sink.begin_item("input");
    sink.source("", &vec![0; length]);
    sink.begin_array("");
    for index in 0..length {
        sink.begin_object("");
        sink.key("n");
        sink.scalar(Scalar::Unsigned(index as u64), "u8", Span::at(index, 1));
        sink.end_object();
    }
    sink.end_array();
    sink.end_item();
    sink.finish(None)
}

/// One record for each table and text.
fn records(rows: &[(&str, &str)]) -> Model {
    let mut sink = Builder::new(Shape::Records);
    for &(table, text) in rows {
        sink.begin_item(table);
        sink.stored(table, 1, text.len());
        sink.begin_object("");
        sink.key("a \"b\"");
        sink.derived(Scalar::Text(text));
        sink.end_object();
        sink.end_item();
    }
    sink.finish(None)
}

fn place(table: usize, row: usize, path: &[usize]) -> Place {
    Place { table, row, path: path.to_vec() }
}

/// The outcome of a search, and how many steps it took.
fn find(model: &Model, query: &str, from: &Place, direction: Direction) -> (Option<Place>, usize) {
    let (mut search, mut steps) = (Search::new(model, query, from, direction), 0);
    loop {
        steps += 1;
        match search.step(model) {
            Progress::Found(place) => return (Some(place), steps),
            Progress::NotFound => return (None, steps),
            Progress::Unfinished => {}
        }
    }
}

#[test]
fn every_child_is_reached_by_its_index() {
    for length in [0, 1, 63, 64, 65, 128, 129, 1000] {
        let model = long_array(length);
        let root = model.row(0, 0).unwrap().root();
        assert_eq!((root.child_count(), root.children().count()), (length, length));
        assert!(root.child(length).is_none());
        for index in 0..length {
            let child = root.child(index).unwrap();
            assert_eq!(child.json(100).unwrap(), format!("{{\"n\":{index}}}"));
            assert_eq!(child.bytes(), Some(ByteRange { source: 0, range: index..index + 1 }));
            assert_eq!(model.place_of(child.position), place(0, 0, &[index]));
        }
    }
}

#[test]
fn a_long_search_goes_in_slices_and_wraps_around() {
    let (model, middle) = (long_array(100_000), place(0, 0, &[50_000]));
    assert!(model.log.end() < 100_000 * 2 * 15, "a node takes about a dozen bytes");
    for direction in [Direction::Forward, Direction::Backward] {
        for index in [10_000, 49_999, 50_000, 99_999] {
            let (found, _) = find(&model, &index.to_string(), &middle, direction);
            assert_eq!(found, Some(place(0, 0, &[index, 0])));
        }
        let (found, steps) = find(&model, "absent", &middle, direction);
        assert!(found.is_none() && steps > 5);
    }
}

#[test]
fn a_search_finds_the_nearest_match_and_heeds_capitals() {
    let model = records(&[("x", "Ärger"), ("y", "ärger"), ("x", "other"), ("x", "ÄRGER")]);
    let from = place(1, 0, &[0]);
    let next = |query, direction| find(&model, query, &from, direction).0;
    assert_eq!(next("ärg", Direction::Forward), Some(place(0, 2, &[0])));
    assert_eq!(next("ärg", Direction::Backward), Some(place(0, 0, &[0])));
    assert_eq!(next("Ärg", Direction::Forward), Some(place(0, 0, &[0])));
    assert_eq!(next("\"b\"", Direction::Forward), Some(place(0, 1, &[0])));
    assert_eq!(find(&records(&[]), "x", &from, Direction::Forward).0, None);
}

#[test]
fn records_gather_into_tables_and_keep_their_place_in_the_json() {
    let model = records(&[("x", "one"), ("y", "two"), ("x", "three")]);
    let tables = model.tables().iter().map(|table| (&*table.title, table.row_count(), table.bytes));
    assert_eq!(Vec::from_iter(tables), [("x", 2, 8), ("y", 1, 3)]);
    assert_eq!(model.row(0, 1).unwrap().jq_path(&[0]), r#".[2]["a \"b\""]"#);
    assert_eq!(long_array(1).row(0, 0).unwrap().jq_path(&[]), ".");
}

#[test]
fn a_long_text_is_cut_only_beyond_what_was_asked_for() {
    let model = records(&[("x", &"é".repeat(1000))]);
    let node = model.node(&place(0, 0, &[0])).unwrap();
    assert!((11..1000).contains(&node.text(10).chars().count()));
    assert_eq!((node.json(2001), node.json(2002).map(|json| json.len())), (None, Some(2002)));
}

#[test]
fn an_error_closes_what_is_open_and_marks_its_bytes() {
    let mut sink = Builder::new(Shape::Value);
    sink.begin_item("input");
    sink.source("", b"abcd");
    sink.begin_object("");
    sink.key("list");
    sink.begin_array("");
    sink.scalar(Scalar::Bool(true), "", Span::at(0, 1));
    sink.begin_object("");
    sink.key("never given");
    let model = sink.finish(Some(&Error::invalid("bad").at(Span::at(2, 9)).with_excerpt(b"abcd")));
    assert_eq!(model.row(0, 0).unwrap().root().json(100).unwrap(), r#"{"list":[true,{}]}"#);
    let bytes = Some(ByteRange { source: 0, range: 2..4 });
    assert_eq!(model.fault(), Some(&Fault { place: place(0, 0, &[0, 1]), bytes }));
}
