//! Models and tree automata in YAML and JSON.
#![no_main]

use mubridge::{Format, exercise};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &[Format::Yaml, Format::Json]);
});
