//! What the targets in `fuzz/` run. It is compiled only for fuzzing, and is no part of the library.
//!
//! An error is a fine outcome. A panic is not, nor JSON that does not parse, a control character
//! on a screen, or bytes from an encoder that do not decode to what they were made from.

mod case;
mod round_trip;

pub use round_trip::encode;

use crate::diagnostic::{Finding, Result, Warnings};
use crate::formats::{Compile, Format, Open, detect, epee, neo};
use crate::input::Candidates;
use crate::json::Json;
use crate::output::views::{self, findings};
use crate::output::{Screen, View};
use case::Case;

const TERMINAL: Screen = Screen { width: Some(60), has_color: false, is_terminal: true };

/// The input layer: gzip, text encodings, pasted hex and base64, and telling formats apart.
pub fn input(bytes: &[u8]) {
    Case::run(bytes, |case| {
        detect::identify_input(case.input()?)?;
        Candidates::of(&mut case.input()?)?.likeliest(&mut Warnings::default()).map(drop)
    });
}

/// Storages, Levin frames and captures.
pub fn epee(bytes: &[u8]) {
    Case::run(bytes, |case| show(case, case.epee()));
}

/// Bare blocks and transactions, each tried as both.
pub fn blob(bytes: &[u8]) {
    for message in ["block", "tx"] {
        Case::run(bytes, |case| {
            show(case, epee::Options { message: Some(message.to_owned()), ..Default::default() })
        });
    }
}

/// Logs, records and words.
pub fn store(bytes: &[u8]) {
    Case::run(bytes, |case| show(case, case.store()));
}

/// Packed values, replies and snapshots.
pub fn psibase(bytes: &[u8]) {
    Case::run(bytes, |case| show(case, case.psibase()));
}

/// The key of one entry in a psibase service's table. The snapshot around it is made here, so that
/// the fuzzer can change the key's length without mending a size.
pub fn table_key(bytes: &[u8]) {
    const HEADER_AND_DATABASE: &[u8] = b"\x00\xCF\x88\x73\0\0\0\0\0\0\0\0";
    const EMPTY_VALUE: &[u8] = &[0; 4];
    Case::run(bytes, |case| {
        let size = (case.data.len() as u32).to_le_bytes();
        let snapshot = [HEADER_AND_DATABASE, &size, case.data, EMPTY_VALUE].concat();
        show(&case.with_data(&snapshot), case.psibase())
    });
}

/// A psibase package: as the schemas that decode the data, and in `check` with the data as the old one.
pub fn package(bytes: &[u8]) {
    psibase(bytes);
    Case::run(bytes, |case| check(case, Format::Psibase));
}

/// Entries and lone values, and the schema that is drafted from them.
pub fn neo(bytes: &[u8]) {
    Case::run(bytes, |case| {
        if case.schema.is_none() && case.view() == View::Csv {
            let warnings = &mut Warnings::default();
            neo::draft_schema(vec![case.input()?], &case.neo().compile(warnings)?, warnings)?;
        }
        show(case, case.neo())
    });
}

/// The state of JavaScript and Rust contracts.
pub fn near(bytes: &[u8]) {
    Case::run(bytes, |case| show(case, case.near()));
}

/// Every format's schema reader, and its comparison with an old schema in place of the data.
pub fn schema(bytes: &[u8]) {
    Case::run(bytes, |case| case.format().map_or(Ok(()), |format| check(case, format)));
}

fn check(case: &Case<'_>, format: Format) -> Result<()> {
    let Some(new) = &case.schema else { return Ok(()) };
    let old = (!case.data.is_empty()).then(|| case.data_as_schema());
    let found = Format::check(format, new, old.as_ref(), &Default::default())?.into_sorted();
    assert_printable(&findings::text(&found, TERMINAL).replace('\t', ""));
    let path_of = |finding: &Finding| finding.place.file.name.clone();
    assert_printable(&findings::github(&found, &path_of));
    Json::parse(&findings::sarif(&found, &path_of)).expect("SARIF is JSON");
    Ok(())
}

fn show(case: &Case<'_>, options: impl Compile) -> Result<()> {
    let (mut warnings, mut out) = (Warnings::default(), Vec::new());
    let compiled = options.compile(&mut warnings)?;
    let mut document = compiled.open(vec![case.input()?], &mut warnings)?;
    let outcome = views::print(&mut document, case.view(), TERMINAL, &mut out, &mut warnings);
    let text = String::from_utf8(out).expect("output is UTF-8");
    if matches!(case.view(), View::Json | View::CompactJson | View::JsonLines) {
        // Output may nest a little deeper than input may.
        let fault = Json::parse_sequence(&text).err().map(|fault| fault.to_string());
        assert!(fault.is_none_or(|fault| fault.contains("nested")), "this is not JSON: {text}");
    }
    assert_printable(&text.replace("\r\n", "\n"));
    outcome
}

fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "not printable: {text:?}");
}
