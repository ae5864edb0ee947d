//! Kripke structures: model checking, the acceptance game and minimisation.

mod kripke;

pub(crate) use kripke::{Kripke, KripkeBuilder, World};
