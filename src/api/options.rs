//! What the builders share in order to refuse a wrong option.

use crate::diagnostic::wording::unknown_name;
use crate::diagnostic::{Error, Result};

/// The first wrong argument to a builder's methods. They cannot fail, so `compile` reports it.
#[derive(Clone, Debug, Default)]
pub(super) struct Mistake(Option<Error>);

impl Mistake {
    /// The `argument`, unless it is wrong.
    pub(super) fn unless<T>(&mut self, argument: Result<T>) -> Option<T> {
        argument.map_err(|error| self.0.get_or_insert(error)).ok()
    }

    pub(super) fn report(&self) -> Result<()> {
        self.0.clone().map_or(Ok(()), Err)
    }
}

/// The one of `all` whose name is `chosen`.
pub(super) fn one_of<T: Copy>(
    noun: &str,
    chosen: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T> {
    let found = all.iter().copied().find(|&choice| name(choice) == chosen);
    found.ok_or_else(|| unknown_name(noun, chosen, all.iter().map(|&choice| name(choice))))
}

/// Fails if the `method` was called together with one of the `others`. Each comes with whether it
/// was.
pub(super) fn exclude((method, is_called): (&str, bool), others: &[(&str, bool)]) -> Result<()> {
    match others.iter().find(|(_, is_called_too)| is_called && *is_called_too) {
        Some((other, _)) => {
            Err(Error::usage(format!("`{method}()` cannot be used with `{other}()`")))
        }
        None => Ok(()),
    }
}
