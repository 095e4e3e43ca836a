//! Words and strings, stored once. A word is classified when it is first seen.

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
    by_text: FxHashMap<Rc<str>, Name>,
    words: Vec<Word>,
    by_bytes: FxHashMap<Rc<[u8]>, StringId>,
    strings: Vec<Rc<[u8]>>,
    text_bytes: usize,
}

struct Word {
    text: Rc<str>,
    kind: Kind,
    mnemonic: Option<Mnemonic>,
}

impl Names {
    #[inline]
    pub fn intern(&mut self, text: &str) -> Name {
        self.by_text.get(text).copied().unwrap_or_else(|| self.add(text))
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        &self.words[name.0 as usize].text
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

    fn add(&mut self, text: &str) -> Name {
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
        let text = Rc::<str>::from(text);
        self.words.push(Word { kind, mnemonic: Mnemonic::from_name(&text), text: text.clone() });
        self.by_text.insert(text, name);
        name
    }
}
