//! Byte-pair compression. Token 0 ends a string, the next ones are the glyphs in use, and each of the rest
//! stands for two earlier tokens.

use std::collections::BinaryHeap;

/// How much longer `osd_strings.inc` assembles with a dictionary than without.
pub(super) const DECODER_BYTES: usize = 31;
/// The decoder keeps the second halves of open pairs in this many bytes of RAM.
const DEEPEST: u8 = 4;
const PAIR_BYTES: usize = 2;

pub(super) struct Dictionary {
    /// The glyph codes of tokens 1 and up.
    pub alphabet: Vec<u8>,
    pub pairs: Vec<[u8; 2]>,
    /// By token: how many second halves wait at once while it is expanded.
    depths: [u8; 256],
}

impl Dictionary {
    pub const END: u8 = 0;

    /// The dictionary, and each piece in its tokens. `alphabet` has every code in the pieces, and 255 at most.
    pub fn build<'a>(alphabet: Vec<u8>, pieces: impl Iterator<Item = &'a [u8]>) -> (Self, Vec<Vec<u8>>) {
        let mut token_of = [Self::END; 256];
        (1..=u8::MAX).zip(&alphabet).for_each(|(token, &code)| token_of[usize::from(code)] = token);
        // No pair holds an `END`, so none reaches over the start of a string.
        let ended =
            |piece: &'a [u8]| piece.iter().map(|&code| token_of[usize::from(code)]).chain([Self::END]);
        let mut text = Text::new(pieces.flat_map(ended).collect());

        let mut dictionary = Self { alphabet, pairs: Vec::new(), depths: [0; 256] };
        let mut candidates = BinaryHeap::from(text.candidates(0..text.tokens.len()));
        for token in (0..=u8::MAX).skip(dictionary.first_pair()) {
            let Some(best) = dictionary.commonest(&mut candidates, &text) else { break };
            dictionary.depths[usize::from(token)] = dictionary.depth_of(best.pair);
            dictionary.pairs.push(best.pair);
            let changed = text.replace(&best, token);
            candidates.extend(text.candidates(changed));
        }
        (dictionary, text.into_pieces())
    }

    pub fn first_pair(&self) -> usize {
        1 + self.alphabet.len()
    }

    pub fn size(&self) -> usize {
        self.alphabet.len() + self.pairs.as_flattened().len()
    }

    pub fn depth(&self) -> u8 {
        self.depths.into_iter().max().unwrap_or(0)
    }

    pub fn expand(&self, token: u8, codes: &mut Vec<u8>) {
        match usize::from(token).checked_sub(self.first_pair()) {
            Some(pair) => self.pairs[pair].into_iter().for_each(|half| self.expand(half, codes)),
            None => codes.push(self.alphabet[usize::from(token) - 1]),
        }
    }

    fn depth_of(&self, [first, second]: [u8; 2]) -> u8 {
        (self.depths[usize::from(first)] + 1).max(self.depths[usize::from(second)])
    }

    /// A pair gets all of its places at once, when the later of its tokens is made, and then only loses some.
    /// So only the candidate on top needs counting again.
    fn commonest(&self, candidates: &mut BinaryHeap<Candidate>, text: &Text) -> Option<Candidate> {
        loop {
            let Candidate { count, pair, places } = candidates.pop()?;
            match text.candidate(pair, places).filter(|_| self.depth_of(pair) <= DEEPEST) {
                Some(counted) if counted.count == count => return Some(counted),
                counted => candidates.extend(counted),
            }
        }
    }
}

/// A pair that saved more than its entry takes, when it was last counted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    count: usize,
    pair: [u8; 2],
    /// Of its first half, rising.
    places: Vec<usize>,
}

/// Tokens in a linked list, so that each keeps its place while others go. The last is an `END`.
struct Text {
    /// `END` where one has gone.
    tokens: Vec<u8>,
    next: Vec<usize>,
    previous: Vec<Option<usize>>,
}

impl Text {
    fn new(tokens: Vec<u8>) -> Self {
        let places = 0..tokens.len();
        let (next, previous) = places.map(|place| (place + 1, place.checked_sub(1))).unzip();
        Self { tokens, next, previous }
    }

    fn pair_at(&self, place: usize) -> Option<[u8; 2]> {
        let token = |place: usize| Some(self.tokens[place]).filter(|&token| token != Dictionary::END);
        Some([token(place)?, token(self.next[place])?])
    }

    /// Of the pairs that start at these places.
    fn candidates(&self, places: impl IntoIterator<Item = usize>) -> Vec<Candidate> {
        let keyed = |place| Some((u16::from_be_bytes(self.pair_at(place)?), place));
        let mut found = Vec::from_iter(places.into_iter().filter_map(keyed));
        found.sort_by_key(|&(pair, _)| pair);
        let common = found.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > PAIR_BYTES);
        let counted = |same: &[(u16, usize)]| {
            self.candidate(same[0].0.to_be_bytes(), same.iter().map(|&(_, place)| place).collect())
        };
        common.filter_map(counted).collect()
    }

    fn candidate(&self, pair: [u8; 2], mut places: Vec<usize>) -> Option<Candidate> {
        places.retain(|&place| self.pair_at(place) == Some(pair));
        // Three equal tokens in a row are one pair, not two.
        let (mut count, mut second_half) = (0, None);
        for &place in &places {
            if second_half != Some(place) {
                (count, second_half) = (count + 1, Some(self.next[place]));
            }
        }
        (count > PAIR_BYTES).then_some(Candidate { count, pair, places })
    }

    /// Gives the places at which a pair with the new token starts.
    fn replace(&mut self, candidate: &Candidate, token: u8) -> Vec<usize> {
        let mut changed = Vec::with_capacity(2 * candidate.count);
        for &place in &candidate.places {
            if self.pair_at(place) == Some(candidate.pair) {
                let second = self.next[place];
                (self.tokens[place], self.tokens[second]) = (token, Dictionary::END);
                self.next[place] = self.next[second];
                self.previous[self.next[place]] = Some(place);
                changed.extend(self.previous[place].into_iter().chain([place]));
            }
        }
        changed.dedup();
        changed
    }

    fn into_pieces(self) -> Vec<Vec<u8>> {
        let (mut pieces, mut piece, mut place) = (Vec::new(), Vec::new(), 0);
        while let Some(&token) = self.tokens.get(place) {
            match token {
                Dictionary::END => pieces.push(std::mem::take(&mut piece)),
                _ => piece.push(token),
            }
            place = self.next[place];
        }
        pieces
    }
}
