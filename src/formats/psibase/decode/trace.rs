//! A trace as a tree of calls, for the table view.
//!
//! Packed or JSON, a trace is first decoded as for a program, and recorded. Each member that has a
//! place in the tree is then taken out of the recording. What is left is shown under its own name,
//! unless it is empty.

use super::Decoder;
use super::heap::Heap;
use crate::diagnostic::{Result, Span};
use crate::event::{Audience, DynSink, Recorded, Recorder, Scalar, Sink, call};
use crate::formats::psibase::types::{Custom, Record, Type};
use crate::json::Json;

/// A trace that is about to be decoded.
pub(super) enum Trace<'t, 'b> {
    /// A record whose fixed part is the span.
    Packed(&'t Type, Record, Span, &'t mut Heap<'b>),
    Json(&'t Json<'b>),
}

type Members = Vec<(String, Recorded)>;

pub(super) fn is_packed_trace(ty: &Type) -> bool {
    ty.custom == Some(Custom::ActionTrace)
        || ty.members().first().is_some_and(|member| member.name.as_str() == "actionTraces")
}

pub(super) fn is_json_trace(object: &Json<'_>) -> bool {
    let has_list = |name| matches!(object.get(name), Some(Json::Array(_)));
    has_list("actionTraces") || (has_list("innerTraces") && object.get("action").is_some())
}

impl<S: Sink> Decoder<'_, S> {
    /// Whether a trace that began now would be shown as a tree of calls.
    #[inline(always)]
    pub(super) fn shows_calls(&self) -> bool {
        self.sink.audience() == Audience::Table && !self.sink.hides_next_object()
    }

    /// Emits a trace as a tree of calls, and returns whether it held an action.
    #[cold]
    pub(super) fn emit_calls(&mut self, trace: Trace<'_, '_>) -> Result<bool> {
        let mut recorder = Recorder::default();
        let mut sink = DynSink(&mut recorder);
        let mut decoder = Decoder::new(self.catalog, &mut sink, self.warnings);
        (decoder.path, decoder.step) = (self.path.clone(), self.step);
        decoder.empty_values_left = self.empty_values_left;
        let outcome = match trace {
            Trace::Packed(ty, record, slots, heap) => {
                decoder.members(ty, record, ty.members(), slots, heap).map(|()| true)
            }
            Trace::Json(object) => decoder.json_value(object),
        };
        let outcome = outcome.map_err(|error| decoder.with_path(error));
        self.empty_values_left = decoder.empty_values_left;
        self.saw_unknown_fields |= decoder.saw_unknown_fields;
        match recorder.value {
            Some(trace) => Calls { sink: self.sink, last_error: None }.tree(trace),
            // The error has its whole path already.
            None => (self.path, self.step) = (Vec::new(), None),
        }
        outcome
    }
}

struct Calls<'s> {
    sink: &'s mut dyn Sink,
    /// The error that was shown last, if nothing has been called since.
    last_error: Option<String>,
}

