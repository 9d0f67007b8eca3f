//! The browser's screens for real documents, compared with those in `testdata/snapshots/browser/`.
//!
//! They are tested here because the browser's own layer may use no format.

use std::path::{Path, PathBuf};
use std::{env, fs};

use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;
use ratatui_core::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use crate::diagnostic::{Error, Level, Warnings};
use crate::diff::{Diff, Side};
use crate::event::{Document, Shape};
use crate::formats::{Compile, Open, epee, store};
use crate::input::Input as File;
use crate::output::views::browse::model::Model;
use crate::output::views::browse::{Browser, Input, Key};
use crate::output::{self, Screen, View};

struct Sample {
    model: Model,
    warnings: Vec<(Level, String)>,
    error: Option<Error>,
}

fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)
}

fn file(name: &str, most_bytes: usize) -> File {
    let mut bytes = fs::read(testdata(name)).unwrap();
    bytes.truncate(most_bytes);
    File::from_bytes(name, bytes).unwrap()
}

fn sample(mut document: impl Document) -> Sample {
    let mut warnings = Warnings::default();
    let (model, outcome) = Model::read(&mut document, &mut warnings);
    Sample { model, warnings: warnings.into_lines(), error: outcome.err() }
}

fn decoded(options: impl Compile, file: File) -> Sample {
    let warnings = &mut Warnings::default();
    let compiled = options.compile(warnings).unwrap();
    sample(compiled.open(vec![file], warnings).unwrap())
}

fn epee(name: &str) -> Sample {
    decoded(epee::Options::default(), file(&format!("epee/{name}"), usize::MAX))
}

fn cut_short() -> Sample {
    decoded(epee::Options::default(), file("epee/get_outs.bin", 100))
}

fn records() -> Sample {
    decoded(store::Options::default(), file("store/logs.json", usize::MAX))
}

fn changes(old: &str, new: &str) -> Sample {
    let [old, new] = [old, new].map(|lines| Side::read(lines, Shape::Records).unwrap());
    sample(Diff::between(&old, &new))
}

fn store_changes() -> Sample {
    let warnings = &mut Warnings::default();
    let compiled = store::Options::default().compile(warnings).unwrap();
    let [old, new] = ["store/logs.json", "store/logs-later.json"].map(|name| {
        let mut document = compiled.open(vec![file(name, usize::MAX)], warnings).unwrap();
        output::to_json(&mut document, View::JsonLines, warnings).unwrap()
    });
    changes(&old, &new)
}

fn odd_text() -> Sample {
    let lines = r#"{"table":"\u001b[2J表","key":{"名\n":"東京都"},"value":"a\u202eb\u0007"}
{"table":"\u001b[2J表","key":{"名\n":"e\u0301"},"value":{"":[[],{}],"長い長い長い":"🙂"}}
"#;
    changes("", lines)
}

impl Sample {
    fn browser(&self, has_color: bool) -> Browser<'_> {
        let screen = Screen { has_color, ..Screen::PIPE };
        Browser::new(&self.model, &self.warnings, self.error.as_ref(), screen)
    }

    /// Compares the screens after each run of keys with the snapshot `name`.
    fn assert_screens(&self, name: &str, (width, height): (u16, u16), runs: &[&str]) {
        let (mut browser, mut screens) = (self.browser(false), String::new());
        browser.handle(Input::Resize { width, height });
        for keys in runs {
            keys.chars().for_each(|key| drop(browser.handle(Input::Key(key_of(key)))));
            screens += &format!("Keys: {keys}\n{}\n", text_of(&drawn(&browser, width, height)));
        }
        let path = testdata(&format!("snapshots/browser/{name}.screen"));
        if env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(&path, &screens).unwrap();
        }
        let is_same = fs::read_to_string(&path).unwrap().lines().eq(screens.lines());
        assert!(is_same, "{name} differs; UPDATE_SNAPSHOTS=1 rewrites it as:\n{screens}");
    }
}

fn key_of(character: char) -> Key {
    match character {
        '↵' => Key::Enter,
        '⇥' => Key::Tab,
        '⇤' => Key::BackTab,
        '⎋' => Key::Esc,
        '⌫' => Key::Backspace,
        '⇞' => Key::PageUp,
        '⇟' => Key::PageDown,
        _ => Key::Char(character),
    }
}

