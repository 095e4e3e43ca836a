//! What each mnemonic does. The opcode table picks mnemonic and mode at compile time.

use wtasm_chip::{Mnemonic, Mode, Opcode, Vector};

use super::{Bus, Byte, Cpu, Notice, Origin, Poll, Purpose, alu, flag, require, word};

/// A `match` on a byte whose 256 arms each call `execute` with that byte as a constant.
macro_rules! dispatch {
    ($cpu:ident, $bus:ident, $byte:ident) => {
        dispatch!($cpu, $bus, $byte, [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15], [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15])
    };
    ($cpu:ident, $bus:ident, $byte:ident, [$($high:literal)*], $lows:tt) => {
        dispatch!(@arms $cpu, $bus, $byte, $(($high $lows))*)
    };
    (@arms $cpu:ident, $bus:ident, $byte:ident, $(($high:literal [$($low:literal)*]))*) => {
        match $byte {
            $($(Nibbles::<$high, $low>::BYTE => $cpu.execute::<{ Nibbles::<$high, $low>::BYTE }>($bus),)*)*
        }
    };
}

struct Nibbles<const HIGH: u8, const LOW: u8>;

impl<const HIGH: u8, const LOW: u8> Nibbles<HIGH, LOW> {
    const BYTE: u8 = HIGH << 4 | LOW;
}

impl Cpu {
    /// Runs one instruction. Nothing, if the bus stops the CPU or the opcode is not a documented one.
    #[inline]
    pub fn step(&mut self, bus: &mut impl Bus) -> Option<Poll> {
        let byte = bus.fetch_opcode(self.pc)?;
        self.pc = self.pc.wrapping_add(1);
        dispatch!(self, bus, byte)
    }

    #[inline]
    fn execute<const BYTE: u8>(&mut self, bus: &mut impl Bus) -> Option<Poll> {
        use Mnemonic::*;
        let Opcode { mnemonic, mode, .. } = const { Opcode::decode(BYTE) }?;
        if mode.operand_size() == 0 {
            bus.idle(self.pc);
        }
        match mnemonic {
            Lda | Ldx | Ldy | And | Ora | Eor | Bit | Adc | Sbc | Cmp | Cpx | Cpy => {
                let operand = self.load(bus, mode);
                self.consume(bus, mnemonic, operand);
            }
            Sta => self.store(bus, mode, self.a),
            Stx => self.store(bus, mode, self.x),
            Sty => self.store(bus, mode, self.y),
            Asl | Lsr | Rol | Ror if matches!(mode, Mode::Accumulator) => {
                self.a = self.modify(mnemonic, self.a)
            }
            Asl | Lsr | Rol | Ror | Inc | Dec => {
                let (address, old) = self.begin_modify(bus, mode);
                bus.write(address, self.modify(mnemonic, old));
            }
            Bcc | Bcs | Bne | Beq | Bpl | Bmi | Bvc | Bvs => return Some(self.branch(bus, mnemonic)),
            Cli | Sei | Plp => return Some(self.change_mask(bus, mnemonic)),
            Jmp | Jsr | Rts | Rti | Brk => self.jump(bus, mnemonic, mode),
            _ => self.implied(bus, mnemonic),
        }
        Some(Poll::Normal)
    }

    #[inline]
    fn consume(&mut self, bus: &mut impl Bus, mnemonic: Mnemonic, operand: Byte) {
        use Mnemonic::*;
        match mnemonic {
            Lda => self.a = self.test(operand),
            Ldx => self.x = self.test(operand),
            Ldy => self.y = self.test(operand),
            And => self.a = self.test(alu::and(self.a, operand)),
            Ora => self.a = self.test(alu::or(self.a, operand)),
            Eor => self.a = self.test(alu::xor(self.a, operand)),
            Cmp => (self.negative, self.zero, self.carry) = alu::compare(self.a, operand),
            Cpx => (self.negative, self.zero, self.carry) = alu::compare(self.x, operand),
            Cpy => (self.negative, self.zero, self.carry) = alu::compare(self.y, operand),
            Bit => {
                (self.negative, self.overflow, self.zero) =
                    (operand, operand.bit(6), alu::and(self.a, operand))
            }
            _ => self.add_or_subtract(bus, matches!(mnemonic, Adc), operand),
        }
    }

    #[inline]
    fn add_or_subtract(&mut self, bus: &mut impl Bus, adds: bool, operand: Byte) {
        let is_decimal = require(bus, self.decimal, Purpose::DecimalMode) != 0;
        let sum = match (adds, is_decimal) {
            (true, false) => alu::add(self.a, operand, self.carry),
            (false, false) => alu::add(self.a, operand.complement(), self.carry),
            (true, true) => alu::add_decimal(self.a, operand, self.carry),
            (false, true) => alu::subtract_decimal(self.a, operand, self.carry),
        };
        (self.a, self.negative, self.zero) = (sum.result, sum.negative, sum.zero);
        (self.carry, self.overflow) = (sum.carry, sum.overflow);
    }

