//! The values that steps are written with: numbers to match, bytes, and the firmware's names.

use std::fmt;

use wtasm_chip::Address;
use wtasm_diag::did_you_mean;

use crate::emulator::Bench;
use crate::emulator::node::{Item, Result};

pub(super) const MOST_BYTES: usize = 4096;

/// The numbers that an expectation accepts.
#[derive(Debug)]
pub(super) enum Wanted {
    OneOf(Vec<u64>),
    Between { least: Option<u64>, most: Option<u64> },
    Masked { mask: u64, value: u64 },
}

impl Wanted {
    pub fn read(item: Item<'_>, largest: u64) -> Result<Self> {
        let number = |item: Item<'_>| Ok(item.integer(0..=largest.try_into().unwrap_or(i64::MAX))? as u64);
        if !item.is_table() {
            return Ok(Self::OneOf(vec![number(item)?]));
        }
        item.table(&["min", "max", "one_of", "mask", "value"])?.some_entries().map(drop)?;
        let wanted = if let Some(list) = item.get("one_of") {
            item.table(&["one_of"])?;
            Self::OneOf(list.some_items()?.map(number).collect::<Result<_>>()?)
        } else if let Some(mask) = item.get("mask") {
            let value = number(item.table(&["mask", "value"])?.require("value")?)?;
            Self::Masked { mask: number(mask)?, value }
        } else {
            item.table(&["min", "max"])?;
            Self::Between { least: item.optional("min", number)?, most: item.optional("max", number)? }
        };
        match wanted {
            Self::Between { least: Some(least), most: Some(most) } if least > most => {
                Err(item.invalid("`min` is above `max`", "swap them"))
            }
            Self::Masked { mask, value } if value & !mask != 0 => {
                Err(item.invalid("`value` has bits outside `mask`", "clear them, or widen the mask"))
            }
            wanted => Ok(wanted),
        }
    }

    pub fn accepts(&self, Reading { value, unknown }: Reading) -> bool {
        match *self {
            Self::OneOf(ref numbers) => unknown == 0 && numbers.contains(&value),
            Self::Between { least, most } => {
                unknown == 0 && (least.unwrap_or(0)..=most.unwrap_or(u64::MAX)).contains(&value)
            }
            Self::Masked { mask, value: bits } => unknown & mask == 0 && value & mask == bits,
        }
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OneOf(ref numbers) => {
                f.write_str(&numbers.iter().map(u64::to_string).collect::<Vec<_>>().join(" or "))
            }
            Self::Between { least: Some(least), most: Some(most) } => write!(f, "from {least} to {most}"),
            Self::Between { most: Some(most), .. } => write!(f, "at most {most}"),
            Self::Between { least, .. } => write!(f, "at least {}", least.unwrap_or(0)),
            Self::Masked { mask, value } => write!(f, "${value:02X} in the bits ${mask:02X}"),
        }
    }
}

/// A number taken from the board, with the mask of the bits that nothing has set.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub value: u64,
    pub unknown: u64,
}

impl From<u64> for Reading {
    fn from(value: u64) -> Self {
        Self { value, unknown: 0 }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { unknown: 1.., .. } => f.write_str("not set"),
            Self { value: value @ ..10, .. } => write!(f, "{value}"),
            Self { value, .. } => write!(f, "{value} (${value:02X})"),
        }
    }
}

pub(super) fn read_byte(item: Item<'_>) -> Result<u8> {
    Ok(item.integer(0..=0xFF)? as u8)
}

/// `[1, 2]` or `"01 02"`.
pub(super) fn read_bytes(item: Item<'_>, most: usize) -> Result<Vec<u8>> {
    let bytes: Vec<u8> = match item.text() {
        Ok(text) => {
            let byte = |pair: &[u8]| match *pair {
                [high, low] => {
                    Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
                }
                _ => None,
            };
            let pairs = text.split_whitespace().flat_map(|word| word.as_bytes().chunks(2));
            pairs
                .map(byte)
                .collect::<Option<_>>()
                .ok_or_else(|| item.is_not("bytes in hex, such as \"00 FF\""))?
        }
        Err(_) => item.items().map(read_byte).collect::<Result<_>>()?,
    };
    if bytes.len() > most {
        let cause = format!("these are {} bytes, and there is room for {most}", bytes.len());
        return Err(item.invalid(cause, "leave some out"));
    }
    Ok(bytes)
}

pub(super) fn hex(bytes: impl IntoIterator<Item = impl Into<Option<u8>>>) -> String {
    let pair = |byte: Option<u8>| byte.map_or("??".into(), |byte| format!("{byte:02X}"));
    format!("[{}]", bytes.into_iter().map(|byte| pair(byte.into())).collect::<Vec<_>>().join(" "))
}

