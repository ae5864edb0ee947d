//! Merges states that have the same edges, up to merged states (Kanellakis and Smolka, 1990).

use super::{Draft, DraftEdge};
use crate::support::{Budget, Index, IndexVec, Interner, Result};
use crate::word::{Label, Labels, WordState};

/// Refinement gives up after visiting each edge this often, unless it has visited fewer than `SMALL`.
const PASSES: usize = 40;
const SMALL: usize = 1 << 22;

/// Numbers rows of edges so that rows which are equal after merging get equal numbers.
#[derive(Default)]
struct Signatures {
    known: Interner<WordState, (WordState, u32, Label)>,
    row: Vec<DraftEdge>,
    signature: Vec<(WordState, u32, Label)>,
}

impl Signatures {
    fn number(&mut self, labels: &mut Labels, row: impl Iterator<Item = DraftEdge>) -> Result<WordState> {
        self.row.clear();
        self.row.extend(row);
        Draft::merge(labels, &mut self.row)?;
        self.signature.clear();
        self.signature.extend(self.row.iter().map(|edge| (edge.target, edge.color, edge.label)));
        Ok(self.known.intern(&self.signature).0)
    }
}

impl Draft {
    /// Like the next function, tells whether it merged any.
    pub(super) fn merge_bisimilar_states(&mut self, budget: &Budget) -> Result<bool> {
        let rows = self.rows();
        let mut class = IndexVec::filled(WordState(0), self.states);
        let mut classes = 1;
        for _ in 0..PASSES.max(SMALL / (self.edges.len() + 1)) {
            let mut signatures = Signatures::default();
            let mut finer = IndexVec::default();
            for state in rows.indices() {
                budget.check()?;
                let row = rows[state].iter().map(|&edge| DraftEdge { target: class[edge.target], ..edge });
                finer.push(signatures.number(&mut self.labels, row)?);
            }
            class = finer;
            if signatures.known.len() == self.states {
                break;
            }
            if std::mem::replace(&mut classes, signatures.known.len()) == classes {
                let mut first = IndexVec::<WordState, _>::filled(None, classes);
                return self.redirect(
                    &rows.indices().map(|state| *first[class[state]].get_or_insert(state)).collect(),
                );
            }
        }
        Ok(false)
    }

    /// A run passes a state on no cycle at most once, so its colours do not count: any state with the same
    /// successors can stand for it. One pass, bottom up.
    pub(super) fn merge_transient_states(&mut self, budget: &Budget) -> Result<bool> {
        let (components, rows) = (self.components(), self.rows());
        let mut representative: IndexVec<WordState, WordState> = rows.indices().collect();
        let (mut signatures, mut first) = (Signatures::default(), Vec::new());
        for &state in components.members.items() {
            budget.check()?;
            let row = rows[state].iter().map(|&edge| DraftEdge {
                target: representative[edge.target],
                color: 0,
                ..edge
            });
            match first.get(signatures.number(&mut self.labels, row)?.index()) {
                None => first.push(state),
                Some(&alike) if !components.on_cycle(state) => representative[state] = alike,
                Some(_) => {}
            }
        }
        self.redirect(&representative)
    }
}
