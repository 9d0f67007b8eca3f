//! `--lines`: the document in which each line of the inputs is decoded as an input of its own.
//!
//! A line is decoded once into nothing before a view sees any of it. So a line that fails leaves no
//! half value, and no sink has to take events back.

use std::collections::VecDeque;

use super::{Discard, Document, DynSink, FAILURE, Scalar, Shape, Sink};
use crate::diagnostic::{Error, ErrorKind, Part, Result, Span, Warnings};
use crate::input::{Encoding, Input, Line, LineReader};
use crate::limits::LINES_LOOKED_AHEAD;

/// Opens one input as a format's document.
type Opener<'a, D> = &'a (dyn Fn(Input, &mut Warnings) -> Result<D> + Sync);

pub(crate) struct Lines<'a, D> {
    unread: std::vec::IntoIter<Input>,
    reader: Option<LineReader>,
    trial: Trial<'a, D>,
    /// The lines that [`Lines::settle_shape`] has read. Only the last can be a document.
    ahead: VecDeque<Outcome<D>>,
    /// Hears at once why a line fails.
    report: &'a (dyn Fn(&Error) + Sync),
    pub(crate) count: usize,
    pub(crate) failures: usize,
}

enum Outcome<D> {
    /// A document that is known to emit without an error.
    Sound(D),
    Failed {
        name: String,
        number: usize,
        message: String,
    },
}

impl<'a, D: Document> Lines<'a, D> {
    pub(crate) fn new(
        inputs: Vec<Input>,
        open: Opener<'a, D>,
        report: &'a (dyn Fn(&Error) + Sync),
    ) -> Self {
        Lines {
            unread: inputs.into_iter(),
            reader: None,
            trial: Trial { open, part: Part::default(), shape: None, expects_hex: false },
            ahead: VecDeque::new(),
            report,
            count: 0,
            failures: 0,
        }
    }

    /// Reads up to the first line that decodes, for a view that lays out records and values
    /// differently. Until then the shape is that of values, as which records can be shown too.
    pub(crate) fn settle_shape(&mut self) -> Result<()> {
        while self.trial.shape.is_none() && self.ahead.len() < LINES_LOOKED_AHEAD {
            let Some(outcome) = self.read(&mut || {})? else { break };
            self.ahead.push_back(outcome);
        }
        Ok(())
    }

    /// Reads and tries the next line that is not blank.
    fn read(&mut self, before_waiting: &mut dyn FnMut()) -> Result<Option<Outcome<D>>> {
        loop {
            let Some(reader) = &mut self.reader else {
                let Some(input) = self.unread.next() else { return Ok(None) };
                (self.reader, self.trial.expects_hex) = (Some(LineReader::new(input)?), false);
                continue;
            };
            let Some(line) = reader.next(before_waiting)? else {
                self.reader = None;
                continue;
            };
            if line.is_blank() {
                continue;
            }
            self.count += 1;
            let error = match self.trial.of(&line) {
                Ok(document) => return Ok(Some(Outcome::Sound(document))),
                Err(error) if self.trial.blames_the_call(&error) => return Err(error),
                Err(error) => error.in_line(&self.trial.part.name),
            };
            self.failures += 1;
            (self.report)(&error);
            let (name, message) = (self.trial.part.name.clone(), error.to_string());
            return Ok(Some(Outcome::Failed { name, number: line.number, message }));
        }
    }
}

impl<D: Document> Document for Lines<'_, D> {
    const SHOWS_TYPES: bool = D::SHOWS_TYPES;

    fn shape(&self) -> Shape {
        self.trial.shape.unwrap_or(Shape::Values)
    }

    fn has_failures(&self) -> bool {
        self.failures > 0
    }

    fn emit<S: Sink>(&mut self, sink: &mut S, warnings: &mut Warnings) -> Result<()> {
        let has_records = self.shape().has_records();
        loop {
            let mut show = || {
                sink.flush();
                warnings.flush();
            };
            let outcome = match self.ahead.pop_front() {
                None => self.read(&mut show)?,
                held => held,
            };
            match outcome {
                None => break,
                Some(Outcome::Sound(mut document)) => {
                    let part = &mut self.trial.part;
                    let emitted = document.emit(sink, &mut part.warnings);
                    part.pass_on_warnings(warnings);
                    emitted.map_err(|error| error.in_line(&part.name))?;
                }
                Some(Outcome::Failed { name, number, message }) => {
                    emit_failure(if has_records { FAILURE } else { &name }, number, &message, sink);
                }
            }
        }
        if self.count == 0 {
            warnings.add("the input is empty");
        }
        Ok(())
    }
}

fn emit_failure(title: &str, line: usize, message: &str, sink: &mut dyn Sink) {
    sink.begin_item(title);
    sink.begin_object(FAILURE);
    sink.escaped_key(FAILURE);
    // The hexdump shows only what has a place.
    sink.scalar(Scalar::Text(message), "", Span::at(0, 0));
    sink.member("line", Scalar::Unsigned(line as u64));
    sink.end_object();
    sink.end_item();
}

/// Finds out whether lines decode.
struct Trial<'a, D> {
    open: Opener<'a, D>,
    /// The latest line.
    part: Part,
    /// The shape of the lines that have decoded.
    shape: Option<Shape>,
    /// Whether the last line that decoded was one word of hex.
    expects_hex: bool,
}

impl<D: Document> Trial<'_, D> {
    fn of(&mut self, line: &Line<'_>) -> Result<D> {
        self.part.begin(line.source(), "line", line.number);
        // The fast path spares a column of hex the attempts at every other encoding.
        if let Some(bytes) = line.plain_hex(self.expects_hex)
            && let Ok(document) = self.sound_document(&|name| {
                Ok(Input::from_bytes(name, bytes.clone())?.with_encoding(Some(Encoding::Raw)))
            })
        {
            self.expects_hex = true;
            return Ok(document);
        }
        let document = self.sound_document(&|name| line.to_input(name))?;
        self.expects_hex = line.plain_hex(true).is_some();
        Ok(document)
    }

    /// Opens what `input` makes under a name, and finds any error that emitting it would meet.
    fn sound_document(&mut self, input: &dyn Fn(&str) -> Result<Input>) -> Result<D> {
        let mut document = self.open(input)?;
        if !document.validate()? {
            document.emit(&mut DynSink(&mut Discard), &mut self.part.warnings)?;
            document = self.open(input)?;
        }
        let shape = if document.shape() == Shape::Value { Shape::Values } else { document.shape() };
        if *self.shape.get_or_insert(shape) != shape {
            let (found, expected) =
                if shape.has_records() { ("records", "values") } else { ("a value", "records") };
            let error = Error::invalid("the line is of another kind than those before it");
            let help = "decode them in separate calls; if the first line is a header, leave it out";
            return Err(error.expected(expected, found).help(help));
        }
        Ok(document)
    }

    fn open(&mut self, input: &dyn Fn(&str) -> Result<Input>) -> Result<D> {
        self.part.forget_warnings();
        (self.open)(input(&self.part.name)?, &mut self.part.warnings)
    }

    /// Whether `error` is about the options, such as an unknown type, and so would be every line's.
    fn blames_the_call(&self, error: &Error) -> bool {
        let is_about_options =
            error.kind() == ErrorKind::Usage || !error.details().findings.is_empty();
        is_about_options && self.shape.is_none() && !self.part.is_named_in(error)
    }
}
