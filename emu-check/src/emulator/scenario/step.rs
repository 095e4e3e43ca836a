//! One step of a scenario, as it is written.

use wtasm_chip::{Address, Cycles};
use wtasm_diag::Location;

use super::condition::Condition;
use super::exchange::Exchange;
use super::reader::Reader;
use super::values::{Place, eeprom_size, read_byte, read_eeprom_bytes, read_some_bytes, require_osd};
use crate::emulator::Bench;
use crate::emulator::board::{Device, Video};
use crate::emulator::mcu::Adc;
use crate::emulator::node::{Item, Result, Value};
use crate::emulator::pins::Pin;
use crate::emulator::wiring::{Source, read_source, read_video};

/// Long enough for any debouncing, and too short for a key to repeat.
const KEY_SECONDS: f64 = 0.1;
/// How long `reach` and `call` wait by default.
const PATIENCE_SECONDS: f64 = 1.0;
const MOST_PRESSES: i64 = 10_000;

/// A step is of the first of these kinds that it has as a key.
const VERBS: [&str; 16] = [
    "wait", "video", "press", "hold", "release", "power", "plug", "unplug", "set", "reach", "call", "edid",
    "ddc_ci", "ddc", "i2c", "expect",
];

#[derive(Debug)]
pub(super) struct Step {
    pub location: Location,
    /// The values of the `each` steps around it.
    pub case: Option<String>,
    pub action: Action,
}

#[derive(Debug)]
pub(super) enum Action {
    Wait(Cycles),
    Change(Vec<Change>),
    Press { keys: Vec<usize>, down: Cycles, up: Cycles, times: u64 },
    Power(Power),
    Expect(Condition, Timing),
    Reach { address: Address, within: Cycles },
    Call(Call),
    Exchange(Box<Exchange>),
}

