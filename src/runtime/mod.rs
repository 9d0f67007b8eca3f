//! Threads, stacks, and the state that belongs to the whole process.

pub(crate) mod parallel;
pub(crate) mod progress;
mod queue;
pub(crate) mod stack;
pub(crate) mod teardown;
