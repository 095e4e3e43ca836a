//! What each mnemonic does. `OP` is the opcode.

use wtasm_chip::Mnemonic::*;
use wtasm_chip::{Mode, Opcode, Vector};

use super::dispatch::{Nibbles, dispatch, mnemonic, mode, select};
use super::{Bus, Byte, Cpu, Notice, Origin, Poll, Purpose, alu, flag, require, word};

impl Cpu {
    /// Runs one instruction. Nothing, if the bus stops the CPU or the opcode is not a documented one.
    #[inline(always)]
    pub fn step(&mut self, bus: &mut impl Bus) -> Option<Poll> {
        let byte = bus.fetch_opcode(self.pc)?;
        self.pc = self.pc.wrapping_add(1);
        dispatch!(self, bus, byte)
    }

    #[inline(always)]
    fn execute<const OP: u8>(&mut self, bus: &mut impl Bus) -> Option<Poll> {
        if const { Opcode::decode(OP).is_none() } {
            return None;
        }
        if const { mode(OP).operand_size() == 0 } {
            bus.idle(self.pc);
        }
        select!(mnemonic(OP) => {
            Lda | Ldx | Ldy | And | Ora | Eor | Bit | Adc | Sbc | Cmp | Cpx | Cpy => {
                let operand = self.load::<OP>(bus);
                self.consume::<OP>(bus, operand);
            },
            Sta => self.store::<OP>(bus, self.a),
            Stx => self.store::<OP>(bus, self.x),
            Sty => self.store::<OP>(bus, self.y),
            Asl | Lsr | Rol | Ror | Inc | Dec => select!(mode(OP) => {
                Mode::Accumulator => self.a = self.modify::<OP>(self.a),
                _ => {
                    let (address, old) = self.begin_modify::<OP>(bus);
                    bus.write(address, self.modify::<OP>(old));
                }
            }),
            Bcc | Bcs | Bne | Beq | Bpl | Bmi | Bvc | Bvs => return Some(self.branch::<OP>(bus)),
            Cli | Sei | Plp => return Some(self.change_mask::<OP>(bus)),
            Jmp | Jsr | Rts | Rti | Brk => self.jump::<OP>(bus),
            _ => self.implied::<OP>(bus)
        });
        Some(Poll::Normal)
    }

    #[inline(always)]
    fn consume<const OP: u8>(&mut self, bus: &mut impl Bus, operand: Byte) {
        select!(mnemonic(OP) => {
            Lda => self.a = self.test(operand),
            Ldx => self.x = self.test(operand),
            Ldy => self.y = self.test(operand),
            And => self.a = self.test(alu::and(self.a, operand)),
            Ora => self.a = self.test(alu::or(self.a, operand)),
            Eor => self.a = self.test(alu::xor(self.a, operand)),
            Cmp => (self.negative, self.zero, self.carry) = alu::compare(self.a, operand),
            Cpx => (self.negative, self.zero, self.carry) = alu::compare(self.x, operand),
            Cpy => (self.negative, self.zero, self.carry) = alu::compare(self.y, operand),
            Bit => (self.negative, self.overflow, self.zero) = (operand, operand.bit(6), alu::and(self.a, operand)),
            _ => self.add_or_subtract(bus, const { matches!(mnemonic(OP), Adc) }, operand)
        })
    }

    #[inline(always)]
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

    #[inline(always)]
    fn modify<const OP: u8>(&mut self, old: Byte) -> Byte {
        let new;
        (new, self.carry) = select!(mnemonic(OP) => {
            Asl => alu::rotate_left(old, false.into()),
            Rol => alu::rotate_left(old, self.carry),
            Lsr => alu::rotate_right(old, false.into()),
            Ror => alu::rotate_right(old, self.carry),
            Inc => (alu::offset(old, 1), self.carry),
            _ => (alu::offset(old, -1), self.carry)
        });
        self.test(new)
    }

