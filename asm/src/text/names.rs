//! Words and strings, stored once. A word is classified when it is first seen.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use wtasm_chip::Mnemonic;

use super::keyword;
use super::token::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// Equal strings have equal IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringId(u32);

#[derive(Default)]
pub struct Names {
    short: FxHashMap<Packed, Name>,
    long: FxHashMap<Box<str>, Name>,
    /// All the words, end to end.
    letters: String,
    words: Vec<Word>,
    by_bytes: FxHashMap<Rc<[u8]>, StringId>,
    strings: Vec<Rc<[u8]>>,
    text_bytes: usize,
}

/// A word of up to 15 bytes and its length, which hash and compare with no loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Packed(u128);

impl Packed {
    /// `window` starts with the word, and may go on past it.
    #[inline]
    fn new(window: &[u8], length: usize) -> Option<Self> {
        if length >= 16 {
            return None;
        }
        let bytes = window.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..length].copy_from_slice(&window[..length]);
            padded
        });
        Some(Self(u128::from_le_bytes(bytes) & ((1 << (8 * length)) - 1) | (length as u128) << 120))
    }
}

struct Word {
    text: Range<u32>,
    kind: Kind,
    mnemonic: Option<Mnemonic>,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, text: &str) -> Name {
        self.intern_start(text, text.len())
    }

    /// The word that a longer text starts with.
    #[inline]
    pub fn intern_start(&mut self, text: &str, length: usize) -> Name {
        let packed = Packed::new(text.as_bytes(), length);
        let known = match packed {
            Some(packed) => self.short.get(&packed),
            None => self.long.get(&text[..length]),
        };
        known.copied().unwrap_or_else(|| self.add(&text[..length], packed))
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        let Range { start, end } = self.words[name.0 as usize].text;
        &self.letters[start as usize..end as usize]
    }

    /// The token that the word is.
    #[inline]
    pub fn kind(&self, name: Name) -> Kind {
        self.words[name.0 as usize].kind
    }

    #[inline]
    pub fn mnemonic(&self, name: Name) -> Option<Mnemonic> {
        self.words[name.0 as usize].mnemonic
    }

    pub fn intern_string(&mut self, bytes: &[u8]) -> StringId {
        if let Some(&id) = self.by_bytes.get(bytes) {
            return id;
        }
        let (id, bytes) = (StringId(self.strings.len() as u32), Rc::<[u8]>::from(bytes));
        self.text_bytes += bytes.len();
        self.strings.push(bytes.clone());
        self.by_bytes.insert(bytes, id);
        id
    }

    pub fn string(&self, id: StringId) -> &Rc<[u8]> {
        &self.strings[id.0 as usize]
    }

    /// How many words and strings there are, and their bytes.
    pub fn usage(&self) -> (usize, usize) {
        (self.words.len() + self.strings.len(), self.text_bytes)
    }

    #[inline(never)]
    fn add(&mut self, text: &str, packed: Option<Packed>) -> Name {
        let name = Name(self.words.len() as u32);
        let kind = match text.as_bytes() {
            [b'a' | b'A'] => Kind::A,
            [b'x' | b'X'] => Kind::X,
            [b'y' | b'Y'] => Kind::Y,
            [b'@' | b'?', ..] => Kind::Local(name),
            [b'.', ..] => {
                keyword::find(&text[1..].to_ascii_lowercase()).unwrap_or(Kind::UnknownDirective(name))
            }
            _ => Kind::Name(name),
        };
        self.text_bytes += text.len();
        let start = self.letters.len() as u32;
        self.letters += text;
        self.words.push(Word {
            kind,
            mnemonic: Mnemonic::from_name(text),
            text: start..self.letters.len() as u32,
        });
        match packed {
            Some(packed) => self.short.insert(packed, name),
            None => self.long.insert(text.into(), name),
        };
        name
    }
}