/// A place in RAM or ROM.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub address: Address,
    pub size: usize,
    /// The bytes from there to the end of that memory.
    pub room: usize,
}

impl Place {
    const WIDEST_NUMBER: usize = 4;

    /// `name`, `name+2` or `$80`.
    pub fn read(item: Item<'_>, bench: &Bench<'_>) -> Result<Self> {
        let number = |text: &str| {
            let text = text.trim();
            text.strip_prefix('$').map_or(text.parse(), |digits| u16::from_str_radix(digits, 16)).ok()
        };
        let text = item.text()?;
        let (name, offset) = text.split_once('+').map_or((text, None), |(name, by)| (name.trim(), Some(by)));
        let (base, size) = match number(name) {
            Some(address) => (address.into(), 1),
            None => symbol(name, item, bench)?,
        };
        let distance =
            offset.map_or(Some(0), number).ok_or_else(|| item.is_not("`name` or `name+number`"))?;
        let memory = &bench.chip.memory;
        let place = u16::try_from(base.saturating_add(distance.into())).ok().and_then(|address| {
            let address = memory.unmirror(Address(address));
            let range = [memory.ram, memory.rom].into_iter().find(|range| range.contains(address))?;
            let room = usize::from(range.last.0 - address.0) + 1;
            Some(Self { address, size: if offset.is_some() { 1 } else { size.clamp(1, room) }, room })
        });
        place.ok_or_else(|| {
            item.invalid(format!("`{text}` is in neither RAM nor ROM"), "name a variable or a label")
        })
    }

    /// The largest number that it holds.
    pub fn largest(self, name: Item<'_>) -> Result<u64> {
        if self.size <= Self::WIDEST_NUMBER {
            return Ok((1 << (8 * self.size)) - 1);
        }
        let text = name.text()?;
        let remedy = format!("give bytes such as \"01 02\", or name one byte as \"{text}+0\"");
        Err(name.invalid(format!("`{text}` has {} bytes, too many for a number", self.size), remedy))
    }
}

fn symbol(name: &str, item: Item<'_>, bench: &Bench<'_>) -> Result<(i64, usize)> {
    let Some(program) = bench.program else {
        let remedy = "test the project or its ELF, or give an address such as \"$80\"";
        return Err(item.invalid(format!("an image has no names, so `{name}` is unknown"), remedy));
    };
    let found = program.symbol(name).map(|symbol| (symbol.value, symbol.size as usize));
    found.ok_or_else(|| {
        let names = || program.symbols.iter().map(|symbol| symbol.name.as_str());
        let scoped = names().find(|full| full.rsplit("::").next() == Some(name));
        let remedy =
            scoped.map(|full| format!("did you mean `{full}`?")).or_else(|| did_you_mean(name, names()));
        let remedy = remedy
            .unwrap_or_else(|| "check the name, and that something uses it: unused code is dropped".into());
        item.invalid(format!("the firmware has no `{name}`"), remedy)
    })
}

/// `{ at = 16, bytes = "01 02" }`.
pub(super) fn read_eeprom_bytes(item: Item<'_>, bench: &Bench<'_>) -> Result<(usize, Vec<u8>)> {
    let size = eeprom_size(item, bench)?;
    let at = item.table(&["at", "bytes"])?.optional("at", |at| at.integer(0..=size as i64 - 1))?.unwrap_or(0);
    Ok((at as usize, read_some_bytes(item.require("bytes")?, size - at as usize)?))
}

pub(super) fn read_some_bytes(item: Item<'_>, most: usize) -> Result<Vec<u8>> {
    Some(read_bytes(item, most)?).filter(|bytes| !bytes.is_empty()).ok_or_else(|| item.empty())
}

pub(super) fn eeprom_size(user: Item<'_>, bench: &Bench<'_>) -> Result<usize> {
    let size = bench.wiring.eeprom.as_ref().map(|part| part.size);
    size.ok_or_else(|| {
        user.invalid("the board has no EEPROM", "add `eeprom = \"24C04\"` to [board] in wtasm.toml")
    })
}

pub(super) fn require_osd(user: Item<'_>, bench: &Bench<'_>) -> Result<()> {
    if bench.wiring.has_osd { Ok(()) } else { Err(user.invalid("the board has no OSD", NAME_THE_BUS)) }
}

pub(super) const NAME_THE_BUS: &str = "add `i2c = { scl = \"PB4\", sda = \"PB5\" }` to [board] in wtasm.toml";
