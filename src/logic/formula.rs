//! Settles a syntax tree in a logic: picks the logic, checks that the formula belongs to it and has a
//! meaning, and resolves what is spelt alike in linear and branching time.

use std::fmt;

use super::printer::Printer;
use super::scopes::polarities;
use super::syntax::{Binary, Node, NodeId, Syntax, Unary};
use crate::support::{Budget, Error, IndexVec, Result};
use crate::tree::Time;

/// The logic in which a formula is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Logic {
    /// By the file's extension, then by the operators. In branching time, all operators may be mixed.
    #[default]
    Auto,
    /// The modal μ-calculus, with regular modalities and the operators of CTL.
    Mu,
    /// Computation tree logic.
    Ctl,
    /// CTL*. A path formula without a quantifier speaks of all paths.
    CtlStar,
    /// Propositional dynamic logic.
    Pdl,
    /// Linear time: LTL and the linear-time μ-calculus.
    Ltl,
}

impl Logic {
    pub(crate) const ALL: [Self; 6] = [Self::Auto, Self::Mu, Self::Ctl, Self::CtlStar, Self::Pdl, Self::Ltl];

    /// The word for it on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Mu => "mu",
            Self::Ctl => "ctl",
            Self::CtlStar => "ctlstar",
            Self::Pdl => "pdl",
            Self::Ltl => "ltl",
        }
    }

    /// The logic that a file's extension, in small letters, stands for.
    pub(crate) fn of_extension(extension: &str) -> Self {
        Self::ALL.into_iter().find(|logic| logic.name() == extension).unwrap_or(match extension {
            "pltl" => Self::Ltl,
            "mcf" => Self::Mu,
            _ => Self::Auto,
        })
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A formula with a meaning.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(super) syntax: Syntax,
    pub(crate) time: Time,
    /// What is legal and probably not meant. Each has its place, like an error.
    pub(crate) warnings: Vec<String>,
}

/// Reads `text` as one formula of `logic`.
pub(crate) fn parse(text: &str, logic: Logic) -> Result<Formula> {
    Syntax::parse(text, &Budget::unlimited())?.settle(logic)
}

/// What stands above a node.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    in_fixpoint: bool,
    /// A quantifier, with nothing but negations in between.
    quantified: bool,
    /// A modality or a fixpoint, with no quantifier in between.
    needs_state: bool,
}

impl Syntax {
    /// The time that the operators call for. Without fixpoints, `<>` and `[]` exist in both.
    pub(crate) fn time(&self) -> Option<Time> {
        if self.has(|node| node.is_quantifier() || node.is_program_modality()) {
            Some(Time::Branching)
        } else if self.has(Node::is_temporal) {
            Some(Time::Linear)
        } else {
            (!self.bindings.is_empty() && self.has(Node::is_plain_modality)).then_some(Time::Branching)
        }
    }

    pub(crate) fn settle(mut self, logic: Logic) -> Result<Formula> {
        let time = match logic {
            Logic::Auto => self.time().unwrap_or(Time::Branching),
            Logic::Ltl => Time::Linear,
            _ => Time::Branching,
        };
        let logic = if time == Time::Linear { Logic::Ltl } else { logic };
        self.check_variables()?;
        if let Some((node, cause)) = self.first_stranger(logic) {
            return Err(self.error(node, cause));
        }
        let mut warnings: Vec<Error> = self.misread_name().into_iter().collect();
        if time == Time::Linear {
            warnings.extend(self.read_as_linear());
        }
        Ok(Formula { syntax: self, time, warnings: warnings.iter().map(Error::to_string).collect() })
    }

