//! Lays the strings out so that equal ones, and those that end another, are stored once.

use rustc_hash::FxHashMap;
use wtasm_diag::Diagnostic;

use super::Text;
use super::dictionary::{DECODER_BYTES, Dictionary};

#[derive(Default)]
pub(super) struct Packed {
    pub pieces: Vec<Piece>,
    /// The piece at which each text starts.
    pub starts: Vec<usize>,
    /// The byte that ends a string.
    pub end: u8,
    pub dictionary: Option<Dictionary>,
    pub sizes: Sizes,
}

/// The bytes from where one string starts up to where the next one does, or to their common end.
pub(super) struct Piece {
    /// The first text that starts here.
    pub text: usize,
    /// How many of its characters the piece stands for.
    pub length: usize,
    pub bytes: Vec<u8>,
    pub is_last: bool,
}

/// The ROM that a table takes at each step, in bytes and with its pointers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// If every string were stored by itself.
    pub separate: usize,
    /// With equal strings and common tails stored once.
    pub shared: usize,
    /// With a dictionary, if one is used.
    pub compressed: Option<usize>,
    /// The code that a dictionary adds to the decoder, if one is used.
    pub decoder: usize,
}

impl Sizes {
    /// Of the tables as they are written.
    pub fn stored(&self) -> usize {
        self.compressed.unwrap_or(self.shared)
    }
}

impl Packed {
    pub fn new(texts: &[Text], languages: usize, compress: bool) -> Result<Self, Diagnostic> {
        let strings: Vec<Vec<u8>> = texts.iter().map(Text::bytes).collect();
        let (pieces, starts) = share(&strings);
        let mut is_used = [false; 256];
        pieces.iter().flat_map(|piece| &piece.bytes).for_each(|&code| is_used[usize::from(code)] = true);
        let (alphabet, unused): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&code| is_used[usize::from(code)]);
        let end = *unused.first().ok_or_else(|| {
            Diagnostic::new(
                wtasm_diag::codes::LIMIT_EXCEEDED,
                "the strings use all 256 codes, and one is needed to end them",
            )
            .help("do without one of the glyphs")
        })?;

        let pointers = 2 * (languages + texts.len());
        let ends = pieces.iter().filter(|piece| piece.is_last).count();
        let separate = pointers + strings.iter().map(|string| string.len() + 1).sum::<usize>();
        let shared = pointers + ends + pieces.iter().map(|piece| piece.bytes.len()).sum::<usize>();
        let sizes = Sizes { separate, shared, ..Sizes::default() };
        let mut packed = Self { pieces, starts, end, dictionary: None, sizes };
        if compress {
            packed.compress_if_smaller(alphabet, pointers + ends);
        }
        Ok(packed)
    }

    /// Does what the 6502 decoder does.
    pub fn unpack(&self, text: usize) -> Vec<u8> {
        let mut codes = Vec::new();
        let pieces = self.pieces[self.starts[text]..].iter();
        let stored =
            pieces.flat_map(|piece| piece.bytes.iter().copied().chain(piece.is_last.then_some(self.end)));
        for byte in stored.take_while(|&byte| byte != self.end) {
            match &self.dictionary {
                Some(dictionary) => dictionary.expand(byte, &mut codes),
                None => codes.push(byte),
            }
        }
        codes
    }

    fn compress_if_smaller(&mut self, alphabet: Vec<u8>, fixed_bytes: usize) {
        let (dictionary, pieces) =
            Dictionary::build(alphabet, self.pieces.iter().map(|piece| piece.bytes.as_slice()));
        let compressed = fixed_bytes + dictionary.size() + pieces.iter().map(Vec::len).sum::<usize>();
        if compressed + DECODER_BYTES < self.sizes.shared {
            self.pieces.iter_mut().zip(pieces).for_each(|(piece, tokens)| piece.bytes = tokens);
            self.sizes = Sizes { compressed: Some(compressed), decoder: DECODER_BYTES, ..self.sizes };
            self.end = Dictionary::END;
            self.dictionary = Some(dictionary);
        }
    }
}

/// The pieces, and the one at which each string starts.
fn share(strings: &[Vec<u8>]) -> (Vec<Piece>, Vec<usize>) {
    let mut first_with: FxHashMap<&[u8], usize> = FxHashMap::default();
    let firsts: Vec<usize> =
        (0..).zip(strings).map(|(index, string)| *first_with.entry(string).or_insert(index)).collect();

    // Read backward and sorted, a string that ends any other ends its neighbour.
    let mut distinct: Vec<usize> = (0..strings.len()).filter(|&index| firsts[index] == index).collect();
    distinct.sort_unstable_by(|&a, &b| strings[b].iter().rev().cmp(strings[a].iter().rev()));
    let mut chains: Vec<&[usize]> =
        distinct.chunk_by(|&longer, &tail| strings[longer].ends_with(&strings[tail])).collect();
    chains.sort_unstable_by_key(|chain| chain[0]);

    let (mut pieces, mut piece_of) = (Vec::new(), vec![0; strings.len()]);
    for chain in chains {
        for (place, &text) in chain.iter().enumerate() {
            let tail = chain.get(place + 1).map(|&next| strings[next].len());
            let length = strings[text].len() - tail.unwrap_or(0);
            piece_of[text] = pieces.len();
            pieces.push(Piece {
                text,
                length,
                bytes: strings[text][..length].to_vec(),
                is_last: tail.is_none(),
            });
        }
    }
    (pieces, firsts.into_iter().map(|first| piece_of[first]).collect())
}
