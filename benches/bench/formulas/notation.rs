//! Pieces of formula text that MLSolver and mubridge both read. Each piece has its own parentheses.

fn joined(parts: impl IntoIterator<Item = String>, operator: &str, neutral: &str) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    if parts.is_empty() { neutral.into() } else { format!("({})", parts.join(operator)) }
}

pub fn all(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, " & ", "tt")
}

pub fn any(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, " | ", "ff")
}

/// A prefix operator, such as `A G` or `<>`, on `operand`.
pub fn under(operator: &str, operand: impl AsRef<str>) -> String {
    format!("({operator} {})", operand.as_ref())
}

pub fn implies(premise: impl AsRef<str>, conclusion: impl AsRef<str>) -> String {
    format!("({} ==> {})", premise.as_ref(), conclusion.as_ref())
}

/// Each unordered pair of numbers below `count`.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (first + 1..count).map(move |second| (first, second)))
}

/// No two of `name_0`, `name_1`, … hold together.
pub fn exclusive(name: &str, count: usize) -> impl Iterator<Item = String> {
    pairs(count).map(move |(first, second)| format!("!({name}_{first} & {name}_{second})"))
}

pub fn exactly_one(atoms: &[String]) -> String {
    let alone = |one: &String| {
        all(atoms.iter().map(|atom| if atom == one { atom.clone() } else { format!("!{atom}") }))
    };
    any(atoms.iter().map(alone))
}

/// `body` under `count` alternating fixpoints. The innermost, `name_1`, is a least one.
pub fn alternating(name: &str, count: usize, body: String) -> String {
    (1..=count)
        .fold(body, |inner, index| under(&format!("{} {name}_{index}.", ["nu", "mu"][index % 2]), inner))
}

/// A binary number in the atoms `name_0`, `name_1`, …, the lowest bit first.
#[derive(Clone, Copy)]
pub struct Register(pub &'static str, pub usize);

impl Register {
    fn bits(self) -> impl DoubleEndedIterator<Item = String> + ExactSizeIterator + Clone {
        (0..self.1).map(move |bit| format!("{}_{bit}", self.0))
    }

    pub fn is_zero(self) -> String {
        all(self.bits().map(|bit| format!("!{bit}")))
    }

    pub fn is_full(self) -> String {
        all(self.bits())
    }

    /// The number grows by one under the modality `next`.
    pub fn counts(self, next: &str) -> String {
        let stays = |literal: String| implies(&literal, under(next, &literal));
        self.bits().enumerate().rev().fold("tt".into(), |carried, (position, bit)| {
            let clear = format!("!{bit}");
            let higher =
                all(self.bits().skip(position + 1).flat_map(|bit| [stays(format!("!{bit}")), stays(bit)]));
            any([all([clear.clone(), under(next, &bit), higher]), all([bit, under(next, clear), carried])])
        })
    }
}
