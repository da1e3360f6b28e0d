#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| conauto_fuzz::read_file(data, None));
