//! The `mubridge` command.

fn main() {}
