//! Cuts a formula's text into tokens. What a word means depends on its place, and is left to the parser.

use super::syntax::{Binary, Unary};
use crate::support::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Angle,
}

impl Bracket {
    pub(super) fn closer(self) -> char {
        match self {
            Self::Round => ')',
            Self::Square => ']',
            Self::Angle => '>',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Word,
    Quoted,
    Constant(bool),
    Prefix(Unary),
    Infix(Binary),
    Binder { least: bool },
    Open(Bracket),
    Close(Bracket),
    Star,
    Question,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) symbol: Symbol,
    pub(super) start: u32,
    pub(super) end: u32,
    /// For an opening bracket that is closed, the index of the token after its partner. Otherwise 0.
    pub(super) after_partner: u32,
}

/// The tokens of `text`, and then [`Symbol::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<Token>> {
    if u32::try_from(text.len()).is_err() {
        return Err(Error::input("a formula may have at most 4 GiB of text"));
    }
    let mut tokens: Vec<Token> = Vec::new();
    let mut open = Vec::new();
    let mut start = skip_blanks(text, 0)?;
    while start < text.len() {
        let (symbol, length) = symbol(&text[start..]).map_err(|cause| Error::at(text, start, cause))?;
        let mut token = Token { symbol, start: start as u32, end: (start + length) as u32, after_partner: 0 };
        match symbol {
            Symbol::Open(_) => open.push(tokens.len()),
            Symbol::Close(bracket) => match open.pop() {
                Some(last) if last + 1 == tokens.len() && tokens[last].symbol == Symbol::Open(bracket) => {
                    token.start = tokens.swap_remove(last).start;
                    token.symbol = Symbol::Prefix(match bracket {
                        Bracket::Round => Unary::Next,
                        Bracket::Square => Unary::Box,
                        Bracket::Angle => Unary::Diamond,
                    });
                }
                Some(partner) => tokens[partner].after_partner = tokens.len() as u32 + 1,
                None => {}
            },
            _ => {}
        }
        tokens.push(token);
        start = skip_blanks(text, start + length)?;
    }
    let end = tokens.last().map_or(0, |last| last.end);
    tokens.push(Token { symbol: Symbol::End, start: end, end, after_partner: 0 });
    Ok(tokens)
}

fn skip_blanks(text: &str, mut offset: usize) -> Result<usize> {
    loop {
        let rest = text[offset..].trim_start();
        offset = text.len() - rest.len();
        if rest.starts_with("//") {
            offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let length = comment.find("*/");
            offset += 4 + length.ok_or_else(|| Error::at(text, offset, "this comment is never closed"))?;
        } else {
            return Ok(offset);
        }
    }
}

/// The symbol with which `rest` starts, and its length in bytes.
fn symbol(rest: &str) -> Result<(Symbol, usize), String> {
    use Symbol::{Close, Infix, Open, Prefix};
    Ok(match rest.as_bytes() {
        [b'<', b'=', b'=', b'>', ..] | [b'<', b'-', b'-', b'>', ..] => (Infix(Binary::Iff), 4),
        [b'<', b'~', b'~', b'>', ..] => (Infix(Binary::Xor), 4),
        [b'<', b'=' | b'-', b'>', ..] => (Infix(Binary::Iff), 3),
        [b'<', b'=', b'=', ..] => (Infix(Binary::ImpliedBy), 3),
        [b'=', b'=', b'>', ..] | [b'-', b'-', b'>', ..] => (Infix(Binary::Implies), 3),
        [b'=' | b'-', b'>', ..] => (Infix(Binary::Implies), 2),
        [b'&', b'&', ..] | [b'/', b'\\', ..] => (Infix(Binary::And), 2),
        [b'|', b'|', ..] | [b'\\', b'/', ..] => (Infix(Binary::Or), 2),
        [b'^', b'*', ..] => (Symbol::Star, 2),
        [b'"', ..] => (Symbol::Quoted, quoted_length(rest).ok_or("this quote is not closed on its line")?),
        _ => {
            let first = rest.chars().next().unwrap_or_default();
            let symbol = match first {
                '(' => Open(Bracket::Round),
                ')' => Close(Bracket::Round),
                '[' => Open(Bracket::Square),
                ']' => Close(Bracket::Square),
                '<' | '⟨' => Open(Bracket::Angle),
                '>' | '⟩' => Close(Bracket::Angle),
                '!' | '~' | '¬' => Prefix(Unary::Not),
                '◇' | '◊' | '⋄' => Prefix(Unary::Diamond),
                '□' | '◻' | '☐' => Prefix(Unary::Box),
                '○' | '◯' => Prefix(Unary::Next),
                '&' | '∧' => Infix(Binary::And),
                '|' | '∨' => Infix(Binary::Or),
                '^' | '⊕' => Infix(Binary::Xor),
                '→' | '⇒' => Infix(Binary::Implies),
                '↔' | '⇔' => Infix(Binary::Iff),
                '.' | ';' => Infix(Binary::Sequence),
                '+' | '∪' => Infix(Binary::Choice),
                '*' => Symbol::Star,
                '?' => Symbol::Question,
                '⊤' => Symbol::Constant(true),
                '⊥' => Symbol::Constant(false),
                _ if is_binder(first) => Symbol::Binder { least: first != 'ν' },
                _ if first.is_alphanumeric() || first == '_' => return Ok((Symbol::Word, word_length(rest))),
                _ => {
                    return Err(format!(
                        "`{}` is no part of a formula; a name that holds it needs double quotes",
                        first.escape_debug()
                    ));
                }
            };
            (symbol, first.len_utf8())
        }
    })
}