    #[inline]
    fn modify(&mut self, mnemonic: Mnemonic, old: Byte) -> Byte {
        let new;
        (new, self.carry) = match mnemonic {
            Mnemonic::Asl => alu::rotate_left(old, false.into()),
            Mnemonic::Rol => alu::rotate_left(old, self.carry),
            Mnemonic::Lsr => alu::rotate_right(old, false.into()),
            Mnemonic::Ror => alu::rotate_right(old, self.carry),
            Mnemonic::Inc => (alu::offset(old, 1), self.carry),
            _ => (alu::offset(old, -1), self.carry),
        };
        self.test(new)
    }

    #[inline]
    fn implied(&mut self, bus: &mut impl Bus, mnemonic: Mnemonic) {
        use Mnemonic::*;
        match mnemonic {
            Tax => self.x = self.test(self.a),
            Tay => self.y = self.test(self.a),
            Txa => self.a = self.test(self.x),
            Tya => self.a = self.test(self.y),
            Tsx => self.x = self.test(self.s.into()),
            Txs => self.s = require(bus, self.x, Purpose::StackPointer),
            Inx => self.x = self.test(alu::offset(self.x, 1)),
            Iny => self.y = self.test(alu::offset(self.y, 1)),
            Dex => self.x = self.test(alu::offset(self.x, -1)),
            Dey => self.y = self.test(alu::offset(self.y, -1)),
            Clc | Sec => self.carry = matches!(mnemonic, Sec).into(),
            Cld | Sed => self.decimal = matches!(mnemonic, Sed).into(),
            Clv => self.overflow = false.into(),
            Pha => self.push(bus, self.a),
            Php => self.push(bus, alu::or(self.status(), flag::BREAK.into())),
            Pla => {
                self.peek_stack(bus);
                let pulled = self.pull(bus).only(0xFF);
                self.a = self.test(pulled);
            }
            _ => {}
        }
    }

    #[inline]
    fn change_mask(&mut self, bus: &mut impl Bus, mnemonic: Mnemonic) -> Poll {
        let poll = if self.masked { Poll::WasMasked } else { Poll::WasUnmasked };
        match mnemonic {
            Mnemonic::Plp => self.pull_status(bus),
            _ => self.masked = matches!(mnemonic, Mnemonic::Sei),
        }
        bus.notice(Notice::MaskChanged);
        poll
    }

    #[inline]
    fn pull_status(&mut self, bus: &mut impl Bus) {
        self.peek_stack(bus);
        let status = self.pull(bus);
        require(bus, status.only(flag::MASKED), Purpose::InterruptMask);
        self.set_status(status);
    }

    #[inline]
    fn branch(&mut self, bus: &mut impl Bus, mnemonic: Mnemonic) -> Poll {
        use Mnemonic::*;
        let distance = self.next_byte(bus) as i8;
        let is_set = match mnemonic {
            Bcc | Bcs => require(bus, self.carry, Purpose::Branch) != 0,
            Bvc | Bvs => require(bus, self.overflow, Purpose::Branch) != 0,
            Bpl | Bmi => require(bus, self.negative.only(flag::NEGATIVE), Purpose::Branch) != 0,
            _ if self.zero.is_plain() => self.zero.value() == 0,
            _ => require(bus, self.zero.is_zero(), Purpose::Branch) != 0,
        };
        if is_set != matches!(mnemonic, Bcs | Bvs | Bmi | Beq) {
            return Poll::Normal;
        }
        bus.idle(self.pc);
        let target = self.pc.wrapping_add_signed(distance.into());
        let uncarried = self.pc & 0xFF00 | target & 0x00FF;
        self.pc = target;
        if uncarried == target {
            return Poll::Early;
        }
        bus.dummy_read(uncarried);
        Poll::Normal
    }

    #[inline]
    fn jump(&mut self, bus: &mut impl Bus, mnemonic: Mnemonic, mode: Mode) {
        match (mnemonic, mode) {
            (Mnemonic::Jmp, Mode::Absolute) => self.pc = self.next_word(bus),
            (Mnemonic::Jmp, _) => self.jump_indirect(bus),
            (Mnemonic::Jsr, _) => {
                let low = self.next_byte(bus);
                self.peek_stack(bus);
                self.push_pc(bus, Origin::CALL);
                self.pc = u16::from_le_bytes([low, bus.fetch_operand(self.pc)]);
            }
            (Mnemonic::Rts, _) => {
                self.peek_stack(bus);
                self.pull_pc(bus);
                bus.idle(self.pc);
                self.pc = self.pc.wrapping_add(1);
            }
            (Mnemonic::Rti, _) => {
                self.pull_status(bus);
                self.pull_pc(bus);
                bus.notice(Notice::Returned(self.s));
            }
            _ => {
                self.pc = self.pc.wrapping_add(1);
                self.enter_handler(bus, Vector::Int1, flag::BREAK);
            }
        }
    }

    /// The pointer's second byte is read from the same page as its first.
    #[inline]
    fn jump_indirect(&mut self, bus: &mut impl Bus) {
        let place = self.next_word(bus);
        if place & 0x00FF == 0x00FF {
            bus.notice(Notice::PointerWrapped(place));
        }
        let (low, high) = (bus.read(place), bus.read(place & 0xFF00 | place.wrapping_add(1) & 0x00FF));
        self.pc = word(bus, low, high, Purpose::Jump);
    }

    /// Sets N and Z from a result.
    #[inline]
    fn test(&mut self, result: Byte) -> Byte {
        (self.negative, self.zero) = (result, result);
        result
    }
}
