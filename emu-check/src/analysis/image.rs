//! The firmware under analysis: its bytes, and what its source says about them if there is one.

use wtasm_chip::{Address, Chip, Memory, Mnemonic, Mode, Opcode, OperandAccess, Region, Role, Vector};
use wtasm_obj::{Content, LineRow, NamedBit, Program, ProgramSymbol, Rom, SymbolKind};

use super::state::Interrupts;
use super::value::Range;

/// How many instructions must decode before bytes with no source pass for code.
const CONVINCING_RUN: usize = 8;
/// In instructions.
const LONGEST_DISPATCHER: usize = 24;

pub(crate) struct Image<'a> {
    pub chip: &'a Chip,
    pub rom: &'a Rom,
    pub program: Option<&'a Program>,
    /// For each byte of ROM, whether the source has an instruction there.
    is_source_code: Vec<bool>,
    /// The regions of the first two pages, which nearly every access goes to.
    low_regions: Vec<Region>,
    interrupt_control: Option<InterruptControl>,
    /// The interrupts whose handlers do any work.
    served: Interrupts,
}

struct InterruptControl {
    address: Address,
    int0: u8,
    int1: u8,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    pub at: Address,
    pub opcode: Opcode,
    /// For a branch, its target.
    pub operand: u16,
}

impl Instruction {
    pub fn decode(rom: &Rom, at: Address) -> Option<Self> {
        let opcode = Opcode::decode(rom.get(at)?)?;
        let operand = match *rom.slice(at, opcode.size().into())? {
            [_, distance] if opcode.mode == Mode::Relative => at.offset(2 + i32::from(distance as i8)).0,
            [_, byte] => byte.into(),
            [_, low, high] => u16::from_le_bytes([low, high]),
            _ => 0,
        };
        Some(Self { at, opcode, operand })
    }

    pub fn next(self) -> Address {
        self.at.offset(self.opcode.size().into())
    }

    /// Where a branch or a plain JMP goes.
    pub fn jump_target(self) -> Option<Address> {
        let jumps = matches!(
            (self.opcode.mnemonic, self.opcode.mode),
            (_, Mode::Relative) | (Mnemonic::Jmp, Mode::Absolute)
        );
        jumps.then_some(Address(self.operand))
    }

    pub fn transfers_control(self) -> bool {
        self.never_falls_through()
            || self.opcode.mode == Mode::Relative
            || matches!(self.opcode.mnemonic, Mnemonic::Jsr | Mnemonic::Brk)
    }

    pub fn never_falls_through(self) -> bool {
        matches!(self.opcode.mnemonic, Mnemonic::Jmp | Mnemonic::Rts | Mnemonic::Rti)
    }
}

/// Why the CPU must not arrive at an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotCode {
    Illegal(u8),
    Fill,
    Data,
    Vectors,
    MidInstruction,
    Outside(Region),
}

impl<'a> Image<'a> {
    pub fn new(chip: &'a Chip, rom: &'a Rom, program: Option<&'a Program>) -> Self {
        let mut is_source_code = vec![false; rom.bytes().len()];
        let rows = program.into_iter().flat_map(|program| &program.lines);
        for row in rows.filter(|row| row.content == Content::Instruction && rom.range().contains(row.address))
        {
            let first = usize::from(row.address.0 - rom.range().first.0);
            is_source_code[first..].iter_mut().take(row.size as usize).for_each(|byte| *byte = true);
        }
        let interrupt_control = chip.with_role(Role::InterruptControl).next().map(|register| {
            let enables = register.named_bits().into_iter().filter(|(name, _)| name.starts_with("IEN_"));
            let int0 = register.mask("IEN_D");
            InterruptControl {
                address: register.address,
                int0,
                int1: enables.fold(0, |all, (_, mask)| all | mask) & !int0,
            }
        });
        let low_regions = (0..0x200).map(|address| chip.region(Address(address))).collect();
        let is_served = |vector| {
            let (entry, reset) = (rom.vector(chip, vector), rom.vector(chip, Vector::Reset));
            let is_stub = |first: Instruction| {
                first.opcode.mnemonic == Mnemonic::Rti
                    || first.jump_target().is_some_and(|target| [entry, reset].contains(&target))
            };
            entry != reset && !Instruction::decode(rom, entry).is_none_or(is_stub)
        };
        let served = Interrupts { int0: is_served(Vector::Int0), int1: is_served(Vector::Int1) };
        Self { chip, rom, program, is_source_code, low_regions, interrupt_control, served }
    }

