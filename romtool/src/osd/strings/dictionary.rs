//! Byte-pair compression. Token 0 ends a string, the next ones are the glyphs in use, and each of the rest
//! stands for two earlier tokens.

/// How much longer `osd_strings.inc` assembles with a dictionary than without.
pub(super) const DECODER_BYTES: usize = 31;
/// The decoder keeps the second halves of open pairs in this many bytes of RAM.
const DEEPEST: u8 = 4;
const PAIR_BYTES: u32 = 2;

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
        let mut tokens: Vec<u8> = pieces.flat_map(ended).collect();

        let mut dictionary = Self { alphabet, pairs: Vec::new(), depths: [0; 256] };
        let mut counts = vec![0; 1 << 16];
        for token in (0..=u8::MAX).skip(dictionary.first_pair()) {
            let Some(pair) = dictionary.best_pair(&tokens, &mut counts) else { break };
            replace(&mut tokens, pair, token);
            dictionary.depths[usize::from(token)] = dictionary.depth_of(pair);
            dictionary.pairs.push(pair);
        }
        let pieces = tokens.split_inclusive(|&token| token == Self::END);
        (dictionary, pieces.map(|piece| piece[..piece.len() - 1].to_vec()).collect())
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

    /// The commonest pair, if it saves more than its entry takes.
    fn best_pair(&self, tokens: &[u8], counts: &mut [u32]) -> Option<[u8; 2]> {
        counts.fill(0);
        let (mut best, mut best_count, mut previous) = (None, PAIR_BYTES, [Self::END; 2]);
        for pair in tokens.windows(2).map(|pair| [pair[0], pair[1]]) {
            // Three equal tokens in a row are one pair, not two.
            if pair == previous {
                previous = [Self::END; 2];
                continue;
            }
            previous = pair;
            let count = &mut counts[usize::from(u16::from_le_bytes(pair))];
            *count += 1;
            if *count > best_count && !pair.contains(&Self::END) && self.depth_of(pair) <= DEEPEST {
                (best, best_count) = (Some(pair), *count);
            }
        }
        best
    }
}

fn replace(tokens: &mut Vec<u8>, [first, second]: [u8; 2], token: u8) {
    let (mut from, mut to) = (0, 0);
    while from < tokens.len() {
        let is_pair = tokens[from] == first && tokens.get(from + 1) == Some(&second);
        tokens[to] = if is_pair { token } else { tokens[from] };
        from += 1 + usize::from(is_pair);
        to += 1;
    }
    tokens.truncate(to);
}
