//! The four kinds of 32-byte word: ResourceId, Schema, FieldLayout and EncodedLengths.

use super::field_type::FieldType;
use crate::diagnostic::{Error, Result, Span};

pub(super) type Word = [u8; 32];

pub(super) const MAX_FIELDS: usize = 28;
pub(super) const MAX_DYNAMIC_FIELDS: usize = 5;

/// The word that ends in `bytes`. MUD's indexers write lengths of zero as `0x` or `0x00`.
pub(super) fn left_padded(bytes: &[u8]) -> Result<Word> {
    let mut word = [0; 32];
    let start = word.len().checked_sub(bytes.len()).ok_or_else(|| {
        Error::invalid("this is more than one word").expected("32 bytes at most", bytes.len())
    })?;
    word[start..].copy_from_slice(bytes);
    Ok(word)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordKind {
    ResourceId,
    Schema,
    FieldLayout,
    EncodedLengths,
}

impl WordKind {
    pub(crate) const ALL: [WordKind; 4] =
        [WordKind::ResourceId, WordKind::Schema, WordKind::FieldLayout, WordKind::EncodedLengths];

    pub(crate) fn name(self) -> &'static str {
        match self {
            WordKind::ResourceId => "resource-id",
            WordKind::Schema => "schema",
            WordKind::FieldLayout => "field-layout",
            WordKind::EncodedLengths => "encoded-lengths",
        }
    }
}

/// The id of a table, namespace or system: 2 bytes of type, 14 of namespace and 16 of name.
/// ERC-7813 leaves the last 30 bytes opaque; their division is MUD's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ResourceId(pub(super) Word);

impl ResourceId {
    /// The table that holds every table's registration.
    pub(super) const TABLES: ResourceId =
        ResourceId(*b"tbstore\0\0\0\0\0\0\0\0\0Tables\0\0\0\0\0\0\0\0\0\0");
    pub(super) const TYPE: Span = Span::at(0, 2);
    pub(super) const NAMESPACE: Span = Span::at(2, 14);
    pub(super) const NAME: Span = Span::at(16, 16);
    const TYPES: [(&str, &str); 4] =
        [("tb", "table"), ("ot", "offchainTable"), ("ns", "namespace"), ("sy", "system")];

    /// Builds an id, or returns `None` if `type_name` is unknown. A namespace or name that is too
    /// long is truncated.
    pub(super) fn new(type_name: &str, namespace: &str, name: &str) -> Option<ResourceId> {
        let (code, _) = ResourceId::TYPES.into_iter().find(|(_, known)| *known == type_name)?;
        let mut word = [0; 32];
        for (span, text) in
            [(ResourceId::TYPE, code), (ResourceId::NAMESPACE, namespace), (ResourceId::NAME, name)]
        {
            word[span.range()].iter_mut().zip(text.bytes()).for_each(|(slot, byte)| *slot = byte);
        }
        Some(ResourceId(word))
    }

    fn known_type(&self) -> Option<(&'static str, &'static str)> {
        ResourceId::TYPES.into_iter().find(|(code, _)| self.0.starts_with(code.as_bytes()))
    }

    pub(super) fn type_name(&self) -> Option<&'static str> {
        self.known_type().map(|(_, name)| name)
    }

    /// The namespace or name at `span`, without the zeros that pad it.
    fn part(&self, span: Span) -> &[u8] {
        let padded = &self.0[span.range()];
        &padded[..padded.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }

    pub(super) fn namespace(&self) -> &[u8] {
        self.part(ResourceId::NAMESPACE)
    }

    /// Whether the resource is in a namespace that every World has.
    pub(super) fn is_built_in(&self) -> bool {
        matches!(self.namespace(), b"store" | b"world")
    }

    pub(super) fn name(&self) -> &[u8] {
        self.part(ResourceId::NAME)
    }

    /// All that follows the type: one name, in a Store that does not divide it as MUD does.
    pub(super) fn identifier(&self) -> &[u8] {
        self.part(Span::new(ResourceId::NAMESPACE.start, ResourceId::NAME.end))
    }

    /// The namespace and the name, if both are printable text.
    fn texts(&self) -> Option<[&str; 2]> {
        let as_text =
            |part| str::from_utf8(part).ok().filter(|text| !text.contains(char::is_control));
        Some([as_text(self.namespace())?, as_text(self.name())?])
    }

    /// `namespace__name`, or `name` in the root namespace, or hex if the id is not text.
    pub(super) fn label(&self) -> String {
        match self.texts() {
            None | Some(["", ""]) => self.to_hex(),
            Some(["", name]) => name.to_owned(),
            Some([namespace, name]) => format!("{namespace}__{name}"),
        }
    }

    /// The label with its type, such as `tb:app__Hero` or `ns:app`, if the word looks like an id.
    pub(super) fn typed_label(&self) -> Option<String> {
        let ((code, _), [namespace, name]) = (self.known_type()?, self.texts()?);
        Some(format!(
            "{code}:{}",
            if name.is_empty() { namespace.to_owned() } else { self.label() }
        ))
    }

    pub(super) fn to_hex(self) -> String {
        const_hex::encode_prefixed(self.0)
    }
}

/// The first four bytes of a Schema or a FieldLayout word.
pub(super) struct Header {
    pub(super) static_length: usize,
    pub(super) static_fields: usize,
    pub(super) dynamic_fields: usize,
}

impl Header {
    /// The header's size. After the header comes one byte for each field.
    pub(super) const SIZE: usize = 4;

