//! The 151 documented NMOS opcodes: for each mnemonic, `mode opcode cycles`.

use super::{Mode, Opcode};

macro_rules! instruction_set {
    ($($mnemonic:ident $name:literal: $($mode:ident $byte:literal $cycles:literal),+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Mnemonic {
            $($mnemonic),*
        }

        impl Mnemonic {
            pub const ALL: &[Mnemonic] = &[$(Self::$mnemonic),*];

            /// In lower case.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$mnemonic => $name),*
                }
            }
        }

        pub const OPCODES: &[Opcode] = &[
            $($(Opcode { byte: $byte, mnemonic: Mnemonic::$mnemonic, mode: Mode::$mode, cycles: $cycles }),+),*
        ];
    };
}

instruction_set! {
    Adc "adc": Immediate 0x69 2, ZeroPage 0x65 3, ZeroPageX 0x75 4, Absolute 0x6D 4,
               AbsoluteX 0x7D 4, AbsoluteY 0x79 4, IndirectX 0x61 6, IndirectY 0x71 5;
    And "and": Immediate 0x29 2, ZeroPage 0x25 3, ZeroPageX 0x35 4, Absolute 0x2D 4,
               AbsoluteX 0x3D 4, AbsoluteY 0x39 4, IndirectX 0x21 6, IndirectY 0x31 5;
    Asl "asl": Accumulator 0x0A 2, ZeroPage 0x06 5, ZeroPageX 0x16 6, Absolute 0x0E 6,
               AbsoluteX 0x1E 7;
    Bcc "bcc": Relative 0x90 2;
    Bcs "bcs": Relative 0xB0 2;
    Beq "beq": Relative 0xF0 2;
    Bit "bit": ZeroPage 0x24 3, Absolute 0x2C 4;
    Bmi "bmi": Relative 0x30 2;
    Bne "bne": Relative 0xD0 2;
    Bpl "bpl": Relative 0x10 2;
    Brk "brk": Implied 0x00 7;
    Bvc "bvc": Relative 0x50 2;
    Bvs "bvs": Relative 0x70 2;
    Clc "clc": Implied 0x18 2;
    Cld "cld": Implied 0xD8 2;
    Cli "cli": Implied 0x58 2;
    Clv "clv": Implied 0xB8 2;
    Cmp "cmp": Immediate 0xC9 2, ZeroPage 0xC5 3, ZeroPageX 0xD5 4, Absolute 0xCD 4,
               AbsoluteX 0xDD 4, AbsoluteY 0xD9 4, IndirectX 0xC1 6, IndirectY 0xD1 5;
    Cpx "cpx": Immediate 0xE0 2, ZeroPage 0xE4 3, Absolute 0xEC 4;
    Cpy "cpy": Immediate 0xC0 2, ZeroPage 0xC4 3, Absolute 0xCC 4;
    Dec "dec": ZeroPage 0xC6 5, ZeroPageX 0xD6 6, Absolute 0xCE 6, AbsoluteX 0xDE 7;
    Dex "dex": Implied 0xCA 2;
    Dey "dey": Implied 0x88 2;
    Eor "eor": Immediate 0x49 2, ZeroPage 0x45 3, ZeroPageX 0x55 4, Absolute 0x4D 4,
               AbsoluteX 0x5D 4, AbsoluteY 0x59 4, IndirectX 0x41 6, IndirectY 0x51 5;
    Inc "inc": ZeroPage 0xE6 5, ZeroPageX 0xF6 6, Absolute 0xEE 6, AbsoluteX 0xFE 7;
    Inx "inx": Implied 0xE8 2;
    Iny "iny": Implied 0xC8 2;
    Jmp "jmp": Absolute 0x4C 3, Indirect 0x6C 5;
    Jsr "jsr": Absolute 0x20 6;
    Lda "lda": Immediate 0xA9 2, ZeroPage 0xA5 3, ZeroPageX 0xB5 4, Absolute 0xAD 4,
               AbsoluteX 0xBD 4, AbsoluteY 0xB9 4, IndirectX 0xA1 6, IndirectY 0xB1 5;
    Ldx "ldx": Immediate 0xA2 2, ZeroPage 0xA6 3, ZeroPageY 0xB6 4, Absolute 0xAE 4,
               AbsoluteY 0xBE 4;
    Ldy "ldy": Immediate 0xA0 2, ZeroPage 0xA4 3, ZeroPageX 0xB4 4, Absolute 0xAC 4,
               AbsoluteX 0xBC 4;
    Lsr "lsr": Accumulator 0x4A 2, ZeroPage 0x46 5, ZeroPageX 0x56 6, Absolute 0x4E 6,
               AbsoluteX 0x5E 7;
    Nop "nop": Implied 0xEA 2;
    Ora "ora": Immediate 0x09 2, ZeroPage 0x05 3, ZeroPageX 0x15 4, Absolute 0x0D 4,
               AbsoluteX 0x1D 4, AbsoluteY 0x19 4, IndirectX 0x01 6, IndirectY 0x11 5;
    Pha "pha": Implied 0x48 3;
    Php "php": Implied 0x08 3;
    Pla "pla": Implied 0x68 4;
    Plp "plp": Implied 0x28 4;
    Rol "rol": Accumulator 0x2A 2, ZeroPage 0x26 5, ZeroPageX 0x36 6, Absolute 0x2E 6,
               AbsoluteX 0x3E 7;
    Ror "ror": Accumulator 0x6A 2, ZeroPage 0x66 5, ZeroPageX 0x76 6, Absolute 0x6E 6,
               AbsoluteX 0x7E 7;
    Rti "rti": Implied 0x40 6;
    Rts "rts": Implied 0x60 6;
    Sbc "sbc": Immediate 0xE9 2, ZeroPage 0xE5 3, ZeroPageX 0xF5 4, Absolute 0xED 4,
               AbsoluteX 0xFD 4, AbsoluteY 0xF9 4, IndirectX 0xE1 6, IndirectY 0xF1 5;
    Sec "sec": Implied 0x38 2;
    Sed "sed": Implied 0xF8 2;
    Sei "sei": Implied 0x78 2;
    Sta "sta": ZeroPage 0x85 3, ZeroPageX 0x95 4, Absolute 0x8D 4, AbsoluteX 0x9D 5,
               AbsoluteY 0x99 5, IndirectX 0x81 6, IndirectY 0x91 6;
    Stx "stx": ZeroPage 0x86 3, ZeroPageY 0x96 4, Absolute 0x8E 4;
    Sty "sty": ZeroPage 0x84 3, ZeroPageX 0x94 4, Absolute 0x8C 4;
    Tax "tax": Implied 0xAA 2;
    Tay "tay": Implied 0xA8 2;
    Tsx "tsx": Implied 0xBA 2;
    Txa "txa": Implied 0x8A 2;
    Txs "txs": Implied 0x9A 2;
    Tya "tya": Implied 0x98 2;
}
