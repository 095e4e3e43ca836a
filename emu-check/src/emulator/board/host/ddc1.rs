//! Reads the DDC1 stream. It has no start, so the host looks for the EDID's header in it.

use wtasm_chip::video::Polarity;
use wtasm_chip::video::edid::{BLOCK_SIZE, HEADER};
use wtasm_chip::{Chip, Cycles};

use crate::emulator::i2c::{Ending, Reply};
use crate::emulator::wave::{Pulses, cycle_of, fine, fine_seconds};

/// The fastest that hosts go.
const CLOCK_HZ: f64 = 25_000.0;
/// Eight bits and a null bit.
const CLOCKS_PER_BYTE: usize = 9;
const HEADER_CLOCKS: usize = HEADER.len() * CLOCKS_PER_BYTE;
/// Enough for firmware that sends an extension block too.
const SEARCH_CLOCKS: usize = (2 * BLOCK_SIZE + 2 * HEADER.len()) * CLOCKS_PER_BYTE;

pub(super) struct Ddc1Reader {
    pub clock: Pulses,
    bits: Vec<bool>,
    header_at: Option<usize>,
}

impl Ddc1Reader {
    pub fn new(now: Cycles, chip: &Chip) -> Self {
        let period = fine_seconds(1.0 / CLOCK_HZ, chip);
        let clock = Pulses::new(fine(now) + period / 2, period, period / 2, Polarity::Positive);
        Self { clock, bits: Vec::new(), header_at: None }
    }

    pub fn next_sample(&self, now: Cycles) -> Cycles {
        cycle_of(self.clock.edges(false).next_after(fine(now)))
    }

    /// Takes the level of SDA. In the end it gives a block, or with no header what came in its place:
    /// nothing, if SDA never moved.
    pub fn sample(&mut self, sda: bool) -> Option<Reply> {
        self.bits.push(sda);
        let Some(start) = self.header_at else {
            let start = self.bits.len().checked_sub(HEADER_CLOCKS)?;
            self.header_at = self.bytes_from(start).eq(HEADER).then_some(start);
            return (self.header_at.is_none() && self.bits.len() >= SEARCH_CLOCKS).then(|| {
                let first_low = self.bits.iter().position(|&bit| !bit);
                let bytes =
                    first_low.map_or(Vec::new(), |start| self.bytes_from(start).take(BLOCK_SIZE).collect());
                Reply {
                    ending: if first_low.is_some() { Ending::Acknowledged } else { Ending::Refused },
                    bytes,
                }
            });
        };
        (self.bits.len() - start == BLOCK_SIZE * CLOCKS_PER_BYTE)
            .then(|| Reply { bytes: self.bytes_from(start).collect(), ending: Ending::Acknowledged })
    }

    fn bytes_from(&self, start: usize) -> impl Iterator<Item = u8> {
        let byte = |bits: &[bool]| bits.iter().take(8).fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        self.bits[start..].chunks(CLOCKS_PER_BYTE).map(byte)
    }
}