    fn check(self) -> Result<Header> {
        let fields = self.static_fields.saturating_add(self.dynamic_fields);
        if fields > MAX_FIELDS {
            return Err(Error::invalid("there are too many fields")
                .expected(format_args!("{MAX_FIELDS} at most"), fields));
        }
        if self.dynamic_fields > MAX_DYNAMIC_FIELDS {
            return Err(Error::invalid("there are too many dynamic fields")
                .expected(format_args!("{MAX_DYNAMIC_FIELDS} at most"), self.dynamic_fields));
        }
        Ok(self)
    }

    pub(super) fn read(word: &Word) -> Result<Header> {
        let static_length = u16::from_be_bytes([word[0], word[1]]).into();
        let header =
            Header { static_length, static_fields: word[2].into(), dynamic_fields: word[3].into() };
        header.check().map_err(|error| error.at(Span::at(2, 2)))
    }

    fn check_length(&self, sum: usize) -> Result<()> {
        if sum != self.static_length {
            return Err(Error::invalid("the static length is not the sum of the static fields")
                .expected(sum, self.static_length)
                .at(Span::at(0, 2)));
        }
        Ok(())
    }

    /// The word that has this header, followed by the bytes of `per_field`.
    pub(super) fn write(self, per_field: impl Iterator<Item = u8>) -> Result<Word> {
        let header = self.check()?;
        let mut word = [0; 32];
        word[..2].copy_from_slice(&(header.static_length as u16).to_be_bytes());
        word[2..4].copy_from_slice(&[header.static_fields as u8, header.dynamic_fields as u8]);
        word[Header::SIZE..].iter_mut().zip(per_field).for_each(|(slot, byte)| *slot = byte);
        Ok(word)
    }
}

/// The types of a Schema, static ones first. Bytes after the last field are ignored.
pub(super) fn read_schema(word: &Word) -> Result<Vec<FieldType>> {
    let header = Header::read(word)?;
    let read_type = |index: usize| {
        let (code, is_dynamic) = (word[Header::SIZE + index], index >= header.static_fields);
        FieldType::from_code(code).filter(|found| found.is_dynamic() == is_dynamic).ok_or_else(
            || {
                let expected = if is_dynamic {
                    "a dynamic type, 0x62 to 0xc5"
                } else {
                    "a static type, 0x00 to 0x61"
                };
                Error::invalid("a type code is invalid")
                    .expected(expected, format_args!("{code:#04x}"))
                    .at(Span::at(Header::SIZE + index, 1))
            },
        )
    };
    let types = (0..header.static_fields + header.dynamic_fields)
        .map(read_type)
        .collect::<Result<Vec<_>>>()?;
    header.check_length(
        types.iter().filter_map(|found| found.as_static()).map(|found| found.size()).sum(),
    )?;
    Ok(types)
}

/// The counts of a FieldLayout, and the length of each static field.
pub(super) fn read_field_layout(word: &Word) -> Result<(Header, &[u8])> {
    let header = Header::read(word)?;
    let is_valid = |index: usize, byte: u8| {
        if index < header.static_fields { (1..=32).contains(&byte) } else { byte == 0 }
    };
    if let Some((index, byte)) =
        word[Header::SIZE..].iter().enumerate().find(|&(index, &byte)| !is_valid(index, byte))
    {
        let expected = if index < header.static_fields {
            "a length from 1 to 32"
        } else {
            "zeros after the last static field"
        };
        return Err(Error::invalid("a field's length is invalid")
            .expected(expected, byte)
            .at(Span::at(Header::SIZE + index, 1)));
    }
    if *word == [0; 32] {
        return Err(Error::invalid("a field layout cannot be all zeros"));
    }
    let lengths = &word[Header::SIZE..Header::SIZE + header.static_fields];
    header.check_length(lengths.iter().map(|&length| usize::from(length)).sum())?;
    Ok((header, lengths))
}

/// The length in bytes of each dynamic field of a record, unpacked from its word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EncodedLengths(pub(super) [u64; MAX_DYNAMIC_FIELDS]);

impl EncodedLengths {
    /// Where the word holds the sum of the lengths: in its low 56 bits.
    pub(super) const TOTAL: Span = Span::at(25, 7);

    /// Where the word holds a field's length. Each has 40 bits, and they run from right to left,
    /// starting next to the total.
    pub(super) fn span_of(field: usize) -> Span {
        Span::at(20 - 5 * field, 5)
    }

    #[inline]
    pub(super) fn read(word: &Word) -> Result<EncodedLengths> {
        let number = |span: Span| {
            word[span.range()].iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
        };
        let lengths =
            EncodedLengths(std::array::from_fn(|field| number(EncodedLengths::span_of(field))));
        match number(EncodedLengths::TOTAL) {
            total if total == lengths.total() => Ok(lengths),
            total => {
                Err(Error::invalid("the total of encodedLengths is not the sum of its fields")
                    .expected(lengths.total(), total)
                    .at(EncodedLengths::TOTAL))
            }
        }
    }

    pub(super) fn of(fields: &[impl AsRef<[u8]>]) -> EncodedLengths {
        EncodedLengths(std::array::from_fn(|index| {
            fields.get(index).map_or(0, |field| field.as_ref().len() as u64)
        }))
    }

    pub(super) fn total(self) -> u64 {
        self.0.iter().sum()
    }

    /// Where a field starts in the dynamic data.
    pub(super) fn start_of(self, field: usize) -> u64 {
        self.0[..field].iter().sum()
    }

    pub(super) fn to_word(self) -> Word {
        let mut word = [0; 32];
        let fields = self
            .0
            .iter()
            .enumerate()
            .map(|(field, &length)| (EncodedLengths::span_of(field), length));
        for (span, number) in fields.chain([(EncodedLengths::TOTAL, self.total())]) {
            word[span.range()].copy_from_slice(&number.to_be_bytes()[8 - span.len()..]);
        }
        word
    }
}
