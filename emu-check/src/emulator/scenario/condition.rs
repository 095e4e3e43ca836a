//! What an `expect` says, and how to put that into words. `view` checks it against the board.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use wtasm_chip::Address;
use wtasm_chip::video::{Frequency, Polarity};
use wtasm_chip::wt6804::ROWS;
use wtasm_diag::Location;

use super::reader::Reader;
use super::values::{Place, Wanted, eeprom_size, hex, read_eeprom_bytes, read_some_bytes, require_osd};
use crate::emulator::cpu::flag;
use crate::emulator::node::{Item, Result, Value};
use crate::emulator::pins::Pin;
use crate::emulator::wave::Pattern;
use crate::emulator::{Bench, PinState};

#[derive(Debug)]
pub(super) struct Condition {
    pub location: Location,
    pub test: Test,
}

/// Each `String` is the subject, as a message names it.
#[derive(Debug)]
pub(super) enum Test {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Number(String, Probe, Wanted),
    Memory(String, Address, Vec<u8>),
    Eeprom(usize, Vec<u8>),
    Pin(String, Pin, WantedSignal),
    OsdIsOn(bool),
    OsdText { row: Option<usize>, text: String },
    Screenshot(Screenshot),
}

/// Where a number is taken from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Probe {
    Pwm(Address),
    Variable(Place),
    EepromWrites,
    /// 0 or 1.
    Interrupts(usize),
    WatchdogResets,
    Stack,
    Cycles,
    A,
    X,
    Y,
    Flag(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum WantedSignal {
    Exactly(PinState),
    Pulses(Frequency, Option<Polarity>),
}

#[derive(Debug)]
pub(super) struct Screenshot {
    pub path: PathBuf,
    /// Missing if the file is.
    pub png: Option<Arc<[u8]>>,
}

/// The key, the subject and the largest value of each number that needs no name.
const NUMBERS: [(&str, &str, Probe, u64); 9] = [
    ("eeprom_writes", "the count of EEPROM writes", Probe::EepromWrites, u64::MAX),
    ("int0", "the count of INT0", Probe::Interrupts(0), u64::MAX),
    ("int1", "the count of INT1", Probe::Interrupts(1), u64::MAX),
    ("watchdog_resets", "the count of watchdog resets", Probe::WatchdogResets, u64::MAX),
    ("stack", "the deepest stack", Probe::Stack, 0x100),
    ("cycles", "the count of cycles", Probe::Cycles, u64::MAX),
    ("a", "A", Probe::A, 0xFF),
    ("x", "X", Probe::X, 0xFF),
    ("y", "Y", Probe::Y, 0xFF),
];
const FLAGS: [(&str, u8); 4] = [
    ("carry", flag::CARRY),
    ("zero", flag::ZERO),
    ("negative", flag::NEGATIVE),
    ("overflow", flag::OVERFLOW),
];
const OTHER_KEYS: [&str; 8] = ["pwm", "pin", "var", "osd", "screenshot", "eeprom", "any", "not"];

impl Condition {
    pub fn read(table: Item<'_>, reader: &mut Reader<'_>) -> Result<Self> {
        let keys = [&OTHER_KEYS[..], &NUMBERS.map(|number| number.0), &FLAGS.map(|flag| flag.0)].concat();
        let entries = table.table(&keys)?.some_entries()?;
        Self::all(table, entries.map(|(key, value)| Self::read_entry(key, value, reader)))
    }

    /// This one and all within it.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match &self.test {
            Test::All(parts) | Test::Any(parts) => parts.as_slice(),
            Test::Not(part) => std::slice::from_ref(&**part),
            _ => &[],
        };
        inner.iter().flat_map(Self::parts).chain([self]).collect()
    }

    /// Whether it is about a moment, so that there is no waiting for it.
    pub fn is_fleeting(&self) -> bool {
        use Probe::{A, Cycles, Flag, X, Y};
        matches!(self.test, Test::Number(_, Cycles | A | X | Y | Flag(_), _))
    }

    /// The bytes of memory that it looks at.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        let (first, size) = match &self.test {
            Test::Number(_, Probe::Variable(place), _) => (place.address, place.size),
            Test::Memory(_, address, bytes) => (*address, bytes.len()),
            _ => (Address(0), 0),
        };
        (0..size as i32).map(move |offset| first.offset(offset))
    }

    fn all(item: Item<'_>, parts: impl Iterator<Item = Result<Self>>) -> Result<Self> {
        Ok(match <[Self; 1]>::try_from(parts.collect::<Result<Vec<_>>>()?) {
            Ok([only]) => only,
            Err(parts) => Self::at(item, Test::All(parts)),
        })
    }

    /// The key marks the place, since a value may stand far away, in an `each`.
    fn at(key: Item<'_>, test: Test) -> Self {
        Self { location: key.location(), test }
    }

    fn read_entry(key: Item<'_>, value: Item<'_>, reader: &mut Reader<'_>) -> Result<Self> {
        let (name, bench) = (key.text()?, reader.bench);
        let named = |read: fn(Item<'_>, Item<'_>, &Bench<'_>) -> Result<Test>| {
            let parts =
                value.some_entries()?.map(|(name, value)| Ok(Self::at(name, read(name, value, bench)?)));
            Self::all(value, parts)
        };
        match name {
            "osd" | "screenshot" => require_osd(key, bench)?,
            "eeprom_writes" => drop(eeprom_size(key, bench)?),
            _ => {}
        }
        let test = match name {
            "pwm" => return named(read_pwm),
            "pin" => return named(read_pin),
            "var" => return named(read_variable),
            "osd" => {
                return Self::all(value, value.some_items()?.map(|item| Ok(Self::at(key, read_osd(item)?))));
            }
            "screenshot" => Test::Screenshot(reader.screenshot(value)?),
            "eeprom" => read_eeprom_bytes(value, bench).map(|(at, bytes)| Test::Eeprom(at, bytes))?,
            "any" => {
                Test::Any(value.some_items()?.map(|item| Self::read(item, reader)).collect::<Result<_>>()?)
            }
            "not" => Test::Not(Box::new(Self::read(value, reader)?)),
            _ => match NUMBERS.iter().find(|number| number.0 == name) {
                Some(&(_, subject, probe, largest)) => {
                    Test::Number(subject.into(), probe, Wanted::read(value, largest)?)
                }
                None => {
                    let wanted = Wanted::OneOf(vec![value.flag()?.into()]);
                    Test::Number(format!("the {name} flag"), Probe::Flag(key.choose("flag", &FLAGS)?), wanted)
                }
            },
        };
        Ok(Self::at(key, test))
    }
}

