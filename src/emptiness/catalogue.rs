//! What the search knows of each core: the choices found so far, and who wins it.
//!
//! Positions with the same core share its choices. A further choice must escape the signature of
//! each known one, so choices that are dominated never turn up after their betters.

use super::arena::{Arena, Choice, Core};
use super::chooser::Chooser;
use super::product::Offer;
use super::race::Meter;
use super::sets::{Sets, is_subset};
use super::solver::Lit;
use super::tracking::Trace;
use crate::support::{Index, IndexVec, Result};
use crate::tree::{Frames, State};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fate {
    #[default]
    Open,
    /// ◇ wins by this offer, at some position with this core.
    Won(Offer),
    Lost,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    latest: Option<Choice>,
    /// Whether each legal choice is known, dominated by a known one, or leads to a lost core.
    complete: bool,
}

#[derive(Clone, Copy)]
struct Link {
    earlier: Option<Choice>,
    dominated: bool,
}

pub(super) struct Catalogue<'a> {
    chooser: Chooser<'a>,
    fates: IndexVec<Core, Fate>,
    entries: IndexVec<Core, Entry>,
    links: IndexVec<Choice, Link>,
    /// Tagged with their cores.
    signatures: Sets<Choice, Lit>,
    keeps_atoms: bool,
    signature: Vec<Lit>,
    traces: Vec<Trace>,
}

