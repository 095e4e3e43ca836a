//! The manifest's `[board]` section: what is wired to which pin.

mod values;

use std::collections::BTreeMap;

pub(crate) use values::{read_frequency, read_source, read_video};
use wtasm_chip::video::{Frequency, Wt8043Pin};
use wtasm_chip::{Address, Chip, Role};
use wtasm_diag::{Diagnostic, FileId, Location, Outcome};

use super::board::{EepromPart, Video};
use super::i2c::BusPins;
use super::mcu::Adc;
use super::node::{Item, Node, Result};
use super::pins::{Pin, Pinout};
use crate::codes;

/// The section as it was written. [`Wiring::new`] checks it against the chip.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(transparent)]
pub struct BoardSection(Node);

/// A board for one chip.
#[derive(Clone, Debug)]
pub struct Wiring {
    pub(crate) video: Video,
    int0: Int0Reading,
    pub(crate) bus: Option<BusPins>,
    pub(crate) has_osd: bool,
    pub(crate) eeprom: Option<EepromPart>,
    pub(crate) keys: Vec<Key>,
    pub(crate) sources: BTreeMap<Pin, Source>,
    /// Pins and PWMs under the chip's names, and then under the board's labels.
    pub(crate) pins: Vec<(String, Pin)>,
    pub(crate) pwms: Vec<(String, Address)>,
    /// What drives each pin from outside, and where that is said.
    drivers: BTreeMap<Pin, (Driver, Location)>,
}

/// Whether the I flag holds INT0 off too. The datasheets don't say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Int0Reading {
    Unmasked,
    Masked,
    /// A single run takes the first.
    Both,
}

impl Int0Reading {
    pub const ALL: [Self; 3] = [Self::Unmasked, Self::Masked, Self::Both];

    pub fn name(self) -> &'static str {
        ["unmasked", "masked", "both"][self as usize]
    }
}

/// A key pulls its pin to a level of the ADC's scale: 0, unless it is on a ladder.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub name: String,
    pub pin: Pin,
    pub level: u8,
}

/// What drives an input pin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Level(bool),
    Hsync,
    Vsync,
    Clock(Frequency),
    Wt8043(Wt8043Pin),
    Wt8043H,
    Wt8043V,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Driver {
    /// Keys at different levels can share a pin.
    Ladder,
    /// A scenario may change it.
    Fixed,
    Part(String),
}

const KEYS: &[&str] = &["video", "int0", "i2c", "osd", "eeprom", "keys", "wt8043", "pins", "labels"];

impl Wiring {
    /// The board of firmware that has no manifest: VGA, and a WT6804 if the chip has an I2C master.
    pub fn standard(chip: &Chip) -> Self {
        let bus = chip.has(Role::I2cControl).then_some(BusPins::ON_CHIP);
        let pwms = chip.with_role(Role::Pwm).filter(|register| register.access.is_writable());
        Self {
            video: Video::default(),
            int0: Int0Reading::Unmasked,
            bus,
            has_osd: bus.is_some(),
            eeprom: None,
            keys: Vec::new(),
            sources: BTreeMap::new(),
            pins: Pinout::names(chip),
            pwms: pwms.map(|register| (register.name.clone(), register.address)).collect(),
            drivers: BTreeMap::new(),
        }
    }

    /// The board that the manifest `file` describes.
    pub fn new(section: &BoardSection, file: FileId, chip: &Chip) -> Outcome<Self> {
        let mut wiring = Self::standard(chip);
        let board = Item { node: &section.0, file };
        let mut errors = Vec::from_iter(board.table(KEYS).err());
        type Reader = fn(&mut Wiring, Item<'_>, Item<'_>) -> Result<()>;
        let lists: [(&str, Reader); 4] = [
            ("labels", Self::add_label),
            ("keys", Self::add_key),
            ("wt8043", Self::add_wt8043),
            ("pins", Self::add_source),
        ];
        for (list, add) in lists {
            match board.optional(list, Item::entries) {
                Ok(entries) => errors.extend(
                    entries
                        .into_iter()
                        .flatten()
                        .filter_map(|(key, value)| add(&mut wiring, key, value).err()),
                ),
                Err(error) => errors.push(error),
            }
        }
        errors.extend(wiring.set_options(board, chip).err());
        errors.extend(wiring.set_bus(board, chip).err());
        Outcome::new(wiring, errors)
    }

