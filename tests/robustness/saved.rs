//! Data and schema files, as editors, shells and Windows save them.

use crate::build::{gzip, powershell, sample_text};
use crate::capped::Verdicts;
use crate::support::{Outcome, Scratch, assert_no_faults, decode};

/// A sample, and a call that reads it from where `FILE` stands.
type Use = (&'static str, &'static str);

/// Replies of nodes, of which several may be in one file.
const PAGES: [Use; 3] = [
    ("store/logs.json", "store FILE"),
    ("neo/findstorage.json", "neo FILE -s testdata/neo/token.schema.json"),
    ("near/state.json", "near FILE"),
];

const OTHER_DATA: [Use; 4] = [
    ("neo/gas.txt", "neo FILE --native gas"),
    ("psibase/trace.json", "psibase FILE -s testdata/psibase/bank.json"),
    ("psibase/credit.hex", "psibase FILE --action credit -s testdata/psibase/bank.json"),
    ("epee/request.json", "encode epee FILE"),
];

const SCHEMAS: [Use; 6] = [
    ("epee/vote.schema.json", "epee testdata/epee/vote.bin -s FILE"),
    ("store/mud.config.ts", "store testdata/store/logs.json -s FILE -o table"),
    ("psibase/bank.json", "psibase testdata/psibase/credit.hex --action credit -s FILE"),
    ("neo/token.schema.json", "neo testdata/neo/findstorage.json -s FILE"),
    ("near/contract.ts", "near testdata/near/state.json -s FILE"),
    ("near/lib.rs", "near testdata/near/rust-state.json -s FILE"),
];

/// Runs the call on a file with the sample's name and this content.
fn run_on((sample, call): Use, content: impl AsRef<[u8]>) -> Outcome {
    let scratch = Scratch::new();
    let file = scratch.write(sample, content);
    let args: Vec<_> = call.split(' ').map(|arg| if arg == "FILE" { &file } else { arg }).collect();
    decode(&args, "")
}

fn ways_to_save(text: &str) -> [(&'static str, Vec<u8>); 8] {
    let big_endian = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    [
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("PowerShell's UTF-16", powershell(text)),
        ("UTF-16 without a mark", powershell(text)[2..].to_vec()),
        ("big-endian UTF-16", big_endian),
        ("stray blanks", format!("\n\n{}\n\n", text.replace('\n', " \t\n\n")).into()),
        ("no last line end", text.trim_end().into()),
        ("gzip of UTF-16", gzip(powershell(text))),
    ]
}

#[track_caller]
fn assert_read_alike<const N: usize>(
    uses: &[Use],
    variants: impl Fn(&str) -> (String, [(&'static str, Vec<u8>); N]),
) {
    let mut faults = Vec::new();
    for &used in uses {
        let (plain, variants) = variants(&sample_text(used.0));
        let expected = run_on(used, plain).succeeds_quietly().stdout;
        for (way, content) in variants {
            let found = run_on(used, content);
            if found.status != Some(0) || found.stdout != expected || !found.stderr.is_empty() {
                faults.push(format!("{} with {way} reads differently\n{}", used.0, found.stderr));
            }
        }
    }
    assert_no_faults(&faults);
}

#[test]
fn data_reads_the_same_however_it_is_saved() {
    let uses = [&PAGES[..], &OTHER_DATA].concat();
    assert_read_alike(&uses, |text| (text.to_owned(), ways_to_save(text)));
}

#[test]
fn schemas_read_the_same_however_they_are_saved() {
    assert_read_alike(&SCHEMAS, |text| (text.to_owned(), ways_to_save(text)));
}

#[test]
fn appended_pages_read_as_a_batch_does() {
    assert_read_alike(&PAGES, |page| {
        let appended = [
            ("a second page", page.repeat(2).into()),
            ("nothing between pages", page.trim().repeat(2).into()),
            ("a mark on each page", format!("\u{feff}{page}").repeat(2).into()),
            ("pages in UTF-16", powershell(page).repeat(2)),
            ("pages in gzip", gzip(page).repeat(2)),
        ];
        (format!("[{page}, {page}]"), appended)
    });
}

#[test]
fn pages_of_two_encodings_are_named_as_the_cause() {
    for used in PAGES {
        let page = sample_text(used.0);
        run_on(used, [page.as_bytes(), &powershell(&page)[2..]].concat())
            .exits(1)
            .says("encodings");
    }
}

#[test]
fn a_download_that_broke_off_is_an_error() {
    for used in PAGES {
        let page = sample_text(used.0);
        run_on(used, &page[..page.len() / 2]).refuses("cut short");
        let packed = gzip(&page);
        run_on(used, &packed[..packed.len() / 2]).refuses("cut short");
    }
}

#[test]
fn a_schema_may_have_a_legacy_code_page_only_in_its_comments() {
    for used in SCHEMAS {
        let with = |ending: &[u8]| run_on(used, [sample_text(used.0).as_bytes(), ending].concat());
        assert_eq!(with(b"// caf\xe9\n").exits(0).stdout, with(b"").stdout);
        with(b"\"// caf\xe9\"\n").refuses("UTF-8");
    }
}

#[test]
fn a_document_in_a_legacy_code_page_is_refused_for_that_reason() {
    decode(&["psibase"], b"{\"console\": \"caf\xe9\"}").refuses("UTF-8");
}
