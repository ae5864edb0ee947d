//! Files as people save them: gzip and bzip2, byte-order marks, UTF-16, Latin-1 and old line ends.
//!
//! A file that is plain UTF-8 already costs one fast scan and no copy.

use std::io::{self, Read, Write};

use crate::support::{Budget, Error, ErrorKind, Result};

/// A compressed file may unpack to this many bytes, and to `EXPANSION` times its size beyond them.
const FREE_EXPANSION: usize = 64 << 20;
const EXPANSION: usize = 200;
/// How much is unpacked between two looks at the budget.
const BLOCK: u64 = 1 << 20;

/// The text of a file, with no byte-order mark.
pub(crate) fn decode(bytes: Vec<u8>, budget: &Budget) -> Result<String> {
    let bytes = match Compression::of_content(&bytes) {
        Some(compression) => compression.unpack(&bytes, budget)?,
        None => bytes,
    };
    let mut text = match wide_encoding(&bytes) {
        Some((width, big_endian)) => decode_wide(&bytes, width, big_endian)?,
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_latin1(error.as_bytes())),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    // Only where no line ends otherwise: elsewhere a lone carriage return may be part of a name.
    if !text.contains('\n') && text.contains('\r') {
        text = text.replace('\r', "\n");
    }
    Ok(text)
}

/// Whether a file that starts so can be decoded piece by piece.
pub(crate) fn is_plain(start: &[u8]) -> bool {
    Compression::of_content(start).is_none() && wide_encoding(start).is_none()
}

/// For UTF-16 and UTF-32, the bytes per unit and whether the highest comes first.
fn wide_encoding(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0, 0, 0xfe, 0xff, ..] => Some((4, true)),
        [0xff, 0xfe, 0, 0, ..] => Some((4, false)),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some((2, true)),
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some((2, false)),
        _ => None,
    }
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Result<String> {
    let shift = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
    let units = (bytes.chunks_exact(width))
        .map(|unit| if big_endian { unit.iter().fold(0, shift) } else { unit.iter().rfold(0, shift) });
    let text: Option<String> = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| bytes.len().is_multiple_of(width))
        .ok_or_else(|| Error::input(format!("this starts like UTF-{}, but is not valid as such", 8 * width)))
}

/// What is UTF-8 stays so, since a file may have been through two editors.
fn decode_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Bzip2,
}

impl Compression {
    /// Takes an extension in small letters.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "gz" => Some(Self::Gzip),
            "bz2" => Some(Self::Bzip2),
            _ => None,
        }
    }

    fn of_content(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    fn unpack(self, packed: &[u8], budget: &Budget) -> Result<Vec<u8>> {
        let (name, mut reader): (_, Box<dyn Read>) = match self {
            Self::Gzip => ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(packed))),
            Self::Bzip2 => ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(packed))),
        };
        let limit = FREE_EXPANSION + EXPANSION * packed.len();
        let mut bytes = Vec::new();
        while bytes.len() <= limit {
            budget.check()?;
            let read = (&mut reader).take(BLOCK).read_to_end(&mut bytes);
            if read.map_err(|cause| Error::input(format!("this {name} file is damaged: {cause}")))? == 0 {
                return Ok(bytes);
            }
        }
        let message = format!(
            "this {name} file unpacks to more than the limit of {} MiB and {EXPANSION} times its size; \
             unpack it first if that is meant",
            FREE_EXPANSION >> 20
        );
        Err(Error::new(ErrorKind::Limit, message))
    }
}

/// A writer that may compress.
pub(crate) enum Packer<W: Write> {
    Plain(W),
    Gzip(Box<flate2::write::GzEncoder<W>>),
    Bzip2(Box<bzip2::write::BzEncoder<W>>),
}

impl<W: Write> Packer<W> {
    pub(crate) fn new(out: W, compression: Option<Compression>) -> Self {
        match compression {
            None => Self::Plain(out),
            Some(Compression::Gzip) => {
                Self::Gzip(flate2::write::GzEncoder::new(out, Default::default()).into())
            }
            Some(Compression::Bzip2) => {
                Self::Bzip2(bzip2::write::BzEncoder::new(out, Default::default()).into())
            }
        }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        match self {
            Self::Plain(out) => out,
            Self::Gzip(encoder) => encoder.finish()?,
            Self::Bzip2(encoder) => encoder.finish()?,
        }
        .flush()
    }
}

impl<W: Write> Write for Packer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(out) => out.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
            Self::Bzip2(encoder) => encoder.write(bytes),
        }
    }

    /// Compressed output waits for `finish`, as each flush would make it longer.
    fn flush(&mut self) -> io::Result<()> {
        if let Self::Plain(out) = self { out.flush() } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: impl IntoIterator<Item = u8>) -> Result<String> {
        decode(bytes.into_iter().collect(), &Budget::unlimited())
    }

    fn packed(bytes: &[u8], compression: Compression) -> Vec<u8> {
        let mut out = Vec::new();
        let mut packer = Packer::new(&mut out, Some(compression));
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap();
        out
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "G \"café\"\n// µ\n";
        let marked = format!("\u{feff}{text}");
        for form in [text, &marked] {
            assert_eq!(decoded(form.bytes()).unwrap(), text);
            assert_eq!(decoded(form.encode_utf16().flat_map(u16::to_le_bytes)).unwrap(), text);
            assert_eq!(decoded(form.encode_utf16().flat_map(u16::to_be_bytes)).unwrap(), text);
            assert_eq!(decoded(packed(form.as_bytes(), Compression::Gzip)).unwrap(), text);
            assert_eq!(decoded(packed(form.as_bytes(), Compression::Bzip2)).unwrap(), text);
        }
        assert_eq!(decoded(marked.chars().flat_map(|unit| u32::from(unit).to_le_bytes())).unwrap(), text);
        assert_eq!(decoded(text.chars().map(|unit| unit as u8)).unwrap(), text);
        assert_eq!(decoded(text.replace('\n', "\r").bytes()).unwrap(), text);
    }

    #[test]
    fn files_that_were_cut_short_are_refused() {
        for compression in [Compression::Gzip, Compression::Bzip2] {
            let mut bytes = packed(b"parity 0;\n0 0 0 0;\n", compression);
            bytes.truncate(bytes.len() - 5);
            assert!(decoded(bytes).unwrap_err().message().contains("damaged"));
        }
        assert!(decoded([0xff, 0xfe, b'p', 0, b'q']).unwrap_err().message().contains("UTF-16"));
    }

    #[test]
    fn expansion_has_a_limit() {
        let bomb = packed(&vec![b' '; 8 << 20], Compression::Gzip).repeat(16);
        assert_eq!(decoded(bomb).unwrap_err().kind(), ErrorKind::Limit);
    }
}