fn drawn(browser: &Browser<'_>, width: u16, height: u16) -> Buffer {
    let mut buffer = Buffer::empty(Rect::new(0, 0, width, height));
    browser.draw(buffer.area, &mut buffer);
    buffer
}

/// The screen's lines. Under each, `^` marks reverse video and `~` an underline.
fn text_of(buffer: &Buffer) -> String {
    let mut text = String::new();
    for cells in buffer.content.chunks(buffer.area.width.into()) {
        let (mut line, mut marks) = (String::new(), String::new());
        for cell in cells {
            // A wide character covers the next cell.
            if line.width() == marks.len() {
                line += cell.symbol();
            }
            marks.push(match cell.modifier {
                modifier if modifier.contains(Modifier::UNDERLINED) => '~',
                modifier if modifier.contains(Modifier::REVERSED) => '^',
                _ => ' ',
            });
        }
        text.extend([line.trim_end(), "\n"]);
        if !marks.trim_end().is_empty() {
            text.extend([marks.trim_end(), "\n"]);
        }
    }
    text
}

const USUAL: (u16, u16) = (80, 24);

#[test]
fn a_value() {
    epee("get_outs.bin").assert_screens("value", USUAL, &["jjjljj", "↵", "⎋?"]);
}

#[test]
fn tables_of_records() {
    records().assert_screens("records", USUAL, &["G", "↵jlll", "↵"]);
}

#[test]
fn levin_messages() {
    epee("p2p.pcap").assert_screens("messages", USUAL, &["j", "↵jjlj", "⇥"]);
}

#[test]
fn a_diff() {
    store_changes().assert_screens("diff", USUAL, &["↵"]);
}

#[test]
fn a_search() {
    epee("p2p.pcap").assert_screens("search", USUAL, &["/m_port", "↵n", "/nowhere↵"]);
}

#[test]
fn an_error() {
    cut_short().assert_screens("error", USUAL, &["", "w"]);
}

#[test]
fn a_narrow_window() {
    records().assert_screens("narrow", (40, 10), &["G", "↵ll", "↵", "⇥"]);
}

#[test]
fn stored_text_is_escaped_and_wide_characters_keep_their_columns() {
    odd_text().assert_screens("text", (80, 14), &["", "j↵e"]);
}

#[test]
fn colours_are_left_out_when_they_are_not_wanted() {
    let sample = records();
    for has_color in [false, true] {
        let mut browser = sample.browser(has_color);
        browser.handle(Input::Resize { width: 80, height: 24 });
        let cells = drawn(&browser, 80, 24).content;
        assert_eq!(cells.iter().any(|cell| cell.fg != Color::Reset), has_color);
        assert!(cells.iter().all(|cell| cell.bg == Color::Reset));
    }
}

#[test]
fn random_keys_and_sizes_never_panic() {
    let keys: Vec<char> = "jjjkkhlll↵↵↵⎋⎋⇥⇤⌫⇞⇟gGecJK[] /nNyYw?q0東\x1b".chars().collect();
    let mut seed = 26_u64;
    let mut below = |bound: u16| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((seed >> 33) % u64::from(bound)) as u16
    };
    let of_epee = ["get_blocks.bin", "p2p.pcap", "cut.pcap"].map(epee);
    let others = [records(), cut_short(), store_changes(), odd_text(), changes("", "")];
    for sample in of_epee.iter().chain(&others) {
        let (mut browser, mut width, mut height) = (sample.browser(true), 0, 0);
        for _ in 0..1200 {
            let (column, row) = (below(width + 2), below(height + 2));
            browser.handle(match below(20) {
                0 | 1 => {
                    let (columns, lines) = [(3, 3), (20, 8), (110, 30)][usize::from(below(3))];
                    (width, height) = (below(columns), below(lines));
                    Input::Resize { width, height }
                }
                2 | 3 => Input::Click { column, row },
                4 => Input::Wheel { column, row, is_up: below(2) == 0 },
                _ => Input::Key(key_of(keys[usize::from(below(keys.len() as u16))])),
            });
            browser.work();
            let cells = drawn(&browser, width, height).content;
            assert!(!cells.iter().any(|cell| cell.symbol().contains(char::is_control)));
        }
    }
}
