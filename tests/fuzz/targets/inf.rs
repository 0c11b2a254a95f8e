#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus { hopump_fuzz::read_if_it_has(b"Grammar", bytes) });
