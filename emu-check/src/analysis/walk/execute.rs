//! What each instruction that doesn't transfer control does to a state.

use wtasm_chip::{Address, Mnemonic, Mode};

use super::Walk;
use crate::analysis::flags::{CARRY, Evidence, NEGATIVE, OVERFLOW, Test, ZERO};
use crate::analysis::image::Instruction;
use crate::analysis::state::State;
use crate::analysis::value::{Cpu, Id, Names, Origin, Range, Value};

impl Walk<'_, '_> {
    /// Nothing if the path ends here.
    pub(super) fn execute(&mut self, instruction: Instruction, state: &mut State) -> Option<()> {
        use Cpu::{A, X, Y};
        use Mnemonic::*;
        let at = instruction.at;
        match instruction.opcode.mnemonic {
            Lda => self.load(instruction, A, state),
            Ldx => self.load(instruction, X, state),
            Ldy => self.load(instruction, Y, state),
            Sta => self.store(instruction, A, state),
            Stx => self.store(instruction, X, state),
            Sty => self.store(instruction, Y, state),
            Tax => self.transfer(at, A, X, state),
            Tay => self.transfer(at, A, Y, state),
            Txa => self.transfer(at, X, A, state),
            Tya => self.transfer(at, Y, A, state),
            Inx => self.count_register(at, X, 1, state),
            Iny => self.count_register(at, Y, 1, state),
            Dex => self.count_register(at, X, -1, state),
            Dey => self.count_register(at, Y, -1, state),
            Inc => self.modify(instruction, state, |walk, value, state| walk.count(value, 1, state)),
            Dec => self.modify(instruction, state, |walk, value, state| walk.count(value, -1, state)),
            Asl | Lsr | Rol | Ror => self.shift(instruction, state),
            And | Ora | Eor => self.logic(instruction, state),
            Adc | Sbc => self.arithmetic(instruction, state),
            Cmp => self.compare(instruction, A, state),
            Cpx => self.compare(instruction, X, state),
            Cpy => self.compare(instruction, Y, state),
            Bit => self.test_bits(instruction, state),
            Clc => state.flags.set_carry(Some(false), Evidence::CONSTANT),
            Sec => state.flags.set_carry(Some(true), Evidence::CONSTANT),
            Clv => state.flags.set(OVERFLOW, Some(false)),
            Cld => state.control.decimal = false,
            Sed => state.control.decimal = true,
            Sei | Cli => self.set_mask(instruction, state),
            Pha | Php | Pla | Plp | Tsx | Txs => return self.use_stack(instruction, state),
            _ => {}
        }
        (!self.reaches_into_caller).then_some(())
    }

    /// Puts a value in a register and sets N and Z from it.
    pub(super) fn produce(&mut self, at: Address, register: Cpu, mut value: Value, state: &mut State) {
        self.identify(&mut value);
        state.flags.set_result(&value);
        state.assign(register, value, at);
    }

    pub(super) fn identify(&mut self, value: &mut Value) -> Value {
        if value.id == Id::NONE {
            value.id = self.explorer.fresh_id();
        }
        *value
    }

    fn load(&mut self, instruction: Instruction, register: Cpu, state: &mut State) {
        let value = self.read(instruction, state);
        self.produce(instruction.at, register, value, state);
    }

    fn store(&mut self, instruction: Instruction, register: Cpu, state: &mut State) {
        let value = self.identify(&mut state[register]);
        self.write(instruction, value, state);
    }

    fn transfer(&mut self, at: Address, from: Cpu, to: Cpu, state: &mut State) {
        let value = self.identify(&mut state[from]);
        self.produce(at, to, value, state);
    }

    fn count_register(&mut self, at: Address, register: Cpu, by: i8, state: &mut State) {
        let before = state[register];
        let value = self.count(before, by, state);
        state.assign(register, value, at);
    }

