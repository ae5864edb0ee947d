//! The name of vertex 0 in an exported game, which tells `lift` how to build that game again.
//!
//! An example: `mubridge=1,game=sat,logic=ctl,method=circle,deadlocks=yes,of=5f0c1e2d9a7b3c44`.
//! It has no blanks or quotes, so other tools pass it on unchanged.

use std::fmt;

use crate::determinize::Method;
use crate::game::Game;
use crate::logic::Logic;
use crate::model::Kripke;
use crate::support::{Error, Result};
use crate::tree::{Kind, Time, TreeAutomaton};
use crate::word::WordAutomaton;

const VERSION: u32 = 1;
/// The word for a tracker that another tool made.
const GIVEN: &str = "given";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    /// Without a method, the tracker was given.
    Sat(Option<Method>),
    Check {
        loop_dead_ends: bool,
    },
    Synth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub(super) question: Question,
    pub(super) logic: Logic,
    pub(super) deadlocks: bool,
    /// Of the inputs. Different inputs can give the same graph, as `p` and `q` do.
    pub(super) fingerprint: Fingerprint,
}

impl fmt::Display for Stamp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "mubridge={VERSION},game=")?;
        match self.question {
            Question::Sat(method) => write!(out, "sat,method={}", method.map_or(GIVEN, Method::name))?,
            Question::Check { loop_dead_ends: false } => out.write_str("check")?,
            Question::Check { loop_dead_ends: true } => out.write_str("check,loops=yes")?,
            Question::Synth => out.write_str("synth")?,
        }
        let deadlocks = if self.deadlocks { ",deadlocks=yes" } else { "" };
        write!(out, ",logic={}{deadlocks},of={:016x}", self.logic, self.fingerprint.0)
    }
}

impl Stamp {
    pub(super) fn of(game: &Game) -> Result<Self> {
        let text = game.name(game.start()).unwrap_or_default();
        let version = field(text, "mubridge").and_then(|version| version.parse::<u32>().ok());
        let cause = match version {
            None => "the game was not made by `mubridge game`, or has lost the name of its vertex 0".into(),
            Some(VERSION) => match Self::parse(text).filter(|stamp| stamp.to_string() == text) {
                Some(stamp) => return Ok(stamp),
                None => format!("the name of the game's vertex 0 is damaged: `{text:.200}`"),
            },
            Some(other) => format!("the game has version {other}, and this mubridge reads version {VERSION}"),
        };
        Err(Error::input(cause))
    }

    fn parse(text: &str) -> Option<Self> {
        let question = match (field(text, "game")?, field(text, "method")) {
            ("sat", Some(GIVEN)) => Question::Sat(None),
            ("sat", Some(name)) => {
                Question::Sat(Some(*Method::ALL.iter().find(|method| method.name() == name)?))
            }
            ("check", _) => Question::Check { loop_dead_ends: field(text, "loops").is_some() },
            ("synth", _) => Question::Synth,
            _ => return None,
        };
        Some(Self {
            question,
            logic: Logic::ALL.into_iter().find(|logic| Some(logic.name()) == field(text, "logic"))?,
            deadlocks: field(text, "deadlocks").is_some(),
            fingerprint: Fingerprint(u64::from_str_radix(field(text, "of")?, 16).ok()?),
        })
    }
}

fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split(',').find_map(|field| field.strip_prefix(key)?.strip_prefix('='))
}

/// FNV-1a, written out because it must never change. It guards against mix-ups, not against forgery:
/// what is lifted rests on the rebuilt game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fingerprint(u64);

impl Fingerprint {
    const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    fn bytes(self, bytes: &[u8]) -> Self {
        Self(bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
    }

    fn number(self, number: impl Into<u64>) -> Self {
        self.bytes(&number.into().to_le_bytes())
    }

    fn text(self, text: &str) -> Self {
        self.bytes(text.as_bytes()).bytes(&[0xff])
    }

    /// In any order.
    fn set(self, members: impl Iterator<Item = Self>) -> Self {
        self.number(members.fold(0_u64, |sum, member| sum.wrapping_add(member.0)))
    }

    pub(super) fn of_tree(automaton: &TreeAutomaton) -> Self {
        let start = Self::EMPTY.number(automaton.time == Time::Linear);
        automaton.states().fold(start, |print, state| {
            let action = |action: Option<_>| action.map_or("", |action| &automaton.actions[action]);
            let (tag, name) = match automaton.kind(state) {
                Kind::Literal(literal) => (u8::from(literal.positive), &automaton.atoms[literal.atom]),
                Kind::And => (2, ""),
                Kind::Or => (3, ""),
                Kind::Diamond(name) => (4, action(name)),
                Kind::Box(name) => (5, action(name)),
            };
            let print = print.bytes(&[tag]).text(name).number(automaton.priority(state));
            automaton.successors(state).iter().fold(print, |print, next| print.number(next.0))
        })
    }

    /// Formats number atoms and actions differently, so those go by their names.
    pub(super) fn with_model(self, model: &Kripke) -> Self {
        model.worlds().fold(self, |print, world| {
            let atoms = model.valuation(world).iter().map(|&atom| Self::EMPTY.text(&model.atoms[atom]));
            let steps = model.transitions(world).map(|(action, target)| {
                Self::EMPTY.number(target.0).text(action.map_or("", |action| &model.actions[action]))
            });
            print.set(atoms).set(steps)
        })
    }

    /// A label counts with one of its cubes.
    pub(super) fn of_word(automaton: &WordAutomaton) -> Self {
        let print = automaton.propositions.iter().fold(Self::EMPTY, |print, (_, name)| print.text(name));
        let outputs = automaton.controllable.iter().flatten().map(|output| Self::EMPTY.number(output.0));
        let edges = automaton.states().flat_map(|state| automaton.edges(state));
        edges.fold(print.set(outputs), |print, edge| {
            let cube = automaton.labels.satisfying_cube(edge.label).into_iter().flatten();
            print
                .set(cube.map(|(proposition, value)| Self::EMPTY.number(proposition.0).number(value)))
                .set(edge.targets.iter().map(|target| Self::EMPTY.number(target.0)))
                .set(edge.marks.iter().map(|mark| Self::EMPTY.number(mark.0)))
        })
    }
}
