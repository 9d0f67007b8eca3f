//! One input of a fuzzer, read as a call: a byte that picks the view, a line of arguments, a
//! schema, [`SEPARATOR`], and the data. `fuzz/seed.py` writes cases in this form.

use super::{TERMINAL, assert_printable};
use crate::diagnostic::Result;
use crate::event::TableFilter;
use crate::formats::{Format, epee, near, neo, psibase, store};
use crate::input::{Encoding, Input, SchemaFile};
use crate::output::{View, views};
use crate::runtime::stack;

const SEPARATOR: &[u8] = b"\n=====\n";
const VIEWS: [View; 7] = [
    View::CompactJson,
    View::Table,
    View::Hexdump,
    View::Json,
    View::Csv,
    View::JsonLines,
    View::Sql,
];

pub(super) struct Case<'a> {
    view: View,
    arguments: Vec<&'a str>,
    pub(super) schema: Option<SchemaFile>,
    pub(super) data: &'a [u8],
}

impl<'a> Case<'a> {
    /// Runs `call` as the command line would, and shows its error.
    pub(super) fn run(bytes: &'a [u8], call: impl FnOnce(&Case<'a>) -> Result<()> + Send) {
        let Some(case) = Case::read(bytes) else { return };
        let outcome = stack::with_stack(stack::DEEP, || call(&case)).expect("a thread starts");
        if let Err(error) = outcome {
            assert_printable(&views::error_screen(&error, TERMINAL).replace('\t', ""));
        }
    }

    fn read(bytes: &'a [u8]) -> Option<Case<'a>> {
        let (&view, rest) = bytes.split_first()?;
        let (line, rest) = rest.split_at(memchr::memchr(b'\n', rest)?);
        let (schema, data) = rest.split_at(memchr::memmem::find(rest, SEPARATOR)?);
        let mut case = Case {
            view: VIEWS[usize::from(view) % VIEWS.len()],
            arguments: str::from_utf8(line).ok()?.split(' ').collect(),
            schema: None,
            data: &data[SEPARATOR.len()..],
        };
        case.schema = schema.get(1..).map(|text| case.schema_file(text));
        Some(case)
    }

    /// The same call, on other data.
    pub(super) fn with_data<'b>(&'b self, data: &'b [u8]) -> Case<'b> {
        Case {
            view: self.view,
            arguments: self.arguments.clone(),
            schema: self.schema.clone(),
            data,
        }
    }

    fn schema_file(&self, bytes: &[u8]) -> SchemaFile {
        let name = self.value("-s").unwrap_or_default();
        SchemaFile { name, bytes: bytes.to_vec(), ..SchemaFile::default() }
    }

    pub(super) fn data_as_schema(&self) -> SchemaFile {
        self.schema_file(self.data)
    }

    fn has(&self, flag: &str) -> bool {
        self.arguments.contains(&flag)
    }

    fn value(&self, flag: &str) -> Option<String> {
        self.arguments.windows(2).find(|pair| pair[0] == flag).map(|pair| pair[1].to_owned())
    }

    fn one_of<T: Copy>(&self, flag: &str, all: &[T], name: fn(T) -> &'static str) -> Option<T> {
        let wanted = self.value(flag)?;
        all.iter().copied().find(|&choice| name(choice) == wanted)
    }

    pub(super) fn view(&self) -> View {
        self.view
    }

    pub(super) fn format(&self) -> Option<Format> {
        Format::ALL.iter().copied().find(|format| self.has(format.name()))
    }

    pub(super) fn input(&self) -> Result<Input> {
        let encodings = [Encoding::Raw, Encoding::Hex, Encoding::Base64, Encoding::Json];
        let stated = self.value("--from");
        let encoding = encodings.into_iter().find(|known| stated == Some(known.to_string()));
        Ok(Input::from_bytes("data", self.data.to_vec())?.with_encoding(encoding))
    }

    pub(super) fn epee(&self) -> epee::Options {
        epee::Options {
            schema: self.schema.clone(),
            message: self.value("--message"),
            is_typed: self.has("--typed"),
            opens_blobs: self.has("--open"),
            ..Default::default()
        }
    }

    pub(super) fn store(&self) -> store::Options {
        use store::{Mode, WordKind};
        let mode =
            match (self.value("--record"), self.one_of("--word", &WordKind::ALL, WordKind::name)) {
                (Some(table), _) => Mode::Record { table, field: self.value("--field") },
                (_, Some(kind)) => Mode::Word(kind),
                _ if self.has("--events") => Mode::Events,
                _ if self.has("--list-tables") => Mode::ListTables,
                _ => Mode::Rows,
            };
        store::Options {
            mode,
            schemas: Vec::from_iter(self.schema.clone()),
            tables: Vec::from_iter(self.value("--table")),
            last_block: self.value("--block").and_then(|block| block.parse().ok()),
            is_raw: self.has("--raw"),
            ..Default::default()
        }
    }

    pub(super) fn psibase(&self) -> psibase::Options {
        use psibase::{AccountEncoding, Selector};
        let selectors = [
            self.value("--type").map(Selector::Type),
            self.value("--action").map(Selector::Action),
            self.value("--result").map(Selector::Result),
            self.value("--event").map(Selector::Event),
            self.value("--row").map(Selector::Row),
        ];
        psibase::Options {
            schemas: Vec::from_iter(self.schema.clone()),
            selector: selectors.into_iter().flatten().next(),
            accounts: self.one_of(
                "--account-names",
                &AccountEncoding::ALL,
                AccountEncoding::option_name,
            ),
            tables: TableFilter::new(self.value("--table").as_slice()),
            shows_indexes: self.has("--indexes"),
        }
    }

    pub(super) fn neo(&self) -> neo::Options {
        use neo::{NATIVES, Native, SchemaChoice};
        let native = self.one_of("--native", &NATIVES, Native::name).map(SchemaChoice::Native);
        let is_asked_for = self.has("--infer");
        let guessed = (is_asked_for || self.view == View::Table)
            .then_some(SchemaChoice::Guessed { is_asked_for });
        neo::Options {
            schema: self
                .schema
                .clone()
                .map(SchemaChoice::File)
                .or(native)
                .or(guessed)
                .unwrap_or_default(),
            contract: self.value("--contract"),
            has_id_prefix: self.has("--id-prefix"),
            key: self.value("--key"),
            value_type: self.value("--type"),
            ..Default::default()
        }
    }

    pub(super) fn near(&self) -> near::Options {
        use near::{Layout, Sdk};
        near::Options {
            schema: self.schema.clone(),
            state_type: self.value("--type"),
            sdk: self.one_of("--sdk", &Sdk::ALL, Sdk::name),
            account: self.value("--account"),
            layout: match (self.view.is_one_json_document(), self.has("--tagged")) {
                (true, true) => Layout::Tagged,
                (true, false) => Layout::Document,
                (false, _) => Layout::Records,
            },
            ..Default::default()
        }
    }
}
