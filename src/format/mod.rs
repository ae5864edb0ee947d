//! One module per file format. Nothing else reads or writes text.

pub(crate) mod aut;
pub(crate) mod document;
#[cfg(test)]
mod document_tests;
pub(crate) mod dot;
mod encoding;
pub(crate) mod gff;
pub(crate) mod graphml;
pub(crate) mod hoa;
pub(crate) mod hoa_game;
pub(crate) mod hoa_model;
pub(crate) mod json;
mod object;
pub(crate) mod pgsolver;
pub(crate) mod picture;
mod recognize;
mod roster;
#[cfg(test)]
mod stored_tests;
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod tree_file;
mod values;
pub(crate) mod xml;
mod xml_reader;
pub(crate) mod yaml;

pub(crate) use object::{Item, Kind, Object, View};
pub use recognize::Format;
pub(crate) use recognize::{claim_counts, extensions};
