//! The TSPLIB reader.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| toursift_fuzz::readers::check_tsplib(data));