/// Something that is done to the board in no time.
#[derive(Debug)]
pub(super) enum Change {
    Video(Video),
    Key(usize, bool),
    Plugged(Device, bool),
    Pin(Pin, Source),
    Adc(usize, u8),
    Ram(Address, Vec<u8>),
    Eeprom(usize, Vec<u8>),
    EepromFill(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Power {
    On,
    Off,
    Cycle,
    Low,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Timing {
    Now,
    Within(Cycles),
    Throughout(Cycles),
}

#[derive(Debug)]
pub(super) struct Call {
    pub routine: Address,
    /// A, X and Y.
    pub registers: [Option<u8>; 3],
    pub carry: Option<bool>,
    pub within: Cycles,
    pub expect: Option<Condition>,
}

impl Step {
    pub fn read(step: Item<'_>, case: Option<String>, reader: &mut Reader<'_>) -> Result<Self> {
        let Some((verb, object)) = VERBS.iter().find_map(|&verb| Some((verb, step.get(verb)?))) else {
            step.table(&VERBS)?;
            return Err(step.empty());
        };
        let options: &[&str] = match verb {
            "edid" | "ddc_ci" | "ddc" | "i2c" => {
                let action = Action::Exchange(Box::new(Exchange::read(verb, step, reader.bench)?));
                return Ok(Self { location: step.location(), case, action });
            }
            "press" => &["for", "times"],
            "reach" => &["within"],
            "call" => &["a", "x", "y", "carry", "within", "expect"],
            "expect" => &["within", "for"],
            _ => &[],
        };
        let is_second_verb =
            |other: &&str| *other != verb && !options.contains(other) && step.get(other).is_some();
        if let Some(other) = VERBS.into_iter().find(is_second_verb) {
            return Err(
                step.invalid(format!("this step has both `{verb}` and `{other}`"), "make it two steps")
            );
        }
        step.table(&[&[verb], options].concat())?;
        Ok(Self { location: step.location(), case, action: Action::read(verb, object, step, reader)? })
    }

    pub fn expects_something(&self) -> bool {
        match &self.action {
            Action::Expect(..) | Action::Reach { .. } => true,
            Action::Call(call) => call.expect.is_some(),
            Action::Exchange(exchange) => exchange.expects_something(),
            _ => false,
        }
    }

    pub fn least_time(&self) -> Cycles {
        match self.action {
            Action::Wait(time) | Action::Expect(_, Timing::Throughout(time)) => time,
            Action::Press { down, up, times, .. } => (down + up) * times,
            _ => Cycles(0),
        }
    }
}

impl Action {
    fn read(verb: &str, object: Item<'_>, step: Item<'_>, reader: &mut Reader<'_>) -> Result<Self> {
        let (bench, chip) = (reader.bench, reader.bench.chip);
        let time = |key, default| step.get(key).map_or(Ok(chip.cycles(default)), |item| item.time(chip));
        Ok(match verb {
            "wait" => Self::Wait(object.time(chip)?),
            "video" => Self::Change(vec![Change::Video(read_video(object)?)]),
            "press" => Self::Press {
                keys: read_keys(object, bench)?,
                down: time("for", KEY_SECONDS)?,
                up: chip.cycles(KEY_SECONDS),
                times: step.optional("times", |times| times.integer(0..=MOST_PRESSES))?.unwrap_or(1) as u64,
            },
            "hold" | "release" => Self::Change(
                read_keys(object, bench)?.iter().map(|&key| Change::Key(key, verb == "hold")).collect(),
            ),
            "power" => {
                let states =
                    [("on", Power::On), ("off", Power::Off), ("cycle", Power::Cycle), ("low", Power::Low)];
                Self::Power(object.choose("state of power", &states)?)
            }
            "plug" | "unplug" => {
                Self::Change(vec![Change::Plugged(read_device(object, bench)?, verb == "plug")])
            }
            "set" => Self::Change(read_changes(object, bench)?),
            "reach" => Self::Reach {
                address: Place::read(object, bench)?.address,
                within: time("within", PATIENCE_SECONDS)?,
            },
            "call" => Self::Call(Call {
                routine: Place::read(object, bench)?.address,
                registers: [
                    step.optional("a", read_byte)?,
                    step.optional("x", read_byte)?,
                    step.optional("y", read_byte)?,
                ],
                carry: step.optional("carry", Item::flag)?,
                within: time("within", PATIENCE_SECONDS)?,
                expect: step.optional("expect", |table| Condition::read(table, reader))?,
            }),
            _ => read_expectation(object, step, reader)?,
        })
    }
}

fn read_expectation(table: Item<'_>, step: Item<'_>, reader: &mut Reader<'_>) -> Result<Action> {
    let (condition, chip) = (Condition::read(table, reader)?, reader.bench.chip);
    let timing = match (step.get("within"), step.get("for")) {
        (None, None) => return Ok(Action::Expect(condition, Timing::Now)),
        (Some(time), None) => Timing::Within(time.time(chip)?),
        (None, Some(time)) => Timing::Throughout(time.time(chip)?),
        _ => return Err(step.invalid("this step has both `within` and `for`", "make it two steps")),
    };
    if let Some(part) = condition.parts().into_iter().find(|part| part.is_fleeting()) {
        let cause = "registers, flags and cycles can only be expected at one moment";
        return Err(step
            .invalid(cause, "put this after a `reach` or in a `call`, with no time")
            .at(part.location));
    }
    Ok(Action::Expect(condition, timing))
}

fn read_keys(names: Item<'_>, bench: &Bench<'_>) -> Result<Vec<usize>> {
    let keys: Vec<_> = bench.wiring.keys.iter().map(|key| &key.name).zip(0..).collect();
    names.some_items()?.map(|name| name.choose("key", &keys)).collect()
}

fn read_device(name: Item<'_>, bench: &Bench<'_>) -> Result<Device> {
    let device = name.choose("device", &[("eeprom", Device::Eeprom), ("osd", Device::Osd)])?;
    match device {
        Device::Eeprom => eeprom_size(name, bench).map(|_| device),
        Device::Osd => require_osd(name, bench).map(|()| device),
    }
}

fn read_changes(table: Item<'_>, bench: &Bench<'_>) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for (kind, entries) in table.table(&["pin", "adc", "var", "eeprom"])?.some_entries()? {
        if kind.text()? == "eeprom" {
            changes.push(read_eeprom_change(entries, bench)?);
            continue;
        }
        for (name, value) in entries.some_entries()? {
            changes.push(match kind.text()? {
                "pin" => Change::Pin(bench.wiring.free_pin(name)?, read_source(value)?),
                "adc" => Change::Adc(
                    bench.wiring.adc_channel(name)?,
                    value.integer(0..=Adc::FULL_SCALE.into())? as u8,
                ),
                _ => read_ram_change(name, value, bench)?,
            });
        }
    }
    Ok(changes)
}

fn read_eeprom_change(table: Item<'_>, bench: &Bench<'_>) -> Result<Change> {
    match table.table(&["at", "bytes", "fill"])?.optional("fill", read_byte)? {
        Some(byte) => Ok(Change::EepromFill(eeprom_size(table.table(&["fill"])?, bench).map(|_| byte)?)),
        None => read_eeprom_bytes(table, bench).map(|(at, bytes)| Change::Eeprom(at, bytes)),
    }
}

fn read_ram_change(name: Item<'_>, value: Item<'_>, bench: &Bench<'_>) -> Result<Change> {
    let place = Place::read(name, bench)?;
    if !bench.chip.memory.ram.contains(place.address) {
        return Err(name.invalid(format!("`{}` is in ROM", name.text()?), "name a variable"));
    }
    let bytes = match value.node.value {
        Value::Integer(_) => {
            value.integer(0..=place.largest(name)? as i64)?.to_le_bytes()[..place.size].to_vec()
        }
        _ => read_some_bytes(value, place.room)?,
    };
    Ok(Change::Ram(place.address, bytes))
}