    pub fn region(&self, address: Address) -> Region {
        self.low_regions.get(usize::from(address.0)).copied().unwrap_or_else(|| self.chip.region(address))
    }

    /// The interrupts that a store may leave enabled, if it goes to the register that enables them.
    /// An unknown bit is taken to enable none that has a stub for a handler, which could never clear its cause.
    pub fn enables(&self, address: Address, value: Range) -> Option<Interrupts> {
        let control = self.interrupt_control.as_ref().filter(|control| control.address == address)?;
        let enables =
            |mask: u8, is_served: bool| mask & if is_served { !value.zeros } else { value.ones } != 0;
        Some(Interrupts {
            int0: enables(control.int0, self.served.int0),
            int1: enables(control.int1, self.served.int1),
        })
    }

    pub fn is_pwm(&self, address: Address) -> bool {
        self.written_role(address) == Some(Role::Pwm)
    }

    /// Whether a register holds a number, which breaks no rule whatever it is.
    pub fn takes_any_value(&self, address: Address) -> bool {
        matches!(
            self.written_role(address),
            Some(Role::DdcData | Role::I2cData | Role::Timer | Role::Watchdog)
        )
    }

    fn written_role(&self, address: Address) -> Option<Role> {
        self.chip.write_side(address)?.role
    }

    pub fn has_lines(&self) -> bool {
        self.program.is_some_and(|program| !program.lines.is_empty())
    }

