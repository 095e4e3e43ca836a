//! The ways in which running firmware breaks a rule. `rules` puts them into words.

use wtasm_chip::{Address, Cycles};
use wtasm_diag::{Code, codes};

use super::cpu::Purpose;
use crate::wt6804::Violation;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    ReadWriteOnly(Address),
    WriteReadOnly(Address),
    ReservedBits {
        address: Address,
        value: u8,
    },
    PwmZero(Address),
    Unmapped {
        address: Address,
        writes: bool,
    },
    RomWrite(Address),
    StackPointerUnset(u8),
    StackLeavesRam(u8),
    StackHitsVariable(Address),
    /// The causes, as `Interrupts::int1_causes` gives them.
    InterruptNotCleared(u8),
    IllegalOpcode(u8),
    Runaway {
        target: Address,
        into: Wasteland,
    },
    JumpWrap(Address),
    /// `user` is the instruction whose effect depends on the value.
    Unknown {
        value: UnknownValue,
        user: Address,
        purpose: Purpose,
    },
    DecimalUnset,
    SyncControlUnset,
    OsdUnset(String),
    WatchdogReset {
        last_write: Option<Address>,
    },
    SyncReadOrder,
    DdcUnderrun,
    DdcStall(Cycles),
    EdidInvalid(String),
    EdidMismatch(String),
    Osd(Violation),
}

/// Where a value comes from that nothing has set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnknownValue {
    Memory(Address),
    Cpu(&'static str),
}

/// What is no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wasteland {
    Fill,
    Data,
    UnsetRam,
    NoMemory,
}

impl Fault {
    pub fn code(&self) -> Code {
        match self {
            Self::ReadWriteOnly(_) => codes::READ_WRITE_ONLY,
            Self::WriteReadOnly(_) => codes::WRITE_READ_ONLY,
            Self::ReservedBits { .. } => codes::RESERVED_BITS,
            Self::PwmZero(_) => codes::PWM_ZERO,
            Self::Unmapped { .. } => codes::UNMAPPED_ACCESS,
            Self::RomWrite(_) => codes::ROM_WRITE,
            Self::StackPointerUnset(_) => codes::STACK_POINTER_UNSET,
            Self::StackLeavesRam(_) | Self::StackHitsVariable(_) => codes::STACK_OVERFLOW,
            Self::InterruptNotCleared(_) => codes::INTERRUPT_NOT_CLEARED,
            Self::IllegalOpcode(_) => codes::ILLEGAL_OPCODE,
            Self::Runaway { .. } => codes::RUNAWAY,
            Self::JumpWrap(_) => codes::JMP_INDIRECT_WRAP,
            Self::Unknown { .. } => codes::UNINIT_READ,
            Self::DecimalUnset => codes::DECIMAL_FLAG_UNSET,
            Self::SyncControlUnset | Self::OsdUnset(_) => crate::codes::UNINIT_HARDWARE,
            Self::WatchdogReset { .. } => codes::WATCHDOG_RESET,
            Self::SyncReadOrder => codes::SYNC_READ_ORDER,
            Self::DdcUnderrun => codes::DDC_UNDERRUN,
            Self::DdcStall(_) => codes::DDC_STALL,
            Self::EdidInvalid(_) => codes::EDID_INVALID,
            Self::EdidMismatch(_) => codes::EDID_MISMATCH,
            Self::Osd(_) => codes::OSD_PROTOCOL,
        }
    }

    /// Whether all that the firmware does afterwards would be a consequence of it.
    pub fn derails(&self) -> bool {
        matches!(
            self,
            Self::StackPointerUnset(_)
                | Self::StackLeavesRam(_)
                | Self::StackHitsVariable(_)
                | Self::Runaway { .. }
                | Self::JumpWrap(_)
                | Self::WatchdogReset { .. }
                | Self::Unknown { purpose: Purpose::Jump | Purpose::StackPointer | Purpose::Address, .. }
        )
    }
}
