//! Any input gets a result, or an error that names the cause: never a crash, a hang, an allocation
//! of a size that the input only claims, or a silent misreading.

// This program needs only a part of what the tests share.
#[allow(dead_code, unused_imports)]
#[path = "../support/mod.rs"]
mod support;

mod build;
mod capped;

mod cycles;
mod depth;
mod expansion;
mod lengths;
mod lines;
mod packages;
mod pasted;
mod saved;
mod size;
mod small_stack;
#[cfg(target_os = "linux")]
mod surroundings;
mod untrusted_text;
