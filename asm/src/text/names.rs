//! Words and strings, stored once. A word is classified when it is first seen.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use wtasm_chip::Mnemonic;

use super::keyword;
use super::token::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Equal strings have equal IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringId(u32);

#[derive(Default)]
pub struct Names {
    short: FxHashMap<Packed, (Name, Kind)>,
    long: FxHashMap<Box<str>, Name>,
    /// All the words, end to end.
    letters: String,
    words: Vec<Word>,
    by_bytes: FxHashMap<Rc<[u8]>, StringId>,
    strings: Vec<Rc<[u8]>>,
    text_bytes: usize,
}

/// A word of up to 15 bytes and its length, which hash and compare with no loop.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Packed(u128);

impl Packed {
    /// `window` starts with the word, and may go on past it.
    #[inline]
    fn new(window: &[u8; 16], length: usize) -> Option<Self> {
        static MASKS: [u128; 16] = {
            let (mut masks, mut length) = ([0; 16], 0);
            while length < 16 {
                masks[length] = (1 << (8 * length)) - 1;
                length += 1;
            }
            masks
        };
        Some(Self(u128::from_le_bytes(*window) & MASKS.get(length)? | (length as u128) << 120))
    }
}

impl Hash for Packed {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        // A folded product, so that the last letters, where numbered names differ, reach every bit.
        let product = u128::from(self.0 as u64 ^ 0x243F_6A88_85A3_08D3)
            * u128::from((self.0 >> 64) as u64 ^ 0x1319_8A2E_0370_7344);
        hasher.write_u64(product as u64 ^ (product >> 64) as u64);
    }
}

struct Word {
    text: Range<u32>,
    kind: Kind,
    mnemonic: Option<Mnemonic>,
}

impl Names {
    /// With room for what a module and its include files mostly have.
    pub fn new() -> Self {
        const USUAL: usize = 800;
        let short = FxHashMap::with_capacity_and_hasher(USUAL, Default::default());
        Self { short, words: Vec::with_capacity(USUAL), ..Self::default() }
    }

    pub fn intern(&mut self, text: &str) -> Name {
        let mut window = [0; 16];
        let length = text.len().min(window.len());
        window[..length].copy_from_slice(&text.as_bytes()[..length]);
        let packed = Packed::new(&window, text.len());
        let known = match packed {
            Some(packed) => self.short.get(&packed).map(|(name, _)| name),
            None => self.long.get(text),
        };
        known.copied().unwrap_or_else(|| self.add(text, packed))
    }

    /// The token for the ASCII word that `window` starts with.
    #[inline]
    pub fn classify(&mut self, window: &[u8; 16], length: usize) -> Kind {
        let packed = Packed::new(window, length);
        packed.and_then(|packed| Some(self.short.get(&packed)?.1)).unwrap_or_else(|| {
            let name = self.add(str::from_utf8(&window[..length]).unwrap_or_default(), packed);
            self.kind(name)
        })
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
            Some(packed) => drop(self.short.insert(packed, (name, kind))),
            None => drop(self.long.insert(text.into(), name)),
        }
        name
    }
}