    pub fn set_int0(&mut self, reading: Int0Reading) {
        self.int0 = reading;
    }

    pub fn int0(&self) -> Int0Reading {
        self.int0
    }

    pub(crate) fn int0_is_masked(&self) -> bool {
        self.int0 == Int0Reading::Masked
    }

    /// This board once for each reading of INT0 that it is to be run with.
    pub fn readings(&self) -> Vec<Self> {
        let readings = match &self.int0 {
            Int0Reading::Both => &[Int0Reading::Unmasked, Int0Reading::Masked],
            only => std::slice::from_ref(only),
        };
        readings.iter().map(|&int0| Self { int0, ..self.clone() }).collect()
    }

    pub fn has_osd(&self) -> bool {
        self.has_osd
    }

    /// Replaces the video source by a named mode, or by `none`.
    pub fn set_video(&mut self, name: &str) -> std::result::Result<(), Diagnostic> {
        self.video = values::named_video(name)?;
        Ok(())
    }

    pub(crate) fn pin(&self, name: Item<'_>) -> Result<Pin> {
        name.choose("pin", &self.pins)
    }

    /// A pin that a scenario may drive, because no part does.
    pub(crate) fn free_pin(&self, name: Item<'_>) -> Result<Pin> {
        let pin = self.pin(name)?;
        match self.drivers.get(&pin) {
            Some((Driver::Part(_), _)) => Err(self.conflict(pin, name)),
            _ => Ok(pin),
        }
    }

    /// The converter on a pin.
    pub(crate) fn adc_channel(&self, name: Item<'_>) -> Result<usize> {
        let pin = self.pin(name)?;
        let is_on = |channel: &usize| self.pins.contains(&(format!("AD{channel}"), pin));
        (0..Pin::ADC.len()).find(is_on).ok_or_else(|| {
            name.invalid(format!("{pin} has no A/D converter"), "use `AD0` or `AD1`, on a chip that has them")
        })
    }

    fn set_options(&mut self, board: Item<'_>, chip: &Chip) -> Result<()> {
        self.video = board.optional("video", read_video)?.unwrap_or(self.video);
        let readings = Int0Reading::ALL.map(|reading| (reading.name(), reading));
        self.int0 = board.optional("int0", |item| item.choose("reading", &readings))?.unwrap_or(self.int0);
        self.eeprom = board.optional("eeprom", |item| values::read_eeprom(item, chip))?;
        Ok(())
    }

    /// The on-chip master's pins are the bus, unless the board has other uses for them and nothing needs one.
    fn set_bus(&mut self, board: Item<'_>, chip: &Chip) -> Result<()> {
        let osd = board.optional("osd", Item::flag)?;
        let needed_by = board.get("eeprom").or(board.get("osd").filter(|_| osd == Some(true)));
        let (bus, places) = match (board.get("i2c"), needed_by) {
            (Some(i2c), _) => {
                let [scl, sda] = [i2c.table(&["scl", "sda"])?.require("scl")?, i2c.require("sda")?];
                (Some(BusPins { scl: self.pin(scl)?, sda: self.pin(sda)? }), [Some(scl), Some(sda)])
            }
            (None, Some(device)) if self.bus.is_none() => {
                let cause =
                    format!("the {} has no I2C master, and no pins are named for the bus", chip.title());
                return Err(device.invalid(cause, "add `i2c = { scl = \"PB4\", sda = \"PB5\" }` to [board]"));
            }
            (None, Some(device)) => (self.bus, [Some(device); 2]),
            (None, None) => (
                self.bus.filter(|bus| !bus.both().iter().any(|pin| self.drivers.contains_key(&pin))),
                [None; 2],
            ),
        };
        (self.bus, self.has_osd) = (bus, bus.is_some() && osd != Some(false));
        if let (Some(bus), [Some(scl), Some(sda)]) = (bus, places) {
            self.claim(bus.scl, Driver::Part("the I2C clock".into()), scl)?;
            self.claim(bus.sda, Driver::Part("the I2C data line".into()), sda)?;
        }
        Ok(())
    }

