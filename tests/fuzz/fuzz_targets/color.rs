//! Colours, as certificates and pickles store them.
#![no_main]

use conauto_core::color;
use conauto_fuzz as _;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    assert_eq!(color::decode(data).map(drop), color::validate(data));
});
