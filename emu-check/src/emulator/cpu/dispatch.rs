//! Turns the opcode table into code at compile time, with one function for each opcode.

use wtasm_chip::{Mnemonic, Mode, Opcode};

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

pub(super) struct Nibbles<const HIGH: u8, const LOW: u8>;

impl<const HIGH: u8, const LOW: u8> Nibbles<HIGH, LOW> {
    pub const BYTE: u8 = HIGH << 4 | LOW;
}

/// A `match` on a constant. Only the arm that is taken gets compiled: with a plain one, each opcode would
/// hand the optimizer the code of all the others, and the build would take many minutes.
macro_rules! select {
    ($constant:expr => { _ => $otherwise:expr $(,)? }) => { $otherwise };
    ($constant:expr => { $pattern:pat => $arm:expr, $($rest:tt)* }) => {
        if const { matches!($constant, $pattern) } { $arm } else { select!($constant => { $($rest)* }) }
    };
}

pub(super) use {dispatch, select};

/// An undocumented opcode never gets as far as needing this.
pub(super) const fn mnemonic(byte: u8) -> Mnemonic {
    if let Some(opcode) = Opcode::decode(byte) { opcode.mnemonic } else { Mnemonic::Nop }
}

pub(super) const fn mode(byte: u8) -> Mode {
    if let Some(opcode) = Opcode::decode(byte) { opcode.mode } else { Mode::Implied }
}
