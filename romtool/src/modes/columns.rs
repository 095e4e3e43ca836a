//! What the table holds for each mode besides its counts: PWM presets, the user's bytes, WT8043 patterns.

use std::collections::HashMap;

use toml::Spanned;
use wtasm_chip::video::{Wt8043, Wt8043Pin};
use wtasm_chip::{Chip, Register, Role};
use wtasm_diag::codes::{INVALID_VALUE, LIMIT_EXCEEDED, PWM_ZERO, UNKNOWN_KEY};
use wtasm_diag::{Diagnostic, FileId, Location, did_you_mean};

use super::description::{Description, Entry, Keyed, PortBit};
use super::{Mode, emit};
use crate::codes;

const MOST_COLUMNS: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Columns {
    /// In the order of their PWMs.
    pub presets: Vec<(Column, Register)>,
    pub bytes: Vec<Column>,
    /// Each with the mask of the bits that the WT8043 drives.
    pub ports: Vec<(Column, u8)>,
}

/// A value for each mode.
#[derive(Debug)]
pub(super) struct Column {
    pub name: String,
    pub values: Vec<u8>,
    location: Location,
}

impl Columns {
    pub fn gather(
        description: &Description,
        modes: &[(Mode, Entry)],
        file: FileId,
        chip: &Chip,
        found: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut gatherer = Gatherer { description, modes, file, chip, found };
        let is_few = gatherer.check_count(&Vec::from_iter(description.wt8043.keys()), "wt8043");
        let ports = description.wt8043.iter().filter(|_| is_few);
        let ports = ports.filter_map(|(name, bits)| gatherer.port(name, bits)).collect();
        let bytes = gatherer.columns(&description.defaults.bytes, |entry| &entry.bytes, "bytes");
        let columns = Self { presets: gatherer.presets(), bytes, ports };
        gatherer.check_pins();
        gatherer.check_symbols(&columns);
        columns
    }
}

struct Gatherer<'a> {
    description: &'a Description,
    modes: &'a [(Mode, Entry)],
    file: FileId,
    chip: &'a Chip,
    found: &'a mut Vec<Diagnostic>,
}

impl<'a> Gatherer<'a> {
    fn presets(&mut self) -> Vec<(Column, Register)> {
        let defaults = &self.description.defaults.presets;
        let given = self.modes.iter().map(|(mode, entry)| (format!("`{}`", mode.name), &entry.presets));
        for (owner, presets) in given.chain([("the defaults".into(), defaults)]) {
            for (name, value) in presets.iter().filter(|(_, value)| *value.get_ref() == 0) {
                let cause = format!("the preset `{name}` of {owner} is 0, which no PWM may be given");
                self.found
                    .push(Diagnostic::new(PWM_ZERO, cause).at(self.locate(value)).help("give 1 to 255"));
            }
        }
        let mut presets: Vec<(Column, Register)> = Vec::new();
        for column in self.columns(defaults, |entry| &entry.presets, "presets") {
            let Some(pwm) = self.pwm_of(&column) else { continue };
            if let Some((other, _)) = presets.iter().find(|(_, taken)| taken == pwm) {
                let cause =
                    format!("the presets `{}` and `{}` are both for {}", other.name, column.name, pwm.name);
                self.refuse(cause, column.location, "use one name for each PWM");
            }
            presets.push((column, pwm.clone()));
        }
        presets.sort_by_key(|(_, pwm)| pwm.address);
        presets
    }