    fn count(&mut self, before: Value, by: i8, state: &mut State) -> Value {
        let value = self.identify(&mut before.stepped(by));
        state.flags.set_result(&value);
        state.decisions.note_step(before.id, value.id, by);
        let (last, wrapped) = if by > 0 { (0xFF, 0) } else { (0, 0xFF) };
        if before.range.contains(last)
            && let Some(rest) = before.range.without(last)
        {
            state.flags.result.test =
                Test::Counted { wrapped, rest: rest.add(Range::exactly(by as u8), Some(false)).0 };
        }
        value
    }

    fn shift(&mut self, instruction: Instruction, state: &mut State) {
        let mnemonic = instruction.opcode.mnemonic;
        let shift = |walk: &mut Self, before: Value, state: &mut State| {
            let rotates = matches!(mnemonic, Mnemonic::Rol | Mnemonic::Ror);
            let carry = if rotates { state.flags.get(CARRY) } else { Some(false) };
            let ((range, carry), bit) = match mnemonic {
                Mnemonic::Asl | Mnemonic::Rol => (before.range.shift_left(carry), 0x80),
                _ => (before.range.shift_right(carry), 0x01),
            };
            let mut value = before.combined(&before, range);
            value.tight |= before.tight && !rotates;
            value.origin = with_bits_in_place(before.origin, 0);
            if rotates {
                value.inputs |= state.flags.carry.inputs;
            }
            state.flags.set_carry(carry, Evidence::about(&before, Test::ShiftedOut(bit)));
            state.flags.set_result(&walk.identify(&mut value));
            value
        };
        if instruction.opcode.mode == Mode::Accumulator {
            let value = shift(self, state[Cpu::A], state);
            state.assign(Cpu::A, value, instruction.at);
        } else {
            self.modify(instruction, state, shift);
        }
    }

    fn logic(&mut self, instruction: Instruction, state: &mut State) {
        let (operand, before) = (self.read(instruction, state), state[Cpu::A]);
        // One side is usually a mask, and the other the data.
        let (data, mask) =
            if before.range.single().is_some() { (operand, before) } else { (before, operand) };
        let is_and = instruction.opcode.mnemonic == Mnemonic::And;
        let (range, unchanged) = match instruction.opcode.mnemonic {
            Mnemonic::And => (data.range.and(mask.range), !mask.range.zeros),
            Mnemonic::Ora => (data.range.or(mask.range), !mask.range.ones),
            _ => (data.range.xor(mask.range), 0xFF),
        };
        let mut value = data.combined(&mask, range);
        value.tight |= data.tight && mask.range.single().is_some();
        value.origin = match with_bits_in_place(data.origin, unchanged) {
            Origin::Computed => {
                with_bits_in_place(mask.origin, if is_and { !data.range.zeros } else { !data.range.ones })
            }
            origin => origin,
        };
        value.names = self.combine_names(data.names, mask.names, is_and);
        self.produce(instruction.at, Cpu::A, value, state);
        if is_and {
            state.flags.result.asked = ZERO;
        }
        if is_and && let Some(mask) = mask.range.single() {
            let result = state.flags.result.subject;
            (state.flags.result.subject, state.flags.result.test) = (data.id, Test::Masked { mask, result });
        }
    }

    fn combine_names(&self, data: Names, mask: Names, is_and: bool) -> Names {
        if data == Names::NONE && mask == Names::NONE {
            return Names::NONE;
        }
        let register = |at| self.image.named_bits(at).first().map(|named| named.register.as_str());
        let is_readable = |at| {
            let mut registers = self.image.chip.registers().iter();
            registers.any(|known| Some(known.name.as_str()) == register(at) && known.access.is_readable())
        };
        // To pick bits out of what was read is no way of setting them.
        let mask = if is_and && mask.iter().any(is_readable) { Names::NONE } else { mask };
        data.with(mask, |one, other| register(one) == register(other))
    }

