//! One module per file format. Nothing else reads or writes text.

pub(crate) mod aut;
pub(crate) mod document;
#[cfg(test)]
mod document_tests;
pub(crate) mod dot;
pub(crate) mod gff;
pub(crate) mod graphml;
pub(crate) mod hoa;
pub(crate) mod hoa_game;
pub(crate) mod hoa_model;
pub(crate) mod json;
pub(crate) mod pgsolver;
pub(crate) mod picture;
mod roster;
pub(crate) mod svg;
pub(crate) mod tree_file;
mod values;
pub(crate) mod xml;
mod xml_reader;
pub(crate) mod yaml;
