//! The four constructors and 2-opt.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| toursift_fuzz::kernels::check_paper(data));
