//! One smallest difference, as a record.

use super::Identity;
use crate::diagnostic::{Step, format_path};
use crate::event::{Audience, OWNER_MEMBERS, Scalar, Sink};
use crate::json::{Json, escape};

pub(super) struct Change<'c> {
    pub(super) identity: Option<Identity<'c>>,
    pub(super) path: &'c [Step<'c>],
    pub(super) old: Option<&'c Json<'c>>,
    pub(super) new: Option<&'c Json<'c>>,
}

/// Emits JSON text, which our own sink has written, as the member `name`.
fn member(name: &str, json: &str, sink: &mut dyn Sink) {
    sink.escaped_key(name);
    Json::parse(json).unwrap_or(Json::Null).emit(sink);
}

impl Change<'_> {
    pub(super) fn emit(&self, sink: &mut dyn Sink) {
        let (word, mark) = match (self.old, self.new) {
            (None, _) => ("added", "+"),
            (_, None) => ("removed", "-"),
            _ => ("changed", "~"),
        };
        let table = self.identity.and_then(|identity| Json::parse(identity.table).ok()?.as_text());
        sink.begin_item(table.as_deref().unwrap_or("changes"));
        sink.begin_object("");
        if sink.audience() == Audience::Table {
            sink.member("±", Scalar::Remark(mark));
            self.emit_for_people(sink);
        } else {
            sink.member("change", Scalar::Escaped(word));
            self.emit_for_programs(sink);
        }
        sink.end_object();
        sink.end_item();
    }

    fn owners(&self) -> impl Iterator<Item = (&str, &str)> {
        self.identity
            .into_iter()
            .flat_map(|identity| OWNER_MEMBERS.into_iter().zip(identity.owner))
            .filter_map(|(name, json)| Some((name, json?)))
    }

    fn emit_for_programs(&self, sink: &mut dyn Sink) {
        self.owners().for_each(|(name, json)| member(name, json, sink));
        if let Some(identity) = self.identity {
            member("table", identity.table, sink);
            member("key", identity.key, sink);
        }
        sink.escaped_key("path");
        sink.begin_array("");
        for step in self.path {
            sink.derived(match *step {
                Step::Field(name) => Scalar::Escaped(name),
                Step::Index(index) => Scalar::Unsigned(index as u64),
            });
        }
        sink.end_array();
        self.emit_sides(sink);
    }

    fn emit_sides(&self, sink: &mut dyn Sink) {
        for (name, value) in [("old", self.old), ("new", self.new)] {
            match value {
                Some(value) => {
                    sink.escaped_key(name);
                    value.emit(sink);
                }
                // A blank keeps the columns in their order.
                None if sink.audience() == Audience::Table => {
                    sink.member(name, Scalar::Remark(" "))
                }
                None => {}
            }
        }
    }

    fn emit_for_people(&self, sink: &mut dyn Sink) {
        for (name, json) in self.owners() {
            let preposition = if name == "address" { "at" } else { "of" };
            sink.caption(format_args!("{preposition} {}  ", json.trim_matches('"')));
        }
        if let Some(identity) = self.identity {
            member("key", identity.key, sink);
        }
        let path = format_path(self.path.iter().copied());
        let path = escape::unescape(&path);
        sink.escaped_key("value");
        sink.begin_object("");
        sink.member("field", Scalar::Remark(if path.is_empty() { " " } else { &path }));
        self.emit_sides(sink);
        sink.end_object();
    }
}
