#![no_main]

use conauto_core::formats::FileType;

libfuzzer_sys::fuzz_target!(|data: &[u8]| conauto_fuzz::read_file(data, Some(FileType::Graph6)));
