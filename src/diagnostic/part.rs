//! One of many values in an input, such as a line, and the messages that are about it.

use super::{Error, Warnings};

/// The part of an input that is being decoded. It is used again for the next.
#[derive(Default)]
pub(crate) struct Part {
    /// What titles and messages call it: `dump.txt, line 3`.
    pub(crate) name: String,
    /// What there is to say about it, until [`Part::pass_on_warnings`].
    pub(crate) warnings: Warnings,
}

impl Part {
    /// Goes on to the `noun` with this `number` in `input`.
    #[inline]
    pub(crate) fn begin(&mut self, input: &str, noun: &str, number: usize) {
        self.name.clear();
        self.name.extend([input, ", ", noun, " ", itoa::Buffer::new().format(number)]);
        self.forget_warnings();
    }

    #[inline]
    pub(crate) fn forget_warnings(&mut self) {
        if !self.warnings.is_empty() {
            self.warnings = Warnings::default();
        }
    }

    /// Adds the part's warnings to those of the run, each with the part's name.
    #[inline]
    pub(crate) fn pass_on_warnings(&mut self, of_run: &mut Warnings) {
        if !self.warnings.is_empty() {
            of_run.absorb_about(&self.name, std::mem::take(&mut self.warnings));
        }
    }

    /// Whether `error` says that it is about this part.
    pub(crate) fn is_named_in(&self, error: &Error) -> bool {
        error.to_string().contains(&self.name)
    }
}
