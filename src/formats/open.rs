//! The one thing that the command line and the library ask of a format in order to decode.

use crate::diagnostic::{Result, Warnings};
use crate::event::Document;
use crate::input::Input;
use crate::runtime::stack;

/// A format's options. Any schema in them is already read, so they can be used more than once.
pub(crate) trait Open: Clone + Send + Sync {
    /// Compiles the schemas, and reads as much of `inputs` as tells what they hold. With no inputs
    /// at all, only a fault in the options or the schemas is an error.
    fn open(self, inputs: Vec<Input>, warnings: &mut Warnings)
    -> Result<impl Document + use<Self>>;

    /// Opens two inputs that are to be compared. A format that guesses from its input must guess
    /// the same for both.
    fn open_pair(
        self,
        [old, new]: [Input; 2],
        warnings: &mut Warnings,
    ) -> Result<[impl Document + use<Self>; 2]> {
        let (old_options, mut of_new) = (self.clone(), Warnings::default());
        let (old, new) = stack::join(
            || old_options.open(vec![old], warnings),
            || self.open(vec![new], &mut of_new),
        )?;
        warnings.absorb(of_new);
        Ok([old?, new?])
    }

    /// Reports what is wrong whatever the input, so that no time is spent on getting it.
    fn check(&self) -> Result<()> {
        self.clone().open(Vec::new(), &mut Warnings::default()).map(drop)
    }
}
