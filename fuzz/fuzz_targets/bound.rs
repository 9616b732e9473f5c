//! Lower bounds and proofs against brute force.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| toursift_fuzz::bounds::check(data));
