#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hopump_fuzz::translate(bytes));
