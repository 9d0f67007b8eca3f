//! The events that decoders push, in place of building a tree.

use std::fmt::Arguments;

use bytes::Bytes;

use super::{Chunks, Name, Scalar};
use crate::binary::ShortText;
use crate::diagnostic::{Result, Span, Warnings};
use crate::runtime::parallel;

/// Who reads what a sink makes of the events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Audience {
    /// JSON, CSV and diffs: exactly the documented members, and nothing else.
    Program,
    /// The table view: a format may add annotations and remarks, and leave out what they replace.
    Table,
    /// The hexdump: every byte should be covered by a scalar or by framing.
    Hexdump,
}

/// An amount of a currency: `units` divided by ten to the power of `decimals`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amount {
    pub(crate) units: u64,
    pub(crate) decimals: u8,
    pub(crate) currency: &'static str,
}

/// Receives a decoded document, as a stream of events.
///
/// # The order of events
///
/// ```text
/// document = item*
/// item     = begin_item value end_item
/// value    = scalar annotate? | json | begin_object (key value)* end_object
///          | begin_array value* end_array
/// ```
///
/// `key` stands for [`Sink::key`], [`Sink::escaped_key`] or [`Sink::field`]. Anywhere inside an
/// item there may also be a `caption`, a `source`, and `framing` of the latest source. `flush`
/// comes between items, and `stored` and `locked` anywhere. When a decoder fails, the events just
/// stop, and nothing open is closed.
/// An [`Audience::Hexdump`] is given bytes and paths, so its items may hold keys and scalars that
/// form no value.
///
/// No event can fail: a sink's writer deals with a closed pipe or a full disk.
///
/// # Static and dynamic sinks
///
/// Decoders are generic over their sink, so that the events which it ignores cost nothing. Each
/// type that they are used with is another copy to compile, so there are only three: the JSON
/// sink, [`Discard`], and [`DynSink`] for all others.
pub(crate) trait Sink {
    /// Who reads the result. It never changes.
    #[inline(always)]
    fn audience(&self) -> Audience {
        Audience::Program
    }

    /// Whether every event is ignored, so that a decoder can skip formatting values.
    #[inline(always)]
    fn is_discarding(&self) -> bool {
        false
    }

    /// Whether [`Sink::json`] may be called.
    #[inline(always)]
    fn takes_json(&self) -> bool {
        false
    }

    /// Whether an object that began now would only be counted, as past the end of what a screen shows
    /// of a list. A decoder may then send an empty one in place of one that is costly to make.
    #[inline(always)]
    fn hides_next_object(&self) -> bool {
        false
    }

    /// Whether [`Sink::stored`] is heeded. If not, a decoder need not work out sizes.
    #[inline(always)]
    fn takes_sizes(&self) -> bool {
        false
    }

    /// Whether a person explores the values that a program would get. They stay exactly those, but
    /// titles, captions, annotations and sources are heeded too.
    #[inline(always)]
    fn is_browsing(&self) -> bool {
        false
    }

    /// Whether a person reads the titles and captions of items, and the notes beside values.
    #[inline(always)]
    fn is_for_people(&self) -> bool {
        self.audience() != Audience::Program || self.is_browsing()
    }

    /// Begins a record or a top-level value. `title` is its table, or the name of its input.
    fn begin_item(&mut self, title: &str);
    fn end_item(&mut self);

    fn begin_object(&mut self, type_name: &str);
    fn end_object(&mut self);
    fn begin_array(&mut self, type_name: &str);
    fn end_array(&mut self);

    /// Names the next value of the open object.
    fn key(&mut self, name: &str);
    /// Like [`Sink::key`], for a name as it stands between JSON's quotes.
    fn escaped_key(&mut self, name: &str);