impl<'a> Catalogue<'a> {
    pub(super) fn new(arena: &Arena<'a>, frames: Frames, keeps_atoms: bool) -> Self {
        Self {
            chooser: Chooser::new(arena.automaton, &arena.tracking.levels, frames, true),
            fates: vec![Fate::Open].into(),
            entries: vec![Entry::default()].into(),
            links: IndexVec::default(),
            signatures: Sets::default(),
            keeps_atoms,
            signature: Vec::new(),
            traces: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn fate(&self, core: Core) -> Fate {
        self.fates[core]
    }

    pub(super) fn into_fates(self) -> IndexVec<Core, Fate> {
        self.fates
    }

    pub(super) fn is_complete(&self, core: Core) -> bool {
        self.entries[core].complete
    }

    /// Whether `choice` avoids the cores that are known to be lost.
    #[inline]
    pub(super) fn is_good(&self, arena: &Arena, choice: Choice) -> bool {
        arena.moves[choice].iter().all(|next| self.fates[next.core] != Fate::Lost)
    }

    /// The known choices at `core` that are worth taking, the earliest first.
    fn known(&self, arena: &Arena, core: Core) -> Vec<Choice> {
        let all = std::iter::successors(self.entries[core].latest, |&choice| self.links[choice].earlier);
        let mut known: Vec<_> =
            all.filter(|&choice| !self.links[choice].dominated && self.is_good(arena, choice)).collect();
        known.reverse();
        known
    }

    /// A good choice at `core`, or all of them if all are known. With none, the core is lost.
    pub(super) fn first_choices(
        &mut self,
        arena: &mut Arena,
        core: Core,
        urgent: &[State],
        meter: &Meter,
    ) -> Result<Vec<Choice>> {
        if self.is_complete(core) || urgent.is_empty() {
            let mut known = self.known(arena, core);
            known.truncate(if self.is_complete(core) { usize::MAX } else { 1 });
            if !known.is_empty() {
                return Ok(known);
            }
        }
        let choice = self.ask(arena, core, urgent, meter)?;
        if choice.is_none() {
            self.learn_refusal(core, &arena.cores.members(core));
        }
        Ok(Vec::from_iter(choice))
    }

    /// Up to `wanted` good choices beyond those `taken`, or all that there are if all are known.
    pub(super) fn more_choices(
        &mut self,
        arena: &mut Arena,
        core: Core,
        urgent: &[State],
        (taken, wanted): (&[Choice], usize),
        meter: &Meter,
    ) -> Result<Vec<Choice>> {
        let is_new = |choice: &Choice| taken.binary_search(choice).is_err();
        let mut unblocked = self.known(arena, core);
        let mut found = unblocked.iter().copied().filter(is_new).count();
        while found < wanted && !self.is_complete(core) {
            for choice in unblocked.drain(..) {
                self.chooser.solver.add_temporary(self.signatures.members(choice).iter().map(|&lit| !lit));
            }
            unblocked.extend(self.ask(arena, core, urgent, meter)?);
            found += 1;
            self.entries[core].complete = unblocked.is_empty();
            if unblocked.is_empty() && !self.chooser.solver.failed_temporarily() {
                self.learn_refusal(core, &arena.cores.members(core));
                self.chooser.solver.forget_temporary();
                return Ok(Vec::new());
            }
        }
        self.chooser.solver.forget_temporary();
        let limit = if self.is_complete(core) { usize::MAX } else { wanted };
        Ok(self.known(arena, core).into_iter().filter(is_new).take(limit).collect())
    }

    /// A good choice that is not blocked.
    fn ask(
        &mut self,
        arena: &mut Arena,
        core: Core,
        urgent: &[State],
        meter: &Meter,
    ) -> Result<Option<Choice>> {
        while let Some(choice) = self.propose(arena, core, urgent, meter)? {
            let Some(lost) = arena.moves[choice].iter().find(|next| self.fates[next.core] == Fate::Lost)
            else {
                return Ok(Some(choice));
            };
            self.chooser.learn_lost(&arena.cores.members(lost.core));
        }
        Ok(None)
    }

    fn propose(
        &mut self,
        arena: &mut Arena,
        core: Core,
        urgent: &[State],
        meter: &Meter,
    ) -> Result<Option<Choice>> {
        self.signatures.require_room().and(arena.cores.require_room())?;
        let Self { chooser, signature, .. } = self;
        let states = &arena.cores.members(core);
        if !chooser.choose(states, None, urgent, meter)? {
            return Ok(None);
        }
        signature.clear();
        chooser
            .signature(states.iter().copied().filter(|&state| arena.tracking.is_tracked(state)), signature);
        let (choice, is_new) = self.signatures.intern_tagged(core.index(), signature);
        if is_new {
            let mut earlier = self.entries[core].latest;
            self.links.push(Link { earlier, dominated: false });
            self.entries[core].latest = Some(choice);
            while let Some(other) = earlier {
                self.links[other].dominated |= is_subset(signature, &self.signatures.members(other));
                earlier = self.links[other].earlier;
            }
            let atoms = if self.keeps_atoms { chooser.atoms() } else { Vec::new() };
            arena.tracking.traces(states, &chooser.selection, &mut self.traces);
            arena.add_choice(&chooser.selection, &self.traces, &atoms, |state| chooser.is_needed(state));
            for _ in self.fates.len()..arena.cores.len() {
                self.fates.push(Fate::Open);
                self.entries.push(Entry::default());
            }
        }
        Ok(Some(choice))
    }

    pub(super) fn win(&mut self, core: Core, offer: Offer) {
        if self.fates[core] == Fate::Open {
            self.fates[core] = Fate::Won(offer);
        }
    }

    /// Learns that `core` is lost, and that a part of it is if earlier losses suffice to show that.
    pub(super) fn lose(&mut self, arena: &Arena, core: Core, meter: &Meter) -> Result<()> {
        if self.fates[core] != Fate::Lost {
            let states = &arena.cores.members(core);
            if self.chooser.choose(states, None, &[], meter)? {
                self.fates[core] = Fate::Lost;
                self.chooser.learn_lost(states);
            } else {
                self.learn_refusal(core, states);
            }
        }
        Ok(())
    }

    /// Learns from the chooser's finding that `core`, which holds `states`, has no choice.
    fn learn_refusal(&mut self, core: Core, states: &[State]) {
        self.fates[core] = Fate::Lost;
        match self.chooser.culprits(states) {
            culprits if culprits == states => self.chooser.hint_lost(states),
            culprits => self.chooser.learn_lost(&culprits),
        }
    }
}
