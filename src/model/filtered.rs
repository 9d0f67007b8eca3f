//! A sink in front of another, which lets through only the records of some tables.

use std::fmt::Arguments;

use super::parallel::Pieces;
use super::{Audience, Result, Scalar, Sink, Span, TableFilter, Warnings};

/// For formats that must read a record even when it is not wanted, because others hang from it.
pub(crate) struct Filtered<'s, S> {
    sink: &'s mut S,
    tables: &'s TableFilter,
    is_passing: bool,
}

impl<'s, S> Filtered<'s, S> {
    pub(crate) fn new(sink: &'s mut S, tables: &'s TableFilter) -> Self {
        Filtered { sink, tables, is_passing: true }
    }
}

/// Defines events that are passed on while the open record is wanted.
macro_rules! pass_on {
    ($($event:ident($($name:ident: $kind:ty),*);)*) => {
        $(#[inline(always)]
        fn $event(&mut self, $($name: $kind),*) {
            if self.is_passing {
                self.sink.$event($($name),*);
            }
        })*
    };
}

impl<S: Sink> Sink for Filtered<'_, S> {
    const AUDIENCE: Audience = S::AUDIENCE;
    const TAKES_JSON: bool = S::TAKES_JSON;

    fn begin_item(&mut self, title: &str) {
        self.is_passing = self.tables.keeps(title);
        if self.is_passing {
            self.sink.begin_item(title);
        }
    }

    fn pieces(&mut self, pieces: &impl Pieces, warnings: &mut Warnings) -> Result<()> {
        debug_assert!(self.tables.keeps_all(), "pieces pass unfiltered");
        self.sink.pieces(pieces, warnings)
    }

    pass_on! {
        end_item();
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
        gloss(text: Arguments<'_>);
    }
}
