//! Takes the keys of one TOML table to the bytes of one block or descriptor, and collects every error.

use serde::Deserialize;
use toml::de::{DeTable, DeValue, ValueDeserializer};
use toml::{Spanned, Table, Value};
use wtasm_diag::codes::{INVALID_VALUE, UNKNOWN_KEY};
use wtasm_diag::{Diagnostic, Location, did_you_mean};

use super::hex_bytes;
use crate::edid::field::{Canvas, Field, Pass, Presence};
use crate::edid::layout::CHECKSUM;

const RESERVED: &str = "reserved";
/// No table has this many, so one with more has an unknown key among these.
const MOST_KEYS: usize = 100;

type Entry<'a> = &'a Spanned<DeValue<'a>>;

pub(super) struct Encoder<'a> {
    keys: &'a DeTable<'a>,
    location: Location,
    canvas: Canvas,
    /// For each byte, the first key that set bits in it.
    pub places: Vec<Option<Location>>,
    /// Values for keys that are left out, each with the key that stands for it.
    implied: Vec<(String, Value, Location)>,
    /// The tables and keys that were asked for; any other is unknown.
    known: Vec<(&'static str, &'static str)>,
    /// Required, but not given.
    missing: Vec<(&'static str, Field)>,
    errors: Vec<Diagnostic>,
}

impl<'a> Encoder<'a> {
    pub fn new(keys: &'a DeTable<'a>, location: Location, size: usize) -> Self {
        let (canvas, places) = (Canvas::new(size), vec![None; size]);
        let (implied, known, missing, errors) = Default::default();
        Self { keys, location, canvas, places, implied, known, missing, errors }
    }

    /// What `parse` makes of a key's value. Its error is the remedy for a wrong one.
    pub fn parse<T>(&mut self, key: &'static str, parse: impl Fn(&Value) -> Result<T, String>) -> Option<T> {
        let (value, location) = self.value("", key)?;
        parse(&value).map_err(|remedy| self.refuse(key, &value, location, remedy)).ok()
    }

    /// An encoder of `size` bytes for each table of a `[[key]]` list.
    pub fn list(&mut self, key: &'static str, most: usize, size: usize) -> Vec<Self> {
        let Some(entry) = self.entry("", key) else { return Vec::new() };
        let encoder = |item: Entry<'a>| Some(Self::new(item.get_ref().as_table()?, self.locate(item), size));
        let items =
            entry.get_ref().as_array().and_then(|items| items.iter().take(most + 1).map(encoder).collect());
        let mut items: Vec<Self> = items.unwrap_or_else(|| {
            let error = Diagnostic::new(INVALID_VALUE, format!("`{key}` is not a list of tables"));
            self.report(error.at(self.locate(entry)).help(format!("head each one with [[{key}]]")));
            Vec::new()
        });
        if let Some(extra) = items.get(most) {
            let error = Diagnostic::new(INVALID_VALUE, format!("an EDID has room for only {most} {key}s"));
            self.report(error.at(extra.location).help("remove one"));
        }
        items.truncate(most);
        items
    }

    pub fn place_of(&self, key: &str) -> Option<Location> {
        self.keys.get(key).map(|entry| self.locate(entry))
    }

    pub fn imply(&mut self, by_key: &'static str, keys: Table) {
        let location = self.place_of(by_key).unwrap_or(self.location);
        self.implied.extend(keys.into_iter().map(|(key, value)| (key, value, location)));
    }

    pub fn require(&mut self, key: &str, remedy: &str) {
        if !self.keys.contains_key(key) {
            self.report(Diagnostic::new(INVALID_VALUE, format!("the key `{key}` is missing")).help(remedy));
        }
    }

    /// Takes over the bytes of a part.
    pub fn embed(&mut self, offset: usize, part: &Encoder<'_>) {
        self.fill(offset, &part.canvas.bytes);
        for (index, place) in part.places.iter().enumerate() {
            self.canvas.claimed[offset + index] = 0xFF;
            self.places[offset + index] = place.or(Some(part.location));
        }
    }

    /// Sets the bits that no key stands for, from `reserved = { OFFSET = "BYTES" }`.
    pub fn apply_reserved(&mut self) {
        let Some((value, location)) = self.value("", RESERVED) else { return };
        let runs = value.as_table().ok_or_else(|| "write it as { 0x14 = \"10\" }".to_owned());
        let apply = |(offset, bytes): (&String, &Value)| self.reserve(offset, bytes, location);
        if let Err(remedy) = runs.and_then(|runs| runs.iter().try_for_each(apply)) {
            self.refuse(RESERVED, &value, location, remedy);
        }
    }

    pub fn report(&mut self, error: Diagnostic) {
        let location = error.location.unwrap_or(self.location);
        self.errors.push(error.at(location));
    }

    pub fn is_sound(&self) -> bool {
        self.errors.is_empty() && self.missing.is_empty()
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        // After a wrong value it isn't known which keys belong; and a missing key is often a misspelt one.
        if self.errors.is_empty() {
            self.report_unknown_keys("", self.keys);
        }
        if self.errors.iter().all(|error| error.code != UNKNOWN_KEY) {
            self.report_missing_keys();
        }
        self.errors
    }

