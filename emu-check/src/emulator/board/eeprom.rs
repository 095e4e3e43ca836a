//! A 24C02, 24C04, 24C08 or 24C16, with its address pins at ground.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use wtasm_chip::Cycles;

const FIRST_ADDRESS: u8 = 0x50;
const BLOCK: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct EepromPart {
    pub size: usize,
    pub write_time: Cycles,
}

impl EepromPart {
    pub const SIZES: [(&str, usize); 4] = [("24C02", 256), ("24C04", 512), ("24C08", 1024), ("24C16", 2048)];
    pub const BLANK: u8 = 0xFF;
    /// The longest that the parts of the chips' time may take.
    pub const WRITE_SECONDS: f64 = 0.01;
}

pub(crate) struct Eeprom {
    pub bytes: Vec<u8>,
    write_time: Cycles,
    pointer: usize,
    /// From the device address, until the word address has come.
    block: Option<usize>,
    /// Bytes of the transfer under way, by address. Only a STOP writes them.
    page: Vec<(usize, u8)>,
    /// What the latest write cycle replaced, by address.
    replaced: Vec<(usize, u8)>,
    busy_until: Cycles,
    pub write_cycles: u64,
}

impl Eeprom {
    pub fn new(part: &EepromPart) -> Self {
        Self {
            bytes: vec![EepromPart::BLANK; part.size],
            write_time: part.write_time,
            pointer: 0,
            block: None,
            page: Vec::new(),
            replaced: Vec::new(),
            busy_until: Cycles(0),
            write_cycles: 0,
        }
    }

    /// Whether it answers. During a write cycle it doesn't.
    pub fn select(&mut self, address: u8, now: Cycles) -> bool {
        let block = usize::from(address.wrapping_sub(FIRST_ADDRESS));
        self.block = Some(block);
        block < self.bytes.len() / BLOCK && now >= self.busy_until
    }

    /// Past the end of a page, the address rolls over to the page's start.
    pub fn write(&mut self, byte: u8) {
        if let Some(block) = self.block.take() {
            self.pointer = block * BLOCK + usize::from(byte);
            return;
        }
        let page_size = if self.bytes.len() == BLOCK { 8 } else { 16 };
        self.page.retain(|&(address, _)| address != self.pointer);
        self.page.push((self.pointer, byte));
        self.pointer = self.pointer / page_size * page_size + (self.pointer + 1) % page_size;
    }

    pub fn read(&mut self) -> u8 {
        let byte = self.bytes[self.pointer];
        self.pointer = (self.pointer + 1) % self.bytes.len();
        byte
    }

    pub fn start(&mut self) {
        self.page.clear();
    }

    pub fn stop(&mut self, now: Cycles) {
        if !self.page.is_empty() {
            let store = |(address, byte)| (address, std::mem::replace(&mut self.bytes[address], byte));
            self.replaced = self.page.drain(..).map(store).collect();
            self.busy_until = now + self.write_time;
            self.write_cycles += 1;
        }
    }

    /// A write cycle that is cut short leaves each of its bytes old, new, erased or garbled, as the time has it.
    pub fn lose_power(&mut self, now: Cycles) {
        for &(address, old) in self.replaced.iter().filter(|_| now < self.busy_until) {
            let [.., garbage, choice] = FxBuildHasher.hash_one((now, address)).to_le_bytes();
            self.bytes[address] =
                [old, self.bytes[address], EepromPart::BLANK, garbage][usize::from(choice % 4)];
        }
        self.page.clear();
        (self.pointer, self.busy_until) = (0, Cycles(0));
    }
}
