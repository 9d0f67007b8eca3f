#![no_main]

// The same reader as `epee`, from a corpus of Levin streams and packet captures.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| decode::fuzzing::epee(bytes));
