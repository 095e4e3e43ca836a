//! An NMOS 6502 that owns no memory. Each of its cycles, dummy ones included, is one call to a [`Bus`].
//!
//! Everything is inlined into the caller's loop, so that the registers stay in the host's, and
//! cycles that a bus ignores cost nothing.

mod addressing;
mod alu;
mod byte;
mod dispatch;
mod instructions;
#[cfg(test)]
mod tests;

pub(crate) use byte::{Byte, Origin};
use wtasm_chip::{Memory, Vector};

/// The CPU's pins. All but the last three methods take one cycle.
pub(crate) trait Bus {
    /// Nothing, and no cycle, if the CPU is to stop before this instruction.
    fn fetch_opcode(&mut self, address: u16) -> Option<u8>;
    fn fetch_operand(&mut self, address: u16) -> u8;
    /// A dummy read beside the instruction being run.
    fn idle(&mut self, address: u16);
    fn read(&mut self, address: u16) -> Byte;
    fn dummy_read(&mut self, address: u16);
    fn write(&mut self, address: u16, value: Byte);
    fn dummy_write(&mut self, address: u16, value: Byte);
    fn push(&mut self, pointer: u8, value: Byte);
    fn pull(&mut self, pointer: u8) -> Byte;

    /// Where the vector of an interrupt under way is fetched. A late INT0 takes over an INT1 or a BRK.
    fn acknowledge(&mut self, vector: Vector, pointer: u8) -> u16;
    /// What the CPU does next depends on `value`, of which some bits may be unknown.
    fn depend(&mut self, value: Byte, purpose: Purpose);
    fn notice(&mut self, notice: Notice);
}

/// What a value decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Branch,
    Address,
    Jump,
    StackPointer,
    InterruptMask,
    DecimalMode,
    RegisterWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    /// CLI or PLP may have let a waiting interrupt in.
    MaskChanged,
    /// RTI has pulled a frame, and S is this.
    Returned(u8),
    /// JMP has read a pointer that ends a page.
    PointerWrapped(u16),
}

/// How an instruction sampled the interrupt inputs. As a rule that is in its last cycle but one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Poll {
    Normal,
    /// A cycle earlier: a branch taken within its page.
    Early,
    /// CLI, SEI and PLP change I after the poll, which saw it set...
    WasMasked,
    /// ...or clear.
    WasUnmasked,
}

/// Each flag but I is kept as the byte that it was last taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cpu {
    pub pc: u16,
    pub s: u8,
    pub a: Byte,
    pub x: Byte,
    pub y: Byte,
    /// In bit 7.
    negative: Byte,
    /// Z is set when this is 0.
    zero: Byte,
    /// 0 or 1.
    carry: Byte,
    /// 0 or 1.
    overflow: Byte,
    /// 0 or 1.
    decimal: Byte,
    pub masked: bool,
}

/// The bits of the status register.
pub(crate) mod flag {
    pub const CARRY: u8 = 0x01;
    pub const ZERO: u8 = 0x02;
    pub const MASKED: u8 = 0x04;
    pub const DECIMAL: u8 = 0x08;
    pub const BREAK: u8 = 0x10;
    pub const ALWAYS: u8 = 0x20;
    pub const OVERFLOW: u8 = 0x40;
    pub const NEGATIVE: u8 = 0x80;
}

impl Cpu {
    /// What a reset leaves before it fetches its vector: only S and I are defined.
    pub const UNDEFINED: Self = Self {
        pc: 0,
        s: Memory::RESET_STACK_POINTER,
        a: Byte::new(0, 0xFF, Origin::A),
        x: Byte::new(0, 0xFF, Origin::X),
        y: Byte::new(0, 0xFF, Origin::Y),
        negative: Byte::new(0, 0x80, Origin::FLAGS),
        zero: Byte::new(1, 1, Origin::FLAGS),
        carry: Byte::new(0, 1, Origin::FLAGS),
        overflow: Byte::new(0, 1, Origin::FLAGS),
        decimal: Byte::new(0, 1, Origin::FLAGS),
        masked: true,
    };

