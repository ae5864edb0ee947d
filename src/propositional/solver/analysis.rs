//! Conflict analysis: learns the clause at the first unique implication point and minimises it, or finds the
//! assumptions that are to blame. Both are linear in the part of the implication graph that they visit. The
//! minimisation may visit a part again, so it has a limit.

use super::{ASSUMPTIONS, Assignment, Reason, SatSolver};
use crate::propositional::Lit;
use crate::propositional::clauses::{Clauses, Event, Lifetime};

/// The most decision levels that a conflict undoes. The unit tests go back by single levels often.
const LONGEST_JUMP: usize = if cfg!(test) { 1 } else { 100 };

/// Minimising a clause stops after looking at this many literals. Each of its own may lead down the same long
/// chain of implications, which would take quadratic time.
const MOST_MINIMISING_STEPS: usize = if cfg!(test) { 8 } else { 1 << 17 };

impl Reason {
    /// The false literals that forced an assignment.
    fn causes<'a>(&'a self, clauses: &'a Clauses) -> &'a [Lit] {
        match self {
            Self::Decided => &[],
            Self::Pair(other) => std::slice::from_ref(other),
            Self::Clause(clause) => &clauses.literals(*clause)[1..],
        }
    }
}

impl SatSolver {
    /// Learns a clause, jumps back to where it has one open literal, and assigns that.
    pub(super) fn learn(&mut self, (falsified, reason): (Lit, Reason)) {
        let mut clause = std::mem::take(&mut self.buffer);
        clause.clear();
        clause.push(falsified);
        let (mut reason, mut extra) = (reason, Some(falsified));
        let (mut open, mut position) = (0, self.trail.len());
        loop {
            for &lit in reason.causes(&self.clauses).iter().chain(&extra.take()) {
                let (variable, level) = (lit.variable(), self.assignments[lit.variable()].level);
                if level > 0 && !std::mem::replace(&mut self.marked[variable], true) {
                    self.activities.bump(variable);
                    if level as usize == self.levels.len() { open += 1 } else { clause.push(lit) }
                }
                self.work += 1;
            }
            position = self.trail[..position]
                .iter()
                .rposition(|lit| self.marked[lit.variable()])
                .expect("one is open");
            let variable = self.trail[position].variable();
            (self.marked[variable], reason, open) = (false, self.assignments[variable].reason, open - 1);
            if open == 0 {
                break;
            }
        }
        clause[0] = !self.trail[position];
        self.shorten(&mut clause);
        self.activities.decay();
        self.clauses.events.iter_mut().for_each(|events| events.push(Event::Learned(clause.clone())));

        let level = |lit: &Lit| self.assignments[lit.variable()].level;
        clause[1..].sort_unstable_by_key(|lit| std::cmp::Reverse(level(lit)));
        let span = clause.chunk_by(|left, right| level(left) == level(right)).count() as u32;
        let asserting = clause.get(1).map_or(0, level) as usize;
        // A long jump would undo thousands of decisions that have nothing to do with the conflict, so it
        // goes back one level only (Nadel and Ryvchin, 2018). A later jump may then unassign the literal
        // while the clause is still unit. That is harmless, because the other clauses imply this one.
        let is_far = self.levels.len() > asserting.max(ASSUMPTIONS) + LONGEST_JUMP;
        self.backtrack(if is_far { self.levels.len() - 1 } else { asserting });
        let reason = match clause.get(1) {
            None if is_far => {
                self.units.push(clause[0]);
                Reason::Pair(self.falsum)
            }
            None => Reason::Decided,
            Some(&other) => {
                let temporary = clause.contains(&!self.temporary);
                let lifetime = if temporary { Lifetime::Temporary } else { Lifetime::Learned(span) };
                self.clauses.attach(&clause, lifetime).map_or(Reason::Pair(other), Reason::Clause)
            }
        };
        self.imply(clause[0], reason);
        self.buffer = clause;
    }

    /// Drops the literals that the others imply, and clears the marks.
    fn shorten(&mut self, clause: &mut Vec<Lit>) {
        let level_bit = |lit: &Lit| 1 << (self.assignments[lit.variable()].level % u64::BITS);
        let levels = clause[1..].iter().map(level_bit).fold(0, |levels, bit| levels | bit);
        let (mut kept, length, mut steps) = (1, clause.len(), 0);
        for position in 1..length {
            if steps >= MOST_MINIMISING_STEPS
                || !self.is_implied(clause[position], levels, clause, &mut steps)
            {
                clause.swap(kept, position);
                kept += 1;
            }
        }
        clause.iter().for_each(|lit| self.marked[lit.variable()] = false);
        clause.truncate(kept);
    }

    /// Whether the `marked` literals, whose decision levels are hashed into `levels`, imply `lit`.
    /// If so, the literals on the way are marked too. Adds the literals that it looks at to `steps`.
    fn is_implied(&mut self, mut lit: Lit, levels: u64, marked: &mut Vec<Lit>, steps: &mut usize) -> bool {
        let before = marked.len();
        for next in before.. {
            let Assignment { level, reason } = self.assignments[lit.variable()];
            if reason == Reason::Decided || levels >> (level % u64::BITS) & 1 == 0 {
                break;
            }
            let is_new = |cause: &&Lit| {
                self.assignments[cause.variable()].level > 0
                    && !std::mem::replace(&mut self.marked[cause.variable()], true)
            };
            let causes = reason.causes(&self.clauses);
            marked.extend(causes.iter().filter(is_new));
            *steps += causes.len();
            let Some(&cause) = marked.get(next) else { return true };
            lit = cause;
        }
        marked.drain(before..).for_each(|lit| self.marked[lit.variable()] = false);
        false
    }

    /// Records an assumption that is false already, and those that made it so.
    pub(super) fn blame_assumption(&mut self, assumption: Lit) {
        self.failed.push(assumption);
        self.blame((assumption, Reason::Decided));
    }

    /// Records the assumptions behind a conflict among them.
    pub(super) fn blame(&mut self, (falsified, reason): (Lit, Reason)) {
        let mut open = std::mem::take(&mut self.buffer);
        open.clear();
        open.extend(reason.causes(&self.clauses).iter().chain([&falsified]));
        let mut done = 0;
        while let Some(&lit) = open.get(done) {
            let assignment = self.assignments[lit.variable()];
            if assignment.level > 0 && !std::mem::replace(&mut self.marked[lit.variable()], true) {
                self.failed.extend((assignment.reason == Reason::Decided).then_some(!lit));
                open.extend(assignment.reason.causes(&self.clauses));
            }
            done += 1;
        }
        open.iter().for_each(|lit| self.marked[lit.variable()] = false);
        self.work += open.len() as u64;
        self.failed.sort_unstable();
        self.buffer = open;
    }
}
