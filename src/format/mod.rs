//! One module per file format. Nothing else reads or writes text.

pub(crate) mod pgsolver;
