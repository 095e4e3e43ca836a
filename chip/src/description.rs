//! Reads a chip's TOML description, and reports everything that is wrong with it.

use serde::Deserialize;
use toml::Spanned;
use wtasm_diag::{Diagnostic, FileId, Outcome, Sources, parse_toml};

use crate::{Access, Address, Bit, Chip, Memory, Register, Role, Timing, codes};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Description {
    name: Spanned<String>,
    #[serde(default)]
    description: String,
    clock_hz: Spanned<u32>,
    memory: Spanned<Memory>,
    vectors: Spanned<Vectors>,
    timing: Spanned<Timing>,
    #[serde(default)]
    register: Vec<RegisterEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Vectors {
    int0: Address,
    reset: Address,
    int1: Address,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RegisterEntry {
    name: Spanned<String>,
    address: Address,
    access: Access,
    role: Option<Role>,
    reset: Option<u8>,
    bits: String,
    #[serde(default)]
    description: String,
}

/// A fault: where, what, and what to do.
type Fault = (std::ops::Range<usize>, String, &'static str);

impl Chip {
    pub fn parse(sources: &Sources, file: FileId) -> Outcome<Self> {
        let mut description: Description = match parse_toml(sources, file) {
            Ok(description) => description,
            Err(error) => return Outcome::failed(vec![error]),
        };
        let mut faults = description.faults();
        let (memory, timing) = (*description.memory.get_ref(), *description.timing.get_ref());
        description.register.sort_by_key(|entry| (entry.address, !entry.access.is_readable()));
        let mut registers: Vec<Register> = Vec::with_capacity(description.register.len());
        for entry in description.register {
            let RegisterEntry { name, address, access, role, reset, bits: layout, description } = entry;
            let span = name.span();
            let register =
                Register { name: name.into_inner(), address, access, role, reset, description, layout };
            if let Some((cause, remedy)) = register_fault(&register, &registers, &memory, &timing) {
                faults.push((span, format!("register `{}` {cause}", register.name), remedy));
            }
            registers.push(register);
        }
        let Vectors { int0, reset, int1 } = description.vectors.into_inner();
        let chip = Self {
            name: description.name.into_inner().to_lowercase(),
            description: description.description,
            clock_hz: description.clock_hz.into_inner(),
            memory,
            timing,
            vectors: [int0, reset, int1],
            registers,
        };
        let report = |(span, cause, remedy): Fault| {
            Diagnostic::new(codes::CHIP_INVALID, cause).at(file.span(span)).help(remedy)
        };
        Outcome::new(chip, faults.into_iter().map(report).collect())
    }
}

impl Description {
    fn faults(&self) -> Vec<Fault> {
        let (memory, vectors, timing) =
            (self.memory.get_ref(), self.vectors.get_ref(), self.timing.get_ref());
        let periods = [timing.watchdog, timing.timer_tick, timing.h_gate, timing.v_count, timing.pwm_period];
        let mut periods = periods
            .into_iter()
            .chain([timing.adc_sample, timing.i2c_fast_bit, timing.i2c_slow_bit].into_iter().flatten());
        let requirements = [
            (
                is_identifier(self.name.get_ref()),
                self.name.span(),
                "the name can't be part of a symbol",
                "use letters, digits and `_`, starting with a letter",
            ),
            (
                (100_000..=100_000_000).contains(self.clock_hz.get_ref()),
                self.clock_hz.span(),
                "the clock is out of range",
                "give the CPU clock in Hz, from 100 kHz to 100 MHz",
            ),
            (
                memory.rom.last.0 == 0xFFFF && memory.rom.size() >= 256,
                self.memory.span(),
                "ROM doesn't cover the last page, where the vectors are",
                "end `rom` at 0xFFFF",
            ),
            (
                memory.ram.size() > 0 && memory.ram.last < memory.rom.first && memory.rom.first.page() > 1,
                self.memory.span(),
                "RAM is empty or not below ROM",
                "put `ram` first, and `rom` above page 1",
            ),
            (
                memory.ram.contains(memory.stack_address(memory.stack_top())),
                self.memory.span(),
                "there is no RAM for the stack",
                "let `ram` reach into page 1, or set `page_1_mirrors_page_0`",
            ),
            (
                !memory.page_1_mirrors_page_0 || memory.ram.last.page() == 0,
                self.memory.span(),
                "RAM reaches into the mirrored page",
                "end `ram` at 0x00FF, or clear `page_1_mirrors_page_0`",
            ),
            (
                [vectors.int0.0, vectors.reset.0, vectors.int1.0] == [0xFFFA, 0xFFFC, 0xFFFE],
                self.vectors.span(),
                "a 6502 doesn't fetch its vectors there",
                "use 0xFFFA, 0xFFFC and 0xFFFE",
            ),
            (
                periods.all(|period| (8..=1 << 32).contains(&period.0)),
                self.timing.span(),
                "a period is out of range",
                "give each in CPU cycles, from 8 to 2^32",
            ),
        ];
        let broken = requirements.into_iter().filter(|requirement| !requirement.0);
        broken.map(|(_, span, cause, remedy)| (span, cause.into(), remedy)).collect()
    }
}

fn register_fault(
    register: &Register,
    earlier: &[Register],
    memory: &Memory,
    timing: &Timing,
) -> Option<(&'static str, &'static str)> {
    let Register { address, access, .. } = *register;
    let shares_a_side = |other: &Register| {
        other.address == address
            && (other.access == access || [other.access, access].contains(&Access::ReadWrite))
    };
    let lacks_timing = match register.role {
        Some(Role::AdcData) => timing.adc_sample.is_none(),
        Some(Role::I2cControl) => timing.i2c_fast_bit.is_none() || timing.i2c_slow_bit.is_none(),
        _ => false,
    };
    Some(
        if !is_identifier(&register.name)
            || register.bits().any(|bit| matches!(bit, Bit::Named(name) if !is_identifier(name)))
        {
            ("has a name that can't be a symbol", "use letters, digits and `_`, starting with a letter")
        } else if register.bits().count() != 8 {
            ("doesn't have eight bits", "list bits 7 to 0, with `-` for one that has no function")
        } else if address.page() != 0 || memory.ram.contains(address) {
            ("is in RAM or outside the zero page", "correct its `address`")
        } else if earlier.iter().any(shares_a_side) {
            (
                "has the address and direction of another",
                "give one `access = \"read\"` and the other `\"write\"`",
            )
        } else if earlier.iter().any(|other| other.name == register.name && other.address != address) {
            ("has the name of one at another address", "rename one of them")
        } else if lacks_timing {
            (
                "belongs to a peripheral that has no timing",
                "add `adc_sample`, or `i2c_fast_bit` and `i2c_slow_bit`, to [timing]",
            )
        } else {
            return None;
        },
    )
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
}
