//! What one line of a hex dump holds.

use wtasm_chip::video::edid::HEADER;

use super::word_bytes;
use crate::hex;

pub(super) enum Row {
    /// A blank line or a comment.
    Nothing,
    Text,
    Bare(Vec<u8>),
    /// The bytes may run on into a column of characters that look like hex; the next offset tells.
    At(usize, Vec<u8>),
    /// `*`: the row before, again, up to the next offset.
    Repeat,
}

impl Row {
    pub fn parse(line: &str) -> Self {
        let line = line.trim();
        if line.is_empty() || line.starts_with(['#', ';', '/']) {
            return Self::Nothing;
        }
        if line == "*" {
            return Self::Repeat;
        }
        let labelled = || {
            let (label, rest) = line.rsplit_once(':')?;
            // An X server's driver, as in `intel(0):`, or the field names of an early edid-decode.
            let is_label = label.ends_with(')') || OLD_LABELS.iter().any(|known| label.starts_with(known));
            bare(rest).filter(|_| is_label)
        };
        let bytes = || bare(line).or_else(labelled).or_else(|| inside_text(line));
        with_offset(line).or_else(|| bytes().map(Self::Bare)).unwrap_or(Self::Text)
    }
}

#[rustfmt::skip]
const OLD_LABELS: [&str; 10] = [
    "header", "serial number", "version", "basic params", "chroma info", "established", "standard",
    "descriptor ", "extensions", "checksum",
];

/// `00000010: 230e 0103`, `10: 23 0e`, `10 | 23 0E` or `00000010  23 0e`, then perhaps the characters.
fn with_offset(line: &str) -> Option<Row> {
    let (first, rest) = line.split_once(char::is_whitespace)?;
    let (digits, rest, is_marked) =
        match (first.strip_suffix([':', '|']), rest.trim_start().strip_prefix(['|', ':'])) {
            (Some(digits), _) => (digits, rest, true),
            (None, Some(rest)) => (first, rest, true),
            (None, None) => (first, rest, false),
        };
    let digits = digits.trim_start_matches("0x").trim_end_matches(['h', 'H']);
    let offset = u32::from_str_radix(digits, 16).ok()? as usize;
    let before_characters = rest.trim_start().split("    ").next().unwrap_or_default();
    let words = || before_characters.split([' ', '-', ',']).filter(|word| !word.is_empty());
    let word_size = words().next()?.len();
    if !is_marked && (digits.len() < 4 || digits.len() <= word_size || words().count() < 2) {
        return None;
    }
    let bytes = words().take_while(|word| word.len() <= word_size).map_while(word_bytes).flatten();
    Some(Row::At(offset, bytes.collect()))
}

/// A line of nothing but bytes, perhaps as an assembler's data and with a comment.
fn bare(line: &str) -> Option<Vec<u8>> {
    let code = line.split([';', '#', '/']).next().unwrap_or_default();
    let words = code.split(|c: char| c.is_whitespace() || ",:-\\\"".contains(c));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let data = match &words[..] {
        [] => return None,
        [first, data @ ..] if [".byte", ".db"].iter().any(|name| first.eq_ignore_ascii_case(name)) => data,
        // `DB` is a byte among other bare pairs, and else a directive.
        [first, .., last] if first.eq_ignore_ascii_case("db") && hex::pairs(last).is_none() => &words[1..],
        data => data,
    };
    data.iter().try_fold(Vec::new(), |mut bytes, word| {
        bytes.extend(word_bytes(word)?);
        Some(bytes)
    })
}

/// An unbroken string of digits that starts with the header, as `reg query`, `ioreg` and JSON have it.
fn inside_text(line: &str) -> Option<Vec<u8>> {
    let mut strings =
        line.split(|c: char| !c.is_ascii_hexdigit()).filter(|digits| digits.len() >= 2 * HEADER.len());
    strings.find_map(|digits| hex::pairs(digits).filter(|bytes| bytes.starts_with(&HEADER)))
}