    fn reserve(&mut self, offset: &str, bytes: &Value, location: Location) -> Result<(), String> {
        let bytes = hex_bytes(bytes)?;
        let room = self.canvas.bytes.len().min(CHECKSUM);
        let first = offset.strip_prefix("0x").and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let first = first.map(usize::from).filter(|first| first + bytes.len() <= room);
        let first =
            first.ok_or_else(|| format!("keep its bytes at offsets from 0x00 to 0x{:02X}", room - 1))?;
        for (offset, byte) in (first..).zip(bytes) {
            let claimed = self.canvas.claimed[offset];
            if byte & claimed != 0 {
                return Err(format!("another key sets those bits of byte 0x{offset:02X}: remove them here"));
            }
            self.canvas.bytes[offset] = self.canvas.bytes[offset] & claimed | byte;
            self.places[offset] = Some(location);
            self.missing.retain(|(_, field)| field.offsets().all(|covered| covered != offset));
        }
        Ok(())
    }

    fn report_unknown_keys(&mut self, table: &str, keys: &'a DeTable<'a>) {
        let mut names: Vec<&str> = Vec::new();
        for &(home, key) in &self.known {
            let name = if home == table { Some(key) } else { table.is_empty().then_some(home) };
            names.extend(name.filter(|name| !names.contains(name)));
        }
        for (key, entry) in keys.iter().take(MOST_KEYS) {
            let name: &str = key.get_ref();
            let is_table = table.is_empty() && self.known.iter().any(|&(home, _)| home == name);
            let error = match entry.get_ref().as_table() {
                Some(inner) if is_table && !name.is_empty() => {
                    self.report_unknown_keys(name, inner);
                    continue;
                }
                _ if is_table => Diagnostic::new(INVALID_VALUE, format!("`{name}` is not a table"))
                    .help(format!("put its keys under [{name}]")),
                _ if names.contains(&name) => continue,
                _ => Diagnostic::new(UNKNOWN_KEY, format!("unknown key `{name}`"))
                    .help(self.advice(name, &names)),
            };
            self.report(error.at(self.location.file().span(key.span())));
        }
    }

    fn advice(&self, name: &str, names: &[&str]) -> String {
        match self.known.iter().find(|&&(_, key)| key == name) {
            Some(("", _)) => "move it above the first table".into(),
            Some((home, _)) => format!("move it under [{home}]"),
            None => did_you_mean(name, names.iter().copied()).unwrap_or_else(|| {
                format!("with this version and type, the keys are `{}`", names.join("`, `"))
            }),
        }
    }

    fn report_missing_keys(&mut self) {
        for group in std::mem::take(&mut self.missing).chunk_by(|a, b| a.0 == b.0) {
            let (table, keys) = (group[0].0, Vec::from_iter(group.iter().map(|(_, field)| field.key)));
            let (cause, them) = match keys[..] {
                [key] => (format!("the key `{key}` is missing"), "it"),
                _ => (format!("the keys `{}` are missing", keys.join("`, `")), "them"),
            };
            let remedy = match table {
                "" if keys.contains(&"h_active") => format!("add {them}, or a `mode` or `modeline`"),
                "" => format!("add `{} = ...`", keys[0]),
                _ => format!("add {them} under [{table}]"),
            };
            let location = self.place_of(table);
            self.report(Diagnostic::new(INVALID_VALUE, cause).maybe_at(location).help(remedy));
        }
    }

    fn refuse(&mut self, key: &str, value: &Value, location: Location, remedy: String) {
        const LONGEST_QUOTE: usize = 40;
        let cause = match value.to_string() {
            shown if shown.len() <= LONGEST_QUOTE && !shown.contains('\n') => {
                format!("`{key}` can't be {shown}")
            }
            _ => format!("`{key}` can't have this value"),
        };
        self.report(Diagnostic::new(INVALID_VALUE, cause).at(location).help(remedy));
    }

    fn entry(&mut self, table: &'static str, key: &'static str) -> Option<Entry<'a>> {
        self.known.push((table, key));
        let keys = if table.is_empty() { self.keys } else { self.keys.get(table)?.get_ref().as_table()? };
        keys.get(key)
    }

    fn value(&mut self, table: &'static str, key: &'static str) -> Option<(Value, Location)> {
        let Some(entry) = self.entry(table, key) else {
            let implied = self.implied.iter().find(|implied| implied.0 == key);
            return implied.map(|(_, value, location)| (value.clone(), *location));
        };
        // Only a number too large for TOML fails here, and no field takes infinity either.
        let value = Value::deserialize(ValueDeserializer::from(entry.clone()));
        Some((value.unwrap_or(f64::INFINITY.into()), self.locate(entry)))
    }

    fn locate(&self, entry: Entry<'_>) -> Location {
        self.location.file().span(entry.span()).into()
    }
}

impl Pass for Encoder<'_> {
    fn canvas(&mut self) -> &mut Canvas {
        &mut self.canvas
    }

    fn field(&mut self, table: &'static str, field: &Field) {
        let is_free = self.canvas.is_free(field);
        let Some((value, location)) = self.value(table, field.key) else {
            match field.presence {
                _ if !is_free => {}
                Presence::Required => self.missing.push((table, *field)),
                _ => self.canvas.set_default(field),
            }
            return;
        };
        let taken = || Err("another key of this table sets the same bytes: remove one of the two".into());
        match if is_free { field.codec.encode(&value, field.width()) } else { taken() } {
            Ok(raw) => self.canvas.set(field, raw),
            Err(remedy) => self.refuse(field.key, &value, location, remedy),
        }
        for offset in field.offsets() {
            self.places[offset].get_or_insert(location);
        }
    }
}
