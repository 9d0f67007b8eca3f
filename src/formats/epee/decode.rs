//! Decodes a storage into events. A definition (a type of a schema) says what the fields mean;
//! without one, each value is shown by its wire type.

use std::ops::Range;

use super::kind::{Alternative, Kind};
use super::leaf::{self, Leaf, mismatch};
use super::opening::BlobContext;
use super::parallel::{LongArrays, MIN_ELEMENTS};
use super::schema::Definition;
use super::text::KeyName;
use super::wire::{Entry, HEADER, SIGNATURE, Sections, WireType};
use super::{builtin, peer_address};
use crate::binary::Cursor;
use crate::diagnostic::wording::{count, did_you_mean, quote};
use crate::diagnostic::{Level, Locate, Result, Span, Warnings};
use crate::event::{Audience, BytesFormat, Discard, Scalar, Sink};
use crate::input::http;
use crate::runtime::parallel::MIN_CHUNKS;

/// How to decode one storage. The default is to decode it with no definition.
#[derive(Clone, Copy, Default)]
pub(super) struct DecodeOptions<'s> {
    pub(super) definition: Option<Definition<'s>>,
    /// What the user calls the message, if not by the name of its type: the built-in name that they
    /// gave, or a Levin command.
    pub(super) name: Option<&'s str>,
    /// Whether a field that does not fit its definition is a warning and not an error.
    pub(super) is_lenient: bool,
    /// Whether the storage is an RPC response, whose `status` should be `OK`.
    pub(super) expects_ok: bool,
    /// The result of [`find_long_arrays`] for this storage, which lets threads share its arrays.
    pub(super) long_arrays: Option<&'s LongArrays>,
    /// Whether blocks and transactions are opened, and if so, at what level a blob that does not
    /// parse is reported.
    pub(super) opening: Option<Level>,
    /// Whether the definition is our own guess, which the user did not ask for. What does not fit
    /// it is then only a note.
    pub(super) is_unasked_guess: bool,
    /// Whether the bytes are known to end too soon. What there is of them is then shown.
    pub(super) is_cut_short: bool,
}

impl DecodeOptions<'_> {
    /// The level of a message about something that does not fit the definition.
    fn misfit_level(&self) -> Level {
        if self.is_unasked_guess { Level::Note } else { Level::Warning }
    }
}

impl<'a> Sections<'a> {
    /// Reads the next section, and returns its own entries, each with the offset of its value. If
    /// the section is at fault, these are the entries up to the fault.
    pub(super) fn outline(self) -> Vec<(Entry<'a>, usize)> {
        let (mut sink, mut warnings, mut entries) = (Discard, Warnings::default(), Vec::new());
        let mut decoder = Decoder::new(self, DecodeOptions::default(), &mut sink, &mut warnings);
        let Ok(mut section) = decoder.sections.begin() else { return entries };
        for _ in 0..section.count.value {
            let Ok(entry) = decoder.sections.entry(&mut section) else { break };
            let (entry, _) = entries.push_mut((entry, decoder.sections.cursor.position()));
            if decoder.field(entry, None).is_err() {
                break;
            }
        }
        entries
    }
}

/// Checks the storage at offset `start` of `bytes`, and returns where its root ends.
pub(super) fn validate(bytes: &[u8], start: usize) -> Result<usize> {
    let (sink, warnings) = (&mut Discard, &mut Warnings::default());
    let sections = Sections::after_header(bytes, start)?;
    let mut decoder = Decoder::new(sections, DecodeOptions::default(), sink, warnings);
    decoder.entries(None)?;
    Ok(decoder.sections.cursor.position())
}

/// Returns any error that [`storage`] would, without emitting anything, and otherwise where the
/// long arrays can be split into chunks.
pub(super) fn find_long_arrays(bytes: &[u8], options: DecodeOptions<'_>) -> Result<LongArrays> {
    let (sink, warnings) = (&mut Discard, &mut Warnings::default());
    let mut decoder = Decoder::new(Sections::after_header(bytes, 0)?, options, sink, warnings);
    decoder.entries(options.definition)?;
    Ok(decoder.found_arrays)
}

/// Emits the storage that runs from offset `start` of `bytes` to their end.
pub(super) fn storage(
    bytes: &[u8],
    start: usize,
    options: DecodeOptions<'_>,
    sink: &mut impl Sink,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut sections = Sections::after_header(bytes, start)?;
    sections.is_cut_short = options.is_cut_short;
    sink.framing(Span::at(start, HEADER.len()), format_args!("storage signature, version 1"));
    sink.begin_object("object");
    let mut decoder = Decoder::new(sections, options, sink, warnings);
    decoder.entries(options.definition)?;
    trailing(&decoder.sections.cursor, decoder.sink, decoder.warnings);
    decoder.sink.end_object();
    Ok(())
}

