//! All that the CPU's bus reaches. Its slow ways, in the sibling modules, are where rules are checked.

use rustc_hash::FxHashSet;
use wtasm_chip::{Address, Cycles, Vector};
use wtasm_diag::Code;

use super::access::Reads;
use super::handlers::Handlers;
use super::memory::Memory;
use super::stack::Stack;
use crate::emulator::Bench;
use crate::emulator::fault::Fault;
use crate::emulator::hardware::Hardware;
use crate::emulator::rules::Finding;

pub(super) struct System<'a> {
    pub bench: &'a Bench<'a>,
    pub memory: Memory,
    pub hardware: Hardware<'a>,
    pub stack: Stack,
    pub handlers: Handlers,
    pub reads: Reads,
    /// An address is a register's only if, masked with this, it is below `registers_end`.
    pub mirror_mask: u16,
    pub registers_end: u16,
    /// The slice ends with the first instruction that reaches this time.
    pub deadline: Cycles,
    pub slice_start: Cycles,
    /// Addresses before which a slice ends, unless it starts there.
    pub stops: [Option<u16>; 2],
    /// `Hardware::changes` when the slice began, if any change is to end it.
    watched_changes: Option<u64>,
    /// The last instruction of the last slice; nothing before the first after a reset.
    pub instruction: Option<Address>,
    pub last_watchdog_write: Option<Address>,
    /// The last instruction that could move a line of the I2C bus.
    pub last_bus_write: Option<Address>,
    /// The first read of a sync count that an unset SYNC_CTRL may have spoilt.
    pub count_without_control: Option<Address>,
    /// The CPU has met something that it can't run.
    pub is_jammed: bool,
    /// Not yet reported.
    pub findings: Vec<Finding>,
    found: FxHashSet<(Code, Address)>,
}

/// The instruction that a bus cycle belongs to, and the cycle's time.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub instruction: Address,
    pub now: Cycles,
}

impl<'a> System<'a> {
    pub fn new(bench: &'a Bench<'a>) -> Self {
        let chip = bench.chip;
        Self {
            bench,
            memory: Memory::new(chip, bench.rom),
            hardware: Hardware::new(chip, bench.wiring),
            stack: Stack::new(chip, bench.program),
            handlers: Handlers::default(),
            reads: Reads::default(),
            mirror_mask: if chip.memory.page_1_mirrors_page_0 { !0x100 } else { !0 },
            registers_end: chip.registers().last().map_or(0, |register| register.address.0 + 1),
            deadline: Cycles(0),
            slice_start: Cycles(0),
            stops: [None; 2],
            watched_changes: None,
            instruction: None,
            last_watchdog_write: None,
            last_bus_write: None,
            count_without_control: None,
            is_jammed: false,
            findings: Vec::new(),
            found: FxHashSet::default(),
        }
    }

    pub fn begin_slice(&mut self, now: Cycles, limit: Cycles) {
        (self.slice_start, self.deadline) = (now, limit.min(self.hardware.next_event));
        if let Some(changes) = &mut self.watched_changes {
            *changes = self.hardware.changes;
        }
        // With no instruction before it, a fault of the first is the reset vector's.
        self.instruction.get_or_insert(self.bench.chip.vector(Vector::Reset));
    }

    /// Call it after the hardware has been touched within a slice.
    #[inline]
    pub fn review_deadline(&mut self) {
        let has_changed = self.watched_changes.is_some_and(|changes| changes != self.hardware.changes);
        let is_urgent = self.hardware.wants_attention || has_changed;
        self.deadline = if is_urgent { Cycles(0) } else { self.deadline.min(self.hardware.next_event) };
    }

    #[inline(always)]
    pub fn look_at_waiting_interrupts(&mut self) {
        if self.hardware.int1_causes != 0 || self.hardware.int0_edge.is_some() {
            self.deadline = Cycles(0);
        }
    }

    pub fn watch(&mut self, ram: Option<&[Address]>) {
        self.watched_changes = ram.map(|_| self.hardware.changes);
        self.memory.open_ram();
        for &address in ram.unwrap_or_default() {
            self.memory.writable[usize::from(self.bench.chip.memory.unmirror(address).0)] = false;
        }
    }

    /// Notes a fault of an instruction, unless that has had one of the same code.
    #[cold]
    pub fn raise(&mut self, fault: Fault, site: Site) {
        if self.found.insert((fault.code(), site.instruction)) {
            self.findings.push(Finding { fault, instruction: site.instruction, time: site.now });
            (self.hardware.wants_attention, self.deadline) = (true, Cycles(0));
        }
    }

    /// Lays each fault that the hardware has met at the code that answers for it.
    pub fn adopt_hardware_faults(&mut self) {
        for (now, fault) in std::mem::take(&mut self.hardware.faults) {
            let instruction = match fault {
                Fault::Osd(_) => self.last_bus_write.or(self.instruction).unwrap_or_default(),
                _ => self.bench.rom.vector(self.bench.chip, Vector::Int0),
            };
            self.raise(fault, Site { instruction, now });
        }
    }

    pub fn raise_watchdog_reset(&mut self, now: Cycles) {
        let fault = Fault::WatchdogReset { last_write: self.last_watchdog_write };
        if self.found.iter().all(|&(code, _)| code != fault.code()) {
            self.raise(fault, Site { instruction: self.instruction.unwrap_or_default(), now });
        }
    }

    /// A setting may come a little after its first use, so only one that never came is reported.
    pub fn check_unset_hardware(&mut self, now: Cycles) {
        let (mcu, reset) = (&self.hardware.mcu, self.bench.rom.vector(self.bench.chip, Vector::Reset));
        let drives_sync = !(mcu.ports.functions & (mcu.ports.hso | mcu.ports.vso)).is_empty();
        let user = self.count_without_control.or(drives_sync.then_some(reset));
        if let Some(instruction) = user.filter(|_| mcu.sync.control_is_unset() && self.hardware.is_running) {
            self.raise(Fault::SyncControlUnset, Site { instruction, now });
        }
        if let Some(what) = self.hardware.board.devices.osd.undefined_in_picture() {
            self.raise(
                Fault::OsdUnset(what),
                Site { instruction: self.last_bus_write.unwrap_or(reset), now },
            );
        }
    }
}
