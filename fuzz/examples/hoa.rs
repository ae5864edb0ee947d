//! HOA: streams of automata, models and games.
#![no_main]

use mubridge::{Format, exercise};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &[Format::Hoa]);
});