/// Emits the bytes after the root, if there are any, as a last member of the open object.
pub(super) fn trailing(cursor: &Cursor<'_>, sink: &mut dyn Sink, warnings: &mut Warnings) {
    let (rest, start) = (cursor.rest(), cursor.position());
    if !rest.is_empty() {
        warnings.example("trailing", || {
            let size = count(rest.len(), "trailing byte");
            let hint = if rest.starts_with(&SIGNATURE) {
                "; another storage follows, and needs a file of its own"
            } else if http::is_message(rest.trim_ascii_start()) {
                "; another HTTP message follows, and needs a file of its own"
            } else {
                ""
            };
            format!("{size} at byte {start}, after the root section, shown as `$trailing`{hint}")
        });
        sink.key("$trailing");
        sink.scalar(
            Scalar::Bytes(rest, BytesFormat::PrefixedHex),
            "bytes",
            Span::at(start, rest.len()),
        );
    }
}

/// Warns of a string array that is valid, but that monerod would refuse to read.
#[inline]
pub(super) fn warn_if_unreadable(
    sections: &Sections<'_>,
    wire: WireType,
    elements: u64,
    warnings: &mut Warnings,
) {
    if wire.is_unreadable_to_monerod(elements, sections.cursor.remaining()) {
        warnings.add(format!(
            "monerod cannot read {}: it has more strings than half the bytes that are left",
            quote(&sections.path())
        ));
    }
}

pub(super) struct Decoder<'a, 's, 'o, S> {
    pub(super) sections: Sections<'a>,
    pub(super) options: DecodeOptions<'s>,
    pub(super) sink: &'o mut S,
    pub(super) warnings: &'o mut Warnings,
    /// Filled only while validating, when the sink discards its events.
    pub(super) found_arrays: LongArrays,
    /// Kept only while blobs are opened.
    pub(super) blobs: BlobContext,
}

/// The alternative of its kind that a field matches, and the definition that holds the field. It is
/// `None` for a field that is decoded by its wire type alone.
pub(super) type Meaning<'s> = Option<(&'s Alternative, Definition<'s>)>;

impl<'a, 's, 'o, S: Sink> Decoder<'a, 's, 'o, S> {
    pub(super) fn new(
        sections: Sections<'a>,
        options: DecodeOptions<'s>,
        sink: &'o mut S,
        warnings: &'o mut Warnings,
    ) -> Self {
        Decoder {
            sections,
            options,
            sink,
            warnings,
            found_arrays: LongArrays::default(),
            blobs: BlobContext::default(),
        }
    }

    /// Decodes a section: its count, then its entries.
    fn entries(&mut self, definition: Option<Definition<'s>>) -> Result<()> {
        if let Some(definition) = definition.filter(|_| self.opens_blobs()) {
            self.look_for_prunable_hash(definition);
        }
        let mut section = self.sections.begin()?;
        self.sink.framing(section.count.span, format_args!("entries: {}", section.count.value));
        for _ in 0..section.count.value {
            let entry = self.sections.entry(&mut section)?;
            KeyName(entry.key).emit(self.sink);
            self.sink.framing(entry.key_span, format_args!("key"));
            self.sink.framing(
                entry.type_span,
                format_args!(
                    "type {}{}",
                    entry.wire.name(),
                    if entry.is_array { "[]" } else { "" }
                ),
            );
            self.field(&entry, definition).in_field(KeyName(entry.key))?;
        }
        self.sections.end(section);
        Ok(())
    }

    #[inline(always)]
    fn field(&mut self, entry: &Entry<'a>, definition: Option<Definition<'s>>) -> Result<()> {
        let elements =
            if entry.is_array { Some(self.sections.array_count(entry.wire)?) } else { None };
        let meaning = match definition {
            Some(definition) => {
                self.meaning(entry, elements.map(|count| count.value), definition)?
            }
            None => None,
        };
        let Some(elements) = elements else {
            self.set_index(None, meaning);
            return self.value(entry.wire, meaning);
        };

        warn_if_unreadable(&self.sections, entry.wire, elements.value, self.warnings);
        self.sink.framing(elements.span, format_args!("elements: {}", elements.value));
        self.sink
            .begin_array(meaning.map_or(entry.wire.name(), |(alternative, _)| &alternative.name));
        // A few blobs are as much work as many numbers.
        let min_elements =
            if self.options.opening.is_some() { MIN_CHUNKS as u64 } else { MIN_ELEMENTS };
        if elements.value < min_elements {
            self.elements(0..elements.value as usize, entry.wire, meaning)?;
        } else {
            self.long_array(elements, entry.wire, meaning)?;
        }
        self.sink.end_array();
        Ok(())
    }

