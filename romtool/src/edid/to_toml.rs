//! Names the fields of an EDID's bytes, so that they build back to the same.

use std::fmt::Write;

use toml::{Table, Value};
use wtasm_chip::video::edid::{BLOCK_SIZE, checksum};

use super::field::{Canvas, Field, Pass, Presence};
use super::layout::{self, CHECKSUM, Kind};
use super::{Descriptor, Edid, timing};
use crate::hex;

const LINE_WIDTH: usize = 100;

impl Edid {
    /// The keys and values of [`Edid::to_toml`].
    pub fn fields(&self) -> impl serde::Serialize + use<> {
        self.table()
    }

    /// The description from which [`Edid::from_toml`] builds exactly these bytes.
    pub fn to_toml(&self) -> String {
        let table = self.table();
        let is_list =
            |value: &Value| value.as_array().and_then(|items| items.first()).is_some_and(Value::is_table);
        let mut out = String::new();
        write_keys(&mut out, table.iter().filter(|(_, value)| !value.is_table() && !is_list(value)));
        for (name, value) in &table {
            if let Some(keys) = value.as_table() {
                writeln!(out, "\n[{name}]").ok();
                write_keys(&mut out, keys.iter());
            }
            let items = value.as_array().into_iter().flatten().filter_map(Value::as_table);
            for (index, keys) in items.enumerate() {
                writeln!(out, "\n[[{name}]]{}", self.remark(name, index).unwrap_or_default()).ok();
                write_keys(&mut out, keys.iter());
            }
        }
        out
    }

    pub(super) fn table(&self) -> Table {
        let (base, extensions) = self.blocks().split_at(BLOCK_SIZE);
        let mut table = self.base_decoder().finish();
        table.extend(wrong_checksum(base));
        if self.bytes.len() > self.blocks().len() {
            table.insert("trailing".into(), hex_lines(&self.bytes[self.blocks().len()..]));
        }
        let descriptors = self.descriptors().map(|descriptor| self.descriptor_decoder(descriptor).finish());
        let mut descriptors: Vec<Table> = descriptors.collect();
        let filler = Table::from_iter([("type".into(), Kind::filler(self.revision()).name().into())]);
        while descriptors.pop_if(|last| *last == filler).is_some() {}
        let extension = |block: &[u8]| {
            Table::from_iter(
                [("data".into(), hex_lines(&block[..CHECKSUM]))].into_iter().chain(wrong_checksum(block)),
            )
        };
        let extensions = extensions.chunks(BLOCK_SIZE).map(extension).collect();
        for (key, list) in [("descriptor", descriptors), ("extension", extensions)] {
            table.extend((!list.is_empty()).then(|| (key.into(), list.into())));
        }
        table
    }

    pub(super) fn base_decoder(&self) -> Decoder<'_> {
        let mut decoder = Decoder::new(&self.bytes[..CHECKSUM]);
        layout::base_block(&mut decoder, (self.blocks().len() / BLOCK_SIZE - 1) as u8);
        self.descriptors().for_each(|descriptor| decoder.fill(descriptor.offset, descriptor.bytes));
        decoder
    }

    pub(super) fn descriptor_decoder<'a>(&self, descriptor: Descriptor<'a>) -> Decoder<'a> {
        let mut decoder = Decoder::new(descriptor.bytes);
        decoder.keys.insert("type".into(), descriptor.kind.name().into());
        descriptor.kind.walk(&mut decoder, self.revision());
        decoder
    }

    fn remark(&self, list: &str, index: usize) -> Option<String> {
        let raster = self.descriptors().nth(index).filter(|_| list == "descriptor")?.raster()?;
        let signal = raster.signal();
        Some(format!(" # {}: {}, {}", timing::name_of(&raster), signal.h, signal.v))
    }
}

pub(super) struct Decoder<'a> {
    original: &'a [u8],
    canvas: Canvas,
    keys: Table,
}

impl<'a> Decoder<'a> {
    fn new(original: &'a [u8]) -> Self {
        Self { original, canvas: Canvas::new(original.len()), keys: Table::new() }
    }

    /// The offsets of the bytes that the keys don't build as they were.
    pub fn unexplained(&self) -> Vec<usize> {
        (0..self.original.len())
            .filter(|&offset| self.original[offset] != self.canvas.bytes[offset])
            .collect()
    }

    pub fn finish(mut self) -> Table {
        let run = |offsets: &[usize]| {
            let bits = offsets.iter().map(|&offset| self.original[offset] & !self.canvas.claimed[offset]);
            (format!("0x{:02X}", offsets[0]), hex::join(&Vec::from_iter(bits), " ").into())
        };
        let reserved = Table::from_iter(self.unexplained().chunk_by(|a, b| a + 1 == *b).map(run));
        self.keys.extend((!reserved.is_empty()).then(|| ("reserved".into(), reserved.into())));
        self.keys
    }

    /// The field's value and the bits that it builds, if those are the original's.
    fn faithful_value(&self, field: &Field) -> Option<(Value, u128)> {
        let (raw, width) = (field.read(self.original), field.width());
        let value = field.codec.decode(raw, width)?;
        let built = field.codec.encode(&value, width).ok()?;
        ((built ^ raw) & field.codec.claims(built, width) == 0).then_some((value, built))
    }
}

impl Pass for Decoder<'_> {
    fn canvas(&mut self) -> &mut Canvas {
        &mut self.canvas
    }

    fn field(&mut self, table: &'static str, field: &Field) {
        if !self.canvas.is_free(field) {
            return;
        }
        let worth_writing = |(_, raw): &(Value, u128)| field.presence != Presence::Rare(*raw);
        let Some((value, raw)) = self.faithful_value(field).filter(worth_writing) else {
            return self.canvas.set_default(field);
        };
        self.canvas.set(field, raw);
        if table.is_empty() {
            self.keys.insert(field.key.into(), value);
        } else if let Value::Table(keys) = self.keys.entry(table).or_insert(Table::new().into()) {
            keys.insert(field.key.into(), value);
        }
    }
}

fn wrong_checksum(block: &[u8]) -> Option<(String, Value)> {
    (block[CHECKSUM] != checksum(block)).then(|| ("checksum".into(), block[CHECKSUM].into()))
}

fn hex_lines(bytes: &[u8]) -> Value {
    String::from_iter(bytes.chunks(16).map(|row| hex::join(row, " ") + "\n")).into()
}

fn write_keys<'a>(out: &mut String, keys: impl Iterator<Item = (&'a String, &'a Value)>) {
    for (key, value) in keys {
        let text = match (key.as_str(), value) {
            ("code", Value::Integer(code)) => format!("0x{code:04X}"),
            ("checksum", Value::Integer(byte)) => {
                format!("0x{byte:02X} # wrong: remove it to have it computed")
            }
            ("tag" | "manufacturer", Value::Integer(byte)) => format!("0x{byte:02X}"),
            (_, Value::Array(items)) if value.to_string().len() > LINE_WIDTH => {
                let row = |items: &[Value]| String::from_iter(items.iter().map(|item| format!(" {item},")));
                format!(
                    "[\n{}]",
                    String::from_iter(items.chunks(6).map(|items| format!("   {}\n", row(items))))
                )
            }
            _ => value.to_string(),
        };
        writeln!(out, "{key} = {text}").ok();
    }
}
