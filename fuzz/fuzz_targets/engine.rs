//! The kernels of `auto`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| toursift_fuzz::kernels::check_engine(data));
