//! What the exploring search knows of each macrostate: the choices found so far, and who wins it.
//!
//! Positions with the same macrostate share its choices. When the SAT solver is asked for a further one, the
//! signatures of the known ones are blocked, so it never returns a choice that one of them dominates.

use crate::emptiness::game::arena::{Arena, Choice, Macrostate};
use crate::emptiness::game::chooser::{Chooser, Encoding};
use crate::emptiness::game::product::Hyperedge;
use crate::emptiness::game::sets::{Sets, is_subset};
use crate::emptiness::game::tracking::Trace;
use crate::propositional::Lit;
use crate::support::{Index, IndexVec, Meter, Result};
use crate::tree::State;

/// Who wins a macrostate, as far as is known.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Fate {
    #[default]
    Open,
    /// ◇ wins by this hyperedge, at some position with this macrostate.
    Won(Hyperedge),
    Lost,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    /// The head of the list of its known choices, which goes on through `Link::earlier`.
    latest: Option<Choice>,
    /// Whether each legal choice is known, dominated by a known one, or leads to a lost macrostate.
    complete: bool,
}

#[derive(Clone, Copy)]
struct Link {
    earlier: Option<Choice>,
    dominated: bool,
}

pub(super) struct Cache<'a> {
    pub(super) chooser: Chooser<'a>,
    fates: IndexVec<Macrostate, Fate>,
    entries: IndexVec<Macrostate, Entry>,
    links: IndexVec<Choice, Link>,
    /// The [signature](Chooser::signature) of each choice, tagged with its macrostate.
    signatures: Sets<Choice, Lit>,
    keeps_atoms: bool,
    signature: Vec<Lit>,
    traces: Vec<Trace>,
}

