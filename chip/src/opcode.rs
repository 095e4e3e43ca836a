//! The instruction set, for the assembler, the disassembler, the analysis and the CPU alike.

mod table;

use std::fmt;

pub use table::{Mnemonic, OPCODES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opcode {
    pub byte: u8,
    pub mnemonic: Mnemonic,
    pub mode: Mode,
    /// With no page crossed and no branch taken.
    pub cycles: u8,
}

static BY_BYTE: [Option<Opcode>; 256] = {
    let mut table = [None; 256];
    let mut index = 0;
    while index < OPCODES.len() {
        table[OPCODES[index].byte as usize] = Some(OPCODES[index]);
        index += 1;
    }
    table
};

static BY_FORM: [[Option<u8>; Mode::COUNT]; Mnemonic::ALL.len()] = {
    let mut table = [[None; Mode::COUNT]; Mnemonic::ALL.len()];
    let mut index = 0;
    while index < OPCODES.len() {
        let opcode = OPCODES[index];
        table[opcode.mnemonic as usize][opcode.mode as usize] = Some(opcode.byte);
        index += 1;
    }
    table
};

impl Opcode {
    #[inline]
    pub const fn decode(byte: u8) -> Option<Self> {
        BY_BYTE[byte as usize]
    }

    #[inline]
    pub const fn encode(mnemonic: Mnemonic, mode: Mode) -> Option<Self> {
        match BY_FORM[mnemonic as usize][mode as usize] {
            Some(byte) => Self::decode(byte),
            None => None,
        }
    }

    /// The length of the whole instruction in bytes.
    #[inline]
    pub const fn size(self) -> u8 {
        1 + self.mode.operand_size()
    }

    /// What the instruction does to the memory that its operand addresses.
    pub const fn access(self) -> OperandAccess {
        use Mnemonic::*;
        match (self.mnemonic, self.mode) {
            (_, Mode::Implied | Mode::Accumulator | Mode::Immediate | Mode::Relative) | (Jmp | Jsr, _) => {
                OperandAccess::None
            }
            (Sta | Stx | Sty, _) => OperandAccess::Write,
            (Asl | Lsr | Rol | Ror | Inc | Dec, _) => OperandAccess::Modify,
            _ => OperandAccess::Read,
        }
    }

    /// With a page crossed and a branch taken.
    pub const fn worst_cycles(self) -> u8 {
        match (self.mode, self.access()) {
            (Mode::Relative, _) => self.cycles + 2,
            (Mode::AbsoluteX | Mode::AbsoluteY | Mode::IndirectY, OperandAccess::Read) => self.cycles + 1,
            _ => self.cycles,
        }
    }
}

impl Mnemonic {
    /// Ignores letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let &[a, b, c] = name.as_bytes() else { return None };
        let lower = [a, b, c].map(|letter| letter.to_ascii_lowercase());
        let index = Self::ALL.binary_search_by(|known| known.name().as_bytes().cmp(&lower)).ok()?;
        Some(Self::ALL[index])
    }

    /// For a branch, the one that is taken exactly when this one isn't.
    pub const fn opposite_branch(self) -> Option<Self> {
        const CONDITION_SENSE: u8 = 0x20;
        let Some(branch) = Opcode::encode(self, Mode::Relative) else { return None };
        let Some(opposite) = Opcode::decode(branch.byte ^ CONDITION_SENSE) else { return None };
        Some(opposite.mnemonic)
    }
}

impl fmt::Display for Mnemonic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Mode {
    Implied,
    Accumulator,
    Immediate,
    ZeroPage,
    ZeroPageX,
    ZeroPageY,
    Absolute,
    AbsoluteX,
    AbsoluteY,
    Indirect,
    /// `(zp,x)`
    IndirectX,
    /// `(zp),y`
    IndirectY,
    Relative,
}

impl Mode {
    const COUNT: usize = Self::Relative as usize + 1;

    #[inline]
    pub const fn operand_size(self) -> u8 {
        match self {
            Self::Implied | Self::Accumulator => 0,
            Self::Absolute | Self::AbsoluteX | Self::AbsoluteY | Self::Indirect => 2,
            _ => 1,
        }
    }

    /// For an absolute mode, its counterpart with a one-byte address.
    pub const fn zero_page_form(self) -> Option<Self> {
        match self {
            Self::Absolute => Some(Self::ZeroPage),
            Self::AbsoluteX => Some(Self::ZeroPageX),
            Self::AbsoluteY => Some(Self::ZeroPageY),
            _ => None,
        }
    }

    /// An operand in this mode's syntax.
    pub fn spell(self, operand: &str) -> String {
        match self {
            Self::Implied => String::new(),
            Self::Accumulator => "a".into(),
            Self::Immediate => format!("#{operand}"),
            Self::ZeroPage | Self::Absolute | Self::Relative => operand.into(),
            Self::ZeroPageX | Self::AbsoluteX => format!("{operand},x"),
            Self::ZeroPageY | Self::AbsoluteY => format!("{operand},y"),
            Self::Indirect => format!("({operand})"),
            Self::IndirectX => format!("({operand},x)"),
            Self::IndirectY => format!("({operand}),y"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OperandAccess {
    None,
    Read,
    Write,
    Modify,
}
