//! Puts a fault into words: place, cause and remedy, with the time and the call chain.

mod edid;

pub(crate) use edid::edid_fault;
use wtasm_chip::{Address, Cycles, Role, Vector};
use wtasm_diag::Diagnostic;

use super::Bench;
use super::cpu::Purpose;
use super::fault::{Fault, UnknownValue, Wasteland};
use super::time::ChipTime;

/// Recursion makes long chains, of which the ends say enough.
const LONGEST_CHAIN: usize = 10;

pub(crate) struct Finding {
    pub fault: Fault,
    pub instruction: Address,
    pub time: Cycles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Caller {
    /// The address of the JSR.
    Call(Address),
    /// The address of the instruction that had to wait.
    Interrupt(Address),
}

pub(crate) fn diagnose(finding: &Finding, chain: &[Caller], bench: &Bench<'_>) -> Diagnostic {
    let Finding { fault, instruction, time } = finding;
    let (cause, remedy) = explain(fault, bench);
    let location = bench.location(*instruction);
    let mut diagnostic =
        Diagnostic::new(fault.code(), cause).maybe_at(location).address(*instruction).help(remedy);
    let is_vector = *instruction == bench.chip.vector(Vector::Reset);
    if let Some(text) = bench.instruction_text(*instruction).filter(|_| location.is_none() && !is_vector) {
        diagnostic = diagnostic.note(format!("the instruction at {instruction} is `{text}`"));
    }
    let other = match *fault {
        Fault::Unknown { user, purpose, .. } if user != *instruction => {
            Some((user, format!("{} depends on it", decided(purpose))))
        }
        Fault::WatchdogReset { last_write } => {
            last_write.map(|at| (at, "the last write to the watchdog".into()))
        }
        _ => None,
    };
    diagnostic = match other.map(|(address, text)| (bench.location(address), address, text)) {
        Some((Some(location), _, text)) => diagnostic.label(location, text),
        Some((None, address, text)) => diagnostic.note(format!("at {address}: {text}")),
        None => diagnostic,
    };
    diagnostic =
        diagnostic.note(format!("at {} of chip time (cycle {time})", ChipTime::describe(*time, bench.chip)));
    describe_chain(chain, *instruction, bench).into_iter().fold(diagnostic, Diagnostic::note)
}

fn describe_chain(chain: &[Caller], instruction: Address, bench: &Bench<'_>) -> Option<String> {
    let chain = chain.strip_prefix(&[Caller::Call(instruction)]).unwrap_or(chain);
    let describe = |caller: &Caller| {
        let (verb, address) = match *caller {
            Caller::Call(address) => ("called from", address),
            Caller::Interrupt(address) => ("interrupting", address),
        };
        let place =
            bench.location(address).map(|location| format!(" ({})", bench.sources.describe(location)));
        format!("{verb} {}{}", bench.name_of(address), place.unwrap_or_default())
    };
    let mut links: Vec<String> = chain.iter().map(describe).collect();
    if links.len() > LONGEST_CHAIN {
        let left_out = LONGEST_CHAIN / 2..links.len() - LONGEST_CHAIN / 2;
        links.splice(left_out.clone(), [format!("{} more", left_out.len())]);
    }
    (!links.is_empty()).then(|| format!("call chain: {}", links.join(", ")))
}

fn explain(fault: &Fault, bench: &Bench<'_>) -> (String, String) {
    let chip = bench.chip;
    let read = |address| chip.read_side(address).map_or("", |register| &register.name);
    let written = |address| chip.write_side(address).map_or("", |register| &register.name);
    let role = |role| chip.with_role(role).next().map_or("", |register| &register.name);
    let (cause, remedy): (String, &str) = match fault {
        Fault::ReadWriteOnly(at) => (
            format!("{} is read, but it can only be written", written(*at)),
            "keep a copy of its value in RAM, and read that",
        ),
        Fault::WriteReadOnly(at) => (
            format!("{} is written, but it can only be read", read(*at)),
            "remove the write, or correct its address",
        ),
        Fault::ReservedBits { address, value } => return reserved_bits(*address, *value, bench),
        Fault::PwmZero(at) => (
            format!("0 is written to {}, which makes its output unstable", written(*at)),
            "hold the value to 1 or more",
        ),
        Fault::Unmapped { address, writes } => {
            let verb = if *writes { "written" } else { "read" };
            let remedy = format!("check the address and its index; RAM is {}", chip.memory.ram);
            return (format!("{address} is {verb}, but the {} has nothing there", chip.title()), remedy);
        }
        Fault::RomWrite(at) => (
            format!("{} is written, but it is in ROM", bench.quoted(*at)),
            "put the variable in ZEROPAGE or BSS",
        ),
        Fault::StackPointerUnset(pointer) => {
            let remedy =
                format!("set the stack pointer first: `ldx #${:02X}`, then `txs`", chip.memory.stack_top());
            return (format!("a byte is pushed while S is ${pointer:02X}, where there is no RAM"), remedy);
        }
        Fault::StackLeavesRam(pointer) => (
            format!("the stack has grown out of RAM: S is ${pointer:02X}"),
            "look for recursion, or for a push with no pull",
        ),
        Fault::StackHitsVariable(at) => (
            format!("the stack has grown into the variable at {}", bench.quoted(*at)),
            "nest fewer calls or use less RAM, and look for a push with no pull",
        ),
        Fault::InterruptNotCleared(causes) => {
            let (cause, verb, register) = [
                ("/IRQ", "read", Role::InterruptStatus),
                ("the timer", "read", Role::Timer),
                ("the SYNC processor", "read", Role::SyncCount),
                ("I2C", "write", Role::I2cAddress),
            ][causes.trailing_zeros() as usize];
            let remedy = format!("{verb} {} in the handler, or disable that interrupt", role(register));
            return (
                format!(
                    "the INT1 handler returns again and again with the interrupt of {cause} still pending"
                ),
                remedy,
            );
        }
        Fault::IllegalOpcode(byte) => (
            format!("${byte:02X} is run, but it is no opcode of the NMOS 6502"),
            "use a documented instruction, or jump around this data",
        ),
        Fault::Runaway { target, into } => {
            let what = match into {
                Wasteland::Fill => "unused ROM",
                Wasteland::Data => "data",
                Wasteland::UnsetRam => "RAM that nothing has written",
                Wasteland::NoMemory => "a place with no memory",
            };
            let remedy = "end the code with a jump or a return, and check vectors, jump tables and the balance of the stack";
            (format!("the CPU runs into {what} at {}", bench.quoted(*target)), remedy)
        }
        Fault::JumpWrap(pointer) => (
            format!(
                "the pointer at {pointer} ends a page, so JMP takes its high byte from {}",
                pointer.offset(-0xFF)
            ),
            "move the pointer by a byte",
        ),
        Fault::Unknown { value, purpose, .. } => return unknown(*value, *purpose, bench),
        Fault::DecimalUnset => (
            "this depends on the D flag, which a reset leaves undefined".into(),
            "put `cld` at the start of the reset code",
        ),
        Fault::SyncControlUnset => {
            let cause = format!(
                "the SYNC processor is used, but {} has no reset value and is never written",
                role(Role::SyncControl)
            );
            (cause, "write it at start-up")
        }
        Fault::OsdUnset(what) => (
            format!("the OSD shows {what}, which nothing has set"),
            "clear the WT6804's RAM before switching it on",
        ),
        Fault::WatchdogReset { last_write } => {
            let since = if last_write.is_some() { "its last write" } else { "the reset" };
            let remedy = format!("write {} in the main loop and in every long wait", role(Role::Watchdog));
            let period = ChipTime::describe(chip.timing.watchdog, chip);
            return (format!("the watchdog resets the chip here, {period} after {since}"), remedy);
        }
        Fault::SyncReadOrder => {
            let (count, status) = (role(Role::SyncCount), role(Role::SyncStatus));
            let cause = format!(
                "a count is taken from {count} before {status}, and reading it wipes out the rest of the count"
            );
            return (cause, format!("read {status} first, once FRDY is set"));
        }
        Fault::DdcUnderrun => {
            let remedy = format!(
                "write {} on every INT0 in DDC1, within nine VSYNC pulses of 40 us",
                role(Role::DdcData)
            );
            return ("DDC1 needs its next byte, and the INT0 handler has not supplied it".into(), remedy);
        }
        Fault::DdcStall(time) => {
            let remedy = format!("enable IEN_D, and write {} on every INT0 in DDC2B", role(Role::DdcControl));
            return (
                format!(
                    "DDC has held SCL low for {}, waiting for the INT0 handler",
                    ChipTime::describe(*time, chip)
                ),
                remedy,
            );
        }
        Fault::EdidInvalid(cause) => {
            (cause.clone(), "check the EDID with `wtasm edid check`, and the handler that sends it")
        }
        Fault::EdidMismatch(cause) => {
            (cause.clone(), "check the INT0 handler: its table, its index, and that it sets ENACK")
        }
        Fault::Osd(violation) => (violation.cause.clone(), &violation.remedy),
    };
    (cause, remedy.into())
}

fn reserved_bits(address: Address, value: u8, bench: &Bench<'_>) -> (String, String) {
    let register = bench.chip.write_side(address);
    let (name, zeros, ones) =
        register.map_or(("", 0, 0), |side| (&side.name, side.must_be_zero(), side.must_be_one()));
    let bit = (value & zeros | !value & ones).checked_ilog2().unwrap_or(0);
    let cause = format!("${value:02X} is written to {name}, whose bit {bit} must be {}", ones >> bit & 1);
    (cause, format!("write ${:02X}", value & !zeros | ones))
}

fn unknown(value: UnknownValue, purpose: Purpose, bench: &Bench<'_>) -> (String, String) {
    let address = match value {
        UnknownValue::Cpu(name) => {
            return (
                format!("{} depends on {name}, which has had no value since the reset", decided(purpose)),
                "set it first".into(),
            );
        }
        UnknownValue::Memory(address) => address,
    };
    let Some(register) = bench.chip.read_side(address) else {
        let cause = format!("{} is read before anything has written it", bench.quoted(address));
        return (cause, "give it a value at start-up: RAM wakes up with any".into());
    };
    let remedy = match register.role {
        Some(Role::SyncCount) => "wait for FRDY first",
        Some(Role::AdcData) => "enable the converter, and wait for its first sample",
        Some(Role::I2cStatus) => "look at ACK only after a byte",
        _ => "write it first",
    };
    (format!("{} is read before it holds a value", register.name), remedy.into())
}

fn decided(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::Branch => "this branch",
        Purpose::Address => "this instruction's address",
        Purpose::Jump => "the target of this jump",
        Purpose::StackPointer => "the stack pointer",
        Purpose::InterruptMask => "the I flag",
        Purpose::DecimalMode => "this sum",
        Purpose::RegisterWrite => "this write to a register",
    }
}
