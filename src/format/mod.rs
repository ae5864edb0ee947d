//! One module per file format. Nothing else reads or writes text.

pub(crate) mod gff;
pub(crate) mod hoa;
pub(crate) mod pgsolver;
mod xml_reader;
