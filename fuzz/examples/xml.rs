//! GFF, GraphML and tree automata in XML.
#![no_main]

use mubridge::{Format, exercise};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, &[Format::Gff, Format::Graphml, Format::Xml]);
});