    /// A leaf, decoded from `span` of the last [`Sink::source`].
    fn scalar(&mut self, value: Scalar<'_>, type_name: &str, span: Span);

    /// A leaf of text that needs no escapes.
    #[inline(always)]
    fn short_text<const N: usize>(&mut self, text: &ShortText<N>, type_name: &str, span: Span)
    where
        Self: Sized,
    {
        self.scalar(Scalar::Escaped(text.as_str()), type_name, span);
    }

    /// A whole value as compact JSON, in place of its events.
    fn json(&mut self, _compact: &str) {
        unreachable!("this sink does not take JSON");
    }

    /// Sets the bytes that the spans of later events point into.
    #[inline(always)]
    fn source(&mut self, _label: &str, _bytes: &[u8]) {}

    /// Like [`Sink::source`], for a whole input, which a sink can keep without copying it.
    #[inline(always)]
    fn whole_source(&mut self, bytes: &Bytes) {
        self.source("", bytes);
    }

    /// Bytes that hold structure and no value: a tag, a length, an offset.
    #[inline(always)]
    fn framing(&mut self, _span: Span, _meaning: Arguments<'_>) {}

    /// Text that a person reads beside the item's title. Records with one caption share a table.
    #[inline(always)]
    fn caption(&mut self, _text: Arguments<'_>) {}

    /// Text that a person reads beside the scalar that was just given.
    #[inline(always)]
    fn annotate(&mut self, _text: Arguments<'_>) {}

    /// Adds `rows` and `bytes` to what `table` takes in storage. Only documents of records say so.
    /// An index has bytes and no rows. For people, a name may say more than a record's `table`.
    #[inline(always)]
    fn stored(&mut self, _table: &str, _rows: usize, _bytes: usize) {}

    /// Adds to the funds that the storage of `table` locks, on a chain that asks for a deposit.
    #[inline(always)]
    fn locked(&mut self, _table: &str, _amount: Amount) {}

    /// For a format whose values keep no spans: the sink to which the browser wants the open item's
    /// bytes sent, as to a hexdump.
    #[inline(always)]
    fn byte_map(&mut self) -> Option<&mut dyn Sink> {
        None
    }

    /// Says that the next value has the bytes which the [`Sink::byte_map`] was given at `path`.
    #[inline(always)]
    fn mapped(&mut self, _path: &[&str]) {}

    /// The jq filter for the open record's `value`, where `-o json` prints no array of records.
    #[inline(always)]
    fn value_filter(&mut self, _filter: &str) {}

    /// Says that the decoder is about to wait for input, so whole items should be shown now.
    fn flush(&mut self) {}

    /// Receives the events of `chunks`, in order. A sink that can, has several threads make them.
    fn chunks(&mut self, chunks: &impl Chunks, warnings: &mut Warnings) -> Result<()>
    where
        Self: Sized,
    {
        chunks.emit_serially(self, warnings)
    }

    /// Like [`Sink::key`], for a name from a schema.
    #[inline(always)]
    fn field(&mut self, name: &Name) {
        self.escaped_key(name.escaped());
    }

    /// A leaf that has no bytes of its own.
    #[inline(always)]
    fn derived(&mut self, value: Scalar<'_>) {
        self.scalar(value, "", Span::NONE);
    }

    /// A key and a leaf that has no bytes of its own. `name` must need no escapes.
    #[inline(always)]
    fn member(&mut self, name: &str, value: Scalar<'_>) {
        self.escaped_key(name);
        self.derived(value);
    }
}

/// The sink that keeps nothing. Decoding into it validates.
pub(crate) struct Discard;

impl Sink for Discard {
    #[inline(always)]
    fn is_discarding(&self) -> bool {
        true
    }

    fn begin_item(&mut self, _: &str) {}
    fn end_item(&mut self) {}
    fn begin_object(&mut self, _: &str) {}
    fn end_object(&mut self) {}
    fn begin_array(&mut self, _: &str) {}
    fn end_array(&mut self) {}
    fn key(&mut self, _: &str) {}
    fn escaped_key(&mut self, _: &str) {}
    #[inline(always)]
    fn scalar(&mut self, _: Scalar<'_>, _: &str, _: Span) {}

    fn chunks(&mut self, chunks: &impl Chunks, warnings: &mut Warnings) -> Result<()> {
        if !parallel::is_worthwhile(chunks.count()) {
            return chunks.emit_serially(self, warnings);
        }
        let validate = |chunk, cache: &mut _, send: &mut dyn FnMut(_)| {
            let mut warnings = Warnings::default();
            let outcome = chunks.emit(chunk, cache, &mut Discard, &mut warnings);
            send((warnings, outcome));
        };
        parallel::in_order(chunks.count(), validate, |(of_chunk, outcome)| {
            warnings.absorb(of_chunk);
            outcome
        })
    }
}

/// Any sink as one type, so that a decoder is compiled once for all the views that need no
/// great speed.
pub(crate) struct DynSink<'s>(pub(crate) &'s mut dyn Sink);

/// Defines events that are passed on unchanged.
macro_rules! forward {
    ($($event:ident($($name:ident: $kind:ty),*);)*) => {
        $(#[inline]
        fn $event(&mut self, $($name: $kind),*) {
            self.0.$event($($name),*);
        })*
    };
}

impl Sink for DynSink<'_> {
    fn audience(&self) -> Audience {
        self.0.audience()
    }

    fn takes_json(&self) -> bool {
        self.0.takes_json()
    }

    fn hides_next_object(&self) -> bool {
        self.0.hides_next_object()
    }

    fn takes_sizes(&self) -> bool {
        self.0.takes_sizes()
    }

    fn is_browsing(&self) -> bool {
        self.0.is_browsing()
    }

    fn byte_map(&mut self) -> Option<&mut dyn Sink> {
        self.0.byte_map()
    }

    forward! {
        begin_item(title: &str);
        end_item();
        begin_object(type_name: &str);
        end_object();
        begin_array(type_name: &str);
        end_array();
        key(name: &str);
        escaped_key(name: &str);
        field(name: &Name);
        scalar(value: Scalar<'_>, type_name: &str, span: Span);
        json(compact: &str);
        source(label: &str, bytes: &[u8]);
        whole_source(bytes: &Bytes);
        framing(span: Span, meaning: Arguments<'_>);
        caption(text: Arguments<'_>);
        annotate(text: Arguments<'_>);
        stored(table: &str, rows: usize, bytes: usize);
        locked(table: &str, amount: Amount);
        mapped(path: &[&str]);
        value_filter(filter: &str);
        flush();
    }
}
