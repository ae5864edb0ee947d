//! The solver's main loop: assumptions, decisions and unit propagation.

mod analysis;

use std::ops::Range;

use super::activity::Activities;
use super::clauses::{Clause, ClauseGroup, Clauses, Event, Lifetime, Watch};
use super::literal::{Lit, Variable};
use crate::support::{IndexVec, Meter, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Unassigned,
    True,
    False,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Decided,
    /// The other, false, literal of a clause of two.
    Pair(Lit),
    Clause(Clause),
}

#[derive(Clone, Copy)]
struct Assignment {
    level: u32,
    reason: Reason,
}

/// How far the search for the next decision has come. Backtracking restores it.
#[derive(Clone, Copy, Default)]
struct Cursor {
    wishes: usize,
    /// The literals before these positions, in `fixed_with_options` and on the trail, have a true option or
    /// need none.
    fixed: usize,
    justified: usize,
}

/// All assumptions share the first decision level.
const ASSUMPTIONS: usize = 1;
/// Conflicts before the first restart, after which activities guide the search.
const FIRST_RESTART: u64 = 64;
/// After a restart all decisions are taken again, so it waits for one more conflict for every so many
/// decision levels.
const LEVELS_PER_CONFLICT: usize = 4;

pub(crate) struct SatSolver {
    values: IndexVec<Lit, Value>,
    assignments: IndexVec<Variable, Assignment>,
    options: IndexVec<Lit, Range<u32>>,
    option_store: Vec<Lit>,
    clauses: Clauses,
    activities: Activities,
    trail: Vec<Lit>,
    /// The literals of level 0 that need an option. Listing them spares each call a pass over all that is
    /// fixed.
    fixed_with_options: Vec<Lit>,
    propagated: usize,
    /// For each decision level, the length of the trail and the cursor before it.
    levels: Vec<(usize, Cursor)>,
    cursor: Cursor,
    /// Assumed on every call. Temporary clauses, and all that follow from them, hold its negation.
    temporary: Lit,
    /// Always false, and so the reason for a learned unit that is assigned above level 0.
    falsum: Lit,
    /// Those units, which the next return to level 0 assigns for good.
    units: Vec<Lit>,
    groups: u32,
    inconsistent: bool,
    marked: IndexVec<Variable, bool>,
    buffer: Vec<Lit>,
    failed: Vec<Lit>,
    /// Steps that the meter has not been charged for yet.
    work: u64,
}

impl SatSolver {
    pub(crate) fn new() -> Self {
        let mut solver = Self {
            values: IndexVec::default(),
            assignments: IndexVec::default(),
            options: IndexVec::default(),
            option_store: Vec::new(),
            clauses: Clauses::default(),
            activities: Activities::default(),
            trail: Vec::new(),
            fixed_with_options: Vec::new(),
            propagated: 0,
            levels: Vec::new(),
            cursor: Cursor::default(),
            temporary: Lit(0),
            falsum: Lit(0),
            units: Vec::new(),
            groups: 0,
            inconsistent: false,
            marked: IndexVec::default(),
            buffer: Vec::new(),
            failed: Vec::new(),
            work: 0,
        };
        (solver.temporary, solver.falsum) = (solver.variable(), solver.variable());
        solver.add([!solver.falsum]);
        solver
    }

    pub(crate) fn variable(&mut self) -> Lit {
        for _ in 0..2 {
            self.values.push(Value::Unassigned);
            self.options.push(0..0);
            self.clauses.watches.push(Default::default());
        }
        self.marked.push(false);
        self.activities.grow();
        Lit::positive(self.assignments.push(Assignment { level: 0, reason: Reason::Decided }))
    }

    /// The assumption under which the temporary clauses hold.
    pub(crate) fn temporary(&self) -> Lit {
        self.temporary
    }

    /// From now on, lists each clause that is learned or dropped.
    pub(crate) fn record_events(&mut self) {
        self.clauses.events = Some(Vec::new());
    }

    pub(crate) fn take_events(&mut self) -> Vec<Event> {
        self.clauses.events.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// Makes `lit` imply one of `options`, the earlier the better.
    pub(crate) fn require_one(&mut self, lit: Lit, options: impl Iterator<Item = Lit> + Clone) {
        self.backtrack(0);
        if self.is_true(lit) {
            self.fixed_with_options.push(lit);
        }
        let start = self.option_store.len() as u32;
        self.option_store.extend(options.clone());
        self.options[lit] = start..self.option_store.len() as u32;
        self.add(options.chain([!lit]));
    }

    /// The same, if the caller will not ask which option holds. If at most one option is positive, no
    /// decision is needed: the clause is Horn, and holds once the unassigned variables count as false.
    pub(crate) fn require_any(&mut self, lit: Lit, options: impl Iterator<Item = Lit> + Clone) {
        match options.clone().filter(|&option| option == Lit::positive(option.variable())).count() {
            0 | 1 => self.add(options.chain([!lit])),
            _ => self.require_one(lit, options),
        }
    }

    fn options(&self, lit: Lit) -> &[Lit] {
        &self.option_store[self.options[lit].start as usize..self.options[lit].end as usize]
    }

    pub(crate) fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.add_for(Lifetime::Permanent, clause);
    }

