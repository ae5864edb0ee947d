//! The states of a tree automaton, and what each can say of a world.

index_type!(pub(crate) struct State);
index_type!(pub(crate) struct Atom);
index_type!(pub(crate) struct Action);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub(crate) atom: Atom,
    pub(crate) positive: bool,
}

/// A modality without an action ranges over every transition, labelled or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Literal(Literal),
    /// True, if it has no successors.
    And,
    /// False, if it has no successors.
    Or,
    Diamond(Option<Action>),
    Box(Option<Action>),
}

impl Kind {
    pub(crate) fn dual(self) -> Self {
        match self {
            Self::Literal(literal) => Self::Literal(Literal { positive: !literal.positive, ..literal }),
            Self::And => Self::Or,
            Self::Or => Self::And,
            Self::Diamond(action) => Self::Box(action),
            Self::Box(action) => Self::Diamond(action),
        }
    }

    pub(crate) fn is_modal(self) -> bool {
        matches!(self, Self::Diamond(_) | Self::Box(_))
    }
}