    /// Runs the seven cycles of a reset.
    pub fn reset(bus: &mut impl Bus) -> Self {
        let mut cpu = Self::UNDEFINED;
        // An interrupt's sequence, with reads in place of the pushes.
        for address in [cpu.pc, cpu.pc, 0x0102, 0x0101, 0x0100] {
            bus.idle(address);
        }
        cpu.jump_through_vector(bus, Vector::Reset);
        cpu
    }

    /// Runs the seven cycles that enter a handler.
    pub fn interrupt(&mut self, bus: &mut impl Bus, vector: Vector) {
        bus.idle(self.pc);
        bus.idle(self.pc);
        self.enter_handler(bus, vector, 0);
    }

    /// Takes the six cycles of a JSR that stands just before the next instruction.
    pub fn call(&mut self, bus: &mut impl Bus, routine: u16) {
        (0..4).for_each(|_| bus.idle(self.pc));
        self.pc = self.pc.wrapping_sub(1);
        self.push_pc(bus, Origin::CALL);
        self.pc = routine;
    }

    /// Sets those of A, X, Y and the carry that are given.
    pub fn set_arguments(&mut self, [a, x, y]: [Option<u8>; 3], carry: Option<bool>) {
        self.a = a.map_or(self.a, Byte::from);
        self.x = x.map_or(self.x, Byte::from);
        self.y = y.map_or(self.y, Byte::from);
        self.carry = carry.map_or(self.carry, Byte::from);
    }

    /// The status register, with B clear.
    #[inline(always)]
    pub fn status(&self) -> Byte {
        let flags = [self.carry, self.zero, self.decimal, self.overflow, self.negative];
        alu::pack_status(flags, self.masked)
    }

    #[inline(always)]
    pub fn set_status(&mut self, status: Byte) {
        self.carry = status.bit(0);
        self.zero = status.bit(1).complement().bit(0);
        self.masked = status.value() & flag::MASKED != 0;
        self.decimal = status.bit(3);
        self.overflow = status.bit(6);
        self.negative = status.only(flag::NEGATIVE);
    }

    #[inline(always)]
    fn enter_handler(&mut self, bus: &mut impl Bus, vector: Vector, break_flag: u8) {
        self.push_pc(bus, Origin::INTERRUPT);
        self.push(bus, alu::or(self.status(), break_flag.into()));
        self.masked = true;
        self.jump_through_vector(bus, vector);
    }

    #[inline(always)]
    fn jump_through_vector(&mut self, bus: &mut impl Bus, vector: Vector) {
        let address = bus.acknowledge(vector, self.s);
        self.pc = u16::from_le_bytes([bus.read(address).value(), bus.read(address.wrapping_add(1)).value()]);
    }

    /// The high byte is marked, so that the call chain can be read off the stack.
    #[inline(always)]
    fn push_pc(&mut self, bus: &mut impl Bus, mark: Origin) {
        let [low, high] = self.pc.to_le_bytes();
        self.push(bus, Byte::marked(high, mark));
        self.push(bus, low.into());
    }

    #[inline(always)]
    fn pull_pc(&mut self, bus: &mut impl Bus) {
        let (low, high) = (self.pull(bus), self.pull(bus));
        self.pc = word(bus, low, high, Purpose::Jump);
    }

    #[inline(always)]
    fn push(&mut self, bus: &mut impl Bus, value: Byte) {
        bus.push(self.s, value);
        self.s = self.s.wrapping_sub(1);
    }

    #[inline(always)]
    fn pull(&mut self, bus: &mut impl Bus) -> Byte {
        self.s = self.s.wrapping_add(1);
        bus.pull(self.s)
    }

    #[inline(always)]
    fn peek_stack(&self, bus: &mut impl Bus) {
        bus.dummy_read(0x100 | u16::from(self.s));
    }
}

/// The value of a byte that the CPU must know in full.
#[inline(always)]
fn require(bus: &mut impl Bus, byte: Byte, purpose: Purpose) -> u8 {
    if byte.unknown() != 0 {
        bus.depend(byte, purpose);
    }
    byte.value()
}

#[inline(always)]
fn word(bus: &mut impl Bus, low: Byte, high: Byte, purpose: Purpose) -> u16 {
    u16::from_le_bytes([require(bus, low, purpose), require(bus, high, purpose)])
}
