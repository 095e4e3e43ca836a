//! Turns the bytes of a text file, however it was saved, into a string with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file stored its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8,
    Utf16,
    /// Some 8-bit code page, which the file doesn't name. It is read as Windows-1252, which maps
    /// bytes to characters one to one: ASCII is right, and [`Encoding::bytes_of`] recovers the rest.
    Legacy,
}

impl Encoding {
    /// The bytes that a part of the decoded text stands for: the file's own if it is an 8-bit file,
    /// else UTF-8.
    pub fn bytes_of(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Legacy => WINDOWS_1252.encode(text).0,
            Self::Utf8 | Self::Utf16 => Cow::Borrowed(text.as_bytes()),
        }
    }
}

/// Decodes a file, dropping its byte-order mark, and the Ctrl-Z or the zeros that old tools pad it with.
pub fn decode(mut bytes: Vec<u8>) -> (String, Encoding) {
    const CTRL_Z: char = '\x1A';
    let (mut text, encoding) = if let Some(utf16) = utf16_flavour(&bytes) {
        if bytes.len() % 2 == 1 && bytes.ends_with(&[CTRL_Z as u8]) {
            bytes.pop();
        }
        (utf16.decode_with_bom_removal(&bytes).0.into_owned(), Encoding::Utf16)
    } else {
        while bytes.starts_with(b"\xEF\xBB\xBF") {
            bytes.drain(..3);
        }
        match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Utf8),
            Err(error) => {
                (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned(), Encoding::Legacy)
            }
        }
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        // CR CR LF is what a CRLF file becomes after a second text-mode transfer.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // Files that were joined keep their marks.
    if !text.is_ascii() && text.contains('\u{FEFF}') {
        text = text.split_inclusive('\n').map(|line| line.trim_start_matches('\u{FEFF}')).collect();
    }
    let body = text.trim_end_matches(['\n', '\0', CTRL_Z]).len();
    if let Some(padding) = text[body..].find(['\0', CTRL_Z]) {
        text.truncate(body + padding);
    }
    (text, encoding)
}

/// Recognises UTF-16 by its mark, or by the zero half of its ASCII characters: the first two, or most of them.
fn utf16_flavour(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let is_mostly_ascii = |unit: fn([u8; 2]) -> u16| {
        let units = start.as_chunks().0.iter().map(|&pair| unit(pair));
        units.filter(|unit| matches!(unit, 0x09..=0x7E)).count() > start.len() / 4
    };
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ if !start.contains(&0) => None,
        _ if is_mostly_ascii(u16::from_le_bytes) => Some(UTF_16LE),
        _ => is_mostly_ascii(u16::from_be_bytes).then_some(UTF_16BE),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "lda #1 ; é\nrts\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for saved in [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("{text}\x1A\x1A").into_bytes(),
            format!("{text}\0\0\0").into_bytes(),
            text.replace("rts", "\u{FEFF}rts").into_bytes(),
            b"lda #1 ; \xE9\nrts\n".to_vec(),
        ] {
            assert_eq!(decode(saved.clone()).0, text, "{saved:?}");
        }
    }

    #[test]
    fn utf16_needs_neither_a_mark_nor_an_ascii_start() {
        let text = ";亮度\n        lda #1\n";
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                decode(text.encode_utf16().flat_map(bytes_of).collect()),
                (text.into(), Encoding::Utf16)
            );
        }
    }

    #[test]
    fn legacy_bytes_can_be_recovered() {
        let bytes: Vec<u8> = (0x20..=0xFF).collect();
        let (text, encoding) = decode(bytes.clone());
        assert_eq!(encoding.bytes_of(&text), bytes);
    }
}
