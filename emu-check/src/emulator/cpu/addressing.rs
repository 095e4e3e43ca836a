//! The cycles of each addressing mode.

use wtasm_chip::Mode;

use super::dispatch::{mode, select};
use super::{Bus, Byte, Cpu, Purpose, require, word};

impl Cpu {
    #[inline(always)]
    pub(super) fn next_byte(&mut self, bus: &mut impl Bus) -> u8 {
        let byte = bus.fetch_operand(self.pc);
        self.pc = self.pc.wrapping_add(1);
        byte
    }

    #[inline(always)]
    pub(super) fn next_word(&mut self, bus: &mut impl Bus) -> u16 {
        u16::from_le_bytes([self.next_byte(bus), self.next_byte(bus)])
    }

    #[inline(always)]
    pub(super) fn load<const OP: u8>(&mut self, bus: &mut impl Bus) -> Byte {
        if const { matches!(mode(OP), Mode::Immediate) } {
            return self.next_byte(bus).into();
        }
        let address = self.address::<OP>(bus, false);
        bus.read(address)
    }

    #[inline(always)]
    pub(super) fn store<const OP: u8>(&mut self, bus: &mut impl Bus, value: Byte) {
        let address = self.address::<OP>(bus, true);
        bus.write(address, value);
    }

    /// Reads the operand of a read-modify-write instruction, and writes it back unchanged as the NMOS part does.
    #[inline(always)]
    pub(super) fn begin_modify<const OP: u8>(&mut self, bus: &mut impl Bus) -> (u16, Byte) {
        let address = self.address::<OP>(bus, true);
        let old = bus.read(address);
        bus.dummy_write(address, old);
        (address, old)
    }

    #[inline(always)]
    fn address<const OP: u8>(&mut self, bus: &mut impl Bus, writes: bool) -> u16 {
        select!(mode(OP) => {
            Mode::ZeroPage => self.next_byte(bus).into(),
            Mode::ZeroPageX => self.zero_page_indexed(bus, self.x).into(),
            Mode::ZeroPageY => self.zero_page_indexed(bus, self.y).into(),
            Mode::AbsoluteX | Mode::AbsoluteY => {
                let index = if const { matches!(mode(OP), Mode::AbsoluteX) } { self.x } else { self.y };
                let base = self.next_word(bus);
                indexed(bus, base, index, writes)
            },
            Mode::IndirectX => {
                let place = self.zero_page_indexed(bus, self.x);
                pointer(bus, place)
            },
            Mode::IndirectY => {
                let place = self.next_byte(bus);
                let base = pointer(bus, place);
                indexed(bus, base, self.y, writes)
            },
            _ => self.next_word(bus),
        })
    }

    #[inline(always)]
    fn zero_page_indexed(&mut self, bus: &mut impl Bus, index: Byte) -> u8 {
        let base = self.next_byte(bus);
        bus.dummy_read(base.into());
        base.wrapping_add(require(bus, index, Purpose::Address))
    }
}

#[inline(always)]
fn pointer(bus: &mut impl Bus, place: u8) -> u16 {
    let (low, high) = (bus.read(place.into()), bus.read(place.wrapping_add(1).into()));
    word(bus, low, high, Purpose::Address)
}

/// The CPU reads before the carry reaches the high byte. A load that needs no carry keeps that read.
#[inline(always)]
fn indexed(bus: &mut impl Bus, base: u16, index: Byte, writes: bool) -> u16 {
    let address = base.wrapping_add(require(bus, index, Purpose::Address).into());
    let uncarried = base & 0xFF00 | address & 0x00FF;
    if writes || uncarried != address {
        bus.dummy_read(uncarried);
    }
    address
}
