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
    /// The graph with all edges reversed.
    ///
    /// Edges are first sorted into blocks of targets that fit into the cache. On millions of nodes
    /// that is several times faster than [`Self::grouped`], which misses the cache thrice for each edge.
    pub(crate) fn transposed(&self) -> Self {
        const BLOCK: usize = if cfg!(test) { 8 } else { 1 << 14 };
        let mut free = vec![0u32; self.len().div_ceil(BLOCK)];
        self.items.iter().for_each(|target| free[target.index() / BLOCK] += 1);
        starts_from_counts(&mut free, 0);
        let mut items = vec![I::new(0); self.items.len()];
        let mut targets = vec![0u16; self.items.len()];
        for source in self.indices() {
            for target in &self[source] {
                let place = &mut free[target.index() / BLOCK];
                items[*place as usize] = source;
                targets[*place as usize] = (target.index() % BLOCK) as u16;
                *place += 1;
            }
        }
        let mut bounds = vec![0; self.len() + 1];
        let (mut sources, mut start) = (Vec::new(), 0);
        for (places, end) in bounds[1..].chunks_mut(BLOCK).zip(free) {
            let block = start as usize..end as usize;
            targets[block.clone()].iter().for_each(|&target| places[usize::from(target)] += 1);
            starts_from_counts(places, start);
            items[block.clone()].clone_into(&mut sources);
            for (&source, &target) in sources.iter().zip(&targets[block]) {
                let place = &mut places[usize::from(target)];
                items[*place as usize] = source;
                *place += 1;
            }
            start = end;
        }
        Self { bounds, items, index: PhantomData }
    }
}

/// Turns the lengths of consecutive stretches into their starts.
fn starts_from_counts(counts: &mut [u32], mut start: u32) {
    for count in counts {
        start += std::mem::replace(count, start);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::for_seeds;

    index_type!(struct Node);

    #[test]
    fn transposing_is_grouping_by_target() {
        for_seeds(100, |random| {
            let count = random.u32(..40);
            let mut row = |_| (0..random.usize(..4)).map(|_| Node(random.u32(..count))).collect::<Vec<_>>();
            let graph: Rows<Node, Node> = (0..count).map(&mut row).collect();
            let reversed = graph.indices().flat_map(|from| graph[from].iter().map(move |&to| (to, from)));
            assert_eq!(graph.transposed(), Rows::grouped(graph.len(), reversed));
        });
    }
}
