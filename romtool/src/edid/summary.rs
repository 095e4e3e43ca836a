//! An EDID as people read it.

use std::fmt;

use toml::{Table, Value};
use wtasm_chip::video::Raster;
use wtasm_chip::video::edid::BLOCK_SIZE;

use super::layout::{self, Kind};
use super::{Descriptor, Edid, timing};

const LABEL_WIDTH: usize = 24;

impl Edid {
    /// Manufacturer, product code and name, as in `ABC 1701 "Vision 17"`.
    pub fn title(&self) -> String {
        let letters = layout::MANUFACTURER.value(&self.bytes).as_ref().map(plain).unwrap_or_default();
        let name = self.descriptor(Kind::Name).and_then(|name| layout::TEXT.value(name.bytes));
        let name = name.map(|name| format!(" \"{}\"", plain(&name).trim())).unwrap_or_default();
        format!("{letters} {:04X}{name}", layout::PRODUCT_CODE.read(&self.bytes))
    }

    fn write_descriptor(&self, f: &mut fmt::Formatter<'_>, descriptor: Descriptor<'_>) -> fmt::Result {
        let mut keys = self.descriptor_decoder(descriptor).finish();
        writeln!(f, "\nDescriptor {}: {}", descriptor.number, descriptor.kind.name().replace('-', " "))?;
        keys.remove("type");
        if let Some(raster) = descriptor.raster() {
            line(f, "Mode", &mode_line(&timing::name_of(&raster), &raster))?;
            for (label, axis, fields) in
                [("Dots", raster.h, layout::HORIZONTAL), ("Lines", raster.v, layout::VERTICAL)]
            {
                let porches = format!(
                    "front porch {}, sync {}, back porch {}",
                    axis.front_porch, axis.sync, axis.back_porch
                );
                line(f, label, &format!("{} active, {porches}", axis.active))?;
                keys.retain(|key, _| fields.iter().all(|field| field.key != key));
            }
            keys.remove(layout::PIXEL_CLOCK.key);
        }
        write_keys(f, &keys)
    }
}

impl fmt::Display for Edid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let base = self.base_decoder().finish();
        let version = base.get(layout::VERSION.key).map(plain).unwrap_or_default();
        writeln!(f, "{}: EDID {version}, {} bytes", self.title(), self.bytes.len())?;
        for (name, keys) in base.iter().filter_map(|(name, value)| Some((name, value.as_table()?))) {
            writeln!(f, "\n{}", label(name).0)?;
            write_keys(f, keys)?;
        }
        self.descriptors().try_for_each(|descriptor| self.write_descriptor(f, descriptor))?;
        for (number, block) in self.blocks().chunks(BLOCK_SIZE).enumerate().skip(1) {
            writeln!(
                f,
                "\nExtension {number}: {} (tag 0x{:02X}), not decoded",
                extension_name(block[0]),
                block[0]
            )?;
        }
        Ok(())
    }
}

fn write_keys(f: &mut fmt::Formatter<'_>, keys: &Table) -> fmt::Result {
    for (key, value) in keys {
        let (label, unit) = label(key);
        let items = || value.as_array().into_iter().flatten().map(plain);
        let text = match (key.as_str(), value) {
            (_, Value::Array(items)) if items.is_empty() => "none".into(),
            ("established" | "standard" | "modes", _) => {
                let describe = |name: String| {
                    timing::raster_of_listed(&name).map(|raster| mode_line(&name, &raster)).unwrap_or(name)
                };
                Vec::from_iter(items().map(describe)).join(&format!("\n  {:LABEL_WIDTH$}", ""))
            }
            ("code", Value::Integer(code)) => format!("0x{code:04X} ({code})"),
            ("text", _) => format!("\"{}\"", plain(value)),
            ("size_cm" | "size_mm", _) => Vec::from_iter(items()).join(" x "),
            ("v_hz" | "h_khz", _) => Vec::from_iter(items()).join(" to "),
            _ => plain(value),
        };
        line(f, &label, &format!("{text}{unit}"))?;
    }
    Ok(())
}

fn line(f: &mut fmt::Formatter<'_>, label: &str, text: &str) -> fmt::Result {
    writeln!(f, "  {label:LABEL_WIDTH$}{text}")
}

fn mode_line(name: &str, raster: &Raster) -> String {
    let (signal, clock) = (raster.signal(), raster.pixel_clock.mhz());
    format!("{name:<15}{:>8.3} kHz{:>8.2} Hz{clock:>9.3} MHz", signal.h.khz(), signal.v.hz())
}

/// A key in words, and the unit that it ends with.
fn label(key: &str) -> (String, &'static str) {
    let units = [("_cm", " cm"), ("_mm", " mm"), ("_hz", " Hz"), ("_khz", " kHz"), ("_mhz", " MHz")];
    let split = |(suffix, unit)| Some((key.strip_suffix(suffix)?, unit));
    let (name, unit) = units.into_iter().find_map(split).unwrap_or((key, ""));
    let word = |word: &str| match word {
        "srgb" => "sRGB".into(),
        "dpms" | "dfp" | "gtf" | "cvt" | "rgb" | "h" | "v" | "c" | "m" | "k" | "j" => word.to_uppercase(),
        _ if name.starts_with(word) => word[..1].to_uppercase() + &word[1..],
        _ => word.into(),
    };
    (Vec::from_iter(name.split('_').map(word)).join(" "), unit)
}

/// A value without TOML's punctuation, and with no character that a terminal would act on.
fn plain(value: &Value) -> String {
    let visible = |c: char| if c.is_control() { format!("\\x{:02X}", c as u32) } else { c.into() };
    match value {
        Value::String(text) => text.chars().map(visible).collect(),
        Value::Boolean(flag) => if *flag { "yes" } else { "no" }.into(),
        Value::Array(items) => Vec::from_iter(items.iter().map(plain)).join(", "),
        Value::Table(keys) => {
            Vec::from_iter(keys.iter().map(|(key, value)| format!("{key}: {}", plain(value)))).join("; ")
        }
        _ => value.to_string(),
    }
}

fn extension_name(tag: u8) -> &'static str {
    match tag {
        0x02 => "CTA-861",
        0x10 => "video timing block",
        0x40 => "display information",
        0x50 => "localized strings",
        0x70 => "DisplayID",
        0xF0 => "block map",
        0xFF => "manufacturer's own",
        _ => "unknown kind",
    }
}