fn read_pwm(name: Item<'_>, value: Item<'_>, bench: &Bench<'_>) -> Result<Test> {
    let probe = Probe::Pwm(name.choose("PWM", &bench.wiring.pwms)?);
    Ok(Test::Number(format!("the PWM `{}`", name.text()?), probe, Wanted::read(value, 0xFF)?))
}

fn read_pin(name: Item<'_>, value: Item<'_>, bench: &Bench<'_>) -> Result<Test> {
    let (pin, text) = (bench.wiring.pin(name)?, value.text()?);
    let (polarity, rest) = match text.split_at_checked(1) {
        Some(("+", rest)) => (Some(Polarity::Positive), rest),
        Some(("-", rest)) => (Some(Polarity::Negative), rest),
        _ => (None, text),
    };
    let wanted = if rest.starts_with(|first: char| first.is_ascii_digit()) {
        let frequency = rest.parse().map_err(|_| value.is_not("a frequency such as \"-31.5 kHz\""))?;
        WantedSignal::Pulses(frequency, polarity)
    } else {
        let steady = [PinState::Low, PinState::High, PinState::Pwm, PinState::Composite];
        let states = steady.into_iter().chain(Pattern::ALL.map(|pattern| PinState::Pattern(pattern.name())));
        let states: Vec<_> = states.map(|state| (state.to_string(), state)).collect();
        WantedSignal::Exactly(value.choose("signal", &states)?)
    };
    Ok(Test::Pin(format!("the pin `{}`", name.text()?), pin, wanted))
}

fn read_variable(name: Item<'_>, value: Item<'_>, bench: &Bench<'_>) -> Result<Test> {
    let (place, subject) = (Place::read(name, bench)?, format!("`{}`", name.text()?));
    Ok(match value.node.value {
        Value::Text(_) | Value::List(_) => {
            Test::Memory(subject, place.address, read_some_bytes(value, place.room)?)
        }
        _ => Test::Number(subject, Probe::Variable(place), Wanted::read(value, place.largest(name)?)?),
    })
}

fn read_osd(item: Item<'_>) -> Result<Test> {
    let (row, text) = match item.node.value {
        Value::Flag(on) => return Ok(Test::OsdIsOn(on)),
        Value::Table(_) => {
            let row = item.table(&["row", "text"])?.require("row")?.integer(0..=i64::from(ROWS) - 1)?;
            (Some(row as usize), item.require("text")?)
        }
        _ => (None, item),
    };
    let shown = match &text.node.value {
        Value::Integer(number) => number.to_string(),
        _ => text.text()?.to_owned(),
    };
    if shown.is_empty() { Err(text.empty()) } else { Ok(Test::OsdText { row, text: shown }) }
}

impl WantedSignal {
    pub fn accepts(self, state: PinState) -> bool {
        const TOLERANCE: f64 = 0.01;
        match (self, state) {
            (Self::Exactly(wanted), _) => wanted == state,
            (Self::Pulses(wanted, sign), PinState::Pulses(frequency, polarity)) => {
                (frequency.hz() - wanted.hz()).abs() <= wanted.hz() * TOLERANCE
                    && sign.is_none_or(|sign| sign == polarity)
            }
            _ => false,
        }
    }
}

/// What follows "expected".
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |parts: &[Self], word| parts.iter().map(Self::to_string).collect::<Vec<_>>().join(word);
        match &self.test {
            Test::All(parts) => f.write_str(&join(parts, " and ")),
            Test::Any(parts) => f.write_str(&join(parts, ", or ")),
            Test::Not(part) => match part.test {
                Test::All(_) | Test::Any(_) | Test::Not(_) => write!(f, "not ({part})"),
                _ => f.write_str(&part.to_string().replacen(" to ", " not to ", 1)),
            },
            Test::Number(subject, _, wanted) => write!(f, "{subject} to be {wanted}"),
            Test::Memory(subject, _, bytes) => write!(f, "{subject} to be {}", hex(bytes.clone())),
            Test::Eeprom(at, bytes) => write!(f, "the EEPROM at {at} to be {}", hex(bytes.clone())),
            Test::Pin(subject, _, WantedSignal::Exactly(state)) => write!(f, "{subject} to be {state}"),
            Test::Pin(subject, _, WantedSignal::Pulses(frequency, polarity)) => {
                let sign = polarity.map(|sign| sign.to_string()).unwrap_or_default();
                write!(f, "{subject} to be {sign}{frequency}")
            }
            Test::OsdIsOn(on) => write!(f, "the OSD to be {}", if *on { "on" } else { "off" }),
            Test::OsdText { row: Some(row), text } => write!(f, "row {row} of the OSD to show {text:?}"),
            Test::OsdText { text, .. } => write!(f, "the OSD to show {text:?}"),
            Test::Screenshot(screenshot) => write!(f, "the OSD to look like `{}`", screenshot.path.display()),
        }
    }
}
