//! What the keys do, on documents that are written as JSON.

use super::*;
use crate::diagnostic::{Result, Warnings};
use crate::event::{Document, Sink};
use crate::json::Json;
use crate::limits::BROWSED_VALUE;

/// Each item's title and JSON.
struct Items(Shape, Vec<(&'static str, String)>);

impl Document for Items {
    fn shape(&self) -> Shape {
        self.0
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, _: &mut Warnings) -> Result<()> {
        for (title, json) in &self.1 {
            sink.begin_item(title);
            Json::parse(json).unwrap().emit(sink);
            sink.end_item();
        }
        Ok(())
    }
}

fn value(json: &str) -> Model {
    Model::read(&mut Items(Shape::Value, vec![("", json.to_owned())]), &mut Warnings::default()).0
}

/// The tables `a` and `b`, with 50 rows each.
fn records() -> Model {
    let record = |number: usize| {
        let value = format!(r#"{{"name": "n{number}", "list": ["e{number}"]}}"#);
        (["a", "b"][number / 50], format!(r#"{{"key": {number}, "value": {value}}}"#))
    };
    let mut items = Items(Shape::Records, (0..100).map(record).collect());
    Model::read(&mut items, &mut Warnings::default()).0
}

fn open(model: &Model) -> Browser<'_> {
    let mut browser = Browser::new(model, &[], None, Screen::PIPE);
    browser.handle(Input::Resize { width: 80, height: 24 });
    browser
}

/// Presses `keys`, and returns the effect of the last.
fn press(browser: &mut Browser<'_>, keys: &str) -> Effect {
    let key = |character| match character {
        '\n' => Key::Enter,
        '\t' => Key::Tab,
        '\x1b' => Key::Esc,
        _ => Key::Char(character),
    };
    keys.chars().fold(Effect::Nothing, |_, character| browser.handle(Input::Key(key(character))))
}

#[track_caller]
fn assert_leads_to(browser: &mut Browser<'_>, keys: &str, path: &str) {
    press(browser, keys);
    assert_eq!(press(browser, "Y"), Effect::Copy(path.to_owned()));
}

#[test]
fn enter_goes_in_and_escape_comes_back() {
    let model = records();
    let browser = &mut open(&model);
    assert_leads_to(browser, "j\njj", ".[52]");
    assert_leads_to(browser, "ll", ".[52].value.name");
    assert_leads_to(browser, "\njj", ".[52].value.list[0]");
    assert_leads_to(browser, "]", ".[53].value.list[0]");
    assert_leads_to(browser, "\x1bG", ".[99].value.name");
    assert_leads_to(browser, "\x1bk", ".[0]");
    assert_eq!(press(browser, "q"), Effect::Quit);
}

#[test]
fn folded_lines_are_passed_over() {
    let model = value(r#"{"a": {"b": 1, "c": [{"d": 2}, {"d": 3}]}, "e": 4}"#);
    let browser = &mut open(&model);
    assert_leads_to(browser, "jjjjj", ".a.c[1]");
    assert_leads_to(browser, "ll", ".a.c[1].d");
    assert_leads_to(browser, "cj", ".e");
    assert_leads_to(browser, "ek", ".a.c[1].d");
    assert_leads_to(browser, "hhhhj", ".e");
    assert_leads_to(browser, "K", ".a");
}

#[test]
fn a_search_goes_through_all_tables_and_around() {
    let model = records();
    let browser = &mut open(&model);
    assert_leads_to(browser, "/n7\n", ".[7].value.name");
    assert!(browser.tree.is_none());
    assert_leads_to(browser, "n", ".[70].value.name");
    assert_leads_to(browser, "NN", ".[79].value.name");
    assert_leads_to(browser, "/e33\n", ".[33].value.list[0]");
    assert_leads_to(browser, "/quux\n", ".[33].value.list[0]");
}

#[test]
fn a_long_search_goes_in_slices_and_any_key_stops_it() {
    let model = value(&format!("[{}\"end\"]", "\"some filling text\",".repeat(200_000)));
    let browser = &mut open(&model);
    press(browser, "/end\n");
    assert!(browser.is_busy());
    assert_leads_to(browser, "j", ".[0]");
    assert!(!browser.is_busy());
    press(browser, "n");
    while browser.is_busy() {
        browser.work();
    }
    assert_leads_to(browser, "k", ".[199999]");
}

#[test]
fn text_is_copied_bare_and_a_container_as_json() {
    let model = value(&format!(r#"{{"a": ["x\ny"], "b": "{}"}}"#, "z".repeat(BROWSED_VALUE + 1)));
    let browser = &mut open(&model);
    assert_eq!(press(browser, "jy"), Effect::Copy(r#"["x\ny"]"#.to_owned()));
    assert_eq!(press(browser, "jy"), Effect::Copy("x\ny".to_owned()));
    assert_eq!(press(browser, "jy"), Effect::Nothing);
}

#[test]
fn a_click_selects_and_a_second_one_opens() {
    let model = records();
    let browser = &mut open(&model);
    browser.handle(Input::Click { column: 2, row: 2 });
    browser.handle(Input::Wheel { column: 60, row: 5, is_up: false });
    assert_leads_to(browser, "", ".[53]");
    browser.handle(Input::Click { column: 70, row: 3 });
    assert_leads_to(browser, "", ".[51].value.list");
    browser.handle(Input::Click { column: 70, row: 3 });
    assert!(browser.tree.is_some());
}
