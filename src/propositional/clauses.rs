//! The store of clauses, and which literals watch them.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::Lit;
use crate::support::{HashMap, IndexVec};

index_type!(pub(super) struct Clause);
index_type!(
/// Some clauses that can be retracted together.
pub(crate) struct ClauseGroup);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lifetime {
    Permanent,
    Temporary,
    /// Until [`HINT_LIMIT`] newer hints have come.
    Hint,
    /// Until its group is retracted.
    InGroup(ClauseGroup),
    /// A learned clause, with the number of decision levels among its literals. The fewer, the longer it is
    /// kept.
    Learned(u32),
}

/// A change to the learned clauses, for a proof.
pub(crate) enum Event {
    Learned(Vec<Lit>),
    Dropped(Vec<Vec<Lit>>),
}

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true the clause needs no visit.
    pub(super) blocker: Lit,
    clause: Clause,
}

/// Stands for a permanent or learned clause of two literals, which is stored only in its two watches.
const PAIR: Clause = Clause(u32::MAX);
/// In the unit tests clauses are dropped at once, so that small inputs exercise that too.
const FIRST_LEARNED_LIMIT: usize = if cfg!(test) { 0 } else { 2000 };
const LEARNED_LIMIT_STEP: usize = if cfg!(test) { 1 } else { 300 };
const HINT_LIMIT: usize = if cfg!(test) { 1 } else { 32 };

impl Watch {
    pub(super) fn pair(other: Lit) -> Self {
        Self { blocker: other, clause: PAIR }
    }

    #[inline]
    pub(super) fn clause(self) -> Option<Clause> {
        (self.clause != PAIR).then_some(self.clause)
    }
}

#[derive(Clone, Copy)]
struct Header {
    start: u32,
    /// 0 once the clause is removed. Its watches go when they are next visited.
    length: u32,
    lifetime: Lifetime,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// A clause is watched by its first two literals. Most literals watch only one or two, and need no allocation.
    pub(super) watches: IndexVec<Lit, SmallVec<[Watch; 2]>>,
    pub(super) events: Option<Vec<Event>>,
    headers: IndexVec<Clause, Header>,
    literals: Vec<Lit>,
    temporary: Vec<Clause>,
    hints: VecDeque<Clause>,
    groups: HashMap<ClauseGroup, SmallVec<[Clause; 2]>>,
    garbage: usize,
    learned: usize,
    reductions: usize,
}

impl Clauses {
    /// Stores a clause of two literals or more. A pair that lasts gets no number.
    pub(super) fn attach(&mut self, literals: &[Lit], lifetime: Lifetime) -> Option<Clause> {
        let mut clause = PAIR;
        if literals.len() > 2 || !matches!(lifetime, Lifetime::Permanent | Lifetime::Learned(_)) {
            let start = u32::try_from(self.literals.len()).expect("fewer than 2³² literals");
            clause = self.headers.push(Header { start, length: literals.len() as u32, lifetime });
            self.literals.extend(literals);
            match lifetime {
                Lifetime::Permanent => {}
                Lifetime::Temporary => self.temporary.push(clause),
                Lifetime::Hint => self.hints.push_back(clause),
                Lifetime::InGroup(group) => self.groups.entry(group).or_default().push(clause),
                Lifetime::Learned(_) => self.learned += 1,
            }
        }
        self.watches[literals[0]].push(Watch { blocker: literals[1], clause });
        self.watches[literals[1]].push(Watch { blocker: literals[0], clause });
        (clause != PAIR).then_some(clause)
    }

    #[inline]
    pub(super) fn literals(&self, clause: Clause) -> &[Lit] {
        let Header { start, length, .. } = self.headers[clause];
        &self.literals[start as usize..][..length as usize]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: Clause) -> &mut [Lit] {
        let Header { start, length, .. } = self.headers[clause];
        &mut self.literals[start as usize..][..length as usize]
    }

    pub(super) fn remove_temporary(&mut self) {
        while let Some(clause) = self.temporary.pop() {
            self.remove(clause);
        }
    }

    pub(super) fn remove_group(&mut self, group: ClauseGroup) {
        self.groups.remove(&group).into_iter().flatten().for_each(|clause| self.remove(clause));
    }

    fn remove(&mut self, clause: Clause) {
        self.garbage += std::mem::take(&mut self.headers[clause].length) as usize;
    }

    /// Drops old hints and the worse half of the learned clauses, and frees space, when that is due. It
    /// renumbers the clauses, so the solver must be at level 0, where reasons are not looked at.
    pub(super) fn tidy(&mut self) {
        while self.hints.len() > HINT_LIMIT
            && let Some(oldest) = self.hints.pop_front()
        {
            self.remove(oldest);
        }
        if self.learned > FIRST_LEARNED_LIMIT + LEARNED_LIMIT_STEP * self.reductions {
            let quality = |clause| match self.headers[clause] {
                Header { lifetime: Lifetime::Learned(levels), length: 1.., .. } => Some((levels, clause)),
                _ => None,
            };
            let mut learned: Vec<_> = self.headers.indices().rev().filter_map(quality).collect();
            learned.sort_by_key(|&(levels, _)| levels);
            (self.learned, self.reductions) = (learned.len() / 2, self.reductions + 1);
            if let Some(mut events) = self.events.take() {
                let dropped =
                    learned[self.learned..].iter().map(|&(_, clause)| self.literals(clause).to_vec());
                events.push(Event::Dropped(dropped.collect()));
                self.events = Some(events);
            }
            learned[self.learned..].iter().for_each(|&(_, clause)| self.remove(clause));
        }
        if 4 * self.garbage > self.literals.len() + self.watches.len() {
            self.compact();
        }
    }

    fn compact(&mut self) {
        self.watches.iter_mut().for_each(|watches| watches.retain(|watch| watch.clause == PAIR));
        let (headers, literals) = (std::mem::take(&mut self.headers), std::mem::take(&mut self.literals));
        (self.garbage, self.learned) = (0, 0);
        self.temporary.clear();
        self.hints.clear();
        self.groups.clear();
        for header in headers.iter().filter(|header| header.length > 0) {
            self.attach(&literals[header.start as usize..][..header.length as usize], header.lifetime);
        }
    }
}
