#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hopump_fuzz::ask_of_characters(bytes));
