//! Measures the top-level members of a value, by the bytes that the hexdump gives to each.

use std::fmt::Arguments;

use super::Tally;
use crate::diagnostic::Span;
use crate::event::{Audience, FAILURE, Scalar, Sink};
use crate::json::escape;

/// The row for the bytes that belong to no member, such as a signature.
const FRAMING: &str = "$framing";
/// The one row of a value that is no object.
const WHOLE_VALUE: &str = "value";

pub(super) struct MemberSink<'t> {
    tally: &'t mut Tally,
    root: Root,
    /// How many objects and arrays are open.
    depth: usize,
    /// The open member, as its position in the tally.
    member: Option<usize>,
    /// Whether the value of `member` is an array, whose elements are its rows.
    is_array: bool,
    source_length: usize,
    /// The member inside which the source began, as for the hex in a JSON document.
    source_member: Option<usize>,
    /// The bytes of the source that members have claimed. Where offsets lead elsewhere, they do not
    /// come in order.
    claims: Vec<(Span, usize)>,
}

/// What the value of the open item is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Root {
    Object,
    /// Anything else, or not yet known.
    Whole,
    /// It stands for a line that failed, and takes no room.
    Failure,
}

impl<'t> MemberSink<'t> {
    pub(super) fn new(tally: &'t mut Tally) -> Self {
        MemberSink {
            tally,
            root: Root::Whole,
            depth: 0,
            member: None,
            is_array: false,
            source_length: 0,
            source_member: None,
            claims: Vec::new(),
        }
    }

    /// The depth at which the value of a member begins.
    fn member_depth(&self) -> usize {
        usize::from(self.root != Root::Whole)
    }

    fn begin_value(&mut self, is_array: bool) {
        if self.depth == 0 && self.root == Root::Whole {
            self.member = Some(self.tally.position(WHOLE_VALUE));
        }
        let is_row = if self.depth == self.member_depth() {
            self.is_array = is_array;
            !is_array
        } else {
            self.is_array && self.depth == self.member_depth() + 1
        };
        if let Some(member) = self.member.filter(|_| is_row) {
            self.tally.sizes[member].rows += 1;
        }
    }

    fn end_value(&mut self) {
        if self.root == Root::Object && self.depth == self.member_depth() {
            self.member = None;
        }
    }

    fn end_container(&mut self) {
        self.depth -= 1;
        self.end_value();
    }

    fn claim(&mut self, span: Span) {
        let Some(member) = self.member.filter(|_| span.len() > 0) else { return };
        match self.claims.last_mut() {
            Some((last, owner)) if *owner == member && last.end == span.start => {
                last.end = span.end
            }
            _ => self.claims.push((span, member)),
        }
    }

    /// Gives each byte of the source to the first claim on it, and the rest to what holds it.
    fn end_source(&mut self) {
        let length = std::mem::take(&mut self.source_length);
        let (mut reached, mut unclaimed) = (0, length);
        self.claims.sort_by_key(|(span, _)| span.start);
        for (span, member) in self.claims.drain(..) {
            let end = span.end.clamp(reached, length);
            let bytes = end.saturating_sub(span.start.max(reached));
            self.tally.sizes[member].bytes += bytes;
            unclaimed -= bytes;
            reached = end;
        }
        if unclaimed > 0 {
            let name = if self.root == Root::Whole { WHOLE_VALUE } else { FRAMING };
            let holder = self.source_member.unwrap_or_else(|| self.tally.position(name));
            self.tally.sizes[holder].bytes += unclaimed;
        }
    }
}

impl Sink for MemberSink<'_> {
    fn audience(&self) -> Audience {
        Audience::Hexdump
    }

    fn begin_item(&mut self, _title: &str) {
        (self.root, self.member) = (Root::Whole, None);
    }

    fn end_item(&mut self) {
        self.end_source();
    }

    fn begin_object(&mut self, type_name: &str) {
        if self.depth == 0 {
            self.root = if type_name == FAILURE { Root::Failure } else { Root::Object };
        }
        self.begin_value(false);
        self.depth += 1;
    }

    fn end_object(&mut self) {
        self.end_container();
    }

    fn begin_array(&mut self, _type_name: &str) {
        self.begin_value(true);
        self.depth += 1;
    }

    fn end_array(&mut self) {
        self.end_container();
    }

    fn key(&mut self, name: &str) {
        if self.root == Root::Object && self.depth == 1 {
            self.member = Some(self.tally.position(name));
        }
    }

    fn escaped_key(&mut self, name: &str) {
        if self.depth == 1 {
            self.key(&escape::unescape(name));
        }
    }

    fn scalar(&mut self, _: Scalar<'_>, _type_name: &str, span: Span) {
        self.begin_value(false);
        self.claim(span);
        self.end_value();
    }

    fn source(&mut self, _label: &str, bytes: &[u8]) {
        self.end_source();
        (self.source_length, self.source_member) = (bytes.len(), self.member);
    }

    fn framing(&mut self, span: Span, _meaning: Arguments<'_>) {
        self.claim(span);
    }
}
