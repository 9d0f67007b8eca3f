//! Tests that drive the `decode` binary as its users do. They are one program, so that they link
//! once and share the cores.

#[path = "../support/mod.rs"]
mod support;

#[cfg(unix)]
mod browse;
mod cases;
mod compiled_once;
mod completions;
#[cfg(unix)]
mod docs;
mod fast_paths;
#[cfg(unix)]
mod help;
mod layers;
mod library;
mod long_inputs;
mod properties;
#[cfg(unix)]
mod repository;
mod rpc;
mod sarif;
mod sizes;
#[cfg(unix)]
mod snapshots;
mod sql;
mod streaming;