impl<'a> Cache<'a> {
    pub(super) fn new(arena: &Arena<'a>, encoding: Encoding, keeps_atoms: bool) -> Self {
        Self {
            chooser: Chooser::new(arena.automaton, encoding),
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
    pub(super) fn fate(&self, macrostate: Macrostate) -> Fate {
        self.fates[macrostate]
    }

    pub(super) fn into_fates(self) -> IndexVec<Macrostate, Fate> {
        self.fates
    }

    pub(super) fn is_complete(&self, macrostate: Macrostate) -> bool {
        self.entries[macrostate].complete
    }

    /// A choice is *good* if none of its moves leads to a macrostate that is known to be lost.
    #[inline]
    pub(super) fn is_good(&self, arena: &Arena, choice: Choice) -> bool {
        arena.moves[choice].iter().all(|next| self.fates[next.macrostate] != Fate::Lost)
    }

    /// The known choices at `macrostate` that are good and not dominated, the earliest first.
    fn known(&self, arena: &Arena, macrostate: Macrostate) -> Vec<Choice> {
        let all =
            std::iter::successors(self.entries[macrostate].latest, |&choice| self.links[choice].earlier);
        let mut known: Vec<_> =
            all.filter(|&choice| !self.links[choice].dominated && self.is_good(arena, choice)).collect();
        known.reverse();
        known
    }

    /// One good choice at `macrostate`, or all of them if its list is complete. With none, the macrostate is
    /// lost. If some states are `urgent`, an incomplete list is passed over for a choice that tries to fulfil
    /// them.
    pub(super) fn first_choices(
        &mut self,
        arena: &mut Arena,
        macrostate: Macrostate,
        urgent: &[State],
        meter: &Meter,
    ) -> Result<Vec<Choice>> {
        if self.is_complete(macrostate) || urgent.is_empty() {
            let mut known = self.known(arena, macrostate);
            known.truncate(if self.is_complete(macrostate) { usize::MAX } else { 1 });
            if !known.is_empty() {
                return Ok(known);
            }
        }
        let choice = self.ask(arena, macrostate, urgent, meter)?;
        if choice.is_none() {
            self.learn_refusal(macrostate, &arena.macrostates.members(macrostate));
        }
        Ok(Vec::from_iter(choice))
    }

    /// Up to `wanted` good choices that are not among the sorted `taken`, or all such if the list is
    /// complete.
    pub(super) fn more_choices(
        &mut self,
        arena: &mut Arena,
        macrostate: Macrostate,
        urgent: &[State],
        (taken, wanted): (&[Choice], usize),
        meter: &Meter,
    ) -> Result<Vec<Choice>> {
        let is_new = |choice: &Choice| taken.binary_search(choice).is_err();
        let mut unblocked = self.known(arena, macrostate);
        let mut found = unblocked.iter().copied().filter(is_new).count();
        while found < wanted && !self.is_complete(macrostate) {
            for choice in unblocked.drain(..) {
                self.chooser.solver.add_temporary(self.signatures.members(choice).iter().map(|&lit| !lit));
            }
            unblocked.extend(self.ask(arena, macrostate, urgent, meter)?);
            found += 1;
            self.entries[macrostate].complete = unblocked.is_empty();
            if unblocked.is_empty() && !self.chooser.solver.failed_temporarily() {
                self.learn_refusal(macrostate, &arena.macrostates.members(macrostate));
                self.chooser.solver.forget_temporary();
                return Ok(Vec::new());
            }
        }
        self.chooser.solver.forget_temporary();
        let limit = if self.is_complete(macrostate) { usize::MAX } else { wanted };
        Ok(self.known(arena, macrostate).into_iter().filter(is_new).take(limit).collect())
    }

    /// Asks the SAT solver for a good choice that the temporary clauses do not block. It can propose a move
    /// to a lost macrostate whose clause has been dropped; that clause is then learned for good.
    fn ask(
        &mut self,
        arena: &mut Arena,
        macrostate: Macrostate,
        urgent: &[State],
        meter: &Meter,
    ) -> Result<Option<Choice>> {
        let states = &arena.macrostates.members(macrostate);
        loop {
            self.signatures.require_room().and(arena.macrostates.require_room())?;
            if !self.chooser.choose(states, &[], urgent, meter)? {
                return Ok(None);
            }
            let choice = self.intern_choice(arena, macrostate, states);
            let Some(lost) =
                arena.moves[choice].iter().find(|next| self.fates[next.macrostate] == Fate::Lost)
            else {
                return Ok(Some(choice));
            };
            self.chooser.learn_lost(&arena.macrostates.members(lost.macrostate));
        }
    }

    /// The number of the chooser's last choice at `macrostate`, which holds `states`. A new choice is added
    /// to the arena, and the earlier ones that it dominates are marked.
    fn intern_choice(&mut self, arena: &mut Arena, macrostate: Macrostate, states: &[State]) -> Choice {
        let Self { chooser, signature, .. } = self;
        signature.clear();
        chooser
            .signature(states.iter().copied().filter(|&state| arena.tracking.is_tracked(state)), signature);
        let (choice, is_new) = self.signatures.intern_tagged(macrostate.index(), signature);
        if is_new {
            let mut earlier = self.entries[macrostate].latest;
            self.links.push(Link { earlier, dominated: false });
            self.entries[macrostate].latest = Some(choice);
            while let Some(other) = earlier {
                self.links[other].dominated |= is_subset(signature, &self.signatures.members(other));
                earlier = self.links[other].earlier;
            }
            let atoms = if self.keeps_atoms { chooser.atoms() } else { Vec::new() };
            arena.tracking.traces(states, &chooser.selection, &mut self.traces);
            arena.add_choice(&chooser.selection, &self.traces, &atoms, |state| chooser.is_needed(state));
            self.catch_up(arena);
        }
        choice
    }

    /// Makes room for the macrostates that the arena has gained.
    pub(super) fn catch_up(&mut self, arena: &Arena) {
        for _ in self.fates.len()..arena.macrostates.len() {
            self.fates.push(Fate::Open);
            self.entries.push(Entry::default());
        }
    }

    pub(super) fn win(&mut self, macrostate: Macrostate, hyperedge: Hyperedge) {
        if self.fates[macrostate] == Fate::Open {
            self.fates[macrostate] = Fate::Won(hyperedge);
        }
    }

    /// Records that `macrostate` is lost. If earlier losses already leave it no choice, only the states that
    /// this needs are learned. A macrostate of a long cycle `is_one_of_many`, and its clause is soon dropped
    /// again: to keep one for each would slow down every later SAT call.
    pub(super) fn lose(
        &mut self,
        arena: &Arena,
        macrostate: Macrostate,
        is_one_of_many: bool,
        meter: &Meter,
    ) -> Result<()> {
        if self.fates[macrostate] != Fate::Lost {
            let states = &arena.macrostates.members(macrostate);
            if self.chooser.choose(states, &[], &[], meter)? {
                self.fates[macrostate] = Fate::Lost;
                if is_one_of_many { self.chooser.hint_lost(states) } else { self.chooser.learn_lost(states) }
            } else {
                self.learn_refusal(macrostate, states);
            }
        }
        Ok(())
    }

    /// After the chooser has found no choice at `macrostate`, which holds `states`: learns the subset that
    /// was to blame. If that is all of them, the clause is unlikely to help again, and is only a hint.
    fn learn_refusal(&mut self, macrostate: Macrostate, states: &[State]) {
        self.fates[macrostate] = Fate::Lost;
        match self.chooser.culprits(states) {
            culprits if culprits == states => self.chooser.hint_lost(states),
            culprits => self.chooser.learn_lost(&culprits),
        }
    }
}