    /// Makes `premise` imply `conclusion`, without ever concluding that `premise` is false.
    /// That saves work wherever nothing would follow from it. Call it before any unit clause.
    pub(crate) fn add_one_way(&mut self, premise: Lit, conclusion: Lit) {
        self.clauses.watches[!premise].push(Watch::pair(conclusion));
    }

    /// Adds a clause that only saves work in the next few calls.
    pub(crate) fn add_hint(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.add_for(Lifetime::Hint, clause);
    }

    /// Adds clauses that can be retracted once stronger ones have come. What was learned from them stays.
    pub(crate) fn add_group(
        &mut self,
        clauses: impl Iterator<Item = impl IntoIterator<Item = Lit>>,
    ) -> ClauseGroup {
        let group = ClauseGroup(self.groups);
        self.groups += 1;
        clauses.for_each(|clause| self.add_for(Lifetime::InGroup(group), clause));
        group
    }

    pub(crate) fn retract(&mut self, group: ClauseGroup) {
        self.backtrack(0);
        self.clauses.remove_group(group);
    }

    /// Adds a clause that lasts until `forget_temporary`.
    pub(crate) fn add_temporary(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.add_for(Lifetime::Temporary, clause.into_iter().chain([!self.temporary]));
    }

    fn add_for(&mut self, lifetime: Lifetime, clause: impl IntoIterator<Item = Lit>) {
        self.backtrack(0);
        let mut lits = std::mem::take(&mut self.buffer);
        lits.clear();
        lits.extend(clause.into_iter().filter(|&lit| self.values[lit] != Value::False));
        lits.sort_unstable_by(|left, right| right.cmp(left));
        lits.dedup();
        self.work += lits.len() as u64;
        if !lits.iter().any(|&lit| self.is_true(lit)) && !lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            match lits[..] {
                [] => self.inconsistent = true,
                [unit] => self.assign(unit, Reason::Decided),
                _ => drop(self.clauses.attach(&lits, lifetime)),
            }
        }
        self.buffer = lits;
    }

    pub(crate) fn forget_temporary(&mut self) {
        self.backtrack(0);
        self.clauses.remove_temporary();
        // Nothing follows from this literal, so it can be taken back alone.
        let refuted = !self.temporary;
        if self.is_true(refuted) {
            let position = self.trail.iter().rposition(|&lit| lit == refuted).expect("it is assigned");
            self.trail.remove(position);
            self.propagated -= usize::from(position < self.propagated);
            (self.values[refuted], self.values[!refuted]) = (Value::Unassigned, Value::Unassigned);
        }
    }

    /// Whether the clauses and `assumptions` can hold. Each of `wishes` holds too, unless it
    /// conflicts with those before it.
    pub(crate) fn solve(&mut self, assumptions: &[Lit], wishes: &[Lit], meter: &Meter) -> Result<bool> {
        meter.charge(std::mem::take(&mut self.work) + 1)?;
        self.restart();
        self.failed.clear();
        self.activities.stop_guiding();
        let (mut assumed, mut conflicts, mut restarts) = (0, 0, 0u64);
        while !self.inconsistent {
            if let Some(conflict) = self.propagate() {
                match self.levels.len() {
                    0 => self.inconsistent = true,
                    ASSUMPTIONS => {
                        self.blame(conflict);
                        return Ok(false);
                    }
                    _ => self.learn(conflict),
                }
                conflicts += 1;
                meter.charge(std::mem::take(&mut self.work))?;
                if conflicts
                    >= (FIRST_RESTART + (self.levels.len() / LEVELS_PER_CONFLICT) as u64) * luby(restarts + 1)
                {
                    (conflicts, restarts) = (0, restarts + 1);
                    self.restart();
                    self.activities.start_guiding();
                }
            } else if self.levels.is_empty() {
                self.cursor = Cursor { justified: self.trail.len(), ..Cursor::default() };
                self.levels.push((self.trail.len(), self.cursor));
                assumed = 0;
            } else if assumed <= assumptions.len() {
                let lit = if assumed == 0 { self.temporary } else { assumptions[assumed - 1] };
                assumed += 1;
                match self.values[lit] {
                    Value::Unassigned => self.assign(lit, Reason::Decided),
                    Value::True => {}
                    Value::False => {
                        self.blame_assumption(lit);
                        return Ok(false);
                    }
                }
            } else if let Some(lit) = self.next_decision(wishes) {
                self.levels.push((self.trail.len(), self.cursor));
                self.assign(lit, Reason::Decided);
            } else {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// After `solve` has said true: whether `lit` is true in its answer, which lasts until the next clause is
    /// added.
    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] == Value::True
    }

    /// Whether `lit` is true in every answer.
    pub(crate) fn is_fixed(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.assignments[lit.variable()].level == 0
    }

    pub(crate) fn true_literals(&self) -> &[Lit] {
        &self.trail
    }

    /// After `solve` has said false: whether `assumption` was needed for the conflict.
    pub(crate) fn failed(&self, assumption: Lit) -> bool {
        self.failed.binary_search(&assumption).is_ok()
    }

    /// After `solve` has said false: whether a temporary clause was needed for the conflict.
    pub(crate) fn failed_temporarily(&self) -> bool {
        self.failed(self.temporary)
    }

    /// The first open wish, else the most active variable, else an option for a true literal that has none
    /// yet.
    fn next_decision(&mut self, wishes: &[Lit]) -> Option<Lit> {
        while let Some(&wish) = wishes.get(self.cursor.wishes) {
            if self.values[wish] == Value::Unassigned {
                return Some(wish);
            }
            self.cursor.wishes += 1;
        }
        if let Some(lit) = self.activities.most_active(|lit| self.values[lit] == Value::Unassigned) {
            return Some(lit);
        }
        loop {
            let fixed = self.fixed_with_options.get(self.cursor.fixed);
            let options = self.options(*fixed.or(self.trail.get(self.cursor.justified))?);
            if !options.is_empty() && !options.iter().any(|&option| self.is_true(option)) {
                return options.iter().copied().find(|&option| self.values[option] == Value::Unassigned);
            }
            *if fixed.is_some() { &mut self.cursor.fixed } else { &mut self.cursor.justified } += 1;
            self.work += 1;
        }
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        (self.values[lit], self.values[!lit]) = (Value::True, Value::False);
        self.assignments[lit.variable()] = Assignment { level: self.levels.len() as u32, reason };
        self.trail.push(lit);
        if self.levels.is_empty() && !self.options[lit].is_empty() {
            self.fixed_with_options.push(lit);
        }
    }

    /// Assigns the literal of a learned clause. It can have a value already only at level 0, from one of
    /// `units`.
    fn imply(&mut self, lit: Lit, reason: Reason) {
        match self.values[lit] {
            Value::Unassigned => self.assign(lit, reason),
            value => self.inconsistent |= value == Value::False,
        }
    }

    fn restart(&mut self) {
        self.backtrack(0);
        self.clauses.tidy();
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&(length, cursor)) = self.levels.get(level) else { return };
        self.activities.release(&self.trail[length..]);
        for lit in self.trail.drain(length..) {
            (self.values[lit], self.values[!lit]) = (Value::Unassigned, Value::Unassigned);
        }
        (self.propagated, self.cursor) = (length, cursor);
        self.levels.truncate(level);
        while level == 0
            && let Some(unit) = self.units.pop()
        {
            self.imply(unit, Reason::Decided);
        }
    }

    /// Unit propagation over two watched literals. A conflict is a false literal and its reason.
    fn propagate(&mut self) -> Option<(Lit, Reason)> {
        let mut conflict = None;
        while conflict.is_none() && self.propagated < self.trail.len() {
            let falsified = !self.trail[self.propagated];
            self.propagated += 1;
            if self.clauses.watches[falsified].is_empty() {
                continue;
            }
            let mut watches = std::mem::take(&mut self.clauses.watches[falsified]);
            self.work += watches.len() as u64;
            let mut stays = |watch: &mut Watch| {
                if self.is_true(watch.blocker) || conflict.is_some() {
                    return true;
                }
                let reason = match watch.clause() {
                    None => Reason::Pair(falsified),
                    Some(clause) if self.still_watches(clause, falsified, watch) => Reason::Clause(clause),
                    Some(_) => return false,
                };
                match self.values[watch.blocker] {
                    Value::Unassigned => self.assign(watch.blocker, reason),
                    Value::False => conflict = Some((watch.blocker, reason)),
                    Value::True => {}
                }
                true
            };
            // On the slice, because `retain` would ask at each step where the watches are stored.
            let (all, mut kept) = (watches.as_mut_slice(), 0);
            for index in 0..all.len() {
                let mut watch = all[index];
                if stays(&mut watch) {
                    all[kept] = watch;
                    kept += 1;
                }
            }
            watches.truncate(kept);
            self.clauses.watches[falsified] = watches;
        }
        conflict
    }

    /// Moves the watch to a literal that is not false, if it must and can. If it stays, its blocker
    /// is the clause's first literal, and no other can be true unless that one is.
    #[inline]
    fn still_watches(&mut self, clause: Clause, falsified: Lit, watch: &mut Watch) -> bool {
        let [first, second, rest @ ..] = self.clauses.literals_mut(clause) else { return false };
        if *first == falsified {
            std::mem::swap(first, second);
        }
        watch.blocker = *first;
        if self.values[*first] == Value::True {
            return true;
        }
        let Some(other) = rest.iter_mut().find(|lit| self.values[**lit] != Value::False) else { return true };
        std::mem::swap(second, other);
        let watched = *second;
        self.clauses.watches[watched].push(*watch);
        false
    }
}

/// The sequence 1 1 2 1 1 2 4 … (Luby, Sinclair and Zuckerman, 1993), counted from 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
