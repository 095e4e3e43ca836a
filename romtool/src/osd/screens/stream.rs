//! The stored form of I2C transfers: operations that a small driver plays.

use crate::osd::strings::Strings;

pub(super) const END: u8 = 0x00;
pub(super) const STRING: u8 = 0x01;
pub(super) const WIDE_STRING: u8 = 0x02;
pub(super) const BY_LANGUAGE: u8 = 0x03;
pub(super) const FILL: u8 = 0x40;
pub(super) const SEND: u8 = 0x80;
pub(super) const START: u8 = 0xC0;
/// The bits of [`FILL`], [`SEND`] and [`START`] that hold a count, which is never 0.
pub(super) const COUNT: u8 = 0x3F;

pub(super) enum Op {
    /// Opens a transfer with these bytes.
    Start(Vec<u8>),
    Send(Vec<u8>),
    Fill {
        count: u8,
        value: u8,
    },
    String {
        id: Vec<u8>,
        symbol: String,
        is_wide: bool,
    },
    /// Sends the byte of the current language.
    ByLanguage(Vec<u8>),
}

impl Op {
    /// The operation's first byte, and those after it.
    pub fn parts(&self) -> (u8, &[u8]) {
        match self {
            Self::Start(bytes) => (START | bytes.len() as u8, bytes),
            Self::Send(bytes) => (SEND | bytes.len() as u8, bytes),
            Self::Fill { count, value } => (FILL | count, std::slice::from_ref(value)),
            Self::String { id, is_wide, .. } => (if *is_wide { WIDE_STRING } else { STRING }, id),
            Self::ByLanguage(bytes) => (BY_LANGUAGE, bytes),
        }
    }
}

#[derive(Default)]
pub(super) struct Writer(Vec<Op>);

impl Writer {
    pub fn push(&mut self, op: Op) {
        self.0.push(op);
    }

    pub fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match self.0.last_mut() {
                Some(Op::Start(open) | Op::Send(open)) if open.len() < COUNT.into() => open.push(byte),
                _ => self.0.push(Op::Send(vec![byte])),
            }
        }
    }

    /// Sends the last bytes of a transfer, which are at most a row's, with repeats as fills where that is shorter.
    pub fn data(&mut self, values: &[u8]) {
        let mut repeats = values.chunk_by(|a, b| a == b).peekable();
        while let Some(repeat) = repeats.next() {
            let follows_fill = matches!(self.0.last(), Some(Op::Fill { .. }));
            // A fill takes two bytes, and another to go back to sending.
            let as_fill = 2 + usize::from(repeats.peek().is_some());
            if as_fill < repeat.len() + usize::from(follows_fill) {
                self.push(Op::Fill { count: repeat.len() as u8, value: repeat[0] });
            } else {
                self.send(repeat);
            }
        }
    }

    /// What [`Writer::data`] adds to a stream that is sending.
    pub fn size_of_data(values: &[u8]) -> usize {
        let mut trial = Self(vec![Op::Send(Vec::new())]);
        trial.data(values);
        trial.0.iter().map(|op| 1 + op.parts().1.len()).sum::<usize>() - 1
    }

    pub fn finish(self) -> Vec<Op> {
        self.0
    }
}

pub(super) fn encode(ops: &[Op]) -> Vec<u8> {
    ops.iter().map(Op::parts).flat_map(|(first, rest)| [&[first], rest].concat()).chain([END]).collect()
}

/// Does what a driver does with the bytes of [`encode`], and gives what each transfer carries.
pub(super) fn play(mut stream: &[u8], strings: Option<&Strings>, language: usize) -> Vec<Vec<u8>> {
    let languages = strings.map_or(1, |strings| strings.languages().len());
    let id_size = 1 + usize::from(strings.is_some_and(Strings::has_long_ids));
    let mut take = |count: usize| stream.split_off(..count).unwrap_or(&[END]);
    let mut transfers: Vec<Vec<u8>> = Vec::new();
    loop {
        let op = take(1)[0];
        let count = usize::from(op & COUNT);
        let sent = match op {
            END => return transfers,
            STRING | WIDE_STRING => {
                let id = take(id_size).iter().rev().fold(0, |id, &byte| id << 8 | usize::from(byte));
                let codes = strings.map(|strings| strings.unpack(id, language)).unwrap_or_default();
                codes
                    .into_iter()
                    .flat_map(|code| std::iter::repeat_n(code, 1 + usize::from(op == WIDE_STRING)))
                    .collect()
            }
            BY_LANGUAGE => vec![take(languages)[language]],
            FILL..SEND => vec![take(1)[0]; count],
            _ => take(count).to_vec(),
        };
        match transfers.last_mut().filter(|_| op < START) {
            Some(open) => open.extend(sent),
            None => transfers.push(sent),
        }
    }
}
