//! Applies `--table`: a sink that passes on only the records of the chosen tables.

use std::fmt::Arguments;

use crate::diagnostic::Span;
use crate::event::{Amount, Audience, Scalar, Sink, TableFilter};

/// Drops the events of unwanted records. Such a record cannot simply be skipped, since it may name
/// collections whose records are wanted.
pub(crate) struct Filtered<'s> {
    sink: &'s mut dyn Sink,
    tables: &'s TableFilter,
    /// Whether a wanted record is open.
    is_passing: bool,
}

impl<'s> Filtered<'s> {
    pub(crate) fn new(sink: &'s mut dyn Sink, tables: &'s TableFilter) -> Self {
        Filtered { sink, tables, is_passing: false }
    }
}

/// Defines events that are passed on while the open record is wanted.
macro_rules! pass_on {
    ($($event:ident($($name:ident: $kind:ty),*);)*) => {
        $(fn $event(&mut self, $($name: $kind),*) {
            if self.is_passing {
                self.sink.$event($($name),*);
            }
        })*
    };
}

impl Sink for Filtered<'_> {
    fn audience(&self) -> Audience {
        self.sink.audience()
    }

    fn is_browsing(&self) -> bool {
        self.sink.is_browsing()
    }

    fn byte_map(&mut self) -> Option<&mut dyn Sink> {
        self.sink.byte_map().filter(|_| self.is_passing)
    }

    fn takes_json(&self) -> bool {
        self.sink.takes_json()
    }

    fn takes_sizes(&self) -> bool {
        self.sink.takes_sizes()
    }

    fn stored(&mut self, table: &str, rows: usize, bytes: usize) {
        if self.is_passing || self.tables.keeps(table) {
            self.sink.stored(table, rows, bytes);
        }
    }

    fn locked(&mut self, table: &str, amount: Amount) {
        if self.is_passing || self.tables.keeps(table) {
            self.sink.locked(table, amount);
        }
    }

    fn begin_item(&mut self, title: &str) {
        self.is_passing = self.tables.keeps(title);
        if self.is_passing {
            self.sink.begin_item(title);
        }
    }

    fn end_item(&mut self) {
        if std::mem::take(&mut self.is_passing) {
            self.sink.end_item();
        }
    }

    pass_on! {
        begin_object(type_name: &str);
        end_object();
        begin_array(type_name: &str);
        end_array();
        key(name: &str);
        escaped_key(name: &str);
        scalar(value: Scalar<'_>, type_name: &str, span: Span);
        json(compact: &str);
        source(label: &str, bytes: &[u8]);
        framing(span: Span, meaning: Arguments<'_>);
        caption(text: Arguments<'_>);
        annotate(text: Arguments<'_>);
        mapped(path: &[&str]);
    }
}