    fn arithmetic(&mut self, instruction: Instruction, state: &mut State) {
        let (operand, before) = (self.read(instruction, state), state[Cpu::A]);
        let addend =
            if instruction.opcode.mnemonic == Mnemonic::Sbc { operand.range.not() } else { operand.range };
        let carry_in = state.flags.get(CARRY);
        let (range, carry) =
            if state.control.decimal { (Range::ANY, None) } else { before.range.add(addend, carry_in) };
        let mut value = match (addend.single(), carry_in) {
            (Some(byte), Some(carry)) if !state.control.decimal && operand.is_trusted() => {
                before.stepped(byte.wrapping_add(carry.into()) as i8)
            }
            _ => before.combined(&operand, range),
        };
        value.inputs |= operand.inputs | state.flags.carry.inputs;
        self.produce(instruction.at, Cpu::A, value, state);
        state.flags.set(OVERFLOW, None);
        let test = match carry {
            None if !state.control.decimal => Test::Sum {
                least: before
                    .range
                    .min
                    .wrapping_add(addend.min)
                    .wrapping_add((carry_in == Some(true)).into()),
                most: before
                    .range
                    .max
                    .wrapping_add(addend.max)
                    .wrapping_add((carry_in != Some(false)).into()),
            },
            _ => Test::Opaque,
        };
        let evidence = Evidence::about(&state[Cpu::A], test);
        state.flags.set_carry(carry, Evidence { reliable: evidence.reliable && carry.is_some(), ..evidence });
        if state.control.decimal {
            // In decimal mode the NMOS core doesn't set N and Z from the result.
            state.flags.result.test = Test::Opaque;
        }
    }

    fn compare(&mut self, instruction: Instruction, register: Cpu, state: &mut State) {
        let operand = self.read(instruction, state);
        let value = self.identify(&mut state[register]);
        let (difference, carry) = value.range.add(operand.range.not(), Some(true));
        let mut evidence = Evidence::about(&value, Test::Compared(operand.range));
        evidence.inputs |= operand.inputs;
        evidence.reliable &= operand.tight && operand.is_trusted();
        evidence.asked = NEGATIVE | ZERO | CARRY;
        let must_meet = state.decisions.note_comparison(&value, &operand);
        state.flags.set(NEGATIVE, difference.bit(0x80));
        state.flags.set(ZERO, if must_meet { Some(true) } else { value.range.equals(operand.range) });
        state.flags.set_carry(carry, evidence);
        state.flags.result = evidence;
    }

    fn test_bits(&mut self, instruction: Instruction, state: &mut State) {
        let (operand, mask) = (self.read(instruction, state), state[Cpu::A]);
        state.flags.set(NEGATIVE, operand.range.bit(NEGATIVE));
        state.flags.set(OVERFLOW, operand.range.bit(OVERFLOW));
        state.flags.set(ZERO, operand.range.and(mask.range).equals(Range::exactly(0)));
        state.flags.result = Evidence::about(&operand, Test::Bits(mask.range.single()));
        state.flags.result.inputs |= mask.inputs;
        state.flags.result.asked = NEGATIVE | OVERFLOW | ZERO;
    }

    fn set_mask(&mut self, instruction: Instruction, state: &mut State) {
        self.routine.uses_control = true;
        // CLI takes effect one instruction late, so nothing comes between it and an RTI.
        let next = Instruction::decode(self.image.rom, instruction.next());
        state.control.unmasked = instruction.opcode.mnemonic == Mnemonic::Cli
            && next.is_none_or(|next| next.opcode.mnemonic != Mnemonic::Rti);
        self.note_depth(instruction.at, state);
    }
}

fn with_bits_in_place(origin: Origin, bits: u8) -> Origin {
    match origin {
        Origin::Register { address, in_place } => Origin::Register { address, in_place: in_place & bits },
        _ => Origin::Computed,
    }
}
