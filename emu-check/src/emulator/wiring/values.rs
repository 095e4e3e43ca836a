//! Values that the manifest and scenarios write alike.

use std::ops::RangeInclusive;

use wtasm_chip::Chip;
use wtasm_chip::video::{Frequency, Signal, VideoMode};

use super::Source;
use crate::emulator::board::{EepromPart, SyncKind, Video};
use crate::emulator::node::{Item, Result};
use crate::emulator::wave::polarity;

const FREQUENCIES_HZ: RangeInclusive<f64> = 1.0..=1e6;

pub(super) fn named_video(name: &str) -> Result<Video> {
    if name.eq_ignore_ascii_case("none") {
        let mut video = Video::default();
        video.sync = SyncKind::None;
        return Ok(video);
    }
    VideoMode::find(name).map(Video::of_mode)
}

/// `"800x600@60"`, `"none"`, or a table with a mode or two frequencies.
pub(crate) fn read_video(item: Item<'_>) -> Result<Video> {
    let named = |name: Item<'_>| named_video(name.text()?).map_err(|error| error.at(name.location()));
    if !item.is_table() {
        return named(item);
    }
    item.table(&["mode", "h", "v", "polarity", "sync"])?;
    let mut video = match item.get("mode") {
        Some(mode) => named(mode)?,
        None if item.get("h").is_none() && item.get("v").is_none() => Video::default(),
        None => {
            let (h, v) = (read_frequency(item.require("h")?)?, read_frequency(item.require("v")?)?);
            Video::of_signal(Signal { h, v, ..Video::default().signal })
        }
    };
    video.signal.h = item.optional("h", read_frequency)?.unwrap_or(video.signal.h);
    video.signal.v = item.optional("v", read_frequency)?.unwrap_or(video.signal.v);
    let pairs = [("--", [false, false]), ("-+", [false, true]), ("+-", [true, false]), ("++", [true, true])];
    if let Some(pair) = item.optional("polarity", |pair| pair.choose("pair of polarities", &pairs))? {
        [video.signal.h_polarity, video.signal.v_polarity] = pair.map(polarity);
    }
    let kinds = [
        ("separate", SyncKind::Separate),
        ("composite", SyncKind::Composite),
        ("h-only", SyncKind::HOnly),
        ("v-only", SyncKind::VOnly),
        ("none", SyncKind::None),
    ];
    video.sync = item.optional("sync", |kind| kind.choose("kind of sync", &kinds))?.unwrap_or(video.sync);
    Ok(video)
}

pub(crate) fn read_frequency(item: Item<'_>) -> Result<Frequency> {
    let frequency = item.text().ok().and_then(|text| text.parse::<Frequency>().ok());
    frequency
        .filter(|frequency| FREQUENCIES_HZ.contains(&frequency.hz()))
        .ok_or_else(|| item.is_not("a frequency from \"1 Hz\" to \"1 MHz\""))
}

/// `"low"`, `"high"`, `"hsync"`, `"vsync"`, or the frequency of a square wave.
pub(crate) fn read_source(item: Item<'_>) -> Result<Source> {
    if item.text()?.starts_with(|first: char| first.is_ascii_digit()) {
        return read_frequency(item).map(Source::Clock);
    }
    let (low, high) = (Source::Level(false), Source::Level(true));
    item.choose("signal", &[("low", low), ("high", high), ("hsync", Source::Hsync), ("vsync", Source::Vsync)])
}

/// `"24C04"`, or a table that gives the write time too.
pub(super) fn read_eeprom(item: Item<'_>, chip: &Chip) -> Result<EepromPart> {
    let part = if item.is_table() { item.table(&["part", "write_time"])?.require("part")? } else { item };
    let write_time = item.optional("write_time", |time| time.time(chip))?;
    Ok(EepromPart {
        size: part.choose("EEPROM", &EepromPart::SIZES)?,
        write_time: write_time.unwrap_or(chip.cycles(EepromPart::WRITE_SECONDS)),
    })
}
