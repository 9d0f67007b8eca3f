#![no_main]

// The same reader as `psibase`, from a corpus of snapshots.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| decode::fuzzing::psibase(bytes));