    #[inline(always)]
    fn implied<const OP: u8>(&mut self, bus: &mut impl Bus) {
        select!(mnemonic(OP) => {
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
            Clc | Sec => self.carry = const { matches!(mnemonic(OP), Sec) }.into(),
            Cld | Sed => self.decimal = const { matches!(mnemonic(OP), Sed) }.into(),
            Clv => self.overflow = false.into(),
            Pha => self.push(bus, self.a),
            Php => self.push(bus, alu::or(self.status(), flag::BREAK.into())),
            Pla => {
                self.peek_stack(bus);
                let pulled = self.pull(bus).only(0xFF);
                self.a = self.test(pulled);
            },
            _ => {}
        })
    }

    #[inline(always)]
    fn change_mask<const OP: u8>(&mut self, bus: &mut impl Bus) -> Poll {
        let poll = if self.masked { Poll::WasMasked } else { Poll::WasUnmasked };
        select!(mnemonic(OP) => {
            Plp => self.pull_status(bus),
            Sei => self.masked = true,
            _ => self.masked = false
        });
        bus.notice(Notice::MaskChanged);
        poll
    }

    #[inline(always)]
    fn pull_status(&mut self, bus: &mut impl Bus) {
        self.peek_stack(bus);
        let status = self.pull(bus);
        require(bus, status.only(flag::MASKED), Purpose::InterruptMask);
        self.set_status(status);
    }

    #[inline(always)]
    fn branch<const OP: u8>(&mut self, bus: &mut impl Bus) -> Poll {
        let distance = self.next_byte(bus) as i8;
        let is_set = select!(mnemonic(OP) => {
            Bcc | Bcs => require(bus, self.carry, Purpose::Branch) != 0,
            Bvc | Bvs => require(bus, self.overflow, Purpose::Branch) != 0,
            Bpl | Bmi => require(bus, self.negative.only(flag::NEGATIVE), Purpose::Branch) != 0,
            _ => match self.zero.is_plain() {
                true => self.zero.value() == 0,
                false => require(bus, self.zero.is_zero(), Purpose::Branch) != 0,
            }
        });
        if is_set != const { matches!(mnemonic(OP), Bcs | Bvs | Bmi | Beq) } {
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

    #[inline(always)]
    fn jump<const OP: u8>(&mut self, bus: &mut impl Bus) {
        select!((mnemonic(OP), mode(OP)) => {
            (Jmp, Mode::Absolute) => self.pc = self.next_word(bus),
            (Jmp, _) => self.jump_indirect(bus),
            (Jsr, _) => {
                let low = self.next_byte(bus);
                self.peek_stack(bus);
                self.push_pc(bus, Origin::CALL);
                self.pc = u16::from_le_bytes([low, bus.fetch_operand(self.pc)]);
            },
            (Rts, _) => {
                self.peek_stack(bus);
                self.pull_pc(bus);
                bus.idle(self.pc);
                self.pc = self.pc.wrapping_add(1);
            },
            (Rti, _) => {
                self.pull_status(bus);
                self.pull_pc(bus);
                bus.notice(Notice::Returned(self.s));
            },
            _ => {
                self.pc = self.pc.wrapping_add(1);
                self.enter_handler(bus, Vector::Int1, flag::BREAK);
            }
        })
    }

    /// The pointer's second byte is read from the same page as its first.
    #[inline(always)]
    fn jump_indirect(&mut self, bus: &mut impl Bus) {
        let place = self.next_word(bus);
        if place & 0x00FF == 0x00FF {
            bus.notice(Notice::PointerWrapped(place));
        }
        let (low, high) = (bus.read(place), bus.read(place & 0xFF00 | place.wrapping_add(1) & 0x00FF));
        self.pc = word(bus, low, high, Purpose::Jump);
    }

    /// Sets N and Z from a result.
    #[inline(always)]
    fn test(&mut self, result: Byte) -> Byte {
        (self.negative, self.zero) = (result, result);
        result
    }
}