    #[inline(always)]
    pub(super) fn elements(
        &mut self,
        indexes: Range<usize>,
        wire: WireType,
        meaning: Meaning<'s>,
    ) -> Result<()> {
        for index in indexes {
            self.set_index(Some(index), meaning);
            self.value(wire, meaning).in_element(index)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn value(&mut self, wire: WireType, meaning: Meaning<'s>) -> Result<()> {
        if wire == WireType::Object {
            let definition =
                meaning.and_then(|(alternative, definition)| definition.nested(alternative.base));
            if self.sink.audience() == Audience::Table
                && definition.is_some_and(|nested| self.peer_address(nested))
            {
                return Ok(());
            }
            self.sink.begin_object(meaning.map_or("object", |(alternative, _)| &alternative.name));
            self.entries(definition)?;
            self.sink.end_object();
            return Ok(());
        }
        let (leaf, span) = leaf::read(&mut self.sections.cursor, wire)?;
        if let Leaf::String { length, .. } = leaf {
            self.sink.framing(length.span, format_args!("length: {}", length.value));
        }
        match meaning {
            Some((alternative, _)) => {
                if let (Some(kind), Leaf::String { bytes, .. }) = (alternative.blob, leaf)
                    && self.opens_blobs()
                    && self.open_blob(kind, bytes, span)?
                {
                    return Ok(());
                }
                leaf.emit_as(alternative.base, &alternative.name, span, self.sink)?
            }
            None => leaf.emit_schemaless(wire.name(), span, self.sink),
        }
        Ok(())
    }

    /// Shows the next section as one value if it is a peer's address, and returns whether it did.
    fn peer_address(&mut self, definition: Definition<'s>) -> bool {
        if !peer_address::is_defined_by(definition) {
            return false;
        }
        let mut trial = self.sections.fork(self.sections.cursor.position());
        let Some(address) = peer_address::read(&mut trial) else { return false };
        self.sink.scalar(Scalar::Text(&address), "Address", Span::NONE);
        self.sections.cursor = trial.cursor;
        true
    }

    /// Looks the entry up in `definition`. Returns `None`, with a warning, if the field is unknown,
    /// or if it does not fit and decoding is lenient.
    fn meaning(
        &mut self,
        entry: &Entry<'a>,
        elements: Option<u64>,
        definition: Definition<'s>,
    ) -> Result<Meaning<'s>> {
        let Some(field) = definition.ty().field(entry.key) else {
            self.warn_of_unknown(entry, definition);
            return Ok(None);
        };
        if self.options.expects_ok && entry.key == b"status" && self.sections.depth() == 1 {
            self.warn_unless_ok(entry);
        }
        match self.fitting_alternative(&field.kind, entry, elements) {
            Ok(alternative) => Ok(Some((alternative, definition))),
            Err(error) if self.options.is_lenient => {
                let (path, name) = (self.sections.path(), self.name_of(definition));
                self.warnings.once_at(self.options.misfit_level(), (name, &path), || {
                    format!("{} of {name} is shown plainly: {error}", quote(&path))
                });
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    fn fitting_alternative(
        &self,
        kind: &'s Kind,
        entry: &Entry<'a>,
        elements: Option<u64>,
    ) -> Result<&'s Alternative> {
        let any_array = || {
            kind.alternatives.iter().find(|alternative| alternative.is_array && elements == Some(0))
        };
        let alternative = kind.matching(entry.wire, entry.is_array).or_else(any_array);
        let alternative =
            alternative.ok_or_else(|| mismatch(kind, entry.type_name()).at(entry.type_span))?;
        // Events cannot be taken back, so a field that may fall back to its wire type gets a dry
        // run first.
        if self.options.is_lenient && entry.wire != WireType::Object {
            let mut trial = self.sections.cursor.clone();
            for _ in 0..elements.unwrap_or(1) {
                let (leaf, span) = leaf::read(&mut trial, entry.wire)?;
                leaf.emit_as(alternative.base, &alternative.name, span, &mut Discard)?;
            }
        }
        Ok(alternative)
    }

    fn name_of(&self, definition: Definition<'s>) -> &'s str {
        self.options.name.unwrap_or(&definition.ty().name)
    }

    fn warn_of_unknown(&mut self, entry: &Entry<'a>, definition: Definition<'s>) {
        let (path, name) = (self.sections.path(), self.name_of(definition));
        // A frame's header says which side it is, so only `--message` can name the wrong one.
        let may_be_other_side = self.sections.depth() == 1 && !self.options.is_lenient;
        let message = self.options.name.filter(|_| may_be_other_side);
        self.warnings.once_at(self.options.misfit_level(), (name, &path), || {
            let hint = message
                .and_then(|message| builtin::other_side_hint(message, entry.key))
                .or_else(|| did_you_mean(&KeyName(entry.key).to_string(), definition.ty().keys()));
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            format!("the field {} is not in the definition of {name}{hint}", quote(&path))
        });
    }

    fn warn_unless_ok(&mut self, entry: &Entry<'a>) {
        if (entry.wire, entry.is_array) == (WireType::String, false)
            && let Ok((Leaf::String { bytes, .. }, _)) =
                leaf::read(&mut self.sections.cursor.clone(), entry.wire)
            && bytes != b"OK"
        {
            let status = quote(&String::from_utf8_lossy(bytes));
            self.warnings.once_at(self.options.misfit_level(), ("status", &status), || {
                format!("the node's status is {status}, not `OK`")
            });
        }
    }
}
