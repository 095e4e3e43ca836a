//! Reads and writes of anything but plain memory, and what becomes of values that nothing has set.

use rustc_hash::FxHashMap;
use wtasm_chip::{Address, Cycles, Mnemonic, Opcode, Role};

use super::system::{Site, System};
use crate::emulator::cpu::{Byte, Origin, Purpose};
use crate::emulator::fault::{Fault, UnknownValue};

/// What a read of nothing gives.
const OPEN_BUS: u8 = 0xFF;

/// Each read that gave an unknown value, so that the value can name it when something depends on it.
#[derive(Default)]
pub(super) struct Reads {
    list: Vec<Read>,
    origins: FxHashMap<Read, Origin>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Read {
    instruction: Address,
    address: Address,
    flaw: Flaw,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Flaw {
    Unset,
    /// A sync count whose status had not been read.
    OutOfOrder,
    /// By a BIT that seems to be there only to skip an instruction.
    Unreadable,
}

impl Reads {
    fn mark(&mut self, byte: Byte, read: Read) -> Byte {
        let next =
            u16::try_from(self.list.len()).ok().and_then(|count| count.checked_add(Origin::FIRST_READ.0));
        let origin = match (self.origins.get(&read), next) {
            (Some(&origin), _) => origin,
            (None, Some(next)) => {
                self.list.push(read);
                *self.origins.entry(read).or_insert(Origin(next))
            }
            (None, None) => Origin::NONE,
        };
        Byte::new(byte.value(), byte.unknown(), origin)
    }

    fn find(&self, origin: Origin) -> Option<Read> {
        self.list.get(usize::from(origin.0.checked_sub(Origin::FIRST_READ.0)?)).copied()
    }
}

impl System<'_> {
    #[cold]
    #[inline(never)]
    pub fn read(&mut self, address: Address, site: Site) -> Byte {
        let place = self.bench.chip.memory.unmirror(address);
        let decoded = self.hardware.decode(place);
        let (byte, flaw) = match decoded.read_role {
            Some(Role::SyncCount) => self.read_sync_count(place, site),
            _ if decoded.is_readable => (self.read_register(place, site.now), Flaw::Unset),
            _ if self.bench.chip.memory.ram.contains(place) => (self.read_ram(address, site), Flaw::Unset),
            _ if self.is_skipping(site.instruction) => {
                (Byte::new(OPEN_BUS, 0xFF, Origin::NONE), Flaw::Unreadable)
            }
            _ => {
                self.raise(self.unreadable(place), site);
                return OPEN_BUS.into();
            }
        };
        if byte.unknown() == 0 || byte.origin() != Origin::NONE {
            return byte;
        }
        self.reads.mark(byte, Read { instruction: site.instruction, address: place, flaw })
    }

    #[cold]
    #[inline(never)]
    pub fn dummy_read(&mut self, address: Address, now: Cycles) {
        let place = self.bench.chip.memory.unmirror(address);
        if self.hardware.decode(place).is_readable {
            self.read_register(place, now);
        }
    }

    #[cold]
    #[inline(never)]
    pub fn write(&mut self, address: Address, value: Byte, site: Site) {
        let memory = &self.bench.chip.memory;
        let place = memory.unmirror(address);
        let decoded = self.hardware.decode(place);
        if decoded.write_role == Some(Role::Watchdog) {
            self.last_watchdog_write = Some(site.instruction);
            self.write_register(place, 0, site.now);
        } else if decoded.is_writable {
            self.check_register_write(place, value, site);
            self.write_register(place, value.value(), site.now);
        } else if memory.ram.contains(place) {
            self.write_ram(place, value, site);
        } else if decoded.is_readable {
            self.raise(Fault::WriteReadOnly(place), site);
        } else if memory.rom.contains(place) {
            self.raise(Fault::RomWrite(place), site);
        } else {
            self.raise(Fault::Unmapped { address, writes: true }, site);
        }
    }

    #[cold]
    #[inline(never)]
    pub fn dummy_write(&mut self, address: Address, value: Byte, now: Cycles) {
        let place = self.bench.chip.memory.unmirror(address);
        if self.hardware.decode(place).is_writable {
            self.write_register(place, value.value(), now);
        }
    }

    /// Blames the read that the unknown bits came from.
    #[cold]
    #[inline(never)]
    pub fn depend(&mut self, value: Byte, purpose: Purpose, site: Site) {
        let unknown = |value| Fault::Unknown { value, user: site.instruction, purpose };
        let (fault, instruction) = match self.reads.find(value.origin()) {
            _ if purpose == Purpose::DecimalMode => (Fault::DecimalUnset, site.instruction),
            Some(Read { instruction, address, flaw }) => match flaw {
                Flaw::Unset => (unknown(UnknownValue::Memory(address)), instruction),
                Flaw::OutOfOrder => (Fault::SyncReadOrder, instruction),
                Flaw::Unreadable => (self.unreadable(address), instruction),
            },
            None => {
                let name = match value.origin() {
                    Origin::A => "A",
                    Origin::X => "X",
                    Origin::Y => "Y",
                    Origin::FLAGS => "a flag",
                    _ => "a byte of RAM",
                };
                (unknown(UnknownValue::Cpu(name)), site.instruction)
            }
        };
        self.raise(fault, Site { instruction, ..site });
    }

    #[cold]
    pub fn pointer_wrapped(&mut self, pointer: Address, site: Site) {
        self.raise(Fault::JumpWrap(pointer), site);
    }

    #[inline]
    fn read_register(&mut self, place: Address, now: Cycles) -> Byte {
        let byte = self.hardware.read(place.0 as u8, now);
        self.review_deadline();
        byte
    }

    #[inline]
    fn write_register(&mut self, place: Address, value: u8, now: Cycles) {
        self.hardware.write(place.0 as u8, value, now);
        self.review_deadline();
    }

    /// Reading the count only to clear FRDY is sound, so one read out of order counts once it is used.
    fn read_sync_count(&mut self, place: Address, site: Site) -> (Byte, Flaw) {
        self.hardware.catch_up(site.now);
        let mcu = &self.hardware.mcu;
        if mcu.sync.control_is_unset() && mcu.sync.has_separator() {
            self.count_without_control.get_or_insert(site.instruction);
        }
        let is_early = mcu.counter.status_is_unread();
        let count = self.read_register(place, site.now);
        if is_early {
            (Byte::new(count.value(), 0xFF, Origin::NONE), Flaw::OutOfOrder)
        } else {
            (count, Flaw::Unset)
        }
    }

    fn read_ram(&mut self, address: Address, site: Site) -> Byte {
        let cell = self.memory.cell(self.bench.chip.memory.unmirror(address).0);
        if cell.unknown() == 0 && !cell.is_plain() {
            self.check_read_of_pushed_byte(address, site);
        }
        cell.only(0xFF)
    }

    fn write_ram(&mut self, place: Address, mut value: Byte, site: Site) {
        if self.reads.find(value.origin()).is_some_and(|read| read.flaw == Flaw::OutOfOrder) {
            self.depend(value, Purpose::RegisterWrite, site);
            value = value.value().into();
        }
        let is_watched = !self.memory.writable[usize::from(place.0)];
        if is_watched && self.memory.cell(place.0) != value {
            self.hardware.changes += 1;
            self.review_deadline();
        }
        self.memory.set_cell(place.0, value);
    }

    fn check_register_write(&mut self, place: Address, value: Byte, site: Site) {
        let decoded = self.hardware.decode(place);
        if value.unknown() & decoded.significant != 0 {
            self.depend(value, Purpose::RegisterWrite, site);
        }
        if value.ones() & decoded.must_be_zero | value.zeros() & decoded.must_be_one != 0 {
            self.raise(Fault::ReservedBits { address: place, value: value.value() }, site);
        }
        match decoded.write_role {
            Some(Role::Pwm) if value.zeros() == 0xFF => self.raise(Fault::PwmZero(place), site),
            Some(role) if self.can_move_the_bus(role) => self.last_bus_write = Some(site.instruction),
            _ => {}
        }
    }

    fn can_move_the_bus(&self, role: Role) -> bool {
        use Role::*;
        match role {
            I2cAddress | I2cControl => true,
            PortAData | PortBData | PortBEnable | PortCData | PortCEnable | PortDControl => {
                !self.hardware.mcu.i2c.is_enabled()
            }
            _ => false,
        }
    }

    fn unreadable(&self, address: Address) -> Fault {
        if self.hardware.decode(address).is_writable {
            Fault::ReadWriteOnly(address)
        } else {
            Fault::Unmapped { address, writes: false }
        }
    }

    /// Whether the instruction is a BIT whose operand is whole instructions.
    fn is_skipping(&self, instruction: Address) -> bool {
        let opcode_at = |offset: u8| {
            let opcode = Opcode::decode(self.memory.cell(instruction.offset(offset.into()).0).value());
            opcode.filter(|opcode| opcode.mnemonic != Mnemonic::Brk)
        };
        let Some(bit) = opcode_at(0).filter(|opcode| opcode.mnemonic == Mnemonic::Bit) else { return false };
        let mut starts = std::iter::successors(Some(1), |&offset| Some(offset + opcode_at(offset)?.size()));
        starts.find(|&offset| offset >= bit.size()) == Some(bit.size())
    }
}
