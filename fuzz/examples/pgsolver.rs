//! PGSolver's games and solutions.
#![no_main]

use mubridge::{Format, exercise};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &[Format::Pgsolver]);
});
