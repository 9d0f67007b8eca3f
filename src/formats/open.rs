//! The two steps that the command line and the library ask of a format in order to decode.

use crate::diagnostic::{Result, Warnings};
use crate::event::Document;
use crate::input::Input;
use crate::runtime::stack;

/// A format's options, with any schema in them already read.
pub(crate) trait Compile: Send {
    type Compiled: Open;

    /// Compiles the schemas, and reports what is wrong whatever the input.
    fn compile(self, warnings: &mut Warnings) -> Result<Self::Compiled>;
}

/// Compiled options. Threads share them, and each document borrows them, so opening a small input
/// costs little more than reading it.
pub(crate) trait Open: Send + Sync {
    /// Reads as much of `inputs` as tells what they hold.
    fn open<'c>(
        &'c self,
        inputs: Vec<Input>,
        warnings: &mut Warnings,
    ) -> Result<impl Document + use<'c, Self>>;

    /// Opens two inputs that are to be compared. A format that guesses from its input must guess
    /// the same for both.
    fn open_pair<'c>(
        &'c self,
        [old, new]: [Input; 2],
        warnings: &mut Warnings,
    ) -> Result<[impl Document + use<'c, Self>; 2]> {
        let mut of_new = Warnings::default();
        let (old, new) =
            stack::join(|| self.open(vec![old], warnings), || self.open(vec![new], &mut of_new))?;
        warnings.absorb(of_new);
        Ok([old?, new?])
    }
}