    fn add_label(&mut self, label: Item<'_>, target: Item<'_>) -> Result<()> {
        let name = label.text()?.to_owned();
        if label.choose("", &self.pins).is_ok() || label.choose("", &self.pwms).is_ok() {
            return Err(
                label.invalid(format!("`{name}` already names a pin or a PWM"), "choose another label")
            );
        }
        match target.choose("PWM", &self.pwms) {
            Ok(address) => self.pwms.push((name, address)),
            Err(error) if target.text()?.to_uppercase().starts_with("DA") => return Err(error),
            Err(_) => self.pins.push((name, self.pin(target)?)),
        }
        Ok(())
    }

    fn add_key(&mut self, name: Item<'_>, place: Item<'_>) -> Result<()> {
        let name = name.text()?.to_owned();
        if !place.is_table() {
            let pin = self.pin(place)?;
            self.keys.push(Key { name: name.clone(), pin, level: 0 });
            return self.claim(pin, Driver::Part(format!("the key `{name}`")), place);
        }
        let adc = place.table(&["adc", "level"])?.require("adc")?;
        let pin = Pin::ADC[self.adc_channel(adc)?];
        let level = place.require("level")?.integer(0..=i64::from(Adc::FULL_SCALE) - 1)? as u8;
        self.claim(pin, Driver::Ladder, adc)?;
        if let Some(twin) = self.keys.iter().find(|key| (key.pin, key.level) == (pin, level)) {
            let cause = format!("the keys `{}` and `{name}` both give level {level} on {pin}", twin.name);
            return Err(Diagnostic::new(codes::PIN_CONFLICT, cause)
                .at(place.location())
                .help("give each its own level"));
        }
        self.keys.push(Key { name, pin, level });
        Ok(())
    }

    fn add_wt8043(&mut self, output: Item<'_>, place: Item<'_>) -> Result<()> {
        let findings = Wt8043Pin::ALL.map(|pin| (pin.name(), Source::Wt8043(pin)));
        let outputs = [&findings[..], &[("H_OUT", Source::Wt8043H), ("V_OUT", Source::Wt8043V)]].concat();
        let (source, pin) = (output.choose("WT8043 output", &outputs)?, self.pin(place)?);
        self.sources.insert(pin, source);
        self.claim(pin, Driver::Part(format!("the WT8043's {}", output.text()?)), place)
    }

    fn add_source(&mut self, name: Item<'_>, source: Item<'_>) -> Result<()> {
        let pin = self.pin(name)?;
        self.sources.insert(pin, read_source(source)?);
        self.claim(pin, Driver::Fixed, name)
    }

    fn claim(&mut self, pin: Pin, driver: Driver, place: Item<'_>) -> Result<()> {
        match self.drivers.get(&pin) {
            Some((Driver::Ladder, _)) if driver == Driver::Ladder => {}
            Some(_) => return Err(self.conflict(pin, place)),
            None => drop(self.drivers.insert(pin, (driver, place.location()))),
        }
        Ok(())
    }

    fn conflict(&self, pin: Pin, place: Item<'_>) -> Diagnostic {
        let (driver, location) = &self.drivers[&pin];
        let driver = match driver {
            Driver::Ladder => "a ladder of keys",
            Driver::Fixed => "an entry of [board.pins]",
            Driver::Part(part) => part,
        };
        Diagnostic::new(codes::PIN_CONFLICT, format!("{pin} has two drivers: {driver} is on it too"))
            .at(place.location())
            .label(*location, "the other one")
            .help("move one of them to another pin")
    }
}