    fn check_variables(&self) -> Result<()> {
        if self.bindings.is_empty() {
            return Ok(());
        }
        let polarities = polarities(self);
        for id in self.nodes.indices() {
            let (name, cause) = match self.nodes[id] {
                Node::Atom(name) if self.text_at(id).starts_with(char::is_uppercase) => {
                    (name, "is bound by no `mu` or `nu`; as an atom it needs quotes here")
                }
                Node::Variable(binder) => {
                    let binding = self.bindings[binder];
                    let (here, there) = (polarities[id], polarities[binding.node]);
                    if here.equivalences != there.equivalences {
                        (
                            binding.name,
                            "stands under `<->` or `xor`, which negate it: its fixpoint need not exist",
                        )
                    } else if here.negated != there.negated {
                        (binding.name, "stands under an odd number of negations: its fixpoint need not exist")
                    } else {
                        continue;
                    }
                }
                _ => continue,
            };
            return Err(self.error(id, format!("the variable `{}` {cause}", &self.names[name])));
        }
        Ok(())
    }

    /// The leftmost operator that `logic` does not have at its place, and why.
    fn first_stranger(&self, logic: Logic) -> Option<(NodeId, String)> {
        let mut above = IndexVec::<NodeId, _>::filled(Surroundings::default(), self.nodes.len());
        let mut first: Option<(NodeId, &str)> = None;
        for id in self.nodes.indices().rev() {
            let (node, here) = (self.nodes[id], above[id]);
            if let Some(cause) = objection(logic, node, here)
                && first.is_none_or(|(known, _)| self.spans[id].operator < self.spans[known].operator)
            {
                first = Some((id, cause));
            }
            let is_fixpoint = matches!(node, Node::Fixpoint(..));
            let is_modality = node.is_plain_modality() || node.is_program_modality();
            let below = Surroundings {
                in_fixpoint: here.in_fixpoint || is_fixpoint,
                quantified: node.is_quantifier()
                    || (here.quantified && matches!(node, Node::Unary(Unary::Not, _))),
                needs_state: is_fixpoint || is_modality || (here.needs_state && !node.is_quantifier()),
            };
            node.operands().for_each(|operand| above[operand] = below);
        }
        first.map(|(node, cause)| match logic {
            Logic::Auto => (node, cause.into()),
            _ => (node, format!("{cause} (the logic is `{logic}`; --logic picks another)")),
        })
    }

    /// `Error` is `E rror` and `TRUE` is an atom, which few would guess.
    fn misread_name(&self) -> Option<Error> {
        self.nodes.indices().find_map(|id| match self.nodes[id] {
            Node::Atom(name) if !self.text_at(id).starts_with('"') => {
                let name = &self.names[name];
                matches!(name, "TRUE" | "FALSE").then(|| {
                    self.error(id, format!("`{name}` is an atom; the constants are `true` and `false`"))
                })
            }
            node @ Node::Unary(_, operand) if node.is_quantifier() => {
                let (start, atom) = (self.spans[id].operator, self.spans[operand]);
                (matches!(self.nodes[operand], Node::Atom(_)) && atom.operator == start + 1).then(|| {
                    let (letter, rest) = self.text[start as usize..atom.end as usize].split_at(1);
                    self.error(
                        id,
                        format!("this is `{letter} {rest}`; the atom is \"{letter}{rest}\", in quotes"),
                    )
                })
            }
            _ => None,
        })
    }

    /// Makes `<>` and `[]` temporal and, without fixpoints, `tt` and `ff` atoms. Warns once of each atom.
    fn read_as_linear(&mut self) -> Vec<Error> {
        let mut warnings = Vec::new();
        let mut warned = [false; 2];
        for id in self.nodes.indices() {
            self.nodes[id] = match self.nodes[id] {
                Node::Unary(Unary::Diamond, operand) => Node::Unary(Unary::Finally, operand),
                Node::Unary(Unary::Box, operand) => Node::Unary(Unary::Globally, operand),
                Node::Constant(value) if self.bindings.is_empty() => {
                    let word = if value { "tt" } else { "ff" };
                    if !self.text_at(id).starts_with(word) {
                        continue;
                    }
                    if !std::mem::replace(&mut warned[usize::from(value)], true) {
                        let message = format!("`{word}` is an atom in LTL; the constant is `{value}`");
                        warnings.push(self.error(id, message));
                    }
                    Node::Atom(self.names.intern(word))
                }
                _ => continue,
            };
        }
        warnings
    }
}