impl Calls<'_> {
    /// Emits a `TransactionTrace` or an `ActionTrace`.
    fn tree(&mut self, trace: Recorded) {
        self.sink.begin_object(call::TREE);
        match trace {
            Recorded::Object(mut members) if trace.get("actionTraces").is_some() => {
                for action_trace in take_list(&mut members, "actionTraces") {
                    self.call(action_trace);
                }
                self.rest(members);
            }
            action_trace => self.call(action_trace),
        }
        self.sink.end_object();
    }

    /// Emits an `ActionTrace`.
    fn call(&mut self, trace: Recorded) {
        let is_call = trace.get("action").is_some_and(names_a_method);
        let mut members = match trace {
            Recorded::Object(members) if is_call => members,
            other => return self.unless_empty("trace", &other),
        };
        let mut action = take_object(&mut members, "action");
        self.last_error = None;
        self.sink.key("call");
        self.sink.begin_object(call::CALL);
        self.heading(&mut action);
        let time = take(&mut members, "totalTime", |time| duration_text(time).is_some());
        if let Some(duration) = time.as_ref().and_then(duration_text) {
            self.sink.member(call::DURATION, Scalar::Text(&duration));
        }

        self.sink.key(call::STEPS);
        self.sink.begin_object(call::TREE);
        for (name, value) in action {
            self.unless_empty(&format!("action.{name}"), &value);
        }
        // A decoded result says something even if it is empty.
        if let Some(result) = take(&mut members, "retval", |_| true) {
            self.member("result", &result);
        }
        if let Some(bytes) = take(&mut members, "rawRetval", |_| true) {
            self.unless_empty("rawRetval", &bytes);
        }
        for inner in take_list(&mut members, "innerTraces") {
            self.inner_trace(inner);
        }
        self.rest(members);
        self.sink.end_object();
        self.sink.end_object();
    }

    /// Emits who calls what, and with which arguments.
    fn heading(&mut self, action: &mut Members) {
        let [sender, service, method] =
            ["sender", "service", "method"].map(|name| take_text(action, name).unwrap_or_default());
        // The node's own calls have no sender, and the outer action of a transaction no method.
        if !sender.is_empty() {
            self.sink.member(call::CALLER, Scalar::Text(&sender));
        }
        let callee = if method.is_empty() { service } else { format!("{service}::{method}") };
        self.sink.member(call::CALLEE, Scalar::Text(&callee));
        if let Some(data) = take(action, "data", |_| true) {
            self.unless_empty(call::ARGUMENTS, &data);
        } else if let Some(bytes) = take(action, "rawData", |bytes| !bytes.is_empty()) {
            self.member(call::ARGUMENTS, &Recorded::Object(vec![("rawData".into(), bytes)]));
        }
    }

    /// Emits an element of `innerTraces`, which is `{"inner": {KIND: VALUE}}`.
    fn inner_trace(&mut self, trace: Recorded) {
        let Recorded::Object(mut members) = trace else {
            return self.unless_empty("trace", &trace);
        };
        for (kind, value) in take_object(&mut members, "inner") {
            match (kind.as_str(), value) {
                ("ActionTrace", value) => self.call(value),
                ("ConsoleTrace", Recorded::Object(members)) => self.rest(members),
                ("EventTrace", value) => self.unless_empty("event", &value),
                (_, value) => self.unless_empty(&kind, &value),
            }
        }
        self.rest(members);
    }

    /// Emits the members that have no other place, and last the error.
    fn rest(&mut self, mut members: Members) {
        let error = take_text(&mut members, "error");
        for (name, value) in members {
            self.unless_empty(&name, &value);
        }
        // An error is repeated by every call that it passes through, and by the transaction. One
        // with no message is still a failure.
        if let Some(message) = &error {
            let is_repeated = error == self.last_error;
            let shown =
                if is_repeated { Scalar::Remark("(as above)") } else { Scalar::Text(message) };
            self.sink.member(call::ERROR, shown);
            self.last_error = error;
        }
    }

    fn unless_empty(&mut self, name: &str, value: &Recorded) {
        if !value.is_empty() {
            self.member(name, value);
        }
    }

    fn member(&mut self, name: &str, value: &Recorded) {
        self.sink.key(name);
        value.emit(self.sink);
    }
}

fn names_a_method(action: &Recorded) -> bool {
    ["service", "method"].iter().all(|name| matches!(action.get(name), Some(Recorded::Text(_))))
}

/// Removes the first member with this name, if its value `suits`.
fn take(members: &mut Members, name: &str, suits: fn(&Recorded) -> bool) -> Option<Recorded> {
    let index = members.iter().position(|(key, _)| key == name)?;
    suits(&members[index].1).then(|| members.remove(index).1)
}

fn take_text(members: &mut Members, name: &str) -> Option<String> {
    match take(members, name, |value| matches!(value, Recorded::Text(_))) {
        Some(Recorded::Text(text)) => Some(text),
        _ => None,
    }
}

fn take_list(members: &mut Members, name: &str) -> Vec<Recorded> {
    match take(members, name, |value| matches!(value, Recorded::Array(_))) {
        Some(Recorded::Array(elements)) => elements,
        _ => Vec::new(),
    }
}

fn take_object(members: &mut Members, name: &str) -> Members {
    match take(members, name, |value| matches!(value, Recorded::Object(_))) {
        Some(Recorded::Object(members)) => members,
        _ => Vec::new(),
    }
}

/// A count of nanoseconds in the largest unit that it reaches, with no digit lost.
fn duration_text(nanoseconds: &Recorded) -> Option<String> {
    let (Recorded::Number(digits) | Recorded::Text(digits)) = nanoseconds else { return None };
    let nanoseconds: u64 = digits.parse().ok()?;
    let (unit, decimals) = match nanoseconds {
        0..1_000 => ("ns", 0),
        1_000..1_000_000 => ("µs", 3),
        1_000_000..1_000_000_000 => ("ms", 6),
        _ => ("s", 9),
    };
    let digits = nanoseconds.to_string();
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    Some(match fraction.trim_end_matches('0') {
        "" => format!("{whole} {unit}"),
        fraction => format!("{whole}.{fraction} {unit}"),
    })
}
