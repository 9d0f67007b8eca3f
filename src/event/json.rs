//! A parsed JSON value as events.

use super::{Scalar, Sink};
use crate::json::Json;

impl Json<'_> {
    /// Sends the value to `sink`, unchanged.
    pub(crate) fn emit<S: Sink + ?Sized>(&self, sink: &mut S) {
        match self {
            Json::Null => sink.derived(Scalar::Null),
            Json::Bool(value) => sink.derived(Scalar::Bool(*value)),
            Json::Number(digits) => sink.derived(Scalar::Number(digits)),
            Json::String(string) => sink.derived(Scalar::Escaped(string.escaped)),
            Json::Array(elements) => {
                sink.begin_array("");
                elements.iter().for_each(|element| element.emit(sink));
                sink.end_array();
            }
            Json::Object(members) => {
                sink.begin_object("");
                for (key, value) in members {
                    sink.escaped_key(key.escaped);
                    value.emit(sink);
                }
                sink.end_object();
            }
        }
    }
}
