#![no_main]

use hopump::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hopump_fuzz::read_as(Notation::Gbnf, bytes));