/// The second is the micro sign, which keyboards and Latin-1 have in place of μ.
fn is_binder(character: char) -> bool {
    matches!(character, 'μ' | 'µ' | 'ν')
}

/// A μ ends `AGμ`, but not a Greek word.
pub(super) fn word_length(rest: &str) -> usize {
    let mut after_ascii = true;
    let ends = |character: char| {
        let binds = is_binder(character) && after_ascii;
        after_ascii = character.is_ascii();
        binds || !(character.is_alphanumeric() || matches!(character, '_' | '\''))
    };
    rest.find(ends).unwrap_or(rest.len())
}

fn quoted_length(rest: &str) -> Option<usize> {
    let mut escaped = false;
    for (offset, byte) in rest.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => break,
            b'"' if !escaped => return Some(offset + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    None
}

/// The characters that are written with a backslash, each with the letter that follows it.
pub(super) const ESCAPES: [(char, char); 5] =
    [('"', '"'), ('\\', '\\'), ('\n', 'n'), ('\r', 'r'), ('\t', 't')];

/// The text that a quoted token stands for.
pub(super) fn unquote(token: &str) -> String {
    let mut characters = token[1..token.len() - 1].chars();
    let mut name = String::new();
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            let letter = characters.next().unwrap_or(character);
            character = ESCAPES.iter().find(|escape| escape.1 == letter).map_or(letter, |escape| escape.0);
        }
        name.push(character);
    }
    name
}

/// What `word` means where no fixpoint binds it, unless it is a name or starts with operators.
pub(super) fn keyword(word: &str) -> Option<Symbol> {
    Some(match word {
        "true" | "True" | "1" | "tt" => Symbol::Constant(true),
        "false" | "False" | "0" | "ff" => Symbol::Constant(false),
        "mu" => Symbol::Binder { least: true },
        "nu" => Symbol::Binder { least: false },
        "U" => Symbol::Infix(Binary::Until),
        "R" => Symbol::Infix(Binary::Release),
        "W" => Symbol::Infix(Binary::WeakUntil),
        "M" => Symbol::Infix(Binary::StrongRelease),
        "xor" => Symbol::Infix(Binary::Xor),
        _ => return None,
    })
}

pub(super) fn operator_letter(letter: u8) -> Option<Unary> {
    Some(match letter {
        b'A' => Unary::All,
        b'E' => Unary::Exists,
        b'X' => Unary::Next,
        b'F' => Unary::Finally,
        b'G' => Unary::Globally,
        _ => return None,
    })
}

/// How many capitals at the start of `word` are operators: all in `AG`, two in `GFa`, none in `FULL`.
pub(super) fn leading_operators(word: &str) -> usize {
    let count = word.bytes().take_while(|&letter| operator_letter(letter).is_some()).count();
    if word[count..].chars().next().is_none_or(char::is_lowercase) { count } else { 0 }
}
