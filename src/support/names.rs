//! Numbered names: atoms, actions, worlds.

use std::ops;

use super::{Index, Interner};

/// Distinct names, numbered from 0 in the order of their first use.
#[derive(Clone, Debug)]
pub(crate) struct Names<I>(Interner<I, u8>);

impl<I: Index> Names<I> {
    pub(crate) fn intern(&mut self, name: &str) -> I {
        self.0.intern(name.as_bytes()).0
    }

    pub(crate) fn find(&self, name: &str) -> Option<I> {
        self.0.find(name.as_bytes())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (I, &str)> + Clone {
        (0..self.len()).map(I::new).map(|index| (index, &self[index]))
    }
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Self(Interner::default())
    }
}

impl<I: Index> PartialEq for Names<I> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<I: Index> Eq for Names<I> {}

impl<I: Index> ops::Index<I> for Names<I> {
    type Output = str;

    fn index(&self, index: I) -> &str {
        str::from_utf8(&self.0[index]).expect("only strings are interned")
    }
}