    pub fn row(&self, address: Address) -> Option<&'a LineRow> {
        self.program?.line_at(address)
    }

    /// The instruction that the CPU finds at an address.
    #[inline]
    pub fn fetch(&self, at: Address) -> Result<Instruction, NotCode> {
        let Some(byte) = self.rom.get(at) else { return Err(NotCode::Outside(self.region(at))) };
        let instruction = Instruction::decode(self.rom, at);
        if !self.is_source_code[usize::from(at.0 - self.rom.range().first.0)] {
            if self.chip.vector_table().contains(at) {
                return Err(NotCode::Vectors);
            } else if self.is_fill(at) {
                return Err(NotCode::Fill);
            } else if self.row(at).is_some_and(|row| !self.spells_an_instruction(row, at)) {
                return Err(NotCode::Data);
            }
        }
        instruction.ok_or(NotCode::Illegal(byte))
    }

    /// As [`Image::fetch`], for an address that came from data and so must be a statement's start.
    pub fn entry(&self, at: Address) -> Result<Instruction, NotCode> {
        let is_inside = || self.row(at).is_some_and(|row| row.address != at) && self.label(at).is_none();
        match self.fetch(at) {
            Ok(_) | Err(NotCode::Illegal(_)) if is_inside() => Err(NotCode::MidInstruction),
            found => found,
        }
    }

    /// Whether the source says that there is code here, or else the bytes decode to the end of their run.
    pub fn looks_like_code(&self, mut at: Address) -> bool {
        for _ in 0..CONVINCING_RUN {
            match self.fetch(at) {
                Ok(_) if self.has_lines() => break,
                Ok(instruction) if instruction.never_falls_through() => break,
                Ok(instruction) if instruction.opcode.mnemonic == Mnemonic::Brk => return false,
                Ok(instruction) if instruction.opcode.mode == Mode::Relative => {
                    return self.fetch(Address(instruction.operand)).is_ok();
                }
                Ok(instruction) => at = instruction.next(),
                Err(_) => return false,
            }
        }
        true
    }

    /// The instructions that follow each other from an address on.
    pub fn run_from(&self, first: Address) -> impl Iterator<Item = Instruction> {
        let next = |instruction: &Instruction| Instruction::decode(self.rom, instruction.next());
        std::iter::successors(Instruction::decode(self.rom, first), next)
    }

    /// `jmp (pointer)`, or an RTS just after a push.
    pub fn is_computed_jump(&self, instruction: Instruction) -> bool {
        let is_push = |before: Instruction| before.opcode.mnemonic == Mnemonic::Pha;
        instruction.opcode.mode == Mode::Indirect
            || (instruction.opcode.mnemonic == Mnemonic::Rts
                && Instruction::decode(self.rom, instruction.at.offset(-1)).is_some_and(is_push))
    }

    /// Whether a subroutine only passes control on, to wherever its caller says.
    pub fn is_dispatcher(&self, entry: Address) -> bool {
        let leaves = |found: &Instruction| found.transfers_control() && found.opcode.mode != Mode::Relative;
        self.run_from(entry)
            .take(LONGEST_DISPATCHER)
            .find(leaves)
            .is_some_and(|last| self.is_computed_jump(last))
    }

    /// Whether an instruction is only there to swallow the next one, as `.byte $2C` does.
    pub fn is_skip(&self, instruction: Instruction, is_reached: impl Fn(Address) -> bool) -> bool {
        let inner = instruction.at.offset(1);
        if instruction.opcode.access() != OperandAccess::Read {
            return false;
        } else if is_reached(inner) {
            return true;
        } else if self.has_lines() {
            return self
                .row(inner)
                .is_some_and(|row| row.address == inner && row.content == Content::Instruction);
        }
        let is_usually_skipped = |hidden: Instruction| match hidden.opcode.mode {
            Mode::Immediate => true,
            Mode::ZeroPage => self.region(Address(hidden.operand)) == Region::Ram,
            _ => hidden.opcode.mnemonic == Mnemonic::Sec,
        };
        let hidden =
            Instruction::decode(self.rom, inner).filter(|hidden| hidden.next() == instruction.next());
        instruction.opcode.mnemonic == Mnemonic::Bit && hidden.is_some_and(is_usually_skipped)
    }

    /// The label at exactly this address, `@local`s included.
    pub fn label(&self, address: Address) -> Option<&'a ProgramSymbol> {
        let symbols = &self.program?.symbols;
        let first = symbols.partition_point(|symbol| symbol.value < address.0.into());
        let here = symbols[first..].iter().take_while(|symbol| symbol.value == i64::from(address.0));
        here.filter(|symbol| symbol.kind != SymbolKind::Constant).max_by_key(|symbol| symbol.size)
    }

    pub fn named_bits(&self, at: Address) -> &'a [NamedBit] {
        let all = self.program.map_or(&[][..], |program| &program.named_bits);
        let rest = &all[all.partition_point(|named| named.address < at)..];
        &rest[..rest.iter().take_while(|named| named.address == at).count()]
    }

    pub fn stated_targets(&self, at: Address) -> Option<&'a [Address]> {
        let all = &self.program?.jump_targets;
        all.binary_search_by_key(&at, |jump| jump.address).ok().map(|index| all[index].targets.as_slice())
    }

    /// `name`, `name+3` or `$F123`.
    pub fn describe(&self, address: Address) -> String {
        self.program.map_or_else(|| address.to_string(), |program| program.describe(address))
    }

    pub fn is_fill(&self, at: Address) -> bool {
        let Some(byte) = self.rom.get(at) else { return false };
        // Other linkers fill with zeros, which would run as BRK.
        let in_a_run = |length: i32| {
            let ends =
                |address| self.chip.vector_table().contains(address) || self.rom.get(address) == Some(byte);
            (1..length).all(|ahead| ends(at.offset(ahead)))
        };
        match self.program {
            Some(program) if program.block_at(at).is_none() => true,
            _ if self.has_lines() => self.row(at).is_some_and(|row| row.content == Content::Reserved),
            _ => (byte == Memory::FILL && in_a_run(2)) || (byte == 0 && in_a_run(4)),
        }
    }

    /// Whether a data statement is an opcode written by hand or padding of NOPs, and no table.
    fn spells_an_instruction(&self, row: &LineRow, at: Address) -> bool {
        let opcode = self.rom.get(at).and_then(Opcode::decode);
        if opcode.is_some_and(|opcode| opcode.mnemonic == Mnemonic::Nop) && self.label(row.address).is_none()
        {
            return true;
        }
        let size = opcode.map(|opcode| u32::from(opcode.size()));
        let next = self.row(at.offset(row.size as i32));
        let is_code = |row: Option<&LineRow>| row.is_some_and(|row| row.content == Content::Instruction);
        let swallows = is_code(next) && size.is_none_or(|size| size > 1);
        let has_a_word =
            size == Some(3) && next.is_some_and(|next| next.size == 2) && is_code(self.row(at.offset(3)));
        let is_lone_opcode = row.size == 1 && (swallows || has_a_word);
        row.address == at && row.size <= size.unwrap_or(3) && (is_lone_opcode || self.label(at).is_none())
    }
}