    fn pwm_of(&mut self, column: &Column) -> Option<&'a Register> {
        let (chip, aliases) = (self.chip, &self.description.pwm);
        let alias = aliases.get(column.name.as_str());
        let name = alias.map_or(&column.name, Spanned::get_ref);
        let pwm = chip.with_role(Role::Pwm).find(|pwm| pwm.name.eq_ignore_ascii_case(name));
        if pwm.is_none() {
            let names = Vec::from_iter(chip.with_role(Role::Pwm).map(|pwm| pwm.name.as_str()));
            let choices = format!("use one of {}", names.join(", "));
            let error = match alias {
                Some(alias) => {
                    Diagnostic::new(INVALID_VALUE, format!("the {} has no PWM `{name}`", chip.title()))
                        .at(self.locate(alias))
                        .help(choices)
                }
                None => Diagnostic::new(UNKNOWN_KEY, format!("the preset `{name}` is for no PWM"))
                    .at(column.location)
                    .help(
                        did_you_mean(name, aliases.keys().map(|alias| alias.get_ref().as_str()))
                            .unwrap_or_else(|| format!("give its PWM under [pwm], or {choices}")),
                    ),
            };
            self.found.push(error);
        }
        pwm
    }

    /// A column for each name that the defaults or any mode has.
    fn columns(&mut self, defaults: &Keyed<u8>, own: fn(&Entry) -> &Keyed<u8>, key: &str) -> Vec<Column> {
        let mut names =
            Vec::from_iter(defaults.keys().chain(self.modes.iter().flat_map(|(_, entry)| own(entry).keys())));
        names.sort();
        names.dedup();
        if !self.check_count(&names, key) {
            return Vec::new();
        }
        let mut columns = Vec::new();
        for name in names {
            let value =
                |entry| own(entry).get(name).or_else(|| defaults.get(name)).map(|value| *value.get_ref());
            if let Some((mode, _)) = self.modes.iter().find(|(_, entry)| value(entry).is_none()) {
                let error =
                    Diagnostic::new(INVALID_VALUE, format!("`{}` has no `{name}` in its `{key}`", mode.name));
                let error = error.at(mode.location).label(self.locate(name), "another mode has one");
                self.found.push(error.help(format!("give it one, or add it to `{key}` under [defaults]")));
            }
            columns
                .push(self.column(name, self.modes.iter().filter_map(|(_, entry)| value(entry)).collect()));
        }
        columns
    }

    /// Says whether the names are within the limit.
    fn check_count(&mut self, names: &[&Spanned<String>], key: &str) -> bool {
        let Some(extra) = names.get(MOST_COLUMNS) else { return true };
        let cause = format!("the table has {} `{key}`, and the limit is {MOST_COLUMNS}", names.len());
        self.found.push(Diagnostic::new(LIMIT_EXCEEDED, cause).at(self.locate(extra)).help("remove some"));
        false
    }

    fn port(
        &mut self,
        name: &Spanned<String>,
        bits: &Spanned<Vec<Spanned<PortBit>>>,
    ) -> Option<(Column, u8)> {
        if let Some(extra) = bits.get_ref().get(8) {
            self.refuse(
                "a port has only eight bits",
                self.locate(extra),
                "put the other pins in a second list",
            );
            return None;
        }
        let pattern = |is_set: &dyn Fn(Wt8043Pin) -> bool| {
            bits.get_ref()
                .iter()
                .rev()
                .fold(0, |byte, bit| byte << 1 | u8::from(bit.get_ref().0.is_some_and(is_set)))
        };
        let levels = self.modes.iter().map(|(mode, _)| pattern(&|pin| !Wt8043::new(mode.signal).is_low(pin)));
        Some((self.column(name, levels.collect()), pattern(&|_| true)))
    }

    /// Firmware that goes by the wired pins needs them steady, and different for each mode.
    fn check_pins(&mut self) {
        let bits = self.description.wt8043.values().flat_map(Spanned::get_ref);
        let wired = Vec::from_iter(
            Wt8043Pin::ALL.into_iter().filter(|&pin| bits.clone().any(|bit| bit.get_ref().0 == Some(pin))),
        );
        let mut seen = HashMap::new();
        for (mode, _) in self.modes.iter().filter(|_| !wired.is_empty()) {
            let outputs = Wt8043::new(mode.signal);
            let pattern = Vec::from_iter(wired.iter().map(|&pin| outputs.is_low(pin)));
            let cause = match (
                wired.iter().find(|&&pin| outputs.is_uncertain(pin)),
                seen.insert(pattern, &mode.name),
            ) {
                (Some(pin), _) => format!(
                    "`{}` is on the threshold of {}, whose level is then undefined",
                    mode.name,
                    pin.name()
                ),
                (None, Some(other)) => {
                    format!("`{}` and `{other}` give the same levels on these WT8043 pins", mode.name)
                }
                (None, None) => continue,
            };
            let help = "remove the mode, or wire other pins; `wtasm modes list` shows them";
            self.found.push(Diagnostic::new(codes::MODE_PINS_AMBIGUOUS, cause).at(mode.location).help(help));
        }
    }

    fn check_symbols(&mut self, columns: &Columns) {
        let modes =
            self.modes.iter().map(|(mode, _)| (emit::constant(&mode.name), &mode.name, mode.location));
        let presets = || columns.presets.iter().map(|(column, _)| column);
        let ports = || columns.ports.iter().map(|(column, _)| column);
        let symbol = |spell: fn(&str) -> String| move |column| Column::symbol(column, spell);
        let labels = presets().chain(&columns.bytes).chain(ports()).map(symbol(emit::label));
        let constants =
            presets().map(symbol(emit::preset_constant)).chain(ports().map(symbol(emit::mask_constant)));
        let mut taken: HashMap<String, Option<&String>> =
            emit::OWN_SYMBOLS.iter().map(|&own| (own.into(), None)).collect();
        for (symbol, name, location) in modes.chain(labels).chain(constants) {
            let cause = match taken.insert(symbol.clone(), Some(name)) {
                _ if !name.is_ascii() || !name.contains(|c: char| c.is_ascii_alphanumeric()) => {
                    format!("{name:?} can't become a symbol, which needs ASCII letters or digits")
                }
                Some(Some(other)) if other == name => format!("`{name}` is in the table twice"),
                Some(Some(other)) => format!("`{other}` and `{name}` would both be the symbol `{symbol}`"),
                Some(None) => format!("`{name}` would be the symbol `{symbol}`, which every table has"),
                None => continue,
            };
            self.refuse(cause, location, "rename or remove it");
        }
    }

    fn column(&self, name: &Spanned<String>, values: Vec<u8>) -> Column {
        Column { name: name.get_ref().clone(), values, location: self.locate(name) }
    }

    fn locate<T>(&self, item: &Spanned<T>) -> Location {
        self.file.span(item.span()).into()
    }

    fn refuse(&mut self, cause: impl Into<String>, location: Location, remedy: &str) {
        self.found.push(Diagnostic::new(INVALID_VALUE, cause).at(location).help(remedy));
    }
}

impl Column {
    fn symbol(&self, spell: fn(&str) -> String) -> (String, &String, Location) {
        (spell(&self.name), &self.name, self.location)
    }
}
