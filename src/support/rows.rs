//! Many short lists in one flat array.

use std::marker::PhantomData;
use std::ops;

use super::Index;

/// One list of `T` for each index `I`, appended in order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rows<I, T> {
    /// Row `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    items: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I: Index, T> Rows<I, T> {
    /// Sorts `(row, item)` pairs into `count` rows, keeping their order within a row.
    pub(crate) fn grouped(count: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut bounds = vec![0u32; count + 2];
        pairs.clone().for_each(|(row, _)| bounds[row.index() + 2] += 1);
        for row in 1..bounds.len() {
            bounds[row] += bounds[row - 1];
        }
        let mut items = vec![T::default(); bounds[count + 1] as usize];
        pairs.for_each(|(row, item)| {
            let free = &mut bounds[row.index() + 1];
            items[*free as usize] = item;
            *free += 1;
        });
        bounds.pop();
        Self { bounds, items, index: PhantomData }
    }

    #[inline]
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = T>) -> I {
        self.items.extend(row);
        self.end_row()
    }

    /// Adds an item to the row that [`Self::end_row`] will close.
    #[inline]
    pub(crate) fn add(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(crate) fn end_row(&mut self) -> I {
        self.bounds.push(u32::try_from(self.items.len()).expect("fewer than 2³² items"));
        I::new(self.bounds.len() - 2)
    }

    pub(crate) fn append(&mut self, other: Self) {
        let offset = self.items.len() as u32;
        self.items.extend(other.items);
        u32::try_from(self.items.len()).expect("fewer than 2³² items");
        self.bounds.extend(other.bounds[1..].iter().map(|bound| bound + offset));
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    /// The items of all rows, in order.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn into_items(self) -> Vec<T> {
        self.items
    }
}

impl<I: Index> Rows<I, I> {
    /// The graph with all edges reversed. On large graphs it is faster than [`Self::grouped`].
    pub(crate) fn transposed(&self) -> Self {
        const BATCH: usize = 256;
        let mut bounds = vec![0u32; self.len() + 2];
        self.items.iter().for_each(|target| bounds[target.index() + 2] += 1);
        let mut total = 0;
        for bound in &mut bounds {
            total += *bound;
            *bound = total;
        }
        let mut items = vec![I::new(0); self.items.len()];
        let mut source = 0;
        for (batch, targets) in self.items.chunks(BATCH).enumerate() {
            // The places are all found before any is written to, so that their cache misses overlap.
            let (mut places, mut sources) = ([0; BATCH], [0; BATCH]);
            for (place, target) in places.iter_mut().zip(targets) {
                *place = bounds[target.index() + 1];
                bounds[target.index() + 1] += 1;
            }
            // Marking where rows begin avoids a loop for each row, whose end would be mispredicted.
            let (first, mut current) = (batch * BATCH, source);
            while (self.bounds[source + 1] as usize) < first + targets.len() {
                source += 1;
                sources[self.bounds[source] as usize - first] = source;
            }
            for (&place, &begun) in places[..targets.len()].iter().zip(&sources) {
                current = current.max(begun);
                items[place as usize] = I::new(current);
            }
        }
        bounds.pop();
        Self { bounds, items, index: PhantomData }
    }
}

impl<I, T> Default for Rows<I, T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new(), index: PhantomData }
    }
}

impl<I: Index, T> ops::Index<I> for Rows<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: I) -> &[T] {
        &self.items[self.bounds[row.index()] as usize..self.bounds[row.index() + 1] as usize]
    }
}

impl<I: Index, T> ops::IndexMut<I> for Rows<I, T> {
    #[inline]
    fn index_mut(&mut self, row: I) -> &mut [T] {
        &mut self.items[self.bounds[row.index()] as usize..self.bounds[row.index() + 1] as usize]
    }
}

impl<I: Index, T, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<I, T> {
    fn from_iter<All: IntoIterator<Item = Row>>(all: All) -> Self {
        let mut rows = Self::default();
        for row in all {
            rows.push(row);
        }
        rows
    }
}