fn objection(logic: Logic, node: Node, above: Surroundings) -> Option<&'static str> {
    use Logic::{Ctl, CtlStar, Ltl, Mu, Pdl};
    let (temporal, plain) = (node.is_temporal(), node.is_plain_modality());
    Some(match logic {
        Ltl if plain && above.in_fixpoint => {
            "inside a linear-time fixpoint `<>` and `[]` are ambiguous: write `()` for next, or `F` and `G`"
        }
        Ltl | Pdl if node.is_quantifier() => "this logic has no path quantifiers",
        Ltl | Ctl | CtlStar if node.is_program_modality() => "this logic has no actions or programs",
        Ltl => return None,
        Ctl | CtlStar if plain => "this logic writes `EX` and `AX` for `<>` and `[]`",
        Ctl | CtlStar | Pdl if matches!(node, Node::Fixpoint(..)) => "this logic has no fixpoints",
        Pdl if temporal => "this logic has no temporal operators",
        Ctl | Mu if temporal && !above.quantified => "this operator needs `A` or `E` directly before it",
        _ if temporal && above.needs_state => {
            "in branching time, under a modality or a fixpoint, this operator needs `A` or `E` before it"
        }
        _ => return None,
    })
}

/// A top-level conjunct of a formula.
pub(crate) struct Conjunct {
    /// As it was typed, if that was on one line.
    pub(crate) text: String,
    pub(crate) line: usize,
}

impl Formula {
    /// Its atoms, with repeats.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = &str> {
        self.syntax.nodes.iter().filter_map(|node| match *node {
            Node::Atom(name) => Some(&self.syntax.names[name]),
            _ => None,
        })
    }

    /// Its actions, with repeats.
    pub(crate) fn actions(&self) -> impl Iterator<Item = &str> {
        self.syntax.nodes.iter().filter_map(|node| match *node {
            Node::Action(Some(name)) => Some(&self.syntax.names[name]),
            _ => None,
        })
    }

    /// The number of operators and names.
    pub(crate) fn size(&self) -> usize {
        self.syntax.nodes.len()
    }

    /// Whether it has temporal operators, whose paths never end.
    pub(crate) fn speaks_of_paths(&self) -> bool {
        self.syntax.has(Node::is_temporal)
    }

    /// Whether it speaks of other worlds than the present one.
    pub(crate) fn looks_ahead(&self) -> bool {
        self.syntax.has(|node| node.is_temporal() || node.is_plain_modality() || node.is_program_modality())
    }

    /// The logics that accept it with this meaning.
    pub(crate) fn logics(&self) -> Vec<Logic> {
        let fits = |&logic: &Logic| self.syntax.first_stranger(logic).is_none();
        match self.time {
            Time::Linear => vec![Logic::Ltl],
            Time::Branching => {
                [Logic::Ctl, Logic::CtlStar, Logic::Pdl, Logic::Mu].into_iter().filter(fits).collect()
            }
        }
    }

    /// The operands of the outermost `&`s, from the left.
    pub(super) fn conjunct_nodes(&self) -> Vec<NodeId> {
        let (mut conjuncts, mut open) = (Vec::new(), vec![self.syntax.root()]);
        while let Some(id) = open.pop() {
            match self.syntax.nodes[id] {
                Node::Binary(Binary::And, left, right) => open.extend([right, left]),
                _ => conjuncts.push(id),
            }
        }
        conjuncts
    }

    pub(crate) fn conjuncts(&self) -> Vec<Conjunct> {
        let Syntax { text, spans, .. } = &self.syntax;
        let printer = Printer::new(&self.syntax);
        let (mut line, mut counted) = (self.syntax.line(), 0);
        let describe = |id: NodeId| {
            let start = spans[id].start as usize;
            line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
            let typed = &text[start..spans[id].end as usize];
            Conjunct { text: if typed.contains('\n') { printer.print(id) } else { typed.into() }, line }
        };
        self.conjunct_nodes().into_iter().map(describe).collect()
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Printer::new(&self.syntax).print(self.syntax.root()))
    }
}
